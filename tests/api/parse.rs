//! Patterns and templates that are known only at run time.

use std::thread;

use rxmacro::__private::prelude::testing::counted;
use rxmacro::{AnyPattern, AnyRewriter, Engine, ErrorKind, rewrite};

use crate::support::{assert_linear, regex, streamed};

/// A small generator with a fixed seed.
struct Random(u64);

impl Random {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        choices[(self.0 >> 33) as usize % choices.len()]
    }

    fn pattern(&mut self, depth: usize) -> String {
        const ATOMS: [&str; 12] =
            ["a", "b", "é", ".", "[^a]", r"\s", r"\b", "(?m:^)", "(?m:$)", "$", "^", "ab"];
        let mut parts = |separator: &str| [(); 2].map(|()| self.pattern(depth - 1)).join(separator);
        let atom = match depth {
            0 => self.pick(&ATOMS).to_owned(),
            1 => parts(""),
            _ => parts(if depth.is_multiple_of(2) { "|" } else { "" }),
        };
        let repeat = self.pick(&["", "", "", "", "*", "+", "?", "*?", "{2}", "{0}"]);
        format!("({}{atom}){repeat}", self.pick(&["", "?:"]))
    }
}

fn message(pattern: &str) -> String {
    AnyPattern::parse(pattern).unwrap_err().to_string()
}

#[test]
fn whole_texts_and_streams_agree_with_regex() {
    let mut random = Random(1);
    for round in 0..200 {
        let source = format!("({})", random.pattern(round % 4));
        let (theirs, whole) = (regex(&source), regex(&format!(r"\A{source}\z")));
        let pattern = AnyPattern::parse(&source).unwrap();
        let template = ["<$0>", "<$1>"][round / 4 % 2];
        let rule = AnyRewriter::parse(&source, template).unwrap();
        for len in [0, 2, 5, 12] {
            let letters = ["a", "a", "b", "é", " ", "\r", "\n"];
            let text = String::from_iter((0..len).map(|_| random.pick(&letters)));
            let context = format!("{source} on {text:?}");
            let groups = |c: regex::Captures<'_>| {
                Vec::from_iter((0..=pattern.group_count()).map(|at| c.get(at).map(|m| m.range())))
            };
            let ours = pattern.find_iter(&text).map(|c| {
                Vec::from_iter((0..=pattern.group_count()).map(|at| c.span(at).map(|s| s.range())))
            });
            assert!(ours.eq(theirs.captures_iter(&text).map(groups)), "{context}");
            assert!(pattern.split(&text).eq(theirs.split(&text)), "{context}");
            assert_eq!(pattern.is_match(&text), theirs.is_match(&text), "{context}");
            assert_eq!(pattern.match_whole(&text).is_some(), whole.is_match(&text), "{context}");
            let first = theirs.find(&text).map(|m| m.range()).filter(|first| first.start == 0);
            assert_eq!(pattern.match_start(&text).map(|c| c.range()), first, "{context}");

            let expected = theirs.replace_all(&text, template);
            assert_eq!(rule.replace_all(&text), expected, "{context}");
            for size in [1, 3] {
                let streamed = streamed(rule.rewriter(), &text, size).unwrap();
                assert_eq!(streamed, expected.as_bytes(), "{context}");
            }
        }
    }
}

#[test]
fn groups_are_found_by_name() {
    let pattern = AnyPattern::parse(r"(?<key>\w+)=(?<value>\w+)?(?<never>x){0}").unwrap();
    let c = pattern.find_at("éa=", 1).unwrap();
    drop(pattern);
    assert_eq!(
        ["key", "value", "never", "1"].map(|name| c.get(name)),
        [Some("a"), None, None, None]
    );
    assert_eq!(c.span(&String::from("key")).unwrap().range(), 2..3);
}

