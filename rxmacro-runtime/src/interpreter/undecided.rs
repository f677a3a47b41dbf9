//! Whether a search depends on text that a stream has not read yet.
//!
//! `regex` does not say. Most matches lie before a *horizon*, and need no more thought: for `\w+@\w+` and
//! a buffer that ends in `to a@b, c@`, no attempt that starts before the last space can get past it. For
//! the rest `attempts` asks a DFA. Where that cannot tell, this runs the NFA as a Pike VM does, to the end
//! of the buffer. The start of the most preferred thread that is still alive there is undecided.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{NFA, State, Transition, WhichCaptures};
use regex_automata::util::pool::Pool;
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::Hir;

use super::CHECKED;
use super::attempts::{self, Attempts, Status};
use crate::scan::work;
use crate::text::is_continuation;

pub(super) struct PartialMatcher {
    nfa: NFA,
    dfa: Option<DFA>,
    /// The bytes that a match can contain, and those at which one can start.
    bytes: [bool; 256],
    starts: [bool; 256],
    longest: usize,
    /// Kept between calls, so that a tiny read does not cost as much as the automaton is large.
    scratch: Pool<(Option<Cache>, Threads)>,
}

/// A state, and the start of the attempt that reached it.
type Thread = (StateID, usize);

#[derive(Default)]
struct Threads {
    /// Those that have read the current byte, the one that is preferred most first.
    next: Vec<Thread>,
    /// A stack of those that have yet to, the one that is preferred most on top.
    pending: Vec<Thread>,
    /// For each state, the stamp of the last place at which a thread was there.
    seen: Vec<u64>,
    stamp: u64,
}

impl PartialMatcher {
    #[inline]
    pub fn new(hir: &Hir, is_text: bool) -> PartialMatcher {
        let config = NFA::config().utf8(is_text).which_captures(WhichCaptures::None);
        let nfa = NFA::compiler().configure(config).build_from_hir(hir).expect(CHECKED);
        let (bytes, starts) = (readable(&nfa, false), readable(&nfa, true));
        let longest = hir.properties().maximum_len().unwrap_or(usize::MAX);
        let dfa = attempts::build(&nfa);
        PartialMatcher { nfa, dfa, bytes, starts, longest, scratch: Pool::new(Default::default) }
    }

    /// How much of the text can be judged: a word boundary needs the whole next character.
    #[inline]
    fn end(&self, text: &[u8]) -> usize {
        let is_cut = |&at: &usize| {
            str::from_utf8(&text[at..])
                .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
        };
        let has_words = self.nfa.look_set_any().contains_word_unicode();
        let mut last = text.len().saturating_sub(if has_words { 3 } else { 0 })..text.len();
        last.find(is_cut).unwrap_or(text.len())
    }

    /// A place before which no attempt can reach the end of the text.
    #[inline]
    pub fn horizon(&self, text: &[u8], from: usize) -> usize {
        let end = self.end(text);
        let floor = from.max(end.saturating_sub(self.longest));
        (floor..end).rfind(|&at| !self.bytes[usize::from(text[at])]).map_or(floor, |at| at + 1)
    }

    /// The first undecided start, or `None` if a match is certain before there is one.
    #[inline]
    pub fn undecided(&self, text: &[u8], from: usize) -> Option<usize> {
        let (cache, threads) = &mut *self.scratch.get();
        let Some(dfa) = &self.dfa else { return self.follow(threads, text, from) };
        let (cache, end) = (cache.get_or_insert_with(|| dfa.create_cache()), self.end(text));
        let starts = (from..end).filter(|&at| self.may_start(text[at]));
        match (Attempts { dfa, cache, text: &text[..end] }).first(from, starts) {
            (_, Status::Matches) => None,
            (start, Status::Undecided) => Some(start),
            (start, _) => self.follow(threads, text, start.max(from)),
        }
    }

    #[inline]
    fn may_start(&self, byte: u8) -> bool {
        self.starts[usize::from(byte)] && !(self.nfa.is_utf8() && is_continuation(byte))
    }

    /// [`Self::undecided`], for any pattern and text.
    #[inline]
    fn follow(&self, threads: &mut Threads, text: &[u8], from: usize) -> Option<usize> {
        let Threads { next: threads, pending, seen, stamp } = threads;
        seen.resize(self.nfa.states().len(), 0);
        threads.clear();
        pending.clear();
        let (end, mut matched) = (self.end(text), false);
        for at in from..=end {
            if !matched && text[..end].get(at).is_none_or(|&byte| self.may_start(byte)) {
                pending.push((self.nfa.start_anchored(), at));
            } else if threads.is_empty() {
                continue;
            }
            pending.extend(threads.drain(..).rev());
            *stamp += 1;
            while let Some((id, start)) = pending.pop() {
                work::count(1);
                if mem::replace(&mut seen[id.as_usize()], *stamp) == *stamp {
                    continue;
                }
                let state = self.nfa.state(id);
                match state {
                    State::Match { .. } => {
                        matched = true;
                        pending.clear();
                    }
                    State::Fail => {}
                    State::Look { .. } | State::ByteRange { .. } | State::Sparse(_)
                        if at == end =>
                    {
                        return Some(start);
                    }
                    State::Look { look, .. }
                        if !self.nfa.look_matcher().matches(*look, text, at) => {}
                    _ => {
                        choices(state, |next| pending.push((next, start)));
                        let taken = steps(state).iter().find(|step| step.matches_byte(text[at]));
                        threads.extend(taken.map(|step| (step.next, start)));
                    }
                }
            }
            if matched && threads.is_empty() {
                return None;
            }
        }
        Some(end.max(from))
    }
}

/// Gives the states that follow without a byte, the one that is preferred least first.
fn choices(state: &State, mut take: impl FnMut(StateID)) {
    match state {
        State::Capture { next, .. } | State::Look { next, .. } => take(*next),
        State::BinaryUnion { alt1, alt2 } => [*alt2, *alt1].into_iter().for_each(take),
        State::Union { alternates } => alternates.iter().rev().copied().for_each(take),
        _ => {}
    }
}

/// The ways to read a byte. The compiler makes no `Dense` states.
#[inline]
fn steps(state: &State) -> &[Transition] {
    match state {
        State::ByteRange { trans } => core::slice::from_ref(trans),
        State::Sparse(sparse) => &sparse.transitions,
        _ => &[],
    }
}

/// The bytes that an attempt can read, or those that it can find at its start.
#[inline]
fn readable(nfa: &NFA, only_first: bool) -> [bool; 256] {
    let (mut bytes, mut seen) = ([false; 256], vec![false; nfa.states().len()]);
    let mut pending = vec![nfa.start_anchored()];
    while let Some(id) = pending.pop() {
        if mem::replace(&mut seen[id.as_usize()], true) {
            continue;
        }
        let state = nfa.state(id);
        if only_first && matches!(state, State::Match { .. }) {
            return [true; 256];
        }
        choices(state, |next| pending.push(next));
        for step in steps(state) {
            bytes[usize::from(step.start)..=usize::from(step.end)].fill(true);
            pending.extend((!only_first).then_some(step.next));
        }
    }
    bytes
}
