//! The rounds of an extended rule: steps that match again, and log them.
//!
//! Each list has two slots after those of the groups: where its round started, and the place in the
//! log of the last one. Backtracking restores these as it does a group's, which undoes a round
//! without the log being told.
//!
//! An attempt may read far past its match, as in `(?![^<]*>)`. Until the search has a memo, it has paid
//! for that in full, and the rerun costs as much again. From then on the reruns keep a memo and a
//! budget from one match to the next, as the search does.

use alloc::vec;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::ops::Range;
use core::ptr;

use super::{Backtracker, Budget, Cursor};
use crate::input::{Input, SearchResult, UNSET};
use crate::rounds::{Log, Replay};
use crate::scan::Scanner;

pub struct Rerun<'a, A = fn(&mut Cursor<'_>, &mut Log) -> bool> {
    /// The rule, and perhaps the rule up to the end of the text, for `match_whole`. The first that
    /// ends where the match does has taken the same path.
    pub attempts: &'a [A],
    /// The slots of the lists.
    pub lists: Range<usize>,
    pub slots: usize,
}

/// What the reruns of one search keep: a backtracker for each attempt.
#[derive(Default)]
pub struct Reruns(Vec<(Key, Backtracker)>);

/// The address of a [`Rerun`], and the number of one of its attempts.
type Key = (usize, usize);

impl Reruns {
    fn run(
        &mut self,
        key: Key,
        attempt: impl Fn(&mut Cursor<'_>) -> bool,
        input: &Input<'_>,
        slots: &mut [usize],
    ) -> SearchResult {
        let at = self.0.iter().position(|&(known, _)| known == key).unwrap_or_else(|| {
            self.0.push((key, Backtracker::new(None, Scanner::NEW)));
            self.0.len() - 1
        });
        self.0[at]
            .1
            .run(attempt, Budget::Large, 0..usize::MAX, input, slots)
            .unwrap_or(SearchResult::Nothing)
    }
}

impl<A: Fn(&mut Cursor<'_>, &mut Log) -> bool> Replay for Rerun<'_, A> {
    fn replay(&self, text: &[u8], span: Range<usize>, kept: Option<&Cell<Reruns>>) -> Option<Log> {
        let input = Input::at(text, span.start);
        let mut reruns = kept.map(Cell::take).unwrap_or_default();
        let log = self.attempts.iter().enumerate().find_map(|(number, attempt)| {
            let (log, mut slots) = (RefCell::default(), vec![UNSET; self.slots]);
            let attempt = |c: &mut Cursor<'_>| attempt(c, &mut log.borrow_mut());
            let result =
                reruns.run((ptr::from_ref(self).addr(), number), attempt, &input, &mut slots);
            let mut log: Log = log.into_inner();
            for (list, slots) in slots[self.lists.clone()].chunks(2).enumerate() {
                log.list_mut(list).truncate(count(slots[1]));
            }
            (matches!(result, SearchResult::Match { .. }) && slots[1] == span.end).then_some(log)
        });
        if let Some(kept) = kept {
            kept.set(reruns);
        }
        log
    }
}

impl Cursor<'_> {
    /// Ends a round of the list whose slots start at `slot`.
    pub fn round(&mut self, log: &mut Log, list: usize, slot: usize) -> bool {
        let (rounds, count) = (log.list_mut(list), count(self.get(slot + 1)));
        rounds.truncate(count);
        rounds.push([self.get(slot), self.at()]);
        self.set(slot + 1, count)
    }
}

/// How many rounds there are, given the place of the last.
fn count(last: usize) -> usize {
    if last == UNSET { 0 } else { last + 1 }
}
