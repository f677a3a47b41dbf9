//! Texts on which unguarded backtracking would not end in years. That these tests end is the check
//! on time; the guard's own unit test counts the work.

use rxmacro::{Engine, rewrite};

use crate::support::{regex, streamed};

macro_rules! agree {
    ($($pattern:literal: $hit:literal, $unit:literal, $end:literal;)*) => {$(
        let text = [$hit, "\n", &$unit.repeat(200_000), $end, "\n", $hit].concat();
        let (rule, expected) = (rewrite!($pattern => "[$0]"), regex($pattern).replace_all(&text, "[$0]"));
        assert!(matches!(rule.engine(), Engine::Linear | Engine::Guarded));
        assert!(rule.replace_all(&text) == expected, "{}", $pattern);
        assert!(streamed(rule, &text, 50_000).unwrap() == expected.as_bytes(), "{}", $pattern);
    )*};
}

#[test]
fn the_result_is_the_same_before_and_after_the_budget_runs_out() {
    agree! {
        "<[^>\n]+>": "<a>", "<", "";
        r"\$\{(.*?)\}": "${a}", "${", "";
        r"\s+$": " ", " ", "x";
        r"(?m)\s+$": "a ", " ", "x";
        "(a+)+b": "ab", "a", "cb";
        "(a|aa)+b": "ab", "a", "";
        r"(\w+)\s*=\s*(\w+);": "a = b;", "a", "=";
        r"(?:\w+\.)+com": "a.com", "a.", ".com";
        "(?:a*b|a)*": "ab", "a", "";
        "a{1,500}b": "ab", "a", "cb";
    }
}

#[test]
fn everyday_rules_are_proven_linear() {
    let engines = [
        rewrite!(r"\[thumb(?<id>\d+)\]" => "").engine(),
        rewrite!(r"\$\{(\w+)\}" => "", r"\$(\w+)" => "", r"%(\w+)%" => "").engine(),
        rewrite!(r"\b(\d{1,3})\.(\d{1,3})\.\d{1,3}\.\d{1,3}\b" => "").engine(),
        rewrite!(r"(?i)\b(sherlock|holmes)\b" => "").engine(),
        rewrite!(r#""(.*?)""# => "").engine(),
        rewrite!(r"[\w.+-]+@[\w-]+(?:\.[\w-]+)*" => "").engine(),
        rewrite!(r"#.*;" => "").then(rewrite!("a" => "")).engine(),
    ];
    assert_eq!(engines[..6], [Engine::Linear; 6]);
    assert_eq!(engines[6], Engine::Guarded);
}
