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
use self::native::{Bytes16, Bytes32};
pub(super) use self::sweep::Tuning;
use super::portable;
use super::probe::{Block, Scan};

/// The first block at or after `from` that has a hit, or one with none if there is none.
#[cfg_attr(optimized, inline(always))]
pub(super) fn block(scan: &Scan, tuning: &mut Tuning, text: &[u8], from: usize) -> Block {
    if !native::has_wide() {
        return portable::block(scan, text, from);
    }
    // SAFETY: the processor has the instructions.
    unsafe {
        if text.len() <= from + 64 {
            near_end(scan, text, from)
        } else {
            far_from_end(scan, tuning, text, from)
        }
    }
}

#[inline(never)]
#[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2"))]
unsafe fn near_end(scan: &Scan, text: &[u8], from: usize) -> Block {
    window::block::<Bytes32>(scan, text, from)
}

#[inline(never)]
#[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2"))]
unsafe fn far_from_end(scan: &Scan, tuning: &mut Tuning, text: &[u8], from: usize) -> Block {
    let mut block = sweep::block::<Bytes32>(scan, tuning, text, from);
    while block.hits == 0 && block.end < scan.end(text) {
        block = near_end(scan, text, block.end);
    }
    block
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
