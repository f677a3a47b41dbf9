//! Any template.

#![no_main]

use quote::quote;
use rxmacro_fuzz::{assert_is_rust, literal};

libfuzzer_sys::fuzz_target!(|template: &[u8]| {
    let template = literal(template);
    assert_is_rust(rxmacro_codegen::rewrite(quote!(rxmacro "(?<w>a)(?<año>b)?(c)" => #template)));
    assert_is_rust(rxmacro_codegen::rewrite(quote!(rxmacro b"(?<w>a)" => #template)));
});
