//! For this project's tests: running a plan in each of the ways that the runtime does.

use alloc::vec;
use alloc::vec::Vec;

use crate::backtrack::OpenRun;
use crate::input::{Input, SearchResult, UNSET};
use crate::plan::Plan;
use crate::search::Search;
use crate::strategy::Verdict;

/// How to search.
#[derive(Clone, Copy, Debug, Default)]
pub struct Trial<'a> {
    pub from: usize,
    /// Whether only a match at `from` counts.
    pub is_anchored: bool,
    pub ignores_groups: bool,
    pub fixed_budget: Option<u32>,
    /// The lengths at which the text is searched before it is whole, as a stream would.
    pub cuts: &'a [usize],
}

impl Trial<'_> {
    /// Whether no text that may follow can change what an anchored search gives.
    pub fn is_decided(self, plan: &Plan, text: &[u8]) -> bool {
        let mut search = Search::new(self.from, self.fixed_budget, Verdict::UNASKED);
        (search.last, search.is_partial) = (self.from, true);
        let find =
            |input: &Input<'_>, cache: &mut _, slots: &mut _| plan.interpret(input, cache, slots);
        matches!(
            search.next(text, &mut vec![UNSET; plan.slots], find),
            SearchResult::Match { .. } | SearchResult::Nothing
        )
    }

    /// Gives each match's rule and slots to `found`, with `None` for what is unset, and tells whether
    /// the budget lasted.
    pub fn run(
        self,
        plan: &Plan,
        text: &[u8],
        mut found: impl FnMut(usize, &mut dyn Iterator<Item = Option<usize>>),
    ) -> bool {
        let is_whole = self.from == 0 && !self.is_anchored && self.cuts.is_empty();
        let verdict = if is_whole { plan.filter.check(text) } else { Verdict::UNASKED };
        let mut search = Search::new(self.from, self.fixed_budget, verdict);
        let (mut slots, mut dropped): (Vec<_>, _) = (vec![UNSET; plan.slots], 0);
        let mut open_run: Option<OpenRun> = None;
        search.reads_groups = !self.ignores_groups;
        if self.is_anchored {
            search.last = self.from;
        }
        for cut in self.cuts.iter().copied().map(Some).chain([None]) {
            let buffer = &text[dropped..cut.unwrap_or(text.len())];
            if cut.is_some() && open_run.as_mut().is_some_and(|open_run| open_run.goes_on(buffer)) {
                continue;
            }
            search.is_partial = cut.is_some();
            loop {
                match search.next(buffer, &mut slots, |input, cache, slots| {
                    plan.interpret(input, cache, slots)
                }) {
                    SearchResult::Match { rule, .. } => {
                        found(
                            rule,
                            &mut slots.iter().map(|&at| (at != UNSET).then(|| at + dropped)),
                        );
                        if self.is_anchored {
                            return true;
                        }
                    }
                    SearchResult::Exhausted { .. } => return false,
                    _ if cut.is_none() => return true,
                    _ => break,
                }
            }
            open_run = search.cache.clear();
            let unneeded = plan.context.start(buffer, search.at.min(buffer.len()));
            search.shift(unneeded);
            if let Some(open_run) = &mut open_run {
                open_run.shift(unneeded);
            }
            dropped += unneeded;
        }
        true
    }
}
