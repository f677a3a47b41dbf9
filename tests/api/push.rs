//! `chunks`, `writer` and `reader`, and what they share with `stream`.

use std::io::{self, BufRead, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use rxmacro::{AnyRewriter, Dictionary, ErrorKind, rewrite};
use rxmacro_ways::Streamed;

use crate::support::{prose, utf16};

/// What the four ways give, which must be the same for cuts of all sizes.
macro_rules! every_way {
    ($rule:expr, $input:expr) => {{
        let (rule, input) = ($rule, $input);
        let [whole, others @ ..] = [1 << 16, 1, 2, 3, 7, 50].map(|longest| {
            let seed = longest as u64;
            let pieces = rxmacro_ways::cut(input.as_ref(), longest, seed);
            rxmacro_ways::stream(rxmacro_ways::ALL, rule.clone(), &pieces, seed)
        });
        others.iter().for_each(|other| assert_eq!(*other, whole));
        whole
    }};
}
pub(crate) use every_way;

pub fn ok(output: impl AsRef<[u8]>, count: usize) -> Streamed {
    Streamed { output: output.as_ref().into(), result: Ok(count) }
}

#[test]
fn every_kind_of_rule_goes_every_way() {
    let chain = rewrite!("<[^>]+>" => " ").then(rewrite!(" {2,}" => " "));
    assert_eq!(every_way!(chain, "é<br> <hr>b <"), ok("é b <", 3));
    let nested = rewrite!("BIN" => "HOME/bin", "HOME" => "/ada").recursive().limit(2);
    assert_eq!(every_way!(nested, "BIN HOME BIN"), ok("/ada/bin /ada BIN", 2));
    let pets = Dictionary::new([("cat", "dog"), ("catfish", "eel")]).unwrap();
    assert_eq!(every_way!(pets.rewriter(), "catfish catfis"), ok("eel dogfis", 2));
    let bytes = rewrite!(br"\xFE\x00+" => b"\xE9");
    assert_eq!(every_way!(bytes, b"\xFF\xFE\0\0a\0"), ok(b"\xFF\xE9a\0", 1));
    assert_eq!(every_way!(rewrite!("^$" => "none"), ""), ok("none", 1));

    let (rule, text) = (rewrite!(r"(?m)\w+\.$" => "😀"), prose(5_000));
    let marked = |text: &str| utf16(text, u16::to_be_bytes);
    assert_eq!(every_way!(rule, marked(&text)), ok(marked(&rule.replace_all(&text)), 67));
}

#[test]
fn erased_and_parsed_rules_go_every_way() {
    let dates = AnyRewriter::parse(r"\b(\d+)/(\d+)\b", "$2-$1").unwrap();
    assert_eq!(every_way!(dates.rewriter(), "é1/2 10/12 3/"), ok("é1/2 12-10 3/", 1));
    let all: AnyRewriter = [dates, rewrite!(r"-\d+" => "").into()].into_iter().collect();
    assert_eq!(every_way!(all.into_rewriter(), "10/12 -3"), ok("12 ", 3));
    let none: AnyRewriter = std::iter::empty().collect();
    assert_eq!(every_way!(none.rewriter(), "é"), ok("é", 0));
    let bytes = AnyRewriter::parse_bytes(r"\xE9+", "e").unwrap();
    assert_eq!(every_way!(bytes.rewriter(), b"caf\xE9\xE9"), ok("cafe", 1));
}

#[test]
fn every_way_fails_in_the_same_place_after_the_same_text() {
    let rule = rewrite!(r"\d+" => |c| c.0.parse::<u8>().map(|n| n / 2));
    for (input, kind) in
        [(&b"8\n 256 4"[..], ErrorKind::Closure), (b"8\n 2\xFF4", ErrorKind::Encoding)]
    {
        let Streamed { output, result } = every_way!(rule, input);
        assert_eq!((&*output, result.unwrap_err().0), (&b"4\n "[..], kind));
    }
    let long_tag = format!("ok <{}", "x".repeat(100));
    let Streamed { output, result } =
        every_way!(rewrite!("<[^>]+>" => "").max_undecided(50), long_tag);
    assert_eq!((&*output, result.unwrap_err().0), (&b"ok "[..], ErrorKind::Undecided));
}

#[test]
fn one_huge_write_is_taken_whole() {
    let (rule, text) = (rewrite!(r"\w+" => |c| c.start()), prose(300_000));
    let mut writer = rule.writer(Vec::new());
    assert_eq!(writer.write(text.as_bytes()).unwrap(), text.len());
    assert!(writer.finish().unwrap() == rule.replace_all(&text).as_bytes());
}

#[test]
fn utf16_without_a_mark_and_utf32_are_errors() {
    let rule = rewrite!(r"pw=\S+" => "pw=?");
    let check = |input: Vec<u8>, cause: &str| {
        let Streamed { output, result } = every_way!(rule, &input);
        let (kind, _, message) = result.expect_err(&input.escape_ascii().to_string());
        assert!(kind == ErrorKind::Encoding && message.contains(cause), "{message}");
        assert!(!output.contains(&b'='), "{}", output.escape_ascii());
    };
    let starts = ["", "\r\n", "é ", "ü ", "Łódź ", "“a” ", "Привет, ", "你好 ", "日本語 ", "नमस्ते "];
    let texts = starts.iter().map(|start| format!("{start}user pw=secret\r\n"));
    for text in texts.chain(["pw=x".into(), "hi".into(), "Привет".into(), prose(3_000)]) {
        for encode in [u16::to_le_bytes, u16::to_be_bytes] {
            check(utf16(&text, encode).split_off(2), "UTF-16");
        }
        for encode in [u32::to_le_bytes, u32::to_be_bytes] {
            let marked = "\u{FEFF}".chars().chain(text.chars()).map(u32::from).flat_map(encode);
            check(marked.collect(), "the input is UTF-32");
        }
    }
    check("pw=x".chars().map(u32::from).flat_map(u32::to_le_bytes).collect(), "UTF-32");
}

#[test]
fn text_with_nuls_is_still_text() {
    let rule = rewrite!("b" => "B");
    let numbers: String = (0..30).map(|number| format!("{number}\0")).collect();
    let quoted = prose(100) + &"b\0".repeat(100);
    let padded = "\0".repeat(2_000) + "b";
    let fields = "b\t".repeat(100) + &"b\x01".repeat(100);
    let short = ["\0", "b\0", "\0b", "a\0b", "a\0b\0c", "a\0bob\0", "al\0b\0c\0", "\0\0\0\0"];
    for text in short.into_iter().chain([&*numbers, &quoted, &padded, &fields]) {
        assert_eq!(every_way!(rule, text), ok(text.replace('b', "B"), text.matches('b').count()));
    }
    let marked = "\u{FEFF}".to_owned() + &"a\0".repeat(100);
    assert_eq!(every_way!(rule, &marked), ok(&marked, 0));
}

#[test]
fn the_check_for_utf16_makes_no_ordinary_text_late() {
    for text in ["a\nb\nc\n", "1\t2\t3\t4\n", "ada\0bob\0./x\0", "\x1B[1ma\x1B[m"] {
        let (mut chunks, mut out) = (rewrite!("zz" => "").chunks(), Vec::new());
        for (count, byte) in text.bytes().enumerate() {
            chunks.push(&[byte], &mut out).unwrap();
            assert_eq!(out, text.as_bytes()[..=count]);
        }
    }
}

#[test]
fn flush_keeps_the_undecided_rest_and_dropping_writes_it() {
    let mut out = io::BufWriter::new(Vec::new());
    let mut writer = rewrite!(r"pw=\S+" => "pw=?").writer(&mut out);
    for piece in ["a p", "w=sec", "ret"] {
        writer.write_all(piece.as_bytes()).and_then(|()| writer.flush()).unwrap();
        assert_eq!(writer.get_ref().get_ref(), b"a ");
    }
    drop(writer);
    assert_eq!(out.get_ref(), b"a pw=?");
}

/// Gives or takes one piece for each call, or fails.
struct Script(Vec<Result<&'static str, io::ErrorKind>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.remove(0)?.as_bytes().read(buffer)
    }
}

