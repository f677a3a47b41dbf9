//! The curated benchmarks of rebar, <https://github.com/BurntSushi/rebar>, read from a checkout.

pub mod definition;
pub mod peers;
pub mod race;
