//! Plain rules as a nondeterministic automaton. The runtime's `Program` describes each part.
//!
//! Each part is written after what follows it, so that it knows where to go on. The shapes of the
//! repeats are those that `regex` builds, which decides the meaning of a loop whose body can be empty.

use super::factor::factor;
use super::rule::Rule;
use crate::tree::{Class, Count, Greed, Look, Node, Reach, Run};

/// With the 18 kinds of [`Look`], these fill the runtime's bits for assertions. Any more are tested as
/// other look-around is.
const MOST_NEIGHBOURS: usize = 6;

#[derive(Default)]
pub struct Program {
    pub instructions: Vec<Instruction>,
    pub classes: Vec<Class>,
    pub assertions: Vec<Assertion>,
    pub arounds: Vec<Around>,
    pub entries: Vec<Entry>,
    /// The look-arounds, whose bodies are written after all rules.
    bodies: Vec<Node>,
}

#[derive(Clone, Copy)]
pub enum Instruction {
    Byte(u8, u32),
    Class(usize, u32),
    Assert(usize, u32),
    Around(usize, u32),
    Mark(usize, u32),
    Either(u32, u32),
    Start(u32),
    Accept(usize),
}

#[derive(Clone, PartialEq)]
pub enum Assertion {
    Look(Look),
    Neighbour { class: Class, behind: bool, negated: bool },
}

pub struct Around {
    pub accept: u32,
    pub start: u32,
    pub behind: bool,
    pub negated: bool,
}

pub struct Entry {
    pub rule: usize,
    pub accept: u32,
    pub end: u32,
    pub start: u32,
    pub slots: usize,
    pub moves_start: bool,
}

