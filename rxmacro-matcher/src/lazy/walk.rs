//! The rounds of a plain rule: the preferred path through its program that ends where the match does.
//!
//! The search is depth first, and keeps the marks on its path. It enters no instruction twice at one
//! place, so it takes O(*m n*) steps; for that it needs a bit only where paths join. A choice that the
//! next character rules out is not kept, so most matches need little memory but for their rounds.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::Cell;
use core::mem;
use core::ops::Range;

use once_cell::race::OnceBox;
use smallvec::SmallVec;

use super::around::Haystack;
use super::program::{Instruction, Program};
use super::{Automaton, LazyDfa};
use crate::backtrack::Reruns;
use crate::rounds::{Log, Replay};
use crate::shared::Shared;
use crate::work;

/// How many instructions are looked at to rule a choice out.
const FUEL: usize = 12;

pub struct Walk {
    /// Of one rule, whose only marks are those of the lists.
    automaton: Shared<Automaton>,
    /// The slot of the mark that starts a round of the first list.
    first_slot: usize,
    joins: OnceBox<Joins>,
}

/// The instructions that several others lead to.
struct Joins {
    /// For each instruction, its number among those.
    numbers: Vec<Option<u32>>,
    count: u32,
}

/// A path to come back to, and how many marks it has so far.
struct Choice {
    instruction: u32,
    at: usize,
    marks: usize,
}

impl Walk {
    pub const fn new(automaton: Shared<Automaton>, first_slot: usize) -> Walk {
        Walk { automaton, first_slot, joins: OnceBox::new() }
    }

    fn log(&self, marks: &[(usize, usize)]) -> Log {
        let mut log = Log::default();
        for &(slot, at) in marks {
            let rounds = log.list_mut((slot - self.first_slot) / 2);
            match rounds.last_mut() {
                Some([_, end]) if slot % 2 == 1 => *end = at,
                _ => rounds.push([at, at]),
            }
        }
        log
    }
}

impl Replay for Walk {
    fn replay(&self, text: &[u8], span: Range<usize>, _: Option<&Cell<Reruns>>) -> Option<Log> {
        let (program, matched) = (&*self.automaton.program, &text[..span.end]);
        let joins = self.joins.get_or_init(|| Box::new(Joins::of(program)));
        let row = joins.count.div_ceil(8) as usize;
        let mut visited = SmallVec::<[u8; 128]>::from_elem(0, row.saturating_mul(span.len() + 1));
        let mut is_new = |instruction: u32, at: usize| {
            joins.numbers[instruction as usize].is_none_or(|join| {
                let byte = &mut visited[(at - span.start) * row + join as usize / 8];
                mem::replace(byte, *byte | 1 << (join % 8)) & 1 << (join % 8) == 0
            })
        };
        let mut lazy = None;
        let mut holds = |around, at| {
            let (.., cache) =
                lazy.get_or_insert_with(|| LazyDfa::new(&self.automaton, false)).parts();
            cache.table.holds(around, Haystack::whole(text), at) == Some(true)
        };

        let (mut marks, mut choices) = (SmallVec::<[_; 32]>::new(), SmallVec::<[_; 16]>::new());
        choices.push(Choice { instruction: program.entries[0].start, at: span.start, marks: 0 });
        while let Some(Choice { mut instruction, mut at, marks: kept }) = choices.pop() {
            marks.truncate(kept);
            while is_new(instruction, at) {
                work::count(1);
                instruction = match program.get(instruction) {
                    Instruction::Accept(_) if at == span.end => return Some(self.log(&marks)),
                    Instruction::Either(first, second) => {
                        if may_match(program, second, matched, at, &mut { FUEL }) {
                            choices.push(Choice { instruction: second, at, marks: marks.len() });
                        }
                        first
                    }
                    Instruction::Mark(slot, next) => {
                        marks.push((slot as usize, at));
                        next
                    }
                    Instruction::Start(next) => next,
                    Instruction::Assert(test, next)
                        if program.assertions[test as usize].holds(text, at) =>
                    {
                        next
                    }
                    Instruction::Around(around, next) if holds(around, at) => next,
                    other => {
                        let (len @ 1.., next) = program.read(other, matched, at) else { break };
                        at += len;
                        next
                    }
                };
            }
        }
        None
    }
}

/// False only if no path from an instruction can read at this place, or accept at the end of the text.
fn may_match(program: &Program, from: u32, text: &[u8], at: usize, fuel: &mut usize) -> bool {
    let Some(left) = fuel.checked_sub(1) else { return true };
    *fuel = left;
    match program.get(from) {
        Instruction::Accept(_) => at == text.len(),
        reading @ (Instruction::Byte(..) | Instruction::Class(..)) => {
            program.read(reading, text, at).0 > 0
        }
        other => successors(other).any(|next| may_match(program, next, text, at, fuel)),
    }
}

fn successors(instruction: Instruction) -> impl Iterator<Item = u32> {
    let (first, second) = match instruction {
        Instruction::Accept(_) => (None, None),
        Instruction::Either(first, second) => (Some(first), Some(second)),
        Instruction::Byte(_, next)
        | Instruction::Class(_, next)
        | Instruction::Assert(_, next)
        | Instruction::Around(_, next)
        | Instruction::Mark(_, next)
        | Instruction::Start(next) => (Some(next), None),
    };
    first.into_iter().chain(second)
}

impl Joins {
    fn of(program: &Program) -> Joins {
        let mut joins = Joins { numbers: vec![None; program.len()], count: 0 };
        let mut is_reached = vec![false; program.len()];
        for next in (0..program.len() as u32).flat_map(|from| successors(program.get(from))) {
            let number = &mut joins.numbers[next as usize];
            if mem::replace(&mut is_reached[next as usize], true) && number.is_none() {
                *number = Some(joins.count);
                joins.count += 1;
            }
        }
        joins
    }
}
