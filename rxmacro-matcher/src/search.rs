//! The successive matches in a text, whatever engine finds them.

use crate::input::{Input, SearchResult, UNSET};
use crate::strategy::{Cache, Verdict};

/// The state of one call, or of one stage of a stream.
pub struct Search {
    /// Where the next match may start. After an empty match at the end, this is past the text.
    pub at: usize,
    /// As in an [`Input`].
    pub last: usize,
    pub is_partial: bool,
    pub reads_groups: bool,
    pub cache: Cache,
    last_end: usize,
}

impl Search {
    /// The search goes on from where the `verdict` of its filter has left off.
    /// `fixed_budget` is for tests: a small budget that does not grow, and a memo from the start.
    ///
    /// Unless every constructor under this one is inlined early, the parts are built apart and then
    /// copied, which doubles the time for a short line.
    #[cfg_attr(optimized, inline(always))]
    pub fn new(at: usize, fixed_budget: Option<u32>, verdict: Verdict) -> Search {
        let (last, cache) = (usize::MAX, Cache::new(fixed_budget, verdict));
        Search { at, last, is_partial: false, reads_groups: true, cache, last_end: UNSET }
    }

    /// Accounts for `len` bytes dropped from the front of the text. The cache must be clear.
    pub fn shift(&mut self, len: usize) {
        self.at -= len;
        if self.last_end != UNSET {
            self.last_end = self.last_end.checked_sub(len).unwrap_or(UNSET);
        }
    }

    /// The next match that `find` gives, under the rule of `regex`: an empty match never touches
    /// the end of the match before it. One that is empty only because of `\K` does not count as such.
    #[cfg_attr(optimized, inline(always))]
    pub fn next(
        &mut self,
        text: &[u8],
        slots: &mut [usize],
        find: impl Fn(&Input<'_>, &mut Cache, &mut [usize]) -> SearchResult,
    ) -> SearchResult {
        loop {
            let Search { at: first, last, is_partial, reads_groups, .. } = *self;
            let input = Input { text, first, last, is_partial, reads_groups };
            let result = find(&input, &mut self.cache, slots);
            match result {
                SearchResult::Match { start, .. } => {
                    let end = slots[1];
                    debug_assert!(first <= start && start <= last && start <= slots[0]);
                    debug_assert!(slots[0] <= end && end <= text.len());
                    self.at = end + usize::from(start == end);
                    if start == end && end == self.last_end {
                        continue;
                    }
                    self.last_end = end;
                }
                SearchResult::Nothing => self.at = first.max(text.len()),
                SearchResult::Undecided { at } | SearchResult::Exhausted { at } => {
                    debug_assert!(first <= at && at <= text.len());
                    debug_assert!(is_partial || result != SearchResult::Undecided { at });
                    self.at = at;
                }
            }
            return result;
        }
    }
}
