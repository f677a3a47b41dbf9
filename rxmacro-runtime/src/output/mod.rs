//! Writing replacements.

pub mod declared;
mod format;
pub mod replacement;
pub mod sink;
pub mod value;
