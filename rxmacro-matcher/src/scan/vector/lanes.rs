//! The few instructions that a processor must bring. All else is written once, on top of these.
//!
//! # Safety
//! Each method may be called only if the processor has the instructions that its type uses. They
//! must all be inlined, so that they get the target features of their caller.

use crate::scan::probe::Probe;

/// 16 bytes, in instructions that every processor of the architecture has.
pub(super) trait Vector16: Copy {
    unsafe fn load(bytes: &[u8; 16]) -> Self;
    /// All ones in the lanes that lie in one range of a `Ranges`, and else zero.
    unsafe fn within(self, range: &[[u8; 16]; 2]) -> Self;
    unsafe fn or(self, other: Self) -> Self;
    /// The first lane that is zero, or 16. The others must be all ones.
    unsafe fn first_zero(self) -> usize;
}

/// 32 bytes.
pub(super) trait Vector32: Copy {
    unsafe fn load(bytes: &[u8; 32]) -> Self;
    unsafe fn halves(low: &[u8; 16], high: &[u8; 16]) -> Self;
    unsafe fn splat(byte: u8) -> Self;
    /// All ones where the lanes are equal, and else zero.
    unsafe fn equal(self, other: Self) -> Self;
    unsafe fn and(self, other: Self) -> Self;
    unsafe fn or(self, other: Self) -> Self;
    unsafe fn min(self, other: Self) -> Self;
    /// For each lane, the entry of `low` for its low half, ANDed with that of `high` for its high
    /// half. Each table has its 16 entries twice.
    unsafe fn look_up(self, low: Self, high: Self) -> Self;
    unsafe fn is_zero(self) -> bool;
    /// A bit for each lane that is not zero.
    unsafe fn mask(self) -> u32;
}

impl Probe {
    /// The buckets of each byte of two vectors.
    #[cfg_attr(optimized, inline(always))]
    pub(super) unsafe fn apply<V: Vector32>(&self, [a, b]: [V; 2]) -> [V; 2] {
        if let Some(byte) = self.byte {
            return [a.equal(V::splat(byte)), b.equal(V::splat(byte))];
        }
        let (low, high) = self.tables();
        [a.look_up(low, high), b.look_up(low, high)]
    }

    /// The tables for [`Vector32::look_up`].
    #[cfg_attr(optimized, inline(always))]
    pub(super) unsafe fn tables<V: Vector32>(&self) -> (V, V) {
        let halves = self.table.as_chunks().0;
        (V::halves(&halves[0], &halves[0]), V::halves(&halves[1], &halves[1]))
    }
}
