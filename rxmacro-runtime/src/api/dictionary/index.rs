//! Finding the leftmost and longest key, with an automaton of `aho-corasick`.
//!
//! That crate's own search is used where it is safe and fastest: for short keys that are read as they
//! stand. Otherwise the automaton is stepped here, through the [`Spelling`] of the text.
//!
//! Stepping also tells a stream what is undecided. Each state stands for a prefix of a key, so the
//! state at the end of the text says how much of it a match may still take: with the key `catfish`,
//! `a catfi` ends in the state for `catfi`, and five characters are held back.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::ControlFlow;

use aho_corasick::automaton::{Automaton, StateID};
use aho_corasick::dfa::DFA;
use aho_corasick::nfa::{contiguous, noncontiguous};
use aho_corasick::{Anchored, BuildError, MatchKind};
use once_cell::race::OnceBox;

use super::spelling::Spelling;
use crate::matcher::{Hit, Input};
use crate::scan::work;
use crate::text::unicode::last_start;

/// A full table of transitions is the fastest, but takes up to 1 KiB for each byte of the keys.
const MAX_TABLE_BYTES: usize = 2 << 20;

/// To fill that table takes time that can grow with the square of a key's length.
const MAX_TABLE_KEY: usize = 1 << 10;

/// A prefilter may compare whole keys at every place in the text.
const MAX_PREFILTER_KEY: usize = 64;

/// Why a search cannot fail.
const UNANCHORED: &str = "each of the automata supports an unanchored search";

pub(super) struct Index {
    /// As they were given, in the order of their spellings. A match has the number of its key.
    pub keys: Vec<Box<str>>,
    spelling: Spelling,
    automaton: Kind,
    /// The states from which some key goes on, in order, each with the number of characters that lead
    /// to it. Only streams need them.
    prefixes: OnceBox<Vec<(StateID, u32)>>,
}

enum Kind {
    Table(DFA),
    Compact(contiguous::NFA),
    /// The compact form runs out of numbers well before the limit on keys.
    Linked(noncontiguous::NFA),
}

impl Index {
    /// Builds the fastest automaton whose size is in proportion to the keys. Their spellings must be in
    /// order, different and not empty.
    #[inline]
    pub fn new(
        keys: Vec<Box<str>>,
        spelled: &[Vec<u8>],
        spelling: Spelling,
    ) -> Result<Index, BuildError> {
        let longest = spelled.iter().map(Vec::len).max().unwrap_or(0);
        let linked = noncontiguous::NFA::builder()
            .match_kind(MatchKind::LeftmostLongest)
            .prefilter(spelling.is_verbatim() && longest <= MAX_PREFILTER_KEY)
            .dense_depth(2)
            .build(spelled)?;
        let automaton = if longest <= MAX_TABLE_KEY && table_bytes(spelled) <= MAX_TABLE_BYTES {
            Kind::Table(DFA::builder().build_from_noncontiguous(&linked)?)
        } else {
            let compact =
                contiguous::NFA::builder().dense_depth(2).build_from_noncontiguous(&linked);
            compact.map_or(Kind::Linked(linked), Kind::Compact)
        };
        Ok(Index { keys, spelling, automaton, prefixes: OnceBox::new() })
    }

    /// `text` is that of the `input`.
    #[inline]
    pub fn find(&self, text: &str, input: &Input<'_>, slots: &mut [usize]) -> Hit {
        match &self.automaton {
            Kind::Table(automaton) => self.search(automaton, text, input, slots),
            Kind::Compact(automaton) => self.search(automaton, text, input, slots),
            Kind::Linked(automaton) => self.search(automaton, text, input, slots),
        }
    }

