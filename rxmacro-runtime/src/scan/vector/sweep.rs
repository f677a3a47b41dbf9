//! Scanning a long text, 64 places at a time.
//!
//! A few eager probes are applied everywhere, and the rest only to a block that has passed those.
//! Which probes reject most depends on the text, so one that keeps rejecting such blocks is made
//! eager. And while the rest reject little, they are applied only to the first hit of a sweep. So a
//! long text may get a hit that does not fit, but never loses one that does.

use super::lanes::Wide;
use super::native::Bytes32 as V;
use super::queue::Queue;
use crate::scan::probe::{Probe, Scan, Test};

/// What a search has learnt about its text.
#[derive(Clone, Copy, Default)]
pub struct Tuning {
    /// For these eager probes. `None` until the first sweep.
    sweep: Option<Sweep>,
    /// The eager probes: in order, and as a bit for each.
    order: [u8; Scan::MOST_EAGER],
    eager: u16,
    /// Rises with each block that is rejected late, and falls by one with every block.
    strain: u16,
    /// Rises with each block whose confirmation was hardly worth it, and falls with every other.
    trust: u8,
}

type Sweep = unsafe fn(&Scan, &mut Tuning, &[u8], usize, &mut Queue);

// How the eager probes are applied.
const BYTES: u8 = 0;
const SETS: u8 = 1;
const BUCKETS: u8 = 2;

impl Tuning {
    /// A late rejection costs about as much as another eager probe does on this many blocks.
    const LATE_REJECTION: u16 = 8;
    const MOST_STRAIN: u16 = 12 * Self::LATE_REJECTION;
    /// With this much trust, only the first block of a sweep is confirmed.
    const TRUSTED: u8 = 16;
    /// The sweep then goes on until a stretch of so many places has no hit.
    const STRETCH: usize = 768;
    /// What trust loses when a confirmation has been worth it.
    const DOUBT: u8 = 4;

    #[inline(never)]
    fn tune(&mut self, scan: &Scan, eager: u16) -> Sweep {
        let (mut order, mut count, mut kind, mut rest) = ([0; Scan::MOST_EAGER], 0, BYTES, eager);
        while rest != 0 {
            order[count] = rest.trailing_zeros() as u8;
            if let Test::Table(_) = scan.probes[usize::from(order[count])].1 {
                kind = if scan.is_bucketed { BUCKETS } else { SETS };
            }
            (count, rest) = (count + 1, rest & (rest - 1));
        }
        const fn of<const KIND: u8>() -> [Sweep; Scan::MOST_EAGER] {
            [sweep::<KIND, 1>, sweep::<KIND, 2>, sweep::<KIND, 3>, sweep::<KIND, 4>]
        }
        static SWEEPS: [[Sweep; Scan::MOST_EAGER]; 3] =
            [of::<BYTES>(), of::<SETS>(), of::<BUCKETS>()];
        let sweep = SWEEPS[usize::from(kind)][count - 1];
        *self = Tuning { sweep: Some(sweep), order, eager, strain: 0, trust: 0 };
        sweep
    }

    /// Notes the places that were rejected in a block with a hit. One or two are cheap to try, and
    /// often lie inside the match.
    #[cfg_attr(optimized, inline(always))]
    fn confirmed(&mut self, rejected: u64) {
        let without_first = |places: u64| places & places.wrapping_sub(1);
        self.trust = match without_first(without_first(rejected)) {
            0 => (self.trust + 1).min(Self::TRUSTED + Self::DOUBT),
            _ => self.trust.saturating_sub(Self::DOUBT),
        };
    }

