//! The engine for short texts: a deterministic automaton that the planner has built in full.
//!
//! It only tells whether there is a match, and needs no cache, so a call costs no more than its
//! loop. For `^[aé]+$` the table is:
//!
//! | state | end of the text | `a` or `é` | other | inside a character |
//! | --- | --- | --- | --- | --- |
//! | start | no | seen | no | start |
//! | seen | yes | seen | no | seen |
//!
//! A column is a class of characters, so Unicode `\w` costs a column and no states. The first byte of a
//! character mostly tells its column. That of `é` also starts `ü`, so it leads to a node of a trie, in
//! which the next byte is looked up.

use alloc::borrow::Cow;
use core::slice;

use crate::work;

pub struct Dfa {
    /// For each byte, its column or a node of the trie.
    pub columns: [u8; 256],
    /// Nodes of 64 entries, one for each continuation byte. An entry is a column, or another node.
    pub trie: Cow<'static, [u8]>,
    /// A row for each state, from the first on. An entry has two bytes, little-endian, and is a verdict
    /// or the index of a row. Column 0 is for the end of the text.
    pub next: Cow<'static, [u8]>,
    pub anchor: Anchor,
    /// The longest text that is worth reading. Beyond that, a scan or the steps are faster.
    pub max_len: usize,
}

/// Where every match lies. The text is read from there, and from its start if there is no anchor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    None,
    Start,
    End,
}

// The verdicts. They lie beyond any table, so the test of an index also ends the loop.
pub const NO: u16 = 0x8000;
pub const YES: u16 = 0x8001;
/// For a character that the table does not know, or look-around that the planner has left out.
pub const UNKNOWN: u16 = 0x8002;

/// What stands for the first node of the trie. Anything less is a column.
pub const NODE: u8 = 128;

/// How much of an anchored text is read if it is too long for the table.
const NEAR_ANCHOR: usize = 10;

impl Dfa {
    /// Whether the text has a match, if the table is for a text of this length and can tell. Of a longer
    /// one it reads a few bytes at the anchor.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn is_match(&self, text: &[u8]) -> Option<bool> {
        match (self.anchor, text.len() <= self.max_len) {
            (Anchor::None | Anchor::Start, true) => self.forward(text, true),
            (Anchor::End, true) => self.backward(text, true),
            (Anchor::None, false) => None,
            (Anchor::Start, false) => self.forward(text.get(..NEAR_ANCHOR)?, false),
            (Anchor::End, false) => self.backward(text.last_chunk::<NEAR_ANCHOR>()?, false),
        }
    }

    #[inline(never)]
    fn forward(&self, text: &[u8], is_whole: bool) -> Option<bool> {
        self.read_narrow(text.iter(), is_whole, || self.forward_wide(text, is_whole))
    }

    #[inline(never)]
    fn backward(&self, text: &[u8], is_whole: bool) -> Option<bool> {
        self.read_narrow(text.iter().rev(), is_whole, || self.backward_wide(text, is_whole))
    }

    /// The loop for bytes that tell their column. At any other, `wide` starts again.
    #[cfg_attr(optimized, inline(always))]
    fn read_narrow<'t>(
        &self,
        bytes: impl Iterator<Item = &'t u8>,
        is_whole: bool,
        wide: impl FnOnce() -> Option<bool>,
    ) -> Option<bool> {
        let mut state = 0;
        for &byte in bytes {
            // With its sign extended, a node lies beyond the table too, so one test serves for both.
            match self.step(state, self.columns[usize::from(byte)] as i8 as u32) {
                Some(next) => state = next,
                None if state < NO.into() => return wide(),
                None => return answer(state),
            }
        }
        self.finish(state, is_whole)
    }

    #[inline(never)]
    fn forward_wide(&self, text: &[u8], is_whole: bool) -> Option<bool> {
        let (mut state, mut bytes) = (0, text.iter());
        while let Some(&byte) = bytes.next() {
            let Some(next) = self.step(state, self.column(byte, &mut bytes)?) else { break };
            state = next;
        }
        self.finish(state, is_whole)
    }

    #[inline(never)]
    fn backward_wide(&self, text: &[u8], is_whole: bool) -> Option<bool> {
        let mut state = 0;
        for (at, &byte) in text.iter().enumerate().rev() {
            let column = self.column(byte, &mut text[at + 1..].iter())?;
            let Some(next) = self.step(state, column) else { break };
            state = next;
        }
        self.finish(state, is_whole)
    }

    #[cfg_attr(optimized, inline(always))]
    fn finish(&self, state: usize, is_whole: bool) -> Option<bool> {
        answer(if is_whole { self.step(state, 0).unwrap_or(state) } else { state })
    }

    /// `None` after a verdict.
    #[cfg_attr(optimized, inline(always))]
    fn step(&self, state: usize, column: u32) -> Option<usize> {
        work::count(1);
        let entry = self.next.as_chunks().0.get(state.checked_add(column as usize)?)?;
        Some(u16::from_le_bytes(*entry).into())
    }

    /// The column of a byte. This takes as many of those after it as are needed to tell.
    #[cfg_attr(optimized, inline(always))]
    fn column(&self, byte: u8, after: &mut slice::Iter<'_, u8>) -> Option<u32> {
        let mut entry = self.columns[usize::from(byte)];
        while let Some(node) = entry.checked_sub(NODE) {
            let node = self.trie.as_chunks::<64>().0.get(usize::from(node))?;
            entry = node[usize::from(after.next()? % 64)];
        }
        Some(entry.into())
    }
}

#[cfg_attr(optimized, inline(always))]
fn answer(verdict: usize) -> Option<bool> {
    (verdict == NO.into() || verdict == YES.into()).then_some(verdict == YES.into())
}
