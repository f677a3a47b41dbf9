//! The steps that generated matchers are made of.
//!
//! Each step gives whether it matched, so that a sequence is a chain of `&&`. After `false` the
//! cursor is left anywhere; whoever tries something else rewinds it first.

mod behind;
mod budget;
mod cursor;
mod memo;
mod outlined;
mod pause;
mod stack;

pub use self::behind::Context;
pub(super) use self::budget::{Grace, Terms};
pub use self::cursor::Cursor;
pub(super) use self::cursor::Notes;
pub(crate) use self::pause::Wait;
pub use self::stack::{Returns, Stack};
