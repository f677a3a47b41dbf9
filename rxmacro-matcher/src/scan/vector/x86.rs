//! The instructions of x86-64: SSE2, which every such processor has, and AVX2 with the
//! bit manipulation that came along with it.

use core::arch::x86_64::*;
use core::mem::transmute;
#[cfg(feature = "std")]
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::lanes::{Vector16, Vector32};

pub(super) type Bytes16 = __m128i;
pub(super) type Bytes32 = __m256i;

/// Asking `std` each time would cost as much as scanning a line.
#[cfg(feature = "std")]
static HAS_VECTOR32: AtomicBool = AtomicBool::new(false);

/// Whether [`Bytes32`] is known to be of use. If not, [`detect_vector32`] has the last word.
#[cfg_attr(optimized, inline(always))]
pub(super) fn has_vector32() -> bool {
    #[cfg(feature = "std")]
    return HAS_VECTOR32.load(Relaxed);
    #[cfg(not(feature = "std"))]
    return cfg!(all(target_feature = "avx2", target_feature = "bmi1", target_feature = "bmi2"));
}

pub(super) fn detect_vector32() -> bool {
    #[cfg(feature = "std")]
    if std::is_x86_feature_detected!("avx2")
        && std::is_x86_feature_detected!("bmi1")
        && std::is_x86_feature_detected!("bmi2")
    {
        HAS_VECTOR32.store(true, Relaxed);
    }
    has_vector32()
}

impl Vector16 for __m128i {
    #[cfg_attr(optimized, inline(always))]
    unsafe fn load(bytes: &[u8; 16]) -> Self {
        transmute(*bytes)
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn within(self, [shift, end]: &[[u8; 16]; 2]) -> Self {
        _mm_cmplt_epi8(_mm_add_epi8(self, Self::load(shift)), Self::load(end))
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn or(self, other: Self) -> Self {
        _mm_or_si128(self, other)
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn first_zero(self) -> usize {
        _mm_movemask_epi8(self).trailing_ones() as usize
    }
}

impl Vector32 for __m256i {
    #[cfg_attr(optimized, inline(always))]
    unsafe fn load(bytes: &[u8; 32]) -> Self {
        transmute(*bytes)
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn halves(low: &[u8; 16], high: &[u8; 16]) -> Self {
        _mm256_set_m128i(Vector16::load(high), Vector16::load(low))
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn splat(byte: u8) -> Self {
        _mm256_set1_epi8(byte as i8)
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn equal(self, other: Self) -> Self {
        _mm256_cmpeq_epi8(self, other)
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn and(self, other: Self) -> Self {
        _mm256_and_si256(self, other)
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn or(self, other: Self) -> Self {
        _mm256_or_si256(self, other)
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn min(self, other: Self) -> Self {
        _mm256_min_epu8(self, other)
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn look_up(self, low: Self, high: Self) -> Self {
        let half = Self::splat(15);
        let high = _mm256_shuffle_epi8(high, _mm256_srli_epi16(self, 4).and(half));
        _mm256_shuffle_epi8(low, self.and(half)).and(high)
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn is_zero(self) -> bool {
        _mm256_testz_si256(self, self) != 0
    }

    #[cfg_attr(optimized, inline(always))]
    unsafe fn mask(self) -> u32 {
        !_mm256_movemask_epi8(self.equal(_mm256_setzero_si256())) as u32
    }
}
