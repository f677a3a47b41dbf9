//! Character classes, and runs of them.
//!
//! A class is tested in up to three steps, of which ASCII needs only the first. For Unicode `\w`:
//!
//! | text | test |
//! | --- | --- |
//! | `a` | a table of 256 bytes says that it is a member of length 1 |
//! | `é` | that table says "decode", and a bitmap of the characters below U+0800 has the answer |
//! | `語` | the same, and then a Unicode table that all rules share, with the class's own exceptions |

use alloc::borrow::Cow;

use crate::scan::{self, Ranges};
use crate::set::{ByteTable, DECODE, IN, OUT};
use crate::unicode::is_continuation;
use crate::unicode::{Decoded, Table, decode};
use crate::work;

/// A set of characters or of bytes.
#[derive(PartialEq)]
pub struct Class {
    pub bytes: ByteTable,
    /// Bytes that never end a run.
    pub ranges: Ranges,
    /// Whether `ranges` has the bytes of longer members too, as it can if all characters beyond
    /// ASCII are members and the input is text.
    pub is_bytewise: bool,
    /// The bytes that end a run, if there are at most three.
    pub stops: Option<Cow<'static, [u8]>>,
    /// A bit for each character below U+0800, which takes in the alphabets of Europe and the Near East.
    /// It is read only beyond ASCII, and is empty if it has no member there or is never read.
    pub pairs: Cow<'static, [u8]>,
    /// Beyond those, the members are those of this table, except that membership is inverted from
    /// each character in `flips` on. Those are sorted, four bytes each, little-endian.
    pub table: Option<&'static Table>,
    pub flips: Cow<'static, [u8]>,
}

