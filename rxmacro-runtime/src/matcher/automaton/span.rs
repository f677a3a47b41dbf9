//! Finding a match with the deterministic automaton: forward to its end, then if need be back to
//! its start.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

use super::state::{Mode, State};
use super::symbols::{self, PENDING, RESTART, RESTART_EARLY};
use super::table::{DEAD, FLAGS, IDLE, Id, MATCHED, Table};
use crate::matcher::seek::{Candidates, Seek};
use crate::matcher::slots::Hit;
use crate::scan::work;

/// What to search.
pub(in crate::matcher) struct Query<'a> {
    pub text: &'a [u8],
    pub from: usize,
    /// Whether more text may come.
    pub partial: bool,
    pub seek: &'a Seek,
    pub candidates: &'a mut Candidates,
}

/// A match without its groups.
#[derive(Clone, Copy)]
pub(in crate::matcher) struct Located {
    pub start: usize,
    pub end: usize,
    pub(super) entry: usize,
}

/// How many bytes are read before asking whether `seek` could skip ahead. Where it skips little, it
/// is asked less often.
const SHORTEST_STRIDE: usize = 8;
const LONGEST_STRIDE: usize = 512;

impl Table {
    /// The leftmost match. `last_end` is the end of the one before it in this text, if there is one.
    #[cfg_attr(optimized, inline(always))]
    pub fn find(&mut self, query: Query<'_>, last_end: Option<usize>) -> Result<Located, Hit> {
        let Query { text, from, partial, seek, candidates } = query;
        let is_anchored = candidates.is_anchored(seek);
        if from > text.len() || (is_anchored && from > 0) {
            return Err(Hit::Nothing);
        }
        let mut id = match last_end {
            _ if is_anchored => {
                candidates.next(seek, text, 0, partial).ok_or(Hit::Nothing)?;
                self.anchored()
            }
            Some(end) if from >= end && from <= end + 1 => {
                self.after(self.after_match, if from == end { RESTART_EARLY } else { RESTART })
            }
            _ => IDLE,
        };
        let limit = if partial { self.symbols.certain(text) } else { text.len() };

        // No match starts before `floor`: the last place at which the search was idle.
        let (mut at, mut floor, mut end, mut stride) = (from, from, None, SHORTEST_STRIDE);
        while at < limit && id & DEAD == 0 {
            if id == IDLE {
                floor = candidates.next(seek, text, at, partial).ok_or(Hit::Nothing)?;
                let is_worth_it = floor - at > 2 * SHORTEST_STRIDE;
                stride = if is_worth_it { SHORTEST_STRIDE } else { LONGEST_STRIDE.min(2 * stride) };
                at = floor;
            }
            let stop = limit.min(at + stride);
            (id, at) = self.known_forward(id, text, at..stop, &mut floor, &mut end);
            if at < stop {
                id = self.after_place(id, text, at);
                self.note(id, at, &mut end);
                at += 1;
            }
        }

        if id == IDLE {
            floor = at;
        }
        if id & DEAD == 0 && partial {
            let live = Vec::from(self.state(id).live);
            id = self.after(id, PENDING);
            if id & DEAD == 0 {
                let waiting = self.add(State::of(Mode::Backward, &live));
                return Err(Hit::Undecided { at: self.start(waiting, text, floor, at) });
            }
            self.note(id, at, &mut end);
        } else if id & DEAD == 0 {
            id = self.after_place(id, text, at);
            self.note(id, at, &mut end);
        }

        let State { matched, is_eldest_match, .. } = self.state(self.after_match);
        let (Some(end), Some(entry)) = (end, matched) else {
            return Err(Hit::Nothing);
        };
        let entry = entry as usize;
        self.read_to = at;
        if is_anchored || is_eldest_match {
            return Ok(Located { start: floor, end, entry });
        }
        let turning = self.turning(entry);
        let id = self.after_place(turning, text, end);
        Ok(Located { start: self.start(id, text, floor, end), end, entry })
    }

    #[cfg_attr(optimized, inline(always))]
    fn note(&mut self, id: Id, at: usize, end: &mut Option<usize>) {
        work::count(1);
        if id & MATCHED != 0 {
            (*end, self.after_match) = (Some(at), id);
        }
    }

    /// Follows known transitions from a live state, up to `stop` or to one that is unknown or dead.
    #[cfg_attr(optimized, inline(always))]
    fn known_forward(
        &mut self,
        id: Id,
        text: &[u8],
        Range { start: mut at, end: stop }: Range<usize>,
        floor: &mut usize,
        end: &mut Option<usize>,
    ) -> (Id, usize) {
        let (symbols, table, window) = (&self.symbols, &self.next[..], &text[..stop]);
        let (mut id, mut row, mut idle) = (id & !FLAGS, symbols.row_at(text, at), *floor);
        while let Some(&byte) = window.get(at) {
            work::count(1);
            idle = select_unpredictable(id == IDLE, at, idle);
            // The column of an unknown symbol has only unknown transitions.
            let symbol = row[usize::from(byte)];
            let mut next = table[id as usize + symbol as usize];
            if next & FLAGS != 0 {
                if symbol == symbols::UNKNOWN {
                    next = table[id as usize + symbols.recall_wide(text, at) as usize];
                }
                if next & DEAD != 0 {
                    break;
                }
                if next & MATCHED != 0 {
                    (*end, self.after_match, next) = (Some(at), next, next & !FLAGS);
                }
            }
            (id, row, at) = (next, symbols.row_after(byte), at + 1);
        }
        *floor = idle;
        (id, at)
    }

    /// The earliest place, from `floor` on, at which a rule can start and so reach a state at `at`.
    #[cfg_attr(optimized, inline(always))]
    fn start(&mut self, mut id: Id, text: &[u8], floor: usize, mut at: usize) -> usize {
        let mut start = at;
        while at > floor && id & DEAD == 0 {
            work::count(1);
            at -= 1;
            id = self.after_place(id, text, at);
            if id & MATCHED != 0 {
                start = at;
            }
        }
        start
    }
}
