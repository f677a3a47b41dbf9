//! A rule in front of an `io::Write`.

use core::fmt;
use std::io::{self, Write};

use super::chunks::Chunks;
use crate::failure::error::Error;
use crate::rule::{ErrorOf, Rule};
use crate::stream::flow::{Input, PIECE};
use crate::stream::io::{Outbox, retry, would_block, write_error};

/// Rewrites all that is written to it as one text, and passes it on to an inner writer.
///
/// A match may lie across any number of writes. Each write passes on what it decides, so put a
/// `BufWriter` inside if small writes are costly. `flush` never passes on the undecided rest: that
/// takes [`finish`](Self::finish), or dropping the writer, which ignores errors. Between calls it
/// holds the undecided text and a few kB. Text with NULs near its start may also be held back, or
/// refused as UTF-16, unless the rule names its [`encoding`](crate::Rewriter::encoding).
///
/// ```
/// use std::io::Write;
///
/// let mut log = rxmacro::rewrite!(r"pw=\S+" => "pw=***").writer(Vec::new());
/// let secret = String::from("hunter2");
/// write!(log, "login pw={secret}")?;
/// log.flush()?;
/// assert_eq!(log.get_ref(), b"login ");
///
/// log.try_finish()?;
/// assert_eq!(log.replacements(), 1);
/// assert_eq!(log.finish()?, b"login pw=***");
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
/// `WouldBlock` from the inner writer is passed on, and the call can be made again; `Interrupted` is
/// retried. All other errors are those of [`stream`](crate::Rewriter::stream), each inside an
/// `io::Error`. After one of those every call fails, and no more text comes out.
pub struct Writer<R: Rule, W: Write> {
    chunks: Chunks<R>,
    /// Only `finish` takes it.
    inner: Option<W>,
    outbox: Outbox,
    /// Kept as a value, because `Drop` cannot ask for the bound.
    convert: fn(Error<ErrorOf<R>>) -> io::Error,
    phase: Phase,
    /// Whether the inner writer has failed for good, or panicked.
    is_broken: bool,
}

#[derive(PartialEq)]
enum Phase {
    Open,
    /// The text has ended, but the inner writer has not yet taken all.
    Ending,
    Finished,
}

const PRESENT: &str = "only `finish` takes the inner writer";

impl<R: Rule, W: Write> Writer<R, W> {
    pub(super) fn new(
        chunks: Chunks<R>,
        inner: W,
        convert: fn(Error<ErrorOf<R>>) -> io::Error,
    ) -> Self {
        let (inner, outbox) = (Some(inner), Outbox::default());
        Writer { chunks, inner, outbox, convert, phase: Phase::Open, is_broken: false }
    }

    /// Ends the text, writes and flushes the rest, and gives the inner writer back.
    ///
    /// # Errors
    /// The writer is gone after any error. If the inner one can say `WouldBlock`, first call
    /// [`try_finish`](Self::try_finish) until that succeeds.
    pub fn finish(mut self) -> io::Result<W> {
        let finished = self.try_finish();
        let inner = self.inner.take().expect(PRESENT);
        finished.map(|()| inner)
    }

    /// Ends the text, and writes and flushes the rest. Nothing can be written afterwards.
    ///
    /// # Errors
    /// As for a write. After `WouldBlock`, call it again.
    pub fn try_finish(&mut self) -> io::Result<()> {
        if self.phase == Phase::Open {
            self.advance(Input::End);
            self.phase = Phase::Ending;
        }
        if self.phase == Phase::Ending {
            self.flush()?;
            self.phase = Phase::Finished;
        }
        Ok(())
    }

    /// How many replacements have been made so far.
    pub fn replacements(&self) -> usize {
        self.chunks.flow.replaced()
    }

    /// The inner writer.
    pub fn get_ref(&self) -> &W {
        self.inner.as_ref().expect(PRESENT)
    }

    /// The inner writer. What is written to it directly overtakes the undecided text.
    pub fn get_mut(&mut self) -> &mut W {
        self.inner.as_mut().expect(PRESENT)
    }

    fn advance(&mut self, input: Input<'_, ErrorOf<R>>) {
        if self.outbox.failure.is_none() && !self.is_broken {
            let advanced = self.chunks.advance(input, &mut self.outbox.bytes);
            self.outbox.failure = advanced.err().map(self.convert);
        }
    }

    /// Empties the outbox, and then reports the failure that follows it.
    fn send(&mut self, flush: bool) -> io::Result<()> {
        if self.is_broken {
            self.outbox.check()?;
            return Err(io::Error::other("the inner writer has panicked"));
        }
        let inner = self.inner.as_mut().expect(PRESENT);
        let flush = flush || self.outbox.failure.is_some();
        self.is_broken = true;
        let written = self.outbox.write_to(inner);
        match written.and_then(|()| if flush { retry(|| inner.flush()) } else { Ok(()) }) {
            Err(error) if !would_block(&error) => {
                self.outbox.failure = Some((self.convert)(write_error(&self.chunks.flow, error)));
            }
            sent => {
                self.is_broken = false;
                sent?;
            }
        }
        self.outbox.check()
    }
}

impl<R: Rule, W: Write> Write for Writer<R, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.send(false)?;
        if self.phase != Phase::Open {
            return Err(io::Error::other("the text has been finished"));
        }
        let mut taken = 0;
        for piece in bytes.chunks(PIECE) {
            self.advance(Input::Piece(piece));
            taken += piece.len();
            match self.send(false) {
                // The piece is taken, so it must not be offered again. The next call says to wait.
                Err(error) if would_block(&error) => break,
                sent => sent?,
            }
        }
        self.chunks.flow.release_memory();
        self.outbox.release_memory();
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.send(true)?;
        self.outbox.release_memory();
        Ok(())
    }
}

impl<R: Rule, W: Write> Drop for Writer<R, W> {
    fn drop(&mut self) {
        if self.inner.is_some() {
            let _ = self.try_finish();
        }
    }
}

impl<R: Rule, W: Write + fmt::Debug> fmt::Debug for Writer<R, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("inner", self.get_ref()).finish_non_exhaustive()
    }
}
