//! The choices that a matcher may come back to, and the calls that it must return from.
//!
//! Only a pattern that the planner could not make deterministic has a stack; its `machine.rs`
//! traces one through a text. A greedy run takes one frame however long it is: the frame holds
//! the place where the run ended, and the `floor` down to which it may give back.

use smallvec::SmallVec;

use super::budget::STACKED_CHOICE;
use super::cursor::Cursor;
use crate::set::{ByteTable, IN};
use crate::work;

/// The open choices of a state machine. It needs the heap only in a long loop.
pub struct Stack {
    frames: SmallVec<[Frame; 32]>,
    /// From the frame that was resumed last.
    floor: usize,
}

#[derive(Clone, Copy)]
enum Frame {
    /// Go on from `state`. For a greedy run, `floor` is how far it may give back.
    Choice { state: u32, at: usize, floor: usize },
    /// Put a slot back as it was.
    Undo { slot: usize, value: usize },
    /// A call, which goes on in `state` once it has matched. It lies on an `Undo` for each slot that
    /// belongs to its `caller`, and stays as long as backtracking may lead back into it.
    Call { state: u32, caller: usize },
}

impl Stack {
    #[cfg_attr(optimized, inline(always))]
    pub fn empty() -> Stack {
        Stack { frames: SmallVec::new(), floor: 0 }
    }

    /// Notes that `state` is to be tried from here, should what follows fail.
    #[cfg_attr(optimized, inline(always))]
    pub fn fork(&mut self, c: &mut Cursor<'_>, state: u32) -> bool {
        work::count(1);
        self.frames.push(Frame::Choice { state, at: c.at(), floor: self.floor });
        c.head.may_hold(&mut c.scratch.account, self.frames.len())
    }

    /// Notes the values of the slots `first..end`, which backtracking past here restores. With no
    /// choice open there is no such backtracking, so a long loop needs no memory for its groups.
    #[cfg_attr(optimized, inline(always))]
    pub fn push_undo(&mut self, c: &mut Cursor<'_>, first: usize, end: usize) -> bool {
        self.frames.is_empty() || {
            self.push_slots(c, first, end);
            c.head.may_undo(&mut c.scratch.account, self.frames.len())
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn push_slots(&mut self, c: &Cursor<'_>, first: usize, end: usize) {
        for slot in first..end {
            self.frames.push(Frame::Undo { slot, value: c.get(slot) });
        }
    }

    /// Notes that the greedy run which starts here may give back all it takes.
    #[cfg_attr(optimized, inline(always))]
    pub fn floor(&mut self, c: &Cursor<'_>) -> bool {
        self.floor = c.at();
        true
    }

    /// Fails if the machine is known to have failed from every place where this greedy run may end.
    #[cfg_attr(optimized, inline(always))]
    pub fn is_untried(
        &self,
        c: &mut Cursor<'_>,
        machine: usize,
        point: usize,
        values: [usize; 3],
    ) -> bool {
        let ends = self.floor..c.at();
        c.memo().is_none_or(|memo| memo.is_untried_run(machine, point, ends, values))
    }

    /// Has a greedy run give back up to the last byte with which what follows can start.
    #[cfg_attr(optimized, inline(always))]
    pub fn give_back(&self, c: &mut Cursor<'_>, follow: &ByteTable) -> bool {
        let taken = self.taken(c);
        self.keep_only(c, taken.iter().rposition(|&byte| follow[byte as usize] == IN), 1)
    }

    /// [`give_back`](Self::give_back), where that is one byte.
    #[cfg_attr(optimized, inline(always))]
    pub fn give_back_to(&self, c: &mut Cursor<'_>, follow: u8) -> bool {
        let kept = match self.taken(c) {
            [rest @ .., last] if *last == follow => Some(rest.len()),
            taken => last_of(follow, taken),
        };
        self.keep_only(c, kept, 8)
    }

    #[cfg_attr(optimized, inline(always))]
    fn taken<'a>(&self, c: &Cursor<'a>) -> &'a [u8] {
        c.text.get(self.floor..c.at()).unwrap_or_default()
    }

    #[cfg_attr(optimized, inline(always))]
    fn keep_only(&self, c: &mut Cursor<'_>, kept: Option<usize>, bytes_per_unit: usize) -> bool {
        let read = self.taken(c).len() - kept.unwrap_or(0);
        work::count(read);
        c.head.read_back(read / bytes_per_unit);
        kept.is_some_and(|kept| c.rewind(self.floor + kept))
    }

