//! `AnyPattern::rewriter`: a stored or parsed pattern and a closure, as a rule.

use rxmacro::{AnyCaptures, AnyPattern, AnyRewriter, Engine, ErrorKind, MayFail, pattern, rewrite};
use rxmacro_ways::{ALL, cut};

use crate::support::streamed;

fn pairs() -> [AnyPattern; 2] {
    [AnyPattern::parse(r"(?<key>\w+)=(\d+)?").unwrap(), pattern!(r"(?<key>\w+)=(\d+)?").into()]
}

#[test]
fn the_closure_keeps_or_replaces_each_match() {
    for pair in pairs() {
        let mut keys = String::new();
        let rule = pair.rewriter(|c| {
            keys.extend(c.get("key"));
            Some(c.get(2)?.len())
        });
        assert_eq!(rule.engine(), pair.engine());
        assert_eq!(rule.replace_all("a=10 é= c=3."), "2 é= 1.");
        assert_eq!(keys, "aéc");

        let edits = pair.rewriter(|c| c.index()).limit(2).edits("a=1 b= c=");
        assert!(edits.iter().map(|edit| edit.range()).eq([0..3, 4..6]));
        let chain = pair.rewriter(|_| "$0").then(rewrite!(r"\$" => "#"));
        assert_eq!(chain.replace_all("a=1"), "#0");
        let nested = pair.rewriter(|c| c.get(2).map(|n| format!("x{n}={}", &n[1..]))).recursive();
        assert_eq!(nested.try_replace_all("a=12").unwrap(), "x2=");
    }
}

#[test]
fn offsets_in_a_stream_count_from_its_start() {
    let text = "a=1 long é=22 ".repeat(300);
    for pair in pairs() {
        let describe = |c: AnyCaptures| {
            format!(
                "{:?}{:?}{:?}{:?}",
                c.index(),
                c.range(),
                c.span("key"),
                Vec::from_iter(c.groups())
            )
        };
        let expected = pair.replace_all(&text, describe);
        let pieces = cut(text.as_bytes(), 40, 1);
        let streamed = rxmacro_ways::stream(ALL, pair.rewriter(describe).by_ref(), &pieces, 1);
        assert!(streamed.result.is_ok() && streamed.output == expected.as_bytes());
    }
}

#[test]
fn the_closure_and_the_pattern_can_each_fail() {
    let number = AnyPattern::parse_bytes(r"\d+").unwrap();
    let halve =
        number.rewriter(|c| str::from_utf8(c.as_bytes()).unwrap().parse().map(|n: u8| n / 2));
    let error = streamed(halve, "8\n6 600", 1).unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Closure, 2, 3));

    let small: AnyPattern<str, MayFail> = pattern!(r"(?<n>\d+)" where n: u8).into();
    let error = small.rewriter(|_| '#').try_replace_all("1 300").unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Parse, 2));

    let twice = AnyPattern::parse_extended(r"(\w)\1").unwrap().rewriter(|_| 2);
    assert_eq!(twice.engine(), Engine::Backtracking);
    assert_eq!(twice.try_replace_all("abba").unwrap(), "a2a");
}

#[test]
fn a_closure_that_only_reads_can_be_stored() {
    let suffix = String::from("!");
    let shout = move |c: AnyCaptures| c.as_str().to_uppercase() + &suffix;
    let rule: AnyRewriter = AnyPattern::parse(r"\<no").unwrap().rewriter(shout).into();
    assert_eq!(
        std::thread::scope(|s| s.spawn(|| rule.replace_all("oh no")).join()).unwrap(),
        "oh NO!"
    );
    assert_eq!(rule.warnings().len(), 1);
}

#[test]
fn each_variant_of_an_enum_has_its_own_groups() {
    pattern! {
        enum Token {
            Number = r"(?<n>\d+)",
            Pair = r"(\w)=(?<n>\w)",
        }
    }
    let tokens: AnyPattern = Token::pattern().into();
    let rule = tokens.rewriter(|c| format!("{}{}", c.groups().len(), c.get("n").unwrap()));
    assert_eq!(rule.replace_all("7 a=b"), "17 2b");
}
