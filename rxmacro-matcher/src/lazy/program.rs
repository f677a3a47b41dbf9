//! Plain rules as a nondeterministic automaton.
//!
//! Its shape is that of `regex`'s, counted repeats written out and all. Every search here visits an
//! instruction at most once at each place, and prefers the same paths as `regex` does. So they agree
//! even on loops whose body can be empty.
//!
//! The body of a bounded look-around is a program of its own among the same instructions.

use alloc::borrow::Cow;

use crate::class::Class;
use crate::look::Look;
use crate::shared::Shared;

pub struct Program {
    /// Each instruction, as [`Instruction::encode`] gives it.
    pub code: Cow<'static, [u8]>,
    pub classes: Cow<'static, [Shared<Class>]>,
    /// At most `MOST_ASSERTIONS`.
    pub assertions: Cow<'static, [Assertion]>,
    pub arounds: Cow<'static, [Around]>,
    /// In order of preference, and of their instructions.
    pub entries: Cow<'static, [Entry]>,
    pub is_text: bool,
}

/// One rule of a program.
#[derive(Clone, Copy)]
pub struct Entry {
    /// Its number among all the rules of its plan.
    pub rule: usize,
    /// Its instructions are `accept..end`. The first accepts, and a match begins at `start`.
    pub accept: u32,
    pub end: u32,
    pub start: u32,
    /// The length of its matches, if they all have the same.
    pub len: Option<u32>,
    /// How many slots it fills.
    pub slots: usize,
    /// Whether it has a `\K`, which is a `Mark` of slot 0.
    pub moves_start: bool,
}

/// A test of the characters on either side of a place. The planner has classes of its own.
#[derive(Clone, PartialEq)]
pub enum Assertion<C = Shared<Class>> {
    Look(Look),
    /// A look-around whose body is one class.
    Neighbour {
        class: C,
        behind: bool,
        negated: bool,
    },
}

/// Any other look-around. Its body accepts at one instruction, and starts at another.
#[derive(Clone, Copy)]
pub struct Around {
    pub accept: u32,
    pub start: u32,
    pub behind: bool,
    pub negated: bool,
}

impl Assertion {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn holds(&self, text: &[u8], at: usize) -> bool {
        match *self {
            Assertion::Look(look) => look.holds(text, at),
            Assertion::Neighbour { ref class, behind: false, negated } => {
                (class.member(text, at) > 0) != negated
            }
            Assertion::Neighbour { ref class, negated, .. } => {
                (1..=at.min(4)).any(|len| class.member(text, at - len) == len) != negated
            }
        }
    }

    /// Whether it may depend on more than one byte on each side.
    pub(super) fn is_wide(&self) -> bool {
        !matches!(self, Assertion::Look(look) if !look.is_unicode())
    }
}

/// The second number is always that of the instruction that comes next.
#[derive(Clone, Copy)]
pub enum Instruction {
    Byte(u8, u32),
    Class(u32, u32),
    Assert(u32, u32),
    Around(u32, u32),
    Mark(u32, u32),
    /// The first is preferred.
    Either(u32, u32),
    /// Where a rule or a look-around starts.
    Start(u32),
    /// With the index of the entry.
    Accept(u32),
}

impl Instruction {
    /// One byte for the kind, three for the first number and four for the second. As one byte string, a
    /// program costs the compiler one token. The limits on a pattern's size keep the numbers that small.
    pub fn encode(self) -> [u8; 8] {
        let (kind, first, next) = match self {
            Instruction::Byte(byte, next) => (0, byte.into(), next),
            Instruction::Class(class, next) => (1, class, next),
            Instruction::Assert(assertion, next) => (2, assertion, next),
            Instruction::Around(around, next) => (3, around, next),
            Instruction::Mark(slot, next) => (4, slot, next),
            Instruction::Either(first, second) => (5, first, second),
            Instruction::Start(next) => (6, 0, next),
            Instruction::Accept(entry) => (7, entry, 0),
        };
        debug_assert!(first < 1 << 24);
        (u64::from(next) << 32 | u64::from(first) << 8 | kind).to_le_bytes()
    }

    #[cfg_attr(optimized, inline(always))]
    fn decode(bytes: [u8; 8]) -> Instruction {
        let word = u64::from_le_bytes(bytes);
        let (first, next) = (word as u32 >> 8, (word >> 32) as u32);
        match word as u8 {
            0 => Instruction::Byte(first as u8, next),
            1 => Instruction::Class(first, next),
            2 => Instruction::Assert(first, next),
            3 => Instruction::Around(first, next),
            4 => Instruction::Mark(first, next),
            5 => Instruction::Either(first, next),
            6 => Instruction::Start(next),
            _ => Instruction::Accept(first),
        }
    }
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
    pub const MOST_ASSERTIONS: u32 = 24;

    pub(super) fn len(&self) -> usize {
        self.code.len() / 8
    }

    /// The length of what an instruction reads at a place, which is 0 if it cannot, and what is next.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn read(&self, instruction: Instruction, text: &[u8], at: usize) -> (usize, u32) {
        match instruction {
            Instruction::Byte(byte, next) => (usize::from(text.get(at) == Some(&byte)), next),
            Instruction::Class(class, next) => {
                (self.classes[class as usize].member(text, at), next)
            }
            _ => (0, 0),
        }
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn get(&self, instruction: u32) -> Instruction {
        Instruction::decode(self.code.as_chunks().0[instruction as usize])
    }
}
