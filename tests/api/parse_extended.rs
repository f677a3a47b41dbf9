//! The whole language at run time. `tests/differential` compares random rules with the macro.

use rxmacro::{AnyPattern, AnyRewriter, Engine, ErrorKind, MayFail, pattern, rewrite};

use crate::support::{assert_linear, streamed};

#[test]
fn parse_takes_every_plain_pattern() {
    for (source, text, expected) in [
        (r"(?<!\d)\d{4}", "12345 a6789", "<1234>5 a<6789>"),
        (r"\s+(?!\S)", "a   b ", "a<  > b< >"),
        (r"(?<=Mr\. |Dr\. )\w+", "Dr. No, Ms. Li", "Dr. <No>, Ms. Li"),
        (r"\w\Z", "ab\r\n", "a<b>\r\n"),
        (r"\d++\d|\w++", "12", "<12>"),
        (r"\Xa", "e\u{301}a", "<e\u{301}a>"),
        (r"(?=(?!b)\w{1,255})\w", "ab", "<a>b"),
    ] {
        let rule: AnyRewriter = AnyRewriter::parse(source, "<$0>").unwrap();
        assert_eq!(rule.replace_all(text), expected, "{source}");
        assert_eq!(streamed(rule.rewriter(), text, 1).unwrap(), expected.as_bytes(), "{source}");
        let pattern: AnyPattern = source.parse().unwrap();
        assert_eq!(pattern.replace_all(text, |c| ('<', c.as_str(), '>')), expected, "{source}");
        assert_ne!(pattern.engine(), Engine::Backtracking);
    }
    let read: AnyPattern = serde_json::from_str(r#""(?<!a)b""#).unwrap();
    assert_eq!(read.find("abb").unwrap().start(), 2);
}

#[test]
fn an_extended_pattern_is_sent_to_parse_extended() {
    for (part, offset, what) in [
        ("(?=b+)", 0, "look-around that can be longer than 255"),
        ("(?<!b{256})", 0, "look-around that can be longer than 255"),
        ("(?=(b))", 0, "look-around with a group"),
        ("(?>b)", 0, "an atomic group"),
        (r"\1", 0, "a backreference"),
        ("(?P=n)", 0, "a backreference"),
        ("(?1)", 0, "a call"),
        ("(?P>n)", 0, "a call"),
        ("(?:bc)++", 7, "a possessive repeat"),
        (r"\K\R(?#b)(?!b*)", 9, "look-around"),
        ("(?=b)(?:b?)*", 5, "beside an extension, an endless repeat"),
    ] {
        let source = format!("(?<n>a){part}");
        let error = AnyPattern::parse(&source).unwrap_err();
        let message = error.to_string();
        assert!(message.starts_with(what) && message.contains("`parse_extended`"), "{message}");
        assert_eq!(error.offset(), 7 + offset, "{message}");
        assert_eq!(AnyRewriter::parse_bytes(&source, "").unwrap_err(), error);
        assert_eq!(AnyPattern::parse_extended(&source).unwrap().engine(), Engine::Backtracking);
    }
    let error = AnyRewriter::parse_all([("a(?=b)", ""), (r"(a)\1", "")]).unwrap_err();
    assert_eq!(error.rule(), 1);
}

#[test]
fn each_extension_has_its_meaning() {
    for (source, text, expected) in [
        (r"(?i)\b(\w+) \1\b", "The the then", "<The> then"),
        (r"(\((?:[^()]|(?1))*\))", "f((a)(b)) (", "f<((a)(b))> ("),
        (r"(?<=(\d+) )kg", "12 kg kg", "12 <12> kg"),
        (r"(?>(a+))ab|(b)", "aab", "aa<>"),
        (r"(\d)(?=(?:\d{3})+\b)", "1234567", "<1>23<4>567"),
    ] {
        let rule = AnyRewriter::parse_extended(source, "<$1>").unwrap();
        assert_eq!(rule.try_replace_all(text).unwrap(), expected, "{source}");
        assert_eq!(streamed(rule.rewriter(), text, 1).unwrap(), expected.as_bytes(), "{source}");
        let bytes = AnyRewriter::parse_extended_bytes(source, "<$1>").unwrap();
        assert_eq!(*bytes.try_replace_all(text.as_bytes()).unwrap(), *expected.as_bytes());
    }
    let twice = AnyPattern::parse_extended_bytes(r"(.+)\1").unwrap();
    assert_eq!(twice.try_match_whole(b"\xE9a\xE9a").unwrap().unwrap().get(1), Some(&b"\xE9a"[..]));
    assert!(twice.try_match_whole(b"aab").unwrap().is_none());
}

#[test]
fn plain_and_extended_rules_share_a_pass() {
    let pairs = [("(a*)*b", "1"), (r"(\w)\1", "2"), (r"\w", "3")];
    let rules = AnyRewriter::parse_all_extended(pairs).unwrap();
    assert_eq!(rules.try_replace_all("aab aac").unwrap(), "1 23");
    let rules = AnyRewriter::parse_all_extended_bytes(pairs).unwrap();
    assert_eq!(*rules.try_replace_all(b"aab aac").unwrap(), *b"1 23");
    let none = AnyRewriter::parse_all_extended([("", ""); 0]).unwrap();
    assert_eq!(none.try_replace_all("ab").unwrap(), "ab");
}

#[test]
fn the_budget_runs_out_where_that_of_the_macro_does() {
    let source = r"-(?:(a+)(a*))+\1\2\b";
    let rules: [AnyRewriter<str, MayFail>; 2] = [
        rewrite!(r"-(?:(a+)(a*))+\1\2\b" => "").into(),
        AnyRewriter::parse_extended(source, "").unwrap(),
    ];
    let text = format!("-aa\n -{}b", "a".repeat(40));
    for rule in rules {
        let short = rxmacro::__private::with_budget(rule.rewriter(), 3_000);
        let error = short.try_replace_all(&text).unwrap_err();
        assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Budget, 2, 2));
    }
}

