//! Plain rules as a nondeterministic automaton, which the macro writes.
//!
//! Its shape is that of `regex`'s, counted repeats written out and all. Every search here visits an
//! instruction at most once at each place, and prefers the same paths as `regex` does. So they agree
//! even on loops whose body can be empty.
//!
//! The body of a bounded look-around is a program of its own among the same instructions.

use crate::matcher::class::Class;
use crate::matcher::look::Look;

pub struct Program {
    /// Eight bytes for each `Instruction`: one for its kind, in the order of that type, three for
    /// its first number and four for its second, little-endian.
    pub code: &'static [u8],
    pub classes: &'static [&'static Class],
    /// At most `MOST_ASSERTIONS`.
    pub assertions: &'static [Assertion],
    pub arounds: &'static [Around],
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

/// A test of the characters on either side of a place.
#[derive(Clone, Copy)]
pub enum Assertion {
    Look(Look),
    /// A look-around whose body is one class.
    Neighbour {
        class: &'static Class,
        behind: bool,
        negated: bool,
    },
}

/// Any other look-around. Its body accepts at one instruction, and starts at another.
pub struct Around {
    pub accept: u32,
    pub start: u32,
    pub behind: bool,
    pub negated: bool,
}

impl Assertion {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn holds(self, text: &[u8], at: usize) -> bool {
        match self {
            Assertion::Look(look) => look.holds(text, at),
            Assertion::Neighbour { class, behind: false, negated } => {
                (class.member(text, at) > 0) != negated
            }
            Assertion::Neighbour { class, negated, .. } => {
                (1..=at.min(4)).any(|len| class.member(text, at - len) == len) != negated
            }
        }
    }

    /// Whether it may depend on more than one byte on each side.
    pub(super) fn is_wide(self) -> bool {
        !matches!(self, Assertion::Look(look) if !look.is_unicode())
    }
}

/// The second number is always that of the instruction that comes next.
#[derive(Clone, Copy)]
pub(super) enum Instruction {
    Byte(u8, u32),
    Class(usize, u32),
    Assert(usize, u32),
    Around(u32, u32),
    Mark(usize, u32),
    /// The first is preferred.
    Either(u32, u32),
    /// Where a rule or a look-around starts.
    Start(u32),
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
    pub(super) const MOST_ASSERTIONS: u32 = 24;

    pub(super) fn len(&self) -> usize {
        self.code.len() / 8
    }

    /// The length of what an instruction reads at a place, which is 0 if it cannot, and what is next.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn read(&self, instruction: Instruction, text: &[u8], at: usize) -> (usize, u32) {
        match instruction {
            Instruction::Byte(byte, next) => (usize::from(text.get(at) == Some(&byte)), next),
            Instruction::Class(class, next) => (self.classes[class].member(text, at), next),
            _ => (0, 0),
        }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn get(&self, instruction: u32) -> Instruction {
        let word = u64::from_le_bytes(self.code.as_chunks().0[instruction as usize]);
        let (first, next) = (word as u32 >> 8, (word >> 32) as u32);
        match word as u8 {
            0 => Instruction::Byte(first as u8, next),
            1 => Instruction::Class(first as usize, next),
            2 => Instruction::Assert(first as usize, next),
            3 => Instruction::Around(first, next),
            4 => Instruction::Mark(first as usize, next),
            5 => Instruction::Either(first, next),
            6 => Instruction::Start(next),
            _ => Instruction::Accept(first as usize),
        }
    }
}
