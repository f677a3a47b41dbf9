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
    /// A row for each state, from the first on. An entry has two bytes, little-endian, and is a verdict
    /// or the index of a row. Column 0 is for the end of the text.
    pub next: &'static [u8],
    pub anchor: Anchor,
    /// For each [`Want`], the longest text that is worth reading. Beyond that, a scan or generated code
    /// is faster.
    pub reach: [usize; 2],
}

/// What the caller is after.
#[derive(Clone, Copy)]
pub(crate) enum Want {
    Answer,
    /// The match itself, so that only a "no" saves time.
    Match,
}

/// Where every match lies. The text is read from there, and from its start if there is no anchor.
#[derive(Clone, Copy)]
pub enum Anchor {
    None,
    Start,
    End,
}

// The verdicts. They lie beyond any table, so the test of an index also ends the loop.
const NO: usize = 0x8000;
const YES: usize = 0x8001;
/// For a character that the table does not know, or look-around that the macro has left out.
const UNKNOWN: usize = 0x8002;
/// All entries of the wide column.
const DECODE: usize = 0x8003;

/// How much of an anchored text is read if it is beyond the table's reach.
const GLANCE: usize = 10;

impl Dfa {
    /// Whether it is worth reading all of a text.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn reaches(&self, text: &[u8], want: Want) -> bool {
        text.len() <= self.reach[want as usize]
    }

    /// Whether the text has a match, unless that is unknown.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn is_match(&self, text: &[u8]) -> Option<bool> {
        #[inline(never)]
        fn read(dfa: &Dfa, text: &[u8]) -> usize {
            dfa.read(text, text.len())
        }
        answer(read(self, text))
    }

    /// The same from a few bytes at the anchor, for a text that is out of reach.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn glance(&self, text: &[u8]) -> Option<bool> {
        #[inline(never)]
        fn read(dfa: &Dfa, text: &[u8]) -> usize {
            if text.len() > GLANCE { dfa.read(text, GLANCE) } else { UNKNOWN }
        }
        answer(read(self, text))
    }

    /// The verdict, or else the state, after so many bytes from the anchor on.
    #[cfg_attr(optimized, inline(always))]
    fn read(&self, text: &[u8], len: usize) -> usize {
        let column = |&byte: &u8| self.columns[usize::from(byte)];
        let state = match self.anchor {
            Anchor::End => self.run(text[text.len() - len..].iter().rev().map(column)),
            Anchor::None | Anchor::Start => self.run(text[..len].iter().map(column)),
        };
        // The loop is tightest if it need not decode, so that is tried first.
        if state == DECODE { self.decode(text, len) } else { self.finish(state, text, len) }
    }

    /// The state after these columns, or the first verdict.
    #[cfg_attr(optimized, inline(always))]
    fn run(&self, columns: impl Iterator<Item = u8>) -> usize {
        let (rows, mut state) = (self.next.as_chunks().0, 0);
        for column in columns {
            work::count(1);
            let Some(&entry) = rows.get(state + usize::from(column)) else { break };
            state = u16::from_le_bytes(entry).into();
        }
        state
    }

    /// Reads the end of the text, if `len` bytes are all of it.
    #[cfg_attr(optimized, inline(always))]
    fn finish(&self, state: usize, text: &[u8], len: usize) -> usize {
        match self.next.as_chunks().0.get(state) {
            Some(&at_end) if len == text.len() => u16::from_le_bytes(at_end).into(),
            _ => state,
        }
    }

    /// [`read`](Self::read) for a text that has characters in the wide column.
    #[inline(never)]
    fn decode(&self, text: &[u8], len: usize) -> usize {
        let state = match (self.anchor, self.wide) {
            (Anchor::End, _) => {
                let places = (text.len() - len..text.len()).rev();
                self.run(places.map(|at| self.column(self.wide, text, at).0))
            }
            // Most patterns have just one wide class, and then a loop over them doubles the cost.
            (_, &[only]) => self.run(self.characters(&[only], text, len)),
            (_, wide) => self.run(self.characters(wide, text, len)),
        };
        self.finish(state, text, len)
    }

    /// The columns of the characters that start in the first bytes of a text.
    #[cfg_attr(optimized, inline(always))]
    fn characters(&self, wide: &[&Class], text: &[u8], len: usize) -> impl Iterator<Item = u8> {
        let (mut at, len) = (0, len.min(text.len()));
        core::iter::from_fn(
            #[cfg_attr(optimized, inline(always))]
            move || {
                let (column, read) = (at < len).then(|| self.column(wide, text, at))?;
                at += read;
                Some(column)
            },
        )
    }

    /// The column at a place, and how many bytes it stands for.
    #[cfg_attr(optimized, inline(always))]
    fn column(&self, wide: &[&Class], text: &[u8], at: usize) -> (u8, usize) {
        let column = self.columns[usize::from(text[at])];
        let (passed, len) = match text[at..] {
            _ if column != self.wide_column => return (column, 1),
            [a @ ..0xE0, b, ..] => (passed(wide, |class| class.contains_pair(a, b)), 2),
            _ => passed_by_long(self.wide, &text[at..]),
        };
        (column + 1 + passed, len)
    }
}

#[cfg_attr(optimized, inline(always))]
fn answer(verdict: usize) -> Option<bool> {
    matches!(verdict, NO | YES).then_some(verdict == YES)
}

/// A bit for each of the classes that holds a character.
#[cfg_attr(optimized, inline(always))]
fn passed(classes: &[&Class], holds: impl Fn(&Class) -> bool) -> u8 {
    classes.iter().rfold(0, |bits, class| 2 * bits + u8::from(holds(class)))
}

/// The same for a character of three or four bytes, with its length.
#[cold]
#[inline(never)]
fn passed_by_long(classes: &[&Class], text: &[u8]) -> (u8, usize) {
    let Decoded::Char(c, len) = decode(text) else { return (0, 1) };
    (passed(classes, |class| class.contains_long(c)), len)
}
