//! The public interface, as a user's program sees it.

mod allocation;
mod any;
mod bytes;
mod captures;
mod chains;
mod closures;
mod dictionary;
mod extended;
mod fragments;
mod guard;
mod jobs;
mod language;
mod large;
mod memory;
mod parse;
mod pattern;
mod push;
mod recursion;
mod rewriter;
mod stream;
mod support;
mod traps;
mod typed;
mod values;
mod work;
