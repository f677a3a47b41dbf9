//! Two containers for numbers.

use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

/// Numbers each distinct list, from 0 on.
#[derive(Default)]
pub(super) struct Interner {
    lists: Vec<Arc<[u32]>>,
    numbers: BTreeMap<Arc<[u32]>, u32>,
    /// Roughly the memory in use.
    pub bytes: usize,
}

impl Interner {
    pub fn number(&mut self, list: &[u32]) -> u32 {
        if let Some(&number) = self.numbers.get(list) {
            return number;
        }
        let (list, number) = (Arc::<[u32]>::from(list), self.lists.len() as u32);
        self.bytes += 4 * list.len() + 80;
        self.lists.push(list.clone());
        self.numbers.insert(list, number);
        number
    }

    #[inline]
    pub fn list(&self, number: u32) -> &[u32] {
        &self.lists[number as usize]
    }

    pub fn len(&self) -> usize {
        self.lists.len()
    }
}

/// A set that is emptied in constant time.
pub(super) struct Visited {
    /// A member has the current stamp.
    stamps: Vec<u32>,
    stamp: u32,
}

impl Visited {
    pub fn new(len: usize) -> Visited {
        Visited { stamps: vec![0; len], stamp: 1 }
    }

    pub fn clear(&mut self) {
        if self.stamp == u32::MAX {
            *self = Visited::new(self.stamps.len());
        }
        self.stamp += 1;
    }

    /// Whether it is new.
    #[inline]
    pub fn insert(&mut self, number: u32) -> bool {
        core::mem::replace(&mut self.stamps[number as usize], self.stamp) != self.stamp
    }
}
