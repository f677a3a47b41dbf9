//! One rewriter after another.

use super::{ErrorOf, Job, Ran, Rule, SharedRule, SharedStages, Stage, Stages};
use crate::Rewriter;
use crate::outcome::Join;

/// The rule of [`Rewriter::then`], which has an example.
#[derive(Clone, Copy, Debug)]
pub struct Then<A, B> {
    pub(crate) first: Rewriter<A>,
    pub(crate) second: Rewriter<B>,
}

type Both<A, B> = <<A as Rule>::Outcome as Join<<B as Rule>::Outcome>>::Both;
type Failure<A, B> = <Both<A, B> as crate::Outcome>::Error;

impl<A, B> Rule for Then<A, B>
where
    A: Rule<Outcome: Join<B::Outcome>>,
    B: Rule<Input = A::Input>,
{
    type Input = A::Input;
    type Outcome = Both<A, B>;
}

impl<A, B> Stages<A::Input, Failure<A, B>> for Then<A, B>
where
    A: Rule<Outcome: Join<B::Outcome>>,
    B: Rule<Input = A::Input>,
{
    fn stages(&self) -> usize {
        self.first.rule.stages() + self.second.rule.stages()
    }

    fn stage(&self, stage: usize) -> Stage {
        match stage.checked_sub(self.first.rule.stages()) {
            None => self.first.rule.stage(stage).under(self.first.options),
            Some(stage) => self.second.rule.stage(stage).under(self.second.options),
        }
    }

    fn run(&mut self, stage: usize, job: &mut Job<'_, A::Input>) -> Ran<Self> {
        match stage.checked_sub(self.first.rule.stages()) {
            None => self.first.rule.run(stage, job).map_err(|error| error.map(A::Outcome::left)),
            Some(stage) => {
                self.second.rule.run(stage, job).map_err(|error| error.map(A::Outcome::right))
            }
        }
    }
}

impl<A, B> SharedStages<A::Input, ErrorOf<Self>> for Then<A, B>
where
    A: SharedRule<Outcome: Join<B::Outcome>>,
    B: SharedRule<Input = A::Input>,
{
    fn run_shared(&self, stage: usize, job: &mut Job<'_, A::Input>) -> Ran<Self> {
        Then { first: self.first.by_ref(), second: self.second.by_ref() }.run(stage, job)
    }
}
