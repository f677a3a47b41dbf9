//! The rule of patterns and templates that are known only at run time.

use alloc::borrow::ToOwned;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::convert::Infallible;

use rxmacro_syntax::pattern::groups::Group;
use rxmacro_syntax::template;

use super::{Job, Rule, SharedStages, Stage, Stages, pass};
use crate::failure::error::Error;
use crate::failure::outcome::Sure;
use crate::failure::syntax::{Source, SyntaxError, Warning};
use crate::interpreter::{Extent, Interpreter, Program};
use crate::matcher::{Engine, UNSET};
use crate::text::Text;

pub(crate) struct Parsed<T: Text + ?Sized> {
    interpreter: Interpreter,
    /// One for each pattern.
    templates: Vec<Vec<Piece<T>>>,
    /// The last group that a template reads.
    last_group: usize,
    warnings: Vec<Warning>,
}

enum Piece<T: Text + ?Sized> {
    Literal(T::Owned),
    Group(usize),
}

impl<T: Text + ?Sized> Parsed<T> {
    pub fn new(
        pairs: impl IntoIterator<Item = (impl AsRef<T>, impl AsRef<T>)>,
    ) -> Result<Self, SyntaxError> {
        let mut program = Program::new(T::IS_UTF8);
        let (mut templates, mut last_group, mut warnings) = (Vec::new(), 0, Vec::new());
        for (rule, (pattern, template)) in pairs.into_iter().enumerate() {
            let source = Source { text: pattern.as_ref().as_ref(), rule, is_template: false };
            let (pattern, doubts) = program.read(source.text).map_err(|it| source.error(it))?;
            warnings.extend(doubts.into_iter().map(|doubt| source.warning(doubt)));

            let template = Source { text: template.as_ref().as_ref(), rule, is_template: true };
            let pieces = pieces(template, &pattern.groups, &mut warnings)?;
            last_group = pieces.iter().fold(last_group, |last, piece| match *piece {
                Piece::Group(group) => last.max(group),
                Piece::Literal(_) => last,
            });
            templates.push(pieces);
            program.push(pattern, last_group > 0).map_err(|problem| source.error(problem))?;
        }
        Ok(Parsed { interpreter: Interpreter::new(program), templates, last_group, warnings })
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

impl<T: Text + ?Sized> Rule for Parsed<T> {
    type Input = T;
    type Outcome = Sure;
}

impl<T: Text + ?Sized> Stages<T, Infallible> for Parsed<T> {
    fn stage(&self, _: usize) -> Stage {
        Stage::of(Engine::Regex)
    }

    fn run(&mut self, stage: usize, job: &mut Job<'_, T>) -> Result<(), Error> {
        self.run_shared(stage, job)
    }
}

impl<T: Text + ?Sized> SharedStages<T, Infallible> for Parsed<T> {
    fn run_shared(&self, _: usize, job: &mut Job<'_, T>) -> Result<(), Error> {
        let (mut few, mut many) = ([UNSET; 8], Vec::new());
        let len = 2 * (self.last_group + 1);
        let slots = few.get_mut(..len).unwrap_or_else(|| {
            many.resize(len, UNSET);
            &mut many
        });
        pass(
            job,
            slots,
            #[cfg_attr(optimized, inline(always))]
            |input, cache, slots| self.interpreter.find(Extent::Anywhere, input, cache, slots),
            |found, out| {
                out.begin();
                for piece in &self.templates[found.rule] {
                    match piece {
                        Piece::Literal(text) => out.literal(text.borrow()),
                        Piece::Group(group) => out.group(found, *group),
                    }
                }
                Ok(())
            },
        )
    }

    fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
