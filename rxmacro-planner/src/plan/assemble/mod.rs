//! From steps to bytecode: what the emitter does for a macro, for rules that are interpreted.
//!
//! Each step is written after what follows it, so that it knows where to go on. What generated code
//! keeps in variables goes to slots after the plan's own. A step gives those back when it ends, and
//! none is in use across a call, since a step that has one is part of a machine.

mod code;

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::array;
use core::ops::Range;

use rxmacro_matcher::backtrack::bytecode::{Bytecode, Label, Op, Point, Starts, Switch, Until};
use rxmacro_matcher::{Shared, class};

use self::code::Code;
use super::step::{Arm, Goto, Resume, Step, Steps};
use crate::tree::{Case, Class, Count, First};

const ACCEPT: Label = Bytecode::ACCEPT;
const FAIL: Label = Bytecode::FAIL;

/// The bytecode of steps that use so many slots, and how many it needs.
pub fn assemble(steps: &Steps, slots: usize) -> (Bytecode, usize) {
    let free = slots as u32 + 1;
    let mut assembler = Assembler {
        code: Code::new(slots as u32),
        is_bytes: steps.is_bytes,
        classes: BTreeMap::new(),
        rules: BTreeMap::new(),
        most_slots: free,
    };
    let scope = Scope { free, origin: 0, machine: None };
    if !steps.rules.is_empty() {
        let next_rule = assembler.code.push(Op::NextRule, FAIL, FAIL);
        for (rule, steps) in &steps.rules {
            let start = assembler.sequence(steps, ACCEPT, next_rule, scope);
            assembler.rules.insert(*rule, start);
        }
    }
    // A choice among rules keeps its slots while those run.
    let scope = Scope { free: assembler.most_slots, ..scope };
    let starts = [&steps.all, &steps.extended].map(|steps| {
        steps.as_ref().map_or(FAIL, |steps| assembler.sequence(steps, ACCEPT, FAIL, scope))
    });
    (assembler.code.finish(starts), assembler.most_slots as usize)
}

struct Assembler {
    code: Code,
    is_bytes: bool,
    classes: BTreeMap<Class, Shared<class::Class>>,
    /// Where each rule starts.
    rules: BTreeMap<usize, Label>,
    most_slots: u32,
}

/// What a step has around it.
#[derive(Clone, Copy)]
struct Scope {
    /// The first slot that no step around it uses.
    free: u32,
    /// The slot with the place of the innermost look-around.
    origin: u32,
    machine: Option<Machine>,
}

#[derive(Clone, Copy)]
struct Machine {
    /// The label of its state 0, which the others follow.
    states: Label,
    /// The slot with the depth of the stack at its start.
    base: u32,
    /// The slots that a call leaves as they were.
    callers: (u32, u32),
}

impl Assembler {
    /// The first of so many slots, which are in use for the rest of the scope.
    fn slots(&mut self, scope: &mut Scope, count: usize) -> u32 {
        let first = scope.free;
        scope.free += count as u32;
        self.most_slots = self.most_slots.max(scope.free);
        first
    }

    fn class(&mut self, class: &Class) -> Shared<class::Class> {
        let is_bytes = self.is_bytes;
        self.classes.entry(class.clone()).or_insert_with(|| class.laid_out(is_bytes)).clone()
    }

    /// The first instruction of steps that go on at `then` if they match, and else at `fail`.
    fn sequence(&mut self, steps: &[Step], mut then: Label, fail: Label, scope: Scope) -> Label {
        for step in steps.iter().rev() {
            then = match self.op(step, scope) {
                Some(op) => self.code.push(op, then, fail),
                None => self.compound(step, then, fail, scope),
            };
        }
        then
    }

