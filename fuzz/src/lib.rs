//! The macro's stages as an ordinary library, which a `proc-macro` crate cannot also be.

extern crate proc_macro;

#[path = "../../rxmacro/macros/src/check/mod.rs"]
mod check;
#[path = "../../rxmacro/macros/src/diagnostic.rs"]
mod diagnostic;
#[path = "../../rxmacro/macros/src/emit/mod.rs"]
mod emit;
#[path = "../../rxmacro/macros/src/expand.rs"]
pub mod expand;
#[path = "../../rxmacro/macros/src/plan/mod.rs"]
mod plan;
#[path = "../../rxmacro/macros/src/syntax/mod.rs"]
mod syntax;
#[path = "../../rxmacro/macros/src/tree/mod.rs"]
mod tree;

use proc_macro2::{Literal, TokenStream};

/// A string if the bytes are UTF-8 and of even length, and else a byte string.
pub fn literal(bytes: &[u8]) -> Literal {
    match str::from_utf8(bytes) {
        Ok(text) if bytes.len() % 2 == 0 => Literal::string(text),
        _ => Literal::byte_string(bytes),
    }
}

/// Panics unless the expansion is an expression.
pub fn assert_is_rust(expansion: TokenStream) {
    syn::parse2::<syn::Expr>(expansion).expect("the expansion parses");
}
