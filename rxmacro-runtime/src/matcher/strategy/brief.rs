//! One attempt with none of the state of a search, for a lexer, whose next token nearly always starts
//! where the last one ended.
//!
//! It has a fixed credit. If that is not enough, or if there is no match and the caller wants a later
//! one, the search makes the same attempt again and is charged for it. So the time bound holds, as long
//! as none is made once the automaton has taken over.

use super::Cache;
use crate::matcher::backtrack::{Backtracker, Budget, Cursor};
use crate::matcher::input::{Input, SearchResult};
use crate::matcher::plan::{Plan, Strategy};

impl Plan {
    /// What an anchored search of a whole text would give, if a brief attempt can tell.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn attempt_briefly(
        &self,
        attempt: impl Fn(&mut Cursor<'_>) -> bool,
        text: &[u8],
        at: usize,
        slots: &mut [usize],
    ) -> Option<SearchResult> {
        let (prefilter, budget) = match self.strategy {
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
}

impl Cache {
    /// Whether a search that has come this far may still begin with a brief attempt.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn allows_brief_attempt(&self) -> bool {
        !self.fallback.has_begun()
    }
}