#[test]
fn a_parsed_pattern_has_the_engine_of_the_compiled_one() {
    macro_rules! agree {
        ($($source:literal: $engine:ident,)*) => {$(
            let parsed = AnyPattern::parse_extended($source).unwrap().engine();
            assert_eq!([parsed, pattern!($source).engine()], [Engine::$engine; 2], $source);
        )*};
    }
    agree! {
        "<[^>]+>": Linear,
        r"(?<![A-Z])\.": Linear,
        r"(?:\w+\.)+com": Guarded,
        "(a*)*b": Automaton,
        r"(a)\1": Backtracking,
    }
    // Only a group that is read stands in the way of a proof.
    let engine = |template| AnyRewriter::parse("(a)+b", template).unwrap().rewriter().engine();
    assert_eq!(engine("$0"), rewrite!("(a)+b" => "$0").engine());
    assert_eq!(engine("$1"), rewrite!("(a)+b" => "$1").engine());
    assert_ne!(engine("$0"), engine("$1"));
}

#[test]
fn a_pass_is_linear_where_that_of_regex_is_quadratic() {
    for source in [".*[^A-Z]|[A-Z]", r"(?:\w+\s?)+!|[A-Z]", "(?<![a-z])[A-Z]+-"] {
        let (rule, pattern) = (AnyRewriter::parse(source, "").unwrap(), AnyPattern::parse(source));
        let text = |len| "A".repeat(len);
        assert_linear(source, text, |text| drop(rule.replace_all(text)));
        assert_linear(source, text, |text| _ = pattern.as_ref().unwrap().find_iter(text).count());
    }
}

#[test]
fn a_group_may_have_any_name_that_regex_takes() {
    for name in ["src.ip", "a[0]", "a[b][c].d", "_", "self", "crate", "x²"] {
        let source = format!(r"(?P<{name}>\w+)=");
        assert!(regex::Regex::new(&source).is_ok(), "{name}");
        let pattern = AnyPattern::parse(&source).unwrap();
        assert!(pattern.group_names().eq([name]));
        assert_eq!(pattern.find("-ab=").unwrap().get(name), Some("ab"));
        let rule = AnyRewriter::parse(&source, &format!("<${{{name}}}>")).unwrap();
        assert_eq!(rule.replace_all("-ab="), "-<ab>");
        let again = format!(r"(?<{name}>\w)\k<{name}>(?P={name})(?&{name})");
        assert!(AnyPattern::parse_extended(&again).unwrap().try_is_match("aaab").unwrap());
    }
    for source in ["(?<1a>b)", "(?<.a>b)", "(?<a-b>c)", "(?<>a)"] {
        assert!(AnyPattern::parse(source).is_err(), "{source}");
    }
    for template in ["$src.ip", "${src.id}"] {
        let error = AnyRewriter::parse(r"(?<src.ip>\S+)", template).unwrap_err().to_string();
        assert!(error.contains("did you mean `${src.ip}`?"), "{error}");
    }
}
