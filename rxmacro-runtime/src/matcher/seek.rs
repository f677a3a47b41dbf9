//! Picking the places at which a match is worth trying.

use super::set::{ByteSet, IN, Reach};
use crate::scan::{Scan, Scanner, work};

/// How to find candidates. It may give too many, never too few.
pub struct Seek {
    pub way: Way,
    /// The bytes at which a match can start. For text, never one inside a character.
    pub starts: &'static ByteSet,
    /// No match has fewer bytes.
    pub shortest: usize,
}

/// A list of [`Reach`]es is what comes before some place in a match, the nearest part first.
pub enum Way {
    /// Every place.
    Everywhere,
    /// The start of the text only; and in a short text not even that, unless the scan has a hit.
    Start(Option<Scan>),
    /// Step back from the end of the text, where every match ends.
    End(&'static [Reach]),
    /// Scan for a part of the match, and step back over what comes `before` it, which is at least
    /// `distance` bytes long. The scan's offsets count from `margin` bytes before that part.
    Scan { scan: Scan, margin: usize, before: &'static [Reach], distance: usize },
}

/// An attempt may fail long before a scan of a text that is longer than this.
pub(super) const SHORT: usize = 512;

/// What a search remembers from one candidate to the next.
pub(super) struct Candidates {
    scanner: Scanner,
    /// Every place before this one is a candidate.
    window: usize,
    /// Whether to try the start of the text only, whatever the [`Way`].
    pub is_anchored: bool,
}

impl Candidates {
    #[cfg_attr(optimized, inline(always))]
    pub fn new() -> Candidates {
        Candidates { scanner: Scanner::new(), window: 0, is_anchored: false }
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn is_anchored(&self, seek: &Seek) -> bool {
        matches!(seek.way, Way::Start(_)) || self.is_anchored
    }

    /// The first candidate at or after `from`, which never decreases between calls. No call goes
    /// back before `from`, or over what an earlier call has passed, so all together take linear time.
    ///
    /// If more text may come, the end of this one counts as a hit of the scan. The attempts made
    /// from there find out exactly which place is the first undecided one.
    #[cfg_attr(optimized, inline(always))]
    pub fn next(
        &mut self,
        seek: &Seek,
        text: &[u8],
        mut from: usize,
        partial: bool,
    ) -> Option<usize> {
        let can_start = |at: usize| {
            work::count(1);
            text.get(at).is_none_or(|&byte| seek.starts[byte as usize] == IN)
        };
        let first_start = |from: usize, end: usize| (from..end).find(|&at| can_start(at));
        match &seek.way {
            // The scan knows as much about a short match.
            _ if seek.shortest > 16 && !partial && from + seek.shortest > text.len() => None,
            Way::Start(Some(scan)) if from == 0 && text.len() <= SHORT && !partial => {
                self.scanner.next(scan, text, 0).map(|_| 0)
            }
            Way::Start(_) => (from == 0).then_some(0),
            _ if self.is_anchored => (from == 0).then_some(0),
            Way::Everywhere => first_start(from, text.len() + 1),
            Way::End(before) => {
                if self.window == 0 {
                    if !partial && before.first().is_some_and(|last| !can_end(last, text)) {
                        return None;
                    }
                    from = step_back(before, text, text.len(), from).max(from);
                    self.window = text.len() + 1;
                }
                first_start(from, self.window)
            }
            Way::Scan { scan, margin, before: [], .. } => loop {
                match self.hit(scan, *margin, text, from) {
                    Some(hit) if can_start(hit) => return Some(hit),
                    Some(hit) => from = hit + 1,
                    None if partial => {
                        return first_start(from.max(untested(scan, text)), text.len() + 1);
                    }
                    None => return None,
                }
            },
            Way::Scan { scan, margin, before, distance } => loop {
                if let Some(start) = first_start(from, self.window) {
                    return Some(start);
                }
                from = from.max(self.window);
                let (end, window) = match self.hit(scan, *margin, text, from + distance) {
                    Some(hit) => (hit, hit - distance + 1),
                    None if partial && from <= text.len() => (untested(scan, text), text.len() + 1),
                    None => return None,
                };
                (from, self.window) = (step_back(before, text, end, from), window);
            },
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn hit(&mut self, scan: &Scan, margin: usize, text: &[u8], from: usize) -> Option<usize> {
        match from.checked_sub(margin) {
            Some(from) => Some(self.scanner.next(scan, text, from)? + margin),
            // There is no byte before the text to look at.
            None => Some(0),
        }
    }
}

/// The first place that more text could make a hit.
#[cfg_attr(optimized, inline(always))]
fn untested(scan: &Scan, text: &[u8]) -> usize {
    text.len().saturating_sub(scan.shortest)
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
