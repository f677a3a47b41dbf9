//! Rewriting a text that comes in pieces.
//!
//! `flow` is the one core, and does no I/O. `io` has what the loops around it share.

mod buffer;
mod codec;
pub mod flow;
#[cfg(feature = "std")]
pub mod io;
mod repertoire;
mod room;
mod unmarked;
mod windows1252;
