//! Scanning on any processor, with `memchr` where it applies.

use super::probe::{Block, Scan};

/// Finds the first hit at or after `from`, as a block of one place.
#[inline(never)]
pub(super) fn refill(scan: &Scan, text: &[u8], mut from: usize, block: &mut Block) {
    let end = scan.end(text);
    while from < end && !scan.fits(text, from) {
        from = scan.skip(text, from + 1);
    }
    *block = Block { start: from, end: from + 1, hits: (from < end) as u64 };
}

/// How many of the first bytes lie in one of the ranges, which are inclusive pairs.
#[cfg(any(test, not(vectors)))]
#[cfg_attr(optimized, inline(always))]
pub(crate) fn prefix_in_ranges(chunk: &[u8; 16], ranges: &[u8]) -> usize {
    let ranges = ranges.as_chunks().0;
    chunk
        .iter()
        .take_while(|&byte| ranges.iter().any(|[low, high]| (low..=high).contains(&byte)))
        .count()
}
