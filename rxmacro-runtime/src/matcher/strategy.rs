//! Which engine runs when. This is the only place that knows more than one.
//!
//! 1. Before a search of a whole text, the [`Filter`] is asked. For most words that is the answer.
//! 2. Generated code searches. If it is not proven to be linear, it has a budget.
//! 3. If plain rules use that up, the lazy automaton starts afresh at the place of the attempt, and
//!    finishes the pass. Extended rules beside them stay with their code, now on the large budget.
//!
//! Each step follows from the plan and the text alone. All that outlasts a call is the automaton's
//! table of transitions, which saves time and decides nothing.

use super::backtrack::{Attempt, Backtracker, Budget, Code, Cursor, Wait};
use super::input::{Hit, Input};
use super::lazy::Lazy;
use super::plan::{Fallback, Filter, Plan, Strategy};
use crate::scan::Scanner;

/// What the engines keep from one match to the next, for one text.
pub struct Cache {
    backtracker: Backtracker,
    /// Once the fallback has taken over.
    lazy: Option<Lazy>,
    /// For a parsed pattern in a stream's buffer: attempts that start before here cannot reach its end.
    pub horizon: Option<usize>,
}

impl Cache {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn new(fixed_budget: Option<u32>, verdict: Verdict) -> Cache {
        let scanner = if let Verdict::Maybe(scanner) = verdict { scanner } else { Scanner::new() };
        Cache { backtracker: Backtracker::new(fixed_budget, scanner), lazy: None, horizon: None }
    }

    /// Makes it fit for another text, and gives what the last attempt was waiting for.
    pub(crate) fn clear(&mut self) -> Option<Wait> {
        let wait = self.backtracker.wait();
        *self = Cache::new(self.backtracker.fixed_budget(), Verdict::UNASKED);
        wait
    }
}

/// What a [`Filter`] makes of a whole text.
#[derive(Clone, Copy)]
pub enum Verdict {
    No,
    Yes,
    /// With the scan as far as it has come.
    Maybe(Scanner),
}

impl Verdict {
    pub(crate) const UNASKED: Verdict = Verdict::Maybe(Scanner::new());

    #[cfg_attr(optimized, inline(always))]
    fn of(is_match: impl FnOnce(&mut Scanner) -> Option<bool>) -> Verdict {
        let mut scanner = Scanner::new();
        match is_match(&mut scanner) {
            Some(false) => Verdict::No,
            Some(true) => Verdict::Yes,
            None => Verdict::Maybe(scanner),
        }
    }
}

impl Filter {
    /// `wants_match` is whether the caller needs more than a "yes".
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn check(&self, text: &[u8], wants_match: bool) -> Verdict {
        Verdict::of(|scanner| self.is_match(text, wants_match, scanner))
    }

    /// [`check`](Self::check) in code that all filters share. Its result comes in a register.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn check_shared(&self, text: &[u8], wants_match: bool) -> Verdict {
        #[inline(never)]
        fn shared(
            filter: &Filter,
            text: &[u8],
            wants_match: bool,
            scanner: &mut Scanner,
        ) -> Option<bool> {
            filter.is_match(text, wants_match, scanner)
        }
        Verdict::of(|scanner| shared(self, text, wants_match, scanner))
    }

    #[cfg_attr(optimized, inline(always))]
    fn is_match(&self, text: &[u8], wants_match: bool, scanner: &mut Scanner) -> Option<bool> {
        if text.len() < self.shortest || text.len() > self.longest {
            return Some(false);
        }
        if let Some(dfa) = &self.dfa
            && let Some(len) = dfa.worth(text, wants_match)
        {
            return dfa.is_match(text, len);
        }
        self.prefilter?.rejects(text, scanner).then_some(false)
    }
}