#[test]
fn a_parsed_rule_is_like_any_other() {
    let rule = AnyRewriter::parse(r"<(?<x>\d)(\d*)>", "$x,<$2>").unwrap();
    assert_eq!(rule.rewriter().engine(), Engine::Linear);
    assert_eq!(rule.rewriter().recursive().try_replace_all("<123>").unwrap(), "1,2,3,<>");
    assert_eq!(rule.rewriter().limit(1).then(rewrite!("<>" => "")).replace_all("<1><2>"), "1,<2>");
    assert_eq!(AnyRewriter::parse("a", "").unwrap().replace_all("bab"), "bb");

    let endless = format!("<{}", "1".repeat(100));
    let error = streamed(rule.rewriter().max_undecided(50), endless, 7).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Undecided);
}

#[test]
fn a_stream_holds_back_only_what_is_undecided() {
    let rule = AnyRewriter::parse("<[^>]*>|ab", "-").unwrap();
    let (mut chunks, mut out) = (rule.rewriter().chunks(), Vec::new());
    for (piece, so_far) in [("x<", "x"), ("ab", "x"), (">ya", "x-y"), ("b", "x-y-"), ("z", "x-y-z")]
    {
        chunks.push(piece.as_bytes(), &mut out).unwrap();
        assert_eq!(out, so_far.as_bytes());
    }
}

#[test]
fn a_stream_reads_little_of_an_ordinary_text_again() {
    let text = "<a href=\"/x\">The café</a> /* is <b>shut</b> */ today.\n".repeat(2_000);
    for pattern in ["<[^>]+>", r"(?s)/\*.*?\*/", r#""[^"]*""#, r"\bhref[^>]*>"] {
        let rule = AnyRewriter::parse(pattern, "#").unwrap();
        let (output, work) = counted(|| streamed(rule.rewriter(), &text, 4_000).unwrap());
        let (expected, at_once) = counted(|| rule.replace_all(&text));
        assert!(output == expected.as_bytes(), "{pattern}");
        assert!((1..at_once + text.len()).contains(&work), "{pattern}: {work} steps");
    }
}

#[test]
fn a_stream_is_exact_and_linear_on_costly_texts() {
    let bits =
        (0u32..24_000).map(|at| ['a', 'b'][(at.pow(2).wrapping_mul(0x9E37_79B9) >> 31) as usize]);
    let bits = String::from_iter(bits);
    // Attempts that read the same text over and over, countless states, and a word boundary at `é`.
    for (pattern, run) in [
        ("a+c|<[^>]*>", "a".repeat(24_000)),
        ("[ab]*a[ab]{20}c|<[^>]*>", bits),
        (r"\bé+c|<[^>]*>", "é".repeat(12_000)),
    ] {
        let rule = AnyRewriter::parse(pattern, "#").unwrap();
        let push = |text: &str| {
            let mut out = Vec::new();
            rule.rewriter().chunks().push(text.as_bytes(), &mut out).map(|()| out).unwrap()
        };
        assert!(push(&format!("{run} <x> <y")) == format!("{run} # ").as_bytes(), "{pattern}");
        assert_linear(pattern, |len| format!("{} <x> <y", &run[..len]), |text| drop(push(text)));
    }
}

#[test]
fn bytes_have_unicode_off_unless_it_is_turned_on() {
    let rule = AnyRewriter::parse_bytes(b"(\xE9).", b"\xFF$1").unwrap();
    assert_eq!(*rule.replace_all(b"\xE9\xC3\xA9"), *b"\xFF\xE9\xA9");
    let words = AnyRewriter::parse_bytes(r"(?u)\ba\b", "-").unwrap();
    assert_eq!(streamed(words.rewriter(), "aé a€", 1).unwrap(), "aé -€".as_bytes());

    let error = AnyPattern::parse_bytes(b"\xE9\xE9(").unwrap_err();
    assert_eq!(error.offset(), 2);
    assert!(error.to_string().contains("    \\xE9\\xE9(\n            ^\n"), "{error}");
}

#[test]
fn a_mistake_has_the_words_of_the_macro() {
    assert_eq!(
        message("日本(a"),
        "this group is never closed\n    日本(a\n        ^\n\
         help: add a `)`, or write `\\(` to match a parenthesis"
    );
    assert_eq!(AnyPattern::parse(r"é**\y").unwrap_err().offset(), 3);
    for template in ["$1px", "${1", "$name", r"\1", "$2"] {
        let error = AnyRewriter::parse("(a)", &format!("é{template}")).unwrap_err();
        assert_eq!((error.is_in_template(), error.offset()), (true, 2), "{template}");
    }
    assert!(!AnyRewriter::parse("(", "$9").unwrap_err().is_in_template());
}

