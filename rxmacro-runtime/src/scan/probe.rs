//! What a scan looks for. [`Scan::fits`] is the definition that every faster way is held to.

/// A test of a place, by the bytes at some offsets from it.
pub struct Scan {
    /// All must pass. The one that is likely to reject most comes first. At most 16.
    pub(crate) probes: &'static [Probe],
    /// How many of them are worth applying to every place, from 1 to `MOST_EAGER`. The rest
    /// are applied only where those have passed.
    pub(crate) eager: usize,
    /// Whether one bucket must hold the byte at every probe, which tells alternatives apart. If not,
    /// any bucket will do at each.
    pub(crate) is_bucketed: bool,
    /// The greatest offset of a probe, which is less than 32.
    pub(crate) span: usize,
    /// A hit has at least this many bytes from its place on: from 1 to 32. A probe past the end of the text passes.
    pub(crate) shortest: usize,
    #[cfg(vectors)]
    pub(super) sweep: super::vector::sweep::Sweep,
}

/// A test of the byte at an offset.
#[derive(Clone, Copy)]
pub struct Probe(pub usize, pub Test);

#[derive(Clone, Copy)]
pub enum Test {
    /// This byte, which is in every bucket.
    Byte(u8),
    /// A bit for each of eight buckets: 16 entries for a byte's low half, then 16 for its high half.
    /// A byte is in the buckets that both halves are in.
    Table(&'static [u8; 32]),
}

/// The hits among the places `start..end`, of which there are at most 64.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub start: usize,
    pub end: usize,
    pub hits: u64,
}

impl Scan {
    pub(super) const MOST_EAGER: usize = 4;

    pub const fn new(
        probes: &'static [Probe],
        eager: usize,
        is_bucketed: bool,
        shortest: usize,
    ) -> Scan {
        let (mut span, mut rest) = (0, probes);
        while let [Probe(offset, _), others @ ..] = rest {
            (span, rest) = (if *offset > span { *offset } else { span }, others);
        }
        #[cfg(vectors)]
        let sweep = super::vector::sweep::choose(probes.split_at(eager).0, is_bucketed);
        Scan {
            probes,
            eager,
            is_bucketed,
            span,
            shortest,
            #[cfg(vectors)]
            sweep,
        }
    }

    /// The first place at which a probe would lie past the end, or else [`end`](Self::end).
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn tail(&self, text: &[u8]) -> usize {
        text.len().saturating_sub(self.span.max(self.shortest - 1))
    }

    /// The first place that has too little text after it to be a hit.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn end(&self, text: &[u8]) -> usize {
        (text.len() + 1).saturating_sub(self.shortest)
    }

    /// Whether a place before [`end`](Self::end) is a hit.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn fits(&self, text: &[u8], at: usize) -> bool {
        let (mut probes, mut shared) = (self.probes, u8::MAX);
        while let [Probe(offset, test), rest @ ..] = probes {
            let buckets = match (text.get(at + offset), test) {
                (None, _) => u8::MAX,
                (Some(byte), Test::Byte(wanted)) => u8::MAX * (byte == wanted) as u8,
                (Some(&byte), Test::Table(table)) => {
                    table[byte as usize % 16] & table[16 + byte as usize / 16]
                }
            };
            shared = if self.is_bucketed { shared & buckets } else { buckets };
            if shared == 0 {
                return false;
            }
            probes = rest;
        }
        true
    }

    /// Passes over the places before the tail that `memchr` can rule out. Across a long stretch
    /// without the first probe's byte, nothing is faster.
    #[inline(never)]
    pub(super) fn skip(&self, text: &[u8], from: usize) -> usize {
        let tail = self.tail(text);
        match *self.probes {
            [Probe(offset, Test::Byte(byte)), ..] if from < tail => {
                memchr::memchr(byte, &text[from + offset..tail + offset])
                    .map_or(tail, |at| from + at)
            }
            _ => from,
        }
    }
}
