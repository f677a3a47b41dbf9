//! What the targets for the macros share.

use proc_macro2::{Literal, TokenStream};

/// A string if the bytes are UTF-8 and of even length, and else a byte string.
pub fn literal(bytes: &[u8]) -> Literal {
    match str::from_utf8(bytes) {
        Ok(text) if bytes.len().is_multiple_of(2) => Literal::string(text),
        _ => Literal::byte_string(bytes),
    }
}

/// Panics unless the expansion is an expression.
pub fn assert_is_rust(expansion: TokenStream) {
    syn::parse2::<syn::Expr>(expansion).expect("the expansion parses");
}
