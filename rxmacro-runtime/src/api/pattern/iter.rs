//! Iterating over a pattern's matches, and over the pieces between them.

use core::fmt;
use core::iter::FusedIterator;

use rxmacro_matcher::Verdict;

use super::matches::{Extent, Finder, Matches, debug};
use crate::failure::error::{Error, sure};
use crate::text::Sealed;

/// The iterator of [`Pattern::find_iter`](crate::Pattern::find_iter).
#[must_use = "iterators are lazy"]
pub struct FindIter<'t, P: Finder>(pub(crate) TryFindIter<'t, P>);

/// The iterator of [`Pattern::try_find_iter`](crate::Pattern::try_find_iter).
#[must_use = "iterators are lazy"]
pub struct TryFindIter<'t, P: Finder> {
    pattern: P::Handle,
    matches: Matches<'t, P::Input>,
}

/// The iterator of [`Pattern::split`](crate::Pattern::split) and `splitn`.
#[must_use = "iterators are lazy"]
pub struct Split<'t, P: Finder>(pub(crate) TrySplit<'t, P>);

/// The iterator of [`Pattern::try_split`](crate::Pattern::try_split) and `try_splitn`.
#[must_use = "iterators are lazy"]
pub struct TrySplit<'t, P: Finder> {
    pattern: P::Handle,
    matches: Matches<'t, P::Input>,
    /// Where the next piece starts.
    start: usize,
    /// How many pieces there may still be.
    left: usize,
}

impl<'t, P: Finder> TryFindIter<'t, P> {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn new((pattern, verdict): (P::Handle, Verdict), text: &'t P::Input) -> Self {
        TryFindIter { matches: Matches::new(text, 0, Extent::Anywhere, verdict), pattern }
    }
}

impl<'t, P: Finder> TrySplit<'t, P> {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn new(
        (pattern, verdict): (P::Handle, Verdict),
        text: &'t P::Input,
        count: usize,
    ) -> Self {
        let matches = Matches::new(text, 0, Extent::Anywhere, verdict).without_groups();
        TrySplit { pattern, matches, start: 0, left: count }
    }
}

impl<'t, P: Finder> Iterator for FindIter<'t, P> {
    type Item = P::Captures<'t>;

    #[cfg_attr(optimized, inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        // Captures can be large, and to convert a result copies them even if it has none.
        if self.0.matches.done { None } else { self.0.next().map(sure) }
    }
}

impl<'t, P: Finder> Iterator for TryFindIter<'t, P> {
    type Item = Result<P::Captures<'t>, Error>;

    #[cfg_attr(optimized, inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        P::next_captures(&self.pattern, &mut self.matches).transpose()
    }
}

impl<'t, P: Finder> Iterator for Split<'t, P> {
    type Item = &'t P::Input;

    #[cfg_attr(optimized, inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(sure)
    }
}

impl<'t, P: Finder> Iterator for TrySplit<'t, P> {
    type Item = Result<&'t P::Input, Error>;

    #[cfg_attr(optimized, inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        let (text, start) = (self.matches.text, self.start);
        let found =
            if self.left == 0 { Ok(None) } else { P::next_span(&self.pattern, &mut self.matches) };
        if let Ok(Some(span)) = found {
            self.start = span.end;
            return Some(Ok(text.part(start, span.start)));
        }
        self.left = 0;
        Some(found.map(|_| text.part(start, text.as_ref().len())))
    }
}

macro_rules! iterators {
    ($($Iterator:ident: $($field:tt).+;)*) => {$(
        impl<P: Finder> FusedIterator for $Iterator<'_, P> {}

        impl<P: Finder> fmt::Debug for $Iterator<'_, P> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                debug::<P>(stringify!($Iterator), &self.$($field).+, f)
            }
        }
    )*};
}

iterators! {
    FindIter: 0.pattern;
    TryFindIter: pattern;
    Split: 0.pattern;
    TrySplit: pattern;
}
