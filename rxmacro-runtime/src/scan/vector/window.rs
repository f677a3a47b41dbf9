//! Scanning at most 64 bytes: a short text, or the end of a long one.
//!
//! There is no room to load the text anew at each probe's offset. So it is loaded once, as a head and
//! a tail that overlap, and the masks of the probes are shifted instead.

use super::lanes::Wide;
use crate::scan::probe::{Block, Probe, Scan, Test};

/// The hits among the first places from `from` on: all of them, if at most 64 bytes are left.
#[inline(always)]
pub(super) unsafe fn block<V: Wide>(scan: &Scan, text: &[u8], from: usize) -> Block {
    let rest = text.get(from..).unwrap_or_default();
    let (bytes, places) = match rest.first_chunk::<64>() {
        Some(bytes) if rest.len() > 64 => (&bytes[..], 64 - scan.span),
        _ => (rest, 64),
    };
    let places = places.min(scan.end(text).saturating_sub(from));
    let Some(window) = Window::<V>::new(bytes) else {
        let fits = |hits, at| hits | (scan.fits(text, from + at) as u64) << at;
        return Block { start: from, end: from + places, hits: (0..places).fold(0, fits) };
    };

    let (mut hits, past_end) = (lowest(places), !lowest(bytes.len()));
    for &Probe(offset, test) in scan.probes {
        hits &= !(!(window.passing(test) | past_end) >> offset);
        if hits == 0 {
            break;
        }
    }
    // Masks do not tell the buckets apart.
    let mut unsure = if scan.is_bucketed { hits } else { 0 };
    while unsure != 0 {
        let at = unsure.trailing_zeros();
        hits ^= (!scan.fits(text, from + at as usize) as u64) << at;
        unsure &= unsure - 1;
    }
    Block { start: from, end: from + places, hits }
}

/// A mask of the lowest `count` bits.
#[inline(always)]
fn lowest(count: usize) -> u64 {
    u64::MAX.unbounded_shr(64 - count as u32)
}

struct Window<V> {
    head: V,
    tail: V,
    /// The lanes of each that are in use, and where in the bytes the tail starts.
    used: u32,
    tail_start: usize,
}

impl<V: Wide> Window<V> {
    /// `None` for fewer than four bytes.
    #[inline(always)]
    unsafe fn new(bytes: &[u8]) -> Option<Window<V>> {
        match bytes.len() {
            32.. => Some(Window {
                head: V::load(bytes.first_chunk()?),
                tail: V::load(bytes.last_chunk()?),
                used: u32::MAX,
                tail_start: bytes.len() - 32,
            }),
            16.. => Window::of_ends::<16>(bytes),
            8.. => Window::of_ends::<8>(bytes),
            _ => Window::of_ends::<4>(bytes),
        }
    }

    #[inline(always)]
    unsafe fn of_ends<const N: usize>(bytes: &[u8]) -> Option<Window<V>> {
        let (mut head, mut tail) = ([0; 16], [0; 16]);
        head[..N].copy_from_slice(bytes.first_chunk::<N>()?);
        tail[..N].copy_from_slice(bytes.last_chunk::<N>()?);
        Some(Window {
            head: V::halves(&head, &[0; 16]),
            tail: V::halves(&tail, &[0; 16]),
            used: (1 << N) - 1,
            tail_start: bytes.len() - N,
        })
    }

    /// A bit for each byte that passes.
    #[inline(always)]
    unsafe fn passing(&self, test: Test) -> u64 {
        let (head, tail) = test.apply(self.head, self.tail);
        u64::from(head.mask() & self.used) | u64::from(tail.mask() & self.used) << self.tail_start
    }
}
