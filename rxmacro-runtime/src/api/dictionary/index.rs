//! Finding the leftmost and longest key, with an automaton of `aho-corasick`.
//!
//! That crate's own search is used where it is safe and fastest: for short keys that are read as they
//! stand. Otherwise the automaton is stepped here, through the [`Spelling`] of the text. For
//! long keys, a prefilter that knows only their first bytes skips ahead whenever no key is under way.
//!
//! Stepping also tells a stream what is undecided. Each state stands for a prefix of a key, so the
//! state at the end of the text says how much of it a match may still take: with the key `catfish`,
//! `a catfi` ends in the state for `catfi`, and five characters are held back.
//!
//! Where stepping has gone far past a match, the [`Trie`] finds the matches in that stretch all at once.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::{ControlFlow, Range};

use aho_corasick::automaton::{Automaton, Prefilter, StateID};
use aho_corasick::dfa::DFA;
use aho_corasick::nfa::{contiguous, noncontiguous};
use aho_corasick::{Anchored, BuildError, MatchKind};
use once_cell::race::OnceBox;
use rxmacro_matcher::unicode::last_start;
use rxmacro_matcher::work;
use rxmacro_matcher::{Input, SearchResult};

use super::spelling::Spelling;
use super::trie::Trie;

/// A full table of transitions is the fastest, but takes up to 1 KiB for each byte of the keys.
const MAX_TABLE_BYTES: usize = 2 << 20;

/// To fill that table takes time that can grow with the square of a key's length.
const MAX_TABLE_KEY: usize = 1 << 10;

/// A prefilter may compare whole keys at every place in the text.
const MAX_PREFILTER_KEY: usize = 64;

/// How much of a longer key a prefilter is shown.
const START: usize = 8;

/// How many bytes past a match the next search may read again.
const MAX_REREAD: usize = 64;

/// Why a search cannot fail.
const UNANCHORED: &str = "each of the automata supports an unanchored search";

/// Matches that are known already, with the numbers of their keys. The next is last.
pub(super) type Ahead = Vec<(usize, Range<usize>)>;

