//! The rule of a pattern and a template that are known only at run time.

use alloc::borrow::ToOwned;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::convert::Infallible;

use rxmacro_syntax::{pattern, template};

use super::{Job, Rule, SharedStages, Stage, Stages, pass};
use crate::failure::error::Error;
use crate::failure::outcome::Sure;
use crate::failure::syntax::SyntaxError;
use crate::interpreter::{Extent, Interpreter};
use crate::matcher::{Engine, UNSET};
use crate::text::Text;

pub(crate) struct Parsed<T: Text + ?Sized> {
    interpreter: Interpreter,
    pieces: Vec<Piece<T>>,
    /// The last group that the template reads.
    last_group: usize,
}

enum Piece<T: Text + ?Sized> {
    Literal(T::Owned),
    Group(usize),
}

impl<T: Text + ?Sized> Parsed<T> {
    pub fn new(source: &[u8], template: &T) -> Result<Self, SyntaxError> {
        let in_pattern = |problem| SyntaxError::in_pattern(&problem, source);
        let pattern = pattern::parse_at_run_time(source, !T::IS_UTF8).map_err(in_pattern)?;
        let (pieces, problems) = template::parse(template.as_ref(), Some(&pattern.groups));
        if let Some(problem) = problems.first() {
            return Err(SyntaxError::in_template(problem, template.as_ref()));
        }
        let mut last_group = 0;
        let pieces = Vec::from_iter(pieces.into_iter().map(|piece| match piece {
            // A template is cut only between characters, so each piece is valid.
            template::Piece::Literal(bytes) => {
                Piece::Literal(T::validate(&bytes).map(ToOwned::to_owned).unwrap_or_default())
            }
            template::Piece::Group(group) => {
                last_group = last_group.max(group);
                Piece::Group(group)
            }
        }));
        let groups = if last_group == 0 { 0 } else { pattern.groups.len() - 1 };
        let interpreter = Interpreter::new(pattern.hir, T::IS_UTF8, groups).map_err(in_pattern)?;
        Ok(Parsed { interpreter, pieces, last_group })
    }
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
                for piece in &self.pieces {
                    match piece {
                        Piece::Literal(text) => out.literal(text.borrow()),
                        Piece::Group(group) => out.group(found, *group),
                    }
                }
                Ok(())
            },
        )
    }
}
