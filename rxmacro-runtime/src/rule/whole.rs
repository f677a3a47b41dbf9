//! Running a rule over a text that is all in memory.

use alloc::borrow::Cow;
use core::mem;

use rxmacro_matcher::Verdict;

use super::{Job, Options, Progress, Stage, Stages};
use crate::failure::error::Error;
use crate::output::sink::Sink;
use crate::text::Text;

/// The rewritten text, borrowed if nothing was replaced.
///
/// The `verdict` is that of the rule's filter, unless it has several stages. The caller knows it from the
/// type, which spares a call through the trait object; and a text that it rejects, as it does most words,
/// costs no more than that.
#[inline]
pub(crate) fn rewrite<'t, T: Text + ?Sized, E>(
    verdict: Option<Verdict>,
    rule: &mut dyn Stages<T, E>,
    options: &Options,
    text: &'t T,
) -> Result<Cow<'t, T>, Error<E>> {
    match verdict {
        Some(verdict) if verdict.is_no() => Ok(Cow::Borrowed(text)),
        Some(verdict) => rewrite_stage(rule, verdict, options, text),
        None => rewrite_chain(rule, options, text),
    }
}

#[inline(never)]
fn rewrite_stage<'t, T: Text + ?Sized, E>(
    rule: &mut dyn Stages<T, E>,
    verdict: Verdict,
    options: &Options,
    text: &'t T,
) -> Result<Cow<'t, T>, Error<E>> {
    let mut out = Sink::new();
    let replaced = run_stage(rule, 0, verdict, options, text, &mut out)?;
    Ok(if replaced == 0 { Cow::Borrowed(text) } else { Cow::Owned(out.into_owned()) })
}

#[inline(never)]
fn rewrite_chain<'t, T: Text + ?Sized, E>(
    rule: &mut dyn Stages<T, E>,
    options: &Options,
    text: &'t T,
) -> Result<Cow<'t, T>, Error<E>> {
    let mut out = Sink::new();
    let replaced = run_chain(rule, *options, text, &mut out)?;
    Ok(if replaced == 0 { Cow::Borrowed(text) } else { Cow::Owned(out.into_owned()) })
}

/// Appends the rewritten text, and counts the replacements.
pub(crate) fn append<T: Text + ?Sized, E>(
    verdict: Option<Verdict>,
    rule: &mut dyn Stages<T, E>,
    options: &Options,
    text: &T,
    buffer: &mut T::Owned,
) -> Result<usize, Error<E>> {
    let sink = Sink::from_owned(mem::take(buffer));
    let mut loan = Loan { keep: sink.len(), sink, buffer };
    let replaced = match verdict {
        Some(verdict) => run_stage(rule, 0, verdict, options, text, &mut loan.sink)?,
        None => run_chain(rule, *options, text, &mut loan.sink)?,
    };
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

/// Counts the replacements. If there are none, nothing is written.
#[inline(never)]
fn run_chain<T: Text + ?Sized, E>(
    rule: &mut dyn Stages<T, E>,
    options: Options,
    text: &T,
    out: &mut Sink<T>,
) -> Result<usize, Error<E>> {
    let (stages, mut between, mut replaced) = (rule.stages(), None::<Sink<T>>, 0);
    for stage in 0..stages {
        let (mut next, input) = (Sink::new(), between.as_ref().map_or(text, Sink::as_text));
        let Stage { filter, options, .. } = rule.stage(stage).under(options);
        let (verdict, is_last) = (filter.check(input.as_ref()), stage + 1 == stages);
        match run_stage(
            rule,
            stage,
            verdict,
            &options,
            input,
            if is_last { out } else { &mut next },
        )? {
            0 => continue,
            count => (between, replaced) = ((!is_last).then_some(next), replaced + count),
        }
    }
    if let Some(last) = between {
        out.append(last);
    }
    Ok(replaced)
}

/// The same for one stage, whose filter has given this verdict.
#[cfg_attr(optimized, inline(always))]
fn run_stage<T: Text + ?Sized, E>(
    rule: &mut dyn Stages<T, E>,
    stage: usize,
    verdict: Verdict,
    options: &Options,
    text: &T,
    out: &mut Sink<T>,
) -> Result<usize, Error<E>> {
    if verdict.is_no() {
        return Ok(0);
    }
    let mut progress = Progress::new(*options, verdict);
    if let Err(error) = rule.run(stage, &mut Job { text, out, progress: &mut progress }) {
        return Err(error.within(text, progress.last_start));
    }
    if progress.replaced > 0 {
        out.push_long_part(text, progress.copied, text.as_ref().len());
    }
    Ok(progress.replaced)
}
