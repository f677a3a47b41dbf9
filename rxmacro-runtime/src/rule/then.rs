//! One rewriter after another.

use core::any::Any;
use core::fmt;

use super::{ErrorOf, Job, Options, Ran, Rule, SharedRule, SharedStages, Stage, Stages};
use crate::failure::outcome::{NeverFails, Outcome, SureRule};

/// The rule of [`Rewriter::then`](crate::Rewriter::then): `A`, and then `B` on its output.
/// `K` is the [`Outcome`] of both together.
pub struct Then<A: Rule, B: Rule, K: Outcome> {
    pub(crate) first: A,
    pub(crate) first_options: Options,
    pub(crate) second: B,
    pub(crate) second_options: Options,
    pub(crate) from_first: fn(ErrorOf<A>) -> K::Error,
    pub(crate) from_second: fn(ErrorOf<B>) -> K::Error,
}

impl<A: Rule, B: Rule<Input = A::Input>, K: Outcome> Rule for Then<A, B, K> {
    type Input = A::Input;
    type Outcome = K;
}

#[doc(hidden)]
impl<A: Rule, B: Rule<Input = A::Input>, K: Outcome> Stages<A::Input, K::Error> for Then<A, B, K> {
    fn stages(&self) -> usize {
        self.first.stages() + self.second.stages()
    }

    fn stage(&self, stage: usize) -> Stage<'_> {
        match stage.checked_sub(self.first.stages()) {
            None => self.first.stage(stage).under(self.first_options),
            Some(stage) => self.second.stage(stage).under(self.second_options),
        }
    }

    fn run(&mut self, stage: usize, job: &mut Job<'_, A::Input>) -> Ran<Self> {
        match stage.checked_sub(self.first.stages()) {
            None => self.first.run(stage, job).map_err(|error| error.map(self.from_first)),
            Some(stage) => self.second.run(stage, job).map_err(|error| error.map(self.from_second)),
        }
    }
}

#[doc(hidden)]
impl<A, B, K> SharedStages<A::Input, K::Error> for Then<A, B, K>
where
    A: SharedRule,
    B: SharedRule<Input = A::Input>,
    K: Outcome,
{
    fn run_shared(&self, stage: usize, job: &mut Job<'_, A::Input>) -> Ran<Self> {
        let Then { ref first, ref second, first_options, second_options, from_first, from_second } =
            *self;
        Then::<_, _, K> { first, second, first_options, second_options, from_first, from_second }
            .run(stage, job)
    }

    fn visit_erased(&mut self, first: usize, visit: &mut dyn FnMut(usize, &mut dyn Any))
    where
        Self: 'static,
    {
        self.first.visit_erased(first, visit);
        self.second.visit_erased(first + self.first.stages(), visit);
    }
}

impl<A, B, K: Outcome> NeverFails for Then<A, B, K>
where
    A: Rule<Outcome: SureRule<A>>,
    B: Rule<Outcome: SureRule<B>>,
{
}

impl<A: Rule + Clone, B: Rule + Clone, K: Outcome> Clone for Then<A, B, K> {
    fn clone(&self) -> Self {
        Then { first: self.first.clone(), second: self.second.clone(), ..*self }
    }
}

impl<A: Rule + Copy, B: Rule + Copy, K: Outcome> Copy for Then<A, B, K> {}

impl<A: Rule, B: Rule, K: Outcome> fmt::Debug for Then<A, B, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Then").finish_non_exhaustive()
    }
}
