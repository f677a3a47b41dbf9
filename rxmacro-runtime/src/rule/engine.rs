//! What a user is told of a plan.

use rxmacro_matcher::{Fallback, Plan, Strategy};

/// What finds the matches of a rule or a pattern.
///
/// The engine affects speed and the size of the program, never the result. A pattern has the same one
/// whether it is compiled or parsed; a later release may pick another.
///
/// ```
/// use rxmacro::{AnyPattern, Engine, pattern, rewrite};
///
/// assert_eq!(rewrite!(r"\[thumb(\d+)\]" => "$1").engine(), Engine::Linear);
/// assert_eq!(pattern!(r"(a|aa)+b").engine(), Engine::Guarded);
/// assert_eq!(AnyPattern::parse(r"(a|aa)+b")?.engine(), Engine::Guarded);
/// # Ok::<(), rxmacro::SyntaxError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// A matcher that is proven to take linear time. A compiled rule links no other engine.
    Linear,
    /// A matcher with a budget. If a text uses that up, a small automaton finishes the call.
    Guarded,
    /// A matcher for look-around without a bound, backreferences, atomic groups or calls. If a
    /// text uses up its budget, the call fails.
    Backtracking,
    /// The automaton of a [`Dictionary`](crate::Dictionary).
    Dictionary,
    /// No rule has this engine. It is here for programs that name it.
    Regex,
    /// The automaton of `Guarded` alone: for a very large pattern, and for one with an endless loop
    /// whose body can be empty.
    Automaton,
}

impl Engine {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn of(plan: &Plan) -> Engine {
        match plan.strategy {
            Strategy::Linear(_) => Engine::Linear,
            Strategy::Guarded { fallback: Fallback { extended: None, .. }, .. } => Engine::Guarded,
            Strategy::Automaton(Fallback { extended: None, .. }) => Engine::Automaton,
            _ => Engine::Backtracking,
        }
    }

    /// Of two engines, the one whose time bound promises less.
    pub(crate) fn weaker(self, other: Engine) -> Engine {
        use Engine::*;
        let order = [Backtracking, Dictionary, Automaton, Guarded];
        order.into_iter().find(|&engine| engine == self || engine == other).unwrap_or(Linear)
    }
}
