//! The procedural macros behind `rxmacro`. Depend on that crate: it wraps these and documents them.
//!
//! Data flows one way. [`syntax`] reads tokens into rules, [`check`] turns their literals into
//! patterns (a [`tree`]) and templates, [`plan`] decides how to match, and [`emit`] writes Rust.

mod check;
mod diagnostic;
mod emit;
mod expand;
mod plan;
mod syntax;
mod tree;

use proc_macro::TokenStream;

/// `rxmacro::rewrite!`, with `$crate` put first.
#[proc_macro]
pub fn rewrite(input: TokenStream) -> TokenStream {
    expand::rewrite(input.into()).into()
}

/// `rxmacro::pattern!`, with `$crate` put first.
#[proc_macro]
pub fn pattern(input: TokenStream) -> TokenStream {
    expand::pattern(input.into()).into()
}
