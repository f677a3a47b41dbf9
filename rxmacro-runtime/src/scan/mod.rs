//! Scanning for the places where a few bytes fit a pattern, many places at a time.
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
use self::probe::Block;
pub use self::probe::{Probe, Scan};
#[cfg(vectors)]
pub(crate) use self::vector::prefix_in_ranges;

/// One scan's way through one text.
#[derive(Clone, Copy)]
pub struct Scanner {
    /// Kept between calls, it makes close hits nearly free.
    block: Block,
}

impl Scanner {
    #[cfg_attr(optimized, inline(always))]
    pub const fn new() -> Scanner {
        Scanner { block: Block { start: 0, end: 0, hits: 0 } }
    }

    /// The first hit at or after `from`, which never decreases between calls.
    #[cfg_attr(optimized, inline(always))]
    pub fn next(&mut self, scan: &Scan, text: &[u8], mut from: usize) -> Option<usize> {
        loop {
            let Block { start, end, hits } = self.block;
            if from < end {
                from = from.max(start);
                let hits = hits.wrapping_shr((from - start) as u32);
                if hits != 0 {
                    return Some(from + hits.trailing_zeros() as usize);
                }
                from = end;
            }
            if from >= scan.end(text) {
                return None;
            }
            self.refill(scan, text, from);
            work::count(self.block.end - from);
        }
    }

    #[inline(never)]
    fn refill(&mut self, scan: &Scan, text: &[u8], from: usize) {
        #[cfg(vectors)]
        vector::refill(scan, text, from, &mut self.block);
        #[cfg(not(vectors))]
        portable::refill(scan, text, from, &mut self.block);
    }
}
