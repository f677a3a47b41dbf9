//! Scanning a long text, 64 places at a time.
//!
//! A few eager probes are applied everywhere, and the rest only to a block that has passed those. For
//! `Sherlock` the eager ones might be `S` at offset 0 and `k` at offset 7: two loads and two
//! comparisons for each vector, and nearly every block is done with.

use super::lanes::Wide;
use super::native::Bytes32 as V;
use crate::scan::probe::{Block, Probe, Scan, Test};

/// Finds the first block at or after `from` that has a hit, or else an empty one at the tail. There
/// must be 64 places before the tail.
pub type Sweep = unsafe fn(&Scan, &[u8], usize, &mut Block);

// How the eager probes are applied.
const BYTES: u8 = 0;
const SETS: u8 = 1;
const BUCKETS: u8 = 2;

/// The sweep for these eager probes. As it is chosen in a constant, a program links no other.
pub const fn choose(mut eager: &[Probe], is_bucketed: bool) -> Sweep {
    macro_rules! sweeps {
        ($($kind:ident: $($count:literal)*;)*) => {
            [$([$({
                #[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2,bmi1,bmi2"))]
                unsafe fn instance(scan: &Scan, text: &[u8], from: usize, block: &mut Block) {
                    sweep::<$kind, $count>(scan, text, from, block);
                }
                instance
            }),*]),*]
        };
    }
    const SWEEPS: [[Sweep; Scan::MOST_EAGER]; 3] =
        sweeps!(BYTES: 1 2 3 4; SETS: 1 2 3 4; BUCKETS: 1 2 3 4;);

    let count = eager.len();
    while let [Probe(_, Test::Byte(_)), rest @ ..] = eager {
        eager = rest;
    }
    let kind = match eager {
        [] => BYTES,
        _ if is_bucketed => BUCKETS,
        _ => SETS,
    };
    SWEEPS[kind as usize][count - 1]
}

#[cfg_attr(optimized, inline(always))]
unsafe fn sweep<const KIND: u8, const N: usize>(
    scan: &Scan,
    text: &[u8],
    mut from: usize,
    block: &mut Block,
) {
    let (tail, (eager, late)) = (scan.tail(text), scan.probes.split_at(N));
    // Each probe's view of the text is as long as `tail`.
    let mut lanes = [(text, V::splat(0), V::splat(0)); N];
    for (lane, &Probe(offset, test)) in lanes.iter_mut().zip(eager) {
        let (low, high) = match test {
            Test::Byte(byte) if KIND == BYTES => (V::splat(byte), V::splat(byte)),
            _ => test.tables(),
        };
        *lane = (&text[offset..][..tail], low, high);
    }

    // How far to go before trying `memchr`. It doubles, in case the rare byte is common here.
    let mut patience = 1024;
    while from < tail {
        // The last block overlaps the one before it, rather than running past the text.
        from = from.min(tail - 64);
        let end = tail.min(from + patience);
        while from + 64 <= end {
            let passing = eagerly::<KIND, N>(&lanes, from);
            if !passing[0].or(passing[1]).is_zero()
                && let hits @ 1.. = confirm(late, scan.is_bucketed, &text[from..], passing)
            {
                *block = Block { start: from, end: from + 64, hits };
                return;
            }
            from += 64;
        }
        if KIND == BYTES && end < tail {
            (from, patience) = (scan.skip(text, from), (2 * patience).min(1 << 16));
        }
    }
    *block = Block { start: tail, end: tail, hits: 0 };
}

/// Applies the eager probes to 64 places, which must end at or before the tail.
#[cfg_attr(optimized, inline(always))]
unsafe fn eagerly<const KIND: u8, const N: usize>(
    lanes: &[(&[u8], V, V); N],
    from: usize,
) -> [V; 2] {
    let mut passing = [V::splat(u8::MAX); 2];
    for &(view, low, high) in lanes {
        // SAFETY: each view is as long as the tail, and an array needs no alignment.
        let halves = &*view.as_ptr().add(from).cast::<[[u8; 32]; 2]>();
        for (passing, half) in passing.iter_mut().zip(halves) {
            *passing = match KIND {
                BYTES => passing.and(V::load(half).equal(low)),
                SETS => passing.min(V::load(half).look_up(low, high)),
                _ => passing.and(V::load(half).look_up(low, high)),
            };
        }
    }
    passing
}

/// Applies the other probes to the first 64 places, and gives the hits.
#[cfg_attr(optimized, inline(always))]
unsafe fn confirm(probes: &[Probe], is_bucketed: bool, text: &[u8], passing: [V; 2]) -> u64 {
    let [mut low, mut high] = passing;
    for &Probe(offset, test) in probes {
        let halves = text[offset..][..64].as_chunks().0;
        let (a, b) = test.apply(V::load(&halves[0]), V::load(&halves[1]));
        (low, high) =
            if is_bucketed { (low.and(a), high.and(b)) } else { (low.min(a), high.min(b)) };
        if low.or(high).is_zero() {
            return 0;
        }
    }
    u64::from(low.mask()) | u64::from(high.mask()) << 32
}
