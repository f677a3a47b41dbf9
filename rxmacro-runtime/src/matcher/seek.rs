//! Picking the places at which a match is worth trying.

use super::{ByteSet, IN, Plan};
use crate::scan::{Block, Scan};

/// How to find candidates. Each way may give too many, never too few.
#[derive(Clone, Copy)]
pub enum Seek {
    /// Every place.
    Everywhere,
    /// The start of the text only.
    Start,
    /// Step back from the end of the text, where every match ends.
    End(Reach),
    /// Scan for a part of the match, and step back over what comes before it. If `lead` is 1, the
    /// scan's offsets count from the byte before that part.
    Scan { scan: Scan, lead: usize, before: Option<Reach> },
}

/// The length and the bytes of what a part of a pattern can match.
#[derive(Clone, Copy)]
pub struct Reach {
    pub min: usize,
    pub max: usize,
    pub bytes: &'static ByteSet,
}

impl Reach {
    /// The earliest start, not before `floor`, of a part that reaches `end`.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn step_back(&self, text: &[u8], end: usize, floor: usize) -> usize {
        let floor = floor.max(end.saturating_sub(self.max));
        let part = text.get(floor..end).unwrap_or_default();
        floor
            + part.iter().rposition(|&byte| self.bytes[byte as usize] != IN).map_or(0, |at| at + 1)
    }
}

/// What a search remembers from one candidate to the next.
pub(super) struct Candidates {
    block: Block,
    /// Every place before this one is a candidate.
    window: usize,
}

impl Candidates {
    pub const NEW: Candidates = Candidates { block: Block::NONE, window: 0 };

    /// The first candidate at or after `from`, which never decreases between calls.
    ///
    /// If more text may come, the end of this one counts as a hit of the scan. The attempts made
    /// from there find out exactly which place is the first undecided one.
    #[cfg_attr(optimized, inline(always))]
    pub fn next(
        &mut self,
        plan: &Plan,
        text: &[u8],
        mut from: usize,
        partial: bool,
    ) -> Option<usize> {
        let can_start =
            |at: usize| text.get(at).is_none_or(|&byte| plan.starts[byte as usize] == IN);
        let first_start = |from: usize, end: usize| (from..end).find(|&at| can_start(at));
        match &plan.seek {
            Seek::Everywhere => first_start(from, text.len() + 1),
            Seek::Start => (from == 0).then_some(0),
            Seek::End(before) => {
                if self.window == 0 {
                    from = before.step_back(text, text.len(), from);
                    self.window = text.len() + 1;
                }
                first_start(from, self.window)
            }
            Seek::Scan { scan, lead, before: None } => loop {
                match self.hit(scan, *lead, text, from) {
                    Some(hit) if can_start(hit) => return Some(hit),
                    Some(hit) => from = hit + 1,
                    None if partial => {
                        return first_start(from.max(scan.tail(text)), text.len() + 1);
                    }
                    None => return None,
                }
            },
            Seek::Scan { scan, lead, before: Some(before) } => loop {
                if let Some(start) = first_start(from, self.window) {
                    return Some(start);
                }
                from = from.max(self.window);
                let (end, window) = match self.hit(scan, *lead, text, from + before.min) {
                    Some(hit) => (hit, hit - before.min + 1),
                    None if partial && from <= text.len() => (scan.tail(text), text.len() + 1),
                    None => return None,
                };
                (from, self.window) = (before.step_back(text, end, from), window);
            },
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn hit(&mut self, scan: &Scan, lead: usize, text: &[u8], from: usize) -> Option<usize> {
        match from.checked_sub(lead) {
            Some(from) => Some(scan.next(&mut self.block, text, from)? + lead),
            // There is no byte before the text to look at.
            None => Some(0),
        }
    }
}
