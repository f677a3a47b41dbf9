//! Instructions as they are written, with labels that may be bound later.

use alloc::sync::Arc;
use alloc::vec::Vec;

use rxmacro_matcher::Shared;
use rxmacro_matcher::backtrack::bytecode::{Bytecode, Instruction, Label, Op};

pub struct Code {
    instructions: Vec<Instruction>,
    /// A slot that nothing reads, for the instructions that have no place to note.
    unread: u32,
}

impl Code {
    pub fn new(unread: u32) -> Code {
        Code { instructions: Vec::new(), unread }
    }

    pub fn push(&mut self, op: Op, then: Label, otherwise: Label) -> Label {
        self.instructions.push(Instruction { mark: self.unread, op, then, otherwise });
        self.instructions.len() as Label - 1
    }

    /// An op that always matches, unless the budget has run out. That ends the attempt.
    pub fn certain(&mut self, op: Op, then: Label) -> Label {
        self.push(op, then, Bytecode::FAIL)
    }

    /// Notes the place in a slot.
    pub fn mark(&mut self, slot: u32, then: Label) -> Label {
        let label = self.certain(Op::Jump, then);
        self.instructions[label as usize].mark = slot;
        label
    }

    /// The first of so many labels in a row, which lead to `to` until they are [bound](Self::bind).
    pub fn labels(&mut self, count: u32, to: Label) -> Label {
        (0..count).for_each(|_| _ = self.certain(Op::Jump, to));
        self.instructions.len() as Label - count
    }

    pub fn bind(&mut self, label: Label, to: Label) {
        self.instructions[label as usize].then = to;
    }

    /// What one of the [`labels`](Self::labels) leads to.
    pub fn bound(&self, label: Label) -> Label {
        self.instructions[label as usize].then
    }

    pub fn finish(mut self, mut starts: [Label; 2]) -> Bytecode {
        self.skip_jumps(&mut starts);
        self.join_marks();
        Bytecode { instructions: self.instructions.into(), all: starts[0], extended: starts[1] }
    }

    /// Takes every label past the bare jumps that it leads to.
    fn skip_jumps(&mut self, starts: &mut [Label]) {
        let is_bare = |it: &Instruction| matches!(it.op, Op::Jump) && it.mark == self.unread;
        let targets = self.instructions.iter().zip(0..);
        let mut targets =
            Vec::from_iter(targets.map(|(it, at)| if is_bare(it) { it.then } else { at }));
        let mut resolve = |label: &mut Label| {
            let first = *label as usize;
            while let Some(&target) = targets.get(*label as usize).filter(|&it| it != label) {
                *label = target;
            }
            if let Some(target) = targets.get_mut(first) {
                *target = *label;
            }
        };
        for Instruction { op, then, otherwise, .. } in &mut self.instructions {
            [then, otherwise].into_iter().for_each(&mut resolve);
            match op {
                Op::Fork(label) | Op::Call { back: label, .. } => resolve(label),
                Op::Switch(Shared::Heap(switch)) => {
                    let switch = Arc::get_mut(switch).expect("each has been written once");
                    switch.labels.to_mut().iter_mut().for_each(&mut resolve);
                }
                _ => {}
            }
        }
        starts.iter_mut().for_each(resolve);
    }

    /// Has each jump that notes a place do the work of the instruction after it.
    fn join_marks(&mut self) {
        for at in 0..self.instructions.len() {
            if let Instruction { op: Op::Jump, mark, then, .. } = self.instructions[at]
                && let Some(next) = self.instructions.get(then as usize)
                && next.mark == self.unread
            {
                self.instructions[at] = Instruction { mark, ..next.clone() };
            }
        }
    }
}
