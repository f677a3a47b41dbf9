//! The types whose methods users call.

pub mod any;
pub mod dictionary;
mod habits;
pub mod pattern;
pub mod rewriter;
pub mod streams;
