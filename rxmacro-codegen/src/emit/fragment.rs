//! A fragment's macro, and the call that asks it for its text. `syntax::fragment` has the protocol.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;

use super::pattern::{broken, shared_attributes};
use super::{Runtime, literal, warnings};
use crate::diagnostic::Diagnostics;
use crate::syntax::{Attribute, Header, Literal, MARK};

pub fn fragment(header: &Header, text: Option<&Literal>, diagnostics: &Diagnostics) -> TokenStream {
    let Some(text) = text.filter(|_| diagnostics.errors.is_empty()) else {
        return broken(header, diagnostics);
    };
    let Header { attributes, visibility, is_public, name, .. } = header;
    let text = literal(&text.value(), text.is_bytes);

    // Exported macros all share the crate's root. Each expansion has a span of its own.
    let mut hasher = DefaultHasher::new();
    format!("{:?} {:?} {text}", Span::call_site(), name.span()).hash(&mut hasher);
    let hidden =
        format_ident!("__{}_{:x}", name.unraw(), hasher.finish(), span = Span::call_site());
    let (export, inline) = match is_public {
        true => (quote!(#[doc(hidden)] #[macro_export]), quote!(#[doc(inline)])),
        false => Default::default(),
    };
    let (shared, warnings) = (shared_attributes(attributes), warnings(diagnostics));
    quote! {
        #(#attributes)* #export
        macro_rules! #hidden {
            () => { #text };
            (#MARK [$($next:tt)*] $($rest:tt)*) => { $($next)*! { #MARK $($rest)* #text } };
        }
        #shared #inline #visibility use #hidden as #name;
        #shared const _: () = { #warnings };
    }
}

/// Has `expand` called again with the same tokens, and the texts of the fragments at these paths.
/// `None` if there are none.
pub fn ask(
    rt: &Runtime,
    expand: &str,
    tokens: &[TokenTree],
    attributes: &[Attribute],
    paths: &[&[TokenTree]],
) -> Option<TokenStream> {
    let (first, others) = paths.split_first()?;
    let conditions = attributes.iter().filter(|attribute| attribute.is("cfg"));
    let (krate, expand) = (&rt.krate, format_ident!("{expand}"));
    let mut mark = proc_macro2::Literal::string(MARK);
    let span = first.last().map_or_else(Span::call_site, TokenTree::span);
    mark.set_span(span);
    let input = quote!(#mark #([#(#others)*])* [#rt::#expand] { #krate #(#tokens)* });
    Some(quote_spanned!(span=> #(#conditions)* #(#first)*! { #input }))
}
