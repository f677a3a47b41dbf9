//! Random patterns, planned by the macro's own code and run without being compiled.
//!
//! [`load`] turns a plan into what the emitter would have written, and [`interpret`] runs its steps on
//! the real `Cursor`. So a pattern costs microseconds, and all but the emitter is tested. [`case`]
//! compares every span with a [`reference`], and [`cost`] counts the work and the memory on
//! texts made to be costly. [`rounds`] compares every round of a repeated group with the model.

pub mod case;
mod cost;
mod interpret;
mod load;
mod loaded;
mod model;
#[cfg(feature = "pcre2")]
pub mod pcre;
mod reference;
pub mod rounds;
mod texts;

#[path = "../../support/counting.rs"]
#[allow(
    dead_code,
    unsafe_code,
    clippy::undocumented_unsafe_blocks,
    reason = "it is the API tests'"
)]
mod counting;
#[path = "../../differential/generate/pattern.rs"]
pub mod generate;

#[path = "../../../rxmacro/macros/src/check/lower.rs"]
#[allow(dead_code, reason = "only the macro reads some fields")]
mod check;
#[path = "../../../rxmacro/macros/src/plan/mod.rs"]
pub mod plan;
#[path = "../../../rxmacro/macros/src/tree/mod.rs"]
pub mod tree;
