//! Finding matches: all that the rules of the macros share.
//!
//! There are three engines, and none knows of another. The two that find matches take an [`Input`] and
//! give a [`SearchResult`].
//!
//! | engine | is | built |
//! | --- | --- | --- |
//! | `dfa` | a table that tells whether a short text has a match | by the macro |
//! | `backtrack` | generated code, tried at the places that a `prefilter` picks | by the macro |
//! | `lazy` | a lazy DFA, which is linear on any text | as a search needs it |
//!
//! The macro describes a set of rules in a [`Plan`], and `strategy` alone chooses among the engines.
//! A [`Search`] goes from one match to the next.

mod backtrack;
mod class;
mod dfa;
mod input;
mod lazy;
mod look;
mod plan;
mod prefilter;
pub mod prelude;
mod rounds;
mod search;
mod set;
mod strategy;
#[cfg(feature = "__count-work")]
mod trial;

pub use self::backtrack::{Attempt, Context};
pub(crate) use self::backtrack::{OpenRun, Reruns};
pub use self::input::Slots;
pub(crate) use self::input::{Input, SearchResult, UNSET};
pub use self::plan::{Engine, Filter, Plan};
pub(crate) use self::rounds::{Log, Replay};
pub(crate) use self::search::Search;
pub(crate) use self::strategy::{Cache, Verdict};
