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
pub(super) use self::sweep::{Sweep, sweep_for};
use super::portable;
use super::probe::{Block, Scan};

/// Finds the next block from `from` on, which must be before the scan's end. It may have no hit.
#[cfg_attr(optimized, inline(always))]
pub(super) fn refill(scan: &Scan, text: &[u8], from: usize, block: &mut Block) {
    if !native::has_wide() {
        return refill_if_wide(scan, text, from, block);
    }
    let refill = match scan.tail(text) {
        tail if from >= tail => portable::refill,
        32.. => scan.sweep,
        _ => window::refill,
    };
    // SAFETY: the processor has the instructions, and a sweep the places that it needs.
    unsafe { refill(scan, text, from, block) };
}

#[cold]
fn refill_if_wide(scan: &Scan, text: &[u8], from: usize, block: &mut Block) {
    let refill = if native::detect_wide() { refill } else { portable::refill };
    refill(scan, text, from, block);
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
