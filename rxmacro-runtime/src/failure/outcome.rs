//! Whether a rule can fail, and with what, as a type.
//!
//! There are three outcomes, and the compiler works out that of a rule from its parts:
//!
//! | rule | outcome |
//! | --- | --- |
//! | `rewrite!(r"\d+" => "#")` | `Sure` |
//! | `rewrite!(r"(?<n>\d+)" where n: u8 => \|c\| c.n)` | `MayFail`, from the macro |
//! | `rewrite!(r"\w+" => \|c\| std::env::var(c.0))` | `Fails<VarError>`, from the closure's return type |
//!
//! The traits here are relations between outcomes: which has the methods without `try_`, which can stand
//! for which, and what two make together. Each carries the message for when it does not hold.

use core::convert::{Infallible, identity as same};
use core::marker::PhantomData;

/// Whether a rule can fail: one of [`Sure`], [`MayFail`] and [`Fails<E>`].
///
/// The compiler works it out, and a program names it only in the type of an
/// [`AnyRewriter`](crate::AnyRewriter) or the bound of a [`Rule`](crate::Rule). The trait is sealed.
pub trait Outcome: Sealed {
    /// The `E` of the rule's [`Error<E>`](crate::Error).
    type Error;
    /// The outcome of such a rule once it is [`recursive`](crate::Rewriter::recursive): [`MayFail`] for
    /// [`Sure`], and else the same.
    type Fallible: Outcome<Error = Self::Error>;
    /// The outcome of a matcher with this one, which has no closures, and closures with `K`.
    #[doc(hidden)]
    type With<K: Outcome>: Outcome<Error = K::Error>;
}

pub trait Sealed {
    const CAN_FAIL: bool = true;
}

/// The [`Outcome`] of a rule that cannot fail, and so has the methods without `try_`.
#[derive(Debug)]
pub enum Sure {}

/// The [`Outcome`] of a rule that can fail although none of its closures can: through `where`,
/// recursion or backtracking.
///
/// A rule with bounded look-around has this outcome too, but never fails. So it also has the methods
/// without `try_`, and can become an [`AnyRewriter`](crate::AnyRewriter) that is [`Sure`].
#[derive(Debug)]
pub enum MayFail {}

/// The [`Outcome`] of a rule with a closure that returns `Result<_, E>`. Its calls give an
/// [`Error<E>`](crate::Error).
#[derive(Debug)]
pub struct Fails<E>(PhantomData<fn() -> E>);

impl Sealed for Sure {
    const CAN_FAIL: bool = false;
}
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

/// A matcher or a rule that has the outcome [`MayFail`] only for its bounded look-around. Programs
/// name that outcome, so it cannot become [`Sure`].
pub trait NeverFails {}

/// Holds if a rule cannot fail, and so has the methods without `try_`.
///
/// That is so if no closure returns a `Result`, every `where` type is proven to parse, the rule is not
/// recursive, and its patterns need no budget for backtracking. For a [`Rewriter`](crate::Rewriter) the
/// bound is on the outcome of its rule `R`. An [`AnyRewriter`](crate::AnyRewriter) meets it if its outcome
/// is [`Sure`].
#[diagnostic::on_unimplemented(
    message = "this rule can fail: use `try_replace_all`, `try_replace_first` or `try_replace_into`",
    label = "this has only the `try_` methods",
    note = "a rule can fail if a closure returns `Result`, if a `where` type might not parse, if it \
            is recursive, or if its pattern has look-around without a bound, a backreference, \
            an atomic group or a call"
)]
pub trait SureRule<R = ()> {}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<R> SureRule<R> for Sure {}
#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<R: NeverFails> SureRule<R> for MayFail {}

/// Holds if a pattern cannot fail, and so has the methods without `try_`.
///
/// That is so if every `where` type is proven to parse, and the pattern needs no budget for backtracking.
/// For a [`Pattern`](crate::Pattern) the bound is on the outcome of its `P`. An
/// [`AnyPattern`](crate::AnyPattern) meets it if its outcome is [`Sure`].
#[diagnostic::on_unimplemented(
    message = "this pattern can fail: use the method's `try_` twin, such as `try_find`",
    label = "this has only the `try_` methods",
    note = "a pattern can fail if a `where` type might not parse, or if it has look-around \
            without a bound, a backreference, an atomic group or a call"
)]
pub trait SurePattern<P = ()> {}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<P> SurePattern<P> for Sure {}
#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<P: NeverFails> SurePattern<P> for MayFail {}

