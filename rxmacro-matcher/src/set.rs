//! Sets of bytes, and the extent of a part of a pattern.

use crate::shared::Shared;
use crate::work;

/// For each byte, `IN` or `OUT`. A class also has `DECODE`, and for a byte that starts only
/// members, their length; but none of those where the input may be invalid.
pub type ByteTable = [u8; 256];

pub const OUT: u8 = 0;
pub const IN: u8 = 1;
/// The byte starts a character that must be decoded.
pub const DECODE: u8 = u8::MAX;

/// The length and the bytes of what a part of a pattern can match.
#[derive(Clone)]
pub struct Reach {
    pub min: usize,
    pub max: usize,
    /// `None` for any bytes.
    pub bytes: Option<Shared<ByteTable>>,
}

impl Reach {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn table(&self) -> Option<&ByteTable> {
        self.bytes.as_deref()
    }

    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn contains(&self, byte: u8) -> bool {
        self.table().is_none_or(|bytes| bytes[byte as usize] == IN)
    }

    /// The earliest start, not before `floor`, of a part that reaches `end`.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn step_back(&self, text: &[u8], end: usize, floor: usize) -> usize {
        let floor = floor.max(end.saturating_sub(self.max));
        let (Some(bytes), Some(part)) = (self.table(), text.get(floor..end)) else { return floor };
        let outside = part.iter().rposition(|&byte| bytes[byte as usize] != IN);
        let start = floor + outside.map_or(0, |at| at + 1);
        work::count(end - start);
        start
    }
}
