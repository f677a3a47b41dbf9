//! The types whose methods users call.

pub mod dictionary;
pub mod pattern;
pub mod rewriter;
pub mod streams;
