//! Anchors and word boundaries, with the meaning that `regex` gives them.

use crate::unicode::{Decoded, WORD, decode, decode_last};

/// An assertion about the bytes on either side of a place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Look {
    Start,
    End,
    StartLF,
    EndLF,
    StartCRLF,
    EndCRLF,
    WordAscii,
    WordAsciiNegate,
    WordStartAscii,
    WordEndAscii,
    WordStartHalfAscii,
    WordEndHalfAscii,
    WordUnicode,
    WordUnicodeNegate,
    WordStartUnicode,
    WordEndUnicode,
    WordStartHalfUnicode,
    WordEndHalfUnicode,
}

/// What stands on one side of a place. Either end of the text is `Other`.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Word,
    Other,
    Invalid,
}

const WORD_BYTES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = (byte as u8).is_ascii_alphanumeric() || byte as u8 == b'_';
        byte += 1;
    }
    table
};

impl Look {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn holds(self, text: &[u8], at: usize) -> bool {
        let before = text.get(at.wrapping_sub(1)).copied();
        let after = text.get(at).copied();
        match self {
            Look::Start => before.is_none(),
            Look::End => after.is_none(),
            Look::StartLF => matches!(before, None | Some(b'\n')),
            Look::EndLF => matches!(after, None | Some(b'\n')),
            Look::StartCRLF | Look::EndCRLF if (before, after) == (Some(b'\r'), Some(b'\n')) => {
                false
            }
            Look::StartCRLF => matches!(before, None | Some(b'\r' | b'\n')),
            Look::EndCRLF => matches!(after, None | Some(b'\r' | b'\n')),
            _ => {
                let (before, after) = (before.unwrap_or(0), after.unwrap_or(0));
                if self.is_unicode() && (before | after) >= 0x80 {
                    return self.holds_beyond_ascii(text, at);
                }
                let side =
                    |byte: u8| if WORD_BYTES[byte as usize] { Side::Word } else { Side::Other };
                self.holds_between(side(before), side(after))
            }
        }
    }

    #[inline(never)]
    fn holds_beyond_ascii(self, text: &[u8], at: usize) -> bool {
        let side = |bytes: &[u8], decoded| match decoded {
            Decoded::Char(c, _) if WORD.contains(c) => Side::Word,
            Decoded::Char(..) => Side::Other,
            _ if bytes.is_empty() => Side::Other,
            _ => Side::Invalid,
        };
        let (before, after) = text.split_at(at);
        self.holds_between(side(before, decode_last(before)), side(after, decode(after)))
    }

    #[cfg_attr(optimized, inline(always))]
    fn holds_between(self, before: Side, after: Side) -> bool {
        let (word_before, word_after) = (before == Side::Word, after == Side::Word);
        match self {
            Look::WordAscii | Look::WordUnicode => word_before != word_after,
            Look::WordStartAscii | Look::WordStartUnicode => !word_before && word_after,
            Look::WordEndAscii | Look::WordEndUnicode => word_before && !word_after,
            Look::WordStartHalfAscii | Look::WordStartHalfUnicode => before == Side::Other,
            Look::WordEndHalfAscii | Look::WordEndHalfUnicode => after == Side::Other,
            _ => before == after && before != Side::Invalid,
        }
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn is_unicode(self) -> bool {
        self as u8 >= Look::WordUnicode as u8
    }

    /// Whether text that has yet to come could change the answer.
    pub(crate) fn is_cut_off(self, text: &[u8], at: usize) -> bool {
        match self {
            Look::Start | Look::StartLF | Look::WordStartHalfAscii | Look::WordStartHalfUnicode => {
                false
            }
            Look::StartCRLF => at == text.len() && text.ends_with(b"\r"),
            _ if self.is_unicode() => decode(&text[at..]) == Decoded::Short,
            _ => at == text.len(),
        }
    }
}
