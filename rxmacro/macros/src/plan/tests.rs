//! The decisions that make matchers fast. That they keep the meaning is for `tests/differential`.

use super::seek::ScanKind;
use super::*;

fn planned(pattern: &str) -> Search {
    search(&[&Pattern::parse(pattern, false)]).search
}

fn backtracks(pattern: &str) -> bool {
    format!("{:?}", planned(pattern).attempt).contains("Machine")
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
    ] {
        assert_eq!(planned(pattern).budget, Budget::Unneeded, "{pattern}");
    }
    for pattern in [
        "<[^>]+>",
        r"a\w+-",
        r"a\w{1,500}-",
        "(?:ab)+c",
        "(?:a+b|a)*",
        r"\w[a-z]*-",
        "(?:a|aa){9}b",
        r"a\s*\w+-",
    ] {
        assert_eq!(planned(pattern).budget, Budget::Small, "{pattern}");
    }
    assert_eq!([planned("(a*)*").budget, planned("(?=a)").budget], [Budget::Zero, Budget::Large]);
}

#[test]
fn the_scan_is_for_the_rarest_part() {
    let rare = |pattern| match planned(pattern).seek {
        Seek::Scan { rare, before, .. } => {
            (rare.map(|(_, byte)| char::from(byte)), before.is_some())
        }
        seek => panic!("{pattern}: {seek:?}"),
    };
    assert_eq!(rare(r"[\w.]+@\w+"), (Some('@'), true));
    assert_eq!(rare(r"\d{4}-\d\d"), (Some('-'), true));
    assert_eq!(rare(r"the \$\w+"), (Some('$'), false));
    assert!(matches!(
        planned("(?i)holmes|watson|lestrade").seek,
        Seek::Scan { kind: ScanKind::Buckets, .. }
    ));
    assert!(matches!(planned(r"(?m)^\s*").seek, Seek::Scan { lead: 1, .. }));
    assert!(matches!(planned(r"\s+$").seek, Seek::End(_)));
    assert_eq!([planned("^a").seek, planned("a*").seek], [Seek::Start, Seek::Everywhere]);
}
