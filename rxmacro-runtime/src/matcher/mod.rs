//! Finding matches: all that generated matchers share.
//!
//! For each `rewrite!` the macro writes one function, which tries a match at one place, and a
//! [`Plan`]. [`Search`] has `seek` pick the places worth trying, and calls the function there. That
//! is made of the calls in `step`, which keep it within a budget. If the budget of plain rules runs
//! out, their `automaton` finishes the search.

mod automaton;
mod class;
mod look;
mod plan;
pub mod prelude;
mod rare;
mod search;
mod seek;
mod set;
mod slots;
mod step;

pub use self::plan::{Engine, Plan};
pub(crate) use self::search::Search;
pub use self::slots::Slots;
pub(crate) use self::slots::{Hit, UNSET};
pub use self::step::Context;
pub(crate) use self::step::Wait;
