//! The rule of patterns and templates that are known only at run time.

use alloc::borrow::ToOwned;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::convert::Infallible;
use core::marker::PhantomData;

use rxmacro_matcher::{Plan, Shared};
use rxmacro_syntax::pattern::groups::Group;
use rxmacro_syntax::template;

use super::{Job, Rule, SharedStages, Stage, Stages, pass, with_slots};
use crate::failure::error::Error;
use crate::failure::outcome::Outcome;
use crate::failure::syntax::{Source, SyntaxError, Warning};
use crate::parse::Patterns;
use crate::text::Text;

/// `O` is `MayFail` if the patterns may be extended.
pub(crate) struct Parsed<T: Text + ?Sized, O> {
    plan: Shared<Plan>,
    /// One for each pattern.
    templates: Vec<Vec<Piece<T>>>,
    warnings: Vec<Warning>,
    outcome: PhantomData<fn() -> O>,
}

enum Piece<T: Text + ?Sized> {
    Literal(T::Owned),
    Group(usize),
}

impl<T: Text + ?Sized, O: Outcome> Parsed<T, O> {
    /// `None` if there are no rules.
    pub fn new(
        pairs: impl IntoIterator<Item = (impl AsRef<T>, impl AsRef<T>)>,
    ) -> Result<Option<Self>, SyntaxError> {
        let (mut patterns, mut templates) = (Patterns::new(!T::IS_UTF8, O::CAN_FAIL), Vec::new());
        for (rule, (pattern, template)) in pairs.into_iter().enumerate() {
            let pattern = patterns.read(pattern.as_ref().as_ref())?;
            let template = Source { text: template.as_ref().as_ref(), rule, is_template: true };
            let pieces = pieces(template, &pattern.groups, &mut patterns.warnings)?;
            patterns.push(pattern, pieces.iter().any(|piece| matches!(piece, Piece::Group(1..))));
            templates.push(pieces);
        }
        Ok((!templates.is_empty()).then(|| {
            let (plan, warnings) = patterns.search();
            Parsed { plan: Shared::new(plan), templates, warnings, outcome: PhantomData }
        }))
    }
}

fn pieces<T: Text + ?Sized>(
    source: Source<'_>,
    groups: &[Group],
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Piece<T>>, SyntaxError> {
    let (pieces, problems) = template::parse(source.text, Some(groups));
    if let Some(problem) = problems.into_iter().next() {
        return Err(source.error(problem));
    }
    let doubts = template::warnings(source.text, groups);
    warnings.extend(doubts.into_iter().map(|doubt| source.warning(doubt)));
    Ok(Vec::from_iter(pieces.into_iter().map(|piece| match piece {
        // A template is cut only between characters, so each piece is valid.
        template::Piece::Literal(bytes) => {
            Piece::Literal(T::validate(&bytes).map(ToOwned::to_owned).unwrap_or_default())
        }
        template::Piece::Group(group) => Piece::Group(group),
    })))
}

impl<T: Text + ?Sized, O: Outcome<Error = Infallible>> Rule for Parsed<T, O> {
    type Input = T;
    type Outcome = O;
}

impl<T: Text + ?Sized, O> Stages<T, Infallible> for Parsed<T, O> {
    fn stage(&self, _: usize) -> Stage<'_> {
        Stage::planned(&self.plan)
    }

    fn run(&mut self, stage: usize, job: &mut Job<'_, T>) -> Result<(), Error> {
        self.run_shared(stage, job)
    }
}

impl<T: Text + ?Sized, O> SharedStages<T, Infallible> for Parsed<T, O> {
    fn plan(&self) -> Option<Shared<Plan>> {
        Some(self.plan.clone())
    }

    fn run_shared(&self, _: usize, job: &mut Job<'_, T>) -> Result<(), Error> {
        let plan = &*self.plan;
        with_slots(plan.slots, |slots| {
            pass(
                job,
                slots,
                |input, cache, slots| plan.interpret(input, cache, slots),
                |found, out| {
                    for piece in &self.templates[found.rule] {
                        match piece {
                            Piece::Literal(text) => out.literal(text.borrow()),
                            Piece::Group(group) => out.group(found, *group),
                        }
                    }
                    Ok(out.done())
                },
            )
        })
    }

    fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
