//! The output buffer.
//!
//! Invariant: the bytes of a `Sink<str>` are UTF-8. Each method here upholds it by itself; none
//! trusts the offsets that a matcher reports.

#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use rxmacro_matcher::unicode::is_continuation;

use crate::text::Text;

/// Where a [`Replacement`](crate::Replacement) writes itself.
///
/// Writing cannot fail, so `write!(sink, …)` gives `()`.
pub struct Sink<T: ?Sized = str> {
    bytes: Vec<u8>,
    text: PhantomData<fn(&T) -> &T>,
}

impl<T: Text + ?Sized> Sink<T> {
    /// Appends a string.
    #[cfg_attr(optimized, inline(always))]
    pub fn push_str(&mut self, text: &str) {
        self.bytes.extend_from_slice(text.as_bytes());
    }

    /// Appends formatted text; `write!` calls this.
    ///
    /// # Panics
    /// As `format!` does, if a formatting trait gives an error of its own.
    pub fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) {
        fmt::write(self, arguments).expect(
            "a formatting trait implementation returned an error when the underlying stream did not",
        );
    }

    pub(crate) fn new() -> Self {
        Sink { bytes: Vec::new(), text: PhantomData }
    }

    pub(crate) fn from_owned(owned: T::Owned) -> Self {
        Sink { bytes: T::into_bytes(owned), text: PhantomData }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn push_text(&mut self, text: &T) {
        self.bytes.extend_from_slice(text.as_ref());
    }

    /// Appends all of another sink, with no copy if this one has no room yet.
    pub(crate) fn append(&mut self, other: Self) {
        match self.bytes.capacity() {
            0 => *self = other,
            _ => self.bytes.extend_from_slice(&other.bytes),
        }
    }

    /// Appends `text[start..end]`.
    ///
    /// Most gaps and groups are a few bytes long. For those, copying a fixed size and keeping only
    /// what is wanted saves a call to `memcpy` and its unpredictable branches.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn push_part(&mut self, text: &T, start: usize, end: usize) {
        const CHUNK: usize = 32;
        let (len, wanted) = (self.bytes.len(), end.wrapping_sub(start));
        if wanted < CHUNK
            && let Some(chunk) = text.as_ref().get(start..).and_then(<[u8]>::first_chunk::<CHUNK>)
            && !(T::IS_UTF8 && (is_continuation(chunk[0]) || is_continuation(chunk[wanted])))
            && let Some(room) = self.bytes.spare_capacity_mut().first_chunk_mut::<CHUNK>()
        {
            // SAFETY: `room` is `CHUNK` writable bytes after the `len` in use, and cannot overlap
            // `chunk`. The copy initialises them all, and `wanted` is less than that. What is kept
            // begins and ends at a character boundary of `text`.
            unsafe {
                room.as_mut_ptr().cast::<[u8; CHUNK]>().write(*chunk);
                self.bytes.set_len(len + wanted);
            }
        } else {
            self.push_long_part(text, start, end);
        }
    }

    /// The same for any length, and near the end of the text.
    #[inline(never)]
    pub(crate) fn push_long_part(&mut self, text: &T, start: usize, end: usize) {
        let bytes = text.as_ref();
        let cuts = |at| T::IS_UTF8 && bytes.get(at).is_some_and(|&byte| is_continuation(byte));
        let Some(part) = bytes.get(start..end).filter(|_| !cuts(start) && !cuts(end)) else {
            return;
        };
        let len = self.bytes.len();
        if part.len() >= self.bytes.capacity() - len {
            return self.push_with_more_room(part, bytes.len());
        }
        // SAFETY: there is room for `part`, which the copy initialises before anything can look at it.
        // It comes last so that it is a jump, not a call.
        unsafe {
            self.bytes.set_len(len + part.len());
            self.bytes.as_mut_ptr().add(len).copy_from_nonoverlapping(part.as_ptr(), part.len());
        }
    }

    /// Appends a part of an input that has this length.
    #[inline(never)]
    fn push_with_more_room(&mut self, part: &[u8], len: usize) {
        if self.bytes.capacity() == 0 {
            // The result is usually about as long as the input.
            self.bytes = Vec::with_capacity(len + len / 8 + 32);
        }
        self.bytes.extend_from_slice(part);
    }

    pub(crate) fn len(&self) -> usize {
        self.bytes.len()
    }

    pub(crate) fn as_text(&self) -> &T {
        // SAFETY: the module's invariant.
        unsafe { T::view(&self.bytes) }
    }

    pub(crate) fn into_owned(self) -> T::Owned {
        // SAFETY: the module's invariant.
        unsafe { T::own(self.bytes) }
    }

    /// Keeps the first `len` bytes, less any character that this would cut.
    pub(crate) fn truncate(&mut self, len: usize) {
        self.bytes.truncate(self.floor(len));
    }

    /// Drops the first `len` bytes, less any character that this would cut.
    pub(crate) fn discard(&mut self, len: usize) {
        self.bytes.drain(..self.floor(len));
    }

    /// The last character boundary at or before `offset`.
    pub(crate) fn floor(&self, offset: usize) -> usize {
        let mut offset = offset.min(self.bytes.len());
        while T::IS_UTF8 && offset < self.bytes.len() && is_continuation(self.bytes[offset]) {
            offset -= 1;
        }
        offset
    }
}

impl<T: Text + ?Sized> fmt::Write for Sink<T> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.push_str(text);
        Ok(())
    }
}

impl<T: ?Sized> fmt::Debug for Sink<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sink").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    use super::*;

    #[test]
    fn push_part_agrees_with_slicing_at_every_offset() {
        let text = "aé€😀 ".repeat(8);
        for start in 0..text.len() + 2 {
            for end in 0..text.len() + 2 {
                for room in [0, 31, 32, 100] {
                    let mut sink = Sink::<str>::from_owned(String::with_capacity(room + 1));
                    sink.push('>');
                    sink.push_part(&text, start, end);
                    let part = text.get(start..end).unwrap_or_default();
                    assert_eq!(sink.bytes, [">", part].concat().as_bytes());
                }
            }
        }
    }

    #[test]
    fn truncate_never_cuts_a_character() {
        let mut sink = Sink::<str>::from_owned("a€".into());
        sink.truncate(3);
        assert_eq!(sink.bytes, b"a");
    }
}
