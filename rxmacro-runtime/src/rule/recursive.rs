//! Rewriting each replacement in turn.
//!
//! The nesting is kept on the heap, so no depth limit is too high for the thread's stack.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::any::Any;

use rxmacro_matcher::{Plan, Shared, Verdict};

use super::next::{LastMatch, RunStage, replace_next};
use super::{
    Cap, ErrorOf, Job, Options, Progress, Ran, Rule, SharedRule, SharedStages, Stage, Stages,
};
use crate::failure::error::{Error, ErrorKind};
use crate::failure::outcome::Outcome;
use crate::failure::syntax::Warning;
use crate::output::sink::Sink;
use crate::text::Text;
use crate::text::excerpt::Excerpt;

/// The rule of [`Rewriter::recursive`](crate::Rewriter::recursive): `R`, applied to its own
/// replacements too.
#[derive(Clone, Copy, Debug)]
pub struct Recursive<R> {
    pub(crate) rule: R,
    pub(crate) limits: Limits,
}

/// What one outer match may lead to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Limits {
    pub depth: Cap,
    pub replacements: Cap,
    pub bytes: Cap,
}

impl Limits {
    const UNSET: Limits = Limits { depth: Cap::UNSET, replacements: Cap::UNSET, bytes: Cap::UNSET };

    fn or(self, inner: Limits) -> Limits {
        Limits {
            depth: self.depth.or(inner.depth),
            replacements: self.replacements.or(inner.replacements),
            bytes: self.bytes.or(inner.bytes),
        }
    }
}

impl<R> Recursive<R> {
    pub(crate) const fn new(rule: R) -> Self {
        Recursive { rule, limits: Limits::UNSET }
    }
}

impl<R: Rule> Rule for Recursive<R> {
    type Input = R::Input;
    type Outcome = <R::Outcome as Outcome>::Fallible;
}

#[doc(hidden)]
impl<R: Rule> Stages<R::Input, ErrorOf<R>> for Recursive<R> {
    fn stages(&self) -> usize {
        self.rule.stages()
    }

    fn stage(&self, stage: usize) -> Stage<'_> {
        let inner = self.rule.stage(stage);
        Stage { recursion: Some(self.limits.or(inner.recursion.unwrap_or(Limits::UNSET))), ..inner }
    }

    fn run(&mut self, stage: usize, job: &mut Job<'_, R::Input>) -> Ran<R> {
        run(self.stage(stage).recursion, &mut |job| self.rule.run(stage, job), job)
    }
}

#[doc(hidden)]
impl<R: SharedRule> SharedStages<R::Input, ErrorOf<R>> for Recursive<R> {
    fn plan(&self) -> Option<Shared<Plan>> {
        self.rule.plan()
    }

    fn run_shared(&self, stage: usize, job: &mut Job<'_, R::Input>) -> Ran<R> {
        Recursive { rule: &self.rule, limits: self.limits }.run(stage, job)
    }

    fn warnings(&self) -> &[Warning] {
        self.rule.warnings()
    }

    fn visit_erased(&mut self, first: usize, visit: &mut dyn FnMut(usize, &mut dyn Any))
    where
        Self: 'static,
    {
        self.rule.visit_erased(first, visit);
    }
}

/// Runs a stage: recursively if it has limits, unless a caller is already seeing to that.
pub(super) fn run<T: Text + ?Sized, E>(
    limits: Option<Limits>,
    stage: &mut RunStage<'_, T, E>,
    job: &mut Job<'_, T>,
) -> Result<(), Error<E>> {
    let Some(limits) = limits.filter(|_| !job.progress.recursing) else { return stage(job) };
    job.progress.recursing = true;
    let ran = Recursion { stage, limits, levels: Vec::new() }.run(job);
    job.progress.recursing = false;
    ran
}

const MAX_DEPTH: usize = 64;
const MAX_NESTED: usize = 1_000_000;
const MAX_BYTES: usize = 64 << 20;

/// How far up a replacement is compared with those it came from. A longer cycle, possible only if
/// the depth limit was raised, ends at one of the limits.
const LONGEST_CYCLE: usize = 1024;

struct Recursion<'r, T: ?Sized, E> {
    stage: &'r mut RunStage<'r, T, E>,
    limits: Limits,
    /// The replacements being rewritten, outermost first. Those past the current depth are spare.
    levels: Vec<Level<T>>,
}

struct Level<T: ?Sized> {
    /// The match, and then its replacement.
    text: Sink<T>,
    match_len: usize,
    /// A digest of `text`, which spares most comparisons.
    digest: usize,
    progress: Progress,
}

impl<T: Text + ?Sized> Level<T> {
    fn matched(&self) -> Excerpt {
        Excerpt::of(self.text.as_text().part(0, self.match_len))
    }
}

