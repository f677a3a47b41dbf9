//! Sets of characters, or of bytes, and what they look like in UTF-8.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;

use once_cell::race::OnceBox;
use regex_syntax::hir;
use rxmacro_matcher::{Shared, class, unicode};

use super::ByteSet;

const END: u32 = char::MAX as u32 + 1;

const FIRST_BY_LEN: [ByteSet; 4] = [
    ByteSet::ASCII,
    ByteSet::range(0xC2, 0xDF),
    ByteSet::range(0xE0, 0xEF),
    ByteSet::range(0xF0, 0xF4),
];

/// Cheap to clone.
#[derive(Clone)]
pub struct Class(Arc<Members>);

struct Members {
    /// For each length of a member, from 1 to 4 bytes, the bytes that members of it start with.
    first_by_len: [ByteSet; 4],
    /// Whether members are bytes. Never so for a class of ASCII alone, which is both.
    is_bytes: bool,
    /// The values at which membership changes, in order.
    edges: Vec<u32>,
    /// The class as the matcher reads it in text, and in bytes, once it has been needed.
    layouts: [OnceBox<Shared<class::Class>>; 2],
}

impl Class {
    fn new(edges: Vec<u32>, is_bytes: bool) -> Class {
        let is_bytes = is_bytes && edges.last().is_some_and(|&end| end > 0x80);
        let (mut first, mut from) = (ByteSet::EMPTY, 0);
        // Skipping by search, since a large class has far more edges than there are bytes.
        while let edge = edges.partition_point(|&edge| edge <= from)
            && let Some(&end) = edges.get(edge | 1)
        {
            let ends = [from.max(edges[edge & !1]), end - 1];
            let [low, high] = ends.map(|end| if is_bytes { end as u8 } else { first_byte(end) });
            first |= ByteSet::range(low, high);
            from = if is_bytes { end } else { starting_with(high).1 };
        }
        let first_by_len = match is_bytes {
            true => [first, ByteSet::EMPTY, ByteSet::EMPTY, ByteSet::EMPTY],
            false => FIRST_BY_LEN.map(|all| first & all),
        };
        Class(Arc::new(Members { first_by_len, is_bytes, edges, layouts: Default::default() }))
    }

    fn from_ranges(ranges: impl Iterator<Item = (u32, u32)>, is_bytes: bool) -> Class {
        let mut edges = Vec::with_capacity(2 * ranges.size_hint().0);
        for (first, last) in ranges {
            if edges.last() == Some(&first) {
                edges.pop();
            } else {
                edges.push(first);
            }
            // Surrogates never occur. Counting them in closes the gap that they would leave.
            edges.push(if last == 0xD7FF { 0xE000 } else { last + 1 });
        }
        Class::new(edges, is_bytes)
    }

    pub fn from_hir(class: &hir::Class) -> Class {
        match class {
            hir::Class::Unicode(class) => Class::from_ranges(
                class.iter().map(|range| (range.start() as u32, range.end() as u32)),
                false,
            ),
            hir::Class::Bytes(class) => Class::from_ranges(
                class.iter().map(|range| (range.start() as u32, range.end() as u32)),
                true,
            ),
        }
    }

    /// A class of our own, in the syntax of a pattern.
    pub fn parse(pattern: &str) -> Class {
        match regex_syntax::parse(pattern).map(hir::Hir::into_kind) {
            Ok(hir::HirKind::Class(class)) => Class::from_hir(&class),
            _ => unreachable!("{pattern} is a class"),
        }
    }

    /// The class of a literal that is one character or one byte.
    pub fn single(literal: &[u8]) -> Option<Class> {
        match (literal, first_character(literal)) {
            (&[byte], _) => Some(Class::new(vec![byte as u32, byte as u32 + 1], true)),
            (_, Some(c)) if c.len_utf8() == literal.len() => {
                Some(Class::new(vec![c as u32, c as u32 + 1], false))
            }
            _ => None,
        }
    }

