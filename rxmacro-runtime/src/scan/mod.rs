//! Scanning for the places where a few bytes fit a pattern, many places at a time.
//!
//! A *probe* tests the byte at a fixed offset from a place, and a *hit* is a place that passes all
//! probes. For `\[thumb\d{1,4}\]`, probes for `[` at offset 0 and `b` at offset 5 rule out nearly every
//! place, at the cost of two vector comparisons. With single bytes this is the packed pair search of
//! `memchr`, and with tables and buckets it is Teddy.
//!
//! `vector` and `portable` are twins; the tests hold both to the plain definition in `probe`.

mod portable;
mod probe;
#[cfg(test)]
mod tests;
#[cfg(vectors)]
mod vector;
pub mod work;

#[cfg(not(vectors))]
pub(crate) use self::portable::prefix_in_ranges;
pub use self::probe::{Probe, Scan};
#[cfg(vectors)]
pub(crate) use self::vector::prefix_in_ranges;

/// One scan's way through one text: the hits among the last 64 places that it has tested. Kept between
/// calls, they make close hits nearly free. It is two words, so that it is returned in registers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scanner {
    /// The first place that has not been tested.
    end: usize,
    /// The highest bit is for the place before `end`.
    hits: u64,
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
    fn of(start: usize, end: usize, hits: u64) -> Scanner {
        Scanner { end, hits: hits.wrapping_shl(start.wrapping_sub(end) as u32) }
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn is_done(self) -> bool {
        self.end == Scanner::DONE.end
    }

    /// Scans from a place on: up to the first hit, or else for some thousand bytes at least.
    #[inline(never)]
    pub fn start(scan: &Scan, text: &[u8], from: usize) -> Scanner {
        #[cfg(vectors)]
        let scanner = vector::start(scan, text, from);
        #[cfg(not(vectors))]
        let scanner = portable::start(scan, text, from);
        work::count(scanner.end.min(text.len()).saturating_sub(from));
        scanner
    }

    /// The first hit at or after `from`, which never decreases between calls.
    #[cfg_attr(optimized, inline(always))]
    pub fn next(&mut self, scan: &Scan, text: &[u8], mut from: usize) -> Option<usize> {
        loop {
            let Scanner { end, hits } = *self;
            if from < end {
                from = from.max(end.saturating_sub(64));
                let hits = hits.wrapping_shr(from.wrapping_sub(end) as u32);
                if hits != 0 {
                    return Some(from + hits.trailing_zeros() as usize);
                }
                from = end;
            }
            if from >= scan.end(text) {
                return None;
            }
            *self = Scanner::start(scan, text, from);
        }
    }
}
