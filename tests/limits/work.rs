//! The time bound, by counted work. `tests/plans` holds random patterns to it.

use rxmacro::__private::prelude::testing::counted;
use rxmacro::__private::with_budget;
use rxmacro::{AnyPattern, ErrorKind, pattern, rewrite};

use crate::support::{assert_linear, prose, regex, streamed};

macro_rules! linear {
    ($($pattern:literal on $before:literal, $unit:literal, $after:literal;)*) => {$({
        let text = |len| [$before, &$unit.repeat(len / $unit.len()), $after].concat();
        let (rule, sample) = (rewrite!($pattern => "[$0]"), text(300));
        assert_linear($pattern, text, |text| drop(rule.replace_all(text)));
        assert_linear($pattern, text, |text| _ = pattern!($pattern).find_iter(text).count());
        assert_linear($pattern, text, |text| drop(streamed(rule, text, text.len() / 5).unwrap()));
        assert_eq!(rule.replace_all(&sample), regex($pattern).replace_all(&sample, "[$0]"));
    })*};
}

#[test]
fn a_loop_that_fails_in_the_end_is_linear() {
    linear! {
        r#""(?:[^"\\]|\\.)*""# on "", r#"\""#, "";
        "(?:ab)+c" on "", "ab", "ac";
        r"(\w\w)*?;" on "", "éa", "-;";
        r"(?:\d{1,3},)+\d{4}" on "", "12,", ".";
        "x(?:a|b(?:x|y))*z" on "", "bx", " z";
        "(a|aa)+b" on "", "a", "cb";
        r"(?:\s*\w*)*!" on "", "a ", "-!";
    }
}

#[test]
fn a_run_that_fails_in_the_end_is_linear() {
    linear! {
        "<[^>\n]+>" on "", "<", "\n>";
        r"(?s)<!--.*?-->" on "-->", "<!--", "->-";
        r"\[([^\]]+)\]\(([^)]+)\)" on ")", "[a](", "";
        r"(?m)\s+$" on "", " ", "x";
        ".*.*=.*;" on ";", "x=", "";
    }
}

#[test]
fn so_is_a_pass_whose_every_match_is_known_only_far_beyond_it() {
    linear! {
        ".*[^A-Z]|[A-Z]" on "", "A", "";
        "(?:ab)*c|(a)" on "", "ab", "";
        "a(?:.*z)?" on "", "ab", "";
        "(é*x)?" on "", "é", "";
    }
    let rules = rewrite!(r"\w+;" => "1", r"(\w)" => "$1");
    assert_linear("two rules", |len| "a".repeat(len), |text| drop(rules.replace_all(text)));
}

#[test]
fn a_long_count_in_one_rule_does_not_keep_another_quadratic() {
    let (rules, text) = (rewrite!("x.{900}y" => "", "A.*z|A" => ""), "A".repeat(20_000));
    let work = counted(|| assert_eq!(rules.replace_all(&text), "")).1;
    assert!(work < 2_000 * text.len(), "{work} steps");
}

