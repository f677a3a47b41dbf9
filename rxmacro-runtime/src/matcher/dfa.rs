//! The engine for short texts: a deterministic automaton that the macro has built in full.
//!
//! It only tells whether there is a match, and it has no state, so a call costs no more than its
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

use crate::scan::work;

pub struct Dfa {
    /// For each byte, its column or a node of the trie.
    pub columns: &'static [u8; 256],
    /// Nodes of 64 entries, one for each continuation byte. An entry is a column, or another node.
    pub trie: &'static [u8],
    /// A row for each state, from the first on. An entry has two bytes, little-endian, and is a verdict
    /// or the index of a row. Column 0 is for the end of the text.
    pub next: &'static [u8],
    pub anchor: Anchor,
    /// The longest text that is worth reading. Beyond that, a scan or generated code is faster.
    pub reach: usize,
}

/// Where every match lies. The text is read from there, and from its start if there is no anchor.
#[derive(Clone, Copy)]
pub enum Anchor {
    None,
    Start,
    End,
}

// The verdicts. They lie beyond any table, so the test of an index also ends the loop. A third, "unknown",
// is for a character that the table does not know, or look-around that the macro has left out.
const NO: usize = 0x8000;
const YES: usize = 0x8001;

/// What stands for the first node of the trie. Anything less is a column.
const NODE: u8 = 128;

/// How much of an anchored text is read if it is beyond the table's reach.
const NEAR_ANCHOR: usize = 10;

impl Dfa {
    /// Whether the text has a match, if the table is for a text of this length and can tell. Of a longer
    /// one it reads a few bytes at the anchor.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn is_match(&self, text: &[u8]) -> Option<bool> {
        let len = if text.len() <= self.reach { text.len() } else { NEAR_ANCHOR };
        match self.anchor {
            Anchor::None if len != text.len() => None,
            Anchor::None | Anchor::Start => self.forward(text, len),
            Anchor::End => self.backward(text, len),
        }
    }

    #[inline(never)]
    fn forward(&self, text: &[u8], len: usize) -> Option<bool> {
        self.read_narrow(text.get(..len)?.iter(), text, len)
    }

    #[inline(never)]
    fn backward(&self, text: &[u8], len: usize) -> Option<bool> {
        self.read_narrow(text[text.len().checked_sub(len)?..].iter().rev(), text, len)
    }

    /// Reads the `len` bytes at the anchor, unless one of them needs the trie.
    #[cfg_attr(optimized, inline(always))]
    fn read_narrow<'t>(
        &self,
        bytes: impl Iterator<Item = &'t u8>,
        text: &[u8],
        len: usize,
    ) -> Option<bool> {
        let mut state = 0;
        for &byte in bytes {
            // With its sign extended, a node lies beyond the table too, so one test serves for both.
            let column = self.columns[usize::from(byte)] as i8 as u16;
            match self.step(state, column) {
                Some(next) => state = next,
                None if state < NO => return self.read_wide(text, len),
                None => return answer(state),
            }
        }
        self.finish(state, len == text.len())
    }

    #[inline(never)]
    fn read_wide(&self, text: &[u8], len: usize) -> Option<bool> {
        let mut state = 0;
        if let Anchor::End = self.anchor {
            for at in (text.len() - len..text.len()).rev() {
                let Some(next) = self.step(state, self.column(text, at).0.into()) else { break };
                state = next;
            }
        } else {
            let mut at = 0;
            while at < len {
                let (column, last) = self.column(text, at);
                let Some(next) = self.step(state, column.into()) else { break };
                (state, at) = (next, last + 1);
            }
        }
        self.finish(state, len == text.len())
    }

    #[cfg_attr(optimized, inline(always))]
    fn finish(&self, state: usize, is_at_end: bool) -> Option<bool> {
        answer(if is_at_end { self.step(state, 0).unwrap_or(state) } else { state })
    }

    /// `None` after a verdict.
    #[cfg_attr(optimized, inline(always))]
    fn step(&self, state: usize, column: u16) -> Option<usize> {
        work::count(1);
        let entry = self.next.as_chunks().0.get(state + usize::from(column))?;
        Some(u16::from_le_bytes(*entry).into())
    }

    /// The column at a place, and the last byte that it took to tell.
    #[cfg_attr(optimized, inline(always))]
    fn column(&self, text: &[u8], mut at: usize) -> (u8, usize) {
        let mut entry = self.columns[usize::from(text[at])];
        while let Some(node) = entry.checked_sub(NODE) {
            at += 1;
            // Only text has a trie, and there no character is cut off.
            let index = 64 * usize::from(node) + usize::from(text.get(at).unwrap_or(&0) % 64);
            entry = *self.trie.get(index).unwrap_or(&0);
        }
        (entry, at)
    }
}

#[cfg_attr(optimized, inline(always))]
fn answer(verdict: usize) -> Option<bool> {
    matches!(verdict, NO | YES).then_some(verdict == YES)
}
