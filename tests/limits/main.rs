//! Time, memory and size, as `docs/limits.md` promises them. These are a program of their own, so that it is
//! compiled at the same time as `tests/api`.

mod allocation;
mod bounded;
mod guard;
mod large;
mod memory;
mod mixed;
mod parse_cost;
#[path = "../support/mod.rs"]
mod support;
mod work;
