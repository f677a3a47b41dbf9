//! Running a rule over a whole text, and noting which part of it became which part of the output.
//!
//! A stage runs one replacement at a time, so the replacement loop knows nothing of this. The changes
//! of each later stage are then composed with those so far, by lining both up on the text between
//! them. Here `b+` becomes `XY`, and then `Yc|e` becomes `_`:
//!
//! ```text
//! input      a bbb c d e
//! between    a X Y c d e      first: 1..4 → 1..3      second: 2..4 → 2..3, 5..6 → 4..5
//! output     a X  _  d _      both:  1..5 → 1..3, 6..7 → 4..5
//! ```
//!
//! `XY` and `Yc` overlap, so their changes become one. Changes that only touch stay apart.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Options, Progress, Stage, Stages, replace_next};
use crate::failure::error::Error;
use crate::output::sink::Sink;
use crate::text::Text;

/// A part of the input, and the part of the output that took its place. Either may be empty.
#[derive(Clone)]
pub(crate) struct Change {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

pub(crate) struct Trace<T: ?Sized> {
    /// In order and apart, on both sides. The text around them is the same on both.
    pub changes: Vec<Change>,
    /// Empty if there are no changes.
    pub output: Sink<T>,
}

/// Calls the same closures, and fails with the same error, as [`rewrite`](super::rewrite).
pub(crate) fn trace<T: Text + ?Sized, E>(
    rule: &mut dyn Stages<T, E>,
    options: Options,
    text: &T,
) -> Result<Trace<T>, Error<E>> {
    let mut all = Trace { changes: Vec::new(), output: Sink::new() };
    for stage in 0..rule.stages() {
        if all.changes.is_empty() {
            all = trace_stage(rule, stage, options, text)?;
            continue;
        }
        let Trace { changes, output } = trace_stage(rule, stage, options, all.output.as_text())?;
        if !changes.is_empty() {
            all = Trace { changes: compose(&all.changes, &changes), output };
        }
    }
    Ok(all)
}

fn trace_stage<T: Text + ?Sized, E>(
    rule: &mut dyn Stages<T, E>,
    stage: usize,
    options: Options,
    text: &T,
) -> Result<Trace<T>, Error<E>> {
    let (mut changes, mut output) = (Vec::new(), Sink::new());
    let Stage { filter, options, .. } = rule.stage(stage).under(options);
    let verdict = filter.check(text.as_ref());
    if verdict.is_no() {
        return Ok(Trace { changes, output });
    }
    let mut progress = Progress::new(options, verdict);
    while let Some(replaced) =
        replace_next(&mut |job| rule.run(stage, job), text, &mut output, &mut progress)
            .map_err(|error| error.within(text, progress.last_start))?
    {
        let (old, new) = (progress.last_start..progress.copied, replaced.written_at..output.len());
        changes.push(Change { old, new });
    }
    if !changes.is_empty() {
        output.push_long_part(text, progress.copied, text.as_ref().len());
    }
    Ok(Trace { changes, output })
}

/// The changes that do what `first` and then `second` do.
#[inline]
fn compose(mut first: &[Change], mut second: &[Change]) -> Vec<Change> {
    let mut both = Vec::<Change>::with_capacity(first.len().max(second.len()));
    // The last change that was taken from each. From its end on, offsets differ by a constant.
    let none = Change { old: 0..0, new: 0..0 };
    let (mut earlier, mut later) = (&none, &none);
    // How far the changes that were taken reach in the text between.
    let mut reach = 0;
    loop {
        let key = |between: &Range<usize>| (between.start, between.end);
        let (is_first, between) = match (first, second) {
            ([a, ..], [b, ..]) if key(&b.old) < key(&a.new) => (false, &b.old),
            ([a, ..], _) => (true, &a.new),
            ([], [b, ..]) => (false, &b.old),
            ([], []) => return both,
        };
        let to_input = |earlier: &Change, at| earlier.old.end + (at - earlier.new.end);
        let to_output = |later: &Change, at| later.new.end + (at - later.old.end);

        let (old_start, new_start) = match both.pop_if(|_| between.start < reach) {
            Some(overlapped) => (overlapped.old.start, overlapped.new.start),
            None => (to_input(earlier, between.start), to_output(later, between.start)),
        };
        if is_first {
            (earlier, first) = (&first[0], &first[1..]);
        } else {
            (later, second) = (&second[0], &second[1..]);
        }
        reach = reach.max(between.end);
        let old = old_start..to_input(earlier, reach);

        // Insertions at one place become one too, since their ranges would not tell their order.
        let new_start = both.pop_if(|last| last.old == old).map_or(new_start, |it| it.new.start);
        both.push(Change { old, new: new_start..to_output(later, reach) });
    }
}
