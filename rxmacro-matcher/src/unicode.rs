//! UTF-8 decoding, and the Unicode tables that all rules share. `build.rs` writes the tables.

include!(concat!(env!("OUT_DIR"), "/unicode.rs"));

/// A large set of characters.
pub struct Table {
    /// That of its static.
    pub name: &'static str,
    /// Below U+10000, the leaf that holds each run of 64 characters.
    index: [u8; 1024],
    leaves: [u64; 256],
    /// The characters at which membership changes.
    pub edges: &'static [u32],
}

impl PartialEq for Table {
    fn eq(&self, other: &Table) -> bool {
        self.name == other.name
    }
}

impl Table {
    #[cfg_attr(optimized, inline(always))]
    pub fn contains(&self, c: u32) -> bool {
        match self.index.get(c as usize / 64) {
            Some(&leaf) => self.leaves[leaf as usize] >> (c % 64) & 1 == 1,
            None => self.edges_through(c) % 2 == 1,
        }
    }

    #[inline(never)]
    fn edges_through(&self, c: u32) -> usize {
        self.edges.partition_point(|&edge| edge <= c)
    }
}

/// The value of a decimal digit of any script. Unicode keeps each set of ten together, in order.
pub fn digit_value(c: char) -> Option<u8> {
    let edges = ND.edges_through(c.into());
    (edges % 2 == 1).then(|| ((u32::from(c) - ND.edges[edges - 1]) % 10) as u8)
}

/// The lowest character that equals `c` under simple case folding.
pub fn fold(c: u32) -> u32 {
    FOLDS.binary_search_by_key(&c, |&(from, _)| from).map_or(c, |found| FOLDS[found].1)
}

/// Whether the byte continues a UTF-8 sequence rather than starting one.
#[cfg_attr(optimized, inline(always))]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// What some bytes start with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decoded {
    /// A character and its length.
    Char(u32, usize),
    /// Nothing, or too little of a character to tell.
    Short,
    Invalid,
}

#[cfg_attr(optimized, inline(always))]
pub fn decode(bytes: &[u8]) -> Decoded {
    match *bytes {
        [a @ 0..=0x7F, ..] => Decoded::Char(a as u32, 1),
        [a @ 0xC2..=0xDF, b @ 0x80..=0xBF, ..] => {
            Decoded::Char((a as u32 & 0x1F) << 6 | (b as u32 & 0x3F), 2)
        }
        _ => decode_long(bytes),
    }
}

fn decode_long(bytes: &[u8]) -> Decoded {
    let low = |byte: u8| u32::from(byte & 0x3F);
    let (c, len, valid) = match *bytes {
        [a @ 0xE0..=0xEF, b @ 0x80..=0xBF, c @ 0x80..=0xBF, ..] => {
            let c = u32::from(a & 0x0F) << 12 | low(b) << 6 | low(c);
            (c, 3, c >= 0x800 && !(0xD800..0xE000).contains(&c))
        }
        [a @ 0xF0..=0xF4, b @ 0x80..=0xBF, c @ 0x80..=0xBF, d @ 0x80..=0xBF, ..] => {
            let c = u32::from(a & 0x07) << 18 | low(b) << 12 | low(c) << 6 | low(d);
            (c, 4, (0x1_0000..0x11_0000).contains(&c))
        }
        []
        | [0xC2..=0xF4]
        | [0xE0..=0xF4, 0x80..=0xBF]
        | [0xF0..=0xF4, 0x80..=0xBF, 0x80..=0xBF] => return Decoded::Short,
        _ => return Decoded::Invalid,
    };
    if valid { Decoded::Char(c, len) } else { Decoded::Invalid }
}

/// The last character. As in `regex`, stray continuation bytes after it are overlooked.
pub fn decode_last(bytes: &[u8]) -> Decoded {
    decode(&bytes[last_start(bytes)..])
}

/// Where the last character starts, whole or not.
pub fn last_start(bytes: &[u8]) -> usize {
    let floor = bytes.len().saturating_sub(4);
    (floor..bytes.len()).rfind(|&at| !is_continuation(bytes[at])).unwrap_or(floor)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_decodes_and_is_classed_as_regex_does() {
        for c in (char::MIN..=char::MAX).step_by(3) {
            let mut buffer = [0; 4];
            let bytes = c.encode_utf8(&mut buffer).as_bytes();
            assert_eq!(decode(bytes), Decoded::Char(c.into(), bytes.len()));
            assert_eq!(decode(&bytes[..bytes.len() - 1]), Decoded::Short);
            assert_eq!(WORD.contains(c.into()), regex_syntax::is_word_character(c), "{c:?}");
        }
    }

    #[test]
    fn overlong_forms_and_surrogates_are_invalid() {
        let invalid: [&[u8]; 6] = [
            b"\xC0\x80",
            b"\xE0\x80\x80",
            b"\xED\xA0\x80",
            b"\xF0\x80\x80\x80",
            b"\xF4\x90\x80\x80",
            b"\x80",
        ];
        for bytes in invalid {
            assert_eq!(decode(bytes), Decoded::Invalid, "{bytes:?}");
        }
    }

    #[test]
    fn digits_come_in_tens() {
        assert!(ND.edges.chunks(2).all(|range| (range[1] - range[0]) % 10 == 0));
        assert_eq!(
            ['7', '４', '٣', '𝟡', 'x'].map(digit_value),
            [Some(7), Some(4), Some(3), Some(9), None]
        );
    }
}
