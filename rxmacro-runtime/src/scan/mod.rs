//! Scanning for the places where a few bytes fit a pattern, many places at a time.
//!
//! `x86` and `portable` are twins; the tests hold both to the plain definition, [`Scan::fits`].

mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use self::portable as native;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use self::x86 as native;

pub(crate) use self::native::prefix_in_ranges;

/// A test of a place, by the bytes at a few offsets from it.
#[derive(Clone, Copy)]
pub struct Scan {
    pub kind: Kind,
    /// One to three, by rising offset, all of which must pass.
    pub probes: &'static [Probe],
    /// The offset and the byte of the rarest probe that wants just one, if any does. Across a long
    /// stretch without it, nothing is faster than `memchr`.
    pub rare: Option<(usize, u8)>,
}

#[derive(Clone, Copy)]
pub enum Kind {
    /// Each probe wants one byte: the first of its table.
    Bytes,
    /// Each probe wants a byte that is in any of its buckets.
    Sets,
    /// There must be one bucket that holds the byte at every probe. This tells alternatives apart.
    Buckets,
}

/// A test of the byte at an offset. The table has a bit for each of eight buckets: 16 entries for a
/// byte's low half, then 16 for its high half. A byte is in the buckets that both halves are in.
pub struct Probe(pub usize, pub &'static [u8; 32]);

/// The hits among 64 places. Kept between calls, it makes close hits nearly free.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Block {
    start: usize,
    hits: u64,
}

impl Block {
    /// No text is long enough to reach it.
    pub const NONE: Block = Block { start: usize::MAX - 64, hits: 0 };
}

impl Probe {
    #[cfg_attr(optimized, inline(always))]
    fn buckets(&self, byte: u8) -> u8 {
        self.1[(byte & 15) as usize] & self.1[16 + (byte >> 4) as usize]
    }
}

impl Scan {
    /// The first place that cannot be tested, because a probe would lie past the end.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn tail(&self, text: &[u8]) -> usize {
        match self.probes {
            [.., Probe(offset, _)] if *offset < text.len() => text.len() - offset,
            _ => 0,
        }
    }

    /// Whether a place before the tail is a hit.
    #[cfg_attr(optimized, inline(always))]
    fn fits(&self, text: &[u8], at: usize) -> bool {
        let (mut probes, mut shared) = (self.probes, u8::MAX);
        while let [probe, rest @ ..] = probes {
            let byte = text[at + probe.0];
            shared = match self.kind {
                Kind::Bytes => (byte == probe.1[0]) as u8,
                Kind::Sets => probe.buckets(byte),
                Kind::Buckets => probe.buckets(byte) & shared,
            };
            if shared == 0 {
                return false;
            }
            probes = rest;
        }
        true
    }

    /// Passes over the places before the tail that `memchr` can rule out.
    #[inline(never)]
    fn skip(&self, text: &[u8], from: usize, tail: usize) -> usize {
        let Some((offset, byte)) = self.rare else { return from };
        memchr::memchr(byte, &text[from + offset..tail + offset]).map_or(tail, |at| from + at)
    }

    /// The first hit at or after `from`.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn next(&self, block: &mut Block, text: &[u8], mut from: usize) -> Option<usize> {
        let passed = from.wrapping_sub(block.start);
        if passed < 64 {
            let hits = block.hits >> passed;
            if hits != 0 {
                return Some(from + hits.trailing_zeros() as usize);
            }
            from = block.start + 64;
        }
        if from >= self.tail(text) {
            return None;
        }
        *block = native::block(self, text, from);
        (block.hits != 0).then(|| block.start + block.hits.trailing_zeros() as usize)
    }
}

#[cfg(test)]
mod tests {
    use alloc::boxed::Box;
    use alloc::vec::Vec;
    use core::array;

    use fastrand::Rng;

    use super::*;

    const ALPHABET: &[u8] = b"ab\x00\x7F\x80\xFF";

    fn random_scan(rng: &mut Rng) -> Scan {
        let mut offset = 0;
        let probes = (0..rng.usize(1..=3)).map(|_| {
            let mut table: [u8; 32] = array::from_fn(|_| rng.u8(..) & rng.u8(..));
            table[0] = ALPHABET[rng.usize(..ALPHABET.len())];
            offset += rng.usize(1..4);
            Probe(offset - 1, Box::leak(Box::new(table)))
        });
        let probes = probes.collect::<Vec<_>>().leak();
        let kind = [Kind::Bytes, Kind::Sets, Kind::Buckets][rng.usize(..3)];
        let Probe(offset, [byte, ..]) = probes[rng.usize(..probes.len())];
        Scan { kind, probes, rare: matches!(kind, Kind::Bytes).then_some((offset, *byte)) }
    }

    #[test]
    fn both_twins_find_exactly_the_places_that_fit() {
        let mut rng = Rng::with_seed(1);
        let mut total = 0;
        for _ in 0..1500 {
            let (scan, sparseness) = (random_scan(&mut rng), 1 << rng.usize(..10));
            let len = rng.usize(..[40, 40, 300, 3000][total % 4]);
            let byte = |_| *ALPHABET.get(rng.usize(..ALPHABET.len() * sparseness)).unwrap_or(&b' ');
            let text: Vec<u8> = (0..len).map(byte).collect();
            let tail = scan.tail(&text);
            let expected: Vec<_> = (0..tail).filter(|&at| scan.fits(&text, at)).collect();
            total += expected.len();

            for from in (0..tail).step_by(1 + tail / 20) {
                for block in
                    [native::block(&scan, &text, from), portable::block(&scan, &text, from)]
                {
                    let places = (0..64).filter(|bit| block.hits >> bit & 1 == 1);
                    let end = if block.hits == 0 { tail } else { block.start + 64 };
                    let wanted = expected.iter().copied().filter(|at| (from..end).contains(at));
                    assert!(places.map(|bit| block.start + bit).eq(wanted));
                }
            }
            let (mut block, mut found) = (Block::NONE, Vec::new());
            while let Some(hit) = scan.next(&mut block, &text, found.last().map_or(0, |at| at + 1))
            {
                found.push(hit);
            }
            assert_eq!(found, expected);
        }
        assert!(total > 10_000);
    }

    #[test]
    fn both_twins_measure_the_same_prefix() {
        let mut rng = Rng::with_seed(2);
        for _ in 0..20_000 {
            let mut ranges: Vec<u8> = (0..2 * rng.usize(..=4)).map(|_| rng.u8(..)).collect();
            ranges.sort_unstable();
            if rng.usize(..20) == 0 {
                ranges = [0, 255].into();
            }
            let near_edge =
                |_| rng.choice(&ranges).map_or(0, |edge| edge.wrapping_add(rng.u8(..20) / 19));
            let chunk = array::from_fn(near_edge);
            assert_eq!(
                prefix_in_ranges(&chunk, &ranges),
                portable::prefix_in_ranges(&chunk, &ranges)
            );
        }
    }
}
