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
mod queue;
mod sweep;
mod window;

use self::lanes::Narrow;
use self::native::Bytes16;
use self::queue::Queue;
use self::sweep::Tuning;
use super::portable;
use super::probe::{Block, Scan};

/// A block and the greatest span.
const SHORTEST_SWEPT: usize = 64 + 32;

/// What a scan keeps from one block to the next. A short text needs none of it.
pub(super) struct Vectors(Option<(Tuning, Queue)>);

impl Vectors {
    #[cfg_attr(optimized, inline(always))]
    pub fn new() -> Vectors {
        Vectors(None)
    }

    /// Finds the next block from `from` on, which must be before the scan's end. It may have no hit.
    #[cfg_attr(optimized, inline(always))]
    pub fn refill(&mut self, scan: &Scan, text: &[u8], from: usize, block: &mut Block) {
        if let Some(next) = self.0.as_mut().and_then(|(_, queue)| queue.take(from)) {
            *block = next;
        } else if text.len() - from < SHORTEST_SWEPT && native::has_wide() {
            // SAFETY: the processor has the instructions.
            unsafe { window::refill(scan, text, from, block) };
        } else {
            self.sweep(scan, text, from, block);
        }
    }

    #[inline(never)]
    fn sweep(&mut self, scan: &Scan, text: &[u8], from: usize, block: &mut Block) {
        if !native::has_wide() && !native::detect_wide() {
            return portable::refill(scan, text, from, block);
        }
        // A line often lacks a rare byte, and `memchr` is through it before a sweep has begun.
        if from == 0
            && scan.eager == 1
            && let at @ 1.. = scan.skip(text, 0)
        {
            *block = Block { start: at, end: at, hits: 0 };
            return;
        }
        if text.len() - from >= SHORTEST_SWEPT {
            let (tuning, queue) = self.0.get_or_insert_with(Default::default);
            // SAFETY: the processor has the instructions.
            unsafe { tuning.sweep(scan, text, from, queue) };
        }
        self.refill(scan, text, from, block);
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
