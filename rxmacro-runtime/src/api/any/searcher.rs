//! What an [`AnyPattern`](crate::AnyPattern) holds: a generated matcher or a parsed pattern, less
//! its type.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::mem;
use core::panic::RefUnwindSafe;

use smallvec::SmallVec;

use crate::api::pattern::compiled::{self, CompiledPattern};
use crate::api::pattern::matches::{Matches, Whole};
use crate::captures::any::{AnyCaptures, Names};
use crate::captures::found::Found;
use crate::captures::matched::Span;
use crate::captures::typed::Unparsed;
use crate::failure::error::Error;
use crate::failure::syntax::{Source, SyntaxError, Warning};
use crate::interpreter::{Extent, Interpreter, Program};
use crate::matcher::{Cache, Engine, Filter, Input, SearchResult, Slots, UNSET, Verdict};
use crate::text::Text;

pub trait Searcher<T: Text + ?Sized>: Send + Sync + RefUnwindSafe {
    fn is_match(&self, text: &T, verdict: Verdict) -> Result<bool, Error> {
        Ok(self.next_span(&mut Matches::new(text, 0, verdict).without_groups())?.is_some())
    }

    fn first<'t>(
        &self,
        text: &'t T,
        offset: usize,
        extent: Extent,
        verdict: Verdict,
    ) -> Result<Option<AnyCaptures<'t, T>>, Error> {
        self.next_captures(&mut Matches::new(text, offset, verdict), extent)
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

    /// The name of the named group with this index among those.
    fn group_name(&self, index: usize) -> Option<&str>;

    fn warnings(&self) -> &[Warning] {
        &[]
    }
}

/// What `pattern!` has generated. It is data, so that a table of patterns shares all other code.
struct Generated<T: ?Sized> {
    find: fn(&Input<'_>, &mut Cache, &mut [usize]) -> SearchResult,
    whole: Whole,
    slots: usize,
    /// A `where` group is given as text, but must still parse.
    parse: fn(&Found<'_, '_, T>) -> Result<(), Unparsed>,
    source: &'static str,
    groups: usize,
    names: compiled::NamedGroups,
    variants: &'static [(usize, compiled::NamedGroups)],
    engine: Engine,
}

impl<T: Text + ?Sized> Generated<T> {
    const fn of<P: CompiledPattern<Input = T>>() -> Generated<T> {
        Generated {
            find: compiled::find::<P>,
            whole: P::WHOLE,
            slots: P::Slots::LEN,
            parse: |found| P::captures(found).map(drop),
            source: P::SOURCE,
            groups: P::GROUPS,
            names: P::NAMES,
            variants: P::VARIANTS,
            engine: P::PLAN.engine(),
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn read<'t, V>(
        &self,
        matches: &mut Matches<'t, T>,
        extent: Extent,
        read: impl FnOnce(&Found<'t, '_, T>) -> Result<V, Unparsed>,
    ) -> Result<Option<V>, Error> {
        let (mut few, mut many) = ([UNSET; 16], Vec::new());
        if self.slots > few.len() {
            many.resize(self.slots, UNSET);
        }
        let slots = if many.is_empty() { &mut few[..] } else { &mut many };
        matches.read(extent, slots, self.find, self.whole, read)
    }
}

impl<T: Text + ?Sized> Searcher<T> for Generated<T> {
    fn next_span(&self, matches: &mut Matches<'_, T>) -> Result<Option<Span>, Error> {
        self.read(matches, Extent::Anywhere, |found| Ok(found.span(0)))
    }

    #[cfg_attr(optimized, inline(always))]
    fn next_captures<'t>(
        &self,
        matches: &mut Matches<'t, T>,
        extent: Extent,
    ) -> Result<Option<AnyCaptures<'t, T>>, Error> {
        self.read(matches, extent, |found| {
            (self.parse)(found)?;
            let &(groups, names) =
                self.variants.get(found.rule).unwrap_or(&(self.groups, self.names));
            Ok(AnyCaptures::new(found, groups, Names::Static(names)))
        })
    }

    fn source(&self) -> &str {
        self.source
    }

    fn groups(&self) -> usize {
        self.groups
    }

    fn engine(&self) -> Engine {
        self.engine
    }

    fn group_name(&self, index: usize) -> Option<&str> {
        Some(self.names.get(index)?.0)
    }
}

