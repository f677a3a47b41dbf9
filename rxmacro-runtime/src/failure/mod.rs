//! How a call can fail: as a type, and as a value.

pub mod error;
pub mod outcome;
pub mod syntax;
