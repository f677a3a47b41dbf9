//! For this project's tests: running a plan that was put together at run time.

use alloc::vec;
use alloc::vec::Vec;

use super::Search;
use crate::matcher::plan::Plan;
use crate::matcher::slots::{Hit, UNSET};

/// How to search.
#[derive(Clone, Copy, Debug, Default)]
pub struct Trial<'a> {
    pub from: usize,
    pub is_anchored: bool,
    pub ignores_groups: bool,
    pub fixed_budget: Option<u32>,
    /// The lengths at which the text is searched before it is whole, as a stream would.
    pub cuts: &'a [usize],
}

impl Trial<'_> {
    /// Gives each match's rule and slots to `found`, with `None` for what is unset, and tells whether
    /// the budget lasted.
    pub fn run(
        self,
        plan: &Plan,
        slots: usize,
        text: &[u8],
        mut found: impl FnMut(usize, &mut dyn Iterator<Item = Option<usize>>),
    ) -> bool {
        let mut search = Search::new(self.from, self.fixed_budget);
        let (mut slots, mut dropped): (Vec<_>, _) = (vec![UNSET; slots], 0);
        for cut in self.cuts.iter().copied().map(Some).chain([None]) {
            let buffer = &text[dropped..cut.unwrap_or(text.len())];
            if cut.is_some() && search.wait().is_some_and(|wait| wait.goes_on(buffer)) {
                continue;
            }
            search.renew(cut.is_some());
            search.reads_groups = !self.ignores_groups;
            search.candidates.is_anchored = self.is_anchored;
            loop {
                match search
                    .next(buffer, &mut slots, |search, text, slots| search.find(plan, text, slots))
                {
                    Hit::Match { rule } => {
                        found(
                            rule,
                            &mut slots.iter().map(|&at| (at != UNSET).then(|| at + dropped)),
                        );
                    }
                    Hit::Exhausted { .. } => return false,
                    Hit::Nothing | Hit::Undecided { .. } => break,
                }
            }
            let unneeded = plan.context.start(buffer, search.at.min(buffer.len()));
            search.shift(unneeded);
            if let Some(wait) = search.wait() {
                wait.shift(unneeded);
            }
            dropped += unneeded;
        }
        true
    }
}
