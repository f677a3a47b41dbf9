//! The columns of the table: the classes of characters that an NFA cannot tell apart.
//!
//! The first byte of a character mostly decides its column. Where it does not, as for `\p{Lu}`, it leads
//! to a node of a trie, and the next byte decides or leads on. The trie is kept small: a character that
//! it does not tell makes the table give up, which leaves the text to the other engines.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::{BitAnd, Not};

use rxmacro_matcher::dfa::NODE;
use rxmacro_matcher::lazy::{Assertion, Instruction};

use super::Positions;
use crate::plan::nfa::{Nfa, index};
use crate::tree::{ByteSet, Class, Look};

const MOST_NODES: usize = 64;

/// A class with more edges than this would fill the trie with rare scripts. It is followed only for two
/// bytes, and into the punctuation that is common in any text.
const MANY_EDGES: usize = 32;
const PUNCTUATION: u32 = 0x2000;

pub struct Alphabet {
    pub columns: Vec<Column>,
    pub by_byte: [u8; 256],
    pub trie: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Column {
    End,
    /// With the positions that can read it.
    Character(Side, Positions),
    /// A byte of a character after its first.
    Inside,
    Unknown,
}

/// What the assertions can tell of the character on one side of a place: a bit for each constant
/// below, and above those one for each assertion, which is set for the members of its class.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Side(u32);

impl Side {
    pub const EDGE: Side = Side(1);
    const LINE_FEED: Side = Side(2);
    const RETURN: Side = Side(4);

    fn member_for(assertion: usize) -> Side {
        Side(8 << assertion)
    }

    fn has(self, other: Side) -> bool {
        self.0 & other.0 != 0
    }
}

/// A bit for each assertion that holds between two characters.
pub fn holding(assertions: &[Assertion<Class>], before: Side, after: Side) -> u32 {
    let mut bits = 0;
    for (at, assertion) in assertions.iter().enumerate() {
        let (was, is) = (before.has(Side::member_for(at)), after.has(Side::member_for(at)));
        let ends_line = |side: Side| side.has(Side::EDGE) || side.has(Side::LINE_FEED);
        let is_in_crlf = before.has(Side::RETURN) && after.has(Side::LINE_FEED);
        let holds = match *assertion {
            Assertion::Neighbour { behind, negated, .. } => {
                (if behind { was } else { is }) != negated
            }
            Assertion::Look(look) => match look {
                Look::Start => before.has(Side::EDGE),
                Look::End => after.has(Side::EDGE),
                Look::StartLF => ends_line(before),
                Look::EndLF => ends_line(after),
                Look::StartCRLF => (ends_line(before) || before.has(Side::RETURN)) && !is_in_crlf,
                Look::EndCRLF => (ends_line(after) || after.has(Side::RETURN)) && !is_in_crlf,
                Look::WordAscii | Look::WordUnicode => was != is,
                Look::WordAsciiNegate | Look::WordUnicodeNegate => was == is,
                Look::WordStartAscii | Look::WordStartUnicode => !was && is,
                Look::WordEndAscii | Look::WordEndUnicode => was && !is,
                Look::WordStartHalfAscii | Look::WordStartHalfUnicode => !was,
                Look::WordEndHalfAscii | Look::WordEndHalfUnicode => !is,
            },
        };
        bits |= u32::from(holds) << at;
    }
    bits
}

/// What being in some set says about a character.
#[derive(Clone, Copy, Default)]
struct Properties {
    side: u32,
    readers: Positions,
}

impl Properties {
    fn and(self, other: Properties) -> Properties {
        Properties { side: self.side | other.side, readers: self.readers | other.readers }
    }

