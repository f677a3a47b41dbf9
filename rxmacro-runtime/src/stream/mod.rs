//! Rewriting from a reader to a writer.
//!
//! Each read is decoded into the first stage's buffer. Each stage passes on what it can decide, to
//! the next stage or to the writer.

#![cfg(feature = "std")]

mod buffer;
mod codec;

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;
use std::io::{self, Read, Write};

use self::buffer::Buffer;
use self::codec::Codec;
use crate::failure::error::{Cause, Error, ErrorKind};
use crate::output::sink::Sink;
use crate::rule::{Options, Stages};
use crate::text::Text;

const READ_SIZE: usize = 64 << 10;

pub(crate) fn stream<T: Text + ?Sized, E>(
    rule: &mut dyn Stages<T, E>,
    options: Options,
    reader: &mut dyn Read,
    writer: &mut dyn Write,
) -> Result<usize, Error<E>> {
    let mut buffers: Vec<Buffer<T>> = (0..rule.stages())
        .map(|number| Buffer::new(number, rule.stage(number).under(options)))
        .collect();
    let mut codec = Codec::new(T::IS_UTF8);
    let (mut bytes, mut out) = (vec![0; READ_SIZE], Sink::new());
    // The first bytes may be left from the last read: a part of a character, or of a mark.
    let mut left = 0;
    loop {
        let read = read(reader, &mut bytes[left..]);
        let is_last = matches!(read, Ok(0));
        let decoded = read.map_err(|error| Cause::Io("read", error)).and_then(|read| {
            let filled = left + read;
            let used = codec.decode(&bytes[..filled], is_last, &mut buffers[0].text);
            let used = used.map_err(|invalid| {
                Cause::Message(ErrorKind::Encoding, format!("{invalid}").into())
            })?;
            bytes.copy_within(used..filled, 0);
            left = filled - used;
            Ok(())
        });

        // Whatever fails, all that was decided before it still goes through to the writer.
        let mut failure = decoded.err().map(|cause| Error::new(cause, None).at(buffers[0].end()));
        for stage in 0..buffers.len() {
            let (buffer, later) = buffers[stage..].split_at_mut(1);
            let next = later.first_mut().map_or(&mut out, |next| &mut next.text);
            let supply = match failure {
                Some(_) => Supply::Broken,
                None if is_last => Supply::Ended,
                None => Supply::Open,
            };
            // This stage's error lies earlier in the text than one that came before it.
            failure = buffer[0].advance(rule, supply, next).err().or(failure);
        }
        let written = codec.encode(&out, writer).and_then(|()| retry(|| writer.flush()));
        out.truncate(0);

        if let Some(error) = failure {
            return Err(error);
        }
        written.map_err(|error| {
            Error::new(Cause::Io("write", error), None).at(buffers[0].decided())
        })?;
        if is_last {
            return Ok(buffers.iter().map(Buffer::replaced).sum());
        }
    }
}

/// Whether a stage will get more text.
#[derive(Clone, Copy, PartialEq)]
enum Supply {
    Open,
    Ended,
    /// There is more, but an error keeps it from coming.
    Broken,
}

fn read(reader: &mut dyn Read, bytes: &mut [u8]) -> io::Result<usize> {
    match retry(|| reader.read(bytes))? {
        read if read <= bytes.len() => Ok(read),
        _ => Err(io::Error::other("the reader reported more bytes than it had room for")),
    }
}

fn retry<V>(mut action: impl FnMut() -> io::Result<V>) -> io::Result<V> {
    loop {
        match action() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}
