//! Scanning on any processor, with `memchr` where it applies.

use super::probe::Probes;
use super::scanner::Scanner;

/// Finds the first hit at or after `from`.
#[inline(never)]
pub(super) fn start(probes: &Probes, text: &[u8], mut from: usize) -> Scanner {
    while from < probes.end(text) {
        if probes.fits(text, from) {
            return Scanner::of(from, from + 1, 1);
        }
        from = probes.skip(text, from + 1);
    }
    Scanner::DONE
}

/// How many of the first bytes lie in one of the ranges.
#[cfg(any(test, not(vectors)))]
#[cfg_attr(optimized, inline(always))]
pub(crate) fn prefix_in_ranges(chunk: &[u8; 16], ranges: &super::Ranges) -> usize {
    let is_within =
        |byte: u8, [shift, end]: &[[u8; 16]; 2]| (byte.wrapping_add(shift[0]) as i8) < end[0] as i8;
    chunk.iter().take_while(|&&byte| (0..4).any(|at| is_within(byte, ranges.get(at)))).count()
}
