//! Look-behind whose length varies, and the text that a stream must keep for it.

use super::cursor::Cursor;
use super::memo::{Memo, RunKind};
use crate::input::UNSET;
use crate::set::{ByteTable, IN, Reach};
use crate::work;

/// How far before its start a match may look.
pub struct Context(pub Reach);

impl Context {
    pub const NONE: &Context = &Context(Reach { min: 0, max: 0, bytes: None });

    /// The first byte that a match at `at` or later can depend on.
    pub fn start(&self, text: &[u8], at: usize) -> usize {
        // A word boundary looks at one character more. This also keeps `\A` from holding at the
        // front of a stream's buffer.
        self.0.step_back(text, at, 0).saturating_sub(4)
    }
}

/// The places at which the body of a look-behind may start.
pub struct Behind {
    pub(super) end: usize,
    /// The next place to look at, or `UNSET` once there are no more.
    pub(super) next: usize,
    pub(super) farthest_first: bool,
}

impl Cursor<'_> {
    /// Starts a look-behind. The nearest start is the quickest to find; the farthest gives groups
    /// the text they have in `fancy-regex`.
    #[cfg_attr(optimized, inline(always))]
    pub fn behind(&mut self, reach: &Reach, farthest_first: bool) -> Behind {
        let end = self.at();
        let first = if farthest_first { reach.step_back(self.text, end, 0) } else { end };
        self.head.read_back(end - first);
        Behind { end, next: first, farthest_first }
    }
}

impl Behind {
    /// Moves the cursor to the next place.
    #[cfg_attr(optimized, inline(always))]
    pub fn next(&mut self, c: &mut Cursor<'_>, reach: &Reach, starts: &ByteTable) -> bool {
        let text = c.text;
        while self.next != UNSET {
            work::count(1);
            let at = self.next;
            let next = if self.farthest_first {
                (at < self.end).then_some(at + 1)
            } else {
                let floor = self.end.saturating_sub(reach.max);
                let (stop, read) = without_starts(text, floor, at, reach, starts, c.memo());
                c.head.read_back(read + 1);
                (stop > floor && reach.contains(text[stop - 1])).then(|| stop - 1)
            };
            self.next = next.unwrap_or(UNSET);
            if self.end - at >= reach.min && (at == self.end || starts[text[at] as usize] == IN) {
                return c.rewind(at) && !c.scratch.partial.has_hit_end;
            }
        }
        false
    }
}

/// How far before `end` all bytes can be part of the body but none can start it, and how many had
/// to be read.
#[inline(never)]
fn without_starts(
    text: &[u8],
    floor: usize,
    end: usize,
    reach: &Reach,
    starts: &ByteTable,
    memo: Option<&mut Memo>,
) -> (usize, usize) {
    let run = RunKind::of(starts, reach.table().map_or(&[], |bytes| bytes));
    let (known_start, known_end) =
        memo.as_ref().and_then(|memo| memo.before(run, end)).unwrap_or((0, 0));
    let (mut at, mut read) = (end, 0);
    while at > floor && reach.contains(text[at - 1]) && starts[text[at - 1] as usize] != IN {
        at = if known_start < at && at <= known_end { known_start.max(floor) } else { at - 1 };
        read += 1;
    }
    if let Some(memo) = memo {
        memo.note(run, at, end);
    }
    work::count(read);
    (at, read)
}
