//! A rule behind an `io::Read`.

use alloc::vec;
use core::fmt;
use std::io::{self, BufRead, Read};

use super::chunks::Chunks;
use crate::failure::error::Error;
use crate::rule::{ErrorOf, Rule};
use crate::stream::flow::{Input, PIECE};
use crate::stream::io::{Outbox, input, read, would_block};

/// Gives the text of an inner reader, rewritten.
///
/// It reads 64 KiB at a time, and only when it has nothing left to give, so the inner reader needs no
/// buffer of its own. Between calls it holds the output that is not read yet, the undecided text and
/// a few kB.
///
/// ```
/// use std::io::BufRead;
///
/// let mut joined = rxmacro::rewrite!(r"\\\n\s*" => "").reader("one \\\n  line\nnext".as_bytes());
/// let lines: Vec<String> = (&mut joined).lines().collect::<Result<_, _>>()?;
/// assert_eq!(lines, ["one line", "next"]);
/// assert_eq!(joined.replacements(), 1);
/// assert!(joined.into_inner().is_empty());
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
/// `WouldBlock` from the inner reader is passed on, and the call can be made again; `Interrupted` is
/// retried. All other errors are those of [`stream`](crate::Rewriter::stream), each inside an
/// `io::Error`. One of those comes after the text that was decided before it, and from then on every
/// call fails.
pub struct Reader<R: Rule, I> {
    chunks: Chunks<R>,
    inner: I,
    outbox: Outbox,
    convert: fn(Error<ErrorOf<R>>) -> io::Error,
    has_ended: bool,
}

impl<R: Rule, I> Reader<R, I> {
    pub(super) fn new(
        chunks: Chunks<R>,
        inner: I,
        convert: fn(Error<ErrorOf<R>>) -> io::Error,
    ) -> Self {
        Reader { chunks, inner, outbox: Outbox::default(), convert, has_ended: false }
    }

    /// How many replacements have been made so far, also in text that is not read yet.
    pub fn replacements(&self) -> usize {
        self.chunks.flow.replaced()
    }

    /// The inner reader.
    pub fn get_ref(&self) -> &I {
        &self.inner
    }

    /// The inner reader. What is read from it directly does not go through the rule.
    pub fn get_mut(&mut self) -> &mut I {
        &mut self.inner
    }

    /// Gives the inner reader back. What was read from it but not yet given out is lost.
    pub fn into_inner(self) -> I {
        self.inner
    }
}

impl<R: Rule, I: Read> Reader<R, I> {
    /// Reads until there is output, a failure or the end. The only error is `WouldBlock`.
    fn refill(&mut self) -> io::Result<()> {
        let mut buffer = vec![0; PIECE];
        while self.needs_input() {
            let input = match read(&mut self.inner, &mut buffer) {
                Err(error) if would_block(&error) => return Err(error),
                read => input(read),
            };
            let is_last = matches!(input, Input::End);
            let advanced = self.chunks.advance(input, &mut self.outbox.bytes);
            self.outbox.failure = advanced.err().map(self.convert);
            self.has_ended = is_last;
            self.chunks.flow.release_memory();
            self.outbox.release_memory();
        }
        Ok(())
    }

    fn needs_input(&self) -> bool {
        self.outbox.waiting().is_empty() && self.outbox.failure.is_none() && !self.has_ended
    }
}

impl<R: Rule, I: Read> BufRead for Reader<R, I> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.needs_input() {
            self.refill()?;
        }
        if self.outbox.waiting().is_empty() {
            self.outbox.check()?;
        }
        Ok(self.outbox.waiting())
    }

    fn consume(&mut self, amount: usize) {
        self.outbox.take(amount);
        self.outbox.release_memory();
    }
}

impl<R: Rule, I: Read> Read for Reader<R, I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        }
        let len = self.fill_buf()?.read(buffer)?;
        self.consume(len);
        Ok(len)
    }
}

impl<R: Rule, I: fmt::Debug> fmt::Debug for Reader<R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("inner", &self.inner).finish_non_exhaustive()
    }
}