    /// Goes back to the last open choice, if that is still of any use, and gives its state.
    #[cfg_attr(optimized, inline(always))]
    pub fn backtrack(&mut self, c: &mut Cursor<'_>) -> Option<u32> {
        self.backtrack_to(c, 0)
    }

    /// [`backtrack`](Self::backtrack) for a machine whose frames lie above `base`.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn backtrack_to(&mut self, c: &mut Cursor<'_>, base: usize) -> Option<u32> {
        while self.frames.len() > base {
            match self.frames.pop()? {
                Frame::Undo { slot, value } => c.slots[slot] = value,
                Frame::Call { caller, .. } => c.slots[CALL] = caller,
                Frame::Choice { state, at, floor } => {
                    self.floor = floor;
                    let is_paid = c.head.rewind(&mut c.scratch.account, at, STACKED_CHOICE);
                    if is_paid && !c.scratch.partial.has_hit_end {
                        return Some(state);
                    }
                    self.frames.truncate(base);
                }
            }
        }
        None
    }

    /// Notes in a slot how many choices are open.
    #[cfg_attr(optimized, inline(always))]
    pub fn depth(&self, c: &mut Cursor<'_>, slot: usize) -> bool {
        c.set(slot, self.frames.len())
    }

    /// Whether no frame has been added since [`depth`](Self::depth).
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn is_at(&self, c: &Cursor<'_>, slot: usize) -> bool {
        self.frames.len() == c.get(slot)
    }

    /// Drops the choices that were made since [`depth`](Self::depth).
    #[cfg_attr(optimized, inline(always))]
    pub fn cut(&mut self, c: &Cursor<'_>, slot: usize) -> bool {
        debug_assert!(c.get(slot) <= self.frames.len());
        self.frames.truncate(c.get(slot));
        true
    }

    /// Begins a call that will go on in `state`, with the slots `first..end` as they are now.
    #[cfg_attr(optimized, inline(always))]
    pub fn call(&mut self, c: &mut Cursor<'_>, first: usize, end: usize, state: u32) -> bool {
        work::count(1);
        self.push_slots(c, first, end);
        self.frames.push(Frame::Call { state, caller: c.get(CALL) });
        c.set(CALL, self.frames.len()) && c.head.may_hold(&mut c.scratch.account, self.frames.len())
    }

    /// Ends the innermost call, which has kept so many slots, and gives the state to go on in.
    #[cfg_attr(optimized, inline(always))]
    pub fn leave(&mut self, c: &mut Cursor<'_>, kept: usize) -> u32 {
        let above = c.get(CALL);
        let Frame::Call { state, caller } = self.frames[above - 1] else {
            unreachable!("only a call leads to the end of a called group")
        };
        let (base, has_choices) = (above - 1 - kept, self.frames.len() > above);
        for at in base..above - 1 {
            if let Frame::Undo { slot, value } = self.frames[at] {
                if has_choices {
                    self.push_slots(c, slot, slot + 1);
                }
                c.set(slot, value);
            }
        }
        if has_choices {
            self.push_slots(c, CALL, CALL + 1);
        } else {
            self.frames.truncate(base);
        }
        c.set(CALL, caller);
        state
    }
}

/// In place of a [`Stack`], for a machine that has calls but nothing to come back to or to undo.
pub struct Returns(SmallVec<[u32; 64]>);

impl Returns {
    #[cfg_attr(optimized, inline(always))]
    pub fn empty() -> Returns {
        Returns(SmallVec::new())
    }

    /// Begins a call that will go on in `state`.
    #[cfg_attr(optimized, inline(always))]
    pub fn call(&mut self, c: &mut Cursor<'_>, state: u32) -> bool {
        work::count(1);
        self.0.push(state);
        c.head.may_hold(&mut c.scratch.account, self.0.len())
    }

    /// Ends the innermost call, and gives the state to go on in.
    #[cfg_attr(optimized, inline(always))]
    pub fn leave(&mut self) -> u32 {
        self.0.pop().unwrap_or(u32::MAX)
    }
}

/// The slot that holds the height of the stack at the innermost call. It is that of the end of the
/// match, which is not needed until the attempt is over.
const CALL: usize = 1;

#[inline(never)]
fn last_of(byte: u8, bytes: &[u8]) -> Option<usize> {
    memchr::memrchr(byte, bytes)
}
