//! The value of a literal as text, which that of a byte string need not be.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;
use core::ops::Range;

pub struct Spelling {
    pub text: String,
    /// The offsets in `text` of the bytes that were added to make it so.
    added: Vec<usize>,
}

impl Spelling {
    /// In a byte string, a byte beyond ASCII stands for itself and is spelt `\xNN`. Only a pattern
    /// that turns Unicode on has characters instead, where its bytes are UTF-8.
    pub fn of_pattern(value: &[u8], is_bytes: bool) -> Spelling {
        Spelling::new(value, !is_bytes || turns_unicode_on(value))
    }

    pub fn new(value: &[u8], has_characters: bool) -> Spelling {
        let mut spelling = Spelling { text: String::new(), added: Vec::new() };
        for chunk in value.utf8_chunks() {
            if has_characters {
                spelling.text.push_str(chunk.valid());
            } else {
                chunk.valid().bytes().for_each(|byte| spelling.push(byte));
            }
            chunk.invalid().iter().for_each(|&byte| spelling.push(byte));
        }
        spelling
    }

    fn push(&mut self, byte: u8) {
        let Spelling { text, added } = self;
        if byte.is_ascii() {
            return text.push(byte.into());
        }
        // A backslash before the byte serves as that of the escape.
        let has_backslash = text.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
        let start = text.len();
        let _ = write!(text, "{}x{byte:02X}", if has_backslash { "" } else { "\\" });
        added.extend(start + 1..text.len());
    }

    fn added_before(&self, offset: usize) -> usize {
        self.added.partition_point(|&added| added < offset)
    }

    pub fn is_added(&self, offset: usize) -> bool {
        self.added_before(offset + 1) > self.added_before(offset)
    }

    pub fn in_value(&self, place: Range<usize>) -> Range<usize> {
        let offset = |at: usize| at - self.added_before(at);
        offset(place.start)..offset(place.end)
    }

    pub fn in_text(&self, place: Range<usize>) -> Range<usize> {
        let offset = |at| self.added.iter().fold(at, |at, &added| at + usize::from(added <= at));
        offset(place.start)..offset(place.end)
    }
}

fn turns_unicode_on(value: &[u8]) -> bool {
    let flags = (0..value.len()).filter_map(|at| value[at..].strip_prefix(b"(?"));
    flags
        .flat_map(|flags| flags.iter().take_while(|flag| b"imsRUux".contains(flag)))
        .any(|&flag| flag == b'u')
}
