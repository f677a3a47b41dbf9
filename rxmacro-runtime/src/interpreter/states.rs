//! Bounding the memory of the engine before it is built, by counting the states of its NFA.
//!
//! A counted repeat multiplies what is inside it, so the count takes no longer than reading the
//! pattern. How many states a Unicode class needs depends on how its ranges fall in UTF-8: `\w` has fewer
//! states than ranges, and some classes four times as many. That is left to the engine's own compiler,
//! which is given each class alone.
//!
//! The NFA that runs backwards does not count, since [`build`](super::build) leaves a large one out.

use alloc::format;

use regex_automata::nfa::thompson::{Compiler, NFA, WhichCaptures};
use regex_syntax::hir::{Class, Hir, HirKind};
use rxmacro_syntax::message::Problem;

use super::CHECKED;

const STATES: u64 = 1_100_000;
/// The engine's last resort keeps 32 bytes for each state and each group.
const STATES_TIMES_GROUPS: u64 = 4_000_000;

/// Those that every NFA has: two for the loop that looks for a start, and one for the match.
const FRAME: u64 = 3;
/// Those that join a rule to the others: a choice, and the two ends of a capture.
const JOINT: u64 = 3;

/// The states of the rules so far.
pub(super) struct States {
    count: Option<u64>,
    compiler: Compiler,
}

impl States {
    #[inline]
    pub fn new() -> States {
        let mut compiler = NFA::compiler();
        compiler.configure(NFA::config().which_captures(WhichCaptures::None));
        States { count: None, compiler }
    }

    /// Adds a rule, after which a search keeps so many groups besides the match.
    #[inline]
    pub fn add(&mut self, hir: &Hir, groups: usize) -> Result<(), Problem> {
        let (subject, before) = match self.count {
            None => ("this pattern is too large to be parsed at run time: it needs", 0),
            Some(count) => {
                ("with this rule the list is too large to be parsed: it needs", count + JOINT)
            }
        };
        let states = *self.count.insert(self.of(hir).saturating_add(before));
        let limit = STATES.min(STATES_TIMES_GROUPS / (groups as u64 + 1));
        if states <= limit {
            return Ok(());
        }
        Err(Problem::whole(
            format!(
                "{subject} about {states} states, and with {groups} groups the limit is {limit}"
            ),
            r"write `(?:…)` for a group that is not read, `+` for a large count, or an ASCII class such as `(?-u:\w)`",
        ))
    }

    #[inline]
    fn of(&self, hir: &Hir) -> u64 {
        let mut inner: u64 = 0;
        for part in hir.kind().subs() {
            inner = inner.saturating_add(self.of(part));
        }
        match hir.kind() {
            HirKind::Literal(literal) => literal.0.len() as u64,
            HirKind::Class(Class::Unicode(class)) if !class.is_ascii() => self.of_class(hir),
            HirKind::Concat(_) => inner,
            HirKind::Capture(_) | HirKind::Alternation(_) => inner.saturating_add(2),
            HirKind::Repetition(repetition) => {
                let copies = repetition.max.unwrap_or(repetition.min).max(1);
                let choices = repetition.max.map_or(2, |max| max - repetition.min);
                inner.saturating_mul(copies.into()).saturating_add(choices.into())
            }
            _ => 1,
        }
    }

    #[inline]
    fn of_class(&self, class: &Hir) -> u64 {
        self.compiler.build_from_hir(class).expect(CHECKED).states().len() as u64 - FRAME
    }
}
