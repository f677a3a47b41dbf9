//! Telling the letters of an alphabet beyond ASCII apart, although they all start with the same bytes.
//!
//! `(?i)ё` is `D0 81` or `D1 91`. With one set of bytes for each offset, `D1 81` would pass too, which is
//! the common letter `с`; and for `\p{Lu}`, every Cyrillic letter would. So such a class gets a bucket
//! for each of these first bytes, with only the second bytes that go with it.

use alloc::vec::Vec;

use super::nibbles::{BUCKETS, rectangles};
use super::offsets::ByteSets;
use crate::tree::{ByteSet, Class};

/// The first bytes of Greek and Cyrillic letters.
const FIRSTS: [u8; 4] = [0xCE, 0xCF, 0xD0, 0xD1];

/// Of the 64 characters that start with one byte. With more members, too few letters would be ruled out.
const MOST_MEMBERS: u32 = 48;

/// How many of the buckets ASCII may take.
const NARROW_BUCKETS: usize = 2;

/// Buckets in place of the `sets` of a part that starts with the class, if they rule out more.
pub fn buckets(class: &Class, sets: &ByteSets) -> Option<Vec<ByteSets>> {
    let firsts = FIRSTS.into_iter().filter(|&first| class.wide_starts().contains(first));
    let letters = Vec::from_iter(firsts.map(|first| (ByteSet::of(&[first]), class.after(first))));
    let is_telling = |&(_, seconds): &(_, ByteSet)| seconds.len() <= MOST_MEMBERS;
    if class.first_bytes().len() == 1 || !letters.iter().any(is_telling) {
        return None;
    }
    let narrow = Some(rectangles(class.narrow())).filter(|all| all.len() <= NARROW_BUCKETS)?;
    let [_, two, three, four] = *class.first_by_len();
    let others = [two & !ByteSet::of(&FIRSTS), three | four];
    let bucket = |(firsts, seconds): (ByteSet, ByteSet)| {
        let mut bucket = sets.clone();
        (bucket.sets[1], bucket.sets[2]) = (sets.sets[1] & firsts, sets.sets[2] & seconds);
        (!firsts.is_empty()).then_some(bucket)
    };
    let narrow = narrow.iter().map(|rectangle| (rectangle.bytes(), ByteSet::ALL));
    let rest = narrow.chain(others.map(|firsts| (firsts, ByteSet::CONTINUATION)));
    let mut buckets = Vec::from_iter(rest.filter_map(bucket));

    // A bucket widens its bytes to a rectangle. Where there is room, the second bytes are cut into those.
    let exact = Vec::from_iter(letters.iter().flat_map(|&(first, seconds)| {
        rectangles(seconds).into_iter().map(move |rectangle| (first, rectangle.bytes()))
    }));
    let letters = if buckets.len() + exact.len() <= BUCKETS { exact } else { letters };
    buckets.extend(letters.into_iter().filter_map(bucket));
    Some(buckets)
}
