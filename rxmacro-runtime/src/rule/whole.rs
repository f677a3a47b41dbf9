//! Running a rule over a text that is all in memory.

use alloc::borrow::Cow;
use core::mem;

use super::{Job, Options, Progress, Stage, Stages};
use crate::failure::error::Error;
use crate::matcher::{Filter, Verdict};
use crate::output::sink::Sink;
use crate::text::Text;

/// The rewritten text, borrowed if nothing was replaced.
///
/// `filter` is the rule's own. The caller knows it from the type, which spares a call through the trait
/// object; and a text that it rejects, as it does most words, costs no more than that.
#[inline(never)]
pub(crate) fn rewrite<'t, T: Text + ?Sized, E>(
    filter: Option<&Filter>,
    rule: &mut dyn Stages<T, E>,
    options: &Options,
    text: &'t T,
) -> Result<Cow<'t, T>, Error<E>> {
    let mut out = Sink::new();
    Ok(match run(filter, rule, options, text, &mut out)? {
        0 => Cow::Borrowed(text),
        _ => Cow::Owned(out.into_owned()),
    })
}

/// Appends the rewritten text, and counts the replacements.
pub(crate) fn append<T: Text + ?Sized, E>(
    filter: Option<&Filter>,
    rule: &mut dyn Stages<T, E>,
    options: &Options,
    text: &T,
    buffer: &mut T::Owned,
) -> Result<usize, Error<E>> {
    let sink = Sink::from_owned(mem::take(buffer));
    let mut loan = Loan { keep: sink.len(), sink, buffer };
    let replaced = run(filter, rule, options, text, &mut loan.sink)?;
    if replaced == 0 {
        loan.sink.push_text(text);
    }
    loan.keep = loan.sink.len();
    Ok(replaced)
}

/// The user's buffer as a sink. After an error, or a panic in a closure, it goes back as it was.
struct Loan<'a, T: Text + ?Sized> {
    buffer: &'a mut T::Owned,
    sink: Sink<T>,
    keep: usize,
}

impl<T: Text + ?Sized> Drop for Loan<'_, T> {
    fn drop(&mut self) {
        self.sink.truncate(self.keep);
        *self.buffer = mem::replace(&mut self.sink, Sink::new()).into_owned();
    }
}

/// If nothing is replaced, nothing is written.
#[cfg_attr(optimized, inline(always))]
fn run<T: Text + ?Sized, E>(
    filter: Option<&Filter>,
    rule: &mut dyn Stages<T, E>,
    options: &Options,
    text: &T,
    out: &mut Sink<T>,
) -> Result<usize, Error<E>> {
    match filter {
        Some(filter) => run_stage(rule, 0, filter, options, text, out),
        None => run_chain(rule, *options, text, out),
    }
}

#[inline(never)]
fn run_chain<T: Text + ?Sized, E>(
    rule: &mut dyn Stages<T, E>,
    options: Options,
    text: &T,
    out: &mut Sink<T>,
) -> Result<usize, Error<E>> {
    let last = rule.stages() - 1;
    let mut run = |stage, input: &T, out: &mut Sink<T>| {
        let Stage { filter, options, .. } = rule.stage(stage).under(options);
        run_stage(rule, stage, filter, &options, input, out)
    };
    let mut between: Option<Sink<T>> = None;
    let mut replaced = 0;
    for stage in 0..last {
        let mut next = Sink::new();
        let input = between.as_ref().map_or(text, Sink::as_text);
        let count = run(stage, input, &mut next)?;
        if count > 0 {
            replaced += count;
            between = Some(next);
        }
    }
    let input = between.as_ref().map_or(text, Sink::as_text);
    let count = run(last, input, out)?;
    if count == 0 && replaced > 0 {
        out.push_text(input);
    }
    Ok(replaced + count)
}

#[cfg_attr(optimized, inline(always))]
fn run_stage<T: Text + ?Sized, E>(
    rule: &mut dyn Stages<T, E>,
    stage: usize,
    filter: &Filter,
    options: &Options,
    text: &T,
    out: &mut Sink<T>,
) -> Result<usize, Error<E>> {
    let verdict @ (Verdict::Yes | Verdict::Maybe(_)) = filter.check(text.as_ref(), true) else {
        return Ok(0);
    };
    let mut progress = Progress::new(*options, verdict);
    if let Err(error) = rule.run(stage, &mut Job { text, out, progress: &mut progress }) {
        return Err(error.within(text, progress.last_start));
    }
    if progress.replaced > 0 {
        out.push_text(text.part(progress.copied, text.as_ref().len()));
    }
    Ok(progress.replaced)
}
