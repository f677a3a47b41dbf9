//! The language of the backtracking engine. A macro makes code of it, and `assemble` bytecode.

use alloc::vec::Vec;
use core::ops::Range;

use crate::tree::{ByteSet, Case, Class, Count, First, Look, Reach};

/// The steps of a plan.
#[derive(Debug, Default)]
pub struct Steps {
    /// An attempt of all the rules, unless the plain ones are left to the automaton.
    pub all: Option<Vec<Step>>,
    /// An attempt of the extended rules alone, if there are plain ones too.
    pub extended: Option<Vec<Step>>,
    /// The steps of each rule that [`Step::Rules`] names.
    pub rules: Vec<(usize, Vec<Step>)>,
    pub is_bytes: bool,
    /// Whether they are so many that generated code should call the bulkier ones, and not inline them.
    pub is_outlined: bool,
}

/// Something that matches in one way or not at all, and so becomes a boolean expression. Most are a
/// call of the matcher's `Cursor` or `Stack`, where they are described.
///
/// A step that fails may leave the cursor and the slots in any state. So each step that goes on
/// after a failure names the `slots` to restore.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Literal(Vec<u8>),
    One(Class),
    Counted {
        class: Class,
        min: u32,
        max: u32,
    },
    Any(Class),
    Some(Class),
    Until {
        class: Class,
        skip: Class,
        literal: Vec<u8>,
    },
    Look(Look),
    Backref {
        group: usize,
        case: Case,
    },
    BackBytes(usize),
    BackCharacters(usize),
    /// The steps of a run that has a [`skip`](crate::tree::Run::skip).
    Skipping {
        body: Vec<Step>,
        resume: Resume,
    },

    Mark(usize),
    /// Of groups.
    Clear(Range<usize>),
    /// Ends a round of a list, whose slots start at `slot`. It stands only in a replay.
    Round {
        list: usize,
        slot: usize,
    },
    /// The match starts at the place in slot 0.
    MoveStart,
    Copy {
        from: usize,
        to: usize,
    },
    Zero(usize),
    Increment(usize),
    /// Whether a slot has counted this far.
    HasCounted {
        slot: usize,
        count: u32,
    },
    /// Whether the cursor is at the place in a slot.
    IsAt(usize),

    /// The first of the rules that matches.
    Rules(Vec<usize>),
    /// The branch that the next byte selects.
    Switch(Vec<(First, Vec<Step>)>),
    /// The first branch that matches.
    FirstOf {
        branches: Vec<Vec<Step>>,
        slots: Range<usize>,
    },
    /// The body, as often as it matches.
    Loop {
        body: Vec<Step>,
        count: Count,
        slots: Range<usize>,
    },
    /// The body, with the cursor put back afterwards.
    Around {
        body: Vec<Step>,
        negated: bool,
        slots: Range<usize>,
    },
    /// The body from each earlier place in turn, until it matches.
    Behind {
        body: Vec<Step>,
        reach: Reach,
        starts: ByteSet,
        farthest_first: bool,
        slots: Range<usize>,
    },
    /// Whether the cursor is at the place of the innermost [`Step::Around`].
    Arrive,

    /// The first way through a state machine, which starts in state 0.
    Machine {
        arms: Vec<Arm>,
        /// The slots that a call leaves as they were. `None` if the stack holds nothing but calls.
        callers: Option<Range<usize>>,
    },
    // These stand only directly in a machine's arms.
    Fork(u32),
    PushUndo(Range<usize>),
    Floor,
    GiveBack(ByteSet),
    /// Goes to the place in a slot.
    Rewind(usize),
    Depth(usize),
    Cut(usize),
    /// With the state to return to.
    Call(u32),
    /// `values` are the slots that what follows depends on, each with a value beyond which it makes
    /// no difference, if there is one. If it `is_run`, it is about all the ends of a greedy run.
    IsUntried {
        is_run: bool,
        machine: usize,
        point: usize,
        values: Vec<(usize, Option<u32>)>,
    },
    Forget {
        machine: usize,
    },
}

impl Step {
    /// How many values the matcher's memo has room for.
    pub const MOST_VALUES: usize = 3;
}

/// Where the search may go on, should the attempt fail after a run. `before` is how many bytes of a match
/// come before the run.
#[derive(Clone, Debug, PartialEq)]
pub enum Resume {
    /// At the run's end. It has no bound, as in `<[^>]+>`.
    AtEnd { before: usize },
    /// At its end, if that is for lack of members and not for its bound: `<[^>]{1,80}>`.
    IfEnded { before: usize, class: Class },
    /// Likewise, or else at its last `max` members. It starts the match, and nothing can follow it while
    /// another member comes next: `\w{5}\s`.
    AtLastMembers { class: Class, max: u32 },
}

/// In `state`, if the steps match, go on to `next`. The arms of a state are tried in order; if none
/// matches, the machine backtracks.
#[derive(Clone, Debug, PartialEq)]
pub struct Arm {
    pub state: u32,
    pub steps: Vec<Step>,
    pub next: Goto,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Goto {
    State(u32),
    /// The state that the next byte selects. If it selects none, the machine backtracks.
    Switch(Vec<(First, u32)>),
    /// The state that the innermost [`Step::Call`] named.
    Return,
    Backtrack,
    Accept,
}
