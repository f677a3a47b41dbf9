//! For this project's tests: a count of the steps taken and the bytes examined on this thread.
//!
//! It shares nothing with the budget, so it shows work that the budget overlooks. Without the
//! feature `__count-work` it is nothing at all.

#[cfg(feature = "__count-work")]
std::thread_local!(static WORK: core::cell::Cell<usize> = const { core::cell::Cell::new(0) });

#[inline(always)]
pub fn count(_amount: usize) {
    #[cfg(feature = "__count-work")]
    WORK.set(WORK.get().wrapping_add(_amount));
}

/// The result of a call, and the work that it did.
#[cfg(feature = "__count-work")]
pub fn counted<R>(call: impl FnOnce() -> R) -> (R, usize) {
    let before = WORK.get();
    (call(), WORK.get().wrapping_sub(before))
}
