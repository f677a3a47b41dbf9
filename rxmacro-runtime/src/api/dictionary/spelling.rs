//! The bytes that the automaton reads for a key or a text.
//!
//! The options change these bytes, for keys and texts alike, and leave the search as it is. To ignore
//! case, each character is folded. For whole words, a byte that UTF-8 never uses marks where each word
//! starts and ends. With both, and `|` for that byte:
//!
//! ```text
//! keys    cat, c++               |CAT|   |C|++
//! text    Cat, category, C++11   |CAT|, |CATEGORY|, |C|++|11|
//! ```
//!
//! So a key cannot match inside a word, and no match has to be tested and taken back.

use alloc::vec::Vec;
use core::ops::ControlFlow;

use rxmacro_matcher::unicode::is_continuation;

const WORD_EDGE: u8 = 0xFF;

/// Whether a byte of a spelling is the first of a character.
#[inline]
pub(super) fn starts_character(byte: u8) -> bool {
    byte != WORD_EDGE && !is_continuation(byte)
}

/// The functions are for characters beyond ASCII. As they are set only by the options, a program
/// without those links no Unicode table.
#[derive(Clone, Copy, Default)]
pub(super) struct Spelling {
    pub is_word: Option<fn(char) -> bool>,
    pub fold: Option<fn(char) -> char>,
}

impl Spelling {
    /// Whether every text is read as it stands.
    #[inline]
    pub fn is_verbatim(self) -> bool {
        self.is_word.is_none() && self.fold.is_none()
    }

    #[inline]
    pub fn of(self, key: &str) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(key.len());
        _ = self.spell(key, 0, false, |byte, _| {
            bytes.push(byte);
            ControlFlow::Continue(())
        });
        bytes
    }

    /// Gives `read` each byte for the text from `start` on, with the offset up to which that covers the
    /// text. A word at the end of a partial text may go on, so it gets no mark there.
    #[cfg_attr(optimized, inline(always))]
    pub fn spell(
        self,
        text: &str,
        start: usize,
        is_partial: bool,
        mut read: impl FnMut(u8, usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (before, rest) = text.split_at_checked(start).unwrap_or((text, ""));
        let mut in_word = before.chars().next_back().is_some_and(|c| self.marks(c));
        let mut at = start;
        for c in rest.chars() {
            if self.marks(c) != in_word {
                in_word = !in_word;
                read(WORD_EDGE, at)?;
            }
            at += c.len_utf8();
            if c.is_ascii() {
                read(if self.fold.is_some() { c.to_ascii_uppercase() } else { c } as u8, at)?;
            } else {
                let folded = self.fold.map_or(c, |fold| fold(c));
                folded.encode_utf8(&mut [0; 4]).bytes().try_for_each(|byte| read(byte, at))?;
            }
        }
        if in_word && !is_partial {
            read(WORD_EDGE, at)?;
        }
        ControlFlow::Continue(())
    }

    /// Whether the character is part of a word whose edges are marked.
    #[cfg_attr(optimized, inline(always))]
    fn marks(self, c: char) -> bool {
        self.is_word.is_some_and(|is_word| {
            if c.is_ascii() { c.is_ascii_alphanumeric() || c == '_' } else { is_word(c) }
        })
    }
}
