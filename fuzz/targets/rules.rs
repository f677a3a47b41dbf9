//! Any tokens, as the input of both macros.

#![no_main]

use proc_macro2::TokenStream;
use quote::quote;

libfuzzer_sys::fuzz_target!(|source: &str| {
    if let Ok(tokens) = source.parse::<TokenStream>() {
        rxmacro_codegen::rewrite(quote!(rxmacro #tokens));
        rxmacro_codegen::pattern(quote!(rxmacro #tokens));
    }
});
