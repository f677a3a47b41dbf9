//! A few ranges of bytes, in the form in which a vector is tested against them.

/// Up to four ranges. Each is what moves its first byte to the lowest signed value, and the first value
/// after it when so moved, so that one comparison tests both ends.
///
/// Both fill a whole vector. Generated code would have the compiler see to that, but to the interpreter
/// a class is no constant.
#[derive(PartialEq)]
pub struct Ranges(pub [u8; 4 * 32]);

const LOWEST: u8 = i8::MIN as u8;

impl Ranges {
    pub(crate) const ASCII: &Ranges = &Ranges::new(&[[0, 0x80]]);

    /// From the first byte and the length of each.
    pub const fn new(pairs: &[[u8; 2]]) -> Ranges {
        let (mut ranges, mut at) = ([LOWEST; 4 * 32], 0);
        let vectors = ranges.as_chunks_mut().0;
        while at < pairs.len() {
            let [first, len] = pairs[at];
            vectors[2 * at] = [LOWEST.wrapping_sub(first); 16];
            vectors[2 * at + 1] = [LOWEST.wrapping_add(len); 16];
            at += 1;
        }
        Ranges(ranges)
    }

    /// The two vectors of one of the four.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn get(&self, at: usize) -> &[[u8; 16]; 2] {
        &self.0.as_chunks().0.as_chunks().0[at]
    }
}
