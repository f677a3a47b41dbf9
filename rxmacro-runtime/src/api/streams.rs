//! The ways to stream a text through a [`Rewriter`].

use crate::api::rewriter::Rewriter;
#[cfg(feature = "std")]
use crate::failure::error::Error;
#[cfg(feature = "std")]
use crate::rule::{ErrorOf, Rule};

impl<R> Rewriter<R> {
    /// Rewrites all that `reader` gives to `writer`, and counts the replacements.
    ///
    /// The output is what `replace_all` gives for the whole text, however the reader cuts it up.
    /// Only what may still be part of a match is held back; the rest is written and flushed before
    /// the next read. Neither end needs a buffer of its own.
    ///
    /// A text rule reads UTF-8, or UTF-16 if a byte-order mark says so. The mark is copied, and the
    /// output has the input's encoding. Positions count in the text after the mark, as UTF-8. A byte
    /// rule takes the bytes as they come.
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
    /// # Errors
    /// Besides the rule's own failures: an I/O error other than `Interrupted`, input that is not
    /// text, and more text held back than [`max_undecided`](Self::max_undecided) allows. What was
    /// decided before the error has been written.
    #[cfg(feature = "std")]
    pub fn stream(
        mut self,
        mut reader: impl std::io::Read,
        mut writer: impl std::io::Write,
    ) -> Result<usize, Error<ErrorOf<R>>>
    where
        R: Rule,
    {
        crate::stream::stream(&mut self.rule, self.options, &mut reader, &mut writer)
    }

    /// Sets how many bytes [`stream`](Self::stream) may hold back. The default is 64 MiB.
    ///
    /// ```
    /// use std::io::{self, Read};
    /// use rxmacro::{ErrorKind, rewrite};
    ///
    /// let endless_tag = b"<".chain(io::repeat(b'x'));
    /// let strip = rewrite!("<[^>]+>" => "").max_undecided(1 << 20);
    /// assert_eq!(strip.stream(endless_tag, io::sink()).unwrap_err().kind(), ErrorKind::Undecided);
    /// ```
    pub fn max_undecided(mut self, bytes: usize) -> Self {
        self.options.max_undecided = Some(bytes);
        self
    }
}
