//! A guess at how often each byte occurs in prose, logs, markup and code. A wrong guess costs time,
//! never a match.

use crate::tree::ByteSet;

/// Occurrences in about 10,000 bytes.
const fn weight(byte: u8) -> u32 {
    match byte {
        b' ' => 1300,
        b'e' => 750,
        b't' | b'a' | b'o' | b'i' | b'n' | b's' | b'r' => 450,
        b'h' | b'l' | b'd' | b'c' | b'u' | b'm' | b'p' => 220,
        b'0'..=b'2' | b'\n' | b'.' => 180,
        b'3'..=b'9' | b'f' | b'g' | b'w' | b'y' | b'b' | b',' | b'\r' => 110,
        b'v' | b'k' | b'-' | b'_' | b':' | b'/' | b'"' | b'=' | b'<' | b'>' => 60,
        b'(' | b')' | b'\'' | b'\t' | b'x' | b';' => 30,
        b'A'..=b'Z' | b'[' | b']' | b'{' | b'}' | b'j' | b'q' | b'z' | b'*' => 15,
        b'!' | b'?' | b'&' | b'#' | b'+' | b'%' | b'\\' => 8,
        b'$' | b'@' | b'^' | b'`' | b'|' | b'~' => 3,
        // In a text of one script, nearly every character starts with the same few bytes.
        0xC3 | 0xCE | 0xCF | 0xD0 | 0xD1 | 0xD7 | 0xD8 | 0xE3..=0xE9 => 15,
        0x80..=0xBF => 2,
        _ => 1,
    }
}

/// The sum of the weights of all lower bytes.
const BELOW: [u32; 257] = {
    let (mut sums, mut byte) = ([0; 257], 0);
    while byte < 256 {
        sums[byte + 1] = sums[byte] + weight(byte as u8);
        byte += 1;
    }
    sums
};

/// The share of a text's bytes that are in the set.
pub fn frequency(set: ByteSet) -> f64 {
    let sum: u32 =
        set.ranges().map(|(low, high)| BELOW[high as usize + 1] - BELOW[low as usize]).sum();
    f64::from(sum) / f64::from(BELOW[256])
}

pub fn rarest(bytes: &[u8]) -> Option<u8> {
    bytes.iter().copied().min_by_key(|&byte| weight(byte))
}
