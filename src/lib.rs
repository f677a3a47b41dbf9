//! Compiles and runs the Rust in the README and under `docs/` as tests.
