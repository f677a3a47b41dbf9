//! Scanning a text that has too few places for a vector, and so fewer than 64 bytes.
//!
//! There is no room to load the text anew at each probe's offset. So it is loaded once, as a head and
//! a tail that overlap, and the masks of the probes are shifted instead.

use super::lanes::Wide;
use super::native::Bytes32 as V;
use crate::scan::probe::{Block, Scan};

/// Finds all hits from `from` on.
#[inline(never)]
#[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2,bmi1,bmi2"))]
pub(super) unsafe fn refill(scan: &Scan, text: &[u8], from: usize, block: &mut Block) {
    let bytes = &text[from..];
    let places = scan.end(bytes);
    let all = u64::MAX.unbounded_shr(64 - places as u32);
    let hits = match bytes.len() {
        32.. => passing::<32>(scan, bytes, all),
        16.. => passing::<16>(scan, bytes, all),
        8.. => passing::<8>(scan, bytes, all),
        4.. => passing::<4>(scan, bytes, all),
        _ => all,
    };
    *block = Block { start: from, end: from + places, hits };
    // Masks do not tell the buckets apart.
    if hits != 0 && (scan.is_bucketed || bytes.len() < 4) {
        keep_fitting(scan, text, block);
    }
}

/// Those of some places that pass every probe, in any bucket. There are `N` to `2 * N` bytes.
#[cfg_attr(optimized, inline(always))]
unsafe fn passing<const N: usize>(scan: &Scan, bytes: &[u8], mut hits: u64) -> u64 {
    let (mut head, mut tail, tail_start) = ([0; 32], [0; 32], bytes.len() - N);
    head[..N].copy_from_slice(&bytes[..N]);
    tail[..N].copy_from_slice(&bytes[tail_start..]);
    let (head, tail) = match N {
        32 => (V::load(&head), V::load(&tail)),
        // One vector has room for both, and the compiler drops the other.
        _ => (V::halves(&head.as_chunks().0[0], &tail.as_chunks().0[0]), V::splat(0)),
    };
    for (at, probe) in scan.probes.iter().enumerate() {
        // Whether the first few leave a hit is too hard to predict to be worth asking.
        if at > scan.eager && hits == 0 {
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
fn keep_fitting(scan: &Scan, text: &[u8], block: &mut Block) {
    let mut unsure = block.hits;
    while unsure != 0 {
        let at = unsure.trailing_zeros();
        block.hits ^= (!scan.fits(text, block.start + at as usize) as u64) << at;
        unsure &= unsure - 1;
    }
}