pub(super) struct Index {
    /// As they were given, in the order of their spellings. A match has the number of its key.
    pub keys: Vec<Box<str>>,
    spelling: Spelling,
    automaton: Kind,
    /// Whether the keys are short and read as they stand, so that the crate's own search will do.
    is_simple: bool,
    /// If the automaton can have no prefilter for the length of its keys: one for their first bytes.
    starts: Option<Prefilter>,
    /// The states from which some key goes on, in order, each with the number of characters that lead
    /// to it. Only streams need them.
    prefixes: OnceBox<Vec<(StateID, u32)>>,
    /// Few dictionaries ever need it.
    trie: OnceBox<Trie>,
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
        let mut builder = noncontiguous::NFA::builder();
        builder.match_kind(MatchKind::LeftmostLongest).dense_depth(2);
        let is_simple = spelling.is_verbatim() && longest <= MAX_PREFILTER_KEY;
        let starts = if spelling.is_verbatim() && !is_simple {
            let mut starts = Vec::from_iter(spelled.iter().map(|key| &key[..key.len().min(START)]));
            starts.dedup();
            builder.build(starts)?.prefilter().cloned()
        } else {
            None
        };
        let linked = builder.prefilter(is_simple).build(spelled)?;
        let automaton = if longest <= MAX_TABLE_KEY && table_bytes(spelled) <= MAX_TABLE_BYTES {
            Kind::Table(DFA::builder().build_from_noncontiguous(&linked)?)
        } else {
            let compact =
                contiguous::NFA::builder().dense_depth(2).build_from_noncontiguous(&linked);
            compact.map_or(Kind::Linked(linked), Kind::Compact)
        };
        let (prefixes, trie) = (OnceBox::new(), OnceBox::new());
        Ok(Index { keys, spelling, automaton, is_simple, starts, prefixes, trie })
    }

    /// `text` is that of the `input`.
    #[inline]
    pub fn find(
        &self,
        text: &str,
        input: &Input<'_>,
        ahead: &mut Ahead,
        slots: &mut [usize],
    ) -> SearchResult {
        match &self.automaton {
            Kind::Table(automaton) => self.search(automaton, text, input, ahead, slots),
            Kind::Compact(automaton) => self.search(automaton, text, input, ahead, slots),
            Kind::Linked(automaton) => self.search(automaton, text, input, ahead, slots),
        }
    }

    fn search(
        &self,
        automaton: &impl Automaton,
        text: &str,
        input: &Input<'_>,
        ahead: &mut Ahead,
        slots: &mut [usize],
    ) -> SearchResult {
        if !self.is_simple {
            return self.step(automaton, text, input, ahead, slots);
        }
        let (first, longest) = (input.first, automaton.max_pattern_len());
        let found = automaton.try_find(&aho_corasick::Input::new(text).range(first..));
        let found = found.expect(UNANCHORED);
        // The most that a prefilter may have done for each key.
        work::count((found.map_or(text.len(), |it| it.end()) - first).saturating_mul(longest));
        if input.is_partial {
            let tail = tail(text, longest).max(first);
            if found.is_none_or(|found| found.start() >= tail) {
                return self.step(automaton, text, &Input { first: tail, ..*input }, ahead, slots);
            }
        }
        let Some(found) = found else { return SearchResult::Nothing };
        matched(found.pattern().as_usize(), found.range(), slots)
    }

    /// Steps until the automaton dies, which it does once no later key can beat the last that it met.
    #[inline(never)]
    fn step(
        &self,
        automaton: &impl Automaton,
        text: &str,
        input: &Input<'_>,
        ahead: &mut Ahead,
        slots: &mut [usize],
    ) -> SearchResult {
        if let Some((key, range)) = ahead.pop() {
            return matched(key, range, slots);
        }
        let idle = automaton.start_state(Anchored::No).expect(UNANCHORED);
        let (mut state, mut best, mut at) = (idle, None, input.first);
        while state == idle && at < text.len() {
            let from = self.skip(text, at);
            at = text.len();
            _ = self.spelling.spell(
                text,
                from,
                input.is_partial,
                #[cfg_attr(optimized, inline(always))]
                |byte, end| {
                    work::count(1);
                    state = automaton.next_state(Anchored::No, state, byte);
                    if automaton.is_dead(state) || self.starts.is_some() && state == idle {
                        at = end;
                        return ControlFlow::Break(());
                    }
                    if automaton.is_match(state) {
                        best = Some((state, end));
                    }
                    ControlFlow::Continue(())
                },
            );
        }
        if input.is_partial && !automaton.is_dead(state) {
            let prefixes = self.prefixes.get_or_init(|| Box::new(self.list_prefixes(automaton)));
            if let Ok(found) = prefixes.binary_search_by_key(&state, |&(state, _)| state) {
                return SearchResult::Undecided {
                    at: start_of_last(text, prefixes[found].1 as usize),
                };
            }
        }
        let Some((state, end)) = best else { return SearchResult::Nothing };
        let key = automaton.match_pattern(state, 0).as_usize();
        // Folding can change the number of bytes, but not that of characters.
        let start = start_of_last(&text[..end], self.keys[key].chars().count());
        if at - end > MAX_REREAD {
            self.look_ahead(text, &Input { first: end, ..*input }, at, ahead);
        }
        matched(key, start..end, slots)
    }

    /// Notes the next matches, so that the text up to `until` is not read again for each.
    #[cold]
    #[inline]
    fn look_ahead(&self, text: &str, input: &Input<'_>, until: usize, ahead: &mut Ahead) {
        let trie = self.trie.get_or_init(|| Box::new(Trie::new(&self.keys, self.spelling)));
        *ahead = trie.matches(&self.keys, self.spelling, text, input, until);
        ahead.reverse();
    }

    /// A place from `at` on, before which no key starts, not even one that the end of the text cuts off.
    #[inline]
    fn skip(&self, text: &str, at: usize) -> usize {
        let Some(starts) = &self.starts else { return at };
        let candidate = starts.find_in(text.as_bytes(), (at..text.len()).into()).into_option();
        let tail = tail(text, START);
        let start = last_start(&text.as_bytes()[..=candidate.map_or(tail, |it| it.min(tail))]);
        work::count(start.saturating_sub(at));
        start.max(at)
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

#[inline]
fn matched(key: usize, range: Range<usize>, slots: &mut [usize]) -> SearchResult {
    (slots[0], slots[1]) = (range.start, range.end);
    SearchResult::Match { rule: key, start: range.start }
}

/// The start of a character, such that no `len` bytes that start before it can reach past the text.
#[inline]
fn tail(text: &str, len: usize) -> usize {
    last_start(&text.as_bytes()[..text.len().saturating_sub(len)])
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
