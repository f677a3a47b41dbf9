//! Which engine runs when. This is the only place that knows more than one.
//!
//! 1. Before a search of a whole text, the [`Filter`] is asked. For most words that is the answer.
//! 2. The steps search. If they are not proven to be linear, they have a budget.
//! 3. If plain rules use that up, the lazy DFA starts afresh at the place of the attempt, and
//!    finishes the pass. Extended rules beside them stay with their steps, now on the large budget.
//!
//! Each step follows from the plan and the text alone. All that outlasts a call is the automaton's
//! table of transitions, which saves time and decides nothing.

mod brief;
mod fallback;

use core::cell::Cell;

use self::fallback::FallbackCache;
use crate::backtrack::{Attempt, Backtracker, Budget, Cursor, OpenRun, Reruns};
use crate::input::{Input, SearchResult};
use crate::plan::{Filter, Plan, Strategy};
use crate::scan::Scanner;

/// What the engines keep from one match to the next, for one text.
pub struct Cache {
    backtracker: Backtracker,
    fallback: FallbackCache,
}

impl Cache {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn new(fixed_budget: Option<u32>, verdict: Verdict) -> Cache {
        let backtracker = Backtracker::new(fixed_budget, verdict.0);
        Cache { backtracker, fallback: FallbackCache::new() }
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn reruns(&mut self) -> Option<&Cell<Reruns>> {
        self.backtracker.reruns()
    }

    /// Makes it fit for another text, and gives what the last attempt was waiting for.
    pub fn clear(&mut self) -> Option<OpenRun> {
        let open_run = self.backtracker.take_open_run();
        *self = Cache::new(self.backtracker.fixed_budget(), Verdict::UNASKED);
        open_run
    }
}

/// What a [`Filter`] makes of a whole text: the scan as far as it has come, for the search to go on from.
/// One that is done says that there is no match. This is two words, so that it is returned in registers.
#[derive(Clone, Copy)]
pub struct Verdict(Scanner);

impl Verdict {
    pub const UNASKED: Verdict = Verdict(Scanner::NEW);
    const NO: Verdict = Verdict(Scanner::DONE);
    const YES: Verdict = Verdict(Scanner::PROMISED);

    #[cfg_attr(optimized, inline(always))]
    pub fn is_no(self) -> bool {
        self.0.is_done()
    }

    /// Whether there is a match, if that is known.
    #[cfg_attr(optimized, inline(always))]
    pub fn answer(self) -> Option<bool> {
        if self.is_no() { Some(false) } else { (self.0 == Verdict::YES.0).then_some(true) }
    }
}

impl Filter {
    #[cfg_attr(optimized, inline(always))]
    pub fn check(&self, text: &[u8]) -> Verdict {
        if text.len() < self.shortest || text.len() > self.longest {
            return Verdict::NO;
        }
        if let Some(dfa) = &self.dfa
            && let Some(is_match) = dfa.is_match(text)
        {
            return if is_match { Verdict::YES } else { Verdict::NO };
        }
        match &self.prefilter {
            Some((prefilter, max_len)) if text.len() <= *max_len => Verdict(prefilter.start(text)),
            _ => Verdict::UNASKED,
        }
    }

    /// [`check`](Self::check) in code that all filters share.
    #[inline(never)]
    pub fn check_shared(&self, text: &[u8]) -> Verdict {
        self.check(text)
    }
}

impl Plan {
    /// The leftmost match. With one cache, `input.first` must not decrease.
    ///
    /// The `attempt` runs the steps of the plan. Were generated code a field, the optimiser would find out
    /// late which function that is, and go over each rule twice.
    #[cfg_attr(optimized, inline(always))]
    pub fn find(
        &self,
        attempt: impl Fn(&mut Cursor<'_>) -> bool + Copy,
        input: &Input<'_>,
        cache: &mut Cache,
        slots: &mut [usize],
    ) -> SearchResult {
        let (prefilter, budget, fallback) = match &self.strategy {
            Strategy::Linear(prefilter) => (prefilter, Budget::Unlimited, None),
            Strategy::Backtracking(prefilter) => (prefilter, Budget::Large, None),
            Strategy::Guarded { prefilter, dfa_cost, fallback } if !cache.fallback.has_begun() => {
                (prefilter, Budget::Small(*dfa_cost), Some(fallback))
            }
            Strategy::Guarded { fallback, .. } | Strategy::Automaton(fallback) => {
                return fallback.take_over(&self.bytecode, *input, cache, slots);
            }
        };
        match (cache.backtracker.search(attempt, prefilter, budget, input, slots), fallback) {
            (SearchResult::Exhausted { at }, Some(fallback)) => {
                fallback.take_over(&self.bytecode, Input { first: at, ..*input }, cache, slots)
            }
            (result, _) => result,
        }
    }

    /// [`find`](Self::find) in code that all plans share, for one that is not worth a copy of its own.
    #[inline(never)]
    pub fn find_shared(
        &self,
        attempt: Attempt,
        input: &Input<'_>,
        cache: &mut Cache,
        slots: &mut [usize],
    ) -> SearchResult {
        self.find(attempt, input, cache, slots)
    }

    /// [`find`](Self::find) for a plan that has bytecode.
    #[inline(never)]
    pub fn interpret(
        &self,
        input: &Input<'_>,
        cache: &mut Cache,
        slots: &mut [usize],
    ) -> SearchResult {
        debug_assert!(slots.len() >= self.slots);
        let bytecode = &*self.bytecode;
        self.find(
            #[cfg_attr(optimized, inline(always))]
            |c| bytecode.attempt(c),
            input,
            cache,
            slots,
        )
    }
}
