//! Finding a match with the lazy DFA: forward to its end, then if need be in reverse to its start.
//!
//! The forward search notes each match state that it passes, and stops at the dead state. For `ab+c?`
//! on `aabbx`, with no prefilter:
//!
//! | after | threads | the search |
//! | --- | --- | --- |
//! | `a` | one, from 0 | notes 0 as its `floor`: no match starts before that |
//! | `aa` | one, from 1; the older has died | goes on |
//! | `aabb` | one, from 1 | notes the end 3, since a match is reported one symbol late |
//! | `aabbx` | none: the dead state | notes the end 4, and stops |
//!
//! A state knows whether its match stems from a thread that began at the floor, an *oldest* one. Most
//! matches do, and then the floor is the start. This one does not, and its rule has no fixed length, so a
//! reverse search from 4 finds 1.
//!
//! Whenever there is no thread, the prefilter may skip ahead. The threads that ran on past a match and
//! failed are handed to the next search, which `state` explains.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

use super::around::Haystack;
use super::program::Entry;
use super::state::{Mode, State};
use super::symbols::{self, PENDING, RESTART, RESTART_EARLY, STOP};
use super::table::{ASKS, DEAD, FLAGS, IDLE, Id, MATCHED, Table};
use crate::input::{Input, SearchResult};
use crate::prefilter::{Candidates, Prefilter};
use crate::scan::Scanner;
use crate::work;

/// A match without its groups.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
    pub rule: usize,
    /// The index of the rule among those of the program.
    pub(super) entry: usize,
}

/// How many bytes are read before asking whether the prefilter could skip ahead. Where it skips
/// little, it is asked less often.
const SHORTEST_STRIDE: usize = 8;
const LONGEST_STRIDE: usize = 512;

/// What one search of a text leaves for the next.
pub(super) struct Pass {
    candidates: Candidates,
    stride: usize,
    /// The place of [`Table::saved`], none of whose threads has led to a further match.
    saved_at: Option<usize>,
    /// How far the text has been read, and how much of it has been read again.
    read_to: usize,
    pub reread: usize,
}

/// Where a forward search stands.
struct Forward {
    id: Id,
    at: usize,
    /// No match starts before this place: the last at which there was no thread.
    floor: usize,
    /// The end of the best match so far. The state after it is [`Table::saved`].
    end: Option<usize>,
}

impl Pass {
    pub fn new() -> Pass {
        let candidates = Candidates::new(Scanner::NEW);
        Pass { candidates, stride: SHORTEST_STRIDE, saved_at: None, read_to: 0, reread: 0 }
    }

    pub fn candidate(
        &mut self,
        prefilter: &Prefilter,
        input: &Input<'_>,
        from: usize,
    ) -> Option<usize> {
        self.candidates.peek(prefilter, input, from)
    }

    /// The leftmost match, or why there is none. The first place of the input must be a candidate.
    #[cfg_attr(optimized, inline(always))]
    pub fn find(
        &mut self,
        prefilter: &Prefilter,
        table: &mut Table,
        input: &Input<'_>,
    ) -> Result<Span, SearchResult> {
        let Input { text, first, is_partial, .. } = *input;
        let haystack = Haystack::new(text, is_partial.then(|| table.symbols.certain(text)));
        let id = self.restart(table, haystack, first);
        let mut search = Forward { id, at: first, floor: first, end: None };
        self.run(prefilter, table, haystack, input, &mut search);
        self.reread += search.at.min(self.read_to).saturating_sub(first);
        self.read_to = self.read_to.max(search.at);

        let Forward { id, at, floor, .. } = search;
        if id & DEAD == 0 {
            // Only the end of a stream's buffer stops a search that has threads.
            let live = Vec::from(table.state(id).live);
            let id = table.after(id, PENDING);
            // The saved threads may yet match, or know nothing of the symbol at their place.
            self.saved_at = None;
            if id & DEAD == 0 {
                let waiting = table.add(State::of(Mode::Backward, &live));
                return Err(SearchResult::Undecided { at: table.start(waiting, text, floor, at) });
            }
            search.enter(table, id);
        }

        let State { matched, is_oldest_match, .. } = table.state(table.saved);
        let (Some(end), Some(entry)) = (search.end, matched) else {
            return Err(SearchResult::Nothing);
        };
        let entry = entry as usize;
        let Entry { rule, accept, len, .. } = table.program.entries[entry];
        if input.is_anchored() || is_oldest_match {
            return Ok(Span { start: floor, end, rule, entry });
        }
        if let Some(len) = len {
            return Ok(Span { start: end - len as usize, end, rule, entry });
        }
        let turning = table.origin(Mode::Turning, accept);
        let id = table.step(turning, Haystack::whole(text), end).unwrap_or(DEAD);
        Ok(Span { start: table.start(id, text, floor, end), end, rule, entry })
    }

