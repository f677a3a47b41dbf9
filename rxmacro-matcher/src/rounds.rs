//! Every round of a repeated group, for `where n: Vec<T>`.
//!
//! A search keeps only the last round, and knows nothing of this. The others are found by a [`Replay`]
//! of the match, for which the planner has marked each group that is collected. On `id-1-23`, that of
//! `id(?:-(?<n>\d+))+` gives one list: `3..4` and `5..7`.

use alloc::vec::Vec;
use core::cell::Cell;
use core::ops::Range;

use crate::backtrack::Reruns;

/// Goes over a match once more. Each engine has one: `Walk` for a plain rule, and `Rerun` for an
/// extended one.
pub trait Replay {
    /// The rounds of the match whose attempt has this span, or `None` if the budget runs out. `kept` is
    /// what the search holds for the replays of its matches, if anything.
    fn replay(&self, text: &[u8], span: Range<usize>, kept: Option<&Cell<Reruns>>) -> Option<Log>;
}

/// A list of rounds for each name that is collected.
#[derive(Default)]
pub struct Log(Vec<Vec<[usize; 2]>>);

impl Log {
    /// The start and the end of each round.
    pub fn list(&self, list: usize) -> &[[usize; 2]] {
        self.0.get(list).map_or(&[], |rounds| rounds)
    }

    pub(crate) fn list_mut(&mut self, list: usize) -> &mut Vec<[usize; 2]> {
        if self.0.len() <= list {
            self.0.resize_with(list + 1, Vec::new);
        }
        &mut self.0[list]
    }
}