/// A pattern that is known only at run time.
pub struct Parsed {
    interpreter: Interpreter,
    source: String,
    groups: usize,
    names: Names,
    warnings: Vec<Warning>,
}

impl Parsed {
    #[inline]
    pub fn new(value: &[u8], is_bytes: bool) -> Result<Parsed, SyntaxError> {
        let origin = Source { text: value, rule: 0, is_template: false };
        let mut program = Program::new(!is_bytes);
        let (mut pattern, doubts) = program.read(value).map_err(|problem| origin.error(problem))?;
        let warnings = doubts.into_iter().map(|doubt| origin.warning(doubt)).collect();
        let (source, groups) = (mem::take(&mut pattern.source), mem::take(&mut pattern.groups));
        let count = groups.len() - 1;
        program.push(pattern, count > 0).map_err(|problem| origin.error(problem))?;
        let named =
            groups.into_iter().zip(0..).filter_map(|(group, at)| Some((group.name?.into(), at)));
        // Each match holds the names, and counting references is not free.
        let names = match Vec::from_iter(named) {
            names if names.is_empty() => Names::Static(&[]),
            names => Names::Shared(Arc::from(names)),
        };
        Ok(Parsed {
            interpreter: Interpreter::new(program),
            source,
            groups: count,
            names,
            warnings,
        })
    }

    fn advance<T: Text + ?Sized>(
        &self,
        matches: &mut Matches<'_, T>,
        extent: Extent,
        slots: &mut [usize],
    ) -> Result<Option<Span>, Error> {
        matches.advance(extent, slots, |input, cache, slots| {
            self.interpreter.find(extent, input, cache, slots)
        })
    }
}

impl<T: Text + ?Sized> Searcher<T> for Parsed {
    fn is_match(&self, text: &T, _: Verdict) -> Result<bool, Error> {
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

    fn group_name(&self, index: usize) -> Option<&str> {
        match &self.names {
            Names::Static(names) => Some(names.get(index)?.0),
            Names::Shared(names) => Some(&names.get(index)?.0),
        }
    }

    fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

pub struct Held<T: Text + ?Sized> {
    /// Most calls end at the filter, so it is kept at hand.
    pub filter: &'static Filter,
    searcher: Owner<T>,
}

enum Owner<T: Text + ?Sized> {
    Static(&'static Generated<T>),
    Shared(Arc<dyn Searcher<T>>),
}

impl<T: Text + ?Sized> Held<T> {
    pub const fn generated<P: CompiledPattern<Input = T> + 'static>() -> Self {
        Held { filter: P::PLAN.filter, searcher: Owner::Static(const { &Generated::of::<P>() }) }
    }

    pub fn parsed(parsed: Parsed) -> Self {
        Held { filter: &Filter::NONE, searcher: Owner::Shared(Arc::new(parsed)) }
    }

    /// What `finish` makes of the first match. Captures are large, so to convert the result afterwards
    /// would cost a rejected text more than its filter does.
    #[cfg_attr(optimized, inline(always))]
    pub fn first<'t, V>(
        &self,
        text: &'t T,
        offset: usize,
        extent: Extent,
        finish: impl FnOnce(Result<Option<AnyCaptures<'t, T>>, Error>) -> V,
    ) -> V {
        let whole = match self.searcher {
            Owner::Static(generated) => generated.whole.0.filter,
            Owner::Shared(_) => &Filter::NONE,
        };
        match compiled::filter(self.filter, whole, offset, extent).check(text.as_ref()) {
            verdict if verdict.is_no() => finish(Ok(None)),
            verdict => finish(self.get().first(text, offset, extent, verdict)),
        }
    }

    #[inline]
    pub fn get(&self) -> &dyn Searcher<T> {
        match &self.searcher {
            Owner::Static(searcher) => *searcher,
            Owner::Shared(searcher) => &**searcher,
        }
    }
}

impl<T: Text + ?Sized> Clone for Held<T> {
    fn clone(&self) -> Self {
        let searcher = match &self.searcher {
            Owner::Static(searcher) => Owner::Static(*searcher),
            Owner::Shared(searcher) => Owner::Shared(Arc::clone(searcher)),
        };
        Held { filter: self.filter, searcher }
    }
}
