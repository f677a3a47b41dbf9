//! What the planner has worked out about a set of rules.

use alloc::borrow::Cow;

use crate::backtrack::{Bytecode, Context, Cursor, DfaCost};
use crate::dfa::Dfa;
use crate::lazy::Automaton;
use crate::prefilter::Prefilter;
use crate::shared::Shared;

pub struct Plan {
    pub filter: Filter,
    pub strategy: Strategy,
    pub context: Context,
    /// The steps of the rules, unless a macro has made code of them.
    pub bytecode: Shared<Bytecode>,
    /// How many a search needs: two for each group, and then the registers of the steps.
    pub slots: usize,
}

/// What can tell at a glance whether a text has a match.
pub struct Filter {
    /// A text with a match has at least and at most so many bytes.
    pub shortest: usize,
    pub longest: usize,
    pub dfa: Option<Dfa>,
    /// A scan of which most lines have no hit, and the longest text that is worth it. If the search
    /// has a scan too, this is the same.
    pub prefilter: Option<(Shared<Prefilter>, usize)>,
}

impl Filter {
    pub const NONE: &Filter =
        &Filter { shortest: 0, longest: usize::MAX, dfa: None, prefilter: None };
}

/// Which engines find the matches, and where the steps are worth trying.
pub enum Strategy {
    /// Steps whose work for each byte the planner has proved to be bounded.
    Linear(Shared<Prefilter>),
    /// Steps, until they have spent a small budget; and then the fallback.
    Guarded { prefilter: Shared<Prefilter>, dfa_cost: DfaCost, fallback: Fallback },
    /// The steps of extended rules, which have no automaton to fall back on.
    Backtracking(Shared<Prefilter>),
    /// The fallback from the start: the plain rules have no steps.
    Automaton(Fallback),
}

/// The lazy DFA of the plain rules, and the steps of the extended ones if there are any.
pub struct Fallback {
    pub plain: Shared<Automaton>,
    pub extended: Option<Extended>,
    /// If extended rules cut the list of plain ones into segments: an automaton for each, in order.
    pub segments: Cow<'static, [Shared<Automaton>]>,
}

/// An attempt of the extended rules alone, and where it is worth making.
pub struct Extended {
    /// Generated code, or [`Bytecode::attempt_extended`].
    pub attempt: fn(&Bytecode, &mut Cursor<'_>) -> bool,
    pub prefilter: Shared<Prefilter>,
}
