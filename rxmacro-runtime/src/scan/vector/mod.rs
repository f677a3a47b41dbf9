//! Scanning with vector instructions.
//!
//! [`sweep`] and [`window`] are the algorithms, and `x86` and `neon` give them the instructions of
//! [`lanes`]. Below this file every function is `unsafe` for the one reason that the processor must
//! have those instructions, so their bodies are not marked again. The only other `unsafe` is the
//! load in `sweep`.

#![allow(unsafe_code, unsafe_op_in_unsafe_fn)]

mod lanes;
#[cfg_attr(target_arch = "x86_64", path = "x86.rs")]
#[cfg_attr(target_arch = "aarch64", path = "neon.rs")]
mod native;
mod sweep;
mod window;

use self::lanes::Narrow;
use self::native::Bytes16;
pub(super) use self::sweep::Tuning;
use super::portable;
use super::probe::{Block, Scan};

/// A block and the greatest span.
const SHORTEST_SWEPT: usize = 64 + 32;

/// Finds the next block from `from` on, which must be before the scan's end. It may have no hit.
#[cfg_attr(optimized, inline(always))]
pub(super) fn refill(
    scan: &Scan,
    tuning: &mut Tuning,
    text: &[u8],
    from: usize,
    block: &mut Block,
) {
    if !native::has_wide() {
        return refill_undetected(scan, tuning, text, from, block);
    }
    // SAFETY: the processor has the instructions.
    unsafe {
        match text.len() - from {
            SHORTEST_SWEPT.. => tuning.refill(scan, text, from, block),
            _ => window::refill(scan, text, from, block),
        }
    }
}

#[inline(never)]
fn refill_undetected(
    scan: &Scan,
    tuning: &mut Tuning,
    text: &[u8],
    from: usize,
    block: &mut Block,
) {
    match native::detect_wide() {
        true => refill(scan, tuning, text, from, block),
        false => portable::refill(scan, text, from, block),
    }
}

/// How many of the first bytes lie in one of the ranges, which are inclusive pairs.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn prefix_in_ranges(chunk: &[u8; 16], mut ranges: &[u8]) -> usize {
    // SAFETY: this module is built only for targets that have the instructions of `Bytes16`.
    unsafe {
        let (bytes, mut outside) = (Bytes16::load(chunk), Bytes16::ones());
        while let [low, high, rest @ ..] = ranges {
            (outside, ranges) = (outside.without_range(bytes, *low, *high), rest);
        }
        outside.first_set()
    }
}
