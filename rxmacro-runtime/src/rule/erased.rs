//! Any rule that can be shared, less its type.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::mem;
use core::panic::{RefUnwindSafe, UnwindSafe};

use rxmacro_matcher::{Plan, Shared, Verdict};

use super::inline::Inline;
use super::{Engine, Job, Options, SharedRule, Stage, recursive};
use crate::failure::error::Error;
use crate::failure::outcome::{Fits, Outcome};
use crate::failure::syntax::Warning;
use crate::text::Text;

/// The working side of a rule whose outcome fits `O`.
pub(crate) trait Dynamic<T: Text + ?Sized, O: Outcome>: Send + Sync {
    fn stages(&self) -> usize;
    fn stage(&self, stage: usize) -> Stage<'_>;
    fn run(&self, stage: usize, job: &mut Job<'_, T>) -> Result<(), Error<O::Error>>;

    fn warnings(&self) -> &[Warning] {
        &[]
    }
}

impl<R: SharedRule<Outcome: Fits<O, R>> + Send + Sync, O: Outcome> Dynamic<R::Input, O> for R {
    fn stages(&self) -> usize {
        super::Stages::stages(self)
    }

    fn stage(&self, stage: usize) -> Stage<'_> {
        super::Stages::stage(self, stage)
    }

    fn run(&self, stage: usize, job: &mut Job<'_, R::Input>) -> Result<(), Error<O::Error>> {
        self.run_shared(stage, job).map_err(|error| error.map(<R::Outcome as Fits<O, R>>::WIDEN))
    }

    fn warnings(&self) -> &[Warning] {
        super::SharedStages::warnings(self)
    }
}

pub(crate) struct Erased<T: Text + ?Sized, O: Outcome> {
    /// That of a rule with one stage. Most calls end at its filter, so it is kept at hand.
    pub plan: Option<Shared<Plan>>,
    holder: Holder<T, O>,
}

enum Holder<T: Text + ?Sized, O: Outcome> {
    Inline(Inline<dyn Dynamic<T, O>>),
    Shared(Arc<dyn Dynamic<T, O>>),
    Chain(Arc<Chain<T, O>>),
}

// A rule keeps nothing of its own between calls. A closure that is `Sync` can, but only behind the
// locks and atomics that these traits trust as well.
impl<T: Text + ?Sized, O: Outcome> RefUnwindSafe for Erased<T, O> {}
impl<T: Text + ?Sized, O: Outcome> UnwindSafe for Erased<T, O> {}

/// Rules in turn. No link is a chain, so however they were put together, the calls do not nest.
struct Chain<T: Text + ?Sized, O: Outcome> {
    links: Vec<Link<T, O>>,
    warnings: Vec<Warning>,
}

/// The stage with this number of a rule.
struct Link<T: Text + ?Sized, O: Outcome> {
    rule: Erased<T, O>,
    number: usize,
    settings: Settings,
}

/// The options and the recursion of a stage, with those of all that is around its rule.
#[derive(Clone, Copy)]
struct Settings {
    options: Options,
    recursion: Option<recursive::Limits>,
}

impl From<Stage<'_>> for Settings {
    fn from(Stage { options, recursion, .. }: Stage<'_>) -> Settings {
        Settings { options, recursion }
    }
}

impl<T: Text + ?Sized, O: Outcome> Erased<T, O> {
    pub const fn inline<R>(rule: R) -> Self
    where
        R: SharedRule<Input = T, Outcome: Fits<O, R>> + Copy + Send + Sync + 'static,
    {
        let plan = match R::PLAN {
            Some(plan) => Some(Shared::Static(plan)),
            None => None,
        };
        Erased { plan, holder: Holder::inline(rule) }
    }

    /// The erased rules in a chain of `then` become links of the new chain. If they stayed where they
    /// are, each round of `all = all.then(next).into()` would nest the calls one level deeper.
    pub fn shared<R>(mut rule: R) -> Self
    where
        R: SharedRule<Input = T, Outcome: Fits<O, R>> + Send + Sync + 'static,
    {
        let stages =
            (0..Dynamic::stages(&rule)).map(|at| Settings::from(Dynamic::stage(&rule, at)));
        let stages = Vec::from_iter(stages);
        let (plan, mut taken) = (rule.plan(), Vec::new());
        rule.visit_erased(0, &mut |first, erased| {
            // SAFETY: it is part of `rule`, whose outcome fits `O`.
            #[allow(unsafe_code)]
            taken.extend(unsafe { Self::downcast(erased) }.map(|erased| (first, erased.take())));
        });
        let rest = Erased { plan, holder: Holder::Shared(Arc::new(rule)) };
        let links = stages.into_iter().enumerate().map(|(number, settings)| {
            match taken[..taken.partition_point(|&(first, _)| first <= number)].last() {
                Some((first, erased)) if number - first < erased.get().stages() => {
                    erased.link(number - first, settings)
                }
                _ => rest.link(number, settings),
            }
        });
        Erased::of(links.collect())
    }

