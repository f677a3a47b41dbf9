//! An `Option` that is nearly always `None`.

use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};

/// To drop one costs a single test. The code that drops a `T` would be too long to inline, and to call
/// it would be a large part of the search of a short line.
pub(super) struct Rare<T>(ManuallyDrop<Option<T>>);

impl<T> Rare<T> {
    #[cfg_attr(optimized, inline(always))]
    pub fn none() -> Rare<T> {
        Rare(ManuallyDrop::new(None))
    }

    #[cold]
    #[inline(never)]
    fn clear(&mut self) {
        *self.0 = None;
    }
}

impl<T> Drop for Rare<T> {
    #[cfg_attr(optimized, inline(always))]
    fn drop(&mut self) {
        if self.is_some() {
            self.clear();
        }
    }
}

impl<T> Deref for Rare<T> {
    type Target = Option<T>;

    #[cfg_attr(optimized, inline(always))]
    fn deref(&self) -> &Option<T> {
        &self.0
    }
}

impl<T> DerefMut for Rare<T> {
    #[cfg_attr(optimized, inline(always))]
    fn deref_mut(&mut self) -> &mut Option<T> {
        &mut self.0
    }
}
