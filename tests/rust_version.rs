//! Clippy holds the code to the `rust-version` of the manifest, and this holds the README to it.

#[test]
fn the_readme_names_the_version_of_the_manifest() {
    let needed = concat!("Rust ", env!("CARGO_PKG_RUST_VERSION"), " or later");
    assert!(include_str!("../README.md").contains(needed), "{needed}");
}
