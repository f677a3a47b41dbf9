//! What a generated matcher has in scope.

pub use core::cmp::Ord;
pub use core::option::Option::{None, Some};

pub use super::{Budget, Class, Context, Cursor, Fallback, Look, Plan, Reach, Seek, Stack};
pub use crate::scan::{Kind, Probe, Scan};
pub use crate::text::unicode;
