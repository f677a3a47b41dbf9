//! From the tokens of a macro to its expansion. Depend on `rxmacro`: nothing here is stable.
//!
//! Data flows one way, and `expand` names the stages. `syntax` reads tokens into rules, `check` turns
//! their literals into patterns and templates, `plan` asks the planner how to match, and `emit` writes
//! Rust.

mod check;
mod diagnostic;
mod emit;
mod expand;
mod plan;
mod syntax;

pub use self::expand::{pattern, rewrite};
