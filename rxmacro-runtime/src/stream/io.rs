//! A [`Flow`] between a reader and a writer, and the parts of that for those who have only one.

use alloc::string::ToString;
use alloc::vec;
use alloc::vec::Vec;
use std::io::{self, Read, Write};

use super::flow::{Flow, Input, PIECE};
use super::room;
use crate::failure::error::{Cause, Error};
use crate::rule::{Options, Stages};
use crate::text::Text;

pub(crate) fn stream<T: Text + ?Sized, E>(
    rule: &mut dyn Stages<T, E>,
    options: Options,
    reader: &mut dyn Read,
    writer: &mut dyn Write,
) -> Result<usize, Error<E>> {
    let mut flow = Flow::new(rule, options);
    let (mut buffer, mut output) = (vec![0; PIECE], Vec::new());
    loop {
        let input = input(read(reader, &mut buffer));
        let is_last = matches!(input, Input::End);
        let advanced = flow.advance(rule, input, &mut output);
        // Any other error promises that the text before it was written, so this one comes first.
        let written = writer.write_all(&output).and_then(|()| retry(|| writer.flush()));
        written.map_err(|error| write_error(&flow, error))?;
        advanced?;
        if is_last {
            return Ok(flow.replaced());
        }
        output.clear();
    }
}

pub(crate) fn read<'b>(reader: &mut dyn Read, buffer: &'b mut [u8]) -> io::Result<&'b [u8]> {
    let len = retry(|| reader.read(buffer))?;
    let too_many = || io::Error::other("the reader reported more bytes than it had room for");
    buffer.get(..len).ok_or_else(too_many)
}

pub(crate) fn input<E>(read: io::Result<&[u8]>) -> Input<'_, E> {
    match read {
        Ok([]) => Input::End,
        Ok(bytes) => Input::Piece(bytes),
        Err(error) => Input::Failure(Cause::Io("read", error)),
    }
}

pub(crate) fn write_error<T: Text + ?Sized, E>(flow: &Flow<T>, error: io::Error) -> Error<E> {
    Error::new(Cause::Io("write", error), None).at(flow.decided())
}

pub(crate) fn retry<V>(mut action: impl FnMut() -> io::Result<V>) -> io::Result<V> {
    loop {
        match action() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

pub(crate) fn would_block(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::WouldBlock
}

/// Output that is decided but not yet taken, and the failure that comes after it.
#[derive(Default)]
pub(crate) struct Outbox {
    pub bytes: Vec<u8>,
    taken: usize,
    pub failure: Option<io::Error>,
}

impl Outbox {
    pub fn waiting(&self) -> &[u8] {
        &self.bytes[self.taken..]
    }

    pub fn take(&mut self, len: usize) {
        self.taken += len.min(self.waiting().len());
        if self.taken == self.bytes.len() {
            self.bytes.clear();
            self.taken = 0;
        }
    }

    /// Unlike `write_all`, this can be tried again after an error.
    pub fn write_to(&mut self, writer: &mut dyn Write) -> io::Result<()> {
        while !self.waiting().is_empty() {
            match retry(|| writer.write(self.waiting()))? {
                0 => return Err(io::ErrorKind::WriteZero.into()),
                len => self.take(len),
            }
        }
        Ok(())
    }

    /// Gives the failure, and from then on its kind and its message, so that no later call can be
    /// taken for a success.
    pub fn check(&mut self) -> io::Result<()> {
        let Some(failure) = self.failure.take() else { return Ok(()) };
        self.failure = Some(io::Error::new(failure.kind(), failure.to_string()));
        Err(failure)
    }

    pub fn release_memory(&mut self) {
        if let Some(capacity) = room::reduced(self.bytes.len(), self.bytes.capacity()) {
            self.bytes.shrink_to(capacity);
        }
    }
}
