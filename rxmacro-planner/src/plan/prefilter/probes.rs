//! Picking the offsets that a scan tests, and reckoning what it will cost.
//!
//! Offsets are taken greedily, the most selective first. The first few are *eager*, and tested at every
//! place; the others only in a block of 64 places where those have passed. Several pivots either share
//! one set of bytes at each offset, or are dealt out to eight buckets, as in Teddy: for `cat|dog`, one set
//! would let `cog` pass, and buckets do not.

use alloc::vec;
use alloc::vec::Vec;

use rxmacro_matcher::scan::{Probe, Scan};

use super::alphabets;
use super::nibbles::{self, BUCKETS, Rectangle};
use super::offsets::ByteSets;
use crate::tree::{ByteSet, frequency};

// Rough costs in cycles: of an eager probe for each byte, and of the others for a block.
const BYTE_PROBE: f64 = 0.015;
const TABLE_PROBE: f64 = 0.04;
const LATE_PROBES: f64 = 25.0;

/// The share of places that pass a probe for the byte that an earlier probe has found nearby.
const SAME_BYTE: f64 = 0.8;

/// Whoever looks for something expects it now and then, however rare its bytes are.
const RAREST: f64 = 1e-4;

const MOST_EAGER: usize = 4;
const MOST_PROBES: usize = 12;
/// So many are kept even if they seem needless, in case the guesses are wrong.
const FEWEST_PROBES: usize = 5;

/// The probes for some pivots.
pub struct Estimate {
    /// One for each bucket, or one in all.
    buckets: Vec<ByteSets>,
    /// Indexes into the sets of [`ByteSets`].
    probes: Vec<usize>,
    eager: usize,
    /// In cycles for each byte of a usual text.
    pub cost: f64,
    /// Of the places that pass.
    pub share: f64,
}

/// The best probes among the byte before and `depth` more, if a hit costs `hit` cycles.
pub fn weigh(pivots: &[&ByteSets], depth: usize, hit: f64) -> Option<Estimate> {
    let all = pivots.iter().skip(1).fold((*pivots.first()?).clone(), |all, pivot| all.or(pivot));
    let buckets = match &all.first {
        _ if pivots.len() > 1 => Some(share_out(pivots)),
        Some(class) if class.narrow().is_empty() => alphabets::buckets(class, &all),
        _ => None,
    };
    let apart = buckets.and_then(|buckets| Estimate::of(buckets, depth, hit));
    let together = Estimate::of(vec![all], depth, hit);
    together.into_iter().chain(apart).min_by(|a, b| a.cost.total_cmp(&b.cost))
}

/// Neighbouring bytes are far from independent, so a probe after the first counts for less: its
/// share to the power of 3/4.
fn discounted(share: f64) -> f64 {
    let root = square_root(share);
    root * square_root(root)
}

/// By Newton's method, since `core` has none. Half the exponent is the first guess.
fn square_root(x: f64) -> f64 {
    let mut root = f64::from_bits((x.to_bits() + 1f64.to_bits()) / 2);
    root = (root + x / root) / 2.0;
    (root + x / root) / 2.0
}

/// Puts each pivot into the bucket that it makes least more common.
fn share_out(pivots: &[&ByteSets]) -> Vec<ByteSets> {
    const TELLING: usize = 5;
    let share = |shape: &[Rectangle; TELLING]| {
        shape.iter().fold(1.0, |share, rectangle| share * frequency(rectangle.bytes()))
    };
    let mut buckets: Vec<(ByteSets, [Rectangle; TELLING], f64)> = Vec::new();
    for &pivot in pivots {
        let own = core::array::from_fn(|at| Rectangle::around(pivot.sets[at]));
        let joined = buckets.iter().enumerate().map(|(at, (_, shape, before))| {
            let shape = core::array::from_fn(|at| shape[at].or(own[at]));
            (at, shape, share(&shape) - before)
        });
        match joined.min_by(|a, b| a.2.total_cmp(&b.2)) {
            Some((at, shape, rise)) if buckets.len() == BUCKETS => {
                buckets[at] = (buckets[at].0.or(pivot), shape, buckets[at].2 + rise);
            }
            _ => buckets.push((pivot.clone(), own, share(&own))),
        }
    }
    buckets.into_iter().map(|(sets, ..)| sets).collect()
}

