//! An `enum` in `pattern!`: the search of a `rewrite!` with a rule for each variant.
//!
//! A variant holds what the closure of such a rule would get.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::ext::IdentExt;

use super::captures::{Captures, as_written};
use super::pattern::{Declaration, broken, found, module, own};
use super::{Runtime, local, number, text_type};
use crate::check::Typed;
use crate::diagnostic::Diagnostics;
use crate::plan::PatternPlans;
use crate::syntax::{Header, Variant};

pub fn pattern_enum(
    rt: &Runtime,
    header: &Header,
    variants: &[(Variant, Typed)],
    plans: Option<PatternPlans>,
    diagnostics: &Diagnostics,
) -> TokenStream {
    let (Some((_, first)), Some(plans)) = (variants.first(), plans) else {
        return broken(header, diagnostics);
    };
    let Header { attributes, visibility, name, .. } = header;
    let (constant, module, found, c) = (own(name), module(name), found(), local("__captures"));
    let captures = (variants.iter().enumerate())
        .map(|(rule, (_, typed))| Captures::new(rt, typed, quote!(#module), Some(rule)));
    let captures = Vec::from_iter(captures);
    let variants = Vec::from_iter(variants.iter().map(|(variant, _)| variant));
    let names = Vec::from_iter(variants.iter().map(|variant| own(&variant.name)));

    let definitions = variants.iter().zip(&captures).map(|(variant, captures)| {
        let (Variant { attributes, name }, ty) = (variant, captures.undeclared_type(&as_written));
        quote!(#(#attributes)* #name(#ty))
    });
    let rules = (0..names.len() - 1).map(number).map(|rule| quote!(#rule)).chain([quote!(_)]);
    let values = captures.iter().map(|it| it.read(&found, None, &as_written));
    let labels = names.iter().map(|name| name.unraw().to_string());
    let methods = whole_match(rt, &names, first.pattern.is_bytes);
    let is_deprecated =
        |variant: &&Variant| variant.attributes.iter().any(|it| it.is("deprecated"));
    let declaration = Declaration {
        item: quote!(#(#attributes)* #visibility enum #name<'t> { #(#definitions),* }),
        read: quote!(match #found.rule { #(#rules => #constant::#names(#values),)* }),
        clone: quote! {
            #[inline]
            fn clone(&self) -> Self {
                match self { #(Self::#names(#c) => Self::#names(#rt::Clone::clone(#c)),)* }
            }
        },
        debug: quote! {
            #[inline]
            fn fmt(&self, __f: &mut #rt::Formatter<'_>) -> #rt::FmtResult {
                match self { #(Self::#names(#c) => __f.debug_tuple(#labels).field(#c).finish(),)* }
            }
        },
        impls: quote! {
            impl<'t> #constant<'t> { #methods }
            impl #rt::Declared for #constant<'static> {
                const GROUPS: #rt::Option<#rt::GroupTable> = #rt::Option::None;
            }
        },
        impl_attributes: variants.iter().any(is_deprecated).then(|| quote!(#[allow(deprecated)])),
    };
    declaration.expand(rt, header, &captures, &plans, diagnostics)
}

/// The methods of `Match` that are about the whole match, for whichever variant it is.
fn whole_match(rt: &Runtime, variants: &[Ident], is_bytes: bool) -> TokenStream {
    let (text, offset, c) = (text_type(rt, is_bytes), quote!(#rt::usize), local("__captures"));
    let as_text = if is_bytes { quote!(as_bytes) } else { quote!(as_str) };
    let methods = [
        (as_text, quote!(&'t #text), "The whole match."),
        (quote!(start), offset.clone(), "The offset of the match's first byte."),
        (quote!(end), offset.clone(), "The offset after the match's last byte."),
        (quote!(range), quote!(#rt::Range<#offset>), "`start()..end()`."),
        (quote!(index), offset, "How many matches came before this one in this call."),
    ];
    let method = |(name, ty, doc): (TokenStream, TokenStream, &str)| {
        quote! {
            #[doc = #doc]
            #[inline]
            pub fn #name(&self) -> #ty { match self { #(Self::#variants(#c) => #c.#name(),)* } }
        }
    };
    methods.into_iter().map(method).collect()
}
