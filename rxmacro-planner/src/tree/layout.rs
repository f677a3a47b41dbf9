//! How a class is laid out for the matcher, whose `Class` describes each part.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use rxmacro_matcher::class;
use rxmacro_matcher::scan::Ranges;
use rxmacro_matcher::set::DECODE;
use rxmacro_matcher::unicode::{TABLES, Table};

use super::{ByteSet, Class, frequency};

/// A class with no more edges than this is not worth a table.
const FEW_EDGES: usize = 32;

pub(super) fn of(class: &Class, is_bytes: bool) -> class::Class {
    // In text, a run that takes every character beyond ASCII need not decode any.
    let is_bytewise = !is_bytes && class.has_all_wide();
    let passed = if is_bytewise { class.narrow() | !ByteSet::ASCII } else { class.narrow() };
    let stops = ((!passed).len() <= 3 && (is_bytewise || class.wide_starts().is_empty()))
        .then(|| (!passed).iter().collect());

    let mut bytes = class.narrow().table();
    class.wide_starts().fill(&mut bytes, DECODE);
    if !is_bytes && !class.wide_starts().is_empty() {
        (2..).zip(class.whole_starts()).for_each(|(len, starts)| starts.fill(&mut bytes, len));
    }
    // In text, no character is tested against a class that has them all.
    let is_tested = !is_bytewise && !class.first_by_len()[1].is_empty();
    let (table, flips) = wide(class);
    class::Class {
        bytes,
        ranges: commonest_ranges(passed),
        is_bytewise,
        stops,
        pairs: if is_tested { pairs(class).into() } else { Cow::Borrowed(&[]) },
        table,
        flips: flips.into_iter().flat_map(u32::to_le_bytes).collect(),
    }
}

fn commonest_ranges(set: ByteSet) -> Ranges {
    let mut ranges = Vec::<(f64, [u8; 2])>::new();
    for (low, high) in set.ranges() {
        let share = frequency(ByteSet::range(low, high));
        let range = [low, (high - low).saturating_add(1)];
        ranges.insert(ranges.partition_point(|known| known.0 >= share), (share, range));
    }
    Ranges::new(&Vec::from_iter(ranges.into_iter().take(4).map(|(_, range)| range)))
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
fn wide(class: &Class) -> (Option<&'static Table>, Vec<u32>) {
    if class.wide_starts().is_empty() {
        return (None, Vec::new());
    }
    let mut best = None::<(&Table, Vec<u32>)>;
    for &table in TABLES.iter().filter(|_| class.edges().len() > FEW_EDGES) {
        // The difference has at least as many edges as one has more than the other.
        let to_beat = best.as_ref().map_or(class.edges().len(), |(_, flips)| flips.len());
        if table.edges.len().abs_diff(class.edges().len()) < to_beat {
            let flips = class.wide_difference(table.edges);
            if flips.len() <= FEW_EDGES {
                return (Some(table), flips);
            } else if flips.len() < to_beat {
                best = Some((table, flips));
            }
        }
    }
    best.map_or_else(|| (None, class.wide_difference(&[])), |(table, flips)| (Some(table), flips))
}
