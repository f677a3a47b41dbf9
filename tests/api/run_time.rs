//! What a pattern that comes at run time can do as a compiled one does: closures, the additions to
//! the syntax of `regex`, and warnings.

use std::borrow::Cow;

use fastrand::Rng;
use rxmacro::{AnyPattern, AnyRewriter, ErrorKind, MayFail, Warning, display, pattern, rewrite};

use crate::support::streamed;

#[test]
fn a_closure_returns_what_one_in_a_rule_does() {
    let source = r"(?<key>\w+)=(\d+)?";
    for pair in [AnyPattern::parse(source).unwrap(), pattern!(r"(?<key>\w+)=(\d+)?").into()] {
        let (text, mut keys, local) = ("a=1 é= c=3.", Vec::new(), String::from("$1"));
        assert_eq!(pair.replace_all(text, |c| c.get(2)), "1 é= 3.");
        assert_eq!(pair.replace_all(text, |_| &local), "$1 $1 $1.");
        assert_eq!(
            pair.replace_all(text, |c| (c.index(), '@', display(c.start()))),
            "0@0 1@4 2@8."
        );
        let kept = pair.replace_all(text, |c| {
            keys.extend(c.get("key"));
            None::<&str>
        });
        assert!(matches!(kept, Cow::Borrowed(_)) && keys == ["a", "é", "c"]);
        assert_eq!(pair.try_replace_all(text, |_| "").unwrap(), "  .");

        let error = pair.try_replace_all(text, |c| c.get(2).ok_or("no value")).unwrap_err();
        assert_eq!(error.to_string(), "line 1, column 5, at `é=`: no value");
        assert_eq!(error.into_inner(), Some("no value"));
    }
    assert_eq!(AnyPattern::parse("a*").unwrap().replace_all("baaé", |_| 'X'), "XbXéX");
    let byte = AnyPattern::parse_bytes(r"\xE9").unwrap();
    assert_eq!(*byte.replace_all(b"a\xE9", |c| (c.as_bytes(), [0xFF])), *b"a\xE9\xFF");
}

#[test]
fn a_pattern_that_fails_ends_the_replacing() {
    let small: AnyPattern<str, MayFail> = pattern!(r"(?<n>\d+)" where n: u8).into();
    assert_eq!(small.try_replace_all("1 2", |_| '#').unwrap(), "# #");
    let error = small.try_replace_all("1 300", |_| Ok::<_, String>('#')).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Parse, 2));
}

#[test]
fn every_addition_means_what_it_does_in_the_macro() {
    macro_rules! agree {
        ($($source:literal => $template:literal;)*) => {$(
            let (rule, pattern) = (rewrite!($source => $template), pattern!($source));
            agree($source, $template, rule.into(), pattern.into());
        )*};
    }
    fn agree(source: &str, template: &str, rule: AnyRewriter, pattern: AnyPattern) {
        const UNITS: [&str; 10] =
            ["a", "a", "b", "+", " ", "\r", "\n", "\x1B", "\u{A0}", "\u{2028}"];
        let (parsed, mut rng) = (AnyRewriter::parse(source, template).unwrap(), Rng::with_seed(1));
        let (searcher, mut changed) = (source.parse::<AnyPattern>().unwrap(), 0);
        assert!(searcher.group_names().eq(pattern.group_names()), "{source}");
        for _ in 0..200 {
            let text = String::from_iter((0..rng.usize(..7)).map(|_| UNITS[rng.usize(..10)]));
            let (expected, context) = (rule.replace_all(&text), format!("{source} on {text:?}"));
            assert_eq!(parsed.replace_all(&text), expected, "{context}");
            assert_eq!(
                streamed(parsed.rewriter(), &text, 1).unwrap(),
                expected.as_bytes(),
                "{context}"
            );
            let [ours, theirs] = [&searcher, &pattern].map(|pattern| {
                let marked = pattern.replace_all(&text, |c| format!("{c:?}{:?}", c.get("n")));
                format!("{marked} {:?}", pattern.match_whole(&text))
            });
            assert_eq!(ours, theirs, "{context}");
            changed += usize::from(expected != text);
        }
        assert!(changed > 0, "{source}");
    }
    agree! {
        r"(?<n>a)(?<m>\+)?|(b)|(?<n>\s)" => "<$n|$m|$3>";
        r"(a)\K(b)?" => "<$0|$1|$2>";
        r"a*\K" => "-";
        r"(?:a\K|b)\s(?:\Ka|\+)|\n\K\r\K" => "<$0>";
        r"\Qa+\E|[\Q +\E]{2}" => "<$0>";
        r"a(?#one)+(?#two)b" => "<$0>";
        r"\R" => "<$0>";
        r"\R\n|a\R{2}" => "<$0>";
        r"\h+\H" => "<$0>";
        r"[\h\e]\V\N" => "<$0>";
    }
}

