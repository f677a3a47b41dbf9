//! One attempt with none of the state of a search, for a lexer, whose next token nearly always starts
//! where the last one ended.
//!
//! It has a fixed credit. If that is not enough, or if there is no match and the caller wants a later
//! one, the search makes the same attempt again and is charged for it. So the time bound holds, as long
//! as none is made once the automaton has taken over.

use super::Cache;
use crate::backtrack::{Backtracker, Budget, Cursor};
use crate::input::{Input, SearchResult};
use crate::plan::{Plan, Strategy};

impl Plan {
    /// What an anchored search of a whole text would give, if a brief attempt can tell.
    #[cfg_attr(optimized, inline(always))]
    pub fn attempt_briefly(
        &self,
        attempt: impl Fn(&mut Cursor<'_>) -> bool,
        text: &[u8],
        at: usize,
        slots: &mut [usize],
    ) -> Option<SearchResult> {
        let (prefilter, budget) = match &self.strategy {
            Strategy::Linear(prefilter) => (prefilter, Budget::Unlimited),
            Strategy::Guarded { prefilter, .. } => (prefilter, Budget::Brief),
            Strategy::Backtracking(_) | Strategy::Automaton(_) => return None,
        };
        if !prefilter.can_start(text, at) {
            return Some(SearchResult::Nothing);
        }
        match Backtracker::once(attempt, budget, &Input::at(text, at), slots) {
            SearchResult::Exhausted { .. } => None,
            result => Some(result),
        }
    }

    /// The leftmost match: from a brief attempt, or else what `find` gives.
    #[cfg_attr(optimized, inline(always))]
    pub fn find_token(
        &self,
        attempt: impl Fn(&mut Cursor<'_>) -> bool,
        find: impl Fn(&Input<'_>, &mut Cache, &mut [usize]) -> SearchResult,
        input: &Input<'_>,
        cache: &mut Cache,
        slots: &mut [usize],
    ) -> SearchResult {
        if !cache.fallback.has_begun()
            && let Some(result @ SearchResult::Match { .. }) =
                self.attempt_briefly(attempt, input.text, input.first, slots)
        {
            return result;
        }
        // A copy, so that the usual way need not put the input in memory.
        find(&{ *input }, cache, slots)
    }
}
