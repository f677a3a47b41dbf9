//! A guess at how often each byte occurs in prose, logs, markup and code.

use super::ByteSet;

/// Occurrences in about 10,000 bytes of a text that is mostly ASCII.
const fn usual(byte: u8) -> u16 {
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
        0xC3 | 0xCE | 0xCF | 0xD0 | 0xD1 | 0xD7 | 0xD8 | 0xE2..=0xE9 => 15,
        0x80..=0xBF => 2,
        _ => 1,
    }
}

/// Occurrences in 10,000 bytes of a text in a script that has the byte. There, nearly all characters
/// start with the same few bytes, and it is their last that tell them apart.
const fn in_its_script(byte: u8) -> u16 {
    match byte {
        0x80..=0x8F | 0xB0..=0xBF => 130,
        0x90..=0xAF => 50,
        0xCE | 0xCF | 0xD0 | 0xD1 | 0xD7..=0xD9 | 0xE0 | 0xE3 => 2500,
        0xC3..=0xC5 | 0xE1 | 0xE4..=0xED => 500,
        0xC2 | 0xE2 | 0xEF | 0xF0 => 100,
        _ => 20,
    }
}

/// For each eight bytes, the sum of the weights of each subset.
struct Sums {
    subsets: [[u16; 256]; 32],
    total: u32,
}

impl Sums {
    const fn of(is_usual: bool) -> Sums {
        let (mut sums, mut byte) = (Sums { subsets: [[0; 256]; 32], total: 0 }, 0);
        while byte < 256 {
            let weight = if is_usual { usual(byte as u8) } else { in_its_script(byte as u8) };
            let (subsets, bit, mut lower) = (&mut sums.subsets[byte / 8], 1 << (byte % 8), 0);
            while lower < bit {
                subsets[bit + lower] = subsets[lower] + weight;
                lower += 1;
            }
            (sums.total, byte) = (sums.total + weight as u32, byte + 1);
        }
        sums
    }
}

static USUAL: Sums = Sums::of(true);
static IN_ITS_SCRIPT: Sums = Sums { total: 10_000, ..Sums::of(false) };

/// The share of a text's bytes that are in the set. Whoever looks for bytes that are all beyond ASCII
/// probably has a text in their script.
pub fn frequency(set: ByteSet) -> f64 {
    let Sums { subsets, total } =
        if set.overlaps(ByteSet::ASCII) { &USUAL } else { &IN_ITS_SCRIPT };
    let ([low, high], mut sum, mut at) = (set.bits(), 0, 0);
    // A plain loop, since this runs unoptimised thousands of times for a rule.
    while at < 16 {
        sum += subsets[at][low[at] as usize] as u32 + subsets[16 + at][high[at] as usize] as u32;
        at += 1;
    }
    f64::from(sum.min(*total)) / f64::from(*total)
}

pub fn rarest(bytes: &[u8]) -> Option<u8> {
    let weight = |&byte: &u8| if byte.is_ascii() { usual(byte) } else { in_its_script(byte) };
    bytes.iter().copied().min_by_key(weight)
}
