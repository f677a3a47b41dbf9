//! A trait object that holds its value in place, since a `const fn` cannot allocate.

#![allow(unsafe_code)]

use core::mem::MaybeUninit;

/// Enough for a chain of three rules that capture nothing.
type Room = [u64; 20];

/// Invariant: `room` starts with a `Copy` value of the type that `view` was made for. As no `Copy`
/// type has interior mutability or a destructor, its bytes may be shared, copied and forgotten.
pub(super) struct Inline<D: ?Sized> {
    room: MaybeUninit<Aligned>,
    view: fn(*const ()) -> *const D,
}

#[derive(Clone, Copy)]
#[repr(align(8))]
struct Aligned(#[allow(dead_code)] Room);

impl<D: ?Sized + Send + Sync> Inline<D> {
    /// # Safety
    /// Given a pointer to a `V`, `view` must give that pointer, unsized.
    pub const unsafe fn new<V: Copy + 'static>(value: V, view: fn(*const ()) -> *const D) -> Self {
        const {
            assert!(
                size_of::<V>() <= size_of::<Aligned>() && align_of::<V>() <= align_of::<Aligned>(),
                "this rule is too large for `AnyRewriter::new`: use `AnyRewriter::from`, in a \
                 `LazyLock` if it is for a static"
            );
        }
        let mut room = MaybeUninit::<Aligned>::uninit();
        // SAFETY: the assertion shows that the room is large enough, and aligned.
        unsafe { room.as_mut_ptr().cast::<V>().write(value) };
        Inline { room, view }
    }
}

impl<D: ?Sized> Inline<D> {
    #[inline]
    pub fn get(&self) -> &D {
        // SAFETY: the type's invariant; the value lives as long as `self`.
        unsafe { &*(self.view)(self.room.as_ptr().cast()) }
    }
}

impl<D: ?Sized> Clone for Inline<D> {
    fn clone(&self) -> Self {
        Inline { room: self.room, view: self.view }
    }
}
