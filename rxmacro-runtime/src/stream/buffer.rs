//! The input of one stage of a stream: the text that is undecided, and the context before it.
//!
//! With `\bpx\b` and the pieces `1 px 2 p` and `x.`, the first search replaces one match, and finds the
//! attempt at the last `p` undecided. All before that goes to the output. The buffer keeps the `p`, and
//! enough before it for `\b` to look at, and the next search starts at the `p` again. Older text is
//! dropped only once there is enough of it to be worth the move.

use alloc::format;

use rxmacro_matcher::Verdict;
use rxmacro_matcher::backtrack::{Context, OpenRun};

use super::repertoire::Repertoire;
use super::room;
use crate::failure::error::{Error, ErrorKind};
use crate::output::sink::Sink;
use crate::rule::{Job, Options, Progress, Stages};
use crate::text::Text;
use crate::text::excerpt::Excerpt;
use crate::text::position::Position;

const MAX_UNDECIDED: usize = 64 << 20;

// Each try searches the undecided text again, which tiny reads would make quadratic. So tries are
// paid for from an allowance, in bytes, that grows with the input.
const ALLOWANCE_AT_FIRST: usize = 1 << 20;
const ALLOWANCE_PER_READ: usize = 64;
const ALLOWANCE_PER_BYTE: usize = 8;

/// Dropping fewer bytes than this from the front of a buffer is not worth the time.
const LEAST_TRIM: usize = 512;

/// Whether a stage will get more text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Upstream {
    Open,
    Ended,
    /// There is more, but an error keeps it from coming.
    Broken,
}

pub(super) struct Buffer<T: ?Sized> {
    pub text: Sink<T>,
    /// The index of the stage in its chain.
    number: usize,
    options: Options,
    /// What this stage may write, if not every character.
    repertoire: Option<Repertoire>,
    progress: Progress,
    /// Where `text` starts in the stage's input.
    origin: Position,
    /// The length of `text` when it was last looked at, and when it was last searched.
    seen: usize,
    searched: usize,
    /// How much of `text` was kept as context when its front was last dropped.
    context: usize,
    /// The run that hit the end of `text` in the last search, if that is all it was waiting for.
    open_run: Option<OpenRun>,
    /// How many bytes may still be searched a second time.
    allowance: usize,
}

impl<T: Text + ?Sized> Buffer<T> {
    pub fn new(number: usize, options: Options, repertoire: Option<Repertoire>) -> Self {
        Buffer {
            text: Sink::new(),
            number,
            options,
            repertoire,
            progress: Progress::new(options, Verdict::UNASKED),
            origin: Position::START,
            seen: 0,
            searched: 0,
            context: 0,
            open_run: None,
            allowance: ALLOWANCE_AT_FIRST,
        }
    }

    pub fn replaced(&self) -> usize {
        self.progress.replaced
    }

    fn position(&self, offset: usize) -> Position {
        self.origin.after(self.text.as_text().part(0, offset))
    }

    pub fn end(&self) -> Position {
        self.position(self.text.len())
    }

    /// The end of what has been passed on.
    pub fn decided(&self) -> Position {
        self.position(self.progress.copied)
    }

    fn limit(&self) -> usize {
        self.options.max_undecided.unwrap_or(MAX_UNDECIDED)
    }

    fn undecided(&self) -> usize {
        self.text.len() - self.progress.copied
    }

    /// Passes on to `out` all that the text so far decides.
    pub fn advance<E>(
        &mut self,
        rule: &mut dyn Stages<T, E>,
        upstream: Upstream,
        out: &mut Sink<T>,
    ) -> Result<(), Error<E>> {
        if upstream == Upstream::Open && !self.is_worth_a_try() {
            return Ok(());
        }
        let (text, progress) = (self.text.as_text(), &mut self.progress);
        progress.search.is_partial = upstream != Upstream::Ended;
        let job = &mut Job { text, out, progress };
        let mut ran = match self.repertoire {
            None => rule.run(self.number, job),
            Some(repertoire) => repertoire.run(rule, self.number, job),
        };
        (self.open_run, progress.kept) = (progress.search.cache.clear(), None);
        if progress.is_at_limit() {
            progress.search.at = self.text.len();
        }
        let mut decided =
            if ran.is_ok() { self.text.floor(progress.search.at) } else { progress.last_start };
        // What this stage keeps may be the replacement of an earlier one.
        let kept = text.part(progress.copied, decided);
        if let Some((offset, error)) = self.repertoire.and_then(|it| it.misfit(kept, None)) {
            (decided, ran) = (progress.copied + offset, Err(error));
        }
        out.push_text(text.part(progress.copied, decided));
        progress.copied = decided;
        ran.map_err(|error| error.at(self.decided()))?;

        if upstream == Upstream::Open {
            if self.undecided() > self.limit() {
                return Err(self.too_long("a match that may start here is still undecided after"));
            }
            self.trim(rule.stage(self.number).context)?;
        }
        (self.seen, self.searched) = (self.text.len(), self.text.len());
        Ok(())
    }

    /// Gives back the memory that a large piece needed.
    pub fn release_memory(&mut self) {
        room::release(&mut self.text);
    }

    /// Whether to search now, or to wait for more text. Text over the limit is always searched, since
    /// only that can tell whether the stream must fail.
    fn is_worth_a_try(&mut self) -> bool {
        let new = self.text.len() - self.seen;
        self.seen = self.text.len();
        self.allowance =
            self.allowance.saturating_add(ALLOWANCE_PER_READ + ALLOWANCE_PER_BYTE * new);
        if new == 0 {
            return false;
        }
        if self.undecided() > self.limit() {
            return true;
        }
        if self
            .open_run
            .as_mut()
            .is_some_and(|open_run| open_run.goes_on(self.text.as_text().as_ref()))
        {
            return false;
        }
        let Some(left) = self.allowance.checked_sub(self.searched - self.progress.copied) else {
            return false;
        };
        self.allowance = left;
        true
    }

    /// Drops the text that no match can depend on. Finding and moving what stays takes time, so this
    /// waits until half of the buffer has been passed on since the last time.
    fn trim<E>(&mut self, context: &Context) -> Result<(), Error<E>> {
        let copied = self.progress.copied;
        if copied - self.context < LEAST_TRIM.max(self.text.len() / 2) {
            return Ok(());
        }
        let context = if self.progress.is_at_limit() {
            copied
        } else {
            context.start(self.text.as_text().as_ref(), copied)
        };
        if copied - context > self.limit().saturating_add(4) {
            return Err(self.too_long("a look-behind may have to reach back from here more than"));
        }
        let unneeded = self.text.floor(context);
        self.origin = self.position(unneeded);
        self.text.discard(unneeded);
        self.progress.offset = self.origin.offset;
        self.progress.copied -= unneeded;
        self.progress.search.shift(unneeded);
        if let Some(open_run) = &mut self.open_run {
            open_run.shift(unneeded);
        }
        self.context = self.progress.copied;
        Ok(())
    }

    fn too_long<E>(&self, what: &str) -> Error<E> {
        let message = format!("{what} {} bytes; `max_undecided` sets this limit", self.limit());
        let rest = self.text.as_text().part(self.progress.copied, self.text.len());
        let excerpt = (self.undecided() > 0).then(|| Excerpt::of(rest));
        Error::message(ErrorKind::Undecided, message, excerpt).at(self.decided())
    }
}
