//! Reading patterns and templates, and wording their mistakes. Depend on `rxmacro`: nothing here is
//! stable.
//!
//! The macros call this at compile time and `parse` at run time, so both give the same messages. It
//! sees only strings.
//!
//! | module | job |
//! | --- | --- |
//! | [`pattern`] | from a string to a checked syntax tree, with its groups, mistakes and warnings |
//! | [`template`] | from a string to fixed text and references to those groups |
//! | [`message`] | a mistake or a warning, and how to point at its place |
//! | [`limits`] | how large patterns may be |

#![no_std]

extern crate alloc;

pub mod limits;
pub mod message;
pub mod pattern;
pub mod template;
