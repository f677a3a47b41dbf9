//! `stream`. The random patterns of `tests/differential` cover how matches fall across reads.

use std::cell::RefCell;
use std::error::Error as _;
use std::io::{self, Read, Write};

use rxmacro::{AnyRewriter, ErrorKind, Rewriter, Rule, rewrite};

use crate::support::{Reads, prose, streamed, utf16};

#[test]
fn every_encoding_gives_the_same_text_and_positions() {
    let rule = rewrite!(r"(?m)^\w+$" => |c| (c.start(), '😀'));
    let (input, output) = ("é\r\n😀\r\nab", "0😀\r\n😀\r\n10😀");
    for size in [1, 2, 3, 100] {
        assert_eq!(streamed(rule, input, size).unwrap(), output.as_bytes());
        assert_eq!(
            streamed(rule, format!("\u{FEFF}{input}"), size).unwrap(),
            format!("\u{FEFF}{output}").as_bytes()
        );
        for encode in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(streamed(rule, utf16(input, encode), size).unwrap(), utf16(output, encode));
        }
    }
}

#[test]
fn an_input_may_be_empty_or_only_a_mark() {
    let rule = rewrite!("^" => "x");
    assert_eq!(streamed(rule, "", 1).unwrap(), b"x");
    assert_eq!(streamed(rule, b"\xFF\xFE", 1).unwrap(), b"\xFF\xFEx\0");
    assert_eq!(streamed(rule, "\u{FEC0}", 1).unwrap(), "x\u{FEC0}".as_bytes());
}

#[test]
fn invalid_text_is_an_error_at_its_place() {
    let cases: [(&[u8], &str); 6] = [
        (
            b"a\n\xC3\xA9s\xE9cret",
            "line 2, column 3: the input is not UTF-8: it has the byte 0xE9 here",
        ),
        (b"ab\xE2\x82", "line 1, column 3: the input ends inside a UTF-8 character"),
        (b"\xEF\xBB", "line 1, column 1: the input ends inside a UTF-8 character"),
        (b"\xFF", "line 1, column 1: the input is not UTF-8: it has the byte 0xFF here"),
        (b"\xFF\xFEa\0b", "line 1, column 2: the input ends inside a UTF-16 character"),
        (
            b"\xFE\xFF\0a\xD8\0\0b",
            "line 1, column 2: the input is not UTF-16: it has the lone surrogate 0xD800 here",
        ),
    ];
    for (input, expected) in cases {
        for size in [1, 100] {
            let error = streamed(rewrite!(r"\w+" => ""), input, size).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Encoding);
            assert!(error.to_string().starts_with(&format!("{expected}; a byte rule")), "{error}");
        }
    }
}

#[test]
fn what_was_decided_before_an_error_is_written_and_half_a_match_is_not() {
    let mut out = Vec::new();
    assert!(rewrite!("pw=.*" => "pw=?").stream(&b"pw=a\nx pw=s\xE9cret"[..], &mut out).is_err());
    assert_eq!(out, b"pw=?\nx ");

    out.clear();
    let chain =
        rewrite!(r"\d" => |c| c.0.parse::<std::num::NonZeroU8>()).then(rewrite!("1" => "I"));
    assert!(chain.stream(&b"1 - 0 1"[..], &mut out).is_err());
    assert_eq!(out, b"I - ");
}

#[test]
fn errors_chains_and_recursion_are_as_for_the_whole_text() {
    let inner = rewrite!("fog" => "(mist)", "mist" => |c| (c.index(), 'é')).recursive().limit(70);
    let rule = inner.then(rewrite!(r"(?m)\d+é|^The|!" => |c| if c.0 == "!" { Err("bang") } else { Ok((c.start(), ':', c.index())) }));
    let text = prose(8_000);
    let failing = text.clone() + "éé!";
    for size in [1, 7, 1000] {
        assert_eq!(
            streamed(rule, &text, size).unwrap(),
            rule.try_replace_all(&text).unwrap().as_bytes()
        );
        let (actual, expected) = (
            streamed(rule, &failing, size).unwrap_err(),
            rule.try_replace_all(&failing).unwrap_err(),
        );
        assert_eq!(
            (actual.to_string(), actual.offset()),
            (expected.to_string(), expected.offset())
        );
    }
}