    fn search(
        &self,
        automaton: &impl Automaton,
        text: &str,
        input: &Input<'_>,
        slots: &mut [usize],
    ) -> Hit {
        let (first, longest) = (input.first, automaton.max_pattern_len());
        if !self.spelling.is_verbatim() || longest > MAX_PREFILTER_KEY {
            return self.step(automaton, text, input, slots);
        }
        let found = automaton.try_find(&aho_corasick::Input::new(text).range(first..));
        let found = found.expect(UNANCHORED);
        // The most that a prefilter may have done for each key.
        work::count((found.map_or(text.len(), |it| it.end()) - first).saturating_mul(longest));
        if input.is_partial {
            // No key that starts before here can reach past the end.
            let tail = last_start(&input.text[..text.len().saturating_sub(longest)]).max(first);
            if found.is_none_or(|found| found.start() >= tail) {
                return self.step(automaton, text, &Input { first: tail, ..*input }, slots);
            }
        }
        let Some(found) = found else { return Hit::Nothing };
        (slots[0], slots[1]) = (found.start(), found.end());
        Hit::Match { rule: found.pattern().as_usize(), start: found.start() }
    }

    /// Steps until the automaton dies, which it does once no later key can beat the last that it met.
    #[inline(never)]
    fn step(
        &self,
        automaton: &impl Automaton,
        text: &str,
        input: &Input<'_>,
        slots: &mut [usize],
    ) -> Hit {
        let (mut state, mut best) = (automaton.start_state(Anchored::No).expect(UNANCHORED), None);
        let flow = self.spelling.spell(
            text,
            input.first,
            input.is_partial,
            #[cfg_attr(optimized, inline(always))]
            |byte, end| {
                work::count(1);
                state = automaton.next_state(Anchored::No, state, byte);
                if automaton.is_dead(state) {
                    return ControlFlow::Break(());
                }
                if automaton.is_match(state) {
                    best = Some((state, end));
                }
                ControlFlow::Continue(())
            },
        );
        if input.is_partial && flow.is_continue() {
            let prefixes = self.prefixes.get_or_init(|| Box::new(self.list_prefixes(automaton)));
            if let Ok(found) = prefixes.binary_search_by_key(&state, |&(state, _)| state) {
                return Hit::Undecided { at: start_of_last(text, prefixes[found].1 as usize) };
            }
        }
        let Some((state, end)) = best else { return Hit::Nothing };
        let key = automaton.match_pattern(state, 0).as_usize();
        // Folding can change the number of bytes, but not that of characters.
        let start = start_of_last(&text[..end], self.keys[key].chars().count());
        (slots[0], slots[1]) = (start, end);
        Hit::Match { rule: key, start }
    }

    fn list_prefixes(&self, automaton: &impl Automaton) -> Vec<(StateID, u32)> {
        let (start, mut prefixes) =
            (automaton.start_state(Anchored::No).expect(UNANCHORED), Vec::new());
        for key in &self.keys {
            let (mut state, mut characters, mut covered) = (start, 0, 0);
            _ = self.spelling.spell(key, 0, false, |byte, end| {
                if characters > 0 {
                    prefixes.push((state, characters));
                }
                state = automaton.next_state(Anchored::No, state, byte);
                (characters, covered) = (characters + u32::from(end > covered), end);
                ControlFlow::Continue(())
            });
        }
        prefixes.sort_unstable();
        prefixes.dedup();
        prefixes.shrink_to_fit();
        prefixes
    }
}

/// Where the last `count` characters of the text start.
#[inline]
fn start_of_last(text: &str, count: usize) -> usize {
    work::count(count);
    text.char_indices().rev().take(count).last().map_or(text.len(), |(at, _)| at)
}

/// The size of a full table: a row for each prefix of the sorted keys, and a column for each byte
/// that they use and each gap between those.
#[inline]
fn table_bytes(keys: &[Vec<u8>]) -> usize {
    let (mut rows, mut is_used, mut previous) = (0usize, [false; 256], &[][..]);
    for key in keys {
        let shared = key.iter().zip(previous).take_while(|(a, b)| a == b).count();
        key[shared..].iter().for_each(|&byte| is_used[usize::from(byte)] = true);
        (rows, previous) = (rows + key.len() - shared, key);
    }
    let columns = 1 + is_used.windows(2).filter(|pair| pair[0] || pair[1]).count();
    rows.saturating_mul(columns.next_power_of_two() * size_of::<u32>())
}
