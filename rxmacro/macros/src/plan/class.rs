//! How a class is laid out for the runtime, whose `Class` describes each part.

use std::sync::LazyLock;

use super::prefilter::frequency;
use crate::tree::{ByteSet, Class};

/// The runtime's tables, beside `WORD`. Each name is that of a Unicode property.
const PROPERTIES: [&str; 11] =
    ["ND", "L", "LU", "LL", "M", "N", "P", "S", "ALPHABETIC", "LOWERCASE", "UPPERCASE"];

/// A class with no more edges than this is not worth a table.
const FEW_EDGES: usize = 32;

const DECODE: u8 = u8::MAX;

pub struct Layout {
    pub bytes: [u8; 256],
    pub ranges: Vec<u8>,
    pub is_bytewise: bool,
    pub stops: Option<Vec<u8>>,
    pub pairs: Vec<u8>,
    pub table: Option<&'static str>,
    pub flips: Vec<u8>,
}

impl Layout {
    pub fn of(class: &Class, is_bytes: bool) -> Layout {
        // In text, a run that takes every character beyond ASCII need not decode any.
        let is_bytewise = !is_bytes && class.has_all_wide();
        let passed = if is_bytewise { class.narrow() | !ByteSet::ASCII } else { class.narrow() };
        let stops = ((!passed).len() <= 3 && (is_bytewise || class.wide_starts().is_empty()))
            .then(|| (!passed).iter().collect());

        let mut ranges: Vec<_> = passed.ranges().collect();
        let share = |&(low, high): &(u8, u8)| frequency(ByteSet::range(low, high));
        ranges.sort_by(|a, b| share(b).total_cmp(&share(a)));
        let ranges = ranges.into_iter().take(4).flat_map(<[u8; 2]>::from).collect();

        let mut bytes = class.narrow().table();
        class.wide_starts().fill(&mut bytes, DECODE);
        if !is_bytes && !class.wide_starts().is_empty() {
            (2..).zip(class.whole_starts()).for_each(|(len, starts)| starts.fill(&mut bytes, len));
        }
        // In text, no character is tested against a class that has them all.
        let is_tested = !is_bytewise && !class.first_by_len()[1].is_empty();
        let (table, flips) = wide(class);
        Layout {
            bytes,
            ranges,
            is_bytewise,
            stops,
            pairs: if is_tested { pairs(class) } else { Vec::new() },
            table,
            flips: flips.into_iter().flat_map(u32::to_le_bytes).collect(),
        }
    }
}

/// A bit for each character of at most two bytes.
fn pairs(class: &Class) -> Vec<u8> {
    let mut words = [0u128; 16];
    // Each edge inverts all that comes after it.
    for &edge in class.edges().iter().take_while(|&&edge| edge < 0x800) {
        words[edge as usize / 128] ^= 1 << (edge % 128);
    }
    let mut is_inside = false;
    let bits = words.map(|mut word| {
        (0..7).for_each(|round| word ^= word << (1 << round));
        word = if is_inside { !word } else { word };
        is_inside = word >> 127 == 1;
        word.to_le_bytes()
    });
    bits.as_flattened().to_vec()
}

/// The shared table that is nearest to the class beyond ASCII, and the difference.
fn wide(class: &Class) -> (Option<&'static str>, Vec<u32>) {
    static TABLES: LazyLock<Vec<Class>> = LazyLock::new(|| {
        PROPERTIES.iter().map(|name| Class::parse(&format!(r"\p{{{name}}}"))).collect()
    });

    if class.wide_starts().is_empty() {
        return (None, Vec::new());
    }
    if class.edges().len() <= FEW_EDGES {
        return (None, class.wide_difference(None));
    }
    // The two usual ones come first, so that most builds never look at the others.
    let usual = [("WORD", Class::word(true)), ("ND", Class::digit())];
    let rest = PROPERTIES.iter().enumerate().skip(1).map(|(at, name)| (*name, &TABLES[at]));
    let mut best = (None, None::<Vec<u32>>);
    for (name, table) in usual.into_iter().chain(rest) {
        // The difference has at least as many edges as one has more than the other.
        let to_beat = best.1.as_ref().map_or(class.edges().len(), Vec::len);
        if table.edges().len().abs_diff(class.edges().len()) < to_beat {
            let flips = class.wide_difference(Some(table));
            if flips.len() <= FEW_EDGES {
                return (Some(name), flips);
            } else if flips.len() < to_beat {
                best = (Some(name), Some(flips));
            }
        }
    }
    (best.0, best.1.unwrap_or_else(|| class.wide_difference(None)))
}
