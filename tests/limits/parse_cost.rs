//! What it costs to parse a pattern that was made to cost much, and to search with it.

use rxmacro::{AnyPattern, AnyRewriter};

use crate::support::counting::{allocated, memory};

const MB: usize = 1 << 20;

/// A different word for each number.
fn word(number: usize) -> String {
    let number = number * 7_919;
    (0..5).map(|at| char::from(b'a' + (number / 26usize.pow(at) % 26) as u8)).collect()
}

/// A different character for each number.
fn sign(number: usize) -> char {
    char::from_u32(0x4E00 + number as u32).unwrap()
}

fn joined(count: usize, between: &str, part: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(part)).join(between)
}

/// Patterns of about this length, each aimed at a stage of the planner. All come once more as extended
/// ones, which get steps however large they are.
fn hostile(len: usize) -> Vec<String> {
    let units =
        ["a*?", "(?:ab|a)?", "(?:a|bc)+", r"\B?", "a|", "(?:a|b|cd|)", "(?:a*(?:a*b?)*?b?)*?"];
    let words = |count, from, after| joined(count, "|", |n| word(from + n) + after);
    let asks = joined(20, "", |n| format!("(?!{})", word(n)));
    let others = [
        format!("(?i){}", words(len / 6, 0, "")),
        format!("(?:{})(?:{})", words(len / 14, 0, "*"), words(len / 14, len, "+")),
        format!("{asks}(?:{})(?:{})", words(len / 13, 0, ""), words(len / 13, len, "")),
        joined(len / 10, "|", |n| format!(".*{}", word(n))),
        joined(len / 7, "", |n| format!("[^{}]*", sign(n))),
        format!("({}){}", words(len / 7, 0, ""), "(?1)".repeat(190)),
        format!("(?:a*){{{}}}", 4 * len),
        "(a{0,900})".repeat(len / 200),
    ];
    let plain = units.map(|unit| unit.repeat(len / unit.len())).into_iter().chain(others);
    plain.flat_map(|source| [format!(r"(a)\1{source}"), source]).collect()
}

fn parse(source: &str) -> impl Sized + use<> {
    AnyPattern::parse_extended(source).unwrap()
}

#[test]
fn twice_the_pattern_takes_twice_the_memory() {
    for (short, long) in hostile(7_000).iter().zip(&hostile(14_000)) {
        let [once, twice] = [short, long].map(|source| allocated(|| parse(source)));
        assert!(twice < once * 5 / 2, "{once} and {twice} bytes for {short:.60}");
    }
}

#[test]
#[ignore = "needs an optimised build to be quick"]
fn at_the_limits_the_memory_is_as_documented() {
    for source in hostile(99_000) {
        let used = memory(|| parse(&source));
        assert!(used.peak < 100 * MB && used.kept < 50 * MB, "{used:?} for {source:.60}");
    }
    let rules: [&dyn Fn(usize) -> String; 3] = [
        &|_| "(a*)".repeat(240),
        &|n| format!("(?<!{}){}", word(n), "(?:ab|a)?".repeat(100)),
        &|n| format!(r"{}(a)\1", joined(160, "|", |at| word(160 * n + at))),
    ];
    for rule in rules {
        let rules = (0..1_000).map(|n| (rule(n), "x"));
        let used = memory(|| AnyRewriter::parse_all_extended(rules).unwrap());
        assert!(used.peak < 500 * MB && used.kept < 150 * MB, "{used:?} for {:.60}", rule(0));
    }
}

#[test]
fn a_pattern_past_a_limit_is_refused_before_it_is_planned() {
    let calls = joined(100, "", |n| format!("(?{})", n + 1));
    for (source, limit) in [
        (r"\X".repeat(49_000), "2000 classes"),
        (r"\X{1,".repeat(20_000), "2000 classes"),
        ("a".repeat(100_001), "100000 bytes"),
        ("(?:(?:a{900}){900}){900}".into(), "limit is 500000"),
        (
            format!("{}{}{}{calls}", "(".repeat(100), "ab?".repeat(400), ")".repeat(100)),
            "are called",
        ),
        ("(a)".repeat(501), "500 groups"),
        ("(?=a)".repeat(201), "200 look-arounds"),
        (format!("{}a{}", "(?:".repeat(251), ")".repeat(251)), "250 levels"),
    ] {
        let used = memory(|| {
            let error = AnyPattern::parse_extended(&source).unwrap_err().to_string();
            assert!(error.contains(limit), "{error:.200}");
        });
        assert!(used.peak < 2 * MB, "{used:?} for {source:.60}");
    }
}

#[test]
fn a_wide_class_is_held_once_however_often_it_is_repeated() {
    let (source, text) = (r"\w{600}", "é".repeat(600));
    let used = memory(|| {
        let pattern = AnyPattern::parse(source).unwrap();
        assert!(pattern.find(&text).is_some() && pattern.match_whole(&text).is_some());
        pattern
    });
    assert!(used.peak < MB, "{used:?}");
}

/// Each character has its own answer for each class.
#[test]
#[ignore = "needs an optimised build to be quick"]
fn a_search_does_not_keep_what_it_learns_of_thousands_of_classes() {
    let source = joined(5_000, "", |n| format!("[^{}]*", sign(n))) + "$";
    let (pattern, text) =
        (AnyPattern::parse(&source).unwrap(), String::from_iter((0..3_000).map(sign)));
    let used = memory(|| assert_eq!(pattern.find(&text).unwrap().range(), 0..text.len()));
    assert!(used.peak < 20 * MB, "{used:?}");
}

/// Each of 20,000 threads has 400 groups.
#[test]
#[ignore = "needs an optimised build to be quick"]
fn groups_are_found_in_bounded_memory() {
    let (pattern, text) = (AnyPattern::parse(&"(a{0,50})".repeat(400)).unwrap(), "a".repeat(70));
    let used = memory(|| {
        let c = pattern.match_whole(&text).unwrap();
        let spans = [1, 2, 3, 400].map(|group| c.span(group).unwrap().range());
        assert_eq!(spans, [0..50, 50..70, 70..70, 70..70]);
    });
    assert!(used.peak < 100 * MB, "{used:?}");
}

#[test]
fn flags_are_followed_through_the_additions() {
    let wide = r"[\S]".repeat(200);
    let error = AnyPattern::parse(&format!(r"\R\R\R(?i:{wide})")).unwrap_err().to_string();
    assert!(error.contains("classes of this pattern are too large"), "{error}");
    let quote = format!(r"\Q{}\E", "a".repeat(200));
    assert!(AnyPattern::parse(&format!("{quote}{wide}(?i){}", "a".repeat(2000))).is_ok());
}
