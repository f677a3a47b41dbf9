//! Whether a search depends on text that has not come yet, as far as a lazy DFA can tell.
//!
//! An attempt is decided once the DFA is dead. That takes one lookup for a byte, where to follow the
//! threads takes many steps. Each attempt runs by itself, since a state does not say where it began.

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::NFA;
use regex_automata::{Anchored, Input};

use crate::scan::work;

/// How many times over attempts may read a text. Past that the threads take over, which are linear.
const REREADINGS: usize = 16;

/// What becomes of an attempt.
pub(super) enum Status {
    Fails,
    Matches,
    Undecided,
    /// The DFA has given up, or the attempt ends too near the end of the text for it to tell.
    Unknown,
}

/// A DFA for [`Attempts`], unless the pattern is too large for one.
#[inline]
pub(super) fn build(nfa: &NFA) -> Option<DFA> {
    // A full cache is not cleared, so the number of a state stays valid.
    let config = DFA::config().unicode_word_boundary(true).minimum_cache_clear_count(Some(0));
    DFA::builder().configure(config).build_from_nfa(nfa.clone()).ok()
}

pub(super) struct Attempts<'a> {
    pub dfa: &'a DFA,
    pub cache: &'a mut Cache,
    pub text: &'a [u8],
}

impl Attempts<'_> {
    /// The first of these starts, from `from` on, that is not known to fail.
    #[inline]
    pub fn first(&mut self, from: usize, starts: impl Iterator<Item = usize>) -> (usize, Status) {
        let (mut read, mut furthest) = (0usize, from);
        for start in starts {
            let run = if read / REREADINGS > furthest - from { None } else { self.run(start) };
            match run {
                Some((Status::Fails, end)) => {
                    (read, furthest) = (read.saturating_add(end - start), furthest.max(end));
                }
                Some((status, _)) => return (start, status),
                None => return (start, Status::Unknown),
            }
        }
        (self.text.len(), Status::Unknown)
    }

    /// The status of one attempt, and how far it has read.
    #[inline]
    fn run(&mut self, start: usize) -> Option<(Status, usize)> {
        let input = Input::new(self.text).range(start..).anchored(Anchored::Yes);
        let mut state = self.dfa.start_state_forward(self.cache, &input).ok()?;
        let mut status = Status::Fails;
        for at in start..self.text.len() {
            work::count(1);
            state = self.next(state, self.text[at])?;
            if state.is_dead() {
                return Some((status, at + 1));
            } else if state.is_match() {
                status = Status::Matches;
            }
        }
        self.reads_on(state).then_some((Status::Undecided, self.text.len()))
    }

    /// Whether a thread is seen to take a further byte. The DFA reports a match one byte late, so only
    /// a state that outlives two bytes is sure to have one.
    #[inline]
    fn reads_on(&mut self, state: LazyStateID) -> bool {
        let bytes = self.dfa.byte_classes().representatives(..).filter_map(|unit| unit.as_u8());
        let mut outlives = bytes.filter_map(|byte| {
            let next = self.next(state, byte)?;
            self.next(next, byte)
        });
        outlives.any(|state| !state.is_dead())
    }

    /// `None` if the cache is full, or a Unicode word boundary meets a byte that is not ASCII.
    #[inline(always)]
    fn next(&mut self, state: LazyStateID, byte: u8) -> Option<LazyStateID> {
        self.dfa.next_state(self.cache, state, byte).ok().filter(|next| !next.is_quit())
    }
}
