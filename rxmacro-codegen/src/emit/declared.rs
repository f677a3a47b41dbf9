//! A template on a `pattern!` struct: constants that look up its groups, and the code that writes them.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use rxmacro_syntax::pattern::groups;

use super::{Runtime, literal, located_at, number};
use crate::check::{Group, Part, Piece, Template};
use crate::diagnostic::Diagnostic;

/// The body of a struct's `impl Declared`.
pub fn groups(rt: &Runtime, groups: &[Group]) -> TokenStream {
    let names = groups::names(groups);
    let numbered = (0..groups.len()).map(|group| (group.to_string(), vec![group]));
    let named = names.iter().map(|name| (name.name.to_owned(), name.numbers.clone()));
    let entries = numbered.chain(named).map(|(name, groups)| {
        let groups = groups.into_iter().map(number);
        quote!((#name, &[#(#groups),*]))
    });
    let list = Vec::from_iter(names.iter().take(12).map(|name| format!("`{}`", name.name)));
    let names = match &list[..] {
        [] => "the pattern has no named groups".to_owned(),
        [only] => format!("the only named group is {only}"),
        _ => format!("the named groups are {}", list.join(", ")),
    };
    let numbers = groups::count(groups);
    quote! {
        const GROUPS: #rt::Option<#rt::GroupTable> = #rt::Option::Some(
            #rt::GroupTable { entries: &[#(#entries),*], names: #names, numbers: #numbers }
        );
    }
}

/// Statements that write the template. `pattern_type` stands for the struct.
pub fn template(
    rt: &Runtime,
    pattern_type: &TokenStream,
    found: &Ident,
    out: &Ident,
    template: &Template,
) -> TokenStream {
    let parts = template.parts.iter().enumerate().map(|(at, part)| {
        let (method, name, mistake) = match part {
            Part::Known(Piece::Group(group)) => return quote!(#out.group(#found, #group);),
            Part::Known(Piece::Literal(bytes)) => {
                let text = literal(bytes, template.is_bytes);
                let method = if template.is_bytes { quote!(literal) } else { quote!(text) };
                return quote!(#out.#method(#text););
            }
            Part::Braced { name, unknown } => ("braced", name, Some(unknown)),
            Part::Bare { word, unknown: None } => ("maybe", &format!("${word}"), None),
            Part::Bare { word, unknown } => ("bare", word, unknown.as_ref()),
            Part::Backslashed { name, mistake } => ("absent", name, Some(mistake)),
        };
        let span = located_at(mistake.map_or_else(Span::call_site, |mistake| mistake.first));
        let (constant, method) = (format_ident!("TEMPLATE_{at}"), Ident::new(method, span));
        let message = mistake.map(|Diagnostic { message, .. }| quote!(, #message));
        let lookup = quote_spanned!(span=> __GROUPS.#method(#name #message));
        quote!({ const #constant: #rt::Reference = #lookup; #out.reference(#found, &#constant); })
    });
    let warnings =
        template.warnings.iter().map(|(name, warning)| warning_if_named(rt, name, warning));
    quote!(const __GROUPS: #rt::GroupTable = #rt::GroupTable::of(#pattern_type); #(#warnings)* #(#parts)*)
}

fn warning_if_named(
    rt: &Runtime,
    name: &str,
    Diagnostic { first, message, .. }: &Diagnostic,
) -> TokenStream {
    let used = Ident::new("pattern", *first);
    quote! {
        const _: () = {
            enum Template<const HAS_GROUP: #rt::bool> {}
            impl Template<true> { #[deprecated(note = #message)] const fn pattern() {} }
            impl Template<false> { const fn pattern() {} }
            Template::<{ __GROUPS.has(#name) }>::#used();
        };
    }
}
