//! The public interface, as a user's program sees it.

mod allocation;
mod bytes;
mod captures;
mod chains;
mod dictionary;
mod extended;
mod guard;
mod jobs;
mod large;
mod pattern;
mod recursion;
mod rewriter;
mod stream;
mod support;
mod traps;
mod typed;
mod values;
