//! What `pattern!` generates, and how that finds matches.

use core::marker::PhantomData;

use rxmacro_matcher::{Cache, Input, SearchResult, Verdict};

use super::matches::{Extent, Finder, Matches, Whole, parse_error};
use crate::captures::found::Found;
use crate::captures::matched::Span;
use crate::captures::typed::Unparsed;
use crate::failure::error::Error;
use crate::rule::{Compiled, Slots};
use crate::text::Text;

/// The name and the number of each named group.
pub type NamedGroups = &'static [(&'static str, usize)];

/// The `P` of a [`Pattern`](crate::Pattern): what `pattern!` has generated.
///
/// Each pattern has a type of its own. To take or to keep any pattern, use
/// [`AnyPattern`](crate::AnyPattern).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not known to be a pattern",
    label = "the type of a `pattern!` is its own, and cannot be named",
    note = "to take or to keep any pattern, use `AnyPattern`: write `pattern: &AnyPattern`, and pass \
            `&pattern!(…).into()`"
)]
pub trait CompiledPattern: Compiled {
    /// A match in a text that lives for `'t`: a struct with a field for each group and the methods of
    /// [`Match`](crate::Match), or a declared enum.
    type Captures<'t>;
    /// The matcher for `\A(?:…)\z`.
    #[doc(hidden)]
    const WHOLE: Whole;
    #[doc(hidden)]
    const SOURCE: &'static str;
    #[doc(hidden)]
    const GROUPS: usize;
    #[doc(hidden)]
    const NAMES: NamedGroups;
    /// For an enum: `GROUPS` and `NAMES` of each variant alone.
    #[doc(hidden)]
    const VARIANTS: &'static [(usize, NamedGroups)] = &[];

    #[doc(hidden)]
    fn captures<'t>(found: &Found<'t, '_, Self::Input>) -> Result<Self::Captures<'t>, Unparsed>;
}

impl<'t, T: Text + ?Sized> Found<'t, '_, T> {
    /// The captures of a `pattern!` struct.
    #[cfg_attr(optimized, inline(always))]
    pub fn captures<P: CompiledPattern<Input = T>>(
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
    note = "for a pattern that is known only at run time, use `AnyRewriter::parse` with a template, \
            or `AnyPattern::parse`, whose `replace_all` takes a closure"
)]
pub trait Named<P> {}

#[diagnostic::do_not_recommend]
impl<P> Named<P> for Name<P> {}

pub const fn pattern_type<P>(name: impl Named<P>) -> PhantomData<P> {
    // A `const fn` cannot drop a generic value, and a `Name` has nothing to drop.
    core::mem::forget(name);
    PhantomData
}

/// Whether `P` has a match.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn is_match<P: CompiledPattern>(text: &P::Input) -> Result<bool, Error> {
    #[inline(never)]
    fn search<P: CompiledPattern>(text: &P::Input, verdict: Verdict) -> Result<bool, Error> {
        let mut matches = Matches::new(text, 0, Extent::Anywhere, verdict).without_groups();
        Ok(P::next_span(&(), &mut matches)?.is_some())
    }
    let verdict = P::PLAN.filter.check(text.as_ref());
    verdict.answer().map_or_else(|| search::<P>(text, verdict), Ok)
}

/// The first match of `P` from an offset on.
///
/// The filter and the captures are inlined, and the search between them is not. So a rejected text pays
/// for no stack frame, and a match for no group that the caller does not read.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn first<P: CompiledPattern>(
    text: &P::Input,
    offset: usize,
    extent: Extent,
) -> Result<Option<P::Captures<'_>>, Error> {
    let plan = if extent == Extent::Whole { P::WHOLE.0 } else { P::PLAN };
    let verdict = extent.check(plan, text.as_ref(), offset);
    if verdict.is_no() {
        return Ok(None);
    }
    let (mut slots, is_anchored) = (P::Slots::UNSET, extent == Extent::Start);
    let rule = match extent {
        Extent::Whole => search::<P, true>(text, offset, is_anchored, verdict, &mut slots)?,
        _ => search::<P, false>(text, offset, is_anchored, verdict, &mut slots)?,
    };
    captures::<P>(text, rule, slots)
}

/// Puts the first match in the slots, and gives its variant. The matcher for a whole text is linked only
/// where that is asked for.
#[inline(never)]
fn search<P: CompiledPattern, const IS_WHOLE: bool>(
    text: &P::Input,
    offset: usize,
    is_anchored: bool,
    verdict: Verdict,
    slots: &mut P::Slots,
) -> Result<Option<usize>, Error> {
    let extent = if is_anchored { Extent::Start } else { Extent::Anywhere };
    Matches::new(text, offset, extent, verdict).read(
        slots.as_mut(),
        #[inline(always)]
        |input, cache, slots| match IS_WHOLE {
            true => P::WHOLE.0.find_shared(P::WHOLE.1, input, cache, slots),
            false => find::<P>(input, cache, slots),
        },
        |found| Ok(found.rule),
    )
}

