//! Replacing matches from the user's own loop.

use alloc::borrow::Cow;
use core::fmt;

use super::{Matches, Maybe, Shape};
use crate::failure::error::{Error, sure};
use crate::failure::outcome::SurePattern;
use crate::output::replacement::Replacement;
use crate::output::sink::Sink;
use crate::output::value::Choice;
use crate::text::Sealed;

/// A cursor that replaces matches one at a time, for loops that `break` or `.await`.
///
/// ```
/// let mut editor = rxmacro::pattern!(r"(\w)(\w+)").editor("the lazy dog");
/// while let Some(c) = editor.next_match() {
///     if c.index() == 2 {
///         break;
///     }
///     editor.replace((c.1.to_uppercase(), c.2));
/// }
/// assert_eq!(editor.finish(), "The Lazy dog");
/// ```
#[must_use = "`finish` gives the edited text"]
pub struct Editor<'t, P: Shape> {
    matches: Matches<'t, P>,
    out: Sink<P::Input>,
    /// How much of the text has gone to the output, once something is replaced.
    copied: Option<usize>,
    /// If there is a current match: `copied` and the length of `out` as they were before it.
    before: Option<(Option<usize>, usize)>,
}

impl<'t, P: Shape> Editor<'t, P> {
    pub(super) fn new(text: &'t P::Input) -> Self {
        Editor { matches: Matches::new(text, 0), out: Sink::new(), copied: None, before: None }
    }

    /// Moves to the next match. The one before stays as it is, unless it was replaced. See
    /// [`Editor`].
    pub fn next_match(&mut self) -> Maybe<'t, P>
    where
        P::Outcome: SurePattern,
    {
        sure(self.try_next_match())
    }

    /// [`next_match`](Self::next_match) for any pattern. See [`Editor`].
    ///
    /// # Errors
    /// If the budget runs out, or a group does not parse. There are no more matches after that, and
    /// [`finish`](Self::finish) keeps the rest of the text as it is.
    pub fn try_next_match(&mut self) -> Result<Maybe<'t, P>, Error> {
        let captures = self.matches.next_captures();
        self.before = matches!(captures, Ok(Some(_))).then(|| (self.copied, self.out.len()));
        captures
    }

    /// Replaces the current match with a [`Replacement`]; `None` keeps it. Of several calls for one
    /// match the last holds. Without a current match this does nothing. See [`Editor`].
    pub fn replace(&mut self, value: impl Choice<P::Input>) {
        let Some((copied, written)) = self.before else { return };
        self.out.truncate(written);
        self.copied = copied;
        if let Some(replacement) = value.chosen() {
            self.out.push_part(self.matches.text, copied.unwrap_or(0), self.matches.span.start);
            replacement.write_to(&mut self.out);
            self.copied = Some(self.matches.span.end);
        }
    }

    /// The whole text with the replacements so far; borrowed if there were none. See [`Editor`].
    #[must_use]
    pub fn finish(mut self) -> Cow<'t, P::Input> {
        let text = self.matches.text;
        let Some(copied) = self.copied else { return Cow::Borrowed(text) };
        self.out.push_text(text.part(copied, text.as_ref().len()));
        Cow::Owned(self.out.into_owned())
    }
}

impl<P: Shape> fmt::Debug for Editor<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Editor").field(&P::SOURCE).finish()
    }
}