    /// The op for a step that is just one.
    fn op(&mut self, step: &Step, scope: Scope) -> Option<Op> {
        let machine = || scope.machine.expect("this step stands only in a machine");
        Some(match *step {
            Step::Literal(ref literal) => match literal[..] {
                [byte] => Op::Byte(byte),
                _ if literal.len() <= 8 => Op::Short {
                    len: literal.len() as u8,
                    bytes: array::from_fn(|at| literal.get(at).copied().unwrap_or(0)),
                },
                _ => Op::Literal(Shared::Heap(literal[..].into())),
            },
            Step::One(ref class) => Op::One(self.class(class)),
            Step::Counted { ref class, min, max } => {
                Op::Counted { min, max, class: self.class(class) }
            }
            Step::Any(ref class) => Op::Any(self.class(class)),
            Step::Some(ref class) => Op::Some(self.class(class)),
            Step::Until { ref class, ref skip, ref literal } => Op::Until(Shared::new(Until {
                class: self.class(class),
                skip: self.class(skip),
                literal: Shared::Heap(literal[..].into()),
            })),
            Step::Look(look) => Op::Look(look),
            Step::Backref { group, case: Case::Exact } => Op::Backref { group: group as u32 },
            Step::Backref { group, case } => {
                Op::BackrefFolded { unicode: case == Case::FoldUnicode, group: group as u32 }
            }
            Step::BackBytes(count) => Op::BackBytes(count as u32),
            Step::BackCharacters(count) => Op::BackCharacters(count as u32),

            Step::Clear(Range { start, end }) => Op::Clear { first: start as u32, end: end as u32 },
            Step::Round { list, slot } => Op::Round { list: list as u32, slot: slot as u32 },
            Step::MoveStart => Op::MoveStart,
            Step::Copy { from, to } => Op::Copy { from: from as u32, to: to as u32, len: 1 },
            Step::Zero(slot) => Op::Zero(slot as u32),
            Step::Increment(slot) => Op::Increment { slot: slot as u32, limit: usize::MAX },
            Step::HasCounted { slot, count } => Op::HasCounted { slot: slot as u32, count },
            Step::IsAt(slot) => Op::IsAt(slot as u32),
            Step::Arrive => Op::IsAt(scope.origin),
            Step::Rewind(slot) => Op::Rewind(slot as u32),

            Step::Fork(state) => Op::Fork(machine().states + state),
            Step::PushUndo(Range { start, end }) => {
                Op::PushUndo { base: machine().base, first: start as u32, end: end as u32 }
            }
            Step::Floor => Op::Floor,
            Step::GiveBack(follow) => match follow.only() {
                Some(byte) => Op::GiveBackTo(byte),
                None => Op::GiveBack(Shared::new(follow.table())),
            },
            Step::Depth(slot) => Op::Depth(slot as u32),
            Step::Cut(slot) => Op::Cut(slot as u32),
            Step::Call(state) => {
                let Machine { states, callers: (first, end), .. } = machine();
                Op::Call { first, end, back: states + state }
            }
            Step::IsUntried { is_run, machine, point, ref values } => {
                let values = array::from_fn(|at| match values.get(at) {
                    Some(&(slot, most)) => (slot, most.map_or(usize::MAX, |most| most as usize)),
                    None => (0, 0),
                });
                Op::IsUntried(Shared::new(Point { is_run, machine, point, values }))
            }
            Step::Forget { machine } => Op::Forget { machine: machine as u32 },

            Step::Mark(_)
            | Step::Skipping { .. }
            | Step::Rules(_)
            | Step::Switch(_)
            | Step::FirstOf { .. }
            | Step::Loop { .. }
            | Step::Around { .. }
            | Step::Behind { .. }
            | Step::Machine { .. } => return None,
        })
    }

    fn compound(&mut self, step: &Step, then: Label, fail: Label, mut scope: Scope) -> Label {
        match step {
            Step::Mark(slot) => self.code.mark(*slot as u32, then),
            Step::Skipping { body, resume } => {
                let skip = self.skip(resume);
                let [then, fail] = [then, fail].map(|label| self.code.certain(skip.clone(), label));
                self.sequence(body, then, fail, scope)
            }
            Step::Rules(rules) => rules.iter().enumerate().rfold(fail, |later, (at, rule)| {
                let op = Op::Rule { is_first: at == 0, rule: *rule as u32 };
                self.code.push(op, self.rules[rule], later)
            }),
            Step::Switch(branches) => {
                let mut cases = Vec::new();
                for (first, steps) in branches {
                    cases.push((*first, self.sequence(steps, then, fail, scope)));
                }
                self.switch(&cases, fail)
            }
            Step::FirstOf { branches, slots } => {
                let (saved, mut later) = (self.saved(slots, &mut scope), fail);
                for (at, branch) in branches.iter().enumerate().rev() {
                    let start = self.sequence(branch, then, later, scope);
                    later =
                        if at == 0 { self.save(saved, start) } else { self.restore(saved, start) };
                }
                later
            }
            Step::Loop { body, count, slots } => {
                self.rounds(body, *count, slots, then, fail, scope)
            }
            Step::Around { body, negated, slots } => {
                let saved = self.saved(if *negated { slots } else { &(0..0) }, &mut scope);
                let holds = self.restore(saved, then);
                let (then, fail) = if *negated { (fail, holds) } else { (holds, fail) };
                let body = self.sequence(body, then, fail, Scope { origin: saved.place, ..scope });
                self.save(saved, body)
            }
            &Step::Behind { ref body, reach, starts, farthest_first, ref slots } => {
                // The slot that would hold the place holds the next start.
                let (saved, again) = (self.saved(slots, &mut scope), self.code.labels(1, FAIL));
                let (reach, bytes, origin) = (reach.into(), starts.table(), scope.origin);
                let starts =
                    Shared::new(Starts { reach, bytes, farthest_first, origin, next: saved.place });
                let body = self.sequence(body, then, again, scope);
                let next = self.code.push(Op::NextStart(starts.clone()), body, fail);
                let restore = self.copy(saved.copies, saved.first, saved.len, next);
                self.code.bind(again, restore);
                let save = self.copy(saved.first, saved.copies, saved.len, next);
                self.code.certain(Op::Behind(starts), save)
            }
            Step::Machine { arms, callers } => {
                self.machine(arms, callers.clone().unwrap_or_default(), then, fail, scope)
            }
            _ => unreachable!("any other step is one op"),
        }
    }

