//! Steps as data, for rules of which no macro has made code.
//!
//! Each instruction is one step, and names the instruction to go on at if it matches, and the one if
//! it does not. So what generated code says with `&&`, `||` and loops needs no instructions, and its
//! variables are slots. For `(?:cat|cow)s` without its common `c`:
//!
//! | | mark | op | then | otherwise |
//! | --- | --- | --- | --- | --- |
//! | 3 | 4 | `Literal("at")` | 0 | 2 |
//! | 2 | | `Rewind(4)` | 1 | fail |
//! | 1 | | `Literal("ow")` | 0 | fail |
//! | 0 | | `Byte(b's')` | accept | fail |

use alloc::borrow::Cow;

use crate::class::Class;
use crate::look::Look;
use crate::set::{ByteTable, Reach};
use crate::shared::Shared;

/// The index of an instruction, or one of the two ends.
pub type Label = u32;

pub struct Bytecode {
    pub instructions: Cow<'static, [Instruction]>,
    /// Where an attempt of all the rules starts, and one of the extended rules alone.
    pub all: Label,
    pub extended: Label,
}

impl Bytecode {
    // These lie beyond any table, so the test of an index also ends an attempt.
    pub const ACCEPT: Label = Label::MAX;
    pub const FAIL: Label = Label::MAX - 1;

    pub const NONE: Shared<Bytecode> = Shared::Static(&Bytecode {
        instructions: Cow::Borrowed(&[]),
        all: Bytecode::FAIL,
        extended: Bytecode::FAIL,
    });
}

#[derive(Clone)]
pub struct Instruction {
    /// The slot in which it notes the place before its op. To choose an op costs more than most ops
    /// do, and this halves the choices of a pattern with many groups.
    pub mark: u32,
    pub op: Op,
    pub then: Label,
    pub otherwise: Label,
}

/// Most are the method of [`Cursor`](super::Cursor) or [`Stack`](super::Stack) that has the same name.
#[derive(Clone)]
#[repr(u8)]
pub enum Op {
    Byte(u8),
    /// A literal of at most eight bytes, padded with zeros.
    Short {
        len: u8,
        bytes: [u8; 8],
    },
    Literal(Shared<[u8]>),
    One(Shared<Class>),
    Counted {
        min: u32,
        max: u32,
        class: Shared<Class>,
    },
    Any(Shared<Class>),
    Some(Shared<Class>),
    Until(Shared<Until>),
    Look(Look),
    Backref {
        group: u32,
    },
    BackrefFolded {
        unicode: bool,
        group: u32,
    },
    BackBytes(u32),
    BackCharacters(u32),
    SkipOnFailure {
        before: u32,
    },
    SkipIfEnded {
        before: u32,
        class: Shared<Class>,
    },
    SkipToLast {
        max: u32,
        class: Shared<Class>,
    },

    Clear {
        first: u32,
        end: u32,
    },
    Round {
        list: u32,
        slot: u32,
    },
    MoveStart,
    /// So many slots in a row.
    Copy {
        from: u32,
        to: u32,
        len: u32,
    },
    Zero(u32),
    /// Fails if the count has then reached the limit.
    Increment {
        slot: u32,
        limit: usize,
    },
    HasCounted {
        slot: u32,
        count: u32,
    },
    IsAt(u32),
    Rewind(u32),

    /// Always matches.
    Jump,
    /// Goes to the label that the next byte selects.
    Switch(Shared<Switch>),
    /// Begins one rule among several. Its instructions end in `NextRule` where it fails, which goes to
    /// the `otherwise` of this one.
    Rule {
        is_first: bool,
        rule: u32,
    },
    NextRule,
    /// Begins a look-behind, and `NextStart` moves to each of its starts. The slot holds the next.
    Behind(Shared<Starts>),
    NextStart(Shared<Starts>),

    // The machines of an attempt share one stack. The slot `base` holds its depth when this one began.
    Fork(Label),
    PushUndo {
        base: u32,
        first: u32,
        end: u32,
    },
    /// Goes to the label of the last choice, and fails if there is none.
    Backtrack {
        base: u32,
    },
    Floor,
    GiveBack(Shared<ByteTable>),
    GiveBackTo(u8),
    Depth(u32),
    Cut(u32),
    Call {
        first: u32,
        end: u32,
        back: Label,
    },
    Return {
        kept: u32,
    },
    IsUntried(Shared<Point>),
    Forget {
        machine: u32,
    },
}

pub struct Until {
    pub class: Shared<Class>,
    pub skip: Shared<Class>,
    pub literal: Shared<[u8]>,
}

pub struct Switch {
    /// For each byte, an index into the labels.
    pub cases: [u8; 256],
    pub labels: Cow<'static, [Label]>,
    pub at_end: Label,
}

/// Where the body of a look-behind may start.
pub struct Starts {
    pub reach: Reach,
    pub bytes: ByteTable,
    pub farthest_first: bool,
    /// The slots for the place of the look-behind, and for the next start.
    pub origin: u32,
    pub next: u32,
}

/// A choice that the memo knows.
pub struct Point {
    pub is_run: bool,
    pub machine: usize,
    pub point: usize,
    /// The slots that what follows depends on, each with a value beyond which it makes no difference.
    pub values: [(usize, usize); 3],
}
