//! The types whose methods users call.

pub mod any;
pub mod dictionary;
pub mod edits;
pub mod pattern;
pub mod rewriter;
pub mod streams;
mod suggestions;
