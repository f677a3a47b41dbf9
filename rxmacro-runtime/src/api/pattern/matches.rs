//! The successive matches of a pattern in a text, whatever finds them.

use crate::captures::found::Found;
use crate::captures::matched::Span;
use crate::captures::typed::Unparsed;
use crate::failure::error::{Error, ErrorKind};
use crate::failure::outcome::Outcome;
use crate::matcher::{Cache, Filter, Hit, Input, Search};
use crate::text::Text;
use crate::text::excerpt::Excerpt;

/// What the iterators and the editor need of a pattern.
pub trait Finder {
    type Input: Text + ?Sized;
    type Outcome: Outcome;
    type Captures<'t>;
    /// What they must keep of it, which is nothing for a generated matcher.
    type Handle;

    fn next_span(
        pattern: &Self::Handle,
        matches: &mut Matches<'_, Self::Input>,
    ) -> Result<Option<Span>, Error>;

    fn next_captures<'t>(
        pattern: &Self::Handle,
        matches: &mut Matches<'t, Self::Input>,
    ) -> Result<Maybe<'t, Self>, Error>;

    fn filter(pattern: &Self::Handle) -> &'static Filter;

    fn source(pattern: &Self::Handle) -> &str;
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
    done: bool,
}

impl<'t, T: Text + ?Sized> Matches<'t, T> {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn new(text: &'t T, offset: usize) -> Self {
        Matches {
            text,
            span: Span { start: 0, end: 0 },
            search: Search::new(offset, None),
            index: 0,
            done: offset > text.as_ref().len(),
        }
    }

    /// All the matches of a pattern that has this filter.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn filtered(text: &'t T, filter: &Filter) -> Self {
        let done = filter.rejects(text.as_ref());
        Matches { done, ..Matches::new(text, 0) }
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
        slots: &mut [usize],
        find: impl Fn(&Input<'_>, &mut Cache, &mut [usize]) -> Hit,
    ) -> Result<Option<Span>, Error> {
        if self.done {
            return Ok(None);
        }
        let hit = self.search.next(self.text.as_ref(), slots, find);
        self.done = !matches!(hit, Hit::Match { .. });
        if let Hit::Exhausted { at } = hit {
            return Err(Error::budget(self.text, at).within(self.text, at));
        }
        if self.done {
            return Ok(None);
        }
        self.span = Span { start: slots[0], end: slots[1] };
        Ok(Some(self.span))
    }

    /// The match that is in the slots. Each may be asked for once.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn found<'s>(&mut self, slots: &'s [usize]) -> Found<'t, 's, T> {
        self.index += 1;
        Found { text: self.text, slots, offset: 0, index: self.index - 1, rule: 0 }
    }

    /// The error for a group of the last match that does not parse.
    #[cold]
    pub(crate) fn fail(&mut self, Unparsed(message): Unparsed) -> Error {
        self.done = true;
        let matched = Excerpt::of(self.text.part(self.span.start, self.span.end));
        Error::message(ErrorKind::Parse, message.into(), Some(matched))
            .within(self.text, self.span.start)
    }
}