#[test]
fn context_survives_the_trimming_of_the_buffer() {
    let text = prose(20_000) + &"ab".repeat(3000) + "c";
    let rule = rewrite!(r"\AThe" => "1", r"(?<=river, )\w+" => "2", r"(?<=\n(?:ab)*)c" => "3", r"\bo" => "4", r"(?m)$" => "5");
    for size in [1, 13, 1500] {
        assert!(
            streamed(rule, &text, size).unwrap() == rule.try_replace_all(&text).unwrap().as_bytes()
        );
    }
}

#[test]
fn a_closure_runs_once_for_each_match() {
    let mut calls = 0;
    streamed(rewrite!(r"\d+" => |_| { calls += 1; None::<&str> }), "123 45 6", 1).unwrap();
    assert_eq!(calls, 3);
}

/// What has been written and flushed when the reader is asked for more after these pieces.
fn output_while_waiting<R: Rule>(rule: Rewriter<R>, pieces: &[&str]) -> String {
    struct Shared<'a>(&'a RefCell<Vec<u8>>);
    impl Write for Shared<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.borrow_mut().write(bytes)
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let (out, mut seen) = (RefCell::new(Vec::new()), Vec::new());
    let end = std::iter::from_fn(|| {
        seen = out.borrow().clone();
        None
    });
    let reads = Reads(pieces.iter().map(|piece| piece.as_bytes()).chain(end));
    assert!(rule.stream(reads, io::BufWriter::new(Shared(&out))).is_ok());
    String::from_utf8(seen).unwrap()
}

#[test]
fn only_what_may_be_part_of_a_match_is_held_back() {
    assert_eq!(output_while_waiting(rewrite!(r"\d+" => "#"), &["a"]), "a");
    assert_eq!(output_while_waiting(rewrite!(r"\d+" => "#"), &["1 a 2"]), "# a ");
    assert_eq!(output_while_waiting(rewrite!("cat" => "#"), &["cat cab ca"]), "# cab ");
    assert_eq!(output_while_waiting(rewrite!(r"\w+@\w+" => "#"), &["a b@c d\n"]), "a # d\n");
    assert_eq!(output_while_waiting(rewrite!(r"(?s)/\*.*?\*/" => "#"), &["/*a*/b/*"]), "#b");
    assert_eq!(output_while_waiting(rewrite!("(?:a|)+b" => "#"), &["aab x a"]), "# x ");
    assert_eq!(
        output_while_waiting(rewrite!("a+" => "#").limit(1).then(rewrite!("b" => "")), &["a ba"]),
        "# a"
    );
}

#[test]
fn a_long_match_comes_out_as_soon_as_it_ends() {
    let pieces = |first, last| [vec![first], vec!["Ever more text\n"; 20_000], vec![last]].concat();
    assert_eq!(output_while_waiting(rewrite!("<[^>]+>" => "#"), &pieces("<", ">.")), "#.");
    assert_eq!(
        output_while_waiting(rewrite!("(?s)BEGIN.*?END" => "#"), &pieces("BEGIN", "END.")),
        "#."
    );
    assert_eq!(
        output_while_waiting(rewrite!(r#""(?:[^"\\]|\\.)*""# => "#"), &pieces("\"", "\".")),
        "#."
    );
}

#[test]
fn any_other_long_match_is_late_by_an_eighth_at_most() {
    let parsed = AnyRewriter::parse("<[^>]+>", "#").unwrap();
    let automaton = rewrite!("<[^>]+>" => "#", "(a*)*b" => "").into();
    for rule in [parsed, automaton, rewrite!("<(?:xy)+>" => "#").into()] {
        for (rounds, more) in [(500, 0), (20_000, 5_000)] {
            let pieces = [vec!["<"], vec!["xy"; rounds], vec![">"], vec!["."; more]].concat();
            assert!(output_while_waiting(rule.rewriter(), &pieces).starts_with('#'));
        }
    }
}

#[test]
fn tiny_reads_of_a_long_match_stay_linear() {
    let text = "ab".repeat(100_000) + "c";
    assert_eq!(streamed(rewrite!("(?:ab)+c" => "#"), &text, 1).unwrap(), b"#");
}

#[test]
fn too_much_undecided_text_is_an_error() {
    let endless = || b"ok\n <".chain(io::repeat(b'x'));
    let error = rewrite!("<[^>]+>" => "").stream(endless(), io::sink()).unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Undecided, 2, 2));
    assert!(error.to_string().contains("67108864 bytes"), "{error}");

    let rule = rewrite!("<[^>]+>" => "").max_undecided(5);
    assert_eq!(streamed(rule, "long enough <1234> text", 1).unwrap(), b"long enough  text");
    assert_eq!(streamed(rule, "<12345>", 1).unwrap_err().kind(), ErrorKind::Undecided);
    let behind = rewrite!("(?<=<x*)y" => "").max_undecided(10_000);
    assert_eq!(behind.stream(endless(), io::sink()).unwrap_err().kind(), ErrorKind::Undecided);
}