    /// Notes that a probe has rejected the block at `at`, which is `blocks` after the last such.
    /// Tells whether the eager probes have changed.
    #[cfg_attr(optimized, inline(always))]
    fn rejected(&mut self, scan: &Scan, probe: usize, at: usize, blocks: usize) -> bool {
        self.trust = self.trust.saturating_sub(Self::DOUBT);
        self.strain = usize::from(self.strain).saturating_sub(blocks) as u16 + Self::LATE_REJECTION;
        if self.strain <= Self::MOST_STRAIN {
            return false;
        }
        if self.eager.count_ones() as usize == Scan::MOST_EAGER {
            // Any may go: one that was needed will earn its place again.
            self.eager ^= 1 << self.order[at / 64 % Scan::MOST_EAGER];
        }
        self.tune(scan, self.eager | 1 << probe);
        true
    }

    /// Finds the first blocks at or after `from` that have a hit. It may also stop with none: after
    /// a block that was rejected late, or at the tail, before which there must be 64 places.
    #[cfg_attr(optimized, inline(always))]
    pub(super) unsafe fn sweep(
        &mut self,
        scan: &Scan,
        text: &[u8],
        from: usize,
        queue: &mut Queue,
    ) {
        let sweep = self.sweep.unwrap_or_else(|| self.tune(scan, (1 << scan.eager) - 1));
        sweep(scan, self, text, from, queue);
    }
}

/// [`Tuning::sweep`] with `N` eager probes.
#[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2,bmi1,bmi2"))]
unsafe fn sweep<const KIND: u8, const N: usize>(
    scan: &Scan,
    tuning: &mut Tuning,
    text: &[u8],
    mut from: usize,
    queue: &mut Queue,
) {
    let tail = scan.tail(text);
    // Each probe's view of the text is as long as `tail`.
    let mut lanes = [(text, V::splat(0), V::splat(0)); N];
    for (lane, &probe) in lanes.iter_mut().zip(&tuning.order) {
        let Probe(offset, test) = scan.probes[usize::from(probe)];
        let (low, high) = match test {
            Test::Byte(byte) if KIND == BYTES => (V::splat(byte), V::splat(byte)),
            _ => test.tables(),
        };
        *lane = (&text[offset..][..tail], low, high);
    }

    // How far to go before trying `memchr`. It doubles, in case the rare byte is common here.
    let (mut patience, mut last_rejected, mut found) = (1024, from, queue.renew());
    'sweep: loop {
        let end = tail.min(from + patience);
        while from + 64 <= end {
            let passing = eagerly::<KIND, N>(&lanes, from);
            from += 64;
            if passing[0].or(passing[1]).is_zero() {
                continue;
            }
            let start = from - 64;
            match confirm(scan, tuning.eager, &text[start..], passing) {
                Ok(hits) => {
                    tuning.confirmed(mask(passing) ^ hits);
                    found.push(from, hits);
                }
                Err(probe) if tuning.rejected(scan, probe, start, (from - last_rejected) / 64) => {
                    break 'sweep;
                }
                Err(_) => last_rejected = from,
            }
            if tuning.trust >= Tuning::TRUSTED {
                let mut known = 0;
                while found.len() > known {
                    known = found.len();
                    let end = tail.min(from + Tuning::STRETCH);
                    while from + 64 <= end && !found.is_full() {
                        found.push(from + 64, mask(eagerly::<KIND, N>(&lanes, from)));
                        from += 64;
                    }
                }
                break 'sweep;
            }
            if found.is_full() {
                break 'sweep;
            }
        }
        if found.len() > 0 {
            break;
        }
        if end < tail {
            from = scan.skip(text, from);
            patience = (2 * patience).min(1 << 16);
        }
        if from == tail {
            break;
        }
        // The last block overlaps the one before it, rather than running past the text.
        from = from.min(tail - 64);
    }
    found.finish(from);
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

/// Applies the probes that are not eager to the first 64 places. Gives the hits, or else the probe
/// that rejected the last of them.
#[cfg_attr(optimized, inline(always))]
unsafe fn confirm(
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
    Ok(mask([low, high]))
}

#[cfg_attr(optimized, inline(always))]
unsafe fn mask([low, high]: [V; 2]) -> u64 {
    u64::from(low.mask()) | u64::from(high.mask()) << 32
}
