//! Finding matches: all that generated matchers share.
//!
//! For each `rewrite!` the macro writes one function, which tries a match at one place, and a
//! [`Plan`]. [`Search`] reads the plan to pick the places worth trying, keeps the budget, and turns
//! to the [`Fallback`] when that runs out. The function is made of calls to a [`Cursor`].

mod behind;
mod class;
mod cursor;
mod fallback;
mod look;
mod memo;
mod outlined;
mod pause;
pub mod prelude;
mod search;
mod seek;
mod stack;
mod undecided;

pub use self::behind::Context;
pub use self::class::Class;
pub use self::cursor::Cursor;
pub use self::fallback::Fallback;
pub use self::look::Look;
pub(crate) use self::pause::Wait;
pub(crate) use self::search::{Hit, Search};
pub use self::seek::{Reach, Seek};
pub use self::stack::Stack;

/// The start of a group that took no part.
pub(crate) const UNSET: usize = usize::MAX;

/// A set of bytes, as the macro writes it: [`IN`] for each member.
pub type ByteSet = [u8; 256];

pub(crate) const IN: u8 = b'#';

/// Room for the start and end of each group, and then for the matcher's own registers.
pub trait Slots: AsMut<[usize]> {
    const UNSET: Self;
}

impl<const N: usize> Slots for [usize; N] {
    const UNSET: Self = [UNSET; N];
}

/// What the macro has worked out about a set of rules.
#[derive(Clone, Copy)]
pub struct Plan {
    /// Tries the rules in turn at the cursor.
    pub attempt: fn(&mut Cursor<'_>) -> bool,
    pub seek: Seek,
    /// The bytes at which a match can start. For text, never one inside a character.
    pub starts: &'static ByteSet,
    /// A byte that every match contains, and that `seek` does not look for.
    pub required: Option<u8>,
    pub budget: Budget,
    pub context: &'static Context,
}

/// What keeps a search from taking too long.
#[derive(Clone, Copy)]
pub enum Budget {
    /// The macro proved that the work for each byte is bounded.
    Unneeded,
    /// Little, since the fallback takes over when it is spent.
    Small { rules: u16, fallback: &'static Fallback },
    /// Much, since to run out is an error.
    Large,
    /// The generator declined: the fallback does all the work.
    Zero { fallback: &'static Fallback },
}

impl Plan {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn engine(&self) -> Engine {
        match self.budget {
            Budget::Unneeded => Engine::Linear,
            Budget::Small { fallback, .. } if fallback.others.is_none() => Engine::Guarded,
            Budget::Small { .. } | Budget::Large => Engine::Backtracking,
            Budget::Zero { .. } => Engine::Regex,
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
    /// Generated code with a budget. If a text uses that up, `regex` finishes the call.
    Guarded,
    /// Generated code for look-around, backreferences or atomic groups. If a text uses up its
    /// budget, the call fails.
    Backtracking,
    /// The automaton of a [`Dictionary`](crate::Dictionary).
    Dictionary,
    /// The engine of the `regex` crate, built on first use.
    Regex,
}
