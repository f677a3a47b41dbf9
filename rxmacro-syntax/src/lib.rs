//! Reading patterns and templates, and wording their mistakes. Depend on `rxmacro`: nothing here is
//! stable.
//!
//! The macros call this at compile time and `parse` at run time, so both give the same messages. It
//! sees only strings.

#![no_std]

extern crate alloc;

pub mod carets;
mod extension;
pub mod groups;
mod hints;
pub mod limits;
pub mod pattern;
pub mod problem;
pub mod template;
