//! The rule that `rewrite!` makes: a generated matcher and one closure for all its rules.

use core::marker::PhantomData;

use rxmacro_matcher::backtrack::Attempt;
use rxmacro_matcher::{Plan, Verdict};

use super::unit::Unit;
use super::{Job, Rule, SharedStages, Slots, Stage, Stages, pass};
use crate::captures::found::Found;
use crate::failure::error::Error;
use crate::failure::outcome::{NeverFails, Outcome, Sure};
use crate::output::value::{Output, Replaced};
use crate::text::Text;

/// A matcher that a macro has generated.
pub trait Compiled {
    /// `str` or `[u8]`.
    type Input: Text + ?Sized;
    /// Whether matching and parsing can fail.
    type Outcome: Outcome;
    #[doc(hidden)]
    type Slots: Slots;
    #[doc(hidden)]
    type Unit: Unit;
    #[doc(hidden)]
    const PLAN: &'static Plan;
    #[doc(hidden)]
    const ATTEMPT: Attempt;
}

/// `M` is the matcher, `F` the closure, and `K` the outcome of the closure alone.
pub struct Rules<M, F, K> {
    pub(crate) replace: F,
    pub(crate) types: PhantomData<fn() -> (M, K)>,
}

impl<M, F: Clone, K> Clone for Rules<M, F, K> {
    fn clone(&self) -> Self {
        Rules { replace: self.replace.clone(), types: PhantomData }
    }
}

impl<M, F: Copy, K> Copy for Rules<M, F, K> {}

impl<M: NeverFails, F> NeverFails for Rules<M, F, Sure> {}

impl<M, F, K> Rule for Rules<M, F, K>
where
    M: Compiled,
    F: FnMut(&Found<'_, '_, M::Input>, &mut Output<'_, M::Input>) -> Replaced<K>,
    K: Outcome,
{
    type Input = M::Input;
    type Outcome = <M::Outcome as Outcome>::With<K>;
}

impl<M, F, K> Stages<M::Input, K::Error> for Rules<M, F, K>
where
    M: Compiled,
    F: FnMut(&Found<'_, '_, M::Input>, &mut Output<'_, M::Input>) -> Replaced<K>,
    K: Outcome,
{
    #[cfg_attr(optimized, inline(always))]
    fn stage(&self, _: usize) -> Stage<'_> {
        Stage::planned(M::PLAN)
    }

    #[cfg_attr(optimized, inline(always))]
    fn check(&self, text: &M::Input) -> Option<Verdict> {
        Some(M::PLAN.filter.check_shared(text.as_ref()))
    }

    fn run(&mut self, _: usize, job: &mut Job<'_, M::Input>) -> Result<(), Error<K::Error>> {
        run::<M, K>(job, &mut self.replace)
    }
}

impl<M, F, K> SharedStages<M::Input, K::Error> for Rules<M, F, K>
where
    M: Compiled,
    F: Fn(&Found<'_, '_, M::Input>, &mut Output<'_, M::Input>) -> Replaced<K>,
    K: Outcome,
{
    const PLAN: Option<&'static Plan> = Some(M::PLAN);

    fn run_shared(&self, _: usize, job: &mut Job<'_, M::Input>) -> Result<(), Error<K::Error>> {
        // A call through `&F` would go by a function of `core` that the optimiser may leave standing.
        let mut replace = core::convert::identity(
            #[cfg_attr(optimized, inline(always))]
            |found: &Found<'_, '_, M::Input>, out: &mut Output<'_, M::Input>| {
                (self.replace)(found, out)
            },
        );
        run::<M, K>(job, &mut replace)
    }
}

/// Each rule has its own copy of the loop, into which its plan and its closure dissolve.
#[cfg(optimized)]
#[inline(always)]
fn run<M: Compiled, K: Outcome>(
    job: &mut Job<'_, M::Input>,
    replace: &mut impl FnMut(&Found<'_, '_, M::Input>, &mut Output<'_, M::Input>) -> Replaced<K>,
) -> Result<(), Error<K::Error>> {
    M::Unit::call(
        job,
        replace,
        (),
        #[inline(always)]
        |job, replace, ()| {
            pass(
                job,
                { M::Slots::UNSET }.as_mut(),
                #[inline(always)]
                |input, cache, slots| {
                    let anywhere = &rxmacro_matcher::Input { last: usize::MAX, ..*input };
                    M::PLAN.find(
                        #[inline(always)]
                        |c| M::ATTEMPT(c),
                        anywhere,
                        cache,
                        slots,
                    )
                },
                #[inline(always)]
                |found, out| replace(found, out),
            )
        },
    )
}

/// The closure as a trait object. A `dyn FnMut` would have each rule compile `FnOnce` for it too.
#[cfg(not(optimized))]
trait Replace<T: ?Sized, K: Outcome> {
    fn call(&mut self, found: &Found<'_, '_, T>, out: &mut Output<'_, T>) -> Replaced<K>;
}

#[cfg(not(optimized))]
impl<T: ?Sized, K: Outcome, F> Replace<T, K> for F
where
    F: FnMut(&Found<'_, '_, T>, &mut Output<'_, T>) -> Replaced<K>,
{
    fn call(&mut self, found: &Found<'_, '_, T>, out: &mut Output<'_, T>) -> Replaced<K> {
        self(found, out)
    }
}

/// In a debug build the plan is data and the closure a trait object, so that rules share the loop.
#[cfg(not(optimized))]
fn run<M: Compiled, K: Outcome>(
    job: &mut Job<'_, M::Input>,
    replace: &mut dyn Replace<M::Input, K>,
) -> Result<(), Error<K::Error>> {
    fn shared<T: Text + ?Sized, K: Outcome>(
        job: &mut Job<'_, T>,
        (plan, attempt): (&Plan, Attempt),
        replace: &mut dyn Replace<T, K>,
    ) -> Result<(), Error<K::Error>> {
        super::with_slots(plan.slots, |slots| {
            pass(
                job,
                slots,
                |input, cache, slots| plan.find_shared(attempt, input, cache, slots),
                |found, out| replace.call(found, out),
            )
        })
    }
    shared(job, (M::PLAN, M::ATTEMPT), replace)
}
