//! A few ranges of bytes, in the form in which a vector is tested against them.

/// Up to four ranges. Each is what moves its first byte to the lowest signed value, and the first value
/// after it when so moved, so that one comparison tests both ends.
///
/// Both fill a whole vector. Generated code would have the compiler see to that, but to the interpreter
/// a class is no constant.
#[derive(PartialEq)]
pub struct Ranges(pub(super) [[[u8; 16]; 2]; 4]);

const LOWEST: u8 = i8::MIN as u8;

impl Ranges {
    pub(crate) const ASCII: &Ranges = &Ranges::new(b"\0\x80");

    /// From the first byte and the length of each.
    pub const fn new(pairs: &[u8]) -> Ranges {
        let (mut ranges, mut at) = ([[[LOWEST; 16]; 2]; 4], 0);
        while 2 * at < pairs.len() {
            let (first, len) = (pairs[2 * at], pairs[2 * at + 1]);
            ranges[at] = [[LOWEST.wrapping_sub(first); 16], [LOWEST.wrapping_add(len); 16]];
            at += 1;
        }
        Ranges(ranges)
    }

    /// The first byte and the length of each range that is not empty.
    #[cfg_attr(optimized, inline(always))]
    pub fn pairs(&self) -> impl Iterator<Item = [u8; 2]> {
        let pairs =
            self.0.iter().map(|[shift, end]| [LOWEST.wrapping_sub(shift[0]), end[0] ^ LOWEST]);
        pairs.take_while(|&[_, len]| len > 0)
    }
}
