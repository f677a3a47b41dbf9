//! The decisions that make matchers fast. That they keep the meaning is for `tests/differential`.

use alloc::format;
use alloc::string::String;

use rxmacro_matcher::dfa::Anchor;
use rxmacro_matcher::prefilter::{Method, Prefilter};

use super::*;

fn planned(pattern: &str) -> Planned {
    search(&[&Pattern::parse(pattern, false)])
}

fn matcher(pattern: &str) -> Plan {
    planned(pattern).plan
}

fn prefilter(pattern: &str) -> Shared<Prefilter> {
    match matcher(pattern).strategy {
        Strategy::Linear(prefilter) | Strategy::Backtracking(prefilter) => prefilter,
        Strategy::Guarded { prefilter, .. } => prefilter,
        Strategy::Automaton(_) => panic!("{pattern} has no steps"),
    }
}

fn steps(pattern: &str) -> String {
    format!("{:?}", planned(pattern).steps.all.unwrap())
}

fn backtracks(pattern: &str) -> bool {
    steps(pattern).contains("Machine")
}

#[test]
fn choices_that_cannot_help_are_dropped() {
    let straight = [
        r"\w+\s+\d+",
        r"(\w+)\b",
        r"\d+(?!\d)",
        "(?m)[a-z]+$",
        "cat|cow|dog",
        r#""(?:[^"\\]|\\.)*""#,
        "<!--.*?-->",
        "a(?:bc)?d",
        "(a|ab)c*",
        r"(?:\d{3},)*x",
    ];
    for pattern in straight {
        assert!(!backtracks(pattern), "{pattern}");
    }
    for pattern in [r"\w+s", r"\w*\b", "(?:cat|cats)s", r"(?m)\s+$", "a.*?b+c", "(?:ab)*a"] {
        assert!(backtracks(pattern), "{pattern}");
    }
}

#[test]
fn only_what_cannot_rescan_goes_without_a_budget() {
    for pattern in [
        r"\d+",
        r"\w+@\w+\.com",
        "<[^<>]+>",
        r"a\w{1,9}b",
        "^x[^;]*;",
        r"(?:a|ab)(?:c|bc)x",
        r"(?: \w+)*",
        "<[^>]+>",
        r"\$\{(.*?)\}",
        "(?s)<!--.*?-->",
        ".*.*=.*",
        r"(?<![A-Z])\.(?=\s[A-Z])",
        r"\w++@",
    ] {
        assert!(matches!(matcher(pattern).strategy, Strategy::Linear(_)), "{pattern}");
    }
    for pattern in [
        r"\[([^\]]+)\]\(([^)]+)\)",
        r"a?\w+-",
        r"a\w{1,500}-",
        "(?:ab)+c",
        "(?:a+b|a)*",
        r"\w[a-z]*-",
        "(?:a|aa){9}b",
        r"a\s*\w+-",
        r"a(?=.{0,250}b)",
    ] {
        assert!(matches!(matcher(pattern).strategy, Strategy::Guarded { .. }), "{pattern}");
    }
    assert!(matches!(matcher("(a*)*").strategy, Strategy::Automaton(_)));
    assert!(matches!(matcher("(?=a+b)").strategy, Strategy::Backtracking(_)));
}

/// The byte of the first probe, if it wants just one, and whether there is something to step back over.
fn sought(pattern: &str) -> (Option<u8>, bool) {
    match &prefilter(pattern).method {
        Method::Scan { scan, before, .. } => (scan.probes().list()[0].byte, !before.is_empty()),
        _ => panic!("{pattern} has no scan"),
    }
}