    /// `\w`, with Unicode or without.
    pub fn word(unicode: bool) -> &'static Class {
        static WORDS: [OnceBox<Class>; 2] = [OnceBox::new(), OnceBox::new()];
        WORDS[usize::from(unicode)].get_or_init(|| {
            let edges = unicode::WORD.edges.iter().take_while(|&&edge| unicode || edge < 0x80);
            Box::new(Class::new(edges.copied().collect(), false))
        })
    }

    /// `\d`
    pub fn digit() -> &'static Class {
        static DIGIT: OnceBox<Class> = OnceBox::new();
        DIGIT.get_or_init(|| Box::new(Class::new(unicode::ND.edges.to_vec(), false)))
    }

    /// The class as the matcher reads it.
    pub fn laid_out(&self, is_bytes: bool) -> Shared<class::Class> {
        let lay_out = || Box::new(Shared::new(super::layout::of(self, is_bytes)));
        self.0.layouts[usize::from(is_bytes)].get_or_init(lay_out).clone()
    }

    pub fn edges(&self) -> &[u32] {
        &self.0.edges
    }

    pub fn is_bytes(&self) -> bool {
        self.0.is_bytes
    }

    /// For each length of a member, from 1 to 4 bytes, the bytes that members of it start with.
    pub fn first_by_len(&self) -> &[ByteSet; 4] {
        &self.0.first_by_len
    }

    /// The members that are one byte long.
    pub fn narrow(&self) -> ByteSet {
        self.0.first_by_len[0]
    }

    /// The bytes that longer members start with.
    pub fn wide_starts(&self) -> ByteSet {
        let [_, two, three, four] = self.0.first_by_len;
        two | three | four
    }

    pub fn first_bytes(&self) -> ByteSet {
        self.narrow() | self.wide_starts()
    }

    pub fn last_bytes(&self) -> ByteSet {
        if self.wide_starts().is_empty() {
            self.narrow()
        } else {
            self.narrow() | ByteSet::CONTINUATION
        }
    }

    /// For each length from 2 to 4, the bytes that start only members, all of that length.
    pub fn whole_starts(&self) -> [ByteSet; 3] {
        let is_whole = |&byte: &u8| {
            let (start, end, _) = starting_with(byte);
            let edge = self.edges().partition_point(|&edge| edge <= start);
            edge % 2 == 1 && self.edges()[edge] >= end
        };
        let [_, wide @ ..] = self.0.first_by_len;
        wide.map(|starts| ByteSet::of(&Vec::from_iter(starts.iter().filter(is_whole))))
    }

    /// For members of each length from 2 to 4, the bytes that can stand at each offset after the first.
    pub fn later_bytes(&self) -> [[ByteSet; 3]; 3] {
        const MOST_LISTED: usize = 128;
        let wide = self.edges().chunks(2).flat_map(|range| range[0].max(0x80)..range[1]);
        let is_few = !self.is_bytes() && self.edges().len() <= MOST_LISTED;
        if !is_few || wide.clone().nth(MOST_LISTED).is_some() {
            return [[ByteSet::CONTINUATION; 3]; 3];
        }
        let mut sets = [[ByteSet::EMPTY; 3]; 3];
        for c in wide.filter_map(char::from_u32) {
            let later = c.encode_utf8(&mut [0; 4]).as_bytes()[1..].to_vec();
            for (set, byte) in sets[later.len() - 1].iter_mut().zip(later) {
                *set |= ByteSet::range(byte, byte);
            }
        }
        sets
    }

    /// The second bytes of the members that start with a byte, which must be the first of two.
    pub fn after(&self, first: u8) -> ByteSet {
        let (start, ..) = starting_with(first);
        let is_member = |&second: &u8| self.contains(start + u32::from(second % 64));
        ByteSet::of(&Vec::from_iter(ByteSet::CONTINUATION.iter().filter(is_member)))
    }

    /// Whether every character beyond ASCII is a member.
    pub fn has_all_wide(&self) -> bool {
        matches!(self.edges(), [.., 0..=0x80, END])
    }

    fn contains(&self, value: u32) -> bool {
        self.edges().partition_point(|&edge| edge <= value) % 2 == 1
    }

    /// Whether a range has members, and whether it has other values.
    fn meets(&self, [start, end]: [u32; 2]) -> (bool, bool) {
        let edge = self.edges().partition_point(|&edge| edge <= start);
        let has_both = self.edges().get(edge).is_some_and(|&next| next < end);
        (has_both || edge % 2 == 1, has_both || edge % 2 == 0)
    }

    /// Whether the literal is sure to start with a member.
    pub fn starts(&self, literal: &[u8]) -> bool {
        first_character(literal)
            .is_some_and(|c| self.contains(c.into()) && (c.is_ascii() || !self.is_bytes()))
    }

    /// Whether a member and the literal can stand at the same place.
    pub fn overlaps_literal(&self, literal: &[u8]) -> bool {
        match first_character(literal) {
            Some(c) if !self.is_bytes() => self.contains(c.into()),
            _ => self.first_bytes().contains(literal[0]),
        }
    }

    /// Whether a member of each can stand at the same place.
    pub fn overlaps(&self, other: &Class) -> bool {
        if self.narrow().overlaps(other.narrow()) {
            true
        } else if self.is_bytes() != other.is_bytes() {
            // A byte may be any part of a character.
            !(self.wide_starts() | other.wide_starts()).is_empty()
        } else if self.edges().len() > other.edges().len() {
            other.overlaps(self)
        } else {
            self.wide_starts().overlaps(other.wide_starts())
                && ranges(self.edges()).any(|range| other.meets(range).0)
        }
    }

    pub fn is_subset(&self, other: &Class) -> bool {
        if self.narrow().overlaps(!other.narrow()) {
            return false;
        }
        self.wide_starts().is_empty()
            || self == other
            || (!other.is_bytes() && ranges(self.edges()).all(|range| !other.meets(range).1))
    }

    /// The members that start with none of the bytes.
    pub fn without_first(&self, bytes: ByteSet) -> Class {
        let removed = bytes.iter().map(|byte| match starting_with(byte) {
            _ if self.is_bytes() => [byte as u32, byte as u32 + 1],
            (start, end, _) => [start, end],
        });
        let removed: Vec<u32> = removed.filter(|[start, end]| start < end).flatten().collect();
        Class::new(combine(self.edges(), &removed, |a, b| a && !b), self.is_bytes())
    }

    /// The edges of the characters beyond ASCII that are in the class or within the other edges, but not both.
    pub(super) fn wide_difference(&self, other: &[u32]) -> Vec<u32> {
        if other == self.edges() {
            return Vec::new();
        }
        let difference = combine(self.edges(), other, |a, b| a != b);
        combine(&difference, &[0x80, END], |a, b| a && b)
    }
}

