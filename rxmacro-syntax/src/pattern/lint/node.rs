//! A pattern as a sequence, in which groups are marks rather than levels.
//!
//! The macro lowers a pattern to a like tree for its planner. That one has bounds and byte sets for each
//! node, and recurs to any depth; the lints need neither, and must also run in `parse`.

use alloc::vec;
use alloc::vec::Vec;

use regex_syntax::hir::{self, Hir, HirKind, Look};

use crate::pattern::Pattern;
use crate::pattern::groups::Mark;

/// The lints recur, and `parse` may be called on a small stack. So they pass over deeper patterns.
const DEPTH: usize = 50;

#[derive(PartialEq)]
pub enum Node {
    /// Never empty.
    Literal(Vec<u8>),
    /// A class, once or repeated.
    Run(Class, Count),
    Look(Look),
    /// The start or the end of the group with this number; 0 is `\K`.
    Bracket(usize),
    Alternation(Vec<Vec<Node>>),
    Repeat(Vec<Node>, Count),
    Extension(Mark, Vec<Node>),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Count {
    pub min: u32,
    pub is_fixed: bool,
    max: Option<u32>,
    is_greedy: bool,
}

/// The values at which membership changes, in order. Bytes beyond ASCII come after all characters.
#[derive(PartialEq)]
pub struct Class(Vec<u32>);

impl Class {
    fn of(ranges: impl Iterator<Item = [u32; 2]>) -> Class {
        Class(ranges.flat_map(|[first, last]| [first, last + 1]).collect())
    }

    fn new(class: &hir::Class) -> Class {
        match class {
            hir::Class::Unicode(class) => {
                Class::of(class.iter().map(|range| [range.start(), range.end()].map(u32::from)))
            }
            hir::Class::Bytes(class) => {
                let halves = class.iter().flat_map(|range| {
                    [[range.start(), range.end().min(0x7F)], [range.start().max(0x80), range.end()]]
                });
                Class::of(halves.filter(|[first, last]| first <= last).map(|ends| ends.map(value)))
            }
        }
    }

    /// The class of a literal that is one character or one byte.
    fn single(literal: &[u8]) -> Option<Class> {
        let member = match *literal {
            [byte] => value(byte),
            _ => str::from_utf8(literal).ok()?.parse::<char>().ok()?.into(),
        };
        Some(Class(vec![member, member + 1]))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn ranges(&self) -> usize {
        self.0.len() / 2
    }

    pub fn has_byte(&self, byte: u8) -> bool {
        self.covers(value(byte), value(byte) + 1)
    }

    pub fn is_subset(&self, other: &Class) -> bool {
        self.0.as_chunks().0.iter().all(|&[start, end]| other.covers(start, end))
    }

    fn covers(&self, start: u32, end: u32) -> bool {
        let edge = self.0.partition_point(|&edge| edge <= start);
        edge % 2 == 1 && self.0[edge] >= end
    }
}

/// The value of a byte in a [`Class`].
fn value(byte: u8) -> u32 {
    u32::from(byte) + if byte.is_ascii() { 0 } else { u32::from(char::MAX) }
}

/// `None` if the pattern nests too deeply.
pub fn lower(pattern: &Pattern) -> Option<Vec<Node>> {
    sequence(&pattern.hir, &pattern.marks, DEPTH)
}

fn sequence(hir: &Hir, marks: &[Mark], depth: usize) -> Option<Vec<Node>> {
    let inner = |hir| sequence(hir, marks, depth.checked_sub(1)?);
    let parts = || hir.kind().subs().iter().map(inner).collect::<Option<Vec<_>>>();
    Some(vec![match hir.kind() {
        HirKind::Empty => return Some(Vec::new()),
        HirKind::Literal(literal) => Node::Literal(literal.0.to_vec()),
        HirKind::Class(class) => {
            let once = Count { min: 1, is_fixed: true, max: Some(1), is_greedy: true };
            Node::Run(Class::new(class), once)
        }
        HirKind::Look(look) => Node::Look(*look),
        HirKind::Concat(_) => return Some(parts()?.into_iter().flatten().collect()),
        HirKind::Alternation(_) => Node::Alternation(parts()?),
        HirKind::Repetition(repetition) => repeat(repetition, inner(&repetition.sub)?),
        HirKind::Capture(capture) => match (marks[capture.index as usize], inner(&capture.sub)?) {
            (Mark::Group(number), mut body) => {
                body.insert(0, Node::Bracket(number));
                body.push(Node::Bracket(number));
                return Some(body);
            }
            (Mark::Keep, _) => Node::Bracket(0),
            (mark, body) => Node::Extension(mark, body),
        },
    }])
}

fn repeat(repetition: &hir::Repetition, body: Vec<Node>) -> Node {
    let &hir::Repetition { min, max, greedy: is_greedy, .. } = repetition;
    let count = Count { min, is_fixed: max == Some(min), max, is_greedy };
    let class = match repetition.sub.kind() {
        HirKind::Class(class) => Some(Class::new(class)),
        HirKind::Literal(literal) => Class::single(&literal.0),
        _ => None,
    };
    match (class, min, max) {
        (Some(class), ..) => Node::Run(class, count),
        (None, 0, Some(1)) if is_greedy => Node::Alternation(vec![body, Vec::new()]),
        (None, 0, Some(1)) => Node::Alternation(vec![Vec::new(), body]),
        (None, ..) => Node::Repeat(body, count),
    }
}
