//! What a scan has found so far.

/// One scan's way through one text: the hits among the last 64 places that it has tested. Kept between
/// calls, they make close hits nearly free. It is two words, so that it is returned in registers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scanner {
    /// The first place that has not been tested.
    pub(super) end: usize,
    /// The highest bit is for the place before `end`.
    pub(super) hits: u64,
}

impl Scanner {
    pub const NEW: Scanner = Scanner { end: 0, hits: 0 };
    /// The rest of the text has no hit.
    pub const DONE: Scanner = Scanner { end: usize::MAX, hits: 0 };
    /// As good as `NEW`, but told apart from it: the text is known to have a match.
    pub const PROMISED: Scanner = Scanner { end: 0, hits: 1 };

    /// The hits among the places `start..end`, of which there are from 1 to 64. The lowest bit is for the
    /// first.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn of(start: usize, end: usize, hits: u64) -> Scanner {
        debug_assert!((1..=64).contains(&(end - start)));
        Scanner { end, hits: hits.wrapping_shl(start.wrapping_sub(end) as u32) }
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn is_done(self) -> bool {
        self.end == Scanner::DONE.end
    }
}
