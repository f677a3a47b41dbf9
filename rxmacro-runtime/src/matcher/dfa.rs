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
    /// The column of each byte. From `wide_column` on, there is one for each combination of the
    /// `wide` classes, the first class being the lowest bit; a byte that has that column starts
    /// characters which must be decoded to tell.
    pub columns: &'static [u8; 256],
    pub wide_column: u8,
    pub wide: &'static [&'static Class],
    /// Entries of two bytes, little-endian: three that are unused, and then a row for each state. An
    /// entry is a verdict, or the index of a row. Column 0 is for the end of the text.
    pub next: &'static [u8],
    pub anchor: Anchor,
    /// The most bytes that are worth reading. Beyond that, a scan or generated code is faster.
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

// The verdicts. The third is for a character that the table does not know.
const NO: usize = 0;
const YES: usize = 1;
const START: usize = 3;

impl Dfa {
    /// Whether the text has a match, unless that is out of reach.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn is_match(&self, text: &[u8]) -> Option<bool> {
        let verdict = match self.anchor {
            Anchor::None if text.len() > self.reach => return None,
            Anchor::None | Anchor::Start => self.forward(text),
            Anchor::End => self.backward(text),
        };
        match verdict {
            NO => Some(false),
            YES if self.is_exact => Some(true),
            _ => None,
        }
    }

    #[inline(never)]
    fn forward(&self, text: &[u8]) -> usize {
        self.run(text, 0..text.len().min(self.reach))
    }

    #[inline(never)]
    fn backward(&self, text: &[u8]) -> usize {
        self.run(text, (text.len().saturating_sub(self.reach)..text.len()).rev())
    }

    #[cfg_attr(optimized, inline(always))]
    fn run(&self, text: &[u8], places: impl Iterator<Item = usize>) -> usize {
        let (rows, mut state) = (self.next.as_chunks().0, START);
        for at in places {
            work::count(1);
            let mut column = self.columns[usize::from(text[at])];
            if column == self.wide_column {
                column += self.combination(&text[at..]);
            }
            state = u16::from_le_bytes(rows[state + usize::from(column)]).into();
            if state < START {
                return state;
            }
        }
        if text.len() > self.reach { state } else { u16::from_le_bytes(rows[state]).into() }
    }

    /// Which of the wide classes hold the first character.
    #[cfg_attr(optimized, inline(always))]
    fn combination(&self, text: &[u8]) -> u8 {
        let Decoded::Char(c, _) = decode(text) else { return 0 };
        self.wide.iter().rfold(0, |bits, class| bits << 1 | u8::from(class.contains_wide(c)))
    }
}
