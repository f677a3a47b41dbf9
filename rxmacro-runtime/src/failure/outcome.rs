//! Whether a rule can fail, and with what, as a type.

use core::convert::{Infallible, identity as same};
use core::marker::PhantomData;

/// Whether a rule can fail: one of [`Sure`], [`MayFail`] and [`Fails<E>`].
///
/// The trait is sealed. [`Rule`](crate::Rule) shows these types in use.
pub trait Outcome: Sealed {
    /// The `E` of the rule's [`Error<E>`](crate::Error).
    type Error;
    /// The outcome of the same rule once it has one more way to fail.
    #[doc(hidden)]
    type Fallible: Outcome<Error = Self::Error>;
    /// The outcome of a matcher with this one, which has no closures, and closures with `K`.
    #[doc(hidden)]
    type With<K: Outcome>: Outcome<Error = K::Error>;
}

pub trait Sealed {}

/// The [`Outcome`] of a rule that cannot fail. See [`Rule`](crate::Rule).
#[derive(Debug)]
pub enum Sure {}

/// The [`Outcome`] of a rule that can fail although none of its closures can: through `where`,
/// recursion or backtracking. See [`Rule`](crate::Rule).
#[derive(Debug)]
pub enum MayFail {}

/// The [`Outcome`] of a rule with a closure that returns `Result<_, E>`. See [`Rule`](crate::Rule).
#[derive(Debug)]
pub struct Fails<E>(PhantomData<fn() -> E>);

impl Sealed for Sure {}
impl Sealed for MayFail {}
impl<E> Sealed for Fails<E> {}

impl Outcome for Sure {
    type Error = Infallible;
    type Fallible = MayFail;
    type With<K: Outcome> = K;
}

impl Outcome for MayFail {
    type Error = Infallible;
    type Fallible = MayFail;
    type With<K: Outcome> = K::Fallible;
}

impl<E> Outcome for Fails<E> {
    type Error = E;
    type Fallible = Self;
    type With<K: Outcome> = K::Fallible;
}

#[diagnostic::on_unimplemented(
    message = "this rule can fail: use `try_replace_all`, `try_replace_first` or `try_replace_into`",
    label = "this has only the `try_` methods",
    note = "a rule can fail if a closure returns `Result`, if a `where` type might not parse, if it \
            is recursive, or if its pattern has look-around, a backreference or an atomic group"
)]
pub trait SureRule {}

#[diagnostic::do_not_recommend]
impl SureRule for Sure {}

#[diagnostic::on_unimplemented(
    message = "this pattern can fail: use the method's `try_` twin, such as `try_find`",
    label = "this has only the `try_` methods",
    note = "a pattern can fail if a `where` type might not parse, or if it has look-around, a \
            backreference or an atomic group"
)]
pub trait SurePattern {}

#[diagnostic::do_not_recommend]
impl SurePattern for Sure {}

/// The outcome of two things together is `K`. As that is a parameter, a mismatch is one error, rather
/// than one more for each use of the result.
#[diagnostic::on_unimplemented(
    message = "these rules are not known to fail with the same error type",
    label = "`{Self}` meets `{B}`",
    note = "the closures of one `rewrite!` or one `then` chain share an error type: convert one \
            with `map_err`, or declare the same return type for both"
)]
pub trait Join<B: Outcome, K: Outcome>: Outcome {
    const LEFT: fn(Self::Error) -> K::Error;
    const RIGHT: fn(B::Error) -> K::Error;
}

macro_rules! join {
    ([$($generics:tt)*] $A:ty, $B:ty => $Both:ty, $left:ident, $right:ident) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Join<$B, $Both> for $A {
            const LEFT: fn(Self::Error) -> <$Both as Outcome>::Error = $left;
            const RIGHT: fn(<$B as Outcome>::Error) -> <$Both as Outcome>::Error = $right;
        }
    };
}

fn never<E>(error: Infallible) -> E {
    match error {}
}

// What is on the left need not be known for these two, so a generic rule can be chained with them.
join!([K: Outcome] K, Sure => K, same, never);
join!([K: Outcome] K, MayFail => K::Fallible, same, never);
join!([E] Sure, Fails<E> => Fails<E>, never, same);
join!([E] MayFail, Fails<E> => Fails<E>, never, same);
join!([E] Fails<E>, Fails<E> => Fails<E>, same, same);
