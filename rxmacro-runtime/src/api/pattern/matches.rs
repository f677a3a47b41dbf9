//! The successive matches of a pattern in a text, whatever finds them.

use core::fmt;

use rxmacro_matcher::backtrack::Attempt;
use rxmacro_matcher::{Cache, Input, Plan, Search, SearchResult, Verdict};

use crate::captures::found::Found;
use crate::captures::matched::Span;
use crate::captures::typed::Unparsed;
use crate::failure::error::{Error, ErrorKind};
use crate::failure::outcome::Outcome;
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
    /// What an iterator keeps of the pattern: nothing for a `Pattern`, and at most a cheap clone for an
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
    fn source(pattern: &Self::Handle) -> Option<&str>;
}

/// The `Debug` of a type that holds a pattern.
pub(super) fn debug<P: Finder>(
    name: &str,
    pattern: &P::Handle,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    match P::source(pattern) {
        Some(source) => f.debug_tuple(name).field(&source).finish(),
        None => f.debug_tuple(name).finish_non_exhaustive(),
    }
}

/// The plan and the code for a match of the whole text.
pub type Whole = (&'static Plan, Attempt);

/// Where a match may lie.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    Anywhere,
    /// It starts where the search does.
    Start,
    /// It is all of the text, for which there is a plan of its own.
    Whole,
}

impl Extent {
    /// What the filter of the plan says of a search from an offset on.
    #[cfg_attr(optimized, inline(always))]
    pub fn check(self, plan: &Plan, text: &[u8], offset: usize) -> Verdict {
        match (self, offset) {
            (Extent::Anywhere | Extent::Whole, 0) => plan.filter.check(text),
            // It would read text that is none of this search's business.
            _ => Verdict::UNASKED,
        }
    }
}

/// The captures of a match, if there is one.
pub type Maybe<'t, P> = Option<<P as Finder>::Captures<'t>>;

/// The matches in a text. There are none after the first error.
pub struct Matches<'t, T: ?Sized> {
    pub(crate) text: &'t T,
    /// The last match.
    pub(crate) span: Span,
    pub(crate) search: Search,
    index: usize,
    pub(super) done: bool,
}

impl<'t, T: Text + ?Sized> Matches<'t, T> {
    /// The matches from an offset on, in a text of which the pattern's filter has given this verdict.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn new(text: &'t T, offset: usize, extent: Extent, verdict: Verdict) -> Self {
        let done = offset > text.as_ref().len() || verdict.is_no();
        let (span, mut search) = (Span { start: 0, end: 0 }, Search::new(offset, None, verdict));
        if extent == Extent::Start {
            search.last = offset;
        }
        Matches { text, span, search, index: 0, done }
    }

    /// For a caller that reads only where the matches are.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn without_groups(mut self) -> Self {
        self.search.reads_groups = false;
        self
    }

    /// What `read` makes of the next match that `find` gives, if there is one.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn read<V>(
        &mut self,
        slots: &mut [usize],
        find: impl Fn(&Input<'_>, &mut Cache, &mut [usize]) -> SearchResult,
        read: impl FnOnce(&Found<'t, '_, T>) -> Result<V, Unparsed>,
    ) -> Result<Option<V>, Error> {
        if self.done {
            return Ok(None);
        }
        let (text, index) = (self.text, self.index);
        let result = self.search.next(text.as_ref(), slots, find);
        let SearchResult::Match { rule, .. } = result else {
            self.done = true;
            return match result {
                SearchResult::Exhausted { at } => Err(Error::budget(text, at).within(text, at)),
                _ => Ok(None),
            };
        };
        (self.span, self.index) = (Span { start: slots[0], end: slots[1] }, index + 1);
        let found =
            Found { text, slots, offset: 0, index, rule, reruns: self.search.cache.reruns() };
        read(&found).map(Some).map_err(|unparsed| self.fail(unparsed))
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
