//! The columns of the table: the classes of characters that a program cannot tell apart.
//!
//! The first byte of a character mostly decides its column. Where it does not, as for `\p{Lu}`, the
//! runtime tests the character against a few classes, and each outcome has a column. A character that
//! would need more tests makes the table give up, which leaves the text to the other engines.

use super::Positions;
use crate::plan::program::{Assertion, Instruction, Program};
use crate::tree::{ByteSet, Class, Look};

/// How many classes a character may be tested against.
const MOST_TESTED: usize = 3;

pub struct Alphabet {
    pub columns: Vec<Column>,
    pub by_byte: [u8; 256],
    pub wide_column: u8,
    pub wide: Vec<Class>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Column {
    End,
    /// With the positions that can read it.
    Character(Side, Positions),
    /// A byte of a character after its first.
    Inside,
    /// The first byte of a character that must be tested.
    Wide,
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
pub fn holding(assertions: &[Assertion], before: Side, after: Side) -> u32 {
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
struct Traits {
    side: u32,
    readers: Positions,
}

impl Traits {
    fn and(self, other: Traits) -> Traits {
        Traits { side: self.side | other.side, readers: self.readers | other.readers }
    }

    fn column(self) -> Column {
        Column::Character(Side(self.side), self.readers)
    }
}

/// All that a program asks of a character.
#[derive(Default)]
struct Sets<'a> {
    bytes: Vec<(u8, Traits)>,
    classes: Vec<(&'a Class, Traits)>,
}

impl<'a> Sets<'a> {
    fn of(program: &'a Program, positions: &[usize]) -> Sets<'a> {
        fn note<K: PartialEq>(known: &mut Vec<(K, Traits)>, key: K, traits: Traits) {
            match known.iter_mut().find(|(known, _)| *known == key) {
                Some((_, known)) => *known = known.and(traits),
                None => known.push((key, traits)),
            }
        }
        let mut sets = Sets::default();
        for (&at, bit) in positions.iter().zip(1..) {
            let reader = Traits { side: 0, readers: 1 << bit };
            match program.instructions[at] {
                Instruction::Byte(byte, _) => note(&mut sets.bytes, byte, reader),
                Instruction::Class(class, _) => {
                    note(&mut sets.classes, &program.classes[class], reader)
                }
                _ => {}
            }
        }
        for (at, assertion) in program.assertions.iter().enumerate() {
            let side = |side: Side| Traits { side: side.0, readers: 0 };
            let class = match *assertion {
                Assertion::Neighbour { ref class, .. } => class,
                Assertion::Look(Look::Start | Look::End) => continue,
                Assertion::Look(Look::StartLF | Look::EndLF | Look::StartCRLF | Look::EndCRLF) => {
                    note(&mut sets.bytes, b'\n', side(Side::LINE_FEED));
                    note(&mut sets.bytes, b'\r', side(Side::RETURN));
                    continue;
                }
                Assertion::Look(word) => Class::word(crate::tree::is_unicode(word)),
            };
            note(&mut sets.classes, class, side(Side::member_for(at)));
        }
        sets
    }
}

impl Alphabet {
    /// `None` if there are too many columns to number.
    pub fn of(program: &Program, positions: &[usize], is_bytes: bool) -> Option<Alphabet> {
        let Sets { bytes, mut classes } = Sets::of(program, positions);
        classes.sort_by_key(|(class, _)| std::cmp::Reverse(class.edges().len()));
        // For each class: the first bytes of nothing but members, and of some members.
        let firsts = classes.iter().map(|(class, _)| {
            let whole = class.whole_starts().into_iter().fold(ByteSet::EMPTY, |all, one| all | one);
            (class.narrow() | whole, class.wide_starts() & !whole)
        });
        let firsts = Vec::from_iter(firsts);

        let mut wide: Vec<Class> = Vec::new();
        // What each test says of a character that passes it, and what holds for all that are tested.
        let (mut tests, mut of_all) = (Vec::<Traits>::new(), Traits::default());
        let (mut decoded, mut unknown, mut untested) =
            (ByteSet::EMPTY, ByteSet::EMPTY, ByteSet::EMPTY);
        for (&(class, traits), &(_, partly)) in classes.iter().zip(&firsts) {
            if class.wide_starts().is_empty() {
                continue;
            } else if is_bytes {
                // There a character may be invalid, or be read in parts.
                unknown = !ByteSet::ASCII;
            } else if class.has_all_wide() {
                of_all = of_all.and(traits);
            } else if let Some(same) = wide.iter().position(|other| other.is_same_if_wide(class)) {
                tests[same] = tests[same].and(traits);
            } else if wide.len() < MOST_TESTED && !partly.is_empty() {
                wide.push(class.clone());
                tests.push(traits);
                decoded |= partly;
            } else {
                unknown |= partly;
                untested |= class.wide_starts();
            }
        }
        let inside = if is_bytes { ByteSet::EMPTY } else { ByteSet::CONTINUATION };
        let literals = ByteSet::of(&Vec::from_iter(bytes.iter().map(|&(byte, _)| byte)));
        if !is_bytes {
            unknown |= (literals & !ByteSet::ASCII & !inside) | (untested & decoded);
        }
        decoded = decoded & !unknown;

        let mut parts = vec![(!(inside | unknown | decoded), Traits::default())];
        let sets = classes.iter().zip(&firsts).map(|(&(_, traits), &(whole, _))| (whole, traits));
        for (set, traits) in
            sets.chain(bytes.iter().map(|&(byte, traits)| (ByteSet::range(byte, byte), traits)))
        {
            refine(&mut parts, set, traits);
        }
        parts.sort_by_key(|(_, traits)| traits.side);

        let (mut columns, mut by_byte) = (vec![Column::End], [0; 256]);
        let special =
            [(inside, Column::Inside), (unknown, Column::Unknown), (decoded, Column::Wide)];
        for (set, column) in
            parts.into_iter().map(|(set, traits)| (set, traits.column())).chain(special)
        {
            set.fill(&mut by_byte, columns.len() as u8);
            columns.extend((!set.is_empty()).then_some(column));
        }
        let wide_column = if decoded.is_empty() { u8::MAX } else { (columns.len() - 1) as u8 };
        let outcomes = if decoded.is_empty() { 0 } else { 1 << tests.len() };
        columns.extend((0..outcomes).map(|passed| {
            let passed = tests.iter().enumerate().filter(|(test, _)| passed >> test & 1 == 1);
            passed.fold(of_all, |all, (_, &traits)| all.and(traits)).column()
        }));
        (columns.len() <= u8::MAX.into()).then_some(Alphabet {
            columns,
            by_byte,
            wide_column,
            wide,
        })
    }
}

/// Splits the parts so that each lies inside the set or outside it.
fn refine(parts: &mut Vec<(ByteSet, Traits)>, set: ByteSet, traits: Traits) {
    for at in 0..parts.len() {
        let (part, known) = parts[at];
        if part.overlaps(set) {
            parts[at] = (part & set, known.and(traits));
            parts.extend(part.overlaps(!set).then(|| (part & !set, known)));
        }
    }
}
