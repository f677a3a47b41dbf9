//! The choices that a matcher may come back to.

use smallvec::SmallVec;

use super::{ByteSet, Cursor, IN};

/// The open choices of one generated state machine. It needs the heap only in a long loop.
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
}

impl Stack {
    #[cfg_attr(optimized, inline(always))]
    pub fn empty() -> Stack {
        Stack { frames: SmallVec::new(), floor: 0 }
    }

    /// Notes that `state` is to be tried from here, should what follows fail.
    #[cfg_attr(optimized, inline(always))]
    pub fn fork(&mut self, c: &mut Cursor<'_>, state: u32) -> bool {
        self.frames.push(Frame::Choice { state, at: c.at, floor: self.floor });
        c.purse.exhausted |= self.frames.len() > c.purse.depth;
        c.may_go_on()
    }

    /// Notes the values of the slots `first..end`, which backtracking past here restores.
    #[cfg_attr(optimized, inline(always))]
    pub fn keep(&mut self, c: &Cursor<'_>, first: usize, end: usize) -> bool {
        for slot in first..end {
            self.frames.push(Frame::Undo { slot, value: c.get(slot) });
        }
        true
    }

    /// Notes that the greedy run which starts here may give back all it takes.
    #[cfg_attr(optimized, inline(always))]
    pub fn floor(&mut self, c: &Cursor<'_>) -> bool {
        self.floor = c.at;
        true
    }

    /// Has a greedy run give back up to the last byte with which what follows can start.
    #[cfg_attr(optimized, inline(always))]
    pub fn give_back(&self, c: &mut Cursor<'_>, follow: &ByteSet) -> bool {
        let taken = c.text.get(self.floor..c.at).unwrap_or_default();
        let kept = taken.iter().rposition(|&byte| follow[byte as usize] == IN);
        c.charge_scan(taken.len() - kept.unwrap_or(0), 8);
        kept.is_some_and(|kept| c.rewind(self.floor + kept))
    }

    /// Goes back to the last open choice, and gives its state.
    #[cfg_attr(optimized, inline(always))]
    pub fn backtrack(&mut self, c: &mut Cursor<'_>) -> Option<u32> {
        loop {
            match self.frames.pop()? {
                Frame::Undo { slot, value } => c.slots[slot] = value,
                Frame::Choice { state, at, floor } => {
                    (c.at, self.floor) = (at, floor);
                    return c.may_go_back().then_some(state);
                }
            }
        }
    }
}
