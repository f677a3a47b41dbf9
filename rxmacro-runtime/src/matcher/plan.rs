//! What the macro tells the runtime about a set of rules.

use super::automaton::Automaton;
use super::seek::Seek;
use super::step::{Context, Cursor, Terms};

/// What the macro has worked out about a set of rules.
pub struct Plan {
    /// Tries the rules in turn at the cursor.
    pub attempt: fn(&mut Cursor<'_>) -> bool,
    pub seek: &'static Seek,
    /// A byte that every match contains, and that `seek` does not look for.
    pub required: Option<u8>,
    pub budget: Budget,
    /// If only some of the rules are plain, and so have the automaton: a plan for the others.
    pub extended: Option<&'static Plan>,
    pub context: &'static Context,
}

/// What keeps a search from taking too long.
#[derive(Clone, Copy)]
pub enum Budget {
    /// The macro proved that the work for each byte is bounded.
    Unneeded,
    /// Little, since the automaton takes over when it is spent.
    Small(&'static Automaton),
    /// Much, since to run out is an error.
    Large,
    /// No code was generated for the plain rules: the automaton does all the work.
    Zero(&'static Automaton),
}

impl Budget {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn terms(self) -> Terms {
        match self {
            Budget::Unneeded | Budget::Zero(_) => Terms::Free,
            Budget::Small(automaton) => Terms::Small(&automaton.grace),
            Budget::Large => Terms::Large,
        }
    }
}

impl Plan {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn engine(&self) -> Engine {
        match self.budget {
            Budget::Unneeded => Engine::Linear,
            Budget::Small(_) if self.extended.is_none() => Engine::Guarded,
            Budget::Small(_) | Budget::Large => Engine::Backtracking,
            Budget::Zero(_) => Engine::Automaton,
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
    /// Generated code for look-around, backreferences, atomic groups or calls. If a text uses up its
    /// budget, the call fails.
    Backtracking,
    /// The automaton of a [`Dictionary`](crate::Dictionary).
    Dictionary,
    /// The engine of the `regex` crate, for a pattern that is parsed at run time.
    Regex,
    /// The automaton of `Guarded` alone: for a very large pattern, and for one with an endless loop
    /// whose body can be empty.
    Automaton,
}
