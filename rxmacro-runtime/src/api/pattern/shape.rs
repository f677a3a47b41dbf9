//! What `pattern!` generates, and how that finds matches.

use core::marker::PhantomData;

use super::matches::{Finder, Matches};
use crate::captures::found::Found;
use crate::captures::matched::Span;
use crate::captures::typed::Unparsed;
use crate::failure::error::Error;
use crate::interpreter::Extent;
use crate::matcher::{Cache, Filter, Hit, Input, Plan, Slots};
use crate::rule::Compiled;
use crate::text::Text;

/// A generated matcher with the type of its captures.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not known to be a pattern",
    label = "the type of a `pattern!` is its own, and cannot be named",
    note = "to take or to keep any pattern, use `AnyPattern`: write `pattern: &AnyPattern`, and pass \
            `&pattern!(…).into()`"
)]
pub trait Shape: Compiled {
    type Captures<'t>;
    /// The matcher for `\A(?:…)\z`.
    const WHOLE: &'static Plan;
    const SOURCE: &'static str;
    const GROUPS: usize;
    /// The name and the number of each named group.
    const NAMES: &'static [(&'static str, usize)];

    fn captures<'t>(found: &Found<'t, '_, Self::Input>) -> Result<Self::Captures<'t>, Unparsed>;
}

impl<'t, T: Text + ?Sized> Found<'t, '_, T> {
    /// The captures of a `pattern!` struct.
    #[cfg_attr(optimized, inline(always))]
    pub fn captures<P: Shape<Input = T>>(
        &self,
        _: PhantomData<P>,
    ) -> Result<P::Captures<'t>, Unparsed> {
        P::captures(self)
    }
}

/// What the name of a `pattern!` struct means as a value. Through it `rewrite!` finds the pattern,
/// and tells such a name from a variable or a constant.
pub struct Name<P>(pub PhantomData<fn() -> P>);

#[diagnostic::on_unimplemented(
    message = "the pattern must be a string literal, or the name of a `pattern!` struct",
    label = "the value of this is not known while the macro runs",
    note = "a pattern is checked, and its matcher written, at compile time; to use one in several \
            places, declare it as `pattern! {{ struct Name = r\"…\"; }}`",
    note = "for a pattern that is known only at run time, use `AnyRewriter::parse` or \
            `AnyPattern::parse`"
)]
pub trait Named<P> {}

#[diagnostic::do_not_recommend]
impl<P> Named<P> for Name<P> {}

pub const fn shape<P>(name: impl Named<P>) -> PhantomData<P> {
    // A `const fn` cannot drop a generic value, and a `Name` has nothing to drop.
    core::mem::forget(name);
    PhantomData
}

impl<'t, T: Text + ?Sized> Matches<'t, T> {
    /// What `read` makes of the next match of `P`.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn read<P: Shape<Input = T>, V>(
        &mut self,
        extent: Extent,
        read: impl FnOnce(&Found<'t, '_, T>) -> Result<V, Unparsed>,
    ) -> Result<Option<V>, Error> {
        if extent == Extent::Start {
            self.search.last = self.search.at;
        }
        let mut slots = P::Slots::UNSET;
        let slots = slots.as_mut();
        let span = self.advance(slots, |input, cache, slots| match extent {
            Extent::Whole => P::WHOLE.find_shared(input, cache, slots),
            Extent::Anywhere | Extent::Start => find::<P>(input, cache, slots),
        })?;
        if span.is_none() {
            return Ok(None);
        }
        read(&self.found(slots)).map(Some).map_err(|unparsed| self.fail(unparsed))
    }
}

/// The one copy of a pattern's search, which all its methods share.
#[inline(never)]
fn find<P: Shape>(input: &Input<'_>, cache: &mut Cache, slots: &mut [usize]) -> Hit {
    P::PLAN.find(input, cache, slots)
}

#[diagnostic::do_not_recommend]
impl<P: Shape> Finder for P {
    type Input = P::Input;
    type Outcome = P::Outcome;
    type Captures<'t> = P::Captures<'t>;
    type Handle = ();

    #[inline]
    fn next_span((): &(), matches: &mut Matches<'_, P::Input>) -> Result<Option<Span>, Error> {
        matches.read::<P, _>(Extent::Anywhere, |found| Ok(found.span(0)))
    }

    #[inline]
    fn next_captures<'t>(
        (): &(),
        matches: &mut Matches<'t, P::Input>,
    ) -> Result<Option<P::Captures<'t>>, Error> {
        matches.read::<P, _>(Extent::Anywhere, P::captures)
    }

    #[inline]
    fn filter((): &()) -> &'static Filter {
        P::PLAN.filter
    }

    fn source((): &()) -> &str {
        P::SOURCE
    }
}
