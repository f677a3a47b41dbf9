//! The ways to stream a text through a [`Rewriter`].

mod chunks;
#[cfg(feature = "std")]
mod reader;
#[cfg(feature = "std")]
mod writer;

pub use self::chunks::Chunks;
#[cfg(feature = "std")]
pub use self::{reader::Reader, writer::Writer};
use crate::api::rewriter::Rewriter;
use crate::rule::{Cap, Rule};
use crate::text::encoding::Encoding;
#[cfg(feature = "std")]
use {
    crate::failure::error::Error,
    crate::rule::ErrorOf,
    std::io::{self, Read, Write},
};

/// # Streams
#[cfg(feature = "std")]
impl<R> Rewriter<R> {
    /// Rewrites all that `reader` gives to `writer`, and counts the replacements.
    ///
    /// The output is what `replace_all` gives for the whole text after its byte-order mark, however
    /// the reader cuts it up. Only what may still be part of a match is held back; the rest is
    /// written and flushed before the next read. Neither end needs a buffer of its own.
    ///
    /// ```
    /// use std::io::Read;
    ///
    /// let input = "one ca".as_bytes().chain("t, two cats".as_bytes());
    /// let mut output = Vec::new();
    /// let count = rxmacro::rewrite!("cat" => "dog").stream(input, &mut output)?;
    /// assert_eq!((count, &*output), (2, &b"one dog, two dogs"[..]));
    /// # Ok::<(), rxmacro::Error>(())
    /// ```
    ///
    /// If the loop is yours, or an end can say `WouldBlock`, use [`writer`](Self::writer),
    /// [`reader`](Self::reader) or [`chunks`](Self::chunks).
    ///
    /// **Never stream a file to itself.** In `stream(File::open(path)?, File::create(path)?)` the file
    /// is emptied before it is read. Write a temporary file and rename it, as
    /// `examples/streaming/in_place.rs` in the repository does.
    ///
    /// # Encodings
    /// Unless [`encoding`](Self::encoding) names one, a text rule reads UTF-8, or UTF-16 if a
    /// byte-order mark says so; UTF-32, and input that starts like UTF-16 without a mark, are errors.
    /// The output has the input's encoding. A byte rule takes the bytes as they come.
    ///
    /// The mark is copied, but is no part of the text: `^` holds after it, and positions count from
    /// there, as UTF-8. `fs::read_to_string` keeps the mark, and to `replace_all` it is a character
    /// like any other:
    ///
    /// ```
    /// let (rule, file) = (rxmacro::rewrite!("^a" => "b"), "\u{FEFF}a");
    /// let mut output = Vec::new();
    /// rule.stream(file.as_bytes(), &mut output)?;
    /// assert_eq!(output, "\u{FEFF}b".as_bytes());
    ///
    /// assert_eq!(rule.replace_all(file), file);
    /// assert_eq!(rule.replace_all(file.trim_start_matches('\u{FEFF}')), "b");
    /// # Ok::<(), rxmacro::Error>(())
    /// ```
    ///
    /// # Errors
    /// Besides the rule's own failures: an I/O error other than `Interrupted`, input that is not
    /// text, and more text held back than [`max_undecided`](Self::max_undecided) allows. What was
    /// decided before the error has been written; if that fails too, the error is that of the write.
    pub fn stream(
        mut self,
        mut reader: impl Read,
        mut writer: impl Write,
    ) -> Result<usize, Error<ErrorOf<R>>>
    where
        R: Rule,
    {
        crate::stream::io::stream(&mut self.rule, self.options, &mut reader, &mut writer)
    }

    /// An `io::Write` that rewrites what it is given, and passes it on to `inner`. Call
    /// [`finish`](Writer::finish) at the end of the text.
    ///
    /// The error of the rule's closures must fit in an `io::Error`: it is `Debug`, `Display`, `Send`,
    /// `Sync` and `'static`.
    pub fn writer<W: Write>(self, inner: W) -> Writer<R, W>
    where
        R: Rule,
        Error<ErrorOf<R>>: Into<io::Error>,
    {
        Writer::new(self.chunks(), inner, Into::into)
    }

    /// An `io::Read` and `BufRead` that gives the text of `inner`, rewritten.
    ///
    /// The error of the rule's closures must fit in an `io::Error`, as for [`writer`](Self::writer).
    pub fn reader<I: Read>(self, inner: I) -> Reader<R, I>
    where
        R: Rule,
        Error<ErrorOf<R>>: Into<io::Error>,
    {
        Reader::new(self.chunks(), inner, Into::into)
    }
}

impl<R> Rewriter<R> {
    /// A stream that you push bytes into, with no I/O: for asynchronous code, and without `std`.
    pub fn chunks(self) -> Chunks<R>
    where
        R: Rule,
    {
        Chunks::new(self)
    }

    /// Names the encoding of the input and the output, for a stream of any kind. Nothing is then
    /// guessed, or held back for a guess. The rule still sees a `str`, and positions count as UTF-8.
    ///
    /// ```
    /// use rxmacro::{Encoding, ErrorKind, rewrite};
    ///
    /// let rule = rewrite!("EUR" => "€", "INR" => "₹").encoding(Encoding::Windows1252);
    /// let mut output = Vec::new();
    /// rule.stream(&b"caf\xE9: 3 EUR"[..], &mut output)?;
    /// assert_eq!(output, b"caf\xE9: 3 \x80");
    ///
    /// let error = rule.stream(&b"chai: 9 INR"[..], std::io::sink()).unwrap_err();
    /// assert_eq!((error.kind(), error.column()), (ErrorKind::Encoding, 9));
    /// # Ok::<(), rxmacro::Error>(())
    /// ```
    ///
    /// A replacement that the encoding cannot hold is an error at its match. In a [`then`](Self::then)
    /// chain only what leaves the last stage must fit. A chain has one encoding: its own, or else that
    /// of the first stage that names one. Whole texts, as in `replace_all`, are not affected.
    ///
    /// # Byte-order marks
    /// The encoding's own mark is optional. If the input starts with it, it is copied and is no part of
    /// the text; none is ever added. UTF-16 with the mark of the other byte order is an error.
    /// Windows-1252 has no mark, so there all bytes are text.
    #[doc(alias("charset", "latin1", "utf16", "bom"))]
    pub const fn encoding(mut self, encoding: Encoding) -> Self
    where
        R: Rule<Input = str>,
    {
        self.options.encoding = Some(encoding);
        self
    }

    /// Sets how many bytes a stream of any kind may hold back from one piece to the next. The default
    /// is 64 MiB. This bounds memory, not matches: one that ends in the piece at hand may be longer.
    ///
    /// ```
    /// use std::io::{self, Read};
    /// use rxmacro::{ErrorKind, rewrite};
    ///
    /// let endless_tag = b"<".chain(io::repeat(b'x'));
    /// let strip = rewrite!("<[^>]+>" => "").max_undecided(1 << 20);
    /// assert_eq!(strip.stream(endless_tag, io::sink()).unwrap_err().kind(), ErrorKind::Undecided);
    /// ```
    pub const fn max_undecided(mut self, bytes: usize) -> Self {
        self.options.max_undecided = Cap::new(bytes);
        self
    }
}
