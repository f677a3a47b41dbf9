//! The instructions of AArch64: NEON, with two registers for 32 bytes.

use core::arch::aarch64::*;
use core::mem::transmute;

use super::lanes::{Vector16, Vector32};

pub(super) type Bytes16 = uint8x16_t;

#[derive(Clone, Copy)]
pub(super) struct Bytes32(uint8x16_t, uint8x16_t);

/// Whether [`Bytes32`] can be used. This module is built only for targets with NEON.
#[cfg_attr(optimized, inline(always))]
pub(super) fn has_vector32() -> bool {
    true
}

pub(super) use self::has_vector32 as detect_vector32;

impl Vector16 for uint8x16_t {
    #[cfg_attr(optimized, inline(always))]
    unsafe fn load(bytes: &[u8; 16]) -> Self {
        transmute(*bytes)
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn within(self, [shift, end]: &[[u8; 16]; 2]) -> Self {
        let shifted = vaddq_u8(self, Self::load(shift));
        vcltq_s8(vreinterpretq_s8_u8(shifted), vreinterpretq_s8_u8(Self::load(end)))
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn or(self, other: Self) -> Self {
        vorrq_u8(self, other)
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn first_zero(self) -> usize {
        // There is no instruction for a bit a lane, but a narrowing shift gives four.
        let bits = vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(self), 4));
        vget_lane_u64(bits, 0).trailing_ones() as usize / 4
    }
}

impl Vector32 for Bytes32 {
    #[cfg_attr(optimized, inline(always))]
    unsafe fn load(bytes: &[u8; 32]) -> Self {
        let [low, high]: [uint8x16_t; 2] = transmute(*bytes);
        Bytes32(low, high)
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn halves(low: &[u8; 16], high: &[u8; 16]) -> Self {
        Bytes32(Vector16::load(low), Vector16::load(high))
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn splat(byte: u8) -> Self {
        Bytes32(vdupq_n_u8(byte), vdupq_n_u8(byte))
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn equal(self, other: Self) -> Self {
        Bytes32(vceqq_u8(self.0, other.0), vceqq_u8(self.1, other.1))
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn and(self, other: Self) -> Self {
        Bytes32(vandq_u8(self.0, other.0), vandq_u8(self.1, other.1))
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn or(self, other: Self) -> Self {
        Bytes32(vorrq_u8(self.0, other.0), vorrq_u8(self.1, other.1))
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn min(self, other: Self) -> Self {
        Bytes32(vminq_u8(self.0, other.0), vminq_u8(self.1, other.1))
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn look_up(self, low: Self, high: Self) -> Self {
        let lows = self.and(Self::splat(15));
        let highs = Bytes32(vshrq_n_u8(self.0, 4), vshrq_n_u8(self.1, 4));
        Bytes32(vqtbl1q_u8(low.0, lows.0), vqtbl1q_u8(low.0, lows.1))
            .and(Bytes32(vqtbl1q_u8(high.0, highs.0), vqtbl1q_u8(high.0, highs.1)))
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn is_zero(self) -> bool {
        let either = vorrq_u8(self.0, self.1);
        vgetq_lane_u64(vreinterpretq_u64_u8(vpmaxq_u8(either, either)), 0) == 0
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn mask(self) -> u32 {
        // Each lane keeps its own bit of a byte, and sums of neighbours gather eight into one.
        let bits = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
        let set = Bytes32(vtstq_u8(self.0, self.0), vtstq_u8(self.1, self.1));
        let Bytes32(low, high) = set.and(Bytes32(bits, bits));
        let twos = vpaddq_u8(low, high);
        let fours = vpaddq_u8(twos, twos);
        vgetq_lane_u32(vreinterpretq_u32_u8(vpaddq_u8(fours, fours)), 0)
    }
}
