//! What a [`Rewriter`](crate::Rewriter) holds: one or more stages, each a pass over its input.

mod cap;
mod compiled;
mod engine;
mod erased;
mod inline;
mod next;
mod parsed;
mod pass;
mod recursive;
mod slots;
mod then;
mod trace;
pub mod unit;
mod whole;

use core::any::Any;

use rxmacro_matcher::backtrack::Context;
use rxmacro_matcher::{Filter, Plan, Shared, Verdict};

pub(crate) use self::cap::Cap;
pub use self::compiled::{Compiled, Rules};
pub use self::engine::Engine;
pub(crate) use self::erased::Erased;
pub(crate) use self::next::replace_next;
pub(crate) use self::parsed::Parsed;
pub(crate) use self::pass::{Job, Progress, pass};
pub use self::recursive::Recursive;
pub use self::slots::Slots;
pub(crate) use self::slots::with_slots;
pub use self::then::Then;
pub(crate) use self::trace::{Change, Trace, trace};
pub(crate) use self::whole::{append, rewrite};

use crate::failure::error::Error;
use crate::failure::outcome::{NeverFails, Outcome};
use crate::failure::syntax::Warning;
use crate::text::Text;
use crate::text::encoding::Encoding;

/// What `rewrite!` puts in a [`Rewriter`](crate::Rewriter). Name it to return or accept a rule.
///
/// For a `static`, a field or a table of rules, use [`AnyRewriter`](crate::AnyRewriter). The trait is
/// sealed.
///
/// ```
/// use std::num::ParseIntError;
/// use rxmacro::{Fails, MayFail, Rewriter, Rule, Sure, rewrite};
///
/// fn squeeze() -> Rewriter<impl Rule<Input = str, Outcome = Sure> + Copy> {
///     rewrite!(r"\s{2,}" => " ")
/// }
///
/// fn scale(by: u64) -> Rewriter<impl Rule<Input = str, Outcome = MayFail>> {
///     rewrite!(r"(?<n>\d+)" where n: u32 => move |c| u64::from(c.n) * by)
/// }
///
/// fn unhex() -> Rewriter<impl Rule<Input = str, Outcome = Fails<ParseIntError>>> {
///     rewrite!(r"0x(\w+)" => |c| u32::from_str_radix(c.1, 16))
/// }
///
/// let all = squeeze().then(unhex()).then(scale(2));
/// assert_eq!(all.try_replace_all("0x10   3").unwrap(), "32 6");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not known to be a rule",
    note = "to take or to keep any rule, use `AnyRewriter`; to be generic over rules, write \
            `Rewriter<impl Rule<Input = str, Outcome = Sure>>`"
)]
pub trait Rule: Stages<<Self as Rule>::Input, ErrorOf<Self>> {
    /// `str` or `[u8]`.
    type Input: Text + ?Sized;
    /// Whether the rule can fail, and with which error.
    type Outcome: Outcome;
}

/// A [`Rule`] whose closures only read their surroundings, so that
/// [`by_ref`](crate::Rewriter::by_ref) can lend it.
///
/// The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "this rule cannot be shared",
    label = "`by_mut` lends any rule",
    note = "a function that returns a rule for sharing declares it as `impl SharedRule<…>`"
)]
pub trait SharedRule: Rule + SharedStages<Self::Input, ErrorOf<Self>> {}

impl<R: Rule + SharedStages<R::Input, ErrorOf<R>>> SharedRule for R {}

pub(crate) type ErrorOf<R> = <<R as Rule>::Outcome as Outcome>::Error;

/// How a [`Rule`] over the input `T` runs, where `E` is the error of its closures. Every rule has this.
// Whole texts and streams drive it as a trait object, so that their code exists once rather than once
// for each rule.
pub trait Stages<T: Text + ?Sized, E> {
    #[doc(hidden)]
    fn stages(&self) -> usize {
        1
    }

    #[doc(hidden)]
    fn stage(&self, stage: usize) -> Stage<'_>;

    /// What the filter says of a text, if the rule has just one stage.
    #[doc(hidden)]
    fn check(&self, text: &T) -> Option<Verdict>
    where
        Self: Sized,
    {
        (self.stages() == 1).then(|| self.stage(0).filter.check_shared(text.as_ref()))
    }