    /// The rules in turn, each under its options; and the options for the whole. A driver takes those
    /// of a lone stage from there.
    pub fn chain(rules: impl Iterator<Item = (Self, Options)>) -> (Self, Options) {
        let links = rules.flat_map(|(rule, options)| {
            (0..rule.get().stages())
                .map(move |at| rule.link(at, rule.get().stage(at).under(options).into()))
        });
        let links = Vec::from_iter(links);
        let options =
            if let [only] = &links[..] { only.settings.options } else { Options::DEFAULT };
        (Erased::of(links), options)
    }

    /// As [`Stages::check`](super::Stages::check).
    #[inline]
    pub fn check(&self, text: &T) -> Option<Verdict> {
        Some(self.plan.as_ref()?.filter.check_shared(text.as_ref()))
    }

    #[inline]
    pub fn get(&self) -> &dyn Dynamic<T, O> {
        match &self.holder {
            Holder::Inline(rule) => rule.get(),
            Holder::Shared(rule) => &**rule,
            Holder::Chain(chain) => &**chain,
        }
    }

    fn of(links: Vec<Link<T, O>>) -> Self {
        match &links[..] {
            [] => Erased::idle(1),
            [Link { rule, settings, .. }]
                if settings.recursion == rule.get().stage(0).recursion =>
            {
                rule.clone()
            }
            _ => {
                let rules = links.iter().filter(|link| link.number == 0);
                let warnings = rules.flat_map(|link| link.rule.get().warnings()).cloned().collect();
                Erased { plan: None, holder: Holder::Chain(Arc::new(Chain { links, warnings })) }
            }
        }
    }

    fn idle(stages: usize) -> Self {
        Erased { plan: None, holder: Holder::inline(Idle { stages }) }
    }

    /// Leaves as many stages behind, so that those after them keep their numbers.
    fn take(&mut self) -> Self {
        mem::replace(self, Erased::idle(self.get().stages()))
    }

    fn link(&self, number: usize, settings: Settings) -> Link<T, O> {
        let (rule, number) = match &self.holder {
            Holder::Chain(chain) => (&chain.links[number].rule, chain.links[number].number),
            _ => (self, number),
        };
        Link { rule: rule.clone(), number, settings }
    }

    /// `Any::downcast_mut`, which cannot be used since an error type need not be `'static`.
    ///
    /// # Safety
    /// If the value is an `Erased` whose outcome is `Fails<E>`, then `O` must be the same.
    #[allow(unsafe_code)]
    unsafe fn downcast(value: &mut dyn Any) -> Option<&mut Self> {
        // SAFETY: the types are the same but for lifetimes, and only an `E` can have those.
        ((*value).type_id() == typeid::of::<Self>())
            .then(|| unsafe { &mut *core::ptr::from_mut(value).cast() })
    }
}

impl<T: Text + ?Sized, O: Outcome> Holder<T, O> {
    #[allow(unsafe_code)]
    const fn inline<R: Dynamic<T, O> + Copy + 'static>(rule: R) -> Self {
        let view = |rule: *const ()| rule.cast::<R>() as *const dyn Dynamic<T, O>;
        // SAFETY: `view` only unsizes.
        Holder::Inline(unsafe { Inline::new(rule, view) })
    }
}

impl<T: Text + ?Sized, O: Outcome> Clone for Erased<T, O> {
    fn clone(&self) -> Self {
        let holder = match &self.holder {
            Holder::Inline(rule) => Holder::Inline(rule.clone()),
            Holder::Shared(rule) => Holder::Shared(Arc::clone(rule)),
            Holder::Chain(chain) => Holder::Chain(Arc::clone(chain)),
        };
        Erased { plan: self.plan.clone(), holder }
    }
}

impl<T: Text + ?Sized, O: Outcome> Dynamic<T, O> for Chain<T, O> {
    fn stages(&self) -> usize {
        self.links.len()
    }

    fn stage(&self, stage: usize) -> Stage<'_> {
        let Link { rule, number, settings: Settings { options, recursion } } = &self.links[stage];
        Stage { options: *options, recursion: *recursion, ..rule.get().stage(*number) }
    }

    fn run(&self, stage: usize, job: &mut Job<'_, T>) -> Result<(), Error<O::Error>> {
        let Link { rule, number, settings } = &self.links[stage];
        recursive::run(settings.recursion, &mut |job| rule.get().run(*number, job), job)
    }

    fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// Stages that find nothing.
#[derive(Clone, Copy)]
struct Idle {
    stages: usize,
}

impl<T: Text + ?Sized, O: Outcome> Dynamic<T, O> for Idle {
    fn stages(&self) -> usize {
        self.stages
    }

    fn stage(&self, _: usize) -> Stage<'_> {
        Stage::of(Engine::Linear)
    }

    fn run(&self, _: usize, job: &mut Job<'_, T>) -> Result<(), Error<O::Error>> {
        let search = &mut job.progress.search;
        search.at = search.at.max(job.text.as_ref().len());
        Ok(())
    }
}
