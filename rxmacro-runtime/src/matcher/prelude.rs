//! What a generated matcher has in scope.

pub use core::cmp::Ord;
pub use core::option::Option::{None, Some};

pub use super::automaton::{Automaton, Entry, Program};
pub use super::class::Class;
pub use super::look::Look;
pub use super::plan::{Budget, Plan};
pub use super::seek::{Seek, Way};
pub use super::set::{ByteSet, Reach, set, wide_set};
pub use super::step::{Context, Cursor, Returns, Stack};
pub use crate::scan::{Probe, Scan, Test};
pub use crate::text::unicode;

/// For this project's tests.
#[cfg(feature = "__count-work")]
pub mod testing {
    pub use crate::matcher::search::trial::Trial;
    pub use crate::scan::work::counted;
}
