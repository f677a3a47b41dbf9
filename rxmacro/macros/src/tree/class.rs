//! Sets of characters, or of bytes, and what they look like in UTF-8.

use std::sync::{Arc, LazyLock};

use regex_syntax::hir;

use super::ByteSet;

const END: u32 = char::MAX as u32 + 1;

/// Cheap to clone.
#[derive(Clone, Debug)]
pub struct Class(Arc<Members>);

#[derive(Debug, PartialEq)]
struct Members {
    /// For each length of a member, from 1 to 4 bytes, the bytes that members of it start with.
    first_by_len: [ByteSet; 4],
    /// Whether members are bytes. Never so for a class of ASCII alone, which is both.
    is_bytes: bool,
    /// The values at which membership changes, in order.
    edges: Vec<u32>,
}

impl Class {
    fn new(edges: Vec<u32>, is_bytes: bool) -> Class {
        let is_bytes = is_bytes && edges.last().is_some_and(|&end| end > 0x80);
        let mut first_by_len = [ByteSet::EMPTY; 4];
        let firsts = if is_bytes { 0..=0xFF } else { 0..=0xF4 };
        let mut edge = 0;
        for byte in firsts {
            let (start, end, len) =
                if is_bytes { (byte as u32, byte as u32 + 1, 1) } else { starting_with(byte) };
            // Skipping by search, since a large class has far more edges than there are bytes.
            if edge < edges.len() && edges[edge] <= start {
                edge += edges[edge..].partition_point(|&edge| edge <= start);
            }
            if edge == edges.len() {
                break;
            }
            if start < end && (edge % 2 == 1 || edges[edge] < end) {
                first_by_len[len - 1] |= ByteSet::range(byte, byte);
            }
        }
        Class(Arc::new(Members { first_by_len, is_bytes, edges }))
    }

    fn from_ranges(ranges: impl Iterator<Item = (u32, u32)>, is_bytes: bool) -> Class {
        let mut edges = Vec::new();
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

    /// A class of this crate's own, in the syntax of a pattern.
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
        static UNICODE: LazyLock<Class> = LazyLock::new(|| Class::parse(r"\w"));
        static ASCII: LazyLock<Class> = LazyLock::new(|| Class::parse(r"(?-u)\w"));
        if unicode { &UNICODE } else { &ASCII }
    }

    /// `\d`
    pub fn digit() -> &'static Class {
        static DIGIT: LazyLock<Class> = LazyLock::new(|| Class::parse(r"\d"));
        &DIGIT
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
        } else {
            self.wide_starts().overlaps(other.wide_starts())
                && !combine(self.edges(), other.edges(), |a, b| a && b).is_empty()
        }
    }

    pub fn is_subset(&self, other: &Class) -> bool {
        if self.narrow().overlaps(!other.narrow()) {
            return false;
        }
        self.wide_starts().is_empty()
            || self == other
            || (!other.is_bytes()
                && combine(self.edges(), other.edges(), |a, b| a && !b).is_empty())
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

    /// The edges of the characters beyond ASCII that are in one class but not in the other.
    pub fn wide_difference(&self, other: Option<&Class>) -> Vec<u32> {
        if other == Some(self) {
            return Vec::new();
        }
        let difference = combine(self.edges(), other.map_or(&[], Class::edges), |a, b| a != b);
        combine(&difference, &[0x80, END], |a, b| a && b)
    }
}

impl PartialEq for Class {
    fn eq(&self, other: &Class) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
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
