//! Reading a group as the type that `where` gives it.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use core::any::TypeId;
use core::fmt::{self, Display};
use core::marker::PhantomData;
use core::num::ParseIntError;
use core::str::FromStr;

use rxmacro_matcher::unicode::digit_value;

use crate::text::Text;
use crate::text::excerpt::Excerpt;

/// A type that can follow `where`.
#[diagnostic::on_unimplemented(
    message = "a group cannot be read as `{Self}`",
    label = "this type needs `FromStr`, with an error that is `Display`",
    note = "without `where`, a group is a slice of the input; if it can be absent, the macro adds \
            the `Option`"
)]
pub trait Parse: Sized {
    type Error: Display;

    fn parse(text: &str) -> Result<Self, Self::Error>;
}

#[diagnostic::do_not_recommend]
impl<V: FromStr<Err: Display>> Parse for V {
    type Error = V::Err;

    #[cfg_attr(optimized, inline(always))]
    fn parse(text: &str) -> Result<V, V::Err> {
        text.parse()
    }
}

/// Names a `where` type of a `pattern!` value. If the type does not fit, the call of one of these
/// functions fails in a way that spares the user a second error at each use of the pattern.
pub struct Where<V>(PhantomData<V>);

impl<V: Parse> Where<V> {
    pub const fn parsed() -> PhantomData<V> {
        PhantomData
    }
}

impl<V: Proven> Where<V> {
    pub const fn proven() -> PhantomData<V> {
        PhantomData
    }
}

impl<V: Number> Where<V> {
    pub const fn number() -> PhantomData<V> {
        PhantomData
    }
}

/// Why a group did not parse, in full.
pub struct Unparsed(pub(crate) Box<str>);

#[cfg_attr(optimized, inline(always))]
pub(crate) fn parse<V: Parse, T: Text + ?Sized>(
    group: &T,
    name: &str,
    kind: &str,
) -> Result<V, Unparsed> {
    let text = group.lossy();
    if !T::IS_UTF8 && text.as_bytes() != group.as_ref() {
        return Err(unparsed(&text, name, kind, &"it is not UTF-8"));
    }
    // By `TypeId` rather than by name, so that aliases and generic parameters count too.
    let read = if is_integer(typeid::of::<V>()) && !text.is_ascii() {
        V::parse(&with_ascii_digits(&text))
    } else {
        V::parse(&text)
    };
    read.map_err(|why| unparsed(&text, name, kind, &why))
}

#[cold]
pub(crate) fn unparsed(text: &str, name: &str, kind: &str, why: &dyn Display) -> Unparsed {
    let text = Excerpt::of(text);
    Unparsed(format!("group `{name}` is {text}, which does not parse as `{kind}`: {why}").into())
}

#[cold]
fn with_ascii_digits(text: &str) -> String {
    text.chars().map(|c| digit_value(c).map_or(c, |value| char::from(b'0' + value))).collect()
}

/// A type for which the macro can prove that a group parses. The macro knows types only by name;
/// this bound makes sure that the name means the standard type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has the name of a standard type, but is another",
    label = "the pattern proves that the group parses as the standard type",
    note = "name this type through an alias or a path such as `self::…`"
)]
pub trait Proven {
    fn read(text: &str) -> Self;
}

impl Proven for String {
    fn read(text: &str) -> String {
        text.into()
    }
}

impl Proven for char {
    #[inline]
    fn read(text: &str) -> char {
        text.chars().next().unwrap_or_default()
    }
}

/// A type that can stand before `as hex`, `as oct` or `as bin`.
#[diagnostic::on_unimplemented(
    message = "a group cannot be read as `{Self}` in another base",
    label = "`as hex`, `as oct` and `as bin` are for the primitive integers and `char`",
    note = "read an integer and convert it, or drop the `as …` to parse by `FromStr`"
)]
pub trait Number: Default {
    type Error: Display;

    fn from_digits(digits: &str, radix: u32) -> Result<Self, Self::Error>;
}

#[cfg_attr(optimized, inline(always))]
pub(crate) fn number<V: Number>(digits: &str, radix: u32) -> Result<V, V::Error> {
    V::from_digits(digits, radix).or_else(|_| V::from_digits(&with_ascii_digits(digits), radix))
}

/// Why digits are not the code point of a character.
pub struct NoCharacter(Option<ParseIntError>);

impl Display for NoCharacter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(error) => error.fmt(f),
            None => f.write_str("no character has this code point"),
        }
    }
}

#[diagnostic::do_not_recommend]
impl Number for char {
    type Error = NoCharacter;

    #[inline]
    fn from_digits(digits: &str, radix: u32) -> Result<char, NoCharacter> {
        let code = u32::from_str_radix(digits, radix).map_err(|error| NoCharacter(Some(error)))?;
        char::from_u32(code).ok_or(NoCharacter(None))
    }
}

macro_rules! integers {
    ($($type:ty)*) => {
        #[cfg_attr(optimized, inline(always))]
        fn is_integer(id: TypeId) -> bool {
            $(id == TypeId::of::<$type>())||*
        }

        $(impl Proven for $type {
            #[inline]
            fn read(text: &str) -> $type {
                text.parse().or_else(|_| with_ascii_digits(text).parse()).unwrap_or_default()
            }
        })*

        $(#[diagnostic::do_not_recommend]
        impl Number for $type {
            type Error = ParseIntError;

            #[inline]
            fn from_digits(digits: &str, radix: u32) -> Result<$type, ParseIntError> {
                <$type>::from_str_radix(digits, radix)
            }
        })*
    };
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
