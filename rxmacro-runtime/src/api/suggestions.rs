//! Compile errors that say what to write for the methods that people know from `regex`.
//!
//! Each is declared under a bound that never holds. The compiler passes over such a method, so a
//! user's own trait may have one of that name; if there is none, it reports the bound.
//!
//! It words that report as `on_unimplemented` says only if the bound is on the very type of the
//! receiver, with no closure, lifetime or reference in it. That suits a `Pattern`. For the others
//! the bound is on a type of its own, whose line the compiler quotes, comment and all.

use core::ops::Index;

use crate::api::any::{AnyPattern, AnyRewriter};
use crate::api::pattern::Pattern;
use crate::api::rewriter::Rewriter;
use crate::captures::matched::Match;
use crate::failure::outcome::Outcome;
use crate::text::Text;

pub trait Unavailable {}

pub struct UseReplaceFirst<X>(X); // To replace the first match, write `replace_first`.
pub struct UseLimit<X>(X); // To replace at most `n` matches, write `.limit(n).replace_all(text)`.
pub struct UseFind<X>(X); // Every match has its groups: write `find` or `find_iter`.
pub struct UseAll<X>(X); // Write `replace_all` with a closure, or `editor` to stop early.
pub struct UseField<X>(X); // A group is a field of the captures: write `c.1` or `c.name`.

#[diagnostic::on_unimplemented(message = "every match has its groups: write `find` or `find_iter`")]
pub trait Captures {}

#[diagnostic::on_unimplemented(
    message = "a pattern only searches: to replace, write `rewrite!(pattern => replacement)`"
)]
pub trait Replaces {}

#[diagnostic::on_unimplemented(
    message = "a group is a field of the captures: write `c.1` or `c.name`",
    label = "for a number that is known only at run time, use `c.groups()`, which starts at group 1"
)]
pub trait GroupIndex {}

macro_rules! methods {
    ($([$($generics:tt)*] $Type:ty, $Subject:ty: $Bound:ident => $($method:ident)*;)*) => {$(
        #[doc(hidden)]
        impl<$($generics)*> $Type where $Subject: $Bound {
            $(pub fn $method(&self) {})*
        }
    )*};
}

methods! {
    [R] Rewriter<R>, UseReplaceFirst<R>: Unavailable => replace;
    [R] Rewriter<R>, UseLimit<R>: Unavailable => replacen;
    [T: Text + ?Sized, O: Outcome] AnyRewriter<T, O>, UseReplaceFirst<O>: Unavailable => replace;
    [P] Pattern<P>, Self: Captures => captures captures_iter;
    [P] Pattern<P>, Self: Replaces => replace replace_all replacen;
    [T: Text + ?Sized, O] AnyPattern<T, O>, UseFind<O>: Unavailable => captures captures_iter;
    [T: Text + ?Sized, O] AnyPattern<T, O>, UseAll<O>: Unavailable => replace replacen;
    [T: ?Sized, G, S, const N: usize] Match<'_, T, G, S, N>, UseField<G>: Unavailable => get name;
}

#[doc(hidden)]
impl<I: GroupIndex, T: ?Sized, G, S, const N: usize> Index<I> for Match<'_, T, G, S, N> {
    type Output = T;

    fn index(&self, _: I) -> &T {
        unreachable!("no type is a `GroupIndex`")
    }
}
