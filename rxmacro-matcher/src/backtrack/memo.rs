//! What a search remembers once it has had to backtrack much.
//!
//! Extended patterns have no automaton. Yet one backreference or open-ended
//! look-ahead before `(?:\w+\s?)+$` should not make the pattern exponential, nor `(?![^<]*>)` scan
//! the same text from every place. So such a search notes which choices have failed and where runs
//! end. Both are caches of a fixed size: to forget costs time, never a match.
//!
//! A choice counts as failed from the moment it is tried. That is wrong once an attempt has been
//! broken off, by the budget or by the end of a stream's buffer; neither is ever taken back, so no
//! later result of the same search counts.
//!
//! On `aaaa!`, `(?:\w+\s?)+$` can reach each place by many ways of cutting up the letters. With the
//! memo, the second way to get to the loop's choice at some place fails at once.

use alloc::boxed::Box;
use alloc::vec;
use core::ops::Range;

use super::Reruns;
use crate::unicode::is_continuation;

/// A run that is shorter than this is not worth remembering.
const LONG: usize = 64;
const STRETCHES: usize = 8;

pub(super) struct Memo {
    tried: Box<[Choice]>,
    /// The end of the last long run that could give back at each point, and how far it could.
    tried_runs: [(Choice, usize); 32],
    /// For each machine, how often it has matched. A choice that was tried before the last match may
    /// have led to it. Machines that share an entry merely forget more.
    matches: [usize; 16],
    /// The one that was used last comes first.
    stretches: [Stretch; STRETCHES],
    pub reruns: Reruns,
}

/// All that decides whether a machine can still match from one of its choices.
#[derive(Clone, Copy, Default, PartialEq)]
struct Choice {
    /// Which choice in the pattern it is; never 0.
    point: usize,
    at: usize,
    matches: usize,
    /// The counters and groups that what follows depends on.
    values: [usize; 3],
}

/// Tells kinds of run apart, by the addresses of what they pass over and of what ends them.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct RunKind([usize; 3]);

/// Text that a run is known to pass over.
#[derive(Clone, Copy, Default)]
struct Stretch {
    run: RunKind,
    start: usize,
    end: usize,
}

impl RunKind {
    #[cfg_attr(optimized, inline(always))]
    pub fn of<T>(members: &T, stop: &[u8]) -> RunKind {
        RunKind([core::ptr::from_ref(members).addr(), stop.as_ptr().addr(), stop.len()])
    }
}

impl Memo {
    /// The memo of a search, which is made when it is first wanted.
    #[cfg_attr(optimized, inline(always))]
    pub fn of<'a>(memo: &'a mut Option<Box<Memo>>, text: &[u8]) -> &'a mut Memo {
        memo.get_or_insert_with(|| Memo::new(text))
    }

    #[cold]
    fn new(text: &[u8]) -> Box<Memo> {
        let entries = (16 * text.len().clamp(64, 1 << 11)).next_power_of_two();
        Box::new(Memo {
            tried: vec![Choice::default(); entries].into(),
            tried_runs: Default::default(),
            matches: [0; 16],
            stretches: Default::default(),
            reruns: Reruns::default(),
        })
    }

    fn stretches(&self, run: RunKind) -> impl Iterator<Item = &Stretch> {
        self.stretches.iter().filter(move |known| known.run == run)
    }

    /// How far a run from `at` is known to get.
    #[inline(never)]
    pub fn recall(&self, run: RunKind, text: &[u8], at: usize) -> usize {
        let known = self.stretches(run).find(|known| (known.start..known.end).contains(&at));
        // A byte pattern can start a run inside a character, which that run did not.
        known.filter(|_| !is_continuation(text[at])).map_or(at, |known| known.end)
    }

    /// The latest run of this kind that starts before `end`.
    pub fn before(&self, run: RunKind, end: usize) -> Option<(usize, usize)> {
        self.stretches(run).find(|known| known.start < end).map(|known| (known.start, known.end))
    }

    /// Notes a run, if it is long enough to be worth it.
    #[inline(never)]
    pub fn note(&mut self, run: RunKind, start: usize, end: usize) {
        debug_assert!(start <= end);
        if end - start < LONG {
            return;
        }
        let is_same =
            |known: &Stretch| known.run == run && (known.start == start || known.end == end);
        let same = self.stretches.iter().position(is_same);
        let (start, end) = same.map_or((start, end), |same| {
            (start.min(self.stretches[same].start), end.max(self.stretches[same].end))
        });
        self.stretches[..=same.unwrap_or(STRETCHES - 1)].rotate_right(1);
        self.stretches[0] = Stretch { run, start, end };
    }

    /// Notes a choice, and tells whether it is new since its machine last matched.
    #[inline(never)]
    pub fn is_untried(
        &mut self,
        machine: usize,
        point: usize,
        at: usize,
        values: [usize; 3],
    ) -> bool {
        let choice = Choice { point, at, matches: self.matches[machine % 16], values };
        // Neighbouring places get neighbouring entries, so that they never push each other out.
        let [a, b, c] = values;
        let mix =
            |hash: usize, value: usize| (hash ^ value).wrapping_mul(0x9E37_79B9).rotate_right(12);
        let index = at.wrapping_add(mix(mix(mix(mix(0, point), a), b), c)) & (self.tried.len() - 1);
        core::mem::replace(&mut self.tried[index], choice) != choice
    }

    /// Notes a greedy run that may end anywhere in `ends`, and tells whether some of those are new. So
    /// a leading `.*` that has failed is not given back again from each later start.
    #[inline(never)]
    pub fn is_untried_run(
        &mut self,
        machine: usize,
        point: usize,
        ends: Range<usize>,
        values: [usize; 3],
    ) -> bool {
        let choice = Choice { point, at: ends.end, matches: self.matches[machine % 16], values };
        let (tried, floor) = &mut self.tried_runs[point % 32];
        if *tried == choice && *floor <= ends.start {
            return false;
        }
        if ends.len() >= LONG {
            (*tried, *floor) = (choice, ends.start);
        }
        true
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn matched(&mut self, machine: usize) {
        self.matches[machine % 16] += 1;
    }
}