impl Write for Script {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        assert_eq!(bytes, self.0.remove(0)?.as_bytes());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn after_an_error_of_the_inner_end_no_more_text_comes_out() {
    use io::ErrorKind::{BrokenPipe, TimedOut};
    let rule = rewrite!("cat" => "dog");

    let mut reader = rule.reader(Script(vec![Ok("one ca"), Err(TimedOut), Ok("t")]));
    let mut text = String::new();
    for _ in 0..2 {
        assert_eq!(reader.read_to_string(&mut text).unwrap_err().kind(), TimedOut);
        assert_eq!(text, "one ");
    }

    let mut inner = Script(vec![Ok("one "), Err(BrokenPipe), Ok("never")]);
    let mut writer = rule.writer(&mut inner);
    writer.write_all(b"one ca").unwrap();
    assert_eq!(writer.write(b"t ca").unwrap_err().kind(), BrokenPipe);
    assert_eq!(writer.write(b"t").unwrap_err().kind(), BrokenPipe);
    drop(writer);
    assert_eq!(inner.0, [Ok("never")]);
}

#[test]
fn a_writer_reports_a_failed_write_before_a_failure_of_the_rule() {
    let mut room = [0; 2];
    let mut writer = rewrite!("!" => |_| Err::<&str, _>("bang")).writer(&mut room[..]);
    assert_eq!(writer.write(b"text!").unwrap_err().kind(), io::ErrorKind::WriteZero);
}

#[test]
fn a_reader_gives_a_line_without_waiting_for_the_next() {
    let mut reader = rewrite!(r"\d+" => "#").reader(Script(vec![Ok("a 1"), Ok("2\n3")]));
    let mut line = String::new();
    reader.read_line(&mut line).unwrap();
    assert_eq!((&*line, reader.read(&mut []).unwrap()), ("a #\n", 0));
}

#[test]
fn an_io_error_from_a_closure_keeps_its_kind_unless_that_means_to_try_again() {
    use io::ErrorKind::{Interrupted, InvalidData, NotFound, WouldBlock};
    for (kind, kept) in
        [(NotFound, NotFound), (Interrupted, InvalidData), (WouldBlock, InvalidData)]
    {
        let rule = rewrite!("a" => |_| Err::<&str, _>(io::Error::from(kind)));
        assert_eq!(rule.writer(io::sink()).write_all(b"a").unwrap_err().kind(), kept);
    }
}

#[test]
fn after_a_panic_the_rule_does_not_run_again() {
    let (mut calls, mut out) = (0, Vec::new());
    let rule = rewrite!("!" => |_| { calls += 1; assert!(calls > 1); "" });
    let mut writer = rule.writer(&mut out);
    writer.write_all(b"a ").unwrap();
    assert!(catch_unwind(AssertUnwindSafe(|| writer.write(b"! b"))).is_err());
    assert!(writer.write(b"c").is_err());
    drop(writer);
    assert_eq!((calls, &*out), (1, &b"a "[..]));
}

#[test]
fn each_can_be_sent_to_another_thread() {
    let rule = rewrite!(r"(?:a|aa)+b" => "x", r"(\w)\1" => "$1");
    let (chunks, mut writer) = (rule.chunks(), rule.writer(Vec::new()));
    let reader = rule.reader(&b"aab"[..]);
    writer.write_all(b"aa").unwrap();
    let thread = std::thread::spawn(move || {
        let count = chunks.finish(&mut Vec::new()).unwrap();
        (count, writer.finish().unwrap(), io::read_to_string(reader).unwrap())
    });
    assert_eq!(thread.join().unwrap(), (0, b"a".to_vec(), "x".to_owned()));
}
