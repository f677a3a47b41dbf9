//! Reading patterns and templates, and wording their mistakes. Depend on `rxmacro`: nothing here is
//! stable.
//!
//! The macros call this at compile time and `parse` at run time, so both give the same messages. It
//! sees only strings.

#![no_std]

extern crate alloc;

mod bounded;
mod branches;
mod calls;
pub mod carets;
pub mod cost;
mod extension;
pub mod fragments;
mod grapheme;
pub mod groups;
mod habits;
mod hints;
pub mod limits;
pub mod lint;
mod marks;
pub mod pattern;
pub mod problem;
mod spelling;
pub mod template;
mod token;
