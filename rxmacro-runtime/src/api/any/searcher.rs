//! What an [`AnyPattern`](crate::AnyPattern) holds: a plan, and the function that runs it.
//!
//! That is the same data whether `pattern!` has written it as a constant or `parse` has built it. The
//! function is generated code for the one, and the interpreter for the other.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;

use once_cell::race::OnceBox;
use rxmacro_matcher::backtrack::Attempt;
use rxmacro_matcher::{Cache, Input, Plan, SearchResult, Shared, Verdict};

use crate::api::pattern::compiled::{self, CompiledPattern, NamedGroups};
use crate::api::pattern::matches::{Extent, Matches};
use crate::captures::any::{AnyCaptures, Names};
use crate::captures::found::Found;
use crate::captures::matched::Span;
use crate::captures::typed::Unparsed;
use crate::failure::error::Error;
use crate::failure::syntax::{SyntaxError, Warning};
use crate::parse::Patterns;
use crate::rule::{Slots, with_slots};
use crate::text::Text;

pub struct Searcher<T: ?Sized> {
    pub(super) plan: Shared<Plan>,
    pub(super) find: fn(&Plan, &Input<'_>, &mut Cache, &mut [usize]) -> SearchResult,
    pub(super) slots: usize,
    whole: Whole,
    /// A `where` group is given as text, but must still parse.
    parse: fn(&Found<'_, '_, T>) -> Result<(), Unparsed>,
    pub(super) source: Cow<'static, str>,
    pub(super) groups: usize,
    pub(super) names: Names,
    /// For an enum: `groups` and `names` of each variant alone.
    variants: &'static [(usize, NamedGroups)],
    pub(super) warnings: Vec<Warning>,
}

/// The plan for a match of the whole text.
enum Whole {
    Generated(&'static Plan, Attempt),
    Deferred(Box<Deferred>),
}

/// A plan that is made when it is first needed, which for most patterns is never.
struct Deferred {
    pattern: Box<[u8]>,
    /// As a pointer, this is linked only along with `parse`.
    make: fn(&[u8]) -> Plan,
    plan: OnceBox<Plan>,
}

type Maybe<'t, T> = Result<Option<AnyCaptures<'t, T>>, Error>;

impl<T: Text + ?Sized> Searcher<T> {
    pub(super) const fn generated<P: CompiledPattern<Input = T>>() -> Self {
        Searcher {
            plan: Shared::Static(P::PLAN),
            find: |_, input, cache, slots| compiled::find::<P>(input, cache, slots),
            slots: P::Slots::LEN,
            whole: Whole::Generated(P::WHOLE.0, P::WHOLE.1),
            parse: |found| P::captures(found).map(drop),
            source: Cow::Borrowed(P::SOURCE),
            groups: P::GROUPS,
            names: Names::Static(P::NAMES),
            variants: P::VARIANTS,
            warnings: Vec::new(),
        }
    }

    pub(super) fn parsed(value: &[u8], takes_extended: bool) -> Result<Self, SyntaxError> {
        let mut patterns = Patterns::new(!T::IS_UTF8, takes_extended);
        let pattern = patterns.read(value)?;
        let (source, groups) = (pattern.source.clone().into(), pattern.groups.len() - 1);
        let named = pattern.groups.iter().zip(0..);
        let named = named.filter_map(|(group, at)| Some((group.name.as_deref()?.into(), at)));
        // Each match holds the names, and counting references is not free.
        let names = match Vec::from_iter(named) {
            names if names.is_empty() => Names::Static(&[]),
            names => Names::Shared(Arc::from(names)),
        };
        patterns.push(pattern, true);
        let (plan, warnings) = patterns.search();

        let make = |value: &[u8]| {
            let mut patterns = Patterns::new(!T::IS_UTF8, true);
            let pattern = patterns.read(value).expect("it has been read before");
            patterns.push(pattern, true);
            patterns.whole()
        };
        let whole = Deferred { pattern: value.into(), make, plan: OnceBox::new() };
        Ok(Searcher {
            find: Plan::interpret,
            slots: plan.slots,
            plan: Shared::new(plan),
            whole: Whole::Deferred(Box::new(whole)),
            parse: |_| Ok(()),
            source,
            groups,
            names,
            variants: &[],
            warnings,
        })
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn whole_plan(&self) -> &Plan {
        match &self.whole {
            Whole::Generated(plan, _) => plan,
            Whole::Deferred(it) => it.plan.get_or_init(|| Box::new((it.make)(&it.pattern))),
        }
    }

    /// The first match, from the plan for that extent.
    #[inline(never)]
    pub(super) fn first<'t>(
        &self,
        plan: &Plan,
        text: &'t T,
        offset: usize,
        extent: Extent,
        verdict: Verdict,
    ) -> Maybe<'t, T> {
        let matches = &mut Matches::new(text, offset, extent, verdict);
        let Searcher { find, whole, slots, .. } = self;
        with_slots(
            plan.slots.max(*slots),
            #[cfg_attr(optimized, inline(always))]
            |slots| {
                let find = |input: &Input<'_>, cache: &mut Cache, slots: &mut [usize]| match whole {
                    Whole::Generated(plan, attempt) if extent == Extent::Whole => {
                        plan.find_shared(*attempt, input, cache, slots)
                    }
                    _ => find(plan, input, cache, slots),
                };
                matches.read(slots, find, |found| self.captures(found))
            },
        )
    }

    #[inline(never)]
    pub(super) fn is_match(&self, text: &T, verdict: Verdict) -> Result<bool, Error> {
        let mut matches = Matches::new(text, 0, Extent::Anywhere, verdict).without_groups();
        Ok(self.next(&mut matches, |_| Ok(()))?.is_some())
    }

    #[inline(never)]
    pub(super) fn next_span(&self, matches: &mut Matches<'_, T>) -> Result<Option<Span>, Error> {
        self.next(matches, |found| Ok(found.span(0)))
    }

    #[inline(never)]
    pub(super) fn next_captures<'t>(&self, matches: &mut Matches<'t, T>) -> Maybe<'t, T> {
        self.next(matches, |found| self.captures(found))
    }

    #[cfg_attr(optimized, inline(always))]
    fn next<'t, V>(
        &self,
        matches: &mut Matches<'t, T>,
        read: impl FnOnce(&Found<'t, '_, T>) -> Result<V, Unparsed>,
    ) -> Result<Option<V>, Error> {
        let (plan, &Searcher { find, slots, .. }) = (&*self.plan, self);
        with_slots(
            slots,
            #[cfg_attr(optimized, inline(always))]
            |slots| {
                matches.read(slots, |input, cache, slots| find(plan, input, cache, slots), read)
            },
        )
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn captures<'t>(
        &self,
        found: &Found<'t, '_, T>,
    ) -> Result<AnyCaptures<'t, T>, Unparsed> {
        (self.parse)(found)?;
        Ok(match self.variants.get(found.rule) {
            Some(&(groups, names)) => AnyCaptures::new(found, groups, Names::Static(names)),
            None => AnyCaptures::new(found, self.groups, self.names.clone()),
        })
    }
}