#[test]
fn tiny_reads_stay_linear() {
    let rule = rewrite!(r#""(?:[^"\\]|\\.)*""# => "", ".*[^A-Z\"\\\\]|[A-Z]" => "");
    for unit in [r#"\""#, "AB"] {
        // To search all that is undecided after each read would take 250 million steps at the least.
        let work = counted(|| streamed(rule, unit.repeat(80_000), 50).unwrap()).1;
        assert!(work < 30_000_000, "{unit}: {work} steps");
    }
}

#[test]
fn loops_in_extended_patterns_are_charged_too() {
    macro_rules! gives_up {
        ($($pattern:literal),*) => {$(
            let text = "a".repeat(200_000);
            let rule = with_budget(rewrite!($pattern => ""), 1 << 20);
            let (result, work) = counted(|| rule.try_replace_all(&text).map(drop));
            assert_eq!(result.unwrap_err().kind(), ErrorKind::Budget, "{}", $pattern);
            assert!(work < 8 << 20, "{}: {work} steps", $pattern);
        )*};
    }
    gives_up!("a(?=(?:aa)*[bc])", "(?>(?:aa)+)[bc]", "a(?!(?:a|b)*$)", r"(a)(?:\1a)*+[bc]");
}

#[test]
fn a_search_that_ran_out_gives_no_later_result() {
    let rules = rewrite!("qk" => "P", r"(?:k|kk)*-xa+d(?<=x(?:a|aa)*cd|xa+d)" => "Q");
    let text = format!("-x{}d qkkk-x{}d", "a".repeat(20), "a".repeat(60));
    match with_budget(rules, 1 << 20).try_replace_all(&text) {
        Ok(text) => assert_eq!(text, "Q PQ"),
        Err(error) => assert_eq!(error.kind(), ErrorKind::Budget),
    }
}

#[test]
fn an_anchored_search_reads_only_what_its_attempt_needs() {
    let text = prose(100_000);
    macro_rules! reads_little {
        ($($pattern:literal),*) => {$(
            let erased = AnyPattern::<str, rxmacro::MayFail>::new(pattern!($pattern));
            // The first call may build some of an automaton.
            assert!(erased.try_match_start(&text).unwrap().is_none());
            let (found, work) = counted(|| {
                [pattern!($pattern).try_match_start(&text).unwrap().is_some(),
                 erased.try_match_start(&text).unwrap().is_some(),
                 erased.try_match_whole(&text).unwrap().is_some()]
            });
            assert!(found == [false; 3] && work < 2000, "{}: {work} steps", $pattern);
        )*};
    }
    reads_little!("<[^>]+>", r"\w+@\w+", r"(?:\w*)*@", r"(\w+)\1@", r"\w+(?=\d\d)", r"\w+;$");
}

#[test]
fn a_counted_repeat_is_not_left_to_an_automaton_with_countless_states() {
    let letters = (0u32..60_000).map(|at| {
        b"etaoin shrdlu e 1"[(at.wrapping_mul(at).wrapping_mul(0x9E37_79B9) >> 20) as usize % 17]
    });
    let text = String::from_iter(letters.map(char::from));
    macro_rules! builds_nothing {
        ($($pattern:literal),*) => {$(
            let rule = rewrite!($pattern => |_| None::<&str>);
            assert_eq!(crate::support::counting::memory(|| rule.replace_all(&text)).peak, 0, "{}", $pattern);
        )*};
    }
    builds_nothing!(
        r"(?s)e.{200}\d",
        r"(?s)e.{600}\d\d",
        r"(?s)t.{0,200}an.{0,200}\d{4}",
        r"e(?:..){150}\d"
    );
}

#[test]
fn a_leading_run_that_has_failed_is_not_tried_again_from_each_place() {
    macro_rules! no_match {
        ($($pattern:literal),*) => {$(
            let call = |text: &str| assert!(!pattern!($pattern).try_is_match(text).unwrap());
            assert_linear($pattern, prose, call);
            call(&prose(200_000));
        )*};
    }
    no_match!(
        r"(?s).*\b(\w+) \1 \1\b",
        r"(?s).*\b(\w+) \1 \1\b|.*(\d)\2",
        r"(?s).*?\b(\w+) \1 \1\b",
        r"(?s).*fog(?=\s*:)|.*cab(?=\s*:)",
        r"(?s).*?fog(?=\s*:)|[^@]+cab(?=\s*:)|@",
        r"(?s)(.*)\w(?=\s*:)"
    );
    let rules = rewrite!(r"(?s).*fog(?=\s*:)" => "", r"(\d)(?!\1)" => "$1", "cab" => "cab");
    assert_linear("several rules", prose, |text| {
        assert!(rules.try_replace_all(text).unwrap() == text)
    });
}

#[test]
fn a_backreference_costs_only_what_it_compares() {
    let text = format!("!{}", prose(400_000));
    assert!(!pattern!(r"(?s)^(.+)\1$").try_is_match(&text).unwrap());
    assert!(!pattern!(r"(?si)^(.+)\1$").try_is_match(&text).unwrap());
    let numbered = |len: usize| String::from_iter((0..len / 6).map(|at| format!("a{at:05}")));
    assert_linear("halves", numbered, |text| {
        assert!(!pattern!(r"^(.+)\1$").try_is_match(text).unwrap());
        assert!(!pattern!(r"(?i)^(.+?)\1$").try_is_match(text).unwrap());
    });
    assert!(pattern!(r"(?s)^(.+)\1$").try_is_match(&text.repeat(2)).unwrap());
}

#[test]
fn a_byte_pattern_may_match_inside_a_character() {
    assert_eq!(pattern!(br"(?u:\w*)\xA9").find(b"\xC3\xA9").unwrap().range(), 1..2);
    assert_eq!(pattern!(br"(?u:.*?)\x97\xA5").find("日".as_bytes()).unwrap().range(), 1..3);
}
