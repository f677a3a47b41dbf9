//! Scanning on any processor, with `memchr` where it applies.

use super::{Block, Scan};

/// The first block at or after `from` that has a hit, or one with none if there is none.
#[inline(never)]
pub(super) fn block(scan: &Scan, text: &[u8], mut from: usize) -> Block {
    let tail = scan.tail(text);
    while from < tail && !scan.fits(text, from) {
        from = if scan.rare.is_some() { scan.skip(text, from + 1, tail) } else { from + 1 };
    }
    let (mut hits, mut at) = (0, from);
    while at < tail && at < from + 64 {
        hits |= (scan.fits(text, at) as u64) << (at - from);
        at += 1;
    }
    Block { start: from, hits }
}

/// How many of the first bytes lie in one of the ranges, which are inclusive pairs.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[cfg_attr(optimized, inline(always))]
pub(crate) fn prefix_in_ranges(chunk: &[u8; 16], ranges: &[u8]) -> usize {
    let ranges = ranges.as_chunks().0;
    chunk
        .iter()
        .take_while(|&byte| ranges.iter().any(|[low, high]| (low..=high).contains(&byte)))
        .count()
}
