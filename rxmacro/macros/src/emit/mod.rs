//! Writing Rust. This is the only stage that calls `quote!`.
//!
//! An expansion must fit into any crate. So all that does not involve the user's code goes into a
//! module of its own, where nothing of theirs is in scope; every path starts at `$crate`; the few
//! locals beside their code are hygienic; and there is no `allow`, which `forbid` would refuse.

mod captures;
mod matcher;
mod pattern;
mod rewrite;
mod steps;
mod tables;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

pub use self::pattern::{pattern_struct, pattern_value};
pub use self::rewrite::rewrite;
use crate::diagnostic::{Diagnostic, Diagnostics};

/// The path of the runtime's hidden items.
pub struct Runtime(TokenStream);

impl Runtime {
    pub fn new(krate: TokenStream) -> Runtime {
        Runtime(quote!(#krate::__private))
    }
}

impl ToTokens for Runtime {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
    }
}

/// `str` or `[u8]`, whatever the user has given those names.
fn text_type(rt: &Runtime, is_bytes: bool) -> TokenStream {
    if is_bytes { quote!([#rt::u8]) } else { quote!(#rt::str) }
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// A local variable that the user's code cannot see.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// A span at the user's token that is still the macro's, so that errors point there and lints pass.
fn located_at(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// `compile_error!`. As an expression it silences the errors that would follow from it,
/// and the compiler shows identical ones once.
fn error(Diagnostic { first, last, message }: &Diagnostic) -> TokenStream {
    let (path, arguments) =
        (quote_spanned!(*first=> ::core::compile_error!), quote_spanned!(*last=> { #message }));
    quote!(#path #arguments)
}

pub fn errors(diagnostics: &Diagnostics) -> TokenStream {
    diagnostics.errors.iter().map(error).collect()
}

/// On stable Rust, a macro can warn only by using something deprecated.
fn warnings(diagnostics: &Diagnostics) -> TokenStream {
    let warning = |Diagnostic { first, message, .. }: &Diagnostic| {
        let used = Ident::new("pattern", *first);
        quote! {
            const _: () = {
                #[deprecated(note = #message)]
                const fn pattern() {}
                #used();
            };
        }
    };
    diagnostics.warnings.iter().map(warning).collect()
}
