//! The engine for short texts: a deterministic automaton that the macro has built in full.
//!
//! It only tells whether there is a match, and it has no state, so a call costs no more than its
//! loop. For `^a+$` the table is:
//!
//! | state | end of the text | `a` | other |
//! | --- | --- | --- | --- |
//! | start | no | seen | no |
//! | seen | yes | seen | no |
//!
//! A column is a class of characters, so Unicode `\w` costs a column and no states. The bytes of a
//! character after its first have a column that leaves each state as it is.

use super::class::Class;
use crate::scan::work;
use crate::text::unicode::{Decoded, decode};

pub struct Dfa {
    /// The column of each byte. One that has the `wide_column` starts characters which must be decoded
    /// to tell. After that column comes one for each combination of the `wide` classes, the first
    /// class being the lowest bit.
    pub columns: &'static [u8; 256],
    pub wide_column: u8,
    pub wide: &'static [&'static Class],
    /// Entries of two bytes, little-endian: four that are unused, and then a row for each state. An
    /// entry is a verdict, or the index of a row. Column 0 is for the end of the text.
    pub next: &'static [u8],
    pub anchor: Anchor,
    /// The longest text that is worth reading. Beyond that, a scan or generated code is faster.
    pub reach: usize,
    /// If not, the macro has left out some look-around, so that only a "no" is certain.
    pub is_exact: bool,
}

/// Where every match lies. The text is read from there, and from its start if there is no anchor.
#[derive(Clone, Copy)]
pub enum Anchor {
    None,
    Start,
    End,
}

// The verdicts. There is one more, for a character that the table does not know.
const NO: usize = 0;
const YES: usize = 1;
/// All entries of the wide column.
const DECODE: usize = 3;
const START: usize = 4;

/// With an anchor, a text of this length is always read, and of one that is too long, this much.
const WORD: usize = 24;
const GLANCE: usize = 10;

impl Dfa {
    /// How much of a text is worth reading, if any. If a match will have to be found all the same, only
    /// a "no" saves time, and an anchored attempt gets to that about as fast.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn worth(&self, text: &[u8], wants_match: bool) -> Option<usize> {
        match self.anchor {
            Anchor::None => (text.len() <= self.reach).then_some(text.len()),
            _ if text.len() <= if wants_match { WORD } else { self.reach } => Some(text.len()),
            _ => Some(GLANCE.min(text.len())),
        }
    }

    /// Whether the text has a match, if so many bytes are enough to tell.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn is_match(&self, text: &[u8], len: usize) -> Option<bool> {
        let verdict = match self.anchor {
            Anchor::None | Anchor::Start => self.run::<false, false>(text, len),
            Anchor::End => self.run::<true, false>(text, len),
        };
        match verdict {
            NO => Some(false),
            YES if self.is_exact => Some(true),
            _ => None,
        }
    }

    /// Gives a verdict, or else a state. The loop is tightest if it need not decode, so that is tried
    /// first.
    #[inline(never)]
    fn run<const IS_BACKWARD: bool, const DECODES: bool>(&self, text: &[u8], len: usize) -> usize {
        let (rows, mut state) = (self.next.as_chunks().0, START);
        let (len, mut read) = (len.min(text.len()), 0);
        while read < len {
            work::count(1);
            let at = if IS_BACKWARD { text.len() - 1 - read } else { read };
            let mut column = self.columns[usize::from(text[at])];
            if DECODES && column == self.wide_column {
                let (passed, len) = match text[at..] {
                    [a @ ..0xE0, b, ..] => (self.passed(|class| class.contains_pair(a, b)), 2),
                    _ => self.passed_by_long(&text[at..]),
                };
                column += 1 + passed;
                read += if IS_BACKWARD { 0 } else { len - 1 };
            }
            let Some(&entry) = rows.get(state + usize::from(column)) else { return START };
            (state, read) = (u16::from_le_bytes(entry).into(), read + 1);
            if state < START {
                return if state == DECODE && !DECODES {
                    self.run::<IS_BACKWARD, true>(text, len)
                } else {
                    state
                };
            }
        }
        match rows.get(state) {
            Some(&at_end) if len == text.len() => u16::from_le_bytes(at_end).into(),
            _ => state,
        }
    }

    /// A bit for each of the wide classes that holds a character.
    #[cfg_attr(optimized, inline(always))]
    fn passed(&self, holds: impl Fn(&Class) -> bool) -> u8 {
        self.wide.iter().rfold(0, |bits, class| 2 * bits + u8::from(holds(class)))
    }

    /// The same for a character of three or four bytes, with its length.
    #[cold]
    #[inline(never)]
    fn passed_by_long(&self, text: &[u8]) -> (u8, usize) {
        let Decoded::Char(c, len) = decode(text) else { return (0, 1) };
        (self.passed(|class| class.contains_long(c)), len)
    }
}
