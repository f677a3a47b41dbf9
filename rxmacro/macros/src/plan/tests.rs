//! The decisions that make matchers fast. That they keep the meaning is for `tests/differential`.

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
        "<[^>]+>",
        r"\$\{(.*?)\}",
        "(?s)<!--.*?-->",
        ".*.*=.*",
    ] {
        assert_eq!(planned(pattern).budget, Budget::Unneeded, "{pattern}");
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
    ] {
        assert_eq!(planned(pattern).budget, Budget::Small, "{pattern}");
    }
    assert_eq!([planned("(a*)*").budget, planned("(?=a)").budget], [Budget::Zero, Budget::Large]);
}

/// The byte of the first probe, if it wants just one, and whether there is something to step back over.
fn sought(pattern: &str) -> (Option<u8>, bool) {
    match planned(pattern).seek.way {
        Way::Scan { scan, before, .. } => match scan.probes[0].test {
            Test::Byte(byte) => (Some(byte), !before.is_empty()),
            Test::Table(_) => (None, !before.is_empty()),
        },
        way => panic!("{pattern}: {way:?}"),
    }
}

#[test]
fn the_scan_is_for_the_rarest_part() {
    assert_eq!(sought(r"[\w.]+@\w+"), (Some(b'@'), true));
    assert_eq!(sought(r"\d{4}-\d\d"), (Some(b'-'), true));
    assert_eq!(sought(r"the \$\w+"), (Some(b'$'), false));
    // The last byte of `Ж`, not the first, which half of a Russian text has.
    assert_eq!(sought("Жук"), (Some(0x96), false));
    assert_eq!(sought(r"\w+://\S+|\S+@\S+"), (None, true));
    assert!(matches!(
        planned("(?i)holmes|watson|lestrade").seek.way,
        Way::Scan { scan: Scan { is_bucketed: true, .. }, .. }
    ));
    assert!(matches!(planned(r"(?m)^\s*").seek.way, Way::Scan { margin: 1, .. }));
    assert_eq!(sought(&("z".repeat(40) + "e")), (Some(b'z'), true));
    assert!(matches!(planned(r"^(?:.*\s)?def").seek.way, Way::Start(Some(_))));
    assert!(matches!(planned(r"\s+$").seek.way, Way::End(_)));
    assert_eq!(
        [planned("^a|^b*").seek.way, planned("a*").seek.way],
        [Way::Start(None), Way::Everywhere]
    );
}

#[test]
fn nested_brackets_keep_no_choices() {
    for pattern in [r"\((?:[^()]++|(?0))*+\)", r"(\[(?:[^\[\]]|(?1))*\])", r"<(?>[a-z]+ |(?0))*>"] {
        let steps = format!("{:?}", planned(pattern).attempt);
        assert!(steps.contains("Call") && !steps.contains("Fork"), "{pattern}");
    }
}