    fn skip(&mut self, resume: &Resume) -> Op {
        match *resume {
            Resume::AtEnd { before } => Op::SkipOnFailure { before: before as u32 },
            Resume::IfEnded { before, ref class } => {
                Op::SkipIfEnded { before: before as u32, class: self.class(class) }
            }
            Resume::AtLastMembers { ref class, max } => {
                Op::SkipToLast { max, class: self.class(class) }
            }
        }
    }

    fn switch(&mut self, cases: &[(First, Label)], otherwise: Label) -> Label {
        let (mut indexes, mut labels) = ([0; 256], Vec::new());
        let covered = cases.iter().fold(First::NONE, |all, (first, _)| all.or(*first));
        let mut at_end = otherwise;
        for &(first, label) in cases.iter().chain([&(First::ANY.without(covered), otherwise)]) {
            // No two overlap, so at most 256 have a byte.
            if !first.bytes.is_empty() {
                first.bytes.fill(&mut indexes, labels.len() as u8);
                labels.push(label);
            }
            at_end = if first.at_end { label } else { at_end };
        }
        let switch = Switch { cases: indexes, labels: Cow::Owned(labels), at_end };
        self.code.certain(Op::Switch(Shared::new(switch)), FAIL)
    }

    fn rounds(
        &mut self,
        body: &[Step],
        Count { min, max }: Count,
        slots: &Range<usize>,
        then: Label,
        fail: Label,
        mut scope: Scope,
    ) -> Label {
        let (saved, head) = (self.saved(slots, &mut scope), self.code.labels(1, FAIL));
        let counter = (min > 0 || max.is_some()).then(|| self.slots(&mut scope, 1));
        let exit = match counter.filter(|_| min > 0) {
            Some(slot) => self.code.push(Op::HasCounted { slot, count: min }, then, fail),
            None => then,
        };
        let exit = self.restore(saved, exit);
        let limit = max.map_or(usize::MAX, |max| max as usize);
        let again =
            counter.map_or(head, |slot| self.code.push(Op::Increment { slot, limit }, head, then));
        let body = self.sequence(body, again, exit, scope);
        let round = self.save(saved, body);
        self.code.bind(head, round);
        match counter {
            _ if limit == 0 => then,
            Some(slot) => self.code.certain(Op::Zero(slot), round),
            None => round,
        }
    }

    fn machine(
        &mut self,
        arms: &[Arm],
        callers: Range<usize>,
        then: Label,
        fail: Label,
        mut scope: Scope,
    ) -> Label {
        let base = self.slots(&mut scope, 1);
        let backtrack = self.code.push(Op::Backtrack { base }, FAIL, fail);
        let accept = if then == ACCEPT { then } else { self.code.certain(Op::Cut(base), then) };
        let count = 1 + arms.iter().map(|arm| arm.state).max().unwrap_or(0);
        let states = self.code.labels(count, backtrack);
        let kept = callers.len() as u32;
        let callers = (callers.start as u32, callers.end as u32);
        scope.machine = Some(Machine { states, base, callers });

        // Each arm falls to the next of its state, so the last is written first.
        for Arm { state, steps, next } in arms.iter().rev() {
            let next = match next {
                Goto::State(state) => states + state,
                Goto::Switch(cases) => {
                    let cases = cases.iter().map(|&(first, state)| (first, states + state));
                    self.switch(&Vec::from_iter(cases), backtrack)
                }
                Goto::Return => self.code.certain(Op::Return { kept }, FAIL),
                Goto::Backtrack => backtrack,
                Goto::Accept => accept,
            };
            let later = self.code.bound(states + state);
            let start = self.sequence(steps, next, later, scope);
            self.code.bind(states + state, start);
        }
        self.code.certain(Op::Depth(base), states)
    }
}

/// Where a step keeps the place and some slots, to try something else from there.
#[derive(Clone, Copy)]
struct Saved {
    place: u32,
    /// So many slots from the `first` on have their copies from `copies` on.
    len: u32,
    first: u32,
    copies: u32,
}

impl Assembler {
    fn saved(&mut self, slots: &Range<usize>, scope: &mut Scope) -> Saved {
        let place = self.slots(scope, 1 + slots.len());
        Saved { place, len: slots.len() as u32, first: slots.start as u32, copies: place + 1 }
    }

    fn save(&mut self, Saved { place, len, first, copies }: Saved, then: Label) -> Label {
        let then = self.copy(first, copies, len, then);
        self.code.mark(place, then)
    }

    fn restore(&mut self, Saved { place, len, first, copies }: Saved, then: Label) -> Label {
        let then = self.copy(copies, first, len, then);
        self.code.certain(Op::Rewind(place), then)
    }

    fn copy(&mut self, from: u32, to: u32, len: u32, then: Label) -> Label {
        if len == 0 { then } else { self.code.certain(Op::Copy { from, to, len }, then) }
    }
}
