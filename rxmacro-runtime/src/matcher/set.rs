//! Sets of bytes, and the extent of a part of a pattern.

use crate::scan::work;

/// For each byte, `IN` or `OUT`. A class also has `DECODE`, and for a byte that starts only
/// members, their length.
pub type ByteSet = [u8; 256];

pub(super) const OUT: u8 = 0;
pub(super) const IN: u8 = 1;
/// The byte starts a character that must be decoded.
pub(super) const DECODE: u8 = u8::MAX;

/// The set of some bytes and ranges, written as between brackets but without escapes: `0-9_a-z`.
pub const fn set(members: &[u8]) -> ByteSet {
    let mut set = [OUT; 256];
    mark(&mut set, members, IN);
    set
}

/// [`set`] for a class: with the bytes that start some longer members, and for each length from 2 to
/// 4 those that start nothing else. There are none of the latter where the input may be invalid.
pub const fn wide_set(members: &[u8], some: &[u8], whole: [&[u8]; 3]) -> ByteSet {
    let mut set = set(members);
    mark(&mut set, some, DECODE);
    mark(&mut set, whole[0], 2);
    mark(&mut set, whole[1], 3);
    mark(&mut set, whole[2], 4);
    set
}

/// The compiler interprets this for each set of each rule. A loop over the bytes of a range would
/// make a debug build a sixth longer.
#[allow(unsafe_code)]
const fn mark(set: &mut ByteSet, mut ranges: &[u8], mark: u8) {
    while let [first, rest @ ..] = ranges {
        let first = *first as usize;
        if let [b'-', last, rest @ ..] = rest {
            assert!(first <= *last as usize);
            // SAFETY: both ends of the range are bytes, and so are indexes of the set.
            unsafe {
                (set as *mut ByteSet as *mut u8)
                    .add(first)
                    .write_bytes(mark, *last as usize - first + 1)
            };
            ranges = rest;
        } else {
            (set[first], ranges) = (mark, rest);
        }
    }
}

/// The length and the bytes of what a part of a pattern can match.
#[derive(Clone, Copy)]
pub struct Reach {
    pub min: usize,
    pub max: usize,
    /// `None` for any bytes.
    pub bytes: Option<&'static ByteSet>,
}

impl Reach {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn contains(&self, byte: u8) -> bool {
        self.bytes.is_none_or(|bytes| bytes[byte as usize] == IN)
    }

    /// The earliest start, not before `floor`, of a part that reaches `end`.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn step_back(&self, text: &[u8], end: usize, floor: usize) -> usize {
        let floor = floor.max(end.saturating_sub(self.max));
        let (Some(bytes), Some(part)) = (self.bytes, text.get(floor..end)) else { return floor };
        let outside = part.iter().rposition(|&byte| bytes[byte as usize] != IN);
        let start = floor + outside.map_or(0, |at| at + 1);
        work::count(end - start);
        start
    }
}
