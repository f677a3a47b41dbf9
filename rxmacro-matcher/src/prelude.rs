//! What a generated matcher has in scope.

pub use alloc::borrow::Cow;
pub use core::cmp::Ord;
pub use core::option::Option::{None, Some};

pub use crate::backtrack::{Bytecode, Context, Cursor, DfaCost, Rerun, Returns, Stack};
pub use crate::class::Class;
pub use crate::dfa::{Anchor, Dfa};
pub use crate::lazy::{Around, Assertion, Automaton, Entry, Program, Walk};
pub use crate::prefilter::{Method, Prefilter};
pub use crate::scan::{Probe, Ranges, Scan};
pub use crate::set::Reach;
pub use crate::{Extended, Fallback, Filter, Log, Look, Plan, Shared, Strategy, unicode};

/// For this project's tests.
#[cfg(feature = "__count-work")]
pub mod testing {
    pub use crate::trial::Trial;
    pub use crate::work::counted;
}
