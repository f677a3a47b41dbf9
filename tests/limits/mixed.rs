//! Plain and extended rules in one `rewrite!`.

use rxmacro::__private::prelude::testing::counted;
use rxmacro::__private::with_budget;
use rxmacro::{Engine, rewrite};

use crate::support::{assert_linear, streamed};

#[test]
fn a_plain_rule_stays_linear_beside_an_extended_one() {
    let text = format!("xy ab {} xy ab", "a".repeat(100_000));
    let rule = rewrite!("(?<=x+)y" => "Y", "(a|aa)+b" => "B");
    assert_eq!(rule.try_replace_all(&text).unwrap(), text.replace('y', "Y").replace("ab", "B"));
}

#[test]
fn text_that_a_plain_rule_consumes_costs_an_extended_one_nothing() {
    let rules = rewrite!(r"//.*" => "", r"\((?:[^()]+|(?0))*\)" => "()");
    let text = "// sad :( this comment has an open bracket in it\nf(x)";
    // Whatever came before: in other calls, or in the same text.
    for _ in 0..8 {
        assert_eq!(rules.try_replace_all(text).unwrap(), "\nf()");
        assert!(rules.try_replace_all("g(aaaaaaaaaaaaaaaaaa").is_ok());
    }
    let long = "(a)".repeat(2000) + text;
    let expected = "()".repeat(2000) + "\nf()";
    assert_eq!(rules.try_replace_all(&long).unwrap(), expected);
    // With no budget, the automaton takes over at once.
    assert_eq!(with_budget(rules, 0).try_replace_all(&long).unwrap(), expected);
    assert_eq!(streamed(with_budget(rules, 0), text, 7).unwrap(), b"\nf()");

    // Nor at the same place, if the plain rule comes first.
    let rules = rewrite!("(?:a*)*!" => "plain", r"(?:(a+)(a*))+\1\2-" => "extended");
    assert_eq!(rules.try_replace_all(&("a".repeat(200) + "!")).unwrap(), "plain");
}

#[test]
fn text_that_an_extended_rule_consumes_costs_a_plain_one_nothing() {
    // Each `ab…` could run to the end, but the other rule has always taken its `a` already.
    let rules = rewrite!("(?<!x+)ba" => "", "a[ab]*" => "", "(?:c*)*d" => "");
    let text = |len| "ba".repeat(len / 2);
    assert_linear("inside", text, |text| assert_eq!(rules.try_replace_all(text).unwrap(), ""));

    let rules = rewrite!(r"(b)a\1?" => "", "b[ab]*" => "", "(?:c*)*d" => "");
    assert_linear(
        "at the same place",
        |len| "bab".repeat(len / 3),
        |text| assert_eq!(rules.try_replace_all(text).unwrap(), ""),
    );
}

#[test]
fn what_the_automaton_has_learnt_outlasts_the_matches_of_other_rules() {
    let text = |len| "AXYZ".repeat(len / 4);
    let expected = |text: &str| "+-".repeat(text.len() / 4);
    let bounded = rewrite!("XYZ(?!q)" => "-", ".*[^A-Z]|[A-Z]" => "+");
    assert_linear("bounded", text, |text| assert_eq!(bounded.replace_all(text), expected(text)));
    let extended = rewrite!(r"(X)YZ\1?" => "-", ".*[^A-Z]|[A-Z]" => "+");
    assert_linear("extended", text, |text| {
        assert_eq!(extended.try_replace_all(text).unwrap(), expected(text))
    });
}

#[test]
fn a_rule_between_plain_ones_may_win_against_a_long_match_of_the_later() {
    macro_rules! linear {
        ($([$($pattern:literal),*] on $unit:literal;)*) => {$({
            let rules = rewrite!($($pattern => ""),*);
            for rules in [rules, with_budget(rules, 0)] {
                assert_linear($unit, |len| $unit.repeat(len / $unit.len()), |text| {
                    assert_eq!(rules.try_replace_all(text).unwrap(), "");
                });
            }
        })*};
    }
    linear! {
        ["(?:c*)*d", r"(b)a\1?", "b[ab]*"] on "bab";
        [r"\w+Z|!", r"(a)\1", "[a-z]+"] on "aa";
        ["q(?!u)", r"(a)\1(?![^<]*>)", r"[a-z]+(?!\d)"] on "aa";
        ["x", r"(')[a-z]*\1", "y", r"(-)\1", ".+"] on "'ab'--";
    }
}

#[test]
fn the_automaton_does_not_start_again_at_each_candidate_of_an_extended_rule() {
    let (rules, text) = (
        rewrite!("(?:x*)*y" => "", "[ACGT]{500}N" => "", r"(\w)\1\1" => ""),
        "ACGT".repeat(10_000) + " N",
    );
    let (_, work) = counted(|| assert_eq!(rules.try_replace_all(&text).unwrap(), text));
    assert!(work < 50 * text.len(), "{work} steps");
}

#[test]
fn the_engine_is_that_of_the_weakest_bound() {
    let (plain, extended) = (rewrite!("(a*)*b" => ""), rewrite!(r"(x)\1" => ""));
    let engines = [
        rewrite!("(a*)*b" => "", r"(x)\1" => "").engine(),
        rewrite!("ab" => "", r"(x)\1" => "").engine(),
        plain.then(extended).engine(),
        extended.then(plain).engine(),
    ];
    assert_eq!(engines, [Engine::Backtracking; 4]);
    let parsed = rxmacro::AnyRewriter::parse("(a|aa)+b", "").unwrap();
    assert_eq!(rewrite!("a" => "").then(parsed.rewriter()).engine(), Engine::Guarded);
    assert_eq!(plain.then(parsed.rewriter()).engine(), Engine::Automaton);
    assert_eq!(parsed.rewriter().then(extended).engine(), Engine::Backtracking);
}

#[test]
fn threads_that_share_an_automaton_get_the_results_of_one_alone() {
    let rules = rewrite!("(?:[ab]?)*a[ab]{9}c" => "#", r"(x)\1" => "$1", r"(?:\w+\.)+com" => "@");
    let text = |seed: u32| {
        let letter = |at: u32| (at + seed).wrapping_pow(3).wrapping_mul(0x9E37_79B9) >> 28;
        String::from_iter((0..2000).map(|at| char::from(b"aaaaaabbbbbbcxx."[letter(at) as usize])))
    };
    let results = || {
        Vec::from_iter((0..8).map(|n| rules.try_replace_all(&text(n << 12)).unwrap().into_owned()))
    };
    let together = std::thread::scope(|scope| {
        [(); 4].map(|()| scope.spawn(results)).map(|it| it.join().unwrap())
    });
    let alone = results();
    assert!(alone.iter().all(|result| result.contains('#')));
    assert!(together.iter().all(|results| *results == alone));
}
