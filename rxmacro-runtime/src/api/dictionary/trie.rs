//! Finding successive keys without reading any text twice.
//!
//! The automaton finds one match at a time, and forgets what it has read past it. With the keys `a`
//! and `aaa…ab` that is a whole key's length for each `a`. Here each prefix of a key knows what becomes
//! of it if no key goes on: which matches it holds, and which end of it is still the prefix of a key.
//!
//! ```text
//! keys      a, ab, bc, abxabcd
//! prefix    abxab
//! settled   the key ab, and x     rest    ab
//! ```
//!
//! This is the linear MaxMatch of WordPiece tokenizers. It is slower than the automaton for each byte,
//! so it is only used where that has read far in vain.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::{ControlFlow, Range};

use rxmacro_matcher::Input;
use rxmacro_matcher::work;

use super::spelling::{Spelling, starts_character};

const ROOT: u32 = 0;

/// The two parts that every trie has: for a byte that starts no character, and for one that does.
const GAPS: [Part; 2] = [Part::Gap(0), Part::Gap(1)];

pub(super) struct Trie {
    /// One for each prefix of a key, the shorter ones first, and those of one length in order.
    nodes: Vec<Node>,
    parts: Vec<Part>,
}

struct Node {
    last_byte: u8,
    children: Range<u32>,
    /// If no key goes on from here, the prefix falls into this part and then that node.
    settled: u32,
    rest: u32,
}

/// A stretch of text whose matches are known. Longer ones share the shorter, so that there are no more
/// of them than the keys have bytes.
#[derive(Clone, Copy)]
enum Part {
    /// So many characters, at which no match starts.
    Gap(u8),
    Key(u32),
    Both(u32, u32),
}

impl Trie {
    /// The spellings of the keys must be in order, different and not empty.
    #[inline]
    pub fn new(keys: &[Box<str>], spelling: Spelling) -> Trie {
        let spelled = Vec::from_iter(keys.iter().map(|key| spelling.of(key)));
        let root = Node { last_byte: 0, children: 0..0, settled: 0, rest: ROOT };
        let mut trie = Trie { nodes: vec![root], parts: GAPS.into() };
        // For each node that awaits its children: its length, and the keys that go on from it.
        let mut waiting = VecDeque::from([(0, 0..spelled.len())]);
        let mut parent = ROOT;
        while let Some((len, keys)) = waiting.pop_front() {
            let (first_child, mut key) = (trie.nodes.len() as u32, keys.start);
            for group in spelled[keys].chunk_by(|a, b| a[len] == b[len]) {
                let is_key = group[0].len() == len + 1;
                trie.add(parent, group[0][len], is_key.then_some(key as u32));
                waiting.push_back((len + 1, key + usize::from(is_key)..key + group.len()));
                key += group.len();
            }
            trie.nodes[parent as usize].children = first_child..trie.nodes.len() as u32;
            parent += 1;
        }
        trie.nodes.shrink_to_fit();
        trie.parts.shrink_to_fit();
        trie
    }

    /// Adds a node, which may be a whole key. All nodes shorter than its parent have their children.
    #[inline]
    fn add(&mut self, parent: u32, last_byte: u8, key: Option<u32>) {
        let Trie { nodes, parts } = self;
        let mut add_part = |part| {
            parts.push(part);
            parts.len() as u32 - 1
        };
        let Node { mut settled, mut rest, .. } = nodes[parent as usize];
        match key {
            Some(key) => (settled, rest) = (add_part(Part::Key(key)), ROOT),
            None if parent == ROOT => settled = gap(last_byte),
            None => {
                let settle = |part| settled = add_part(Part::Both(settled, part));
                rest = next(nodes, rest, last_byte, settle);
            }
        }
        nodes.push(Node { last_byte, children: 0..0, settled, rest });
    }

    /// The successive matches, each with the number of its key, for as far as they are certain.
    ///
    /// This reads up to `until`, and then on until it has settled half of all that it has read. So
    /// what the next search reads again has been paid for.
    #[inline]
    pub fn matches(
        &self,
        keys: &[Box<str>],
        spelling: Spelling,
        text: &str,
        input: &Input<'_>,
        until: usize,
    ) -> Vec<(usize, Range<usize>)> {
        let (mut matches, mut stack, mut settled) = (Vec::new(), Vec::new(), input.first);
        let mut settle = |part: u32, settled: &mut usize| {
            stack.push(part);
            while let Some(part) = stack.pop() {
                work::count(1);
                match self.parts[part as usize] {
                    Part::Gap(count) => *settled = after(text, *settled, count.into()),
                    Part::Key(key) => {
                        let (key, start) = (key as usize, *settled);
                        *settled = after(text, start, keys[key].chars().count());
                        matches.push((key, start..*settled));
                    }
                    Part::Both(first, second) => stack.extend([second, first]),
                }
            }
        };
        let mut node = ROOT;
        let flow = spelling.spell(text, input.first, input.is_partial, |byte, end| {
            node = next(&self.nodes, node, byte, |part| settle(part, &mut settled));
            let is_done = end >= until && end - settled <= settled - input.first;
            if is_done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        while flow.is_continue() && !input.is_partial && node != ROOT {
            settle(self.nodes[node as usize].settled, &mut settled);
            node = self.nodes[node as usize].rest;
        }
        matches
    }
}

/// The node after a further byte. What that leaves behind is given to `settle`, in order.
#[inline]
fn next(nodes: &[Node], mut node: u32, byte: u8, mut settle: impl FnMut(u32)) -> u32 {
    loop {
        work::count(1);
        let Node { children: Range { start, end }, settled, rest, .. } = nodes[node as usize];
        let children = &nodes[start as usize..end as usize];
        if let Ok(child) = children.binary_search_by_key(&byte, |child| child.last_byte) {
            return start + child as u32;
        }
        if node == ROOT {
            settle(gap(byte));
            return ROOT;
        }
        settle(settled);
        node = rest;
    }
}

/// Which of the [`GAPS`] a byte is.
#[inline]
fn gap(byte: u8) -> u32 {
    starts_character(byte).into()
}

/// Where so many characters from `start` on end.
#[inline]
fn after(text: &str, start: usize, count: usize) -> usize {
    text[start..].chars().take(count).fold(start, |end, c| end + c.len_utf8())
}
