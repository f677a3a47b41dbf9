//! How the parts of a plan point to each other, whether it is a constant or was built at run time.

use alloc::sync::Arc;
use core::fmt;
use core::ops::Deref;

/// A value that is part of the program or lies on the heap, and is cheap to clone either way.
///
/// A table that has one owner is a `Cow` instead.
pub enum Shared<T: ?Sized + 'static> {
    Static(&'static T),
    Heap(Arc<T>),
}

impl<T> Shared<T> {
    pub fn new(value: T) -> Shared<T> {
        Shared::Heap(Arc::new(value))
    }
}

impl<T: ?Sized> Deref for Shared<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        match self {
            Shared::Static(value) => value,
            Shared::Heap(value) => value,
        }
    }
}

impl<T: ?Sized> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Shared<T> {
        match self {
            Shared::Static(value) => Shared::Static(value),
            Shared::Heap(value) => Shared::Heap(Arc::clone(value)),
        }
    }
}

impl<T: ?Sized + PartialEq> PartialEq for Shared<T> {
    fn eq(&self, other: &Shared<T>) -> bool {
        core::ptr::eq::<T>(&**self, &**other) || **self == **other
    }
}

impl<T: ?Sized + fmt::Debug> fmt::Debug for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}
