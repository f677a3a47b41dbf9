//! The engine for steps: it tries the rules at each candidate place, within a budget.
//!
//! A macro writes one function, which makes an attempt with a [`Cursor`]. Each step of a cursor
//! gives whether it matched, so that a sequence is a chain of `&&`. For `\[(\d+)\]` the function is this,
//! but for a note after the run of where the search may go on if the attempt fails:
//!
//! ```text
//! c.literal(b"[") && c.mark(2) && c.some(DIGITS) && c.mark(3) && c.literal(b"]")
//! ```
//!
//! After `false` the cursor is left anywhere; whoever tries something else rewinds it first. That is
//! what `budget` charges for.
//!
//! Rules that no macro has seen have the same steps as [`bytecode`], for the `interpreter`.

mod backref;
mod behind;
mod budget;
pub mod bytecode;
mod cursor;
mod interpreter;
mod memo;
mod outlined;
mod partial;
mod rerun;
mod stack;

use core::cell::Cell;
use core::ops::Range;

pub use self::behind::Context;
pub(crate) use self::budget::Budget;
pub use self::budget::DfaCost;
pub use self::bytecode::Bytecode;
pub use self::cursor::Cursor;
use self::cursor::Scratch;
pub use self::partial::OpenRun;
pub use self::rerun::{Rerun, Reruns};
pub use self::stack::{Returns, Stack};
use crate::input::{Input, SearchResult};
use crate::prefilter::{Candidates, Prefilter};
use crate::scan::Scanner;
use crate::work;

/// Generated code, which tries its rules in turn at the cursor.
pub type Attempt = fn(&mut Cursor<'_>) -> bool;

/// The steps' way through one text. After [`SearchResult::Undecided`] or [`SearchResult::Exhausted`] it is spent.
pub(crate) struct Backtracker {
    candidates: Candidates,
    scratch: Scratch,
}

impl Backtracker {
    /// The scanner is new, or has begun on the same text with the same prefilter.
    #[cfg_attr(optimized, inline(always))]
    pub fn new(fixed_budget: Option<u32>, scanner: Scanner) -> Backtracker {
        Backtracker { candidates: Candidates::new(scanner), scratch: Scratch::new(fixed_budget) }
    }

    pub fn fixed_budget(&self) -> Option<u32> {
        self.scratch.account.fixed
    }

    /// What an undecided attempt is waiting for.
    pub fn take_open_run(&mut self) -> Option<OpenRun> {
        self.scratch.partial.open_run.take()
    }

    /// What the replays of its matches keep, once it has a memo.
    #[cfg_attr(optimized, inline(always))]
    pub fn reruns(&mut self) -> Option<&Cell<Reruns>> {
        self.scratch.memo.as_mut().map(|memo| Cell::from_mut(&mut memo.reruns))
    }

    /// The leftmost match. The input must be anchored, or else have no last place.
    #[cfg_attr(optimized, inline(always))]
    pub fn search(
        &mut self,
        attempt: impl Fn(&mut Cursor<'_>) -> bool + Copy,
        prefilter: &Prefilter,
        budget: Budget,
        input: &Input<'_>,
        slots: &mut [usize],
    ) -> SearchResult {
        debug_assert!(input.last == usize::MAX || input.last <= input.first);
        let mut from = input.first;
        while let Some(start) = self.candidates.next(prefilter, input, from) {
            match self.run(attempt, budget, 0..usize::MAX, &Input { first: start, ..*input }, slots)
            {
                Ok(result) => return result,
                Err(next) => {
                    debug_assert!(next > start);
                    from = next;
                }
            }
        }
        SearchResult::Nothing
    }

    /// The first place of the input at which an [`attempt`](Self::attempt) may match.
    pub fn candidate(&mut self, prefilter: &Prefilter, input: &Input<'_>) -> Option<usize> {
        self.candidates.peek(prefilter, input, input.first)
    }

    /// Tries some of the rules at the first place of the input, under the large budget.
    pub fn attempt(
        &mut self,
        attempt: impl Fn(&mut Cursor<'_>) -> bool,
        rules: Range<usize>,
        input: &Input<'_>,
        slots: &mut [usize],
    ) -> SearchResult {
        self.run(attempt, Budget::Large, rules, input, slots).unwrap_or(SearchResult::Nothing)
    }

    /// Tries all the rules at the first place of the input, and keeps nothing.
    #[cfg_attr(optimized, inline(always))]
    pub fn once(
        attempt: impl Fn(&mut Cursor<'_>) -> bool,
        budget: Budget,
        input: &Input<'_>,
        slots: &mut [usize],
    ) -> SearchResult {
        let mut backtracker = Backtracker::new(None, Scanner::NEW);
        backtracker
            .run(attempt, budget, 0..usize::MAX, input, slots)
            .unwrap_or(SearchResult::Nothing)
    }

    /// Makes one attempt. If that fails, gives the first place at which another may not.
    #[cfg_attr(optimized, inline(always))]
    fn run(
        &mut self,
        attempt: impl Fn(&mut Cursor<'_>) -> bool,
        budget: Budget,
        rules: Range<usize>,
        input: &Input<'_>,
        slots: &mut [usize],
    ) -> Result<SearchResult, usize> {
        work::count(1);
        let (start, scratch) = (input.first, &mut self.scratch);
        let mut c = Cursor::new(input, slots, scratch, budget, rules);
        let matched = attempt(&mut c);
        let rule = c.finish(matched);
        if scratch.partial.has_hit_end {
            Ok(SearchResult::Undecided { at: start })
        } else if !matches!(budget, Budget::Unlimited) && scratch.account.is_exhausted {
            Ok(SearchResult::Exhausted { at: start })
        } else {
            rule.map(|rule| SearchResult::Match { rule, start })
        }
    }
}
