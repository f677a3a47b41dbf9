//! Values that searches borrow and give back, with no lock.
//!
//! No call waits for another, so a search may be interrupted by a handler that uses the same pattern.

#![allow(unsafe_code)]

use alloc::boxed::Box;
use core::marker::PhantomData;
use core::ptr;
use core::sync::atomic::AtomicPtr;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};

/// How many idle values are kept. Any number can be in use.
const SLOTS: usize = 32;

pub(super) struct Pool<T> {
    slots: [Slot<T>; SLOTS],
    owns: PhantomData<Box<T>>,
}

/// Null, or a pointer from `Box::into_raw` that nothing else holds. Each has a cache line to itself.
#[repr(align(64))]
struct Slot<T>(AtomicPtr<T>);

// SAFETY: a value is only ever handed from one owner to the next, as through a channel.
unsafe impl<T: Send> Sync for Pool<T> {}

impl<T> Pool<T> {
    pub fn new() -> Pool<T> {
        Pool { slots: [const { Slot(AtomicPtr::new(ptr::null_mut())) }; SLOTS], owns: PhantomData }
    }

    /// An idle value, if there is one.
    pub fn take(&self) -> Option<Box<T>> {
        let full = self.nearest_first().filter(|slot| !slot.load(Relaxed).is_null());
        let value =
            full.map(|slot| slot.swap(ptr::null_mut(), Acquire)).find(|it| !it.is_null())?;
        // SAFETY: the invariant of a slot, which this one has just left.
        Some(unsafe { Box::from_raw(value) })
    }

    /// Keeps a value, unless all slots are full.
    pub fn put(&self, value: Box<T>) {
        let (value, empty) = (Box::into_raw(value), ptr::null_mut());
        let mut slots = self.nearest_first();
        if !slots.any(|slot| slot.compare_exchange(empty, value, Release, Relaxed).is_ok()) {
            // SAFETY: it was a box a moment ago, and no slot has taken it.
            drop(unsafe { Box::from_raw(value) });
        }
    }

    /// All slots, from one that follows from where the caller's stack lies. So a thread mostly gets its
    /// own value back, and keeps out of the way of others.
    fn nearest_first(&self) -> impl Iterator<Item = &AtomicPtr<T>> {
        let local = 0u8;
        let megabyte = (ptr::from_ref(&local).addr() >> 20) as u32;
        let first = (megabyte.wrapping_mul(0x9E37_79B9) >> 16) as usize;
        (first..first + SLOTS).map(|at| &self.slots[at % SLOTS].0)
    }
}

impl<T> Drop for Pool<T> {
    fn drop(&mut self) {
        while self.take().is_some() {}
    }
}

#[cfg(test)]
mod tests {
    use alloc::sync::Arc;
    use core::iter;
    use std::thread;

    use super::*;

    #[test]
    fn values_beyond_the_slots_are_dropped_and_the_rest_with_the_pool() {
        let (pool, value) = (Pool::new(), Arc::new(()));
        (0..SLOTS + 5).for_each(|_| pool.put(Box::new(Arc::clone(&value))));
        assert_eq!(Arc::strong_count(&value), 1 + SLOTS);
        drop(pool);
        assert_eq!(Arc::strong_count(&value), 1);
    }

    #[test]
    fn threads_never_share_a_value_or_lose_one() {
        let pool = Pool::<usize>::new();
        let count = || {
            for _ in 0..20_000 {
                let mut uses = pool.take().unwrap_or_default();
                *uses += 1;
                pool.put(uses);
            }
        };
        thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(count))));
        assert_eq!(iter::from_fn(|| pool.take()).map(|uses| *uses).sum::<usize>(), 80_000);
    }
}
