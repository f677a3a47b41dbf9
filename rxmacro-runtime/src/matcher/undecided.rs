//! Whether a search by the fallback depends on text that a stream has not read yet.
//!
//! `regex` does not say, so this follows its automaton's threads, in order of preference, to the
//! end of the buffer.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use regex_automata::nfa::thompson::{NFA, State, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::Hir;

use super::fallback::CHECKED;
use super::{ByteSet, IN};
use crate::text::is_continuation;
use crate::text::unicode::{Decoded, decode, last_start};

pub(super) struct Watcher {
    nfa: NFA,
    /// The bytes that a match can contain.
    bytes: ByteSet,
    longest: usize,
}

/// A state, and the start of the attempt that reached it.
type Thread = (StateID, usize);

impl Watcher {
    pub fn new(patterns: &[Hir], is_text: bool) -> Watcher {
        let config = NFA::config().utf8(is_text).which_captures(WhichCaptures::None);
        let nfa = NFA::compiler().configure(config).build_many_from_hir(patterns).expect(CHECKED);
        let mut bytes = [0; 256];
        // The loop that makes a search unanchored takes any byte, but is no part of a match.
        let is_skip = |next| next == nfa.start_unanchored() && next != nfa.start_anchored();
        for byte in 0..=u8::MAX {
            if nfa.states().iter().filter_map(|state| step(state, byte)).any(|next| !is_skip(next))
            {
                bytes[usize::from(byte)] = IN;
            }
        }
        let longest =
            patterns.iter().map(|hir| hir.properties().maximum_len().unwrap_or(usize::MAX));
        Watcher { nfa, bytes, longest: longest.max().unwrap_or(0) }
    }

    /// How much of the text can be judged: a word boundary needs the whole next character.
    fn end(&self, text: &[u8]) -> usize {
        let last = last_start(text);
        let is_cut = self.nfa.look_set_any().contains_word_unicode()
            && decode(&text[last..]) == Decoded::Short;
        if is_cut { last } else { text.len() }
    }

    /// A place before which no attempt can reach the end of the text.
    pub fn horizon(&self, text: &[u8], from: usize) -> usize {
        let end = self.end(text);
        let floor = from.max(end.saturating_sub(self.longest));
        (floor..end).rfind(|&at| self.bytes[usize::from(text[at])] != IN).map_or(floor, |at| at + 1)
    }

    /// The first undecided start, or `None` if a match is certain before there is one.
    pub fn undecided(&self, text: &[u8], from: usize) -> Option<usize> {
        let end = self.end(text);
        let mut seen = vec![usize::MAX; self.nfa.states().len()];
        let (mut threads, mut pending): (Vec<Thread>, Vec<Thread>) = (Vec::new(), Vec::new());
        let mut matched = false;
        for at in from..=end {
            // `pending` is a stack: the thread that is preferred most is on top.
            let is_inside =
                self.nfa.is_utf8() && text.get(at).is_some_and(|&byte| is_continuation(byte));
            if !matched && !is_inside {
                pending.push((self.nfa.start_anchored(), at));
            }
            pending.extend(threads.drain(..).rev());
            while let Some((id, start)) = pending.pop() {
                if mem::replace(&mut seen[id.as_usize()], at) == at {
                    continue;
                }
                match self.nfa.state(id) {
                    State::Match { .. } => {
                        matched = true;
                        pending.clear();
                    }
                    State::Fail => {}
                    State::Capture { next, .. } => pending.push((*next, start)),
                    State::BinaryUnion { alt1, alt2 } => {
                        pending.extend([(*alt2, start), (*alt1, start)])
                    }
                    State::Union { alternates } => {
                        pending.extend(alternates.iter().rev().map(|&id| (id, start)))
                    }
                    _ if at == end => return Some(start),
                    State::Look { look, next } => {
                        pending.extend(
                            self.nfa
                                .look_matcher()
                                .matches(*look, text, at)
                                .then_some((*next, start)),
                        );
                    }
                    state => threads.extend(step(state, text[at]).map(|next| (next, start))),
                }
            }
            if matched && threads.is_empty() {
                return None;
            }
        }
        Some(end.max(from))
    }
}

fn step(state: &State, byte: u8) -> Option<StateID> {
    match state {
        State::ByteRange { trans } => trans.matches_byte(byte).then_some(trans.next),
        State::Sparse(sparse) => sparse.matches_byte(byte),
        State::Dense(dense) => dense.matches_byte(byte),
        _ => None,
    }
}
