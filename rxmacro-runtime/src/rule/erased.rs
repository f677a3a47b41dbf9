//! Any rule that can be shared, less its type.

use alloc::sync::Arc;
use alloc::vec::Vec;

use super::inline::Inline;
use super::{Job, Options, SharedRule, Stage, pass};
use crate::failure::error::Error;
use crate::failure::outcome::{Fits, Outcome};
use crate::matcher::{Engine, Filter, Hit};
use crate::text::Text;

/// The working side of a rule whose outcome fits `O`.
pub(crate) trait Dynamic<T: Text + ?Sized, O: Outcome>: Send + Sync {
    fn stages(&self) -> usize;
    fn stage(&self, stage: usize) -> Stage;
    fn run(&self, stage: usize, job: &mut Job<'_, T>) -> Result<(), Error<O::Error>>;

    fn filter(&self) -> Option<&'static Filter> {
        None
    }
}

impl<R: SharedRule<Outcome: Fits<O, R>> + Send + Sync, O: Outcome> Dynamic<R::Input, O> for R {
    fn stages(&self) -> usize {
        super::Stages::stages(self)
    }

    fn stage(&self, stage: usize) -> Stage {
        super::Stages::stage(self, stage)
    }

    fn filter(&self) -> Option<&'static Filter> {
        super::Stages::filter(self)
    }

    fn run(&self, stage: usize, job: &mut Job<'_, R::Input>) -> Result<(), Error<O::Error>> {
        self.run_shared(stage, job).map_err(|error| error.map(<R::Outcome as Fits<O, R>>::WIDEN))
    }
}

pub(crate) struct Erased<T: Text + ?Sized, O: Outcome>(Holder<T, O>);

enum Holder<T: Text + ?Sized, O: Outcome> {
    Inline(Inline<dyn Dynamic<T, O>>),
    Shared(Arc<dyn Dynamic<T, O>>),
    Chain(Arc<Chain<T, O>>),
}

/// Rules in turn. No link is a chain, so however they were collected, the calls do not nest.
struct Chain<T: Text + ?Sized, O: Outcome>(Vec<Link<T, O>>);

/// One stage of a rule.
struct Link<T: Text + ?Sized, O: Outcome> {
    rule: Erased<T, O>,
    stage: usize,
    options: Options,
}

impl<T: Text + ?Sized, O: Outcome> Erased<T, O> {
    #[allow(unsafe_code)]
    pub const fn inline<R: Dynamic<T, O> + Copy + 'static>(rule: R) -> Self {
        let view = |rule: *const ()| rule.cast::<R>() as *const dyn Dynamic<T, O>;
        // SAFETY: `view` only unsizes.
        Erased(Holder::Inline(unsafe { Inline::new(rule, view) }))
    }

    pub fn shared(rule: impl Dynamic<T, O> + 'static) -> Self {
        Erased(Holder::Shared(Arc::new(rule)))
    }

    /// The rules in turn, and the options for the whole. A driver takes those of a lone stage from
    /// there.
    pub fn chain(rules: impl Iterator<Item = (Self, Options)>) -> (Self, Options) {
        let mut links = Vec::new();
        for (whole, outer) in rules {
            for stage in 0..whole.get().stages() {
                let options = whole.get().stage(stage).under(outer).options;
                let (rule, stage) = match &whole.0 {
                    Holder::Chain(chain) => (&chain.0[stage].rule, chain.0[stage].stage),
                    _ => (&whole, stage),
                };
                links.push(Link { rule: rule.clone(), stage, options });
            }
        }
        match &links[..] {
            [] => (Erased::inline(Nothing), Options::DEFAULT),
            [only] => (only.rule.clone(), only.options),
            _ => (Erased(Holder::Chain(Arc::new(Chain(links)))), Options::DEFAULT),
        }
    }

    #[inline]
    pub fn get(&self) -> &dyn Dynamic<T, O> {
        match &self.0 {
            Holder::Inline(rule) => rule.get(),
            Holder::Shared(rule) => &**rule,
            Holder::Chain(chain) => &**chain,
        }
    }
}

impl<T: Text + ?Sized, O: Outcome> Clone for Erased<T, O> {
    fn clone(&self) -> Self {
        Erased(match &self.0 {
            Holder::Inline(rule) => Holder::Inline(rule.clone()),
            Holder::Shared(rule) => Holder::Shared(Arc::clone(rule)),
            Holder::Chain(chain) => Holder::Chain(Arc::clone(chain)),
        })
    }
}

impl<T: Text + ?Sized, O: Outcome> Dynamic<T, O> for Chain<T, O> {
    fn stages(&self) -> usize {
        self.0.len()
    }

    fn stage(&self, stage: usize) -> Stage {
        let Link { rule, stage, options } = &self.0[stage];
        Stage { options: *options, ..rule.get().stage(*stage) }
    }

    fn run(&self, stage: usize, job: &mut Job<'_, T>) -> Result<(), Error<O::Error>> {
        let Link { rule, stage, .. } = &self.0[stage];
        rule.get().run(*stage, job)
    }
}

/// The chain of no rules: one stage that finds nothing.
#[derive(Clone, Copy)]
struct Nothing;

impl<T: Text + ?Sized, O: Outcome> Dynamic<T, O> for Nothing {
    fn stages(&self) -> usize {
        1
    }

    fn stage(&self, _: usize) -> Stage {
        Stage::of(Engine::Linear)
    }

    fn run(&self, _: usize, job: &mut Job<'_, T>) -> Result<(), Error<O::Error>> {
        // Neither closure can stop the pass.
        let _ = pass(job, &mut [], |_, _, _| Hit::Nothing, |_, _| true);
        Ok(())
    }
}
