//! Writing what a closure would have passed to `format!`.

#![allow(unsafe_code)]

use alloc::borrow::Cow;
use alloc::string::String;
use core::any::TypeId;
use core::fmt;

use crate::output::value::Output;
use crate::text::Text;

impl<T: Text + ?Sized> Output<'_, T> {
    /// Writes a whole format string.
    ///
    /// # Panics
    /// As `format!` does, if a formatting trait gives an error of its own.
    pub fn format(&mut self, arguments: fmt::Arguments<'_>) {
        fmt::write(self.sink(), arguments).expect(
            "a formatting trait implementation returned an error when the underlying stream did not",
        );
    }

    /// Writes a `{}`. Strings and integers do not go through `fmt`; for other values, there is
    /// `formatted`, which is also where the compiler finds that a value is not `Display`.
    #[cfg_attr(optimized, inline(always))]
    pub fn display<D>(&mut self, value: &D, formatted: fmt::Arguments<'_>) {
        // SAFETY: the pointer is that of a `D`, which is borrowed until the result is written.
        match unsafe { Plain::of(typeid::of::<D>(), core::ptr::from_ref(value).cast()) } {
            Plain::Text(text) => self.text(text),
            Plain::Char(c) => self.sink().push(c),
            Plain::Unsigned(number) => self.sink().push(number),
            Plain::Signed(number) => self.sink().push(number),
            Plain::Other => self.format(formatted),
        }
    }
}

/// A value whose `Display` is known.
enum Plain<'a> {
    Text(&'a str),
    Char(char),
    Unsigned(u64),
    Signed(i64),
    Other,
}

impl<'a> Plain<'a> {
    /// Telling types apart here, and not by a trait, leaves the inference of the user's types and the
    /// errors about them as they are for `format!`. The optimiser keeps only the case that applies.
    ///
    /// # Safety
    /// `value` points to a value that is borrowed for `'a`, whose type has this `id` once its
    /// lifetimes are made `'static`.
    #[cfg_attr(optimized, inline(always))]
    unsafe fn of(id: TypeId, value: *const ()) -> Plain<'a> {
        macro_rules! cases {
            ($($($type:ty),+ => |$bound:pat_param| $plain:expr;)*) => {$($(
                if id == TypeId::of::<$type>() {
                    // SAFETY: the types differ at most in their lifetimes, which all outlive `'a`, and
                    // in which these types are covariant.
                    let $bound: &'a $type = unsafe { &*value.cast() };
                    return $plain;
                }
            )+)*};
        }
        cases! {
            &str, &&str, String, &String, Cow<'_, str> => |text| Plain::Text(text);
            char => |&c| Plain::Char(c);
            u8, u16, u32, u64, usize => |&number| Plain::Unsigned(number as _);
            i8, i16, i32, i64, isize => |&number| Plain::Signed(number as _);
        }
        Plain::Other
    }
}