#[test]
fn a_hostile_pattern_is_refused() {
    let loops = format!("{}a{}{{20000}}", "(?:".repeat(100), "*)".repeat(100));
    let list = String::from_iter((0x4E00..0x9E00).step_by(2).rev().filter_map(char::from_u32));
    for (pattern, limit) in [
        ("a".repeat(10_000_000), "100000 bytes"),
        ("(".repeat(50_000), "500 groups"),
        ("(?:".repeat(20_000) + &")".repeat(20_000), "250 levels"),
        ("[".repeat(40_000) + "a" + &"]".repeat(40_000), "250 levels"),
        ("a".to_owned() + &"*".repeat(90_000), "250 levels"),
        (r"\pL".repeat(30_000), "2000 classes"),
        ("((a{1000}){1000}){1000}".into(), "its size is"),
        (format!("{}a{}){{400000}}", "(?:".repeat(101), ")?".repeat(100)), "its size is"),
        (loops, "its size is"),
        (r"\X".repeat(49_000), "2000 classes"),
        ("(?=a)".repeat(201), "200 look-arounds"),
        (r"(?i)[\S]".repeat(1000), "classes of this pattern are too large"),
        (r"(?i)[ -\x{10FFFF}]".repeat(5000), "classes of this pattern are too large"),
        (format!("[{list}]").repeat(3), "classes of this pattern are too large"),
    ] {
        let message = message(&pattern);
        assert!(message.contains(limit) && message.len() < 400, "{limit}: {message}");
    }
}

#[test]
fn the_deepest_patterns_need_little_stack() {
    let run = || {
        for (open, close, depth) in [
            ("(", ")", 250),
            ("(a", ")?", 83),
            ("(?:a|", ")*", 83),
            ("(", ")+?", 125),
            ("[", "]", 250),
        ] {
            let source = format!("{}a{}", open.repeat(depth), close.repeat(depth));
            assert!(AnyPattern::parse(&source).unwrap().match_whole("a").is_some());
            let rule = AnyRewriter::parse(&source, "<$0>").unwrap();
            assert_eq!(streamed(rule.rewriter(), "a", 1).unwrap(), b"<a>");
            assert!(message(&format!("(({source}))")).contains("250 levels"));
        }
        for (open, close, depth) in [
            ("(?:a", ")++", 62),
            ("(?:(?=a|", ")b)?", 49),
            ("(?=a", ")", 124),
            ("(?<=a", ")", 124),
            ("(?>a|", ")", 124),
            ("(?:", ")?+", 82),
            ("(a", r"(?1)?\1?)", 83),
        ] {
            let source = format!("{}a{}", open.repeat(depth), close.repeat(depth));
            let pattern = AnyPattern::parse_extended(&source).expect(open);
            assert!(pattern.try_match_whole("c").unwrap().is_none(), "{open}");
            assert!(pattern.try_is_match(&"a".repeat(130)).unwrap(), "{open}");
        }
        // Branches with the same start are compared with each other.
        let deep = format!("{}a{}", "(?:a".repeat(80), ")?".repeat(80));
        assert!(AnyPattern::parse(&format!("{deep}b|{deep}c")).unwrap().is_match("c"));
        let named = format!("{}(?<n>a)|(?<n>b){}", "(".repeat(245), ")".repeat(245));
        assert_eq!(AnyPattern::parse(&named).unwrap().find("b").unwrap().get("n"), Some("b"));
        // About as deep as a pattern can be and still be looked at for warnings.
        let linted = format!("{}a{}", "(?:b|c".repeat(16), ")+".repeat(16));
        let rules = AnyRewriter::parse_all([(&*linted, ""), (&*linted, ""), (&*deep, "")]).unwrap();
        assert_eq!(rules.warnings().len(), 1);
    };
    thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
}
