//! Plain rules as a nondeterministic automaton. The matcher's `Program` describes each part.
//!
//! Each part is written after what follows it, so that it knows where to go on. The shapes of the
//! repeats are those that `regex` builds, which decides the meaning of a loop whose body can be empty.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use rxmacro_matcher::Shared;
use rxmacro_matcher::lazy::{Around, Assertion, Automaton, Entry, Instruction, Program};
use rxmacro_matcher::prefilter::Prefilter;

use super::factor::factor;
use super::rule::Rule;
use crate::tree::{self, Class, Count, Greed, Node, Reach, Run};

/// With the 18 kinds of `Look`, these fill the matcher's bits for assertions. Any more are tested as
/// other look-around is.
const MOST_NEIGHBOURS: usize = Program::MOST_ASSERTIONS as usize - 18;

/// A look-around is compared with so many before it, to find one that is the same.
const MOST_COMPARED: usize = 256;

/// A [`Program`] whose classes can still be reasoned about.
#[derive(Default)]
pub struct Nfa {
    pub instructions: Vec<Instruction>,
    pub classes: Vec<Class>,
    pub assertions: Vec<Assertion<Class>>,
    pub arounds: Vec<Around>,
    pub entries: Vec<Entry>,
    pub is_bytes: bool,
}

impl Nfa {
    pub fn of(rules: &[&Rule<'_>]) -> Nfa {
        let factored = Vec::from_iter(rules.iter().map(|rule| {
            let mut nodes = rule.simple.clone();
            factor(&mut nodes);
            nodes
        }));
        let mut writer = Writer::default();
        for (rule, nodes) in rules.iter().zip(&factored) {
            let (accept, start) = writer.whole(&Body::Nodes(nodes));
            writer.nfa.entries.push(Entry {
                rule: rule.number,
                accept,
                end: start + 1,
                start,
                len: Reach::of(nodes).exact().map(|len| len as u32),
                slots: if rule.pattern.reads_groups { 2 * rule.pattern.width() } else { 2 },
                moves_start: rule.moves_start(),
            });
        }
        while let Some((body, behind, negated)) =
            writer.bodies.get(writer.nfa.arounds.len()).cloned()
        {
            let (accept, start) = writer.whole(&body);
            writer.nfa.arounds.push(Around { accept, start, behind, negated });
        }
        Nfa { is_bytes: rules.iter().any(|rule| rule.pattern.is_bytes), ..writer.nfa }
    }

    pub fn into_automaton(self, prefilter: Shared<Prefilter>) -> Shared<Automaton> {
        let Nfa { instructions, classes, assertions, arounds, entries, is_bytes } = self;
        let assertion = |assertion: Assertion<Class>| match assertion {
            Assertion::Look(look) => Assertion::Look(look),
            Assertion::Neighbour { class, behind, negated } => {
                Assertion::Neighbour { class: class.laid_out(is_bytes), behind, negated }
            }
        };
        let code = Vec::from_iter(instructions.into_iter().map(Instruction::encode));
        let program = Program {
            code: code.into_flattened().into(),
            classes: classes.iter().map(|class| class.laid_out(is_bytes)).collect(),
            assertions: assertions.into_iter().map(assertion).collect(),
            arounds: arounds.into(),
            entries: entries.into(),
            is_text: !is_bytes,
        };
        Shared::new(Automaton::new(Shared::new(program), prefilter))
    }
}

#[derive(Clone, PartialEq)]
enum Body<'a> {
    One(Class),
    Nodes(&'a [Node]),
}

#[derive(Default)]
struct Writer<'a> {
    nfa: Nfa,
    classes: BTreeMap<Class, u32>,
    /// The look-arounds, whose bodies are written after all rules: whether behind, and whether negated.
    bodies: Vec<(Body<'a>, bool, bool)>,
}

impl<'a> Writer<'a> {
    fn push(&mut self, instruction: Instruction) -> u32 {
        self.nfa.instructions.push(instruction);
        self.nfa.instructions.len() as u32 - 1
    }

    /// The `Accept` and the `Start` of a rule or a look-around.
    fn whole(&mut self, body: &Body<'a>) -> (u32, u32) {
        let accept = self.push(Instruction::Accept(self.nfa.entries.len() as u32));
        let first = match body {
            Body::One(class) => {
                let class = self.class(class);
                self.push(Instruction::Class(class, accept))
            }
            Body::Nodes(nodes) => self.sequence(nodes, accept),
        };
        (accept, self.push(Instruction::Start(first)))
    }