impl Program {
    pub fn of(rules: &[&Rule<'_>]) -> Program {
        let mut program = Program::default();
        for rule in rules {
            let (accept, start) = program.whole(rule.simple.clone());
            program.entries.push(Entry {
                rule: rule.number,
                accept,
                end: start + 1,
                start,
                slots: if rule.pattern.reads_groups { 2 * rule.pattern.width() } else { 2 },
                moves_start: rule.moves_start(),
            });
        }
        while let Some(Node::Around { body, behind, negated }) =
            program.bodies.get(program.arounds.len()).cloned()
        {
            let (accept, start) = program.whole(body);
            program.arounds.push(Around { accept, start, behind, negated });
        }
        program
    }

    /// The instructions as the runtime reads them. The limits on a pattern's size keep each first
    /// number within its three bytes.
    pub fn code(&self) -> Vec<u8> {
        let encode = |instruction: &Instruction| {
            let (kind, first, next) = match *instruction {
                Instruction::Byte(byte, next) => (0, byte.into(), next),
                Instruction::Class(class, next) => (1, class, next),
                Instruction::Assert(assertion, next) => (2, assertion, next),
                Instruction::Around(around, next) => (3, around, next),
                Instruction::Mark(slot, next) => (4, slot, next),
                Instruction::Either(first, second) => (5, first as usize, second),
                Instruction::Start(next) => (6, 0, next),
                Instruction::Accept(entry) => (7, entry, 0),
            };
            (u64::from(next) << 32 | (first as u64) << 8 | kind).to_le_bytes()
        };
        self.instructions.iter().map(encode).collect::<Vec<_>>().into_flattened()
    }

    fn push(&mut self, instruction: Instruction) -> u32 {
        self.instructions.push(instruction);
        self.instructions.len() as u32 - 1
    }

    /// The `Accept` and the `Start` of a rule or a look-around.
    fn whole(&mut self, mut nodes: Vec<Node>) -> (u32, u32) {
        factor(&mut nodes);
        let accept = self.push(Instruction::Accept(self.entries.len()));
        let first = self.sequence(&nodes, accept);
        (accept, self.push(Instruction::Start(first)))
    }

    /// The first instruction of nodes that go on at `next`.
    fn sequence(&mut self, nodes: &[Node], next: u32) -> u32 {
        nodes.iter().rfold(next, |next, node| self.node(node, next))
    }

    fn node(&mut self, node: &Node, next: u32) -> u32 {
        match node {
            Node::Literal(literal) => {
                literal.iter().rfold(next, |next, &byte| self.push(Instruction::Byte(byte, next)))
            }
            Node::Look(look) => self.assert(Assertion::Look(*look), next),
            Node::Open(group) => self.push(Instruction::Mark(2 * group, next)),
            Node::Close(group) => self.push(Instruction::Mark(2 * group + 1, next)),
            Node::Alternation { branches, .. } => {
                let starts: Vec<_> =
                    branches.iter().map(|branch| self.sequence(branch, next)).collect();
                let either = |later, first| self.push(Instruction::Either(first, later));
                starts.into_iter().rev().reduce(either).unwrap_or(next)
            }
            Node::Run(run) => self.run(run, next, next),
            Node::Repeat { body, count, greed } => {
                let once = |program: &mut Program, next| program.sequence(body, next);
                self.repeat(&once, Reach::of(body).min == 0, *count, *greed, next, next)
            }
            Node::Around { body, behind, negated } => self.around(body, *behind, *negated, next),
            // A possessive run stops short of its bound only where it cannot go on.
            Node::Atomic(body) => match &body[..] {
                [Node::Run(run)] if !run.count.is_fixed() => {
                    let early = self.around(&[Node::one(run.class.clone())], false, true, next);
                    self.run(run, early, next)
                }
                one_way => self.sequence(one_way, next),
            },
            _ => unreachable!("a plain rule has no other nodes before it is committed"),
        }
    }

    fn assert(&mut self, assertion: Assertion, next: u32) -> u32 {
        let assertion = index(&mut self.assertions, &assertion);
        self.push(Instruction::Assert(assertion, next))
    }

    fn around(&mut self, body: &[Node], behind: bool, negated: bool, next: u32) -> u32 {
        let class = match body {
            [Node::Run(Run { class, count: Count::ONCE, .. })] => Some(class.clone()),
            [Node::Literal(literal)] => Class::single(literal),
            _ => None,
        };
        let is_neighbour = |known: &&Assertion| matches!(known, Assertion::Neighbour { .. });
        let has_room = self.assertions.iter().filter(is_neighbour).count() < MOST_NEIGHBOURS;
        match class.map(|class| Assertion::Neighbour { class, behind, negated }) {
            Some(test) if has_room || self.assertions.contains(&test) => self.assert(test, next),
            _ => {
                let node = Node::Around { body: body.to_vec(), behind, negated };
                let around = index(&mut self.bodies, &node);
                self.push(Instruction::Around(around, next))
            }
        }
    }

    fn run(&mut self, run: &Run, early: u32, full: u32) -> u32 {
        let class = index(&mut self.classes, &run.class);
        let once = |program: &mut Program, next| program.push(Instruction::Class(class, next));
        self.repeat(&once, false, run.count, run.greed, early, full)
    }

    /// It goes on at `full` after the most rounds that it may have, and at `early` after fewer.
    fn repeat(
        &mut self,
        once: &dyn Fn(&mut Program, u32) -> u32,
        can_be_empty: bool,
        Count { min, max }: Count,
        greed: Greed,
        early: u32,
        full: u32,
    ) -> u32 {
        let choice = |round: u32| match greed {
            Greed::Lazy => Instruction::Either(early, round),
            _ => Instruction::Either(round, early),
        };
        let (rest, copies) = if let Some(max) = max {
            let round = |next, _| {
                let round = once(self, next);
                self.push(choice(round))
            };
            ((min..max).fold(full, round), min)
        } else {
            let again = self.push(choice(0));
            let round = once(self, again);
            self.instructions[again as usize] = choice(round);
            match min {
                0 if can_be_empty => (self.push(choice(round)), 0),
                0 => (again, 0),
                _ => (round, min - 1),
            }
        };
        (0..copies).fold(rest, |next, _| once(self, next))
    }
}

/// The place of a value in a list, to which it is added if it is new.
pub fn index<T: Clone + PartialEq>(known: &mut Vec<T>, wanted: &T) -> usize {
    known.iter().position(|known| known == wanted).unwrap_or_else(|| {
        known.push(wanted.clone());
        known.len() - 1
    })
}