    /// Takes a stage as far through the job as it can go. An error has no position yet: it lies
    /// where the job stopped.
    #[doc(hidden)]
    fn run(&mut self, stage: usize, job: &mut Job<'_, T>) -> Result<(), Error<E>>;
}

/// How a [`SharedRule`] runs through a shared reference.
pub trait SharedStages<T: Text + ?Sized, E> {
    /// What [`plan`](Self::plan) gives, if that follows from the type.
    #[doc(hidden)]
    const PLAN: Option<&'static Plan> = None;

    /// That of a rule with one stage, for an `Erased` rule to keep at hand.
    #[doc(hidden)]
    fn plan(&self) -> Option<Shared<Plan>> {
        Self::PLAN.map(Shared::Static)
    }

    #[doc(hidden)]
    fn run_shared(&self, stage: usize, job: &mut Job<'_, T>) -> Result<(), Error<E>>;

    /// Those from parsing the rule.
    #[doc(hidden)]
    fn warnings(&self) -> &[Warning] {
        &[]
    }

    /// Shows each [`Erased`] rule that this one owns as a link of its chain, with the number of its
    /// first stage if that of this rule is `first`.
    #[doc(hidden)]
    fn visit_erased(&mut self, _first: usize, _visit: &mut dyn FnMut(usize, &mut dyn Any))
    where
        Self: 'static,
    {
    }
}

/// What a driver must know about a stage.
#[derive(Clone, Copy)]
pub struct Stage<'r> {
    pub(crate) engine: Engine,
    pub(crate) filter: &'r Filter,
    pub(crate) context: &'r Context,
    pub(crate) options: Options,
    /// Set if replacements are rewritten in turn.
    pub(crate) recursion: Option<recursive::Limits>,
}

/// The settings of a rewriter. They apply to each of its stages.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    pub limit: usize,
    pub max_undecided: Cap,
    pub encoding: Option<Encoding>,
    pub budget: Option<u32>,
}

impl Options {
    pub const DEFAULT: Options =
        Options { limit: usize::MAX, max_undecided: Cap::UNSET, encoding: None, budget: None };
}

impl<'r> Stage<'r> {
    /// A stage that has no plan.
    pub(crate) const fn of(engine: Engine) -> Self {
        Stage {
            engine,
            filter: Filter::NONE,
            context: Context::NONE,
            options: Options::DEFAULT,
            recursion: None,
        }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn planned(plan: &'r Plan) -> Self {
        Stage { filter: &plan.filter, context: &plan.context, ..Stage::of(Engine::of(plan)) }
    }

    /// The stage as part of a rewriter with these options.
    #[inline]
    pub(crate) fn under(self, outer: Options) -> Self {
        let options = Options {
            limit: self.options.limit.min(outer.limit),
            max_undecided: outer.max_undecided.or(self.options.max_undecided),
            encoding: outer.encoding.or(self.options.encoding),
            budget: outer.budget.or(self.options.budget),
        };
        Stage { options, ..self }
    }
}

macro_rules! lent {
    ($Lent:ty, $Bound:ident, $run:ident) => {
        impl<R: $Bound> Rule for $Lent {
            type Input = R::Input;
            type Outcome = R::Outcome;
        }

        #[doc(hidden)]
        impl<R: $Bound> Stages<R::Input, ErrorOf<R>> for $Lent {
            fn stages(&self) -> usize {
                R::stages(self)
            }

            fn stage(&self, stage: usize) -> Stage<'_> {
                R::stage(self, stage)
            }

            #[inline]
            fn check(&self, text: &R::Input) -> Option<Verdict> {
                R::check(self, text)
            }

            fn run(&mut self, stage: usize, job: &mut Job<'_, R::Input>) -> Ran<R> {
                R::$run(self, stage, job)
            }
        }

        impl<R: NeverFails> NeverFails for $Lent {}

        #[doc(hidden)]
        impl<R: SharedRule> SharedStages<R::Input, ErrorOf<R>> for $Lent {
            fn plan(&self) -> Option<Shared<Plan>> {
                R::plan(self)
            }

            fn run_shared(&self, stage: usize, job: &mut Job<'_, R::Input>) -> Ran<R> {
                R::run_shared(self, stage, job)
            }
        }
    };
}

lent!(&R, SharedRule, run_shared);
lent!(&mut R, Rule, run);

/// The result of running a stage of `R`.
type Ran<R> = Result<(), Error<ErrorOf<R>>>;