#[test]
fn the_limit_is_on_what_is_held_from_one_piece_to_the_next() {
    let (text, tag) = (b"a<0123456789abcdef>b", 1..19);
    let parsed = AnyRewriter::parse("<[^>]+>", "").unwrap();
    for rule in [parsed, rewrite!("<[^>]+>" => "").into()] {
        for cut in 1..text.len() {
            let (pieces, mut out) = ([&text[..cut], &text[cut..]], Vec::new());
            let result =
                rule.rewriter().max_undecided(8).stream(Reads(pieces.into_iter()), &mut out);
            let result = result.map_err(|error| (error.kind(), error.offset()));
            if tag.contains(&cut) && cut - tag.start > 8 {
                assert_eq!((result, &*out), (Err((ErrorKind::Undecided, 1)), &b"a"[..]));
            } else {
                assert_eq!((result, &*out), (Ok(1), &b"ab"[..]));
            }
            assert_eq!(
                streamed(rule.rewriter().max_undecided(tag.len() - 1), text, cut).unwrap(),
                b"ab"
            );
        }
    }
}

/// Is interrupted at every other call, moves one byte at a time, and fails after `left` bytes.
struct Flaky<T> {
    inner: T,
    left: usize,
    calls: usize,
}

impl<T> Flaky<T> {
    fn call(&mut self) -> io::Result<&mut T> {
        self.calls += 1;
        if self.calls % 2 == 1 {
            return Err(io::ErrorKind::Interrupted.into());
        }
        self.left = self.left.checked_sub(1).ok_or(io::ErrorKind::BrokenPipe)?;
        Ok(&mut self.inner)
    }
}

impl Read for Flaky<&[u8]> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.call()?.read(&mut buffer[..1])
    }
}

impl Write for Flaky<&mut Vec<u8>> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.call()?.write(&bytes[..1])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.call().map(drop)
    }
}

#[test]
fn interruptions_are_retried_and_other_errors_returned() {
    let run = |reads, writes| {
        let mut out = Vec::new();
        let reader = Flaky { inner: &b"a cat"[..], left: reads, calls: 0 };
        let result = rewrite!("cat" => "dog")
            .stream(reader, Flaky { inner: &mut out, left: writes, calls: 0 });
        result.map(|_| out)
    };
    assert_eq!(run(100, 100).unwrap(), b"a dog");
    for (error, action) in
        [(run(3, 100).unwrap_err(), "cannot read"), (run(100, 3).unwrap_err(), "cannot write")]
    {
        let source = error.source().and_then(|source| source.downcast_ref::<io::Error>());
        assert_eq!(
            (error.kind(), source.map(io::Error::kind)),
            (ErrorKind::Io, Some(io::ErrorKind::BrokenPipe))
        );
        assert!(error.to_string().contains(action), "{error}");
    }
}

#[test]
fn a_failed_write_wins_over_a_failure_of_the_rule() {
    let rule = rewrite!(r"\d" => |c| c.0.parse::<std::num::NonZeroU8>());
    for input in [&b"text 0"[..], b"text \xFF"] {
        let error = rule.stream(input, &mut [0; 2][..]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Io);
        assert!(error.to_string().contains("cannot write"), "{error}");
    }
}
