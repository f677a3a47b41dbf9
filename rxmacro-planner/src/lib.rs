//! Deciding how to match. Depend on `rxmacro`: nothing here is stable.
//!
//! The macros call this at compile time and `parse` at run time, so a pattern has the same plan either
//! way. No token is involved.
//!
//! | module | job |
//! | --- | --- |
//! | [`tree`] | a [`Pattern`] as a sequence of nodes, and what can be read from those |
//! | [`lint`] | warnings about rules that can never apply |
//! | [`plan`] | from patterns to the matcher's `Plan`, and to steps |
//!
//! A pattern may come from anyone. Within the limits of `rxmacro-syntax`, every pass here takes about
//! linear time and memory, but recurs as deep as the pattern nests.

#![no_std]

extern crate alloc;

pub mod lint;
mod pattern;
pub mod plan;
pub mod tree;

pub use self::pattern::Pattern;
