use alloc::vec::Vec;

use super::parse;
use crate::message::Problem;
use crate::pattern::groups::{self, Mark};

/// The text at the place of each.
fn places<'a>(pattern: &'a str, problems: &[Problem]) -> Vec<&'a str> {
    problems.iter().map(|problem| &pattern[problem.place.clone().unwrap()]).collect()
}

fn mistakes(pattern: &str) -> Vec<&str> {
    places(pattern, &parse(pattern.as_bytes(), false).problems)
}

fn marks(pattern: &str) -> Vec<Mark> {
    parse(pattern.as_bytes(), false).pattern.expect(pattern).marks.split_off(1)
}

#[test]
fn each_mistake_is_one_problem_at_its_place() {
    let cases: &[(&str, &[&str])] = &[
        (r"\é**", &[r"\é", "*"]),
        (r"\Q日😀(\E\R(?#[)**(?<self>)", &["*", "self"]),
        (r"[a-\y]", &[r"\y"]),
        (r"[\V-z][a-\h]", &[r"\V", r"\h"]),
        (r"[\R\N\K\Z]", &[r"\R", r"\N", r"\K", r"\Z"]),
        (r"\o{101}\012\101[\101]", &[r"\o{101}", r"\012", r"\101", r"\101"]),
        (r"(a)\g{-1}\k{n}\cA\N{U+41}", &[r"\g{-1}", r"\k{n}", r"\cA", r"\N{U+41}"]),
        (r"[a(b)\1", &["["]),
        (r"\h(a", &["("]),
        (r"a(*SKIP)(*FAIL)|b", &["(*SKIP)"]),
        (r"(?[ \y & [a] ])", &["(?["]),
        (r"(a)(?-1)", &["(?-1"]),
        (r"(?=?:a)", &[""]),
        (r"(?<n>a)|(?<n>?i)", &[""]),
        (r"(?<n>a)|(?<n>b)\p[(c)", &[r"\p["]),
        (r"a(?#b", &["(?#"]),
        (r"a+++b+?+c++?", &["+", "+", "+?"]),
        (r"(a)(?2)(?&b)", &["(?2)", "(?&b)"]),
        (r"(a\K)(?:b\K)?(?=\K)(?:\K)", &[r"\K", r"\K", r"\K"]),
        (r"a\K(?0)?", &[r"\K"]),
    ];
    for (pattern, expected) in cases {
        assert_eq!(mistakes(pattern), *expected, "{pattern}");
    }
}

#[test]
fn extensions_are_not_seen_in_classes_comments_and_quotes() {
    for pattern in [
        "[(?=]",
        "[](?=]",
        "[^](?=]",
        "[[:alpha:](?=]",
        "[[a](?=]",
        "(?x)[ ^ ](?=]",
        "(?x)# (?=\n",
        "(?x)[a#]\n(?=]",
        r"\(?=",
        r"\Q(?=\E",
        r"(?#(?=)",
    ] {
        assert_eq!(marks(pattern), [], "{pattern}");
    }
    for pattern in ["[!-[](?>a)", "[-](?>a)", "(?:(?x))#(?>a)", "(?x)(?-x)#(?>a)", r"\\(?>a)"] {
        assert_eq!(marks(pattern), [Mark::Atomic], "{pattern}");
    }
}

#[test]
fn a_call_must_read_something_before_it_recurs() {
    for (pattern, call) in [
        ("(?0)", "(?0)"),
        ("a|(?0)b", "(?0)"),
        (r"a*\b(?=x)(?0)?", "(?0)"),
        ("((?2)a)((?1)|b)", "(?2)"),
        ("(a?)((?1)(?2)|b)", "(?2)"),
        ("((?2)(?1)|b)((?3))(c?)", "(?1)"),
        (r"(a?)(\1(?2)|b)", "(?2)"),
        ("((?=(?1))a)", "(?1)"),
        ("(a(?<=(?1)))", "(?1)"),
        ("((?1)a){0}", "(?1)"),
    ] {
        assert_eq!(mistakes(pattern), [call], "{pattern}");
    }
    for pattern in ["a(?0)?", "(?1)(a)", "(a)((?1)(?2)|b)", "((?=a(?1)?))", "(a)(?<=(?1))"] {
        assert!(mistakes(pattern).is_empty(), "{pattern}");
    }
}

#[test]
fn a_name_is_absent_only_if_all_its_groups_can_be() {
    for (pattern, is_optional) in [
        ("(?<n>a)|(?<n>b)", false),
        ("x(?:(?<n>a)|y(?:(?<n>b)|(?P<n>c)))", false),
        ("(?<n>a)+|(?=(?<n>b))", false),
        ("(?<n>a)|(?<n>b)|c", true),
        ("c|(?<n>a)|(?<n>b)", true),
        ("(?<n>a)?|(?<n>b)", true),
        ("(?:(?<n>a)|(?<n>b))?", true),
        ("(?<n>a)|(?!(?<n>b))", true),
    ] {
        let groups = parse(pattern.as_bytes(), false).pattern.expect(pattern).groups;
        let [name] = &groups::names(&groups)[..] else { panic!("{pattern}") };
        assert_eq!(
            (name.is_optional, name.numbers.len()),
            (is_optional, groups.len() - 1),
            "{pattern}"
        );
    }
    for pattern in
        ["(?<n>a)(?<n>b)", "(?<n>a|(?<n>b))", "(?:(?<n>a)|(?<n>b))+", "(?:(?<n>a)|b)(?:c|(?<n>d))"]
    {
        assert_eq!(mistakes(pattern), ["n"], "{pattern}");
    }
}

#[test]
fn a_warning_offers_a_spelling_with_the_same_meaning() {
    let checked = |pattern: &str| parse(pattern.as_bytes(), false);
    for (pattern, place, kept) in [
        (r"\((?:a|(?R))*\)", "(?R)", r"\((?:a|)*\)"),
        (r"\<b\>", r"\<", r"\b{start}b\b{end}"),
        (r"\v", r"\v", r"\x0B"),
        (r"[\t\v]", r"\v", r"[\t\x0B]"),
        ("(?x)[a b]", " ", "[ab]"),
        ("[+--]", "--", "[+]"),
        ("[+--/]", "--", r"[[\+]--/]"),
        ("[~~a]", "~~", "[a]"),
        ("[|&&]", "&&", r"[|&&[^\s\S]]"),
    ] {
        let (warned, quiet) = (checked(pattern), checked(kept));
        assert_eq!(places(pattern, &warned.warnings), [place], "{pattern}");
        assert!(quiet.warnings.is_empty(), "{kept}");
        assert_eq!(warned.pattern.unwrap().hir, quiet.pattern.unwrap().hir, "{pattern}");
        let help = &warned.warnings[0].help;
        assert!(!kept.starts_with('[') || place == r"\v" || help.contains(kept), "{help}");
    }
}

#[test]
fn what_is_likely_meant_gets_no_warning() {
    for pattern in [
        "(?R)a",
        "(?m)(?R)^a",
        "(?-R)a(?R)b",
        r"\\<b\\>\\v",
        r"\Q\<\v(?R)\E",
        r"[ \t\n\v\f\r][\t-\v]",
        "[a b](?x: a b )",
        "(?x)[\n a-z # letters\n 0-9\n]",
        r"(?x)[\ a][\s a]",
        r"[a-z--m][\w--_][a-z&&[^m]][--a][+\-]",
    ] {
        let parsed = parse(pattern.as_bytes(), false);
        assert!(parsed.pattern.is_some() && parsed.warnings.is_empty(), "{pattern}");
    }
}
