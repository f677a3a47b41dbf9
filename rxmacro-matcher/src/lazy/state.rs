//! The states of the deterministic automaton.
//!
//! A state is a set of threads. Going forward they are in order of preference, and some are known to
//! have *failed*: an earlier search followed them to their end, and none led to a match. A thread
//! that meets a failed one is dropped.
//!
//! Take `.*[^A-Z]|[A-Z]` in a line of capitals. The first search must read the whole line to find that
//! `.*` fails, before it settles for one letter. Each later one would do the same; but its `.*` meets
//! the failed thread at once. So a search reads a place again only with a thread that no earlier
//! search had there, and a whole pass reads it at most once for each thread of the program.

use alloc::vec::Vec;

use super::program::Thread;

/// A state, which is stored as a list of numbers.
#[derive(Clone, Copy)]
pub(super) struct State<'a> {
    pub mode: Mode,
    /// Forward: the entry whose match ended before the last symbol. Backward: whether one starts.
    pub matched: Option<u32>,
    /// Threads that an earlier search has shown to lead to no match.
    pub failed: &'a [Thread],
    /// Threads that may yet match.
    pub live: &'a [Thread],
    /// How many of the live threads, from the first on, began at the search's floor: the last place at
    /// which there was no thread. If the match stems from one of them, it starts there, and needs no
    /// reverse search.
    pub oldest: u32,
    pub is_oldest_match: bool,
    /// The look-around that must be tested before the next symbol can be read.
    pub asks: Option<u32>,
    /// Those that have been tested at this place: twice the number of each, and one more if it
    /// holds, in order.
    pub facts: &'a [u32],
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    /// Forward and unanchored: new threads start at each place.
    Seeking,
    /// `Seeking`, but the failed threads have read this place's symbol already. A match is reported one
    /// symbol late, so that is how they stand when the next search starts at its end.
    SeekingEarly,
    /// Forward and anchored: no new threads start, as after a match has been seen.
    Finishing,
    /// The first step of a reverse search. It reads the symbol at the end of the match only for its
    /// assertions, since that byte is no part of the match.
    Turning,
    /// The rest of a reverse search.
    Backward,
}

pub(super) const NONE: u32 = u32::MAX;

impl<'a> State<'a> {
    pub fn of(mode: Mode, live: &'a [Thread]) -> State<'a> {
        let (matched, asks, failed, facts) = (None, None, &[][..], &[][..]);
        State { mode, matched, failed, live, oldest: 0, is_oldest_match: false, asks, facts }
    }

    #[inline]
    pub fn read(list: &'a [u32]) -> State<'a> {
        use Mode::*;
        let (facts, threads) = list[7..].split_at(list[5] as usize);
        let (failed, live) = threads.split_at(list[6] as usize);
        let mode = [Seeking, SeekingEarly, Finishing, Turning, Backward][list[0] as usize];
        let [matched, asks] = [list[1], list[2]].map(|value| (value != NONE).then_some(value));
        let (oldest, is_oldest_match) = (list[3], list[4] != 0);
        State { mode, matched, failed, live, oldest, is_oldest_match, asks, facts }
    }

    pub fn write(self, list: &mut Vec<u32>) {
        let State { mode, matched, failed, live, oldest, is_oldest_match, asks, facts } = self;
        list.clear();
        list.extend([mode as u32, matched.unwrap_or(NONE), asks.unwrap_or(NONE)]);
        list.extend([oldest, is_oldest_match.into(), facts.len() as u32, failed.len() as u32]);
        [facts, failed, live].into_iter().for_each(|part| list.extend_from_slice(part));
    }

    /// Whether no later symbol can lead to a match.
    pub fn is_dead(self) -> bool {
        self.live.is_empty() && !matches!(self.mode, Mode::Seeking | Mode::SeekingEarly)
    }
}