/// `O: SurePattern<P>`, put the other way round, which lets the compiler infer an `O` that is still open.
pub trait InferSure<O, P> {}

impl<P> InferSure<Sure, P> for Sure {}
impl<P: NeverFails> InferSure<MayFail, P> for Sure {}

/// Holds if the rule `R`, which has this outcome, can be kept in an `AnyRewriter<_, O>`.
///
/// | a rule that is | fits |
/// | --- | --- |
/// | [`Sure`] | any `O` |
/// | [`MayFail`] | `MayFail` and `Fails<E>`; also `Sure`, if only for its bounded look-around |
/// | [`Fails<E>`] | `Fails<E>` |
#[diagnostic::on_unimplemented(
    message = "a rule with the outcome `{Self}` cannot stand for one with `{O}`",
    label = "this can fail in a way that the type does not allow",
    note = "name the outcome in the type: `AnyRewriter<str, {Self}>` also holds rules that cannot fail"
)]
pub trait Fits<O: Outcome, R>: Outcome {
    #[doc(hidden)]
    const WIDEN: fn(Self::Error) -> O::Error;
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<O: Outcome, R> Fits<O, R> for Sure {
    const WIDEN: fn(Infallible) -> O::Error = never;
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<R: NeverFails> Fits<Sure, R> for MayFail {
    const WIDEN: fn(Infallible) -> Infallible = same;
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<R> Fits<MayFail, R> for MayFail {
    const WIDEN: fn(Infallible) -> Infallible = same;
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<E, R> Fits<Fails<E>, R> for MayFail {
    const WIDEN: fn(Infallible) -> E = never;
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<E, R> Fits<Fails<E>, R> for Fails<E> {
    const WIDEN: fn(E) -> E = same;
}

/// Holds if the pattern `P`, which has this outcome, can be kept in an `AnyPattern<_, O>`: a [`Sure`] one
/// in either kind, and one that can fail only if `O` is [`MayFail`].
// Where only one `O` fits, here or in `Fits`, the compiler infers it before it looks at the type that is
// expected, and so reports "mismatched types" instead of this message. A second impl that fails later
// would bring the message, but take that inference from programs that rely on it.
#[diagnostic::on_unimplemented(
    message = "a pattern with the outcome `{Self}` cannot stand for one with `{O}`",
    note = "a pattern is `Sure` or `MayFail`, and `AnyPattern<str, MayFail>` holds both kinds"
)]
pub trait PatternFits<O, P> {}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<P> PatternFits<Sure, P> for Sure {}
#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<P> PatternFits<MayFail, P> for Sure {}
#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<P> PatternFits<MayFail, P> for MayFail {}
#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<P: SureIfWanted> PatternFits<Sure, P> for MayFail {}

/// A pattern that [`NeverFails`], and so can become an `AnyPattern` of either outcome.
///
/// Where a program does not say which, as in `AnyPattern::new(pattern).try_find(text)`, the compiler
/// must still infer `MayFail`. So the type of such a `pattern!` has a parameter that is the type of
/// an integer literal, and only that with `u8` has this trait. If nothing asks for `Sure`, the literal
/// falls back to `i32`, and one outcome is left. A declared struct has no place for a literal, so it
/// never has this trait.
pub trait SureIfWanted {}

pub const fn type_of<L: Copy>(_literal: L) -> PhantomData<L> {
    PhantomData
}

/// Holds if a rule with this outcome and one with `B` have the outcome `K` together.
///
/// That is the one of the two that can fail in more ways: [`Fails<E>`] before [`MayFail`] before
/// [`Sure`]. Two that are `Fails` must have the same `E`.
// As `K` is a parameter, a mismatch is one error, rather than one more for each use of the result.
#[diagnostic::on_unimplemented(
    message = "these rules are not known to fail with the same error type",
    label = "`{Self}` meets `{B}`",
    note = "the closures of one `rewrite!` or one `then` chain share an error type: convert one \
            with `map_err`, or declare the same return type for both"
)]
pub trait Join<B: Outcome, K: Outcome>: Outcome {
    #[doc(hidden)]
    const LEFT: fn(Self::Error) -> K::Error;
    #[doc(hidden)]
    const RIGHT: fn(B::Error) -> K::Error;
}

macro_rules! join {
    ([$($generics:tt)*] $A:ty, $B:ty => $Both:ty, $left:ident, $right:ident) => {
        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Join<$B, $Both> for $A {
            #[doc(hidden)]
            const LEFT: fn(Self::Error) -> <$Both as Outcome>::Error = $left;
            #[doc(hidden)]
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
