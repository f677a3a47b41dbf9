//! The tables of a probe, which looks up a byte's two halves and keeps the buckets that both are in.
//!
//! This is the lookup of Teddy and of Hyperscan's shufti, one vector shuffle for each half. `[0-9a-f]` takes
//! two buckets: the high half 3 with the low halves 0 to 9, and the high half 6 with 1 to 6.

use alloc::vec::Vec;

use crate::tree::ByteSet;

/// One for each bit of a table's entries.
pub const BUCKETS: usize = 8;

/// A table in which every member of the set is in some bucket.
pub fn for_set(set: ByteSet) -> [u8; 32] {
    table(&rectangles(set))
}

/// A table with a bucket for each of at most eight sets.
pub fn for_buckets(sets: &[ByteSet]) -> [u8; 32] {
    table(&sets.iter().copied().map(Rectangle::around).collect::<Vec<_>>())
}

/// The bytes that have one of some high halves and one of some low halves: what a bucket can hold.
#[derive(Clone, Copy)]
pub struct Rectangle {
    high: u16,
    low: u16,
}

impl Rectangle {
    fn rows(set: ByteSet) -> impl Iterator<Item = Rectangle> {
        (0..16)
            .map(move |row| Rectangle { high: 1 << row, low: set.row(row) })
            .filter(|row| row.low != 0)
    }

    pub fn around(set: ByteSet) -> Rectangle {
        let (mut rectangle, mut row) = (Rectangle { high: 0, low: 0 }, 0);
        while row < 16 {
            let low = set.row(row);
            rectangle.high |= u16::from(low != 0) << row;
            rectangle.low |= low;
            row += 1;
        }
        rectangle
    }

    pub fn bytes(self) -> ByteSet {
        ByteSet::of_rows(self.high, self.low)
    }

    pub fn or(self, other: Rectangle) -> Rectangle {
        Rectangle { high: self.high | other.high, low: self.low | other.low }
    }
}

/// At most eight that cover the set. If that cannot be exact, the excess is beyond ASCII.
pub fn rectangles(set: ByteSet) -> Vec<Rectangle> {
    let mut rectangles: Vec<Rectangle> = Vec::new();
    for row in Rectangle::rows(set) {
        match rectangles
            .iter()
            .position(|known| known.low == row.low)
            .or((rectangles.len() == BUCKETS).then_some(BUCKETS - 1))
        {
            Some(at) => rectangles[at] = rectangles[at].or(row),
            None => rectangles.push(row),
        }
    }
    rectangles
}

fn table(buckets: &[Rectangle]) -> [u8; 32] {
    core::array::from_fn(|entry| {
        let holds = |bucket: &Rectangle| {
            (u32::from(bucket.high) << 16 | u32::from(bucket.low)) >> entry & 1 == 1
        };
        buckets.iter().rfold(0, |bits, bucket| bits << 1 | u8::from(holds(bucket)))
    })
}
