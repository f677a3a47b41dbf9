//! The lazy DFA, alone or beside the steps of extended rules.
//!
//! For plain and extended rules together, the automaton goes ahead and finds the next plain match.
//! Extended rules are tried only up to its start, so text that a plain rule consumes costs them nothing.
//!
//! If one of them matches and ends inside that plain match, the automaton must read the rest of it
//! again. To do that often would be quadratic. So past an allowance, each place inside such a match is
//! put to the rules in their order, and a match that is found there always wins.

use alloc::vec::Vec;
use core::mem::ManuallyDrop;
use core::ops::Range;
use core::slice;

use super::Cache;
use crate::backtrack::{Backtracker, Bytecode, Cursor};
use crate::input::{Input, SearchResult};
use crate::lazy::{LazyDfa, Span};
use crate::plan::{Extended, Fallback};
use crate::scan::Scanner;

/// How many times over the automaton may read a text again.
const REREADINGS: usize = 4;

/// What the fallback keeps once it has taken over.
///
/// That is dropped by a function which comes along with it. So a program whose rules need no fallback
/// links no code to drop one.
pub(super) struct FallbackCache {
    automata: ManuallyDrop<Option<Automata>>,
    release: Option<fn(&mut Option<Automata>)>,
}

impl FallbackCache {
    #[cfg_attr(optimized, inline(always))]
    pub fn new() -> FallbackCache {
        FallbackCache { automata: ManuallyDrop::new(None), release: None }
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn has_begun(&self) -> bool {
        self.release.is_some()
    }
}

impl Drop for FallbackCache {
    #[cfg_attr(optimized, inline(always))]
    fn drop(&mut self) {
        if let Some(release) = self.release {
            release(&mut self.automata);
        }
    }
}

/// The fallback's way through one text.
struct Automata {
    plain: LazyDfa,
    /// What that has last found, beside extended rules.
    ahead: Option<Result<Span, SearchResult>>,
    /// For the fallback's segments, once a place has been put to them.
    segments: Vec<LazyDfa>,
}

impl Fallback {
    #[inline(never)]
    pub(super) fn take_over(
        &self,
        bytecode: &Bytecode,
        input: Input<'_>,
        cache: &mut Cache,
        slots: &mut [usize],
    ) -> SearchResult {
        let Cache { backtracker, fallback, .. } = cache;
        fallback.release = Some(|automata| *automata = None);
        let automata = fallback.automata.get_or_insert_with(|| {
            *backtracker = Backtracker::new(backtracker.fixed_budget(), Scanner::NEW);
            let plain = LazyDfa::new(&self.plain, has_no_capacity(backtracker));
            Automata { plain, ahead: None, segments: Vec::new() }
        });
        match &self.extended {
            None => automata.plain.find(&input, slots),
            Some(extended) => Mixed { fallback: self, extended, bytecode, backtracker, automata }
                .find(input, slots),
        }
    }
}

/// For tests: an odd budget also leaves the automaton no room, and no allowance.
fn has_no_capacity(backtracker: &Backtracker) -> bool {
    backtracker.fixed_budget().is_some_and(|units| units % 2 == 1)
}

struct Mixed<'a> {
    fallback: &'a Fallback,
    extended: &'a Extended,
    bytecode: &'a Bytecode,
    backtracker: &'a mut Backtracker,
    automata: &'a mut Automata,
}

impl Mixed<'_> {
    fn find(&mut self, mut input: Input<'_>, slots: &mut [usize]) -> SearchResult {
        while input.first <= input.last.min(input.text.len()) {
            let ahead = self.look_ahead(&input);
            let plain = match ahead {
                Some(Ok(span)) => Some(span.start),
                Some(Err(SearchResult::Undecided { at })) => Some(at),
                Some(Err(_)) => None,
                None => Some(input.first),
            };
            let extended = self.backtracker.candidate(&self.extended.prefilter, &input);
            let Some(at) = plain.into_iter().chain(extended).min() else { break };
            let (here, may_extend) = (Input { first: at, last: at, ..input }, extended == Some(at));
            let result = match ahead {
                _ if plain != Some(at) => self.extended(0..usize::MAX, true, &here, slots),
                Some(Ok(span)) => match self.extended(0..span.rule, may_extend, &here, slots) {
                    SearchResult::Nothing => self.automata.plain.fill(span, &here, slots),
                    result => result,
                },
                _ => self.in_order(may_extend, &here, slots),
            };
            if result != SearchResult::Nothing {
                return result;
            }
            input.first = at + 1;
        }
        SearchResult::Nothing
    }

    /// The next plain match or why there is none, unless that would cost too much to find.
    fn look_ahead(&mut self, input: &Input<'_>) -> Option<Result<Span, SearchResult>> {
        let Automata { plain, ahead, .. } = self.automata;
        let (start, end) = match *ahead {
            _ if input.is_anchored() => return None,
            Some(Ok(span)) => (span.start, span.end),
            Some(Err(SearchResult::Undecided { at })) => (at, usize::MAX),
            Some(Err(_)) => return *ahead,
            None => return Some(*ahead.insert(plain.find_span(input))),
        };
        if input.first > start {
            let is_spent = plain.reread() / REREADINGS > input.text.len();
            if input.first < end && (is_spent || has_no_capacity(self.backtracker)) {
                return None;
            }
            *ahead = Some(plain.find_span(input));
        }
        *ahead
    }

    /// The first rule that matches at one place. No rule is tried until all before it have failed.
    fn in_order(
        &mut self,
        may_extend: bool,
        here: &Input<'_>,
        slots: &mut [usize],
    ) -> SearchResult {
        let Fallback { plain, segments, .. } = self.fallback;
        let segments = if segments.is_empty() { slice::from_ref(plain) } else { &segments[..] };
        if self.automata.segments.is_empty() {
            let has_no_capacity = has_no_capacity(self.backtracker);
            let automata = segments.iter().map(|segment| LazyDfa::new(segment, has_no_capacity));
            self.automata.segments.extend(automata);
        }
        let mut tried = 0;
        for (at, segment) in segments.iter().enumerate() {
            let result = match self.extended(tried..segment.first_rule(), may_extend, here, slots) {
                SearchResult::Nothing => self.automata.segments[at].find(here, slots),
                result => result,
            };
            if result != SearchResult::Nothing {
                return result;
            }
            tried = segment.first_rule();
        }
        self.extended(tried..usize::MAX, may_extend, here, slots)
    }

    fn extended(
        &mut self,
        rules: Range<usize>,
        is_candidate: bool,
        here: &Input<'_>,
        slots: &mut [usize],
    ) -> SearchResult {
        let attempt = |c: &mut Cursor<'_>| (self.extended.attempt)(self.bytecode, c);
        match is_candidate {
            true => self.backtracker.attempt(attempt, rules, here, slots),
            false => SearchResult::Nothing,
        }
    }
}
