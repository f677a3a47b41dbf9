//! Any tokens, as the input of both macros.

#![no_main]

use proc_macro2::TokenStream;
use quote::quote;
use rxmacro_fuzz::expand;

libfuzzer_sys::fuzz_target!(|source: &str| {
    if let Ok(tokens) = source.parse::<TokenStream>() {
        expand::rewrite(quote!(rxmacro #tokens));
        expand::pattern(quote!(rxmacro #tokens));
    }
});
