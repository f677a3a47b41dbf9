//! Finding matches. Depend on `rxmacro`: nothing here is stable.
//!
//! A [`Plan`] describes a set of rules. The planner makes it: a macro writes it as a constant, and
//! `parse` keeps it on the heap. Three engines run plans, and `strategy` alone chooses among them.
//!
//! | engine | is | built |
//! | --- | --- | --- |
//! | [`dfa`] | a table that tells whether a short text has a match | by the planner |
//! | [`backtrack`] | steps, tried at the places that a [`prefilter`] picks | as code by a macro, or as bytecode |
//! | [`lazy`] | a lazy DFA, which is linear on any text | as a search needs it |
//!
//! The two that find matches take an [`Input`] and give a [`SearchResult`]. A [`Search`] goes from one
//! match to the next.
//!
//! Functions on the path of every match are marked `#[cfg_attr(optimized, inline(always))]`. In an
//! optimised build they dissolve into each rule, whose constants then prune them. In a debug build
//! they are compiled once, here, which keeps the user's build short.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

#[cfg(all(target_arch = "aarch64", target_endian = "big", target_feature = "neon"))]
compile_error!(
    "rxmacro does not support big-endian AArch64 with NEON, where `memchr` gives wrong offsets; use a \
     target without it, such as `aarch64_be-unknown-none-softfloat`"
);

pub mod backtrack;
pub mod class;
pub mod dfa;
mod input;
pub mod lazy;
mod look;
mod plan;
pub mod prefilter;
pub mod prelude;
mod rounds;
pub mod scan;
mod search;
pub mod set;
mod shared;
mod strategy;
#[cfg(feature = "__count-work")]
mod trial;
pub mod unicode;
pub mod work;

pub use self::input::{Input, SearchResult, UNSET};
pub use self::look::Look;
pub use self::plan::{Extended, Fallback, Filter, Plan, Strategy};
pub use self::rounds::{Log, Replay};
pub use self::search::Search;
pub use self::shared::Shared;
pub use self::strategy::{Cache, Verdict};
