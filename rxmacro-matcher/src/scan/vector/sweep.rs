//! Scanning a text that is longer than a vector, 64 places at a time.
//!
//! A few eager probes are applied everywhere, and the rest only to a block that has passed those. For
//! `Sherlock` the eager ones might be `S` at offset 0 and `k` at offset 7: two loads and two
//! comparisons for each vector, and nearly every block is done with.

use super::lanes::Vector32;
use super::native::Bytes32 as V;
use crate::scan::portable;
use crate::scan::probe::{Probe, Probes};
use crate::scan::scanner::Scanner;

/// Does the work of `Scan::start`. There must be 32 places before the tail, and `from` must be one
/// of those places.
pub type Sweep = unsafe fn(&Probes, &[u8], usize) -> Scanner;

/// How far a sweep goes without a hit before it tries `memchr`. That seldom gets far if it has not so
/// far, so a quarter of the text that is behind is added.
const BEFORE_MEMCHR: usize = 4096;

/// The sweep for these eager probes. As it is chosen in a constant, a program links no other.
pub const fn sweep_for(eager: &[Probe], is_bucketed: bool) -> Sweep {
    let mut bytes = 0;
    while bytes < eager.len() && eager[bytes].byte.is_some() {
        bytes += 1;
    }
    macro_rules! sweeps {
        ($($bytes:literal $count:literal $is_bucketed:literal,)*) => {
            match (bytes, eager.len(), is_bucketed && bytes + 1 < eager.len()) {
                $(($bytes, $count, $is_bucketed) => {
                    #[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2,bmi1,bmi2"))]
                    unsafe fn instance(probes: &Probes, text: &[u8], from: usize) -> Scanner {
                        sweep::<$bytes, $count, $is_bucketed>(probes, text, from)
                    }
                    instance
                })*
                _ => panic!("a scan has from one to four eager probes"),
            }
        };
    }
    sweeps! {
        0 1 false, 1 1 false,
        0 2 false, 1 2 false, 2 2 false, 0 2 true,
        0 3 false, 1 3 false, 2 3 false, 3 3 false, 0 3 true, 1 3 true,
        0 4 false, 1 4 false, 2 4 false, 3 4 false, 4 4 false, 0 4 true, 1 4 true, 2 4 true,
    }
}

/// With `N` eager probes, of which the first `BYTES` are for one byte. Where hits are close, much of the
/// time goes into starting; so there are no calls but at the end, and no registers to save for them.
#[cfg_attr(optimized, inline(always))]
unsafe fn sweep<const BYTES: usize, const N: usize, const IS_BUCKETED: bool>(
    probes: &Probes,
    text: &[u8],
    mut from: usize,
) -> Scanner {
    let Some((eager, late)) = probes.list().split_first_chunk::<N>() else { unreachable!() };
    let mut lanes = [(0, V::splat(0), V::splat(0)); N];
    for (at, (lane, probe)) in lanes.iter_mut().zip(eager).enumerate() {
        let (low, high) = probe.tables();
        let low = if at < BYTES { V::splat(probe.byte.unwrap_or(0)) } else { low };
        *lane = (probe.offset, low, high);
    }
    // A closure would lack the target features of this function's caller.
    macro_rules! hits {
        ($places:expr) => {{
            let passing = eagerly::<BYTES, N, IS_BUCKETED>(&lanes, text, $places);
            match passing[0].or(passing[1]).is_zero() {
                true => None,
                false => confirm(late, probes.is_bucketed, text, $places, passing),
            }
        }};
    }

    let tail = text.len() - probes.span;
    debug_assert!(from < tail && tail >= 32);
    let stop = if BYTES > 0 { tail.min(from + BEFORE_MEMCHR + from / 4) } else { tail };
    while from + 64 <= stop {
        if let Some([low, high]) = hits!([from, from + 32]) {
            return Scanner::of(from, from + 64, low | high << 32);
        }
        from += 64;
    }
    if stop < tail {
        return skip(probes, text, from);
    }
    // The last vectors overlap, rather than running past the text.
    let places = [from.min(tail - 32), tail - 32];
    match hits!(places) {
        Some([low, high]) => Scanner::of(places[0], tail, low | high << (places[1] - places[0])),
        None if probes.span < probes.shortest => Scanner::DONE,
        None => portable::start(probes, text, tail),
    }
}

#[inline(never)]
fn skip(probes: &Probes, text: &[u8], from: usize) -> Scanner {
    Scanner { end: probes.skip(text, from), hits: 0 }
}

/// The bytes that a probe with this offset sees at the 32 places from each of two on. Those must all
/// lie before the tail.
#[cfg_attr(optimized, inline(always))]
unsafe fn load(text: &[u8], [a, b]: [usize; 2], offset: u8) -> [V; 2] {
    let view = text.as_ptr().add(offset.into());
    // SAFETY: `Probes::new` has made the span no less than any offset, so each place before the tail
    // has a byte at this one. An array needs no alignment.
    [V::load(&*view.add(a).cast()), V::load(&*view.add(b).cast())]
}

/// Applies the eager probes. A lane that is not zero has passed them.
#[cfg_attr(optimized, inline(always))]
unsafe fn eagerly<const BYTES: usize, const N: usize, const IS_BUCKETED: bool>(
    lanes: &[(u8, V, V); N],
    text: &[u8],
    places: [usize; 2],
) -> [V; 2] {
    let mut passing = [V::splat(u8::MAX); 2];
    for (at, &(offset, low, high)) in lanes.iter().enumerate() {
        for (passing, bytes) in passing.iter_mut().zip(load(text, places, offset)) {
            *passing = match at < BYTES {
                true => passing.and(bytes.equal(low)),
                false if IS_BUCKETED => passing.and(bytes.look_up(low, high)),
                false => passing.min(bytes.look_up(low, high)),
            };
        }
    }
    passing
}

/// Applies the other probes, and gives a bit for each hit in each vector, if there is any.
#[cfg_attr(optimized, inline(always))]
unsafe fn confirm(
    probes: &[Probe],
    is_bucketed: bool,
    text: &[u8],
    places: [usize; 2],
    [mut low, mut high]: [V; 2],
) -> Option<[u64; 2]> {
    for probe in probes {
        let [a, b] = probe.apply(load(text, places, probe.offset));
        (low, high) =
            if is_bucketed { (low.and(a), high.and(b)) } else { (low.min(a), high.min(b)) };
        if low.or(high).is_zero() {
            return None;
        }
    }
    Some([low.mask().into(), high.mask().into()])
}