/// The captures of the first match, if it has a variant.
#[cfg_attr(optimized, inline(always))]
fn captures<P: CompiledPattern>(
    text: &P::Input,
    rule: Option<usize>,
    mut slots: P::Slots,
) -> Result<Option<P::Captures<'_>>, Error> {
    let Some(rule) = rule else { return Ok(None) };
    let found = Found { text, slots: slots.as_mut(), offset: 0, index: 0, rule, reruns: None };
    P::captures(&found).map(Some).map_err(|unparsed| parse_error(text, found.span(0), unparsed))
}

/// Calls the one copy of a pattern's search, which all its methods share.
#[cfg(optimized)]
#[inline(always)]
pub(crate) fn find<P: CompiledPattern>(
    input: &Input<'_>,
    cache: &mut Cache,
    slots: &mut [usize],
) -> SearchResult {
    <P::Unit as crate::rule::unit::Unit>::call(
        input,
        cache,
        slots,
        #[inline(always)]
        |input, cache, slots| {
            // With a length that is known, no use of a slot needs a check.
            P::PLAN.find(
                #[inline(always)]
                |c| P::ATTEMPT(c),
                input,
                cache,
                &mut slots[..P::Slots::LEN],
            )
        },
    )
}

/// In a debug build all patterns share that.
#[cfg(not(optimized))]
pub(crate) fn find<P: CompiledPattern>(
    input: &Input<'_>,
    cache: &mut Cache,
    slots: &mut [usize],
) -> SearchResult {
    P::PLAN.find_shared(P::ATTEMPT, input, cache, slots)
}

/// Whether matches are expected to follow each other without a gap, as the tokens of an enum do. Each
/// search then begins with a brief attempt, which is inlined.
#[inline(always)]
pub(crate) const fn is_lexer<P: CompiledPattern>() -> bool {
    !P::VARIANTS.is_empty()
}

/// The match of a [lexer](is_lexer) that starts at an offset.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn token_at<P: CompiledPattern>(
    text: &P::Input,
    offset: usize,
) -> Result<Option<P::Captures<'_>>, Error> {
    let mut slots = P::Slots::UNSET;
    let brief = P::PLAN.attempt_briefly(
        #[inline(always)]
        |c| P::ATTEMPT(c),
        text.as_ref(),
        offset,
        slots.as_mut(),
    );
    let (rule, slots) = match brief {
        Some(SearchResult::Match { rule, .. }) => (Some(rule), slots),
        Some(_) => return Ok(None),
        None => {
            // Slots of its own, so that the others can stay in registers.
            let mut slots = P::Slots::UNSET;
            (search::<P, false>(text, offset, true, Verdict::UNASKED, &mut slots)?, slots)
        }
    };
    captures::<P>(text, rule, slots)
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<P: CompiledPattern> Finder for P {
    type Input = P::Input;
    type Outcome = P::Outcome;
    type Captures<'t> = P::Captures<'t>;
    type Handle = ();

    #[cfg_attr(optimized, inline(always))]
    fn next_span((): &(), matches: &mut Matches<'_, P::Input>) -> Result<Option<Span>, Error> {
        let mut slots = P::Slots::UNSET;
        matches.read(slots.as_mut(), find::<P>, |it| Ok(it.span(0)))
    }

    #[cfg_attr(optimized, inline(always))]
    fn next_captures<'t>(
        (): &(),
        matches: &mut Matches<'t, P::Input>,
    ) -> Result<Option<P::Captures<'t>>, Error> {
        // To pass the function itself would hide it in one of `core`, which may not be inlined.
        #[allow(clippy::redundant_closure)]
        matches.read(
            { P::Slots::UNSET }.as_mut(),
            #[inline(always)]
            |input, cache, slots| match is_lexer::<P>() {
                true => P::PLAN.find_token(
                    #[inline(always)]
                    |c| P::ATTEMPT(c),
                    find::<P>,
                    input,
                    cache,
                    slots,
                ),
                false => find::<P>(input, cache, slots),
            },
            #[inline(always)]
            |found| P::captures(found),
        )
    }

    fn source((): &()) -> Option<&str> {
        Some(P::SOURCE)
    }
}

#[inline]
pub(super) fn verdict<P: CompiledPattern>(text: &P::Input) -> Verdict {
    P::PLAN.filter.check(text.as_ref())
}