#[test]
fn group_names_come_once_and_in_order() {
    let names = |pattern: AnyPattern| Vec::from_iter(pattern.group_names()).join(" ");
    assert_eq!(names("(?<z>a)(b)(?<y>c)|(?<x>d)(?<z>e)".parse().unwrap()), "z y x");
    assert_eq!(names(pattern!("(?<z>a)(b)(?<y>c)|(?<x>d)(?<z>e)").into()), "z y x");
    assert_eq!(names("(a)".parse().unwrap()), "");
    assert_eq!("a(".parse::<AnyPattern>().unwrap_err().offset(), 1);
}

#[test]
fn no_match_lies_inside_a_character() {
    let looks = [r"(?-u:\B)", r"(?-u:\b{start-half})", r"(?-u:\b{end-half})", r"(?-u:\B)\K", ""];
    let mut rng = Rng::with_seed(1);
    for other in ["a.b", "a.+b", r"(a)\w\w", r"\ba..", "[a&&b]"] {
        for look in looks {
            let source = format!("{other}|{look}(?-u:\\B)");
            let pattern = AnyPattern::parse(&source).unwrap();
            for _ in 0..50 {
                let units = (0..rng.usize(..6)).map(|_| ["a", "b", "é", "日"][rng.usize(..4)]);
                let text = String::from_iter(units);
                let first = (0..=text.len()).find_map(|at| pattern.match_at(&text, at));
                let expected = first.map(|c| c.range());
                assert_eq!(pattern.is_match(&text), expected.is_some(), "{source} on {text}");
                assert_eq!(pattern.find(&text).map(|c| c.range()), expected, "{source} on {text}");
            }
        }
    }
    assert!(AnyPattern::parse(r"a.b|(?-u:\B)").unwrap().is_match("aéb"));
    assert!(AnyPattern::parse_bytes(r"(?-u:\B)").unwrap().is_match("aéb".as_bytes()));
}

fn places(warnings: &[Warning]) -> Vec<(usize, bool, usize)> {
    warnings.iter().map(|it| (it.rule(), it.is_in_template(), it.offset())).collect()
}

#[test]
fn what_the_macro_warns_of_is_accepted_with_a_warning() {
    for (source, offset, words) in [
        (r"é\<b\>", 2, "not angle brackets"),
        ("a(?R)b", 1, "`(?R)` does nothing"),
        (r"\h\v", 2, "vertical tab"),
        ("(?x)[a b]", 6, "a space is dropped"),
        ("[+--]", 2, "difference"),
        (r"\p{Emoji}", 0, "keycaps"),
        (r"$(\w+)", 0, "can never match"),
    ] {
        let (pattern, rule) = (AnyPattern::parse(source).unwrap(), AnyRewriter::parse(source, ""));
        assert_eq!(places(pattern.warnings()), [(0, false, offset)], "{source}");
        assert!(pattern.warnings()[0].to_string().contains(words), "{source}");
        assert_eq!(pattern.warnings(), rule.unwrap().warnings());
    }
    for template in [r"\U$1", "$&", "$<n>", r"\$$1"] {
        let rule = AnyRewriter::parse("(?<n>a)", &format!("é{template}")).unwrap();
        assert_eq!(places(rule.warnings()), [(0, true, 2)], "{template}");
    }
    assert_eq!(places(AnyPattern::parse_bytes(b"\xE9\\<").unwrap().warnings()), [(0, false, 1)]);
    assert_eq!(AnyRewriter::parse(r"(\w+)@", "$1").unwrap().warnings(), []);

    #[expect(deprecated)]
    let (pattern, rule): (AnyPattern, AnyRewriter) =
        (pattern!(r"\<b").into(), rewrite!("a" => "$&").into());
    assert!(pattern.warnings().is_empty() && rule.warnings().is_empty());
}

#[test]
fn warnings_stay_with_their_rules() {
    let rules = AnyRewriter::parse_all([("a", ""), ("b", "$&"), ("ab", "")]).unwrap();
    assert_eq!(places(rules.warnings()), [(1, true, 0), (2, false, 0)]);
    assert!(rules.warnings()[1].to_string().contains("the earlier `a` matches too"));

    let limited: AnyRewriter = rules.clone().into_rewriter().limit(1).into();
    let recursive: AnyRewriter<str, MayFail> = rules.clone().into_rewriter().recursive().into();
    assert!(limited.warnings() == rules.warnings() && recursive.warnings() == rules.warnings());
    let chain = AnyRewriter::from_iter([limited, rewrite!("c" => "").into(), rules.clone()]);
    assert_eq!(chain.warnings(), [rules.warnings(); 2].concat());
}
