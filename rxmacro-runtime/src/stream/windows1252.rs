//! The code page Windows-1252, as the WHATWG Encoding Standard has it.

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
