//! Any two patterns, through checking, planning and emitting.

#![no_main]

use quote::quote;
use rxmacro_fuzz::{assert_is_rust, literal};

libfuzzer_sys::fuzz_target!(|patterns: &[u8]| {
    let patterns: Vec<_> = patterns.splitn(2, |&byte| byte == b'~').map(literal).collect();
    assert_is_rust(match &patterns[..] {
        [only] => rxmacro_codegen::pattern(quote!(rxmacro #only where n: i8)),
        _ => rxmacro_codegen::rewrite(quote!(rxmacro #(#patterns => |c| c.0),*)),
    });
    if let [only] = &patterns[..] {
        assert_is_rust(rxmacro_codegen::pattern(quote!(rxmacro #only)));
    }
});
