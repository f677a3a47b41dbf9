//! Picking the places at which a match is worth trying.
//!
//! The planner has chosen a part that every match must have, and listed what can come before it. For
//! `\w+@\w+` on `mail ada@x`, a vector scan finds the `@` at 8, stepping back over the bytes of `\w`
//! leads to 5, and so 5, 6 and 7 are the candidates. No attempt is made in `mail `. This is the "reverse
//! inner" optimisation of `regex`, with sets of bytes in place of a reverse search.
//!
//! A pattern that ends in `$` steps back from the end of the text in the same way, and one that starts
//! with `^` has just one candidate.

use alloc::borrow::Cow;

use crate::input::Input;
use crate::scan::{Scan, Scanner};
use crate::set::{ByteTable, IN, Reach};
use crate::work;

/// How to find candidates. It may give too many, never too few.
pub struct Prefilter {
    pub method: Method,
    /// The bytes at which a match can start. For text, never one inside a character.
    pub starts: ByteTable,
    /// No match has fewer bytes.
    pub shortest: usize,
    /// A byte that every match contains, and that the scan does not look for.
    pub required: Option<u8>,
}

/// A list of [`Reach`]es is what comes before some place in a match, the nearest part first.
pub enum Method {
    /// Every place.
    Everywhere,
    /// The start of the text only.
    Start,
    /// Step back from the end of the text, where every match ends unless it is one `at_start`.
    End { before: Cow<'static, [Reach]>, at_start: bool },
    /// Scan for a part of the match, and step back over what comes `before` it, which is at least
    /// `distance` bytes long. The scan's offsets count from `margin` bytes before that part.
    Scan { scan: Scan, margin: usize, before: Cow<'static, [Reach]>, distance: usize },
}

/// In a text that is no longer than this, attempts cost less than to look for the required byte.
const SHORT: usize = 32;

impl Prefilter {
    /// The last place at which a match can start, whatever the text.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn last_start(&self) -> usize {
        if let Method::Start = self.method { 0 } else { usize::MAX }
    }

    /// A start on the scan of a whole text. If that is done, the text has no match.
    #[inline(never)]
    pub(crate) fn start(&self, text: &[u8]) -> Scanner {
        match &self.method {
            // The scan cannot see a part that lies within its margin.
            Method::Scan { scan, margin, distance, .. }
                if margin <= distance || !self.can_start(text, 0) =>
            {
                scan.start(text, 0)
            }
            _ => Scanner::NEW,
        }
    }

    /// The first of some places, none past the text, that has a byte at which a match can start.
    #[cfg_attr(optimized, inline(always))]
    fn first_start(&self, text: &[u8], mut places: core::ops::Range<usize>) -> Option<usize> {
        places.find(|&at| self.can_start(text, at))
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn can_start(&self, text: &[u8], at: usize) -> bool {
        work::count(1);
        text.get(at).map_or(at == text.len(), |&byte| self.starts[byte as usize] == IN)
    }
}

/// One prefilter's way through one text.
pub(crate) struct Candidates {
    scanner: Scanner,
    /// Every place before this one is a candidate.
    window: usize,
    /// No candidate is left before this place. Only [`peek`](Self::peek) needs to know.
    passed: usize,
    has_required: bool,
}

impl Candidates {
    #[cfg_attr(optimized, inline(always))]
    pub fn new(scanner: Scanner) -> Candidates {
        Candidates { scanner, window: 0, passed: 0, has_required: false }
    }

    /// The first candidate at or after `from`, which must not be before the last one that was given.
    /// No call goes back over what an earlier one has passed, so all together take linear time. The
    /// candidate may lie after `input.last`; but if the input is anchored, nothing is scanned.
    ///
    /// If more text may come, the end of this one counts as a hit of the scan. The attempts made
    /// from there find out exactly which place is the first undecided one.
    #[cfg_attr(optimized, inline(always))]
    pub fn next(
        &mut self,
        filter: &Prefilter,
        input: &Input<'_>,
        mut from: usize,
    ) -> Option<usize> {
        let Input { text, is_partial, .. } = *input;
        debug_assert!(from >= input.first);
        match &filter.method {
            _ if input.is_anchored() => {
                (from == input.last && filter.can_start(text, from)).then_some(from)
            }
            // The scan knows as much about a short match.
            _ if filter.shortest > 16 && !is_partial && from + filter.shortest > text.len() => None,
            _ if filter.required.is_some_and(|byte| self.lacks(byte, input, from)) => None,
            Method::Start => (from == 0).then_some(0),
            Method::Everywhere => filter.first_start(text, from..text.len() + 1),
            Method::End { at_start: true, .. } if from == 0 => Some(0),
            Method::End { before, .. } => {
                if self.window == 0 {
                    if !is_partial && before.first().is_some_and(|last| !can_end(last, text)) {
                        return None;
                    }
                    from = step_back(before, text, text.len(), from).max(from);
                    self.window = text.len() + 1;
                }
                filter.first_start(text, from..self.window)
            }
            Method::Scan { scan, margin, before, .. } if before.is_empty() => loop {
                match self.hit(scan, *margin, text, from) {
                    Some(hit) if filter.can_start(text, hit) => return Some(hit),
                    Some(hit) => from = hit + 1,
                    None if is_partial => {
                        let from = from.max(untested(scan, text));
                        return filter.first_start(text, from..text.len() + 1);
                    }
                    None => return None,
                }
            },
            Method::Scan { scan, margin, before, distance } => loop {
                if let Some(start) = filter.first_start(text, from..self.window) {
                    return Some(start);
                }
                from = from.max(self.window);
                let (end, window) = match self.hit(scan, *margin, text, from + distance) {
                    Some(hit) => (hit, hit - distance + 1),
                    None if is_partial && from <= text.len() => {
                        (untested(scan, text), text.len() + 1)
                    }
                    None => return None,
                };
                (from, self.window) = (step_back(before, text, end, from), window);
            },
        }
    }

    /// [`next`](Self::next) for a caller that may leave a candidate for later. This gives none after
    /// `input.last`.
    #[inline(never)]
    pub fn peek(&mut self, filter: &Prefilter, input: &Input<'_>, from: usize) -> Option<usize> {
        let from = from.max(self.passed);
        if from > input.last.min(input.text.len()) {
            return None;
        }
        let next = self.next(filter, input, from);
        if !input.is_anchored() {
            self.passed = next.unwrap_or(usize::MAX);
        }
        next.filter(|&at| at <= input.last)
    }

    /// Whether a text lacks the required byte. Once it has been seen, it is not sought again.
    #[cfg_attr(optimized, inline(always))]
    fn lacks(&mut self, byte: u8, input: &Input<'_>, from: usize) -> bool {
        if !self.has_required {
            let rest = input.text.get(from..).unwrap_or_default();
            self.has_required = input.is_partial || rest.len() <= SHORT || contains(rest, byte);
        }
        !self.has_required
    }

    #[cfg_attr(optimized, inline(always))]
    fn hit(&mut self, scan: &Scan, margin: usize, text: &[u8], from: usize) -> Option<usize> {
        match from.checked_sub(margin) {
            Some(from) => Some(scan.next(&mut self.scanner, text, from)? + margin),
            // There is no byte before the text to look at.
            None => Some(0),
        }
    }
}

/// The first place that more text could make a hit.
#[cfg_attr(optimized, inline(always))]
fn untested(scan: &Scan, text: &[u8]) -> usize {
    text.len().saturating_sub(scan.probes().shortest)
}

/// The earliest start, not before `floor`, of parts that reach `end` or any place after it.
#[cfg_attr(optimized, inline(always))]
fn step_back(mut parts: &[Reach], text: &[u8], mut end: usize, floor: usize) -> usize {
    while let [nearest, rest @ ..] = parts {
        (end, parts) = (nearest.step_back(text, end, floor), rest);
    }
    end
}

#[inline(never)]
fn can_end(last: &Reach, text: &[u8]) -> bool {
    text.len().checked_sub(last.min).is_some_and(|at| last.step_back(text, text.len(), at) == at)
}

#[inline(never)]
fn contains(text: &[u8], byte: u8) -> bool {
    let found = memchr::memchr(byte, text);
    work::count(found.unwrap_or(text.len()));
    found.is_some()
}
