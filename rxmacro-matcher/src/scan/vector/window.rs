//! Scanning a text that has too few places for a vector, and so fewer than 64 bytes.
//!
//! There is no room to load the text anew at each probe's offset. So it is loaded once, as a head and
//! a tail that overlap, and the masks of the probes are shifted instead.

use super::lanes::Vector32;
use super::native::Bytes32 as V;
use crate::scan::probe::Probes;
use crate::scan::scanner::Scanner;

/// Finds all hits from `from` on, which must be before the tail.
#[inline(never)]
#[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2,bmi1,bmi2"))]
pub(super) unsafe fn start(probes: &Probes, text: &[u8], from: usize) -> Scanner {
    let bytes = &text[from..];
    let places = probes.end(bytes);
    let all = u64::MAX.wrapping_shr(places.wrapping_neg() as u32);
    let hits = match bytes.len() {
        32.. => passing::<32>(probes, bytes, all),
        16.. => passing::<16>(probes, bytes, all),
        8.. => passing::<8>(probes, bytes, all),
        4.. => passing::<4>(probes, bytes, all),
        _ => all,
    };
    match hits {
        0 => Scanner::DONE,
        // Masks do not tell the buckets apart.
        _ if probes.is_bucketed || bytes.len() < 4 => keep_fitting(probes, text, from, hits),
        _ => Scanner::of(from, from + places, hits),
    }
}

/// Those of some places that pass every probe, in any bucket. There are `N` to `2 * N` bytes.
#[cfg_attr(optimized, inline(always))]
unsafe fn passing<const N: usize>(probes: &Probes, bytes: &[u8], mut hits: u64) -> u64 {
    let (mut head, mut tail, tail_start) = ([0; 32], [0; 32], bytes.len() - N);
    head[..N].copy_from_slice(&bytes[..N]);
    tail[..N].copy_from_slice(&bytes[tail_start..]);
    let (head, tail) = match N {
        32 => (V::load(&head), V::load(&tail)),
        // One vector has room for both, and the compiler drops the other.
        _ => (V::halves(&head.as_chunks().0[0], &tail.as_chunks().0[0]), V::splat(0)),
    };
    for (at, probe) in probes.list().iter().enumerate() {
        // Whether the first few leave a hit is too hard to predict to be worth asking.
        if at > probes.eager && hits == 0 {
            break;
        }
        let [head, tail] = probe.apply([head, tail]);
        let (head, tail) =
            if N == 32 { (!head.mask(), !tail.mask()) } else { (!head.mask(), !head.mask() >> 16) };
        let used = (1 << N) - 1;
        let failing = u64::from(head) & used | (u64::from(tail) & used) << tail_start;
        hits &= !(failing >> probe.offset);
    }
    hits
}

#[inline(never)]
fn keep_fitting(probes: &Probes, text: &[u8], from: usize, mut hits: u64) -> Scanner {
    let mut unsure = hits;
    while unsure != 0 {
        let at = unsure.trailing_zeros();
        hits ^= u64::from(!probes.fits(text, from + at as usize)) << at;
        unsure &= unsure - 1;
    }
    if hits == 0 { Scanner::DONE } else { Scanner::of(from, probes.end(text), hits) }
}
