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

use self::lanes::Vector16;
use self::native::Bytes16;
pub(super) use self::sweep::{Sweep, sweep_for};
use super::portable;
use super::probe::Probes;
use super::ranges::Ranges;
use super::scanner::Scanner;

/// The work of `Scan::start`.
#[cfg_attr(optimized, inline(always))]
pub(super) fn start(probes: &Probes, sweep: Sweep, text: &[u8], from: usize) -> Scanner {
    if !native::has_vector32() {
        return start_if_vector32(probes, sweep, text, from);
    }
    let start = match probes.tail(text) {
        tail if from >= tail => portable::start,
        32.. => sweep,
        _ => window::start,
    };
    // SAFETY: the processor has the instructions, and a sweep the places that it needs.
    unsafe { start(probes, text, from) }
}

#[cold]
fn start_if_vector32(probes: &Probes, sweep: Sweep, text: &[u8], from: usize) -> Scanner {
    match native::detect_vector32() {
        true => start(probes, sweep, text, from),
        false => portable::start(probes, text, from),
    }
}

/// How many of the first bytes lie in one of the ranges.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn prefix_in_ranges(chunk: &[u8; 16], ranges: &Ranges) -> usize {
    // SAFETY: this module is built only for targets that have the instructions of `Bytes16`.
    unsafe {
        let bytes = Bytes16::load(chunk);
        let (a, b) = (bytes.within(ranges.get(0)), bytes.within(ranges.get(1)));
        let (c, d) = (bytes.within(ranges.get(2)), bytes.within(ranges.get(3)));
        a.or(b).or(c.or(d)).first_zero()
    }
}
