//! The memory of a parsed pattern.

use rxmacro::{AnyPattern, AnyRewriter};

use crate::support::counting::memory;

/// A class whose ranges each start and end in the middle of a block of UTF-8.
fn ragged() -> String {
    let range = |n: u32| {
        let ends = [0x41 * (n % 62 + 1), 0x3000 + 0x41 * (n % 62)];
        let [first, last] = ends.map(|end| char::from_u32(0x10000 + n * 0x4000 + end).unwrap());
        [first, '-', last]
    };
    format!("[{}]", String::from_iter((0..63).flat_map(range)))
}

#[test]
fn too_many_states_are_refused_before_they_are_built() {
    let (class, groups) = (ragged(), "(a)".repeat(100));
    for source in [
        format!("{class}{{0,7042}}"),
        format!("(?:{class}{{70}}b){{99}}"),
        format!("{groups}{class}{{1005}}"),
        format!(r"{}a{{20000}}", r"\K".repeat(500)),
    ] {
        let used = memory(|| {
            let error = AnyPattern::parse(&source).unwrap_err().to_string();
            assert!(error.contains("states"), "{error}");
        });
        assert!(used.peak < 2 << 20, "{used:?}");
    }
}

#[test]
fn a_large_pattern_has_no_second_automaton() {
    let (source, text) = (r"\w{300}", "é".repeat(300));
    let used = memory(|| {
        let pattern = AnyPattern::parse(source).unwrap();
        assert!(pattern.find(&text).is_some() && pattern.match_whole(&text).is_some());
        pattern
    });
    assert!(used.kept < 24 << 20 && used.peak < 40 << 20, "{used:?}");
}

#[test]
fn groups_cost_nothing_where_the_template_reads_none() {
    let source = "(a{100})".repeat(300);
    assert_eq!(AnyRewriter::parse(&source, "$0").unwrap().replace_all("a"), "a");
    assert!(AnyRewriter::parse(&source, "$1").is_err());
}

#[test]
fn flags_are_followed_through_the_additions() {
    let wide = r"[\S]".repeat(200);
    let error = AnyPattern::parse(&format!(r"\R\R\R(?i:{wide})")).unwrap_err().to_string();
    assert!(error.contains("classes of this pattern are too large"), "{error}");
    let quote = format!(r"\Q{}\E", "a".repeat(200));
    assert!(AnyPattern::parse(&format!("{quote}{wide}(?i){}", "a".repeat(2000))).is_ok());
}
