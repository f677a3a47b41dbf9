//! Messages for the methods that people know from `regex`.
//!
//! Each is declared under a bound that never holds. The compiler passes over such a method, so a
//! user's own trait may have one of that name, and it shows the bound's message if there is none.

use core::ops::Index;

use crate::api::any::{AnyPattern, AnyRewriter};
use crate::api::pattern::Pattern;
use crate::api::rewriter::Rewriter;
use crate::captures::matched::Match;
use crate::failure::outcome::Outcome;
use crate::text::Text;

macro_rules! habit {
    ($Bound:ident: $message:literal, $label:literal; $([$($generics:tt)*] $Type:ty: $($method:ident)*;)*) => {
        #[diagnostic::on_unimplemented(message = $message, label = $label)]
        pub trait $Bound: Outcome {}

        $(#[doc(hidden)]
        impl<X: $Bound, $($generics)*> $Type {
            $(pub fn $method(&self) {})*
        })*
    };
}

habit! {
    ReplaceFirst: "to replace the first match, write `replace_first`",
        "`replace_all` replaces every match; the replacement is a part of the rule";
    [] Rewriter<X>: replace;
    [T: Text + ?Sized] AnyRewriter<T, X>: replace;
}

habit! {
    Limit: "to replace at most `n` matches, write `.limit(n).replace_all(text)`",
        "`limit(0)` replaces nothing";
    [] Rewriter<X>: replacen;
}

habit! {
    Find: "to get the groups of a match, write `find`", "every match has its groups";
    [] Pattern<X>: captures;
    [T: Text + ?Sized] AnyPattern<T, X>: captures;
}

habit! {
    FindIter: "to get the groups of each match, write `find_iter`", "every match has its groups";
    [] Pattern<X>: captures_iter;
    [T: Text + ?Sized] AnyPattern<T, X>: captures_iter;
}

habit! {
    Rewrite: "a pattern only searches; to replace, write `rewrite!(pattern => replacement)`",
        "a rule has `replace_all` and `replace_first`; at run time, `AnyRewriter::parse` makes one";
    [] Pattern<X>: replace replace_all replacen;
    [T: Text + ?Sized] AnyPattern<T, X>: replace replace_all replacen;
}

habit! {
    Field: "a group is a field of the captures: write `c.1` or `c.name`",
        "for a number that is known only at run time, use `c.groups()`, which starts at group 1";
    [T: ?Sized, Spans, const N: usize] Match<'_, T, X, Spans, N>: get name;
}

impl<I: Field, T: ?Sized, Texts, Spans, const N: usize> Index<I> for Match<'_, T, Texts, Spans, N> {
    type Output = T;

    fn index(&self, _: I) -> &T {
        unreachable!("no type is a `Field`")
    }
}
