//! The blocks that a sweep has found ahead of the search.
//!
//! To begin a sweep costs as much as eight blocks, so where hits are close it finds several at once.

use crate::scan::probe::Block;

const MOST: usize = 16;

#[derive(Default)]
pub struct Queue {
    /// The end and the hits of each. The places between them have no hit.
    blocks: [(usize, u64); MOST + 1],
    len: u8,
    taken: u8,
    /// It starts at 1 and doubles, so a search for one match reads no further than that.
    wanted: u8,
}

impl Queue {
    /// The next block that ends after `from`.
    #[cfg_attr(optimized, inline(always))]
    pub fn take(&mut self, from: usize) -> Option<Block> {
        while self.taken < self.len {
            let (end, hits) = self.blocks[usize::from(self.taken)];
            self.taken += 1;
            if end > from {
                return Some(Block { start: end - 64, end, hits });
            }
        }
        None
    }

    /// Empties the queue, for a sweep to fill.
    #[cfg_attr(optimized, inline(always))]
    pub fn renew(&mut self) -> Filling<'_> {
        self.wanted = (2 * self.wanted).clamp(1, MOST as u8);
        Filling { wanted: self.wanted.into(), queue: self, len: 0 }
    }
}

pub struct Filling<'a> {
    queue: &'a mut Queue,
    len: usize,
    wanted: usize,
}

impl Filling<'_> {
    /// Adds a block, unless it has no hit. There is no branch, which a text would make unpredictable.
    #[cfg_attr(optimized, inline(always))]
    pub fn push(&mut self, end: usize, hits: u64) {
        self.queue.blocks[self.len] = (end, hits);
        self.len += usize::from(hits != 0);
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn len(&self) -> usize {
        self.len
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn is_full(&self) -> bool {
        self.len >= self.wanted
    }

    /// Notes that there is no other hit before `end`.
    #[cfg_attr(optimized, inline(always))]
    pub fn finish(self, end: usize) {
        self.queue.blocks[self.len] = (end, 0);
        (self.queue.len, self.queue.taken) = (self.len as u8 + 1, 0);
    }
}