    fn column(self) -> Column {
        Column::Character(Side(self.side), self.readers)
    }
}

/// All that an NFA asks of a character.
#[derive(Default)]
struct Sets<'a> {
    bytes: Vec<(u8, Properties)>,
    classes: Vec<(&'a Class, Properties)>,
}

impl<'a> Sets<'a> {
    fn of(nfa: &'a Nfa, positions: &[usize]) -> Sets<'a> {
        fn note<K: PartialEq>(known: &mut Vec<(K, Properties)>, key: K, properties: Properties) {
            match known.iter_mut().find(|(known, _)| *known == key) {
                Some((_, known)) => *known = known.and(properties),
                None => known.push((key, properties)),
            }
        }
        let mut sets = Sets::default();
        for (&at, bit) in positions.iter().zip(1..) {
            let reader = Properties { side: 0, readers: 1 << bit };
            match nfa.instructions[at] {
                Instruction::Byte(byte, _) => note(&mut sets.bytes, byte, reader),
                Instruction::Class(class, _) => {
                    note(&mut sets.classes, &nfa.classes[class as usize], reader)
                }
                _ => {}
            }
        }
        for (at, assertion) in nfa.assertions.iter().enumerate() {
            let side = |side: Side| Properties { side: side.0, readers: 0 };
            let class = match *assertion {
                Assertion::Neighbour { ref class, .. } => class,
                Assertion::Look(Look::Start | Look::End) => continue,
                Assertion::Look(Look::StartLF | Look::EndLF | Look::StartCRLF | Look::EndCRLF) => {
                    note(&mut sets.bytes, b'\n', side(Side::LINE_FEED));
                    note(&mut sets.bytes, b'\r', side(Side::RETURN));
                    continue;
                }
                Assertion::Look(word) => Class::word(word.is_unicode()),
            };
            note(&mut sets.classes, class, side(Side::member_for(at)));
        }
        sets
    }
}

impl Alphabet {
    /// `None` if there are too many columns to number. In text, a literal beyond ASCII is not known.
    pub fn of(nfa: &Nfa, positions: &[usize]) -> Option<Alphabet> {
        let Sets { bytes, classes } = Sets::of(nfa, positions);
        let mut sets = Vec::from_iter(bytes.iter().map(|&(byte, it)| (ByteSet::of(&[byte]), it)));
        let literals = sets.iter().fold(ByteSet::EMPTY, |all, &(byte, _)| all | byte);
        // The first bytes of both members and others.
        let mut mixed = ByteSet::EMPTY;
        for &(class, properties) in &classes {
            let whole = class.whole_starts().into_iter().fold(class.narrow(), |all, it| all | it);
            sets.push((whole, properties));
            mixed |= class.wide_starts() & !whole;
        }
        let (inside, unknown) = match nfa.is_bytes {
            false => (ByteSet::CONTINUATION, literals & !ByteSet::ASCII & !ByteSet::CONTINUATION),
            true if classes.iter().all(|(class, _)| class.wide_starts().is_empty()) => {
                (ByteSet::EMPTY, ByteSet::EMPTY)
            }
            // There a character may be invalid, or be read in parts.
            true => (ByteSet::EMPTY, !ByteSet::ASCII),
        };
        let mut parts = partition(!(inside | unknown | mixed), sets);
        parts.sort_by_key(|(_, properties)| properties.side);

        let mut trie = Trie { classes, columns: vec![Column::End], nodes: Vec::new() };
        let (mut by_byte, special) =
            ([0; 256], [(inside, Column::Inside), (unknown, Column::Unknown)]);
        for (set, column) in parts.into_iter().map(|(set, it)| (set, it.column())).chain(special) {
            if !set.is_empty() {
                set.fill(&mut by_byte, trie.number(column));
            }
        }
        for byte in (mixed & !unknown).iter() {
            by_byte[usize::from(byte)] = trie.node(Prefix::of(byte));
        }
        let (nodes, columns) = (trie.fill(), trie.columns);
        (columns.len() <= NODE.into()).then_some(Alphabet { columns, by_byte, trie: nodes })
    }
}

/// The characters that start with some bytes: 64 stretches from `start` on, one for each next byte.
#[derive(Clone, Copy)]
struct Prefix {
    start: u32,
    /// A stretch has `1 << shift` characters.
    shift: u32,
}

impl Prefix {
    fn of(first: u8) -> Prefix {
        let width = first.leading_ones();
        let shift = 6 * (width - 2);
        Prefix { start: u32::from(first & (0x7F >> width)) << 6 << shift, shift }
    }

    /// A bit for each stretch that has only members of the class, and one for each that has both kinds.
    fn coverage(self, class: &Class) -> (u64, u64) {
        let edges = class.edges();
        let passed = edges.partition_point(|&edge| edge <= self.start);
        let end = edges.partition_point(|&edge| edge < self.start + (64 << self.shift));
        let (mut whole, mut mixed) = (if passed % 2 == 1 { u64::MAX } else { 0 }, 0);
        for edge in &edges[passed..end] {
            let offset = edge - self.start;
            whole ^= u64::MAX << (offset >> self.shift);
            mixed |= u64::from(offset.trailing_zeros() < self.shift) << (offset >> self.shift);
        }
        // The first stretches after `E0` and `F0` would be overlong encodings.
        if self.start == 0 {
            mixed &= u64::MAX << if self.shift == 6 { 32 } else { 16 };
        }
        (whole & !mixed, mixed)
    }
}

struct Trie<'a> {
    classes: Vec<(&'a Class, Properties)>,
    columns: Vec<Column>,
    nodes: Vec<Prefix>,
}

impl Trie<'_> {
    fn number(&mut self, column: Column) -> u8 {
        index(&mut self.columns, 0, column) as u8
    }

    /// The entry for a new node, if there is room.
    fn node(&mut self, prefix: Prefix) -> u8 {
        if self.nodes.len() == MOST_NODES {
            return self.number(Column::Unknown);
        }
        self.nodes.push(prefix);
        NODE + self.nodes.len() as u8 - 1
    }

    /// The entries of all nodes, breadth first.
    fn fill(&mut self) -> Vec<u8> {
        let mut entries = Vec::new();
        while let Some(&prefix) = self.nodes.get(entries.len() / 64) {
            let (mut sets, mut mixed, mut intricate) = (Vec::new(), 0, 0);
            for &(class, properties) in &self.classes {
                let (whole, partly) = prefix.coverage(class);
                sets.push((whole, properties));
                mixed |= partly;
                intricate |= if class.edges().len() > MANY_EDGES { partly } else { 0 };
            }
            let mut node = [0; 64];
            for (part, properties) in partition(!mixed, sets) {
                let column = self.number(properties.column());
                bits(part).for_each(|at| node[at] = column);
            }
            for at in bits(mixed) {
                let start = prefix.start + ((at as u32) << prefix.shift);
                node[at] = match intricate >> at & 1 == 0 || start == PUNCTUATION {
                    true => self.node(Prefix { start, shift: prefix.shift - 6 }),
                    false => self.number(Column::Unknown),
                };
            }
            entries.extend(node);
        }
        entries
    }
}

fn bits(mut set: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let at = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        at
    })
}

/// Splits `all` into parts that each lie inside a set or outside it, with the properties of their sets.
fn partition<S>(all: S, sets: Vec<(S, Properties)>) -> Vec<(S, Properties)>
where
    S: Copy + Default + PartialEq + BitAnd<Output = S> + Not<Output = S>,
{
    let (mut parts, empty) = (vec![(all, Properties::default())], S::default());
    for (set, properties) in sets {
        for at in 0..parts.len() {
            let (part, known) = parts[at];
            if part & set != empty {
                parts[at] = (part & set, known.and(properties));
                parts.extend((part & !set != empty).then_some((part & !set, known)));
            }
        }
    }
    parts
}