impl Estimate {
    fn of(buckets: Vec<ByteSets>, depth: usize, hit: f64) -> Option<Estimate> {
        let whole_share = |bucket: &ByteSets, at: usize| match (bucket.sets[at], buckets.len()) {
            (ByteSet::ALL, _) => 1.0,
            (set, 1) => frequency(set),
            (set, _) => frequency(Rectangle::around(set).bytes()),
        };
        let shares = |at: usize| {
            Vec::from_iter(buckets.iter().map(|bucket| discounted(whole_share(bucket, at))))
        };
        let tells = |&at: &usize| buckets.iter().any(|bucket| bucket.sets[at] != ByteSet::ALL);
        let mut left: Vec<_> = (0..=depth).filter(tells).map(|at| (at, shares(at))).collect();
        left.retain(|(_, shares)| shares.iter().any(|&share| share < 0.9));

        // Greedily, each with the share of places that pass it and those before it.
        let (mut passing, mut ranked) = (vec![1.0; buckets.len()], Vec::<(usize, f64)>::new());
        while ranked.len() < MOST_PROBES {
            let after =
                |shares: &[f64]| passing.iter().zip(shares).map(|(a, b)| a * b).sum::<f64>();
            let afters = left.iter().map(|(_, shares)| after(shares)).enumerate();
            let Some((best, share)) = afters.min_by(|a, b| a.1.total_cmp(&b.1)) else { break };
            let (at, shares) = left.remove(best);
            // A text that has a rare byte at all may well have it many times over.
            if let Some(byte) = only_byte(&buckets, at) {
                let same = left.iter_mut().filter(|(at, _)| only_byte(&buckets, *at) == Some(byte));
                same.for_each(|(_, shares)| shares.fill(SAME_BYTE));
            }
            for ((passing, share), bucket) in passing.iter_mut().zip(shares).zip(&buckets) {
                // The first probe is not discounted.
                *passing *= if ranked.is_empty() { whole_share(bucket, at) } else { share };
            }
            ranked.push((at, passing.iter().sum::<f64>().min(1.0)));
            if ranked.len() >= FEWEST_PROBES && share < 1e-5 {
                break;
            }
        }
        let share = ranked.last()?.1;

        let is_byte = |at: usize| only_byte(&buckets, at).is_some();
        let scanning = |eager: usize| {
            let cost = |&(at, _): &(usize, f64)| if is_byte(at) { BYTE_PROBE } else { TABLE_PROBE };
            let blocks = (64.0 * ranked[eager - 1].1).min(1.0) / 64.0;
            let late = if eager < ranked.len() { blocks * LATE_PROBES } else { 0.0 };
            ranked[..eager].iter().map(cost).sum::<f64>() + late
        };
        let costs = (1..=MOST_EAGER.min(ranked.len())).map(|eager| (eager, scanning(eager)));
        let (eager, scanning) = costs.min_by(|a, b| a.1.total_cmp(&b.1))?;
        let probes = ranked.iter().map(|&(at, _)| at).collect();
        Some(Estimate { buckets, probes, eager, cost: scanning + share.max(RAREST) * hit, share })
    }

    /// Gives a first class its [`alphabets`], even if that has members in ASCII. The cost of such a class is
    /// reckoned on a usual text, where they gain nothing; but nor do they cost much there.
    fn split_alphabets(&mut self) {
        if let [all @ ByteSets { first: Some(class), .. }] = &self.buckets[..]
            && let Some(buckets) = alphabets::buckets(class, all)
        {
            self.buckets = buckets;
            let missing = Vec::from_iter([1, 2].into_iter().filter(|at| !self.probes.contains(at)));
            self.probes.extend(missing);
        }
    }

    /// The scan, and how many bytes before the pivots its offsets count from.
    pub fn into_scan(mut self) -> (Scan, usize) {
        self.split_alphabets();
        let shortest = self.buckets.iter().map(|bucket| bucket.shortest).min().unwrap_or(0);
        // A place is always that of a byte.
        let margin = usize::from(self.probes.contains(&0) || shortest == 0);
        let probe = |&at: &usize| {
            let offset = (at + margin - 1) as u8;
            match (only_byte(&self.buckets, at), &self.buckets[..]) {
                (Some(byte), _) => Probe::byte(offset, byte),
                (None, [all]) => Probe::table(offset, &nibbles::for_set(all.sets[at])),
                (None, buckets) => {
                    let sets = Vec::from_iter(buckets.iter().map(|bucket| bucket.sets[at]));
                    Probe::table(offset, &nibbles::for_buckets(&sets))
                }
            }
        };
        // Among the eager ones, those for a single byte come first.
        let mut probes = Vec::<Probe>::new();
        for probe in self.probes.iter().map(probe) {
            let at = match probe.byte.is_some() && probes.len() < self.eager {
                true => probes.partition_point(|known| known.byte.is_some()),
                false => probes.len(),
            };
            probes.insert(at, probe);
        }
        (Scan::new(probes.into(), self.eager, self.buckets.len() > 1, shortest + margin), margin)
    }
}

fn only_byte(buckets: &[ByteSets], at: usize) -> Option<u8> {
    buckets.iter().fold(ByteSet::EMPTY, |all, bucket| all | bucket.sets[at]).only()
}
