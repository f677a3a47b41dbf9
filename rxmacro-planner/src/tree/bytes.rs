//! Sets of bytes.

use core::ops::{BitAnd, BitOr, BitOrAssign, Not};

use rxmacro_matcher::set::{ByteTable, IN, OUT};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ByteSet {
    ascii: u128,
    high: u128,
}

impl ByteSet {
    pub const EMPTY: ByteSet = ByteSet { ascii: 0, high: 0 };
    pub const ALL: ByteSet = ByteSet::range(0, 0xFF);
    pub const ASCII: ByteSet = ByteSet::range(0, 0x7F);
    /// The bytes of a UTF-8 sequence after its first.
    pub const CONTINUATION: ByteSet = ByteSet::range(0x80, 0xBF);

    /// Both ends are included.
    pub const fn range(low: u8, high: u8) -> ByteSet {
        const fn below(end: u32) -> u128 {
            if end >= 128 { u128::MAX } else { (1 << end) - 1 }
        }
        let (start, end) = (low as u32, high as u32 + 1);
        ByteSet {
            ascii: below(end) & !below(start),
            high: below(end.saturating_sub(128)) & !below(start.saturating_sub(128)),
        }
    }

    pub fn of(bytes: &[u8]) -> ByteSet {
        bytes.iter().fold(ByteSet::EMPTY, |set, &byte| set | ByteSet::range(byte, byte))
    }

    pub fn contains(self, byte: u8) -> bool {
        (if byte < 128 { self.ascii } else { self.high }) >> (byte % 128) & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self == ByteSet::EMPTY
    }

    pub fn overlaps(self, other: ByteSet) -> bool {
        !(self & other).is_empty()
    }

    pub fn len(self) -> u32 {
        self.ascii.count_ones() + self.high.count_ones()
    }

    /// The members whose high half is `row`, as a bit for each low half.
    pub fn row(self, row: usize) -> u16 {
        ((if row < 8 { self.ascii } else { self.high }) >> (16 * (row % 8))) as u16
    }

    /// The set in which each of the `rows`, a bit each, is `row`.
    pub fn of_rows(rows: u16, row: u16) -> ByteSet {
        let half = |rows: u8| {
            let (mut half, mut rows) = (0, rows);
            while rows != 0 {
                half |= u128::from(row) << (16 * rows.trailing_zeros());
                rows &= rows - 1;
            }
            half
        };
        ByteSet { ascii: half(rows as u8), high: half((rows >> 8) as u8) }
    }

    /// A bit for each byte, eight to an entry.
    pub fn bits(self) -> [[u8; 16]; 2] {
        [self.ascii.to_le_bytes(), self.high.to_le_bytes()]
    }

    /// The member, if there is just one.
    pub fn only(self) -> Option<u8> {
        self.first().filter(|_| self.len() == 1)
    }

    fn first(self) -> Option<u8> {
        match (self.ascii, self.high) {
            (0, 0) => None,
            (0, high) => Some(128 + high.trailing_zeros() as u8),
            (ascii, _) => Some(ascii.trailing_zeros() as u8),
        }
    }

    /// The members as ranges that include both ends, in order.
    pub fn ranges(mut self) -> impl Iterator<Item = (u8, u8)> {
        core::iter::from_fn(move || {
            let low = self.first()?;
            let high = (!self & ByteSet::range(low, 0xFF)).first().map_or(0xFF, |gap| gap - 1);
            self = self & !ByteSet::range(low, high);
            Some((low, high))
        })
    }

    /// Sets the entry of each member.
    pub fn fill(self, table: &mut [u8; 256], value: u8) {
        self.ranges().for_each(|(low, high)| table[low.into()..=high.into()].fill(value));
    }

    /// As the matcher reads it.
    pub fn table(self) -> ByteTable {
        let mut table = [OUT; 256];
        self.fill(&mut table, IN);
        table
    }

    pub fn iter(self) -> impl Iterator<Item = u8> {
        self.ranges().flat_map(|(low, high)| low..=high)
    }
}

impl BitOr for ByteSet {
    type Output = ByteSet;

    fn bitor(self, other: ByteSet) -> ByteSet {
        ByteSet { ascii: self.ascii | other.ascii, high: self.high | other.high }
    }
}

impl BitOrAssign for ByteSet {
    fn bitor_assign(&mut self, other: ByteSet) {
        *self = *self | other;
    }
}

impl BitAnd for ByteSet {
    type Output = ByteSet;

    fn bitand(self, other: ByteSet) -> ByteSet {
        ByteSet { ascii: self.ascii & other.ascii, high: self.high & other.high }
    }
}

impl Not for ByteSet {
    type Output = ByteSet;

    fn not(self) -> ByteSet {
        ByteSet { ascii: !self.ascii, high: !self.high }
    }
}
