//! Drives a rule through `stream`, `chunks`, `writer` and `reader`, with the input cut in the same
//! places, and with ends that are as awkward as `std::io` allows.

use std::io::{self, BufRead, ErrorKind, Read, Write};

use fastrand::Rng;
use rxmacro::{Error, Outcome, Rewriter, Rule};

type Failure<R> = Error<<<R as Rule>::Outcome as Outcome>::Error>;

/// All that a stream gave.
#[derive(Debug, PartialEq)]
pub struct Streamed {
    pub output: Vec<u8>,
    /// The count, or the error's kind, offset and message.
    pub result: Result<usize, (rxmacro::ErrorKind, usize, String)>,
}

/// Cuts `input` at random, into pieces of at most `longest` bytes.
pub fn cut(mut input: &[u8], longest: usize, seed: u64) -> Vec<&[u8]> {
    let mut rng = Rng::with_seed(seed);
    let piece = || input.split_off(..rng.usize(1..=longest).min(input.len()));
    std::iter::from_fn(piece).take_while(|piece| !piece.is_empty()).collect()
}

#[derive(Clone, Copy, Debug)]
pub enum Way {
    Stream,
    Chunks,
    Writer,
    Reader,
}

pub const ALL: &[Way] = &[Way::Stream, Way::Chunks, Way::Writer, Way::Reader];

/// What the ways give for these pieces, each of 1 byte to 64 KiB. Panics if they differ.
pub fn stream<R>(ways: &[Way], rule: Rewriter<R>, pieces: &[&[u8]], seed: u64) -> Streamed
where
    R: Rule + Clone,
    Failure<R>: std::error::Error + Send + Sync + Into<io::Error> + 'static,
{
    let mut rng = Rng::with_seed(seed);
    let mut go = |way| {
        let mut output = Vec::new();
        let run = Run { rule: rule.clone(), pieces, output: &mut output, rng: rng.fork() };
        let result = match way {
            Way::Stream => run.stream(),
            Way::Chunks => run.chunks(),
            Way::Writer => run.writer(),
            Way::Reader => run.reader(),
        };
        let result = result.map_err(|error| {
            let error: Failure<R> = error.downcast().expect("the rule's error is inside");
            (error.kind(), error.offset(), error.to_string())
        });
        Streamed { output, result }
    };
    let first = go(ways[0]);
    for &way in &ways[1..] {
        assert_eq!(go(way), first, "{way:?} differs from {:?} on {pieces:?}", ways[0]);
    }
    first
}

struct Run<'a, R> {
    rule: Rewriter<R>,
    pieces: &'a [&'a [u8]],
    output: &'a mut Vec<u8>,
    rng: Rng,
}

impl<R: Rule> Run<'_, R>
where
    Failure<R>: Into<io::Error>,
{
    fn stream(mut self) -> io::Result<usize> {
        let reader = Awkward { inner: self.pieces, rng: self.rng.fork(), blocks: false };
        let writer = Awkward { inner: self.output, rng: self.rng, blocks: false };
        self.rule.stream(reader, writer).map_err(Into::into)
    }

    fn chunks(self) -> io::Result<usize> {
        let Run { rule, pieces, output, mut rng } = self;
        let mut chunks = rule.chunks();
        // An empty output is written to directly, and any other appended to.
        let mut fresh = Vec::new();
        for piece in pieces {
            let pushed = chunks.push(piece, if rng.bool() { output } else { &mut fresh });
            output.append(&mut fresh);
            if let Err(error) = pushed {
                assert!(chunks.push(b"more", output).is_err() && chunks.finish(output).is_err());
                return Err(error.into());
            }
        }
        chunks.finish(output).map_err(Into::into)
    }

    fn writer(mut self) -> io::Result<usize> {
        let inner = Awkward { inner: self.output, rng: self.rng.fork(), blocks: true };
        let mut writer = self.rule.writer(inner);
        let written = self.pieces.iter().try_for_each(|piece| {
            assert_eq!(patiently(|| writer.write(piece))?, piece.len());
            if self.rng.u8(..4) == 0 { patiently(|| writer.flush()) } else { Ok(()) }
        });
        let finished = written.and_then(|()| patiently(|| writer.try_finish()));
        assert!(patiently(|| writer.write(b"more")).is_err());
        let count = writer.replacements();
        assert_eq!(writer.finish().is_ok(), finished.is_ok());
        finished.map(|()| count)
    }

    fn reader(mut self) -> io::Result<usize> {
        let inner = Awkward { inner: self.pieces, rng: self.rng.fork(), blocks: true };
        let (mut reader, mut buffer) = (self.rule.reader(inner), [0; 64]);
        loop {
            let buffer = &mut buffer[..self.rng.usize(1..=64)];
            match patiently(|| reader.read(buffer)) {
                Ok(0) => return Ok(reader.replacements()),
                Ok(len) => self.output.extend(&buffer[..len]),
                Err(error) => {
                    assert!(reader.fill_buf().is_err());
                    return Err(error);
                }
            }
        }
    }
}

fn patiently<V>(mut call: impl FnMut() -> io::Result<V>) -> io::Result<V> {
    loop {
        match call() {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            result => return result,
        }
    }
}

/// Is often interrupted, writes only a part of what it is given, and perhaps blocks.
struct Awkward<T> {
    inner: T,
    rng: Rng,
    blocks: bool,
}

impl<T> Awkward<T> {
    fn hesitate(&mut self) -> io::Result<()> {
        match self.rng.u8(..6) {
            0 => Err(ErrorKind::Interrupted.into()),
            1 | 2 if self.blocks => Err(ErrorKind::WouldBlock.into()),
            _ => Ok(()),
        }
    }
}

impl Read for Awkward<&[&[u8]]> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.hesitate()?;
        let piece = self.inner.split_off_first().copied().unwrap_or_default();
        buffer[..piece.len()].copy_from_slice(piece);
        Ok(piece.len())
    }
}

impl Write for Awkward<&mut Vec<u8>> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.hesitate()?;
        self.inner.write(&bytes[..self.rng.usize(1..=bytes.len())])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.hesitate()
    }
}