    /// The first instruction of nodes that go on at `next`.
    fn sequence(&mut self, nodes: &'a [Node], mut next: u32) -> u32 {
        for node in nodes.iter().rev() {
            next = self.node(node, next);
        }
        next
    }

    fn node(&mut self, node: &'a Node, next: u32) -> u32 {
        match node {
            Node::Literal(literal) => {
                literal.iter().rfold(next, |next, &byte| self.push(Instruction::Byte(byte, next)))
            }
            Node::Look(look) => self.assert(Assertion::Look(*look), next),
            Node::Open(group) => self.push(Instruction::Mark(2 * *group as u32, next)),
            Node::Close(group) => self.push(Instruction::Mark(2 * *group as u32 + 1, next)),
            Node::Alternation { branches, .. } => {
                let mut starts = Vec::with_capacity(branches.len());
                for branch in branches {
                    starts.push(self.sequence(branch, next));
                }
                let either = |later, first| self.push(Instruction::Either(first, later));
                starts.into_iter().rev().reduce(either).unwrap_or(next)
            }
            Node::Run(run) => self.run(run, next, next),
            Node::Repeat { body, count, greed } => {
                let once = |writer: &mut Self, next| writer.sequence(body, next);
                let can_spin = count.can_spin(body);
                self.repeat(&once, can_spin, *count, *greed, next, next)
            }
            Node::Around { body, behind, negated } => {
                let class = tree::lone_class(body);
                self.around(class.map_or(Body::Nodes(body), Body::One), *behind, *negated, next)
            }
            // A possessive run stops short of its bound only where it cannot go on.
            Node::Atomic(body) => match &body[..] {
                [Node::Run(run)] if !run.count.is_fixed() => {
                    let early = self.around(Body::One(run.class.clone()), false, true, next);
                    self.run(run, early, next)
                }
                one_way => self.sequence(one_way, next),
            },
            _ => unreachable!("a plain rule has no other nodes before it is committed"),
        }
    }

    fn assert(&mut self, assertion: Assertion<Class>, next: u32) -> u32 {
        let assertion = index(&mut self.nfa.assertions, 0, assertion);
        self.push(Instruction::Assert(assertion as u32, next))
    }

    fn around(&mut self, body: Body<'a>, behind: bool, negated: bool, next: u32) -> u32 {
        if let Body::One(class) = &body {
            let test = Assertion::Neighbour { class: class.clone(), behind, negated };
            let known = &self.nfa.assertions;
            let neighbours = known.iter().filter(|it| matches!(it, Assertion::Neighbour { .. }));
            if neighbours.count() < MOST_NEIGHBOURS || known.contains(&test) {
                return self.assert(test, next);
            }
        }
        let from = self.bodies.len().saturating_sub(MOST_COMPARED);
        let around = index(&mut self.bodies, from, (body, behind, negated));
        self.push(Instruction::Around(around as u32, next))
    }

    fn class(&mut self, class: &Class) -> u32 {
        *self.classes.entry(class.clone()).or_insert_with(|| {
            self.nfa.classes.push(class.clone());
            self.nfa.classes.len() as u32 - 1
        })
    }

    fn run(&mut self, run: &Run, early: u32, full: u32) -> u32 {
        let class = self.class(&run.class);
        let once = |writer: &mut Self, next| writer.push(Instruction::Class(class, next));
        self.repeat(&once, false, run.count, run.greed, early, full)
    }

    /// It goes on at `full` after the most rounds that it may have, and at `early` after fewer.
    fn repeat(
        &mut self,
        once: &dyn Fn(&mut Self, u32) -> u32,
        can_spin: bool,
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
            self.nfa.instructions[again as usize] = choice(round);
            match min {
                0 if can_spin => (self.push(choice(round)), 0),
                0 => (again, 0),
                _ => (round, min - 1),
            }
        };
        (0..copies).fold(rest, |next, _| once(self, next))
    }
}

/// The place of a value in a list, to which it is added unless it is there from `from` on.
pub fn index<T: PartialEq>(known: &mut Vec<T>, from: usize, wanted: T) -> usize {
    (from..known.len()).find(|&at| known[at] == wanted).unwrap_or_else(|| {
        known.push(wanted);
        known.len() - 1
    })
}
