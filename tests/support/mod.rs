//! Readers, references and measures for `tests/api` and `tests/limits`.

#![allow(dead_code, reason = "each of the two uses a part")]

pub mod counting;

use std::io::{self, Read};

use rxmacro::__private::prelude::testing::counted;
use rxmacro::{Error, Outcome, Rewriter, Rule};

/// Gives one piece for each read.
pub struct Reads<I>(pub I);

impl<'a, I: Iterator<Item = &'a [u8]>> Read for Reads<I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut piece = self.0.next().unwrap_or_default();
        assert!(piece.len() <= buffer.len());
        piece.read(buffer)
    }
}

pub type Streamed<R> = Result<Vec<u8>, Error<<<R as Rule>::Outcome as Outcome>::Error>>;

/// The output of a stream that reads `size` bytes at a time.
pub fn streamed<R: Rule>(rule: Rewriter<R>, input: impl AsRef<[u8]>, size: usize) -> Streamed<R> {
    let mut out = Vec::new();
    rule.stream(Reads(input.as_ref().chunks(size)), &mut out).map(|_| out)
}

/// With a byte-order mark.
pub fn utf16(text: &str, encode: fn(u16) -> [u8; 2]) -> Vec<u8> {
    [0xFEFF].into_iter().chain(text.encode_utf16()).flat_map(encode).collect()
}

pub fn regex(pattern: &str) -> regex::Regex {
    regex::RegexBuilder::new(pattern).crlf(true).build().unwrap()
}

/// Prose of about this many bytes.
pub fn prose(len: usize) -> String {
    const LINE: &str =
        "The fog lay thick upon the river, and no cab was to be had at 9 o'clock.\r\n";
    LINE.repeat(len / LINE.len())
}

/// A text, and what it takes to get through it, must grow in step.
#[track_caller]
pub fn assert_linear(what: &str, text: impl Fn(usize) -> String, call: impl Fn(&str)) {
    // The long text comes first, since it bears what a rule costs only once.
    let [long, short] = [24_000, 6_000].map(&text).map(|text| counted(|| call(&text)).1);
    let again = counted(|| call(&text(24_000))).1;
    assert!(short > 0 && again < 5 * short, "{what}: {short} and then {again} steps");
    assert!(long < again + (1 << 21), "{what}: {long} steps at first, and {again} later");
}

pub fn on_small_stack(run: fn()) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
}
