//! Scanning with SSE2, which every x86-64 has, and with AVX2 where the processor has that.

#![allow(unsafe_code)]

use core::arch::x86_64::*;
use core::mem::transmute;

use super::{Block, Kind, Probe, Scan, portable};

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
    let find = match (scan.kind, scan.probes.len()) {
        _ if scan.tail(text) < 16 || !has_avx2() => return portable::block(scan, text, from),
        (Kind::Bytes, 1) => find::<BYTES, 1>,
        (Kind::Bytes, 2) => find::<BYTES, 2>,
        (Kind::Bytes, _) => find::<BYTES, 3>,
        (Kind::Sets | Kind::Buckets, 1) => find::<SETS, 1>,
        (Kind::Sets, 2) => find::<SETS, 2>,
        (Kind::Sets, _) => find::<SETS, 3>,
        (Kind::Buckets, 2) => find::<BUCKETS, 2>,
        (Kind::Buckets, _) => find::<BUCKETS, 3>,
    };
    // SAFETY: the processor has AVX2.
    unsafe { find(scan, text, from) }
}

/// Needs `N` probes, and at least 16 places before the tail.
#[target_feature(enable = "avx2")]
fn find<const KIND: u8, const N: usize>(scan: &Scan, text: &[u8], mut from: usize) -> Block {
    let lanes = Lanes::<KIND, N>::new(scan, text);
    // How far to go before trying `memchr`. It doubles, in case the rare byte is common here.
    let mut patience = 1024;
    loop {
        let end = lanes.tail.min(from + patience);
        while from + 64 <= end {
            // SAFETY: the 64 places are before the tail.
            let (low, high) =
                unsafe { (lanes.passing::<32>(from), lanes.passing::<32>(from + 32)) };
            let either = _mm256_or_si256(low, high);
            if _mm256_testz_si256(either, either) == 0 {
                return Block { start: from, hits: mask::<KIND>(low) | mask::<KIND>(high) << 32 };
            }
            from += 64;
        }
        if end == lanes.tail {
            break;
        }
        from = scan.skip(text, from, lanes.tail);
        patience = (2 * patience).min(1 << 16);
    }
    let (mut hits, mut at) = (0, from);
    while at < lanes.tail {
        // The last load overlaps the one before it, rather than running past the text.
        let start = at.min(lanes.tail - 16);
        // SAFETY: the 16 places are before the tail.
        let passing = unsafe { lanes.passing::<16>(start) };
        hits |= (mask::<KIND>(passing) & 0xFFFF) >> (at - start) << (at - from);
        at += 16;
    }
    Block { start: from, hits }
}

/// A scan's probes in vectors.
struct Lanes<'t, const KIND: u8, const N: usize> {
    lanes: [Lane<'t>; 3],
    /// At least 16, and the length of each lane's text.
    tail: usize,
}

/// A probe, with the text as seen from its offset.
struct Lane<'t> {
    text: &'t [u8],
    low: __m256i,
    high: __m256i,
}

impl<'t, const KIND: u8, const N: usize> Lanes<'t, KIND, N> {
    #[inline]
    #[target_feature(enable = "avx2")]
    fn new(scan: &Scan, text: &'t [u8]) -> Self {
        let probes = &scan.probes[..N];
        let tail = text.len() - probes[N - 1].0;
        assert!(tail >= 16);
        let lane = |Probe(offset, table): &Probe| {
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
        };
        Lanes { lanes: [lane(&probes[0]), lane(&probes[N / 2]), lane(&probes[N - 1])], tail }
    }

    /// Not zero for each of the `WIDTH` places from `at` that is a hit.
    ///
    /// # Safety
    /// The places must be before the tail.
    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn passing<const WIDTH: usize>(&self, at: usize) -> __m256i {
        debug_assert!(at + WIDTH <= self.tail);
        let test = |lane: &Lane<'_>| {
            // SAFETY: the lane's text reaches to the tail, and neither load needs alignment.
            lane.test::<KIND>(unsafe {
                match WIDTH {
                    32 => _mm256_loadu_si256(lane.text.as_ptr().add(at).cast()),
                    _ => _mm256_zextsi128_si256(_mm_loadu_si128(lane.text.as_ptr().add(at).cast())),
                }
            })
        };
        let [first, second, third] = &self.lanes;
        match N {
            1 => test(first),
            2 => both::<KIND>(test(first), test(second)),
            _ => both::<KIND>(both::<KIND>(test(first), test(second)), test(third)),
        }
    }
}

impl Lane<'_> {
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

/// A bit for each byte that is not zero.
#[inline]
#[target_feature(enable = "avx2")]
fn mask<const KIND: u8>(bytes: __m256i) -> u64 {
    let bits = match KIND {
        BYTES => _mm256_movemask_epi8(bytes),
        _ => !_mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_setzero_si256())),
    };
    bits as u32 as u64
}
