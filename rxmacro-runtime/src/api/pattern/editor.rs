//! Replacing matches from the user's own loop.

use alloc::borrow::Cow;
use core::fmt;

use rxmacro_matcher::Verdict;

use super::matches::{Extent, Finder, Matches, Maybe, debug};
use crate::failure::error::{Error, sure};
use crate::failure::outcome::{InferSure, Sure, SurePattern};
use crate::output::replacement::Replacement;
use crate::output::sink::Sink;
use crate::output::value::{MaybeReplacement, Output};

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
pub struct Editor<'t, P: Finder> {
    pattern: P::Handle,
    matches: Matches<'t, P::Input>,
    out: Sink<P::Input>,
    done: Done,
    /// If there is a current match: `done` as it was before it.
    before: Option<Done>,
}

/// How far the edit has come. It moves on only once a replacement is whole, so whatever one that
/// panics has left in the output does not count.
#[derive(Clone, Copy)]
struct Done {
    /// How much of the text has gone to the output, once something is replaced.
    copied: Option<usize>,
    written: usize,
}

impl<'t, P: Finder> Editor<'t, P> {
    pub(crate) fn new((pattern, verdict): (P::Handle, Verdict), text: &'t P::Input) -> Self {
        let done = Done { copied: None, written: 0 };
        let matches = Matches::new(text, 0, Extent::Anywhere, verdict);
        Editor { pattern, matches, out: Sink::new(), done, before: None }
    }

    /// Moves to the next match. The one before stays as it is, unless it was replaced.
    pub fn next_match(&mut self) -> Maybe<'t, P>
    where
        Self: SurePattern,
    {
        sure(self.try_next_match())
    }

    /// [`next_match`](Self::next_match) for any pattern.
    ///
    /// # Errors
    /// If the budget runs out, or a group does not parse. There are no more matches after that, and
    /// [`finish`](Self::finish) keeps the rest of the text as it is.
    pub fn try_next_match(&mut self) -> Result<Maybe<'t, P>, Error> {
        self.before = None;
        let captures = P::next_captures(&self.pattern, &mut self.matches);
        self.before = matches!(captures, Ok(Some(_))).then_some(self.done);
        captures
    }

    /// Replaces the current match with a [`Replacement`]; `None` keeps it. Of several calls for one
    /// match the last holds. Without a current match this does nothing, and if the replacement
    /// panics the match is kept.
    pub fn replace(&mut self, value: impl MaybeReplacement<P::Input>) {
        let Some(before) = self.before else { return };
        self.done = before;
        if let Some(replacement) = value.chosen() {
            self.write(|out| replacement.write_to(out.sink()));
        }
    }

    /// Lets `write` replace the current match, which must not have been replaced yet.
    #[inline]
    pub(crate) fn write<V>(&mut self, write: impl FnOnce(&mut Output<'_, P::Input>) -> V) -> V {
        let (Matches { text, span, .. }, Done { copied, written }) = (&self.matches, self.done);
        self.out.truncate(written);
        let gap = Some((copied.unwrap_or(0), span.start));
        let mut out = Output { sink: &mut self.out, text, gap };
        let value = write(&mut out);
        if out.gap.is_none() {
            self.done = Done { copied: Some(span.end), written: self.out.len() };
        }
        value
    }

    /// The whole text with the replacements so far; borrowed if there were none.
    #[must_use]
    pub fn finish(mut self) -> Cow<'t, P::Input> {
        let text = self.matches.text;
        let Some(copied) = self.done.copied else { return Cow::Borrowed(text) };
        self.out.truncate(self.done.written);
        self.out.push_long_part(text, copied, text.as_ref().len());
        Cow::Owned(self.out.into_owned())
    }
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<P: Finder> SurePattern for Editor<'_, P> where Sure: InferSure<P::Outcome, P> {}

impl<P: Finder> fmt::Debug for Editor<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug::<P>("Editor", &self.pattern, f)
    }
}
