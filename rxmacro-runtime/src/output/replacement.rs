//! The values that can take the place of a match.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::output::sink::Sink;
use crate::text::Text;

/// A value that can take the place of a match. It is written as it is: `$` and `\` mean nothing.
///
/// Strings, `char`, numbers, [`display(x)`](display), tuples of 2 to 12 replacements, and
/// references and smart pointers to any of these are replacements. So are `[u8]` and `Vec<u8>`, in
/// a byte rule.
///
/// `impl Replacement for …` serves text rules. To serve byte rules too, be generic over [`Text`]:
///
/// ```
/// use rxmacro::{Replacement, Sink, Text, rewrite};
///
/// struct Cents(u32);
///
/// impl<T: Text + ?Sized> Replacement<T> for Cents {
///     fn write_to(&self, sink: &mut Sink<T>) {
///         sink.push_str("$");
///         sink.push((self.0 / 100, '.'));
///         write!(sink, "{:02}", self.0 % 100);
///     }
/// }
///
/// let prices = rewrite!(r"(?<n>\d{1,9})c" where n: u32 => |c| Cents(c.n));
/// assert_eq!(prices.replace_all("tea: 305c"), "tea: $3.05");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a replacement",
    label = "this cannot take the place of a match",
    note = "a replacement is a string, a `char`, a number, `rxmacro::display(x)`, or a tuple of \
            these; in a byte rule also `&[u8]` or `Vec<u8>`"
)]
pub trait Replacement<T: Text + ?Sized = str> {
    /// Appends the value to the output.
    fn write_to(&self, sink: &mut Sink<T>);
}

impl<T: Text + ?Sized> Sink<T> {
    /// Appends any replacement: a string, a `char`, a number, a tuple of them.
    #[cfg_attr(optimized, inline(always))]
    pub fn push(&mut self, value: impl Replacement<T>) {
        value.write_to(self);
    }
}

/// Makes a replacement of anything that implements `Display`, without a `String` in between.
///
/// If that implementation gives an error, the rule panics, as `format!` does.
///
/// ```
/// use std::net::Ipv4Addr;
/// use rxmacro::{display, rewrite};
///
/// let hosts = rewrite!("localhost" => |_| display(Ipv4Addr::LOCALHOST));
/// assert_eq!(hosts.replace_all("localhost:80"), "127.0.0.1:80");
/// ```
pub fn display<D: fmt::Display>(value: D) -> Displayed<D> {
    Displayed(value)
}

/// What [`display`] gives.
#[derive(Clone, Copy, Debug)]
pub struct Displayed<D>(D);

/// Implements `Replacement` for text and bytes alike.
macro_rules! replacement {
    ([$($generics:tt)*] $type:ty, |$value:pat_param, $sink:ident| $write:expr) => {
        #[diagnostic::do_not_recommend]
        impl<T: Text + ?Sized, $($generics)*> Replacement<T> for $type {
            #[cfg_attr(optimized, inline(always))]
            fn write_to(&self, $sink: &mut Sink<T>) {
                let $value = self;
                $write
            }
        }
    };
}

replacement!([] str, |text, sink| sink.push_str(text));
replacement!([] String, |text, sink| sink.push_str(text));
replacement!([] char, |c, sink| sink.push_str(c.encode_utf8(&mut [0; 4])));
replacement!([] f32, |number, sink| write!(sink, "{number}"));
replacement!([] f64, |number, sink| write!(sink, "{number}"));
replacement!([D: fmt::Display] Displayed<D>, |Displayed(value), sink| write!(sink, "{value}"));

macro_rules! integers {
    ($($type:ty)*) => {$(
        replacement!([] $type, |&number, sink| sink.push_str(itoa::Buffer::new().format(number)));
        replacement!([] core::num::NonZero<$type>, |number, sink| sink.push(number.get()));
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! pointers {
    ($($type:ty),*) => {$(
        replacement!([R: Replacement<T> + ?Sized] $type, |value, sink| R::write_to(value, sink));
    )*};
}

pointers!(&R, &mut R, Box<R>, Rc<R>);
#[cfg(target_has_atomic = "ptr")]
pointers!(alloc::sync::Arc<R>);
replacement!(
    [R: Replacement<T> + ToOwned + ?Sized] Cow<'_, R>,
    |value, sink| R::write_to(value, sink)
);

macro_rules! tuples {
    ($last:ident $Last:ident) => {};
    ($first:ident $First:ident $($part:ident $Part:ident)+) => {
        replacement!(
            [$First: Replacement<T>, $($Part: Replacement<T>),+] ($First, $($Part),+),
            |($first, $($part),+), sink| {
                $first.write_to(sink);
                $($part.write_to(sink);)+
            }
        );
        tuples!($($part $Part)+);
    };
}

tuples!(a A b B c C d D e E f F g G h H i I j J k K l L);

macro_rules! bytes {
    ($([$($generics:tt)*] $type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Replacement<[u8]> for $type {
            #[cfg_attr(optimized, inline(always))]
            fn write_to(&self, sink: &mut Sink<[u8]>) {
                sink.push_text(self);
            }
        }
    )*};
}

bytes!([] [u8], [] Vec<u8>, [const N: usize] [u8; N]);
