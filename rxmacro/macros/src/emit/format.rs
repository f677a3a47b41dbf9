//! A body that ends in `format!(…)` writes to the output instead, and gives an empty `String`. Its
//! type stays the same, so an early `return` still works.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::verbatim::verbatim;
use super::{Runtime, field_over, local, located_at};
use crate::syntax::{FormatCall, Part, Simple};

pub fn body(rt: &Runtime, out: &Ident, call: &FormatCall) -> TokenStream {
    let FormatCall { block, statements, name, arguments, simple } = call;
    let write = match simple {
        Some(simple) => parts(rt, out, simple),
        None => quote!(#out.format(#rt::format_args! #arguments)),
    };
    let empty = quote!(#(#name)*(""));
    // Beside a glob import, a name that means another macro outside is ambiguous.
    let check = quote!(if false { use #rt::standard::*; let _ = #empty; });
    let check = (name.len() == 2).then_some(check);
    // The span decides the edition, and so when the block's temporaries are dropped.
    let (before, span) = block.clone().unwrap_or((Vec::new(), Span::mixed_site()));
    let before = verbatim(&before);
    let tail = quote!(#write; #check #empty);
    quote_spanned!(span=> #before { #(#statements)* #tail })
}

/// As in `format_args!`, all values are evaluated and borrowed before any is written.
fn parts(rt: &Runtime, out: &Ident, Simple { string, values, parts }: &Simple) -> TokenStream {
    let borrowed = local("__values");
    let parts = parts.iter().map(|part| match part {
        Part::Text(text) => quote!(#out.text(#text);),
        Part::Value(number) => {
            let tokens = &values[*number];
            let value = field_over(&borrowed, *number, tokens);
            let shown = quote_spanned!(located_at(tokens[0].span())=> *#value);
            let placeholder = quote_spanned!(located_at(*string)=> "{}");
            quote!(#out.display(#value, #rt::format_args!(#placeholder, #shown));)
        }
    });
    let values = values.iter().map(|value| verbatim(value));
    quote!(match (#(&(#values),)*) { #borrowed => { #(#parts)* } })
}
