//! `encoding`, through all four kinds of stream.

use std::io::Write;

use rxmacro::Encoding::{Utf8, Utf16Be, Utf16Le, Windows1252};
use rxmacro::{AnyRewriter, Dictionary, Encoding, ErrorKind, rewrite};
use rxmacro_ways::Streamed;

use crate::push::{every_way, ok};
use crate::support::{prose, streamed, utf16};

/// Without a mark, unless the text has one.
fn encoded(text: &str, encoding: Encoding) -> Vec<u8> {
    match encoding {
        Utf16Le => utf16(text, u16::to_le_bytes).split_off(2),
        Utf16Be => utf16(text, u16::to_be_bytes).split_off(2),
        _ => text.into(),
    }
}

/// The output before an `Encoding` error, and its message.
#[track_caller]
fn refused(Streamed { output, result }: Streamed) -> (Vec<u8>, String) {
    let (kind, _, message) = result.unwrap_err();
    assert_eq!(kind, ErrorKind::Encoding, "{message}");
    (output, message)
}

#[test]
fn nothing_is_guessed() {
    let rule = rewrite!("b" => "😀");
    for text in ["", "a\0b\0", &"a\0b\0".repeat(20), "\0b", "\0\0", "é b", "日本語 b"] {
        for encoding in [Utf8, Utf16Le, Utf16Be] {
            assert_eq!(
                every_way!(rule.encoding(encoding), encoded(text, encoding)),
                ok(encoded(&text.replace('b', "😀"), encoding), text.matches('b').count()),
            );
        }
    }
}

#[test]
fn nothing_is_held_back_for_a_guess() {
    let cases: [(_, &[u8], _); 4] = [
        (Utf8, b"\0\0a\0b\0c\0", 1),
        (Windows1252, b"\xFF\xFE\0\0", 1),
        (Windows1252, b"\xEF\xBB\xBF", 1),
        (Utf16Le, b"\xFF\xFE\0\0a\0", 2),
    ];
    for (encoding, input, unit) in cases {
        let mut writer = rewrite!("zz" => "").encoding(encoding).writer(Vec::new());
        for end in (unit..=input.len()).step_by(unit) {
            writer.write_all(&input[end - unit..end]).and_then(|()| writer.flush()).unwrap();
            assert_eq!(writer.get_ref(), &input[..end]);
        }
    }
}

#[test]
fn the_own_mark_is_copied_and_is_no_text() {
    let rule = rewrite!("^" => "[", "\u{FEFF}" => |c| c.start());
    for encoding in [Utf8, Utf16Le, Utf16Be] {
        for (input, output, count) in
            [("\u{FEFF}\0\u{FEFF}", "\u{FEFF}[\x001", 2), ("\u{FEFF}", "\u{FEFF}[", 1)]
        {
            let streamed = every_way!(rule.encoding(encoding), encoded(input, encoding));
            assert_eq!(streamed, ok(encoded(output, encoding), count));
        }
    }
    let letters = rewrite!("^ï»¿" => "!").encoding(Windows1252);
    assert_eq!(every_way!(letters, "\u{FEFF}a"), ok("!a", 1));
}

#[test]
fn input_in_another_encoding_is_an_error() {
    let rule = rewrite!("a" => "b");
    for (named, actual) in [(Utf16Le, Utf16Be), (Utf16Be, Utf16Le), (Utf8, Utf16Le)] {
        let (output, _) = refused(every_way!(rule.encoding(named), encoded("\u{FEFF}a", actual)));
        assert_eq!(output, b"");
    }
    assert_eq!(refused(every_way!(rule.encoding(Utf16Le), b"a\0a")).0, b"b\0");
    assert_eq!(refused(every_way!(rule.encoding(Utf16Be), b"\0a\xDC\0")).0, b"\0b");
}

#[test]
fn the_errors_of_a_guess_name_the_method() {
    let inputs: [&[u8]; 5] =
        [b"a\0b\0", b"caf\xE9 ", b"caf\xE9", b"\xFF\xFE\0\0", b"\xFF\xFE\0\xDC"];
    for input in inputs {
        let (_, message) = refused(every_way!(rewrite!("z" => ""), input));
        assert!(message.contains("`Rewriter::encoding`"), "{message}");
    }
}

