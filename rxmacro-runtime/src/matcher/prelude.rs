//! What a generated matcher has in scope.

pub use core::cmp::Ord;
pub use core::option::Option::{None, Some};

pub use super::backtrack::{Attempt, Code, Context, Cursor, DfaCost, Rerun, Returns, Stack};
pub use super::class::Class;
pub use super::dfa::{Anchor, Dfa};
pub use super::lazy::{Around, Assertion, Automaton, Entry, Program, Walk};
pub use super::look::Look;
pub use super::plan::{Fallback, Filter, Plan, Strategy};
pub use super::prefilter::{Method, Prefilter};
pub use super::rounds::{Log, Replay};
pub use super::set::{ByteSet, Reach};
pub use crate::scan::{Probe, Scan};
pub use crate::text::unicode;

/// For this project's tests.
#[cfg(feature = "__count-work")]
pub mod testing {
    pub use crate::matcher::trial::Trial;
    pub use crate::scan::work::counted;
}
