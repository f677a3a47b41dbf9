//! Room for the start and the end of each group, and then for the registers of the steps.

use alloc::vec;

use rxmacro_matcher::UNSET;

/// An array, for a plan that is known to the compiler.
pub trait Slots: AsMut<[usize]> {
    const LEN: usize;
    const UNSET: Self;
}

impl<const N: usize> Slots for [usize; N] {
    const LEN: usize = N;
    const UNSET: Self = [UNSET; N];
}

/// Lends at least so many slots, for any other plan.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn with_slots<V>(len: usize, work: impl FnOnce(&mut [usize]) -> V) -> V {
    // To fill a fixed number takes a few instructions, and any other number a call.
    let (mut few, mut more, mut many);
    work(match len {
        ..=16 => {
            few = [UNSET; 16];
            &mut few
        }
        17..=128 => {
            more = [UNSET; 128];
            &mut more
        }
        _ => {
            many = vec![UNSET; len];
            &mut many
        }
    })
}
