//! Iterating over a pattern's matches, and over the pieces between them.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::{Maybe, Shape};
use crate::captures::found::Found;
use crate::captures::matched::Span;
use crate::captures::typed::Unparsed;
use crate::failure::error::{Error, ErrorKind, sure};
use crate::matcher::{Hit, Plan, Search, Slots};
use crate::text::Sealed;
use crate::text::excerpt::Excerpt;

/// The matches in a text. There are none after the first error.
pub(super) struct Matches<'t, P: Shape> {
    pub text: &'t P::Input,
    /// The last match.
    pub span: Span,
    search: Search,
    index: usize,
    done: bool,
    shape: PhantomData<fn() -> P>,
}

impl<'t, P: Shape> Matches<'t, P> {
    #[inline]
    pub fn new(text: &'t P::Input, offset: usize) -> Self {
        Matches {
            text,
            span: Span { start: 0, end: 0 },
            search: Search::new(offset, None),
            index: 0,
            done: offset > text.as_ref().len(),
            shape: PhantomData,
        }
    }

    /// Tries only the first place.
    #[inline]
    pub fn anchored(mut self) -> Self {
        self.search.anchor();
        self
    }

    /// For a caller of [`next_span`](Self::next_span) alone.
    #[inline]
    pub fn without_groups(mut self) -> Self {
        self.search.reads_groups = false;
        self
    }

    /// Fills the slots with the next match, if there is one.
    #[cfg_attr(optimized, inline(always))]
    fn advance(&mut self, plan: &Plan, slots: &mut [usize]) -> Result<bool, Error> {
        if self.done {
            return Ok(false);
        }
        let hit = self.search.next(
            self.text.as_ref(),
            slots,
            #[cfg_attr(optimized, inline(always))]
            |search, text, slots| search.find(plan, text, slots),
        );
        self.done = !matches!(hit, Hit::Match { .. });
        if let Hit::Exhausted { at } = hit {
            return Err(Error::budget(self.text, at).within(self.text, at));
        }
        if !self.done {
            self.span = Span { start: slots[0], end: slots[1] };
        }
        Ok(!self.done)
    }

    #[inline]
    pub fn next_span(&mut self) -> Result<Option<Span>, Error> {
        let mut slots = P::Slots::UNSET;
        Ok(self.advance(P::PLAN, slots.as_mut())?.then_some(self.span))
    }

    #[inline]
    pub fn next_captures(&mut self) -> Result<Maybe<'t, P>, Error> {
        self.once(P::PLAN)
    }

    /// The next captures, as `plan` finds them.
    #[cfg_attr(optimized, inline(always))]
    pub fn once(&mut self, plan: &Plan) -> Result<Maybe<'t, P>, Error> {
        let mut slots = P::Slots::UNSET;
        let slots = slots.as_mut();
        if !self.advance(plan, slots)? {
            return Ok(None);
        }
        let found = Found { text: self.text, slots, offset: 0, index: self.index, rule: 0 };
        self.index += 1;
        P::captures(&found).map(Some).map_err(|Unparsed(message)| {
            self.done = true;
            let matched = Excerpt::of(found.text(0));
            Error::message(ErrorKind::Parse, message.into(), Some(matched))
                .within(self.text, self.span.start)
        })
    }
}

/// The iterator of [`Pattern::find_iter`](crate::Pattern::find_iter).
#[must_use = "iterators are lazy"]
pub struct FindIter<'t, P: Shape>(pub(super) TryFindIter<'t, P>);

/// The iterator of [`Pattern::try_find_iter`](crate::Pattern::try_find_iter).
#[must_use = "iterators are lazy"]
pub struct TryFindIter<'t, P: Shape>(pub(super) Matches<'t, P>);

/// The iterator of [`Pattern::split`](crate::Pattern::split) and `splitn`.
#[must_use = "iterators are lazy"]
pub struct Split<'t, P: Shape>(pub(super) TrySplit<'t, P>);

/// The iterator of [`Pattern::try_split`](crate::Pattern::try_split) and `try_splitn`.
#[must_use = "iterators are lazy"]
pub struct TrySplit<'t, P: Shape> {
    pub(super) matches: Matches<'t, P>,
    /// Where the next piece starts.
    pub(super) start: usize,
    /// How many pieces there may still be.
    pub(super) left: usize,
}

impl<'t, P: Shape> Iterator for FindIter<'t, P> {
    type Item = P::Captures<'t>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(sure)
    }
}

impl<'t, P: Shape> Iterator for TryFindIter<'t, P> {
    type Item = Result<P::Captures<'t>, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next_captures().transpose()
    }
}

impl<'t, P: Shape> Iterator for Split<'t, P> {
    type Item = &'t P::Input;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(sure)
    }
}

impl<'t, P: Shape> Iterator for TrySplit<'t, P> {
    type Item = Result<&'t P::Input, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        let (text, start) = (self.matches.text, self.start);
        let found = if self.left == 0 { Ok(None) } else { self.matches.next_span() };
        if let Ok(Some(span)) = found {
            self.start = span.end;
            return Some(Ok(text.part(start, span.start)));
        }
        self.left = 0;
        Some(found.map(|_| text.part(start, text.as_ref().len())))
    }
}

macro_rules! iterators {
    ($($Iterator:ident)*) => {$(
        impl<P: Shape> FusedIterator for $Iterator<'_, P> {}

        impl<P: Shape> fmt::Debug for $Iterator<'_, P> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($Iterator)).field(&P::SOURCE).finish()
            }
        }
    )*};
}

iterators!(FindIter TryFindIter Split TrySplit);