impl Plan {
    /// The leftmost match. With one cache, `input.first` must not decrease.
    ///
    /// The `attempt` is the generated code of the plan. Were it a field, the optimiser would find out
    /// late which function that is, and go over each rule twice.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn find(
        &self,
        attempt: impl Fn(&mut Cursor<'_>) -> bool + Copy,
        input: &Input<'_>,
        cache: &mut Cache,
        slots: &mut [usize],
    ) -> Hit {
        let (prefilter, budget, fallback) = match &self.strategy {
            Strategy::Linear(prefilter) => (prefilter, Budget::Unlimited, None),
            Strategy::Backtracking(prefilter) => (prefilter, Budget::Large, None),
            Strategy::Guarded { prefilter, rounds, fallback } if cache.lazy.is_none() => {
                (prefilter, Budget::Small { rounds: *rounds }, Some(fallback))
            }
            Strategy::Guarded { fallback, .. } | Strategy::Automaton(fallback) => {
                return fallback.find(*input, cache, slots);
            }
        };
        match (cache.backtracker.find(Code { attempt, prefilter }, budget, input, slots), fallback)
        {
            (Hit::Exhausted { at }, Some(fallback)) => {
                fallback.find(Input { first: at, ..*input }, cache, slots)
            }
            (hit, _) => hit,
        }
    }

    /// [`find`](Self::find) in code that all plans share, for one that is not worth a copy of its own.
    #[inline(never)]
    pub(crate) fn find_shared(
        &self,
        attempt: Attempt,
        input: &Input<'_>,
        cache: &mut Cache,
        slots: &mut [usize],
    ) -> Hit {
        self.find(attempt, input, cache, slots)
    }
}

impl Fallback {
    #[inline(never)]
    fn find(self, input: Input<'_>, cache: &mut Cache, slots: &mut [usize]) -> Hit {
        let Cache { backtracker, lazy, .. } = cache;
        let lazy = lazy.get_or_insert_with(|| {
            let fixed_budget = backtracker.fixed_budget();
            *backtracker = Backtracker::new(fixed_budget, Scanner::new());
            // For tests: an odd budget also leaves the automaton no room.
            Lazy::new(self.plain, fixed_budget.is_some_and(|units| units % 2 == 1))
        });
        match self.extended {
            None => lazy.find(&input, slots),
            Some(code) => Mixed { lazy, backtracker, code }.find(input, slots),
        }
    }
}

/// Plain and extended rules together.
///
/// The engines take turns along the text, and neither is asked about a place until all places before
/// it are known to start no match. So text that one rule consumes costs another nothing.
struct Mixed<'a> {
    lazy: &'a mut Lazy,
    backtracker: &'a mut Backtracker,
    code: &'a Code,
}

impl Mixed<'_> {
    fn find(&mut self, mut input: Input<'_>, slots: &mut [usize]) -> Hit {
        while let Some(at) = self.backtracker.candidate(self.code, &input) {
            let mut hit = Hit::Nothing;
            if at > input.first {
                hit = self.plain(&Input { last: at - 1, ..input }, slots);
            }
            if hit == Hit::Nothing {
                hit = self.in_order(&Input { first: at, last: at, ..input }, slots);
            }
            if hit != Hit::Nothing {
                return hit;
            }
            input.first = at + 1;
        }
        self.plain(&input, slots)
    }

    /// The first rule that matches at one place. The automaton answers for all plain rules at once.
    fn in_order(&mut self, input: &Input<'_>, slots: &mut [usize]) -> Hit {
        let first_plain = self.lazy.first_rule();
        let hit = self.backtracker.attempt(self.code, 0..first_plain, input, slots);
        if hit != Hit::Nothing {
            return hit;
        }
        let found = self.lazy.find_span(input);
        let rules = match &found {
            _ if !self.pay(input) => return Hit::Exhausted { at: input.first },
            Ok(span) => first_plain..span.rule(),
            Err(Hit::Nothing) => first_plain..usize::MAX,
            Err(undecided) => return *undecided,
        };
        match (self.backtracker.attempt(self.code, rules, input, slots), found) {
            (Hit::Nothing, Ok(span)) => self.lazy.fill(span, input, slots),
            (hit, _) => hit,
        }
    }

    fn plain(&mut self, input: &Input<'_>, slots: &mut [usize]) -> Hit {
        let hit = self.lazy.find(input, slots);
        if self.pay(input) { hit } else { Hit::Exhausted { at: input.first.min(input.text.len()) } }
    }

    /// An extended rule that stands between plain ones can win against a long match of a later one.
    /// The automaton then reads that text again, which is backtracking like any other.
    fn pay(&mut self, input: &Input<'_>) -> bool {
        self.backtracker.charge(self.lazy.take_reread(), input)
    }
}
