//! The rounds of an extended rule: generated code that matches again, and logs them.
//!
//! Each list has two slots after those of the groups: where its round started, and the place in the
//! log of the last one. Backtracking restores these as it does a group's, which undoes a round
//! without the log being told.

use alloc::vec;
use core::cell::RefCell;
use core::ops::Range;

use super::{Backtracker, Budget, Cursor};
use crate::matcher::input::{Hit, Input, UNSET};
use crate::matcher::rounds::{Log, Replay};

pub struct Rerun {
    /// The rule, and perhaps the rule up to the end of the text, for `match_whole`. The first that
    /// ends where the match does has taken the same path.
    pub attempts: &'static [fn(&mut Cursor<'_>, &mut Log) -> bool],
    /// The slots of the lists.
    pub lists: Range<usize>,
    pub slots: usize,
}

impl Replay for Rerun {
    fn replay(&self, text: &[u8], span: Range<usize>) -> Option<Log> {
        let input = Input::at(text, span.start);
        self.attempts.iter().find_map(|attempt| {
            let (log, mut slots) = (RefCell::default(), vec![UNSET; self.slots]);
            let attempt = |c: &mut Cursor<'_>| attempt(c, &mut log.borrow_mut());
            let hit = Backtracker::once(attempt, Budget::Large, &input, &mut slots);
            let mut log: Log = log.into_inner();
            for (list, slots) in slots[self.lists.clone()].chunks(2).enumerate() {
                log.list_mut(list).truncate(count(slots[1]));
            }
            (matches!(hit, Hit::Match { .. }) && slots[1] == span.end).then_some(log)
        })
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
