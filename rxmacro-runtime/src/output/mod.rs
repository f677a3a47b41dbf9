//! Writing replacements.

pub mod replacement;
pub mod sink;
pub mod value;
