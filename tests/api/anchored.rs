//! `match_at`: a match that starts exactly at an offset.

use rxmacro::__private::prelude::testing::counted;
use rxmacro::{AnyPattern, Engine, ErrorKind, MayFail, pattern};

use crate::support::regex;

const TEXT: &str = "pin in é@ü aab.com\r\nin 🦀abab";

/// Each offset up to past the end, and the last there is.
fn offsets(len: usize) -> impl Iterator<Item = usize> {
    (0..len + 3).chain([usize::MAX - 1, usize::MAX])
}

#[test]
fn every_form_and_engine_agrees_with_regex_at_every_offset() {
    macro_rules! agree {
        ($($engine:ident: $pattern:literal,)*) => {$({
            let (typed, reference) = (pattern!($pattern), regex($pattern));
            assert_eq!(typed.engine(), Engine::$engine, $pattern);
            let others = [AnyPattern::new(typed), AnyPattern::parse($pattern).unwrap()];
            for at in offsets(TEXT.len()) {
                let found = TEXT.is_char_boundary(at).then(|| reference.captures_at(TEXT, at)).flatten();
                let found = found.filter(|c| c.get_match().start() == at);
                let expected = found.map(|c| (c.get_match().range(), c.get(1).map(|it| it.as_str())));
                let actual = typed.match_at(TEXT, at).map(|c| (c.range(), c.groups().next().flatten()));
                assert_eq!(actual, expected, "{} at {at}", $pattern);
                for any in &others {
                    let actual = any.match_at(TEXT, at).map(|c| (c.range(), c.get(1)));
                    assert_eq!(actual, expected, "{any:?} on {:?} at {at}", any.engine());
                    assert_eq!(any.try_match_at(TEXT, at).unwrap().is_some(), expected.is_some());
                }
            }
        })*};
    }
    agree! {
        Linear: r"\b(in)\b",
        Linear: r"(\w+)@\w+",
        Linear: "^(p?)",
        Linear: "(?m)^(in)",
        Linear: "(b*)$",
        Linear: "(x?)",
        Guarded: r"(a|aa)+b",
        Automaton: "(a*b?)*",
    }
}

#[test]
fn look_behind_sees_the_text_before_the_offset() {
    let price = pattern!(r"(?<=\$)\d+");
    assert_eq!(price.match_at("$12", 1).unwrap().as_str(), "12");
    assert!(price.match_at("$12", 2).is_none());

    let doubled = pattern!(r"(?<=\w+ )(\w)\1");
    assert_eq!(doubled.engine(), Engine::Backtracking);
    let erased: AnyPattern<str, MayFail> = doubled.into();
    for at in offsets(10) {
        let expected = (at == 3).then_some(3..7);
        assert_eq!(doubled.try_match_at("aa ééé", at).unwrap().map(|c| c.range()), expected);
        assert_eq!(erased.try_match_at("aa ééé", at).unwrap().map(|c| c.range()), expected);
    }
    // It is the attempt that starts there.
    assert_eq!(pattern!(r"a\Kb").match_at("xab", 1).unwrap().range(), 2..3);
    assert!(pattern!(r"a\Kb").match_at("xab", 2).is_none());
}

#[test]
fn in_bytes_any_offset_will_do() {
    let (typed, text) = (pattern!(br"[^a]?"), "aé".as_bytes());
    let others = [AnyPattern::new(typed), AnyPattern::parse_bytes("[^a]?").unwrap()];
    for at in offsets(text.len()) {
        let expected = [0..0, 1..2, 2..3, 3..3].get(at).cloned();
        assert_eq!(typed.match_at(text, at).map(|c| c.range()), expected);
        for any in &others {
            assert_eq!(any.match_at(text, at).map(|c| c.range()), expected);
        }
    }
}

#[test]
fn an_error_has_its_place_in_the_whole_text() {
    let byte = pattern!(r"(?<n>\d+)" where n: u8);
    assert_eq!(byte.try_match_at("a\n 300", 4).unwrap().unwrap().n, 0);
    let error = byte.try_match_at("a\n 300", 3).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Parse);
    assert!(error.to_string().starts_with("line 2, column 2"), "{error}");
}

#[test]
fn the_work_does_not_depend_on_the_rest_of_the_text() {
    let patterns: [AnyPattern<str, MayFail>; 6] = [
        pattern!(r"\bin\b").into(),
        pattern!(r"\w+@\w+").into(),
        pattern!(r"\w+$").into(),
        pattern!(r"(?:\w+\.)+com").into(),
        pattern!("(p*i?)*z").into(),
        pattern!(r"(\w+) \1!").into(),
    ];
    for pattern in patterns {
        let work = |lines: usize| {
            let text = "pin x ".repeat(lines);
            counted(|| assert!(pattern.try_match_at(&text, 6 * (lines / 2) + 1).unwrap().is_none()))
                .1
        };
        let [_, short, long] = [100, 100, 100_000].map(work);
        assert!(short == long && long < 200, "{pattern:?}: {short} and {long} steps");
    }
}
