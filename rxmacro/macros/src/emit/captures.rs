//! The struct that gives a pattern's groups their names and types, and the code that fills it.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use rxmacro_syntax::groups::{self, Name};

use super::verbatim::verbatim;
use super::{Runtime, local, number, text_type};
use crate::check::{GroupType, Typed};
use crate::syntax::spelling;

pub struct Captures<'a> {
    rt: &'a Runtime,
    typed: &'a Typed,
    pub fields: Vec<Field<'a>>,
    /// The field that holds the runtime's `Match`.
    pub rest: Ident,
}

/// A name, which may be that of a group in each of several branches.
pub struct Field<'a> {
    pub name: &'a str,
    pub ident: Ident,
    pub ty: Option<&'a GroupType>,
    numbers: Vec<usize>,
    is_optional: bool,
}

impl Field<'_> {
    /// An expression for the number of the group that took part, if one did.
    fn group(&self, found: &Ident) -> TokenStream {
        let (first, others) = (number(self.numbers[0]), &self.numbers[1..]);
        if others.is_empty() {
            return quote!(#first);
        }
        let others = others.iter().map(|&group| number(group));
        quote!(#(if #found.maybe_span(#others).is_some() { #others } else)* { #first })
    }
}

impl<'a> Captures<'a> {
    pub fn new(rt: &'a Runtime, typed: &'a Typed) -> Captures<'a> {
        let field = |Name { name, numbers, is_optional }| {
            let ty = typed.types.iter().find(|ty| ty.group == numbers[0]);
            // Raw, in case the name is a keyword in the user's edition.
            Field { name, ident: Ident::new_raw(name, Span::call_site()), ty, numbers, is_optional }
        };
        let fields: Vec<_> = groups::names(&typed.pattern.groups).into_iter().map(field).collect();
        let mut rest = String::from("__groups");
        while fields.iter().any(|field| field.name == rest) {
            rest.push('_');
        }
        Captures { rt, typed, fields, rest: format_ident!("{rest}") }
    }

    fn is_optional(&self, group: usize) -> bool {
        self.typed.pattern.groups[group].is_optional
    }

    /// A struct with a type parameter for each field, so that it serves for the groups and for their
    /// spans, and never has to name a type of the user's. Without names, there is no need for one.
    /// Its last field is private, so that an editor does not offer it.
    pub fn generic_struct(&self, name: &Ident) -> TokenStream {
        if self.fields.is_empty() {
            return TokenStream::new();
        }
        let (rt, rest) = (self.rt, &self.rest);
        let idents: Vec<_> = self.fields.iter().map(|field| &field.ident).collect();
        let numbers = (0..self.fields.len()).map(number);
        let types: Vec<_> = (0..self.fields.len()).map(|at| format_ident!("T{at}")).collect();
        let ty = quote!(#name<#(#types,)* M>);
        let traits = self.typed.needs_traits.then(|| {
            let (clone, debug) = (self.clone_body(), self.debug_body("Captures"));
            quote! {
                impl<#(#types: #rt::Clone,)* M: #rt::Clone> #rt::Clone for #ty { #clone }
                impl<#(#types: #rt::Debug,)* M: #rt::Debug> #rt::Debug for #ty { #debug }
            }
        });
        quote! {
            pub struct #ty { #(pub #idents: #types,)* #rest: M }

            impl<#(#types,)* M> #ty {
                #[inline(always)]
                pub(super) fn __new(__named: (#(#types,)*), #rest: M) -> Self {
                    Self { #(#idents: __named.#numbers,)* #rest }
                }
            }

            impl<#(#types,)* M> #rt::Deref for #ty {
                type Target = M;
                #[inline]
                fn deref(&self) -> &M { &self.#rest }
            }

            #traits
        }
    }

    pub fn clone_body(&self) -> TokenStream {
        let rt = self.rt;
        let idents = self.fields.iter().map(|field| &field.ident).chain([&self.rest]);
        quote! {
            #[inline]
            fn clone(&self) -> Self { Self { #(#idents: #rt::Clone::clone(&self.#idents)),* } }
        }
    }

    pub fn debug_body(&self, name: &str) -> TokenStream {
        let (rt, rest) = (self.rt, &self.rest);
        let fields =
            self.fields.iter().map(|Field { name, ident, .. }| quote!((#name, &self.#ident)));
        quote! {
            #[inline]
            fn fmt(&self, __f: &mut #rt::Formatter<'_>) -> #rt::FmtResult {
                #rt::debug_captures(__f, #name, &[#(#fields,)* ("groups", &self.#rest)])
            }
        }
    }

    fn wrapped(&self, is_optional: bool, ty: TokenStream) -> TokenStream {
        let rt = self.rt;
        if is_optional { quote!(#rt::Option<#ty>) } else { ty }
    }

    fn text(&self) -> TokenStream {
        let text = text_type(self.rt, self.typed.pattern.is_bytes);
        quote!(&'t #text)
    }

    /// With the lifetime `'t`. `spell` gives the type of a `where` group.
    pub fn field_type(
        &self,
        field: &Field<'_>,
        spell: &dyn Fn(&GroupType) -> TokenStream,
    ) -> TokenStream {
        self.wrapped(field.is_optional, field.ty.map_or_else(|| self.text(), spell))
    }

    /// The type of the field [`rest`](Self::rest). `generic` is the path of the generic struct.
    pub fn match_type(&self, generic: &TokenStream) -> TokenStream {
        let (rt, count) = (self.rt, self.typed.pattern.groups.len());
        let input = text_type(rt, self.typed.pattern.is_bytes);
        let span = |is_optional| self.wrapped(is_optional, quote!(#rt::Span));
        let texts = (0..count).map(|group| self.wrapped(self.is_optional(group), self.text()));
        let spans = (0..count).map(|group| span(self.is_optional(group)));
        let mut spans = quote!((#(#spans,)*));
        if !self.fields.is_empty() {
            let named = self.fields.iter().map(|field| span(field.is_optional));
            spans = quote!(#generic<#(#named,)* #spans>);
        }
        quote!(#rt::Match<'t, #input, (#(#texts,)*), #spans, #count>)
    }

    /// An expression that reads the captures from `found`, using `?` for a group that may not parse.
    /// It fills the `declared` struct, or else the generic one, if there are names.
    pub fn read(
        &self,
        found: &Ident,
        declared: Option<&Ident>,
        generic: &TokenStream,
        spell: &dyn Fn(&GroupType) -> TokenStream,
    ) -> TokenStream {
        let (rt, rest, count) = (self.rt, &self.rest, self.typed.pattern.groups.len());
        let get = |name: &str, group| {
            let (method, group) = (method(name, self.is_optional(group)), number(group));
            quote!(#found.#method(#group))
        };
        let get_named = |name: &str, field: &Field<'_>| {
            let (method, group) = (method(name, field.is_optional), field.group(found));
            quote!(#found.#method(#group))
        };

        let (texts, spans) = (
            (0..count).map(|group| get("text", group)),
            (0..count).map(|group| get("span", group)),
        );
        let mut spans = quote!((#(#spans,)*));
        if !self.fields.is_empty() {
            let named = self.fields.iter().map(|field| get_named("span", field));
            spans = quote!(#generic::__new((#(#named,)*), #spans));
        }
        let untyped = quote!(#rt::Match::__new(#found.groups::<#count>(), (#(#texts,)*), #spans));
        let idents = self.fields.iter().map(|field| &field.ident);
        let values = self.fields.iter().map(|field| {
            self.parse(found, field, spell).unwrap_or_else(|| get_named("text", field))
        });
        match declared {
            Some(name) => quote!(#name { #(#idents: #values,)* #rest: #untyped }),
            None if self.fields.is_empty() => untyped,
            None => quote!(#generic::__new((#(#values,)*), #untyped)),
        }
    }

    /// A statement that parses each `where` group, for a rule that does not read them.
    pub fn parse_only(&self, found: &Ident) -> Option<TokenStream> {
        let values = self.fields.iter().filter_map(|field| self.parse(found, field, &as_written));
        let unread = local("__unread");
        (!self.typed.types.is_empty()).then(|| quote!(let #unread = (#(#values,)*);))
    }

    /// The value of a field, if it has a `where` type.
    fn parse(
        &self,
        found: &Ident,
        field: &Field<'_>,
        spell: &dyn Fn(&GroupType) -> TokenStream,
    ) -> Option<TokenStream> {
        let (ty, name, group) = (field.ty?, field.name, field.group(found));
        let spelt = spell(ty);
        if ty.is_proven {
            let method = method("proven", field.is_optional);
            return Some(quote!(#found.#method::<#spelt>(#group)));
        }
        let (method, kind) =
            (method("value", field.is_optional), spelling(&ty.ty.iter().cloned().collect()));
        Some(quote!(#found.#method::<#spelt>(#group, #name, #kind)?))
    }
}

/// The method of `Found` that reads this of a group.
fn method(name: &str, is_optional: bool) -> Ident {
    format_ident!("{}{name}", if is_optional { "maybe_" } else { "" })
}

/// A `where` type as the user wrote it.
pub fn as_written(ty: &GroupType) -> TokenStream {
    verbatim(&ty.ty)
}
