//! What a scan looks for. `Probes::fits` is the definition that every faster way is held to.

use alloc::borrow::Cow;

/// A test of a place, by the bytes at some offsets from it. [`Scan::new`](super::Scan::new) says what
/// the parts mean.
pub struct Probes {
    list: Cow<'static, [Probe]>,
    pub eager: usize,
    pub is_bucketed: bool,
    pub shortest: usize,
    /// How many bytes follow a place, at least, if it can be a hit and no probe lies past the end. No
    /// offset is greater.
    pub(super) span: usize,
}

/// A test of the byte at an offset, which is less than 32.
#[derive(Clone)]
pub struct Probe {
    /// A bit for each of eight buckets: 16 entries for a byte's low half, then 16 for its high half.
    /// A byte is in the buckets that both halves are in.
    pub table: [u8; 32],
    pub offset: u8,
    /// If the table has just one byte, in every bucket. To compare with that is quicker.
    pub byte: Option<u8>,
}

impl Probe {
    pub const fn byte(offset: u8, byte: u8) -> Probe {
        let mut table = [0; 32];
        (table[byte as usize % 16], table[16 + byte as usize / 16]) = (u8::MAX, u8::MAX);
        Probe { table, offset, byte: Some(byte) }
    }

    pub const fn table(offset: u8, table: &[u8; 32]) -> Probe {
        Probe { table: *table, offset, byte: None }
    }
}

impl Probes {
    pub(super) const fn new(
        list: Cow<'static, [Probe]>,
        eager: usize,
        is_bucketed: bool,
        shortest: usize,
    ) -> Probes {
        let mut probes = Probes { list, eager, is_bucketed, shortest, span: 0 };
        let (mut span, mut rest) = (shortest - 1, probes.list());
        while let [Probe { offset, .. }, others @ ..] = rest {
            (span, rest) = (if *offset as usize > span { *offset as usize } else { span }, others);
        }
        assert!(span < 32);
        probes.span = span;
        probes
    }

    #[cfg_attr(optimized, inline(always))]
    pub const fn list(&self) -> &[Probe] {
        match &self.list {
            Cow::Borrowed(list) => list,
            Cow::Owned(list) => list.as_slice(),
        }
    }

    /// The first place at which a probe would lie past the end, or else [`end`](Self::end).
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn tail(&self, text: &[u8]) -> usize {
        text.len().saturating_sub(self.span)
    }

    /// The first place that has too little text after it to be a hit.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn end(&self, text: &[u8]) -> usize {
        (text.len() + 1).saturating_sub(self.shortest)
    }

    /// Whether a place before [`end`](Self::end) is a hit.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn fits(&self, text: &[u8], at: usize) -> bool {
        let (mut probes, mut shared) = (self.list(), u8::MAX);
        while let [Probe { table, offset, .. }, rest @ ..] = probes {
            let buckets = match text.get(at + *offset as usize) {
                None => u8::MAX,
                Some(&byte) => table[byte as usize % 16] & table[16 + byte as usize / 16],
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
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn skip(&self, text: &[u8], from: usize) -> usize {
        let tail = self.tail(text);
        match *self.list() {
            [Probe { offset, byte: Some(byte), .. }, ..] if from < tail => {
                memchr::memchr(byte, &text[usize::from(offset)..][from..tail])
                    .map_or(tail, |at| from + at)
            }
            _ => from,
        }
    }
}
