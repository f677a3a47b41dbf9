//! Plain rules as the instructions of the runtime's automaton, whose `Program` describes them.
//!
//! Each part is written after what follows it, so that it knows where to go on. The shapes of the
//! repeats are those that `regex` builds, which decides the meaning of a loop whose body can be empty.

use super::factor::factor;
use super::rule::Rule;
use crate::tree::{Class, Count, Greed, Look, Node, Reach};

#[derive(Default)]
pub struct Program {
    pub code: Vec<u8>,
    pub classes: Vec<Class>,
    pub looks: Vec<Look>,
    pub entries: Vec<Entry>,
}

pub struct Entry {
    pub rule: usize,
    pub accept: u32,
    pub end: u32,
    pub start: u32,
    pub slots: usize,
    pub moves_start: bool,
}

#[derive(Clone, Copy)]
enum Kind {
    Byte,
    Class,
    Look,
    Mark,
    Either,
    Accept,
}

impl Program {
    pub fn of(rules: &[&Rule<'_>]) -> Program {
        let mut program = Program::default();
        for rule in rules {
            let mut nodes = rule.simple.clone();
            factor(&mut nodes);
            let accept = program.push(Kind::Accept, program.entries.len(), 0);
            let start = program.sequence(&nodes, accept);
            program.entries.push(Entry {
                rule: rule.number,
                accept,
                end: program.len(),
                start,
                slots: if rule.pattern.reads_groups { 2 * rule.pattern.groups.len() } else { 2 },
                moves_start: rule.moves_start(),
            });
        }
        program
    }

    fn len(&self) -> u32 {
        (self.code.len() / 8) as u32
    }

    fn push(&mut self, kind: Kind, first: usize, next: u32) -> u32 {
        self.code.extend_from_slice(&encode(kind, first, next));
        self.len() - 1
    }

    /// The first instruction of nodes that go on at `next`.
    fn sequence(&mut self, nodes: &[Node], next: u32) -> u32 {
        nodes.iter().rfold(next, |next, node| self.node(node, next))
    }

    fn node(&mut self, node: &Node, next: u32) -> u32 {
        match node {
            Node::Literal(literal) => {
                literal.iter().rfold(next, |next, &byte| self.push(Kind::Byte, byte.into(), next))
            }
            Node::Look(look) => {
                let look = index(&mut self.looks, look);
                self.push(Kind::Look, look, next)
            }
            Node::Open(group) => self.push(Kind::Mark, 2 * group, next),
            Node::Close(group) => self.push(Kind::Mark, 2 * group + 1, next),
            Node::Alternation { branches, .. } => {
                let starts: Vec<_> =
                    branches.iter().map(|branch| self.sequence(branch, next)).collect();
                let either = |later, first: u32| self.push(Kind::Either, first as usize, later);
                starts.into_iter().rev().reduce(either).unwrap_or(next)
            }
            Node::Run(run) => {
                let class = index(&mut self.classes, &run.class);
                let once = |program: &mut Program, next| program.push(Kind::Class, class, next);
                self.repeat(&once, false, run.count, run.greed, next)
            }
            Node::Repeat { body, count, greed } => {
                let once = |program: &mut Program, next| program.sequence(body, next);
                self.repeat(&once, Reach::of(body).min == 0, *count, *greed, next)
            }
            _ => unreachable!("a plain rule has no other nodes before it is committed"),
        }
    }

    fn repeat(
        &mut self,
        once: &dyn Fn(&mut Program, u32) -> u32,
        can_be_empty: bool,
        Count { min, max }: Count,
        greed: Greed,
        exit: u32,
    ) -> u32 {
        let choice = |round: u32| match greed {
            Greed::Lazy => (exit as usize, round),
            _ => (round as usize, exit),
        };
        let optional = |program: &mut Program, round| {
            let (first, second) = choice(round);
            program.push(Kind::Either, first, second)
        };
        let (rest, copies) = if let Some(max) = max {
            let round = |next, _| {
                let round = once(self, next);
                optional(self, round)
            };
            ((min..max).fold(exit, round), min)
        } else {
            let again = self.push(Kind::Either, 0, 0);
            let round = once(self, again);
            let (first, second) = choice(round);
            self.code[8 * again as usize..][..8].copy_from_slice(&encode(
                Kind::Either,
                first,
                second,
            ));
            match min {
                0 if can_be_empty => (optional(self, round), 0),
                0 => (again, 0),
                _ => (round, min - 1),
            }
        };
        (0..copies).fold(rest, |next, _| once(self, next))
    }
}

/// The limits on a pattern's size keep `first` within its three bytes.
fn encode(kind: Kind, first: usize, next: u32) -> [u8; 8] {
    (u64::from(next) << 32 | (first as u64) << 8 | kind as u64).to_le_bytes()
}

/// The place of a value in a list, to which it is added if it is new.
pub fn index<T: Clone + PartialEq>(known: &mut Vec<T>, wanted: &T) -> usize {
    known.iter().position(|known| known == wanted).unwrap_or_else(|| {
        known.push(wanted.clone());
        known.len() - 1
    })
}
