//! The procedural macros behind `rxmacro`. Depend on that crate: it wraps these and documents them.

use proc_macro::TokenStream;

/// `rxmacro::rewrite!`, with `$crate` put first.
#[proc_macro]
pub fn rewrite(input: TokenStream) -> TokenStream {
    rxmacro_codegen::rewrite(input.into()).into()
}

/// `rxmacro::pattern!`, with `$crate` put first.
#[proc_macro]
pub fn pattern(input: TokenStream) -> TokenStream {
    rxmacro_codegen::pattern(input.into()).into()
}