#[test]
fn every_byte_of_windows_1252_is_a_character_and_comes_back() {
    let (bytes, mut seen) = (Vec::from_iter(0..=255), String::new());
    let copy = rewrite!("(?s)." => |c| { seen.push_str(c.0); c.0 });
    assert_eq!(streamed(copy.encoding(Windows1252), &bytes, 7).unwrap(), bytes);

    let high = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    assert_eq!(seen, String::from_iter(('\0'..='\x7F').chain(high.chars()).chain('\u{A0}'..='ÿ')));

    for gap in 50..140 {
        let input = [&b"a".repeat(gap)[..], b"\x80\xE9"].concat().repeat(5);
        let swap = rewrite!("€é" => "é€").encoding(Windows1252);
        let swapped = [&b"a".repeat(gap)[..], b"\xE9\x80"].concat().repeat(5);
        assert_eq!(streamed(swap, input, 1000).unwrap(), swapped);
    }

    let shout = rewrite!(r"\w+" => |c| c.0.to_uppercase()).encoding(Windows1252);
    assert_eq!(
        every_way!(shout, b"\x93c\x9Cur \xE9t\xE9\x94"),
        ok(b"\x93C\x8CUR \xC9T\xC9\x94", 2)
    );
}

#[test]
fn a_replacement_that_does_not_fit_is_an_error_at_its_match() {
    let rule = rewrite!("a" => "€", "to" => "-→-", "c1" => "\u{80}", "deep" => "(to)");
    let rule = rule.encoding(Windows1252);
    let (output, message) = refused(every_way!(rule, b"a\n\xE9 to a"));
    assert_eq!(output, b"\x80\n\xE9 ");
    assert_eq!(
        message,
        "line 2, column 3, at `to`: a replacement has '→' (U+2192), which Windows-1252 cannot hold"
    );
    assert_eq!(refused(every_way!(rule, "- c1")).0, b"- ");
    assert_eq!(refused(every_way!(rule.recursive(), "a deep")).0, b"\x80 ");
    assert_eq!(every_way!(rule.limit(1), "a to"), ok(b"\x80 to", 1));
    assert_eq!(rule.replace_all("to"), "-→-");

    let long = prose(5_000).replace(['a', 't'], "_");
    let Streamed { output, result } = every_way!(rule, long.clone() + "to");
    assert_eq!((result.unwrap_err().1, output), (long.len(), long.into_bytes()));
}

#[test]
fn in_a_chain_only_what_leaves_the_last_stage_must_fit() {
    let arrow = rewrite!("to" => "→").encoding(Windows1252);
    assert_eq!(every_way!(arrow.then(rewrite!("→" => "»")), "a to b"), ok(b"a \xBB b", 2));

    let last = rewrite!("a" => "A", "loop" => "loop").recursive();
    for input in ["a to", "a to a", "a to loop"] {
        let (output, message) = refused(every_way!(arrow.then(last), input));
        assert_eq!(output, b"A ");
        assert!(message.starts_with("line 1, column 3: a replacement has '→'"), "{message}");
    }
}

#[test]
fn every_kind_of_rule_keeps_its_encoding() {
    static ERASED: AnyRewriter =
        AnyRewriter::new(rewrite!("é" => "è").encoding(Windows1252).max_undecided(9));
    let (plain, other) = (rewrite!("é" => "è"), rewrite!("z" => ""));
    let named = plain.encoding(Windows1252);
    let parsed = AnyRewriter::parse("é", "è").unwrap();
    let words = Dictionary::new([("é", "è")]).unwrap();
    let collected: AnyRewriter = [other.into(), ERASED.clone()].into_iter().collect();
    let single: AnyRewriter = [ERASED.clone()].into_iter().collect();

    macro_rules! all {
        ($($rule:expr),*) => {$(
            assert_eq!(streamed($rule, b"caf\xE9", 1).unwrap(), b"caf\xE8", stringify!($rule));
        )*};
    }
    all!(
        ERASED.rewriter(),
        collected.rewriter(),
        single.into_rewriter(),
        parsed.rewriter().encoding(Windows1252),
        words.rewriter().encoding(Windows1252),
        named.by_ref(),
        named.recursive(),
        named.then(other),
        other.then(named).recursive(),
        named.then(other.encoding(Utf8)),
        plain.encoding(Utf8).then(other).encoding(Windows1252)
    );
}
