//! The public interface, as a user's program sees it.

mod advice;
mod anchored;
mod any;
mod bases;
mod bytes;
mod captures;
mod case;
mod chains;
mod closures;
mod deserialize;
mod dictionary;
mod dictionary_options;
mod edits;
mod encoding;
mod enums;
mod escape;
mod extended;
mod fragments;
mod graphemes;
mod jobs;
mod language;
mod parse;
mod parse_all;
mod pattern;
mod push;
mod recursion;
mod rewriter;
mod rounds;
mod run_time;
mod short;
mod stream;
#[path = "../support/mod.rs"]
mod support;
mod traps;
mod typed;
mod values;
