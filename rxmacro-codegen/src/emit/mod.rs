//! Writing Rust. This is the only stage that calls `quote!`.
//!
//! An expansion must fit into any crate. So all that does not involve the user's code goes into a
//! module of its own, where nothing of theirs is in scope; every path starts at `$crate`; the few
//! locals beside their code are hygienic; and there is no `allow`, which `forbid` would refuse.

mod captures;
mod data;
mod declared;
mod fragment;
mod matcher;
mod pattern;
mod replay;
mod rewrite;
mod steps;
mod tables;
mod variants;
mod verbatim;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

pub use self::fragment::{ask, fragment};
pub use self::pattern::{pattern_struct, pattern_value};
pub use self::rewrite::rewrite;
pub use self::variants::pattern_enum;
use crate::diagnostic::{Diagnostic, Diagnostics};

/// The path of the runtime's hidden items.
pub struct Runtime {
    krate: TokenStream,
    path: TokenStream,
}

impl Runtime {
    pub fn new(krate: TokenStream) -> Runtime {
        Runtime { path: quote!(#krate::__private), krate }
    }
}

impl ToTokens for Runtime {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.path.to_tokens(tokens);
    }
}

/// `str` or `[u8]`, whatever the user has given those names.
fn text_type(rt: &Runtime, is_bytes: bool) -> TokenStream {
    if is_bytes { quote!([#rt::u8]) } else { quote!(#rt::str) }
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// A string, or else a byte string.
fn literal(value: &[u8], is_bytes: bool) -> Literal {
    match str::from_utf8(value) {
        Ok(text) if !is_bytes => Literal::string(text),
        _ => Literal::byte_string(value),
    }
}

/// A local variable that the user's code cannot see.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// A span at the user's token that is still the macro's, so that errors point there and lints pass.
fn located_at(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// The call has the user's spans, so a path in it would be read in their edition, and in 2015 `::core`
/// is an item of their own crate. The bare name of a built-in macro is in scope even with no prelude.
fn error(Diagnostic { first, last, message }: &Diagnostic) -> TokenStream {
    let (name, arguments) =
        (quote_spanned!(*first=> compile_error!), quote_spanned!(*last=> { #message }));
    quote!(#name #arguments)
}

pub fn errors(diagnostics: &Diagnostics) -> TokenStream {
    diagnostics.errors.iter().map(error).collect()
}

/// Statements that report each error once, and a variable that they define. Its type is that of an
/// error, which silences all that would follow from its uses.
fn failure(diagnostics: &Diagnostics) -> (TokenStream, Ident) {
    let (errors, failure) = (diagnostics.errors.iter().map(error), local("__failure"));
    (quote!(#(let #failure = #errors;)*), failure)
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
