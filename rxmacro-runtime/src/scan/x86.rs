//! Scanning with SSE2, which every x86-64 has, and with AVX2 where the processor has that.

#![allow(unsafe_code)]

use core::arch::x86_64::*;
use core::mem::transmute;

use super::{Block, Probe, Scan, portable};

/// How many of the first bytes lie in one of the ranges, which are inclusive pairs.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn prefix_in_ranges(chunk: &[u8; 16], mut ranges: &[u8]) -> usize {
    // SAFETY: this module is built only for targets with SSE2.
    unsafe {
        let bytes = narrow(chunk);
        let mut outside = _mm_set1_epi8(-1);
        while let [low, high, rest @ ..] = ranges {
            // Moves `low` to the lowest signed value, so that one comparison tests both ends.
            let shift = 0x80u8.wrapping_sub(*low);
            let shifted = _mm_add_epi8(bytes, _mm_set1_epi8(shift as i8));
            let above = _mm_cmpgt_epi8(shifted, _mm_set1_epi8(high.wrapping_add(shift) as i8));
            outside = _mm_and_si128(outside, above);
            ranges = rest;
        }
        (_mm_movemask_epi8(outside) | 1 << 16).trailing_zeros() as usize
    }
}

#[inline(always)]
fn narrow(bytes: &[u8; 16]) -> __m128i {
    // SAFETY: the sizes are equal, and any bits are a vector.
    unsafe { transmute(*bytes) }
}

#[cfg_attr(optimized, inline(always))]
fn has_avx2() -> bool {
    #[cfg(feature = "std")]
    return std::is_x86_feature_detected!("avx2");
    #[cfg(not(feature = "std"))]
    return cfg!(target_feature = "avx2");
}

const BYTES: u8 = 0;
const SETS: u8 = 1;
const BUCKETS: u8 = 2;

/// The first block at or after `from` that has a hit, or one with none if there is none.
#[cfg_attr(optimized, inline(always))]
pub(super) fn block(scan: &Scan, text: &[u8], from: usize) -> Block {
    let find = match (scan, scan.probes().len()) {
        _ if scan.tail(text) < 16 || !has_avx2() => return portable::block(scan, text, from),
        (Scan::Bytes(_), 1) => find::<BYTES, 1>,
        (Scan::Bytes(_), 2) => find::<BYTES, 2>,
        (Scan::Bytes(_), _) => find::<BYTES, 3>,
        (Scan::Sets(_) | Scan::Buckets(_), 1) => find::<SETS, 1>,
        (Scan::Sets(_), 2) => find::<SETS, 2>,
        (Scan::Sets(_), _) => find::<SETS, 3>,
        (Scan::Buckets(_), 2) => find::<BUCKETS, 2>,
        (Scan::Buckets(_), _) => find::<BUCKETS, 3>,
    };
    // SAFETY: the processor has AVX2.
    unsafe { find(scan, text, from) }
}

/// Needs `N` probes, and at least 16 places before the tail.
#[target_feature(enable = "avx2")]
fn find<const KIND: u8, const N: usize>(scan: &Scan, text: &[u8], mut from: usize) -> Block {
    let (probes, tail) = (&scan.probes()[..N], scan.tail(text));
    let first = Lane::new::<KIND>(&probes[0], text, tail);
    let second = Lane::new::<KIND>(&probes[if N > 1 { 1 } else { 0 }], text, tail);
    let third = Lane::new::<KIND>(&probes[N - 1], text, tail);
    // The hits among the places that `$load` reads, as a vector of all-or-nothing bytes.
    macro_rules! hits {
        ($load:ident($at:expr)) => {{
            let mut passed = first.test::<KIND>(first.$load($at));
            if N > 1 {
                passed = both::<KIND>(passed, second.test::<KIND>(second.$load($at)));
            }
            if N > 2 {
                passed = both::<KIND>(passed, third.test::<KIND>(third.$load($at)));
            }
            if KIND == BYTES { passed } else { nonzero(passed) }
        }};
    }

    let start = from;
    while tail >= 64 && from <= tail - 64 {
        let (low, high) = (hits!(wide(from)), hits!(wide(from + 32)));
        if mask(_mm256_or_si256(low, high)) != 0 {
            return Block { start: from, hits: mask(low) | mask(high) << 32 };
        }
        from += 64;
        if KIND == BYTES && N == 1 && from - start >= 256 {
            from = portable::skip(scan, text, from, tail);
        }
    }
    let mut hits = 0;
    let mut at = from;
    while at < tail {
        // The last load overlaps the one before it, rather than running past the text.
        let safe = at.min(tail - 16);
        hits |= (mask(hits!(half(safe))) & 0xFFFF) >> (at - safe) << (at - from);
        at += 16;
    }
    Block { start: from, hits }
}

/// A probe in vectors, with the text as seen from its offset.
struct Lane<'t> {
    text: &'t [u8],
    low: __m256i,
    high: __m256i,
}

impl<'t> Lane<'t> {
    #[inline]
    #[target_feature(enable = "avx2")]
    fn new<const KIND: u8>(Probe(offset, table): &Probe, text: &'t [u8], tail: usize) -> Self {
        let halves = table.as_chunks().0;
        let low = match KIND {
            BYTES => _mm256_set1_epi8(table[0] as i8),
            _ => _mm256_broadcastsi128_si256(narrow(&halves[0])),
        };
        Lane {
            text: &text[*offset..][..tail],
            low,
            high: _mm256_broadcastsi128_si256(narrow(&halves[1])),
        }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn wide(&self, at: usize) -> __m256i {
        let bytes = &self.text[at..][..32];
        // SAFETY: `bytes` is 32 bytes long, and the load needs no alignment.
        unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn half(&self, at: usize) -> __m256i {
        _mm256_zextsi128_si256(narrow(&self.text[at..][..16].as_chunks().0[0]))
    }

    /// Not zero for each byte that passes.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn test<const KIND: u8>(&self, bytes: __m256i) -> __m256i {
        if KIND == BYTES {
            return _mm256_cmpeq_epi8(bytes, self.low);
        }
        let nibble = _mm256_set1_epi8(15);
        let low = _mm256_shuffle_epi8(self.low, _mm256_and_si256(bytes, nibble));
        let high =
            _mm256_shuffle_epi8(self.high, _mm256_and_si256(_mm256_srli_epi16(bytes, 4), nibble));
        _mm256_and_si256(low, high)
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn both<const KIND: u8>(a: __m256i, b: __m256i) -> __m256i {
    if KIND == SETS { _mm256_min_epu8(a, b) } else { _mm256_and_si256(a, b) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn nonzero(bytes: __m256i) -> __m256i {
    _mm256_xor_si256(_mm256_cmpeq_epi8(bytes, _mm256_setzero_si256()), _mm256_set1_epi8(-1))
}

#[inline]
#[target_feature(enable = "avx2")]
fn mask(bytes: __m256i) -> u64 {
    _mm256_movemask_epi8(bytes) as u32 as u64
}
