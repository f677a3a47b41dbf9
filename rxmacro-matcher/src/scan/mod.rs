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
mod ranges;
mod scanner;
#[cfg(test)]
mod tests;
#[cfg(vectors)]
mod vector;

use alloc::borrow::Cow;

#[cfg(not(vectors))]
pub(crate) use self::portable::prefix_in_ranges;
pub use self::probe::{Probe, Probes};
pub use self::ranges::Ranges;
pub(crate) use self::scanner::Scanner;
#[cfg(vectors)]
pub(crate) use self::vector::prefix_in_ranges;
use crate::work;

/// Some probes, and the code that is fastest for them.
pub struct Scan {
    probes: Probes,
    #[cfg(vectors)]
    sweep: vector::Sweep,
}

impl Scan {
    /// - All `probes` must pass, but one past the end of the text does.
    /// - The first `eager` of them, from 1 to 4, are worth applying to every place. Among those the
    ///   ones for a single byte come first. The rest are applied only where those have passed.
    /// - If it `is_bucketed`, one bucket must hold the byte at every probe, which tells alternatives
    ///   apart. If not, any bucket will do at each.
    /// - A hit has at least `shortest` bytes from its place on: from 1 to 32.
    pub const fn new(
        probes: Cow<'static, [Probe]>,
        eager: usize,
        is_bucketed: bool,
        shortest: usize,
    ) -> Scan {
        let probes = Probes::new(probes, eager, is_bucketed, shortest);
        Scan {
            #[cfg(vectors)]
            sweep: vector::sweep_for(probes.list().split_at(eager).0, is_bucketed),
            probes,
        }
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn probes(&self) -> &Probes {
        &self.probes
    }

    /// Scans from a place on: up to the first hit, or else for some thousand bytes at least.
    #[inline(never)]
    pub(crate) fn start(&self, text: &[u8], from: usize) -> Scanner {
        #[cfg(vectors)]
        let scanner = vector::start(&self.probes, self.sweep, text, from);
        #[cfg(not(vectors))]
        let scanner = portable::start(&self.probes, text, from);
        debug_assert!(scanner.end >= from);
        work::count(scanner.end.min(text.len()).saturating_sub(from));
        scanner
    }

    /// The first hit at or after `from`, which never decreases between calls with one scanner.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn next(
        &self,
        scanner: &mut Scanner,
        text: &[u8],
        mut from: usize,
    ) -> Option<usize> {
        loop {
            let Scanner { end, hits } = *scanner;
            if from < end {
                from = from.max(end.saturating_sub(64));
                let hits = hits.wrapping_shr(from.wrapping_sub(end) as u32);
                if hits != 0 {
                    return Some(from + hits.trailing_zeros() as usize);
                }
                from = end;
            }
            if from >= self.probes.end(text) {
                return None;
            }
            *scanner = self.start(text, from);
        }
    }
}