impl Ord for Class {
    fn cmp(&self, other: &Class) -> Ordering {
        let key = |class: &Class| (class.edges().len(), class.is_bytes());
        match Arc::ptr_eq(&self.0, &other.0) {
            true => Ordering::Equal,
            false => key(self).cmp(&key(other)).then_with(|| match self == other {
                true => Ordering::Equal,
                false => self.edges().cmp(other.edges()),
            }),
        }
    }
}

impl PartialOrd for Class {
    fn partial_cmp(&self, other: &Class) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Class {
    fn eq(&self, other: &Class) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.is_bytes() == other.is_bytes() && self.edges() == other.edges())
    }
}

impl Eq for Class {}

impl fmt::Debug for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(ranges(self.edges()).map(|[start, end]| start..end)).finish()
    }
}

fn ranges(edges: &[u32]) -> impl Iterator<Item = [u32; 2]> {
    edges.as_chunks().0.iter().copied()
}

/// The byte that starts the UTF-8 of a character.
fn first_byte(c: u32) -> u8 {
    match c {
        0..0x80 => c as u8,
        0x80..0x800 => 0xC0 | (c >> 6) as u8,
        0x800..0x1_0000 => 0xE0 | (c >> 12) as u8,
        _ => 0xF0 | (c >> 18) as u8,
    }
}

fn first_character(literal: &[u8]) -> Option<char> {
    literal[..literal.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

/// The range of the characters whose UTF-8 starts with the byte, and their length.
fn starting_with(byte: u8) -> (u32, u32, usize) {
    let value = byte as u32;
    match byte {
        0..=0x7F => (value, value + 1, 1),
        0x80..=0xC1 => (0x80, 0x80, 1),
        0xC2..=0xDF => ((value - 0xC0) << 6, (value - 0xBF) << 6, 2),
        0xE0..=0xEF => (((value - 0xE0) << 12).max(0x800), (value - 0xDF) << 12, 3),
        0xF0..=0xF4 => (((value - 0xF0) << 18).max(0x1_0000), ((value - 0xEF) << 18).min(END), 4),
        _ => (END, END, 1),
    }
}

/// The edges of the set of values for which `keep(in a, in b)` holds.
fn combine(mut a: &[u32], mut b: &[u32], keep: fn(bool, bool) -> bool) -> Vec<u32> {
    let (mut edges, mut in_a, mut in_b, mut inside) = (Vec::new(), false, false, false);
    // Slice patterns, since this runs unoptimised over a thousand edges at a time.
    loop {
        let at = match (a, b) {
            ([x, ..], [y, ..]) if *y < *x => *y,
            ([at, ..], _) | ([], [at, ..]) => *at,
            ([], []) => return edges,
        };
        while let [edge, rest @ ..] = a
            && *edge == at
        {
            (a, in_a) = (rest, !in_a);
        }
        while let [edge, rest @ ..] = b
            && *edge == at
        {
            (b, in_b) = (rest, !in_b);
        }
        if keep(in_a, in_b) != inside {
            inside = !inside;
            edges.push(at);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn first_bytes_are_those_of_the_members() {
        for pattern in
            [r"\w", r"\d", r"\s", ".", "[a-cé€😀]", r"[\x{7FF}\x{800}\x{D7FF}\x{10FFFF}]"]
        {
            let class = Class::parse(pattern);
            let mut expected = [ByteSet::EMPTY; 4];
            for c in class
                .edges()
                .chunks(2)
                .flat_map(|range| range[0]..range[1])
                .filter_map(char::from_u32)
            {
                expected[c.len_utf8() - 1] |=
                    ByteSet::of(&c.encode_utf8(&mut [0; 4]).as_bytes()[..1]);
            }
            assert_eq!(*class.first_by_len(), expected, "{pattern}");
        }
    }

    #[test]
    fn classes_that_share_first_bytes_need_not_overlap() {
        let space = Class::parse(r"\s");
        assert!(space.wide_starts().overlaps(Class::word(true).wide_starts()));
        assert!(!space.overlaps(Class::word(true)));
        assert!(
            Class::digit().is_subset(Class::word(true))
                && !Class::digit().is_subset(Class::word(false))
        );
    }
}
