//! The stages of each macro, in order.

use proc_macro2::TokenStream;

use crate::diagnostic::Diagnostics;
use crate::syntax::PatternInput;
use crate::{check, emit, syntax};

pub fn rewrite(input: TokenStream) -> TokenStream {
    let mut diagnostics = Diagnostics::default();
    let (krate, tokens) = syntax::split_crate(input);
    let rules = syntax::rules(&tokens, &mut diagnostics);
    let rewrite = check::rewrite(rules, &mut diagnostics);
    emit::rewrite(&emit::Runtime::new(krate), &rewrite, &diagnostics)
}

pub fn pattern(input: TokenStream) -> TokenStream {
    let (krate, tokens) = syntax::split_crate(input);
    let runtime = emit::Runtime::new(krate);
    let mut diagnostics = Diagnostics::default();
    match syntax::pattern_input(&tokens, &mut diagnostics) {
        PatternInput::Value(left) => {
            let pattern = check::lone_pattern(left, &mut diagnostics);
            emit::pattern_value(&runtime, pattern.as_ref(), &diagnostics)
        }
        PatternInput::Structs(items) => {
            let structs = items.into_iter().map(|(header, left, mut diagnostics)| {
                let pattern = check::lone_pattern(left, &mut diagnostics);
                emit::pattern_struct(&runtime, &header, pattern.as_ref(), &diagnostics)
            });
            structs.chain([emit::errors(&diagnostics)]).collect()
        }
    }
}
