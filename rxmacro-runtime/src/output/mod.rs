//! Writing replacements.

pub mod case;
pub mod declared;
pub mod replacement;
pub mod sink;
pub mod value;
