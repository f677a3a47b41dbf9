//! Plain rules as a nondeterministic automaton, which the macro writes.
//!
//! Its shape is that of `regex`'s, counted repeats written out and all. Every search here visits an
//! instruction at most once at each place, and prefers the same paths as `regex` does. So they agree
//! even on loops whose body can be empty.

use crate::matcher::class::Class;
use crate::matcher::look::Look;

pub struct Program {
    /// Eight bytes for each `Instruction`: one for its kind, in the order of that type, three for
    /// its first number and four for its second, little-endian.
    pub code: &'static [u8],
    pub classes: &'static [&'static Class],
    pub looks: &'static [Look],
    /// In order of preference, and of their instructions.
    pub entries: &'static [Entry],
    pub is_text: bool,
}

/// One rule of a program.
pub struct Entry {
    /// Its number in its `rewrite!`.
    pub rule: usize,
    /// Its instructions are `accept..end`. The first accepts, and a match begins at `start`.
    pub accept: u32,
    pub end: u32,
    pub start: u32,
    /// How many slots it fills.
    pub slots: usize,
    /// Whether it has a `\K`, which is a `Mark` of slot 0.
    pub moves_start: bool,
}

/// The second number is always that of the instruction that comes next.
#[derive(Clone, Copy)]
pub(super) enum Instruction {
    Byte(u8, u32),
    Class(usize, u32),
    Look(usize, u32),
    Mark(usize, u32),
    /// The first is preferred.
    Either(u32, u32),
    /// With the index of the entry.
    Accept(usize),
}

/// A place in a program: an instruction, and how many bytes of its class's member are yet to be
/// passed. Text is read a byte at a time, but a class needs no instructions for UTF-8.
pub(super) type Thread = u32;

pub(super) fn thread(instruction: u32, pending: u32) -> Thread {
    instruction << 2 | pending
}

pub(super) fn parts(thread: Thread) -> (u32, u32) {
    (thread >> 2, thread & 3)
}

/// The thread after a byte, if that leaves so many of a member `pending`.
pub(super) fn after_byte(instruction: u32, pending: u32, next: u32) -> Thread {
    if pending == 0 { thread(next, 0) } else { thread(instruction, pending) }
}

impl Program {
    pub(super) fn len(&self) -> usize {
        self.code.len() / 8
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn get(&self, instruction: u32) -> Instruction {
        let word = u64::from_le_bytes(self.code.as_chunks().0[instruction as usize]);
        let (first, next) = (word as u32 >> 8, (word >> 32) as u32);
        match word as u8 {
            0 => Instruction::Byte(first as u8, next),
            1 => Instruction::Class(first as usize, next),
            2 => Instruction::Look(first as usize, next),
            3 => Instruction::Mark(first as usize, next),
            4 => Instruction::Either(first, next),
            _ => Instruction::Accept(first as usize),
        }
    }
}