    /// The state to begin with. It has the threads that earlier searches have followed in vain.
    #[cfg_attr(optimized, inline(always))]
    fn restart(&mut self, table: &mut Table, haystack: Haystack<'_>, first: usize) -> Id {
        let (Some(mut at), mut id) = (self.saved_at.take(), table.saved) else { return IDLE };
        while at < first && table.has_threads(id) {
            let Ok(next) = table.step(id, haystack, at) else { return IDLE };
            (id, at) = (next, at + 1);
        }
        match at.checked_sub(first) {
            Some(0) => table.after(id, RESTART),
            Some(1) => table.after(id, RESTART_EARLY),
            _ => IDLE,
        }
    }

    /// Goes on until no thread is left, or what comes next is not certain.
    #[cfg_attr(optimized, inline(always))]
    fn run(
        &mut self,
        prefilter: &Prefilter,
        table: &mut Table,
        haystack: Haystack<'_>,
        input: &Input<'_>,
        search: &mut Forward,
    ) {
        let mut stop_at = input.last.saturating_add(1);
        while search.id & DEAD == 0 {
            if search.at == stop_at {
                (search.id, stop_at) = (table.after(search.id, STOP), usize::MAX);
                if search.end.is_none() {
                    (table.saved, self.saved_at) = (search.id, Some(search.at));
                }
                continue;
            }
            if search.id == IDLE && search.at > input.first {
                let Some(at) = self.candidate(prefilter, input, search.at) else {
                    search.id = DEAD;
                    break;
                };
                let is_worth_it = at - search.at > 2 * SHORTEST_STRIDE;
                self.stride =
                    if is_worth_it { SHORTEST_STRIDE } else { LONGEST_STRIDE.min(2 * self.stride) };
                (search.at, search.floor) = (at, at);
            }
            let stop = (search.at + self.stride).min(stop_at);
            search.follow_known(table, haystack.text, search.at..stop.min(haystack.certain));
            if search.id == IDLE {
                search.floor = search.at;
            }
            if search.at < stop && search.id & DEAD == 0 {
                match table.step(search.id, haystack, search.at) {
                    Ok(id) => search.enter(table, id),
                    Err(id) => {
                        search.id = id;
                        break;
                    }
                }
                search.id |= DEAD * Id::from(search.at > haystack.text.len());
            }
        }
        self.saved_at = search.end.map(|end| end + 1).or(self.saved_at);
    }
}

impl Forward {
    /// Moves past a place, to the state that its symbol has led to.
    #[cfg_attr(optimized, inline(always))]
    fn enter(&mut self, table: &mut Table, id: Id) {
        if id & MATCHED != 0 {
            (self.end, table.saved) = (Some(self.at), id);
        }
        (self.id, self.at) = (id, self.at + 1);
    }

    /// The hot loop: follows cached transitions through some places. It stops at the dead state, and
    /// before a transition that is not cached or that asks about a look-around.
    #[cfg_attr(optimized, inline(always))]
    fn follow_known(&mut self, table: &mut Table, text: &[u8], places: Range<usize>) {
        let (symbols, next, window) = (&table.symbols, &table.next[..], &text[..places.end]);
        let (mut id, mut at, mut floor) = (self.id & !FLAGS, places.start, self.floor);
        let mut row = symbols.row_at(text, at);
        while let Some(&byte) = window.get(at) {
            work::count(1);
            floor = select_unpredictable(id == IDLE, at, floor);
            // The column of an unknown symbol has only unknown transitions.
            let symbol = row[usize::from(byte)];
            let mut to = next[id as usize + symbol as usize];
            if to & FLAGS != 0 {
                if symbol == symbols::UNKNOWN {
                    to = next[id as usize + symbols.recall_wide(text, at) as usize];
                }
                if to & ASKS != 0 {
                    break;
                }
                if to & MATCHED != 0 {
                    (self.end, table.saved) = (Some(at), to);
                }
                if to & DEAD != 0 {
                    (id, at) = (to, at + 1);
                    break;
                }
                to &= !FLAGS;
            }
            (id, row, at) = (to, symbols.row_after(byte), at + 1);
        }
        (self.id, self.at, self.floor) = (id, at, floor);
    }
}

impl Table {
    /// The earliest place, from `floor` on, at which a rule can start and so reach a state at `at`.
    ///
    /// The forward search has followed each path from there, and found all its look-around decided.
    /// So what the end of a stream's buffer makes of any other does not matter.
    #[cfg_attr(optimized, inline(always))]
    fn start(&mut self, mut id: Id, text: &[u8], floor: usize, mut at: usize) -> usize {
        debug_assert!(floor <= at);
        let mut start = at;
        while at > floor && id & DEAD == 0 {
            at -= 1;
            id = self.step(id, Haystack::whole(text), at).unwrap_or(DEAD);
            if id & MATCHED != 0 {
                start = at;
            }
        }
        start
    }
}
