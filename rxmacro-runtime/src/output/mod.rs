//! Writing replacements.

pub mod declared;
pub mod replacement;
pub mod sink;
pub mod value;
