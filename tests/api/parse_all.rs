//! Several parsed rules in one pass. `tests/differential` compares random ones with the macro.

use std::iter;

use rxmacro::AnyRewriter;

use crate::support::counting::memory;
use crate::support::streamed;

fn assert_rewrites(pairs: &[(&str, &str)], text: &str, expected: &str) {
    let rule = AnyRewriter::parse_all(pairs.iter().copied()).unwrap();
    assert_eq!(rule.replace_all(text), expected, "{pairs:?}");
    for size in [1, 2, 100] {
        assert_eq!(
            streamed(rule.rewriter(), text, size).unwrap(),
            expected.as_bytes(),
            "{pairs:?}"
        );
    }
}

#[test]
fn the_leftmost_match_wins_and_then_the_earlier_rule() {
    assert_rewrites(&[("x", "y"), ("y", "x")], "xy", "yx");
    assert_rewrites(&[("bc", "1"), ("a", "2"), ("ab", "3")], "abc", "21");
    assert_rewrites(&[("abc", "1"), ("a", "2")], "ababc", "2b1");
    assert_rewrites(&[(".*?b", "1"), (".*?a", "2")], "ab", "1");
    assert_rewrites(&[("a", "1"), ("", "-")], "aéb", "1é-b-");
    assert_rewrites(&[], "ab", "ab");
}

#[test]
fn each_rule_has_its_own_flags_and_groups() {
    let pairs = [("(?i)(?<n>a)(b)?", "$2$n"), ("(c)(d)(?<n>e)", "$n$1"), (r"f\K(g)", "<$1>")];
    assert_rewrites(&pairs, "cde A Ab CDE fg", "ec A bA CDE f<g>");
    let bytes =
        AnyRewriter::parse_all_bytes([(&b"\xE9"[..], b"\xFF"), (b"(?u)\\w", b"w")]).unwrap();
    assert_eq!(*bytes.replace_all(b"\xE9\xC3\xA9"), *b"\xFFw");
}

#[test]
fn a_thousand_rules_are_told_apart_in_little_memory() {
    let pairs = (0..1000).map(|n| (format!(r"\bk{n}-([a-z]+)\b"), format!("$1:{n}")));
    let rule = AnyRewriter::parse_all(pairs).unwrap();
    assert_eq!(rule.warnings(), []);
    let text = String::from_iter((0..1000).step_by(37).map(|n| format!("k{n}-x é ")));
    let expected = String::from_iter((0..1000).step_by(37).map(|n| format!("x:{n} é ")));
    let used = memory(|| assert_eq!(rule.replace_all(&text), expected));
    assert!(used.peak < 16 << 20, "{used:?}");
}

#[test]
fn an_error_names_its_rule() {
    let error = AnyRewriter::parse_all([("a", ""), ("b", ""), ("c(", ""), ("(", "")]).unwrap_err();
    assert_eq!((error.rule(), error.is_in_template(), error.offset()), (2, false, 1));
    let error = AnyRewriter::parse_all([("(?<n>a)", "$n"), ("b", "-$n")]).unwrap_err();
    assert_eq!((error.rule(), error.is_in_template(), error.offset()), (1, true, 1));
    assert_eq!(AnyRewriter::parse("(", "").unwrap_err().rule(), 0);
}

#[test]
fn an_endless_list_is_refused_at_the_first_rule_past_a_limit() {
    for (pattern, rule, limit) in [
        ("a".into(), 1000, "1000 rules"),
        (format!("(?#{})", "a".repeat(99_000)), 10, "1000000 bytes"),
        (r"\s{0}".repeat(2000), 5, "10000 classes"),
        ("[acegikmoq]{50000}".into(), 4, "2000000 units of size"),
        ("a{400000}".into(), 5, "2000000 units of size"),
    ] {
        let error = AnyRewriter::parse_all(iter::repeat((pattern, ""))).unwrap_err();
        assert!(error.rule() == rule && error.to_string().contains(limit), "{error:?}");
    }
}