impl Class {
    /// The length of the member at `at`, or 0 if there is none.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn member(&self, text: &[u8], at: usize) -> usize {
        if at >= text.len() {
            return 0;
        }
        match self.bytes[text[at] as usize] {
            IN => 1,
            DECODE => self.wide_member(&text[at..]),
            len => len as usize,
        }
    }

    /// Whether a member may start at `at`, as far as one byte can tell.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn may_start(&self, text: &[u8], at: usize) -> bool {
        text.get(at).is_some_and(|&byte| self.bytes[byte as usize] != OUT)
    }

    #[inline(never)]
    fn wide_member(&self, rest: &[u8]) -> usize {
        self.decoded_member(rest)
    }

    #[cfg_attr(optimized, inline(always))]
    fn decoded_member(&self, rest: &[u8]) -> usize {
        match *rest {
            [a @ 0xC2..0xE0, b @ 0x80..0xC0, ..] => {
                if self.contains_pair(a, b) {
                    2
                } else {
                    0
                }
            }
            _ => self.long_member(rest),
        }
    }

    /// Whether the character with these two bytes is a member.
    #[cfg_attr(optimized, inline(always))]
    fn contains_pair(&self, a: u8, b: u8) -> bool {
        let at = 8 * usize::from(a & 0x1F) + usize::from(b & 0x3F) / 8;
        self.pairs.get(at).is_some_and(|bits| bits >> (b % 8) & 1 == 1)
    }

    #[inline(never)]
    fn long_member(&self, rest: &[u8]) -> usize {
        match decode(rest) {
            Decoded::Char(c, len) if self.contains_long(c) => len,
            _ => 0,
        }
    }

    /// Whether a character of three or four bytes is a member.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn contains_long(&self, c: u32) -> bool {
        let listed = self.table.is_some_and(|table| table.contains(c));
        if self.flips.is_empty() {
            return listed;
        }
        let flips = self.flips.as_chunks().0.partition_point(|&flip| u32::from_le_bytes(flip) <= c);
        listed != (flips % 2 == 1)
    }

    /// Whether more text could bring a member to `at`, where there is none now.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn is_cut_off(&self, text: &[u8], at: usize) -> bool {
        at >= text.len()
            || (self.bytes[text[at] as usize] != OUT && decode(&text[at..]) == Decoded::Short)
    }

    /// The length of the run of members at `at`, if one vector is enough to find it. Most runs are
    /// short, and this finds their end without a branch that depends on their length.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn short_run(&self, text: &[u8], at: usize) -> Option<usize> {
        let chunk = text.get(at..)?.first_chunk()?;
        let len = scan::prefix_in_ranges(chunk, &self.ranges);
        work::count(len);
        (self.bytes[*chunk.get(len)? as usize] == OUT).then_some(len)
    }

    /// How many members of one byte each, up to `most`, are quickly found at `at`. There may be more.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn narrow_prefix(&self, text: &[u8], at: usize, most: usize) -> usize {
        let (rest, mut len) = (text.get(at..).unwrap_or_default(), 0);
        if most <= 4 {
            while len < most && rest.get(len).is_some_and(|&byte| self.bytes[byte as usize] == IN) {
                len += 1;
            }
        }
        while most > 4
            && let Some(chunk) = rest[len..].first_chunk()
        {
            let mut found = scan::prefix_in_ranges(chunk, &self.ranges);
            if self.is_bytewise {
                found = found.min(scan::prefix_in_ranges(chunk, Ranges::ASCII));
            }
            len += found;
            if found < 16 || most <= 16 || len >= most {
                break;
            }
        }
        work::count(len);
        len.min(most)
    }

    /// The end of the run of members at `at`.
    #[inline(never)]
    pub(crate) fn run(&self, text: &[u8], start: usize) -> usize {
        if start + 16 <= text.len() {
            return self.long_run(text, start);
        }
        let mut at = start;
        while at < text.len() && self.bytes[text[at] as usize] == IN {
            at += 1;
        }
        work::count(at - start);
        if self.may_start(text, at) { self.take(text, at, usize::MAX).0 } else { at }
    }

    #[inline(never)]
    fn long_run(&self, text: &[u8], mut at: usize) -> usize {
        if let Some(stops) = self.stops.as_deref() {
            let rest = text.get(at..).unwrap_or_default();
            let stop = match *stops {
                [a] => memchr::memchr(a, rest),
                [a, b] => memchr::memchr2(a, b, rest),
                [a, b, c] => memchr::memchr3(a, b, c, rest),
                _ => None,
            };
            work::count(stop.unwrap_or(rest.len()));
            return at + stop.unwrap_or(rest.len());
        }
        if text.get(at).is_some_and(u8::is_ascii) {
            at += self.narrow_prefix(text, at, usize::MAX);
        }
        self.take(text, at, usize::MAX).0
    }

    /// A place no later than the last `count` members of a run that has come to `at`; or `at` itself, if
    /// the run ends there. This looks only so far ahead, since the attempt may be an anchored one.
    #[inline(never)]
    pub(crate) fn last_members(&self, text: &[u8], at: usize, count: usize) -> usize {
        const FARTHEST: usize = 32;
        let (end, _) = self.take(text, at, FARTHEST);
        if end == at {
            return at;
        }
        let floor = end.saturating_sub(4 * count);
        work::count(end - floor);
        let mut starts = (floor..end).rev().filter(|&at| !is_continuation(text[at]));
        starts.nth(count - 1).unwrap_or(floor)
    }

    /// Goes over at most `most` members, one at a time. Gives their end, and how many more there might
    /// have been.
    #[inline(never)]
    pub(crate) fn take(&self, text: &[u8], start: usize, mut most: usize) -> (usize, usize) {
        let mut at = start;
        while at < text.len() && most > 0 {
            // A branch for each length, so that the next byte can be loaded before this one is known.
            match self.bytes[text[at] as usize] {
                OUT => break,
                IN => at += 1,
                len if len != DECODE => at += if len == 2 { 2 } else { usize::from(len) },
                _ => match self.decoded_member(&text[at..]) {
                    0 => break,
                    2 => at += 2,
                    len => at += len,
                },
            }
            most -= 1;
        }
        work::count(at - start);
        (at, most)
    }
}
