//! Pushing bytes through a rule, with no I/O.

use alloc::vec::Vec;
use core::fmt;

use crate::api::rewriter::Rewriter;
use crate::failure::error::Error;
use crate::rule::{ErrorOf, Rule};
use crate::stream::flow::{Flow, Input, PIECE};

/// A stream whose loop is yours: push bytes in as they come, and take out what they decide.
///
/// It does no I/O, so it suits any async runtime, and works without `std`. Output, encodings, limits
/// and positions are those of `Rewriter::stream`. Between calls it holds the undecided text and a
/// few kB.
///
/// ```
/// let mut chunks = rxmacro::rewrite!("cat" => "dog").chunks();
/// let mut output = Vec::new();
///
/// chunks.push(b"one ca", &mut output)?;
/// assert_eq!(output, b"one ");
/// chunks.push(b"t, one ca", &mut output)?;
/// assert_eq!(output, b"one dog, one ");
///
/// assert_eq!(chunks.finish(&mut output)?, 1);
/// assert_eq!(output, b"one dog, one ca");
/// # Ok::<(), rxmacro::Error>(())
/// ```
#[must_use = "the end of the text comes out only with `finish`"]
pub struct Chunks<R: Rule> {
    pub(super) rule: R,
    pub(super) flow: Flow<R::Input>,
}

impl<R: Rule> Chunks<R> {
    pub(super) fn new(Rewriter { rule, options }: Rewriter<R>) -> Self {
        Chunks { flow: Flow::new(&rule, options), rule }
    }

    /// Takes the next bytes, which may end anywhere, and appends to `output` all that is decided.
    ///
    /// # Errors
    /// The rule's own failures, input that is not text, and more text held back than
    /// [`max_undecided`](Rewriter::max_undecided) allows. What was decided before the error has been
    /// appended. Every later call fails too, and appends nothing.
    pub fn push(&mut self, input: &[u8], output: &mut Vec<u8>) -> Result<(), Error<ErrorOf<R>>> {
        self.flow.check()?;
        for piece in input.chunks(PIECE) {
            self.advance(Input::Piece(piece), output)?;
        }
        self.flow.release_memory();
        Ok(())
    }

    /// Ends the text, appends the rest of the output, and counts all replacements.
    ///
    /// # Errors
    /// As for [`push`](Self::push).
    pub fn finish(mut self, output: &mut Vec<u8>) -> Result<usize, Error<ErrorOf<R>>> {
        self.advance(Input::End, output)?;
        Ok(self.flow.replaced())
    }

    pub(super) fn advance(
        &mut self,
        input: Input<'_, ErrorOf<R>>,
        output: &mut Vec<u8>,
    ) -> Result<(), Error<ErrorOf<R>>> {
        self.flow.advance(&mut self.rule, input, output)
    }
}

impl<R: Rule> fmt::Debug for Chunks<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chunks").finish_non_exhaustive()
    }
}