impl<T: Text + ?Sized, E> Recursion<'_, T, E> {
    fn run(&mut self, job: &mut Job<'_, T>) -> Result<(), Error<E>> {
        while let Some(outer) = replace_next(self.stage, job.text, job.out, job.progress)? {
            if let Err(error) = self.expand(&outer, job.progress.index - 1, job.out) {
                job.out.truncate(outer.written_at);
                job.progress.copied = job.progress.last_start;
                return Err(error);
            }
        }
        Ok(())
    }

    /// Rewrites the replacement at the end of `out`, depth first.
    fn expand(
        &mut self,
        outer: &LastMatch<'_, T>,
        index: usize,
        out: &mut Sink<T>,
    ) -> Result<(), Error<E>> {
        let (mut depth, mut replacements, mut bytes) = (1, 0, out.len() - outer.written_at);
        self.reserve(1);
        self.levels[0].take(outer, index, out);
        self.check(depth, replacements, bytes)?;
        while depth > 0 {
            self.reserve(depth + 1);
            let (open, spare) = self.levels.split_at_mut(depth);
            let Level { text, match_len, progress, .. } = &mut open[depth - 1];
            let text = text.as_text().part(*match_len, text.len());
            if let Some(inner) = replace_next(self.stage, text, out, progress)? {
                depth += 1;
                replacements += 1;
                bytes += out.len() - inner.written_at;
                spare[0].take(&inner, index, out);
                self.check(depth, replacements, bytes)?;
            } else {
                out.push_text(text.part(progress.copied, text.as_ref().len()));
                depth -= 1;
            }
        }
        Ok(())
    }

    fn reserve(&mut self, depth: usize) {
        if self.levels.len() < depth {
            let progress = Progress::new(Options::DEFAULT, Verdict::UNASKED);
            self.levels.push(Level { text: Sink::new(), match_len: 0, digest: 0, progress });
        }
    }

    fn check(&self, depth: usize, replacements: usize, bytes: usize) -> Result<(), Error<E>> {
        let levels = &self.levels[..depth];
        let max_depth = self.limits.depth.unwrap_or(MAX_DEPTH);
        let max_replacements = self.limits.replacements.unwrap_or(MAX_NESTED);
        let max_bytes = self.limits.bytes.unwrap_or(MAX_BYTES);
        let (kind, message) = if closes_cycle(levels) {
            (ErrorKind::Cycle, format!("the replacements form a cycle: {}", chain(levels)))
        } else if depth > max_depth {
            let chain = chain(levels);
            let message =
                format!("replacements nest more than {max_depth} deep (`max_depth`): {chain}");
            (ErrorKind::RecursionLimit, message)
        } else if replacements > max_replacements {
            let message = format!(
                "this leads to more than {max_replacements} nested replacements (`max_nested`)"
            );
            (ErrorKind::RecursionLimit, message)
        } else if bytes > max_bytes {
            let message =
                format!("this leads to more than {max_bytes} bytes of replacements (`max_bytes`)");
            (ErrorKind::RecursionLimit, message)
        } else {
            return Ok(());
        };
        Err(Error::message(kind, message, Some(levels[0].matched())))
    }
}

impl<T: Text + ?Sized> Level<T> {
    /// Moves a replacement from the end of `out` to here.
    fn take(&mut self, replaced: &LastMatch<'_, T>, index: usize, out: &mut Sink<T>) {
        self.text.truncate(0);
        self.text.push_text(replaced.matched);
        self.match_len = self.text.len();
        self.text.push_text(out.as_text().part(replaced.written_at, out.len()));
        out.truncate(replaced.written_at);

        self.digest = self.text.len();
        let mut sample = &replaced.matched.as_ref()[self.match_len.saturating_sub(16)..];
        while let [byte, rest @ ..] = sample {
            self.digest = self.digest.rotate_left(7) ^ *byte as usize;
            sample = rest;
        }
        self.progress = Progress {
            index,
            nested: true,
            recursing: true,
            ..Progress::new(Options::DEFAULT, Verdict::UNASKED)
        };
    }
}

/// Whether the innermost match was already given the same replacement further out.
fn closes_cycle<T: Text + ?Sized>(levels: &[Level<T>]) -> bool {
    let [outer @ .., inner] = levels else { return false };
    let mut outer = &outer[outer.len().saturating_sub(LONGEST_CYCLE)..];
    // Slice patterns, because this runs a million times before a runaway rule is refused, and
    // iterators are slow in a debug build.
    while let [level, rest @ ..] = outer {
        if level.digest == inner.digest
            && level.match_len == inner.match_len
            && level.text.as_text().as_ref() == inner.text.as_text().as_ref()
        {
            return true;
        }
        outer = rest;
    }
    false
}

/// The matches that led here, with the middle of a long chain left out.
fn chain<T: Text + ?Sized>(levels: &[Level<T>]) -> String {
    const ENDS: usize = 8;
    let mut links: Vec<_> = levels.iter().map(|level| level.matched().to_string()).collect();
    if links.len() > 2 * ENDS + 1 {
        links.splice(ENDS..links.len() - ENDS, ["…".into()]);
    }
    links.join(" -> ")
}
