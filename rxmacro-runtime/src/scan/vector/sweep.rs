//! Scanning a long text, 64 places at a time.
//!
//! A few eager probes are applied everywhere, and the rest only to a block that has passed those.
//! Which probes reject most depends on the text, so one that keeps rejecting such blocks is made
//! eager. That changes the speed, never the hits.

use super::lanes::Wide;
use crate::scan::probe::{Block, Probe, Scan, Test};

/// What a search has learnt about its text.
#[derive(Clone, Copy, Default)]
pub struct Tuning {
    /// A bit for each eager probe, or 0 for those that the macro chose.
    eager: u16,
    /// Rises with each block that is rejected late, and falls by one with every block.
    strain: u16,
}

impl Tuning {
    /// A late rejection costs about as much as another eager probe does on this many blocks.
    const LATE_REJECTION: u16 = 8;
    const MOST_STRAIN: u16 = 12 * Self::LATE_REJECTION;

    /// Notes that a probe has rejected the block at `at`, which is `blocks` after the last such.
    /// Tells whether the eager probes have changed.
    #[inline(always)]
    fn rejected(&mut self, probe: usize, at: usize, blocks: usize) -> bool {
        self.strain = usize::from(self.strain).saturating_sub(blocks) as u16 + Self::LATE_REJECTION;
        if self.strain <= Self::MOST_STRAIN {
            return false;
        }
        if self.eager.count_ones() as usize == Scan::MOST_EAGER {
            // Any may go: one that was needed will earn its place again.
            let later = (0..at / 64 % Scan::MOST_EAGER).fold(self.eager, |set, _| set & (set - 1));
            self.eager ^= 1 << later.trailing_zeros();
        }
        *self = Tuning { eager: self.eager | 1 << probe, strain: 0 };
        true
    }
}

// How the eager probes are applied.
const BYTES: u8 = 0;
const SETS: u8 = 1;
const BUCKETS: u8 = 2;

/// The first block at or after `from` that has a hit. If no whole block before the tail has one, the
/// result is empty, and ends where they do.
#[inline(always)]
pub(super) unsafe fn block<V: Wide>(
    scan: &Scan,
    tuning: &mut Tuning,
    text: &[u8],
    mut from: usize,
) -> Block {
    if tuning.eager == 0 {
        tuning.eager = (1 << scan.eager) - 1;
    }
    while from + 64 <= scan.tail(text) {
        let (mut eager, mut count, mut kind) = ([scan.probes[0]; Scan::MOST_EAGER], 0, BYTES);
        let mut set = tuning.eager;
        while set != 0 {
            eager[count] = scan.probes[set.trailing_zeros() as usize];
            if let Test::Table(_) = eager[count].1 {
                kind = if scan.is_bucketed { BUCKETS } else { SETS };
            }
            (count, set) = (count + 1, set & (set - 1));
        }
        macro_rules! by_count {
            ($KIND:ident) => {
                match count {
                    1 => sweep::<V, $KIND, 1>(scan, &eager, tuning, text, from),
                    2 => sweep::<V, $KIND, 2>(scan, &eager, tuning, text, from),
                    3 => sweep::<V, $KIND, 3>(scan, &eager, tuning, text, from),
                    _ => sweep::<V, $KIND, 4>(scan, &eager, tuning, text, from),
                }
            };
        }
        let block = match kind {
            BYTES => by_count!(BYTES),
            SETS => by_count!(SETS),
            _ => by_count!(BUCKETS),
        };
        if block.hits != 0 {
            return block;
        }
        from = block.end;
    }
    Block { start: from, end: from, hits: 0 }
}

/// [`block`] for the first `N` of `eager`. It also gives up if the tuning changes.
#[inline(always)]
unsafe fn sweep<V: Wide, const KIND: u8, const N: usize>(
    scan: &Scan,
    eager: &[Probe; Scan::MOST_EAGER],
    tuning: &mut Tuning,
    text: &[u8],
    mut from: usize,
) -> Block {
    let tail = scan.tail(text);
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
    let (mut patience, mut last_rejected) = (1024, from);
    loop {
        let end = tail.min(from + patience);
        while from + 64 <= end {
            let mut passing = [V::splat(u8::MAX); 2];
            for (view, low, high) in lanes {
                // SAFETY: the 64 bytes end at or before `tail`, and an array needs no alignment.
                let halves = &*view.as_ptr().add(from).cast::<[[u8; 32]; 2]>();
                for (passing, half) in passing.iter_mut().zip(halves) {
                    *passing = match KIND {
                        BYTES => passing.and(V::load(half).equal(low)),
                        SETS => passing.min(V::load(half).look_up(low, high)),
                        _ => passing.and(V::load(half).look_up(low, high)),
                    };
                }
            }
            from += 64;
            if passing[0].or(passing[1]).is_zero() {
                continue;
            }
            let start = from - 64;
            match confirm(scan, tuning.eager, &text[start..], passing) {
                Ok(hits) => return Block { start, end: from, hits },
                Err(probe) if tuning.rejected(probe, start, (from - last_rejected) / 64) => {
                    return Block { start, end: from, hits: 0 };
                }
                Err(_) => last_rejected = from,
            }
        }
        if end == tail {
            return Block { start: from, end: from, hits: 0 };
        }
        from = scan.skip(text, from);
        patience = (2 * patience).min(1 << 16);
    }
}

/// Applies the probes that are not eager to the first 64 places. Gives the hits, or else the probe
/// that rejected the last of them.
#[inline(always)]
unsafe fn confirm<V: Wide>(
    scan: &Scan,
    eager: u16,
    text: &[u8],
    [mut low, mut high]: [V; 2],
) -> Result<u64, usize> {
    let mut rest = ((1u32 << scan.probes.len()) - 1) & !u32::from(eager);
    while rest != 0 {
        let probe = rest.trailing_zeros() as usize;
        let Probe(offset, test) = scan.probes[probe];
        let halves = text[offset..][..64].as_chunks().0;
        let (a, b) = test.apply(V::load(&halves[0]), V::load(&halves[1]));
        (low, high) =
            if scan.is_bucketed { (low.and(a), high.and(b)) } else { (low.min(a), high.min(b)) };
        if low.or(high).is_zero() {
            return Err(probe);
        }
        rest &= rest - 1;
    }
    Ok(u64::from(low.mask()) | u64::from(high.mask()) << 32)
}
