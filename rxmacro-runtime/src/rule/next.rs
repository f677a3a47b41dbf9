//! Running a stage one replacement at a time, for those who must look at each.

use super::{Job, Progress};
use crate::failure::error::Error;
use crate::output::sink::Sink;
use crate::text::Text;

/// Runs one stage of a rule.
pub(crate) type RunStage<'r, T, E> = dyn FnMut(&mut Job<'_, T>) -> Result<(), Error<E>> + 'r;

/// The match whose replacement has just been written.
pub(crate) struct LastMatch<'a, T: ?Sized> {
    pub matched: &'a T,
    /// Where its replacement starts in the output.
    pub written_at: usize,
}

/// Makes the next replacement, if there is one and the limit allows it.
pub(crate) fn replace_next<'a, T: Text + ?Sized, E>(
    run: &mut RunStage<'_, T, E>,
    text: &'a T,
    out: &mut Sink<T>,
    progress: &mut Progress,
) -> Result<Option<LastMatch<'a, T>>, Error<E>> {
    let Progress { copied, replaced, limit, .. } = *progress;
    let written = out.len();
    progress.limit = limit.min(replaced.saturating_add(1));
    let ran = run(&mut Job { text, out, progress });
    progress.limit = limit;
    ran?;
    if progress.replaced == replaced {
        return Ok(None);
    }
    let (start, end) = (progress.last_start, progress.copied);
    Ok(Some(LastMatch { matched: text.part(start, end), written_at: written + (start - copied) }))
}
