//! The successive matches of a pattern in a text, whatever finds them.

use core::cell::Cell;

use crate::captures::found::Found;
use crate::captures::matched::Span;
use crate::captures::typed::Unparsed;
use crate::failure::error::{Error, ErrorKind};
use crate::failure::outcome::Outcome;
use crate::interpreter::Extent;
use crate::matcher::{Attempt, Cache, Input, Plan, Search, SearchResult, Verdict};
use crate::text::Text;
use crate::text::excerpt::Excerpt;

/// The pattern behind an iterator or an [`Editor`](crate::Editor): the `P` of a
/// [`Pattern`](crate::Pattern), or an [`AnyPattern`](crate::AnyPattern).
pub trait Finder {
    /// `str` or `[u8]`.
    type Input: Text + ?Sized;
    /// Whether the pattern can fail.
    type Outcome: Outcome;
    /// A match with its groups.
    type Captures<'t>;
    /// What an iterator keeps of the pattern: nothing for a `Pattern`, and a cheap clone for an
    /// `AnyPattern`. Both are `Send` and `Sync`.
    type Handle;

    #[doc(hidden)]
    fn next_span(
        pattern: &Self::Handle,
        matches: &mut Matches<'_, Self::Input>,
    ) -> Result<Option<Span>, Error>;

    #[doc(hidden)]
    fn next_captures<'t>(
        pattern: &Self::Handle,
        matches: &mut Matches<'t, Self::Input>,
    ) -> Result<Maybe<'t, Self>, Error>;

    #[doc(hidden)]
    fn check(pattern: &Self::Handle, text: &Self::Input) -> Verdict;

    #[doc(hidden)]
    fn source(pattern: &Self::Handle) -> &str;
}

/// The plan and the code for a match of the whole text.
pub type Whole = (&'static Plan, Attempt);

/// The captures of a match, if there is one.
pub type Maybe<'t, P> = Option<<P as Finder>::Captures<'t>>;

/// The matches in a text. There are none after the first error.
pub struct Matches<'t, T: ?Sized> {
    pub(crate) text: &'t T,
    /// The last match.
    pub(crate) span: Span,
    pub(crate) search: Search,
    index: usize,
    done: bool,
}

impl<'t, T: Text + ?Sized> Matches<'t, T> {
    /// The matches from an offset on, in a text of which the pattern's filter has given this verdict.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn new(text: &'t T, offset: usize, verdict: Verdict) -> Self {
        let done = offset > text.as_ref().len() || verdict.is_no();
        let (span, search) = (Span { start: 0, end: 0 }, Search::new(offset, None, verdict));
        Matches { text, span, search, index: 0, done }
    }

    /// For a caller that reads only where the matches are.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn without_groups(mut self) -> Self {
        self.search.reads_groups = false;
        self
    }

    /// Fills the slots with the next match that `find` gives, if there is one.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn advance(
        &mut self,
        extent: Extent,
        slots: &mut [usize],
        find: impl Fn(&Input<'_>, &mut Cache, &mut [usize]) -> SearchResult,
    ) -> Result<Option<Span>, Error> {
        if self.done {
            return Ok(None);
        }
        if extent == Extent::Start {
            self.search.last = self.search.at;
        }
        let result = self.search.next(self.text.as_ref(), slots, find);
        self.done = !matches!(result, SearchResult::Match { .. });
        if let SearchResult::Exhausted { at } = result {
            return Err(Error::budget(self.text, at).within(self.text, at));
        }
        if self.done {
            return Ok(None);
        }
        self.span = Span { start: slots[0], end: slots[1] };
        Ok(Some(self.span))
    }

    /// What `read` makes of the next match of a generated pattern, which `find` searches for, and which
    /// has this plan for a `whole` text.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn read<V>(
        &mut self,
        extent: Extent,
        slots: &mut [usize],
        find: impl Fn(&Input<'_>, &mut Cache, &mut [usize]) -> SearchResult,
        (whole, attempt): Whole,
        read: impl FnOnce(&Found<'t, '_, T>) -> Result<V, Unparsed>,
    ) -> Result<Option<V>, Error> {
        let variant = Cell::new(0);
        let span = self.advance(
            extent,
            slots,
            #[cfg_attr(optimized, inline(always))]
            |input, cache, slots| {
                let result = match extent {
                    Extent::Whole => whole.find_shared(attempt, input, cache, slots),
                    Extent::Anywhere | Extent::Start => find(input, cache, slots),
                };
                if let SearchResult::Match { rule, .. } = result {
                    variant.set(rule);
                }
                result
            },
        )?;
        if span.is_none() {
            return Ok(None);
        }
        let found = Found { rule: variant.get(), ..self.found(slots) };
        read(&found).map(Some).map_err(|unparsed| self.fail(unparsed))
    }

    /// The match that is in the slots. Each may be asked for once.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn found<'s>(&'s mut self, slots: &'s [usize]) -> Found<'t, 's, T> {
        self.index += 1;
        let (index, reruns) = (self.index - 1, self.search.cache.reruns());
        Found { text: self.text, slots, offset: 0, index, rule: 0, reruns }
    }

    /// The error for a group of the last match that does not parse.
    #[cold]
    fn fail(&mut self, unparsed: Unparsed) -> Error {
        self.done = true;
        parse_error(self.text, self.span, unparsed)
    }
}

/// The error for a group that does not parse, in the match with this span.
#[cold]
pub(super) fn parse_error<T: Text + ?Sized>(
    text: &T,
    span: Span,
    Unparsed(message): Unparsed,
) -> Error {
    let matched = Excerpt::of(text.part(span.start, span.end));
    Error::message(ErrorKind::Parse, message.into(), Some(matched)).within(text, span.start)
}
