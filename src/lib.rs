//! Runs the Rust in the README and under `docs/` as tests.

#![cfg(doctest)]

#[doc = include_str!("../README.md")]
struct Readme;

#[doc = include_str!("../docs/architecture.md")]
struct Architecture;

#[doc = include_str!("../docs/coming-from.md")]
struct ComingFrom;

#[doc = include_str!("../docs/limits.md")]
struct Limits;

#[doc = include_str!("../docs/rules.md")]
struct Rules;
