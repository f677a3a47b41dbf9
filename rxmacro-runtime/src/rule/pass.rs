//! The replacement loop of every rule: for text and bytes, whole inputs and streams, patterns and
//! dictionaries.

use alloc::boxed::Box;
use core::any::Any;
use core::panic::{RefUnwindSafe, UnwindSafe};

use rxmacro_matcher::{Cache, Input, Search, SearchResult, Verdict};

use super::Options;
use crate::captures::found::Found;
use crate::captures::typed::Unparsed;
use crate::failure::error::{Cause, Error, ErrorKind};
use crate::failure::outcome::Outcome;
use crate::output::sink::Sink;
use crate::output::value::{Output, Replaced, Written};
use crate::text::Text;
use crate::text::excerpt::Excerpt;

/// A stage's input so far, its output, and how far it has come.
pub struct Job<'a, T: ?Sized> {
    pub(crate) text: &'a T,
    pub(crate) out: &'a mut Sink<T>,
    pub(crate) progress: &'a mut Progress,
}

pub(crate) struct Progress {
    pub search: Search,
    /// What a rule without a plan keeps from one call to the next, as a plan does in the cache of the
    /// search. Both are cleared when the text changes.
    pub kept: Option<Box<dyn Any + Send + Sync + UnwindSafe + RefUnwindSafe>>,
    /// Where the text starts in the whole input.
    pub offset: usize,
    /// How much of the text has gone to the output, as it was or replaced.
    pub copied: usize,
    /// Where the match that was last replaced starts, or the one that failed.
    pub last_start: usize,
    /// What `index()` gives for the next match.
    pub index: usize,
    /// Whether the text is a replacement. Its matches all have the index of the outer match.
    pub nested: bool,
    /// Whether a `Recursive` is driving this pass, so that another inside it must not.
    pub recursing: bool,
    pub replaced: usize,
    pub limit: usize,
}

impl Progress {
    #[cfg_attr(optimized, inline(always))]
    pub fn is_at_limit(&self) -> bool {
        self.replaced >= self.limit
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn new(options: Options, verdict: Verdict) -> Progress {
        Progress {
            search: Search::new(0, options.budget, verdict),
            kept: None,
            offset: 0,
            copied: 0,
            last_start: 0,
            index: 0,
            nested: false,
            recursing: false,
            replaced: 0,
            limit: options.limit,
        }
    }
}

/// Replaces matches until the limit is reached or the text has no more that are certain. The text
/// after the last replacement is left for the caller, who may not need to copy it. After an error,
/// `last_start` says where it lies.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn pass<T: Text + ?Sized, K: Outcome>(
    job: &mut Job<'_, T>,
    slots: &mut [usize],
    find: impl Fn(&Input<'_>, &mut Cache, &mut [usize]) -> SearchResult + Copy,
    mut replace: impl FnMut(&Found<'_, '_, T>, &mut Output<'_, T>) -> Replaced<K>,
) -> Result<(), Error<K::Error>> {
    let (text, progress) = (job.text, &mut *job.progress);
    while !progress.is_at_limit() {
        let rule = match progress.search.next(text.as_ref(), slots, find) {
            SearchResult::Match { rule, .. } => rule,
            SearchResult::Nothing | SearchResult::Undecided { .. } => break,
            SearchResult::Exhausted { at } => {
                progress.last_start = at;
                return Err(Error::budget(text, at));
            }
        };
        let (start, end) = (slots[0], slots[1]);
        debug_assert!(progress.copied <= start);
        let (offset, index) = (progress.offset, progress.index);
        let found =
            Found { text, slots, offset, index, rule, reruns: progress.search.cache.reruns() };
        let mut out = Output { sink: job.out, text, gap: Some((progress.copied, start)) };
        progress.last_start = start;
        match replace(&found, &mut out) {
            Ok(Written(None)) => {}
            Ok(Written(Some(error))) => return Err(failure(Cause::Closure(error), found.text(0))),
            Err(Unparsed(message)) => {
                return Err(failure(Cause::Message(ErrorKind::Parse, message), found.text(0)));
            }
        }
        if out.gap.is_none() {
            progress.copied = end;
            progress.replaced += 1;
        }
        progress.index += usize::from(!progress.nested);
    }
    Ok(())
}

#[cold]
fn failure<T: Text + ?Sized, E>(cause: Cause<E>, matched: &T) -> Error<E> {
    Error::new(cause, Some(Excerpt::of(matched)))
}
