//! The encodings that a stream can hold.

/// How the text of a stream is stored. [`Rewriter::encoding`](crate::Rewriter::encoding) names one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// UTF-8, of which ASCII is a part.
    Utf8,
    /// Little-endian UTF-16, which Windows calls "Unicode".
    Utf16Le,
    /// Big-endian UTF-16.
    Utf16Be,
    /// The Western code page of Windows, which has all the printable characters of Latin-1. As on the
    /// web, its five unassigned bytes are the controls of the same number, so any input is valid.
    Windows1252,
}
