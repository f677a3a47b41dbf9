//! The code page Windows-1252, as the WHATWG Encoding Standard has it.

use alloc::vec::Vec;

/// Text is converted in blocks of this size, most of which are ASCII and are only copied.
pub(super) const BLOCK: usize = 64;

/// The characters of the bytes from 0x80. All others are those of Latin-1.
const HIGH: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8D}', 'Ž', '\u{8F}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9D}', 'ž', 'Ÿ',
];

#[inline]
pub(super) fn decode(byte: u8) -> char {
    match byte {
        0x80..0xA0 => HIGH[usize::from(byte - 0x80)],
        _ => char::from(byte),
    }
}

#[inline]
pub(super) fn encode(c: char) -> Option<u8> {
    match c {
        '\0'..'\u{80}' | '\u{A0}'..='\u{FF}' => u8::try_from(c).ok(),
        _ => (0x80..0xA0).find(|&byte| decode(byte) == c),
    }
}

/// Appends the bytes of the characters that have one.
pub(super) fn encode_all(mut text: &str, output: &mut Vec<u8>) {
    while !text.is_empty() {
        let end = (0..=BLOCK).rfind(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
        let (block, rest) = text.split_at(end);
        match block.is_ascii() {
            true => output.extend_from_slice(block.as_bytes()),
            false => output.extend(block.chars().filter_map(encode)),
        }
        text = rest;
    }
}
