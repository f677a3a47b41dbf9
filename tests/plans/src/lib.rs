//! Random patterns, planned and interpreted on each engine.
//!
//! Nothing is compiled, so a pattern costs microseconds, and all but the emitter is tested. [`case`]
//! compares every span with a [`reference`], and [`cost`] counts the work and the memory on
//! texts made to be costly. [`rounds`] compares every round of a repeated group with the model.

pub mod case;
mod cost;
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
