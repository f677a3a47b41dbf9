//! The compile errors and warnings, as a user sees them.
//!
//! A snapshot holds the compiler's layout, and in `ui/types` its wording too, so these run only on
//! the version that wrote them. For a new one, change the number and run with `TRYBUILD=overwrite`.

#[rustversion::attr(not(stable(1.95)), ignore = "the snapshots are those of Rust 1.95")]
#[test]
fn mistakes_are_explained() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}
