//! The rule that `rewrite!` makes: a generated matcher and one closure for all its rules.

use core::marker::PhantomData;

use super::{Job, Rule, SharedStages, Stage, Stages, Stop, pass};
use crate::captures::found::Found;
use crate::captures::typed::Unparsed;
use crate::failure::error::{Cause, Error, ErrorKind};
use crate::failure::outcome::{NeverFails, Outcome, Sure};
use crate::matcher::{Plan, Slots};
use crate::output::value::{Output, Replaced, Written};
use crate::text::Text;
use crate::text::excerpt::Excerpt;

/// A generated matcher.
pub trait Compiled {
    type Input: Text + ?Sized;
    /// Whether matching and parsing can fail.
    type Outcome: Outcome;
    type Slots: Slots;
    const PLAN: &'static Plan;
}

/// `M` is the matcher, `F` the closure, and `K` the outcome of the closure alone.
pub struct Rules<M, F, K> {
    replace: F,
    types: PhantomData<fn() -> (M, K)>,
}

impl<M, F, K> Rules<M, F, K> {
    #[inline]
    pub(crate) const fn new(replace: F) -> Self {
        Rules { replace, types: PhantomData }
    }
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
    fn stage(&self, _: usize) -> Stage {
        M::PLAN.stage()
    }

    fn run(&mut self, _: usize, job: &mut Job<'_, M::Input>) -> Result<(), Error<K::Error>> {
        run::<_, M::Slots, K>(M::PLAN, job, erased(&mut self.replace))
    }
}

impl<M, F, K> SharedStages<M::Input, K::Error> for Rules<M, F, K>
where
    M: Compiled,
    F: Fn(&Found<'_, '_, M::Input>, &mut Output<'_, M::Input>) -> Replaced<K>,
    K: Outcome,
{
    fn run_shared(&self, _: usize, job: &mut Job<'_, M::Input>) -> Result<(), Error<K::Error>> {
        // A call through `&F` would go by a function of `core` that the optimiser may leave standing.
        let mut replace = core::convert::identity(
            #[cfg_attr(optimized, inline(always))]
            |found: &Found<'_, '_, M::Input>, out: &mut Output<'_, M::Input>| {
                (self.replace)(found, out)
            },
        );
        run::<_, M::Slots, K>(M::PLAN, job, erased(&mut replace))
    }
}

impl Plan {
    #[cfg_attr(optimized, inline(always))]
    fn stage(&'static self) -> Stage {
        Stage { filter: self.filter, context: self.context, ..Stage::of(self.engine()) }
    }
}

/// In a debug build the closure's type is erased, so that rules share their copy of the loop.
#[cfg(not(optimized))]
type Erased<'a, T, R> = &'a mut dyn FnMut(&Found<'_, '_, T>, &mut Output<'_, T>) -> R;

#[cfg(not(optimized))]
fn erased<T: ?Sized, R>(replace: Erased<'_, T, R>) -> Erased<'_, T, R> {
    replace
}

#[cfg(optimized)]
use core::convert::identity as erased;

#[cfg_attr(optimized, inline(always))]
fn run<T: Text + ?Sized, S: Slots, K: Outcome>(
    plan: &'static Plan,
    job: &mut Job<'_, T>,
    replace: &mut (impl FnMut(&Found<'_, '_, T>, &mut Output<'_, T>) -> Replaced<K> + ?Sized),
) -> Result<(), Error<K::Error>> {
    let mut cause = None;
    let mut slots = S::UNSET;
    let stopped = pass(
        job,
        slots.as_mut(),
        #[cfg_attr(optimized, inline(always))]
        |input, cache, slots| plan.find(input, cache, slots),
        #[cfg_attr(optimized, inline(always))]
        |found, out| {
            cause = Some(match replace(found, out) {
                Ok(Written(None)) => return true,
                Ok(Written(Some(error))) => Cause::Closure(error),
                Err(Unparsed(message)) => Cause::Message(ErrorKind::Parse, message),
            });
            false
        },
    );
    stopped.map_err(|stop| failure(job, stop, cause))
}

#[cold]
fn failure<T: Text + ?Sized, E>(job: &Job<'_, T>, stop: Stop, cause: Option<Cause<E>>) -> Error<E> {
    let start = job.progress.last_start;
    match (stop, cause) {
        (Stop::Failed { end }, Some(cause)) => {
            Error::new(cause, Some(Excerpt::of(job.text.part(start, end))))
        }
        _ => Error::budget(job.text, start),
    }
}
