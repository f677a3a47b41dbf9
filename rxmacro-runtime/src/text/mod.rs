//! The two kinds of input, `str` and `[u8]`, behind one trait; and characters and places in them.

pub mod encoding;
pub mod excerpt;
pub mod position;

use alloc::borrow::{Cow, ToOwned};
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Debug;

use simdutf8::compat::Utf8Error;

/// What a rule reads and writes: `str`, or `[u8]` if its pattern is a byte string.
///
/// The trait is sealed.
pub trait Text: ToOwned<Owned: Default> + AsRef<[u8]> + Debug + Sealed + 'static {}

impl Text for str {}
impl Text for [u8] {}

#[allow(unsafe_code)]
pub trait Sealed: ToOwned {
    const IS_UTF8: bool;

    /// The given part, or nothing if there is no such part. As this cannot panic, the compiler is
    /// free to drop the groups that a closure does not read.
    fn part(&self, start: usize, end: usize) -> &Self;

    /// The text as UTF-8, with U+FFFD for what is not.
    fn lossy(&self) -> Cow<'_, str>;

    fn characters(&self) -> usize;

    fn validate(bytes: &[u8]) -> Result<&Self, Utf8Error>;

    fn into_bytes(owned: Self::Owned) -> Vec<u8>;

    /// An empty text in the allocation of `bytes`.
    fn emptied(mut bytes: Vec<u8>) -> Self::Owned {
        bytes.clear();
        // SAFETY: the empty text is UTF-8.
        unsafe { Self::own(bytes) }
    }

    fn capacity(owned: &Self::Owned) -> usize;

    fn shrink_to(owned: &mut Self::Owned, capacity: usize);

    /// # Safety
    /// If `IS_UTF8`, the bytes must be UTF-8.
    unsafe fn view(bytes: &[u8]) -> &Self;

    /// # Safety
    /// If `IS_UTF8`, the bytes must be UTF-8.
    unsafe fn own(bytes: Vec<u8>) -> Self::Owned;
}

#[allow(unsafe_code)]
impl Sealed for str {
    const IS_UTF8: bool = true;

    #[cfg_attr(optimized, inline(always))]
    fn part(&self, start: usize, end: usize) -> &str {
        self.get(start..end).unwrap_or_default()
    }

    #[cfg_attr(optimized, inline)]
    fn lossy(&self) -> Cow<'_, str> {
        Cow::Borrowed(self)
    }

    fn characters(&self) -> usize {
        self.chars().count()
    }

    fn validate(bytes: &[u8]) -> Result<&str, Utf8Error> {
        simdutf8::compat::from_utf8(bytes)
    }

    #[cfg_attr(optimized, inline)]
    fn into_bytes(owned: String) -> Vec<u8> {
        owned.into_bytes()
    }

    #[inline]
    fn capacity(owned: &String) -> usize {
        owned.capacity()
    }

    fn shrink_to(owned: &mut String, capacity: usize) {
        owned.shrink_to(capacity);
    }

    unsafe fn view(bytes: &[u8]) -> &str {
        // SAFETY: the caller's promise.
        unsafe { str::from_utf8_unchecked(bytes) }
    }

    #[cfg_attr(optimized, inline)]
    unsafe fn own(bytes: Vec<u8>) -> String {
        // SAFETY: the caller's promise.
        unsafe { String::from_utf8_unchecked(bytes) }
    }
}

#[allow(unsafe_code)]
impl Sealed for [u8] {
    const IS_UTF8: bool = false;

    #[cfg_attr(optimized, inline(always))]
    fn part(&self, start: usize, end: usize) -> &[u8] {
        self.get(start..end).unwrap_or_default()
    }

    fn lossy(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(self)
    }

    fn characters(&self) -> usize {
        self.len()
    }

    fn validate(bytes: &[u8]) -> Result<&[u8], Utf8Error> {
        Ok(bytes)
    }

    fn into_bytes(owned: Vec<u8>) -> Vec<u8> {
        owned
    }

    #[inline]
    fn capacity(owned: &Vec<u8>) -> usize {
        owned.capacity()
    }

    fn shrink_to(owned: &mut Vec<u8>, capacity: usize) {
        owned.shrink_to(capacity);
    }

    unsafe fn view(bytes: &[u8]) -> &[u8] {
        bytes
    }

    unsafe fn own(bytes: Vec<u8>) -> Vec<u8> {
        bytes
    }
}
