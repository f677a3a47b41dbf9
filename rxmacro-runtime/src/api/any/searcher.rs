//! What an [`AnyPattern`](crate::AnyPattern) holds: a generated matcher or a parsed pattern, less
//! its type.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::panic::RefUnwindSafe;

use rxmacro_syntax::pattern;
use smallvec::SmallVec;

use crate::api::pattern::matches::{Finder, Matches};
use crate::api::pattern::{Pattern, Shape};
use crate::captures::any::{AnyCaptures, Names};
use crate::captures::found::Found;
use crate::captures::matched::Span;
use crate::failure::error::Error;
use crate::failure::syntax::SyntaxError;
use crate::interpreter::{Extent, Interpreter};
use crate::matcher::{Engine, Filter, UNSET};
use crate::text::Text;

pub trait Searcher<T: Text + ?Sized>: Send + Sync + RefUnwindSafe {
    fn is_match(&self, text: &T) -> Result<bool, Error> {
        Ok(self.next_span(&mut Matches::new(text, 0).without_groups())?.is_some())
    }

    fn next_span(&self, matches: &mut Matches<'_, T>) -> Result<Option<Span>, Error>;

    fn next_captures<'t>(
        &self,
        matches: &mut Matches<'t, T>,
        extent: Extent,
    ) -> Result<Option<AnyCaptures<'t, T>>, Error>;

    fn source(&self) -> &str;
    fn groups(&self) -> usize;
    fn engine(&self) -> Engine;
}

impl<P: Shape> Searcher<P::Input> for Pattern<P> {
    fn next_span(&self, matches: &mut Matches<'_, P::Input>) -> Result<Option<Span>, Error> {
        <P as Finder>::next_span(&(), matches)
    }

    fn next_captures<'t>(
        &self,
        matches: &mut Matches<'t, P::Input>,
        extent: Extent,
    ) -> Result<Option<AnyCaptures<'t, P::Input>>, Error> {
        // A `where` group is given as text, but must still parse.
        let read = |found: &Found<'t, '_, _>| {
            P::captures(found).map(|_| AnyCaptures::new(found, P::GROUPS, Names::Static(P::NAMES)))
        };
        matches.read::<P, _>(extent, read)
    }

    fn source(&self) -> &str {
        P::SOURCE
    }

    fn groups(&self) -> usize {
        P::GROUPS
    }

    fn engine(&self) -> Engine {
        P::PLAN.engine()
    }
}

/// A pattern that is known only at run time.
pub struct Parsed {
    interpreter: Interpreter,
    source: String,
    groups: usize,
    names: Names,
}

impl Parsed {
    #[inline]
    pub fn new(value: &[u8], is_bytes: bool) -> Result<Parsed, SyntaxError> {
        let error = |problem| SyntaxError::in_pattern(&problem, value);
        let pattern::Pattern { source, groups, hir, .. } =
            pattern::parse_at_run_time(value, is_bytes).map_err(error)?;
        let count = groups.len() - 1;
        let named =
            groups.into_iter().zip(0..).filter_map(|(group, at)| Some((group.name?.into(), at)));
        // Each match holds the names, and counting references is not free.
        let names = match Vec::from_iter(named) {
            names if names.is_empty() => Names::Static(&[]),
            names => Names::Shared(Arc::from(names)),
        };
        let interpreter = Interpreter::new(hir, !is_bytes, count).map_err(error)?;
        Ok(Parsed { interpreter, source, groups: count, names })
    }

    fn advance<T: Text + ?Sized>(
        &self,
        matches: &mut Matches<'_, T>,
        extent: Extent,
        slots: &mut [usize],
    ) -> Result<Option<Span>, Error> {
        matches.advance(slots, |input, cache, slots| {
            self.interpreter.find(extent, input, cache, slots)
        })
    }
}

impl<T: Text + ?Sized> Searcher<T> for Parsed {
    fn is_match(&self, text: &T) -> Result<bool, Error> {
        Ok(self.interpreter.is_match(text.as_ref()))
    }

    fn next_span(&self, matches: &mut Matches<'_, T>) -> Result<Option<Span>, Error> {
        self.advance(matches, Extent::Anywhere, &mut [UNSET; 2])
    }

    fn next_captures<'t>(
        &self,
        matches: &mut Matches<'t, T>,
        extent: Extent,
    ) -> Result<Option<AnyCaptures<'t, T>>, Error> {
        let mut slots = SmallVec::<[_; 20]>::from_elem(UNSET, 2 * (self.groups + 1));
        let span = self.advance(matches, extent, &mut slots)?;
        Ok(span.map(|_| AnyCaptures::new(&matches.found(&slots), self.groups, self.names.clone())))
    }

    fn source(&self) -> &str {
        &self.source
    }

    fn groups(&self) -> usize {
        self.groups
    }

    fn engine(&self) -> Engine {
        Engine::Regex
    }
}

pub enum Held<T: Text + ?Sized> {
    /// With the filters for a search, and for a match of the whole text.
    Static(&'static dyn Searcher<T>, [&'static Filter; 2]),
    Shared(Arc<dyn Searcher<T>>),
}

impl<T: Text + ?Sized> Held<T> {
    #[inline]
    pub fn filter(&self, extent: Extent) -> &'static Filter {
        match self {
            Held::Static(_, filters) => filters[usize::from(extent == Extent::Whole)],
            Held::Shared(_) => &Filter::NONE,
        }
    }

    #[inline]
    pub fn get(&self) -> &dyn Searcher<T> {
        match self {
            Held::Static(searcher, _) => *searcher,
            Held::Shared(searcher) => &**searcher,
        }
    }
}

impl<T: Text + ?Sized> Clone for Held<T> {
    fn clone(&self) -> Self {
        match self {
            Held::Static(searcher, filters) => Held::Static(*searcher, *filters),
            Held::Shared(searcher) => Held::Shared(Arc::clone(searcher)),
        }
    }
}