#[test]
fn the_scan_is_for_the_rarest_part() {
    assert_eq!(sought(r"[\w.]+@\w+"), (Some(b'@'), true));
    assert_eq!(sought(r"\d{4}-\d\d"), (Some(b'-'), true));
    assert_eq!(sought(r"the \$\w+"), (Some(b'$'), false));
    // Not the rarer `@`: to step back from there, over whole lines, would pass all the text.
    assert_eq!(sought(r"(?m)^\s+#.*\n.*\n\s+@@$"), (Some(b'#'), true));
    // The last byte of `Ж`, not the first, which half of a Russian text has.
    assert_eq!(sought("Жук"), (Some(0x96), false));
    assert_eq!(sought(r"\w+://\S+|\S+@\S+"), (None, true));
    assert!(matches!(
        &prefilter("(?i)holmes|watson|lestrade").method,
        Method::Scan { scan, .. } if scan.probes().is_bucketed
    ));
    assert!(matches!(prefilter(r"(?m)^\s*").method, Method::Scan { margin: 1, .. }));
    assert_eq!(sought(&("z".repeat(40) + "e")), (Some(b'z'), true));
    for (pattern, is_sieved) in
        [(r"^(?:.*\s)?def", true), (r"(?:^|\s)#.*$", true), (r"^\d+def", false)]
    {
        assert_eq!(matcher(pattern).filter.prefilter.is_some(), is_sieved, "{pattern}");
    }
    assert!(matches!(prefilter(r"\s+$").method, Method::End { at_start: false, .. }));
    assert!(matches!(prefilter(r"^\s+|\s+$").method, Method::End { at_start: true, .. }));
    assert!(matches!(prefilter("^a|^b*").method, Method::Start));
    assert!(matches!(prefilter("a*").method, Method::Everywhere));
}

#[test]
fn nested_brackets_keep_no_choices() {
    for pattern in [r"\((?:[^()]++|(?0))*+\)", r"(\[(?:[^\[\]]|(?1))*\])", r"<(?>[a-z]+ |(?0))*>"] {
        let steps = steps(pattern);
        assert!(steps.contains("Call") && !steps.contains("Fork"), "{pattern}");
    }
}

#[test]
fn everyday_patterns_get_a_table_and_those_with_countless_states_do_not() {
    let anchor = |pattern| matcher(pattern).filter.dfa.map(|dfa| dfa.anchor);
    assert_eq!(anchor(r"^v?\d+\.\d+(?:-\w+)?$"), Some(Anchor::Start));
    assert_eq!(anchor(r"(?i)\.(?:jpe?g|png)$"), Some(Anchor::End));
    assert_eq!(anchor(r"^(?:.*/)?[^/]*\.rs$"), Some(Anchor::End));
    assert_eq!(anchor(r"\b\p{Lu}\w*(?!\d)"), Some(Anchor::None));
    assert_eq!([anchor("a[ab]{24}c"), anchor(r"\w{600}"), anchor(r"(a)\1")], [None; 3]);
}

#[test]
fn a_large_rule_gets_code_only_if_it_has_many_different_look_arounds() {
    let words = |each: fn(usize) -> String| Vec::from_iter((0..190).map(each)).join("|");
    let has_no_code =
        |pattern: String| matches!(matcher(&pattern).strategy, Strategy::Automaton(_));
    assert!(has_no_code(words(|n| format!(r"{n}x\d+(?!ab)"))));
    assert!(!has_no_code(words(|n| format!(r"{n}x\d+(?!a{n})"))));
}

#[test]
fn the_cost_of_the_dfa_counts_look_around_and_rounds_that_can_overlap() {
    let dfa_cost = |pattern| match matcher(pattern).strategy {
        Strategy::Guarded { dfa_cost, .. } => (dfa_cost.lookups, dfa_cost.rounds),
        _ => panic!("{pattern} has no small budget"),
    };
    assert_eq!(dfa_cost(r"(?s)e.{200}\d"), (1, 200));
    assert_eq!(dfa_cost(r"(?:\w+\W+){1,90}Holmes"), (1, 0));
    assert_eq!(dfa_cost(r"\w+(?=.{0,100}e)").0, 105);
    assert_eq!(dfa_cost(r"\w+(?=.{0,100}e.{20}\d)").0, 965);
}

#[test]
fn a_question_about_what_follows_looks_only_so_far() {
    for source in ["a?b?".repeat(5_000), vec!["a?b?".repeat(25); 200].join("c?|")] {
        let (pattern, mut met) = (Pattern::parse(&source, false), 0);
        let meet = &mut |_: &Node| {
            met += 1;
            true
        };
        assert!(tree::Next::Nodes(&pattern.nodes, &tree::Next::Accept).visit_first(meet));
        assert!(met < 1_000, "{met}");
    }
}
