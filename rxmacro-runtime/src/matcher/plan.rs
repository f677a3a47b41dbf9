//! What the macro tells the runtime about a set of rules.

use super::backtrack::{Code, Context, DfaCost};
use super::dfa::Dfa;
use super::lazy::Automaton;
use super::prefilter::Prefilter;

/// What the macro has worked out about a set of rules.
pub struct Plan {
    pub filter: &'static Filter,
    pub strategy: Strategy,
    pub context: &'static Context,
}

/// What can tell at a glance whether a text has a match.
pub struct Filter {
    /// A text with a match has at least and at most so many bytes.
    pub shortest: usize,
    pub longest: usize,
    pub dfa: Option<Dfa>,
    /// A scan of which most lines have no hit, and the longest text that is worth it. If the search
    /// has a scan too, this is the same.
    pub prefilter: Option<(&'static Prefilter, usize)>,
}

impl Filter {
    pub(crate) const NONE: Filter =
        Filter { shortest: 0, longest: usize::MAX, dfa: None, prefilter: None };
}

/// Which engines find the matches, and where generated code is worth trying.
pub enum Strategy {
    /// Generated code, whose work for each byte the macro has proved to be bounded.
    Linear(&'static Prefilter),
    /// Generated code, until it has spent a small budget; and then the fallback.
    Guarded { prefilter: &'static Prefilter, dfa_cost: DfaCost, fallback: Fallback },
    /// Generated code for extended rules, which have no automaton to fall back on.
    Backtracking(&'static Prefilter),
    /// The fallback from the start: no code was generated for the plain rules.
    Automaton(Fallback),
}

/// The lazy DFA of the plain rules, and the code of the extended ones if there are any.
pub struct Fallback {
    pub plain: &'static Automaton,
    pub extended: Option<&'static Code>,
    /// If extended rules cut the list of plain ones into segments: an automaton for each, in order.
    pub segments: &'static [&'static Automaton],
}

impl Plan {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) const fn engine(&self) -> Engine {
        match self.strategy {
            Strategy::Linear(_) => Engine::Linear,
            Strategy::Guarded { fallback: Fallback { extended: None, .. }, .. } => Engine::Guarded,
            Strategy::Automaton(Fallback { extended: None, .. }) => Engine::Automaton,
            _ => Engine::Backtracking,
        }
    }
}

/// What finds the matches of a rule or a pattern.
///
/// The engine affects speed and the size of the program, never the result. A later release may pick
/// another for the same pattern.
///
/// ```
/// use rxmacro::{Engine, pattern, rewrite};
///
/// assert_eq!(rewrite!(r"\[thumb(\d+)\]" => "$1").engine(), Engine::Linear);
/// assert_eq!(pattern!(r"(a|aa)+b").engine(), Engine::Guarded);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Generated code that is proven to take linear time. No other engine is linked.
    Linear,
    /// Generated code with a budget. If a text uses that up, a small automaton finishes the call.
    Guarded,
    /// Generated code for look-around without a bound, backreferences, atomic groups or calls. If a
    /// text uses up its budget, the call fails.
    Backtracking,
    /// The automaton of a [`Dictionary`](crate::Dictionary).
    Dictionary,
    /// The engine of the `regex` crate, for a pattern that is parsed at run time.
    Regex,
    /// The automaton of `Guarded` alone: for a very large pattern, and for one with an endless loop
    /// whose body can be empty.
    Automaton,
}

impl Engine {
    /// Of two engines, the one whose time bound promises less.
    pub(crate) fn weaker(self, other: Engine) -> Engine {
        use Engine::*;
        let order = [Backtracking, Regex, Dictionary, Automaton, Guarded];
        order.into_iter().find(|&engine| engine == self || engine == other).unwrap_or(Linear)
    }
}
