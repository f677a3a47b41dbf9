//! The struct that gives a pattern's groups their names and types, and the code that fills it.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{Runtime, number, text_type};
use crate::check::{Group, GroupType, Typed};
use crate::syntax::spelling;

pub struct Captures<'a> {
    rt: &'a Runtime,
    typed: &'a Typed,
    pub fields: Vec<Field<'a>>,
    /// The field that holds the runtime's `Match`.
    pub rest: Ident,
}

/// A named group.
pub struct Field<'a> {
    pub name: &'a str,
    pub ident: Ident,
    pub ty: Option<&'a GroupType>,
    number: usize,
}

impl<'a> Captures<'a> {
    pub fn new(rt: &'a Runtime, typed: &'a Typed) -> Captures<'a> {
        let field = |(number, group): (usize, &'a Group)| {
            let name = group.name.as_deref()?;
            let ty = typed.types.iter().find(|ty| ty.group == number);
            // Raw, in case the name is a keyword in the user's edition.
            Some(Field { name, ident: Ident::new_raw(name, Span::call_site()), ty, number })
        };
        let fields: Vec<_> = typed.pattern.groups.iter().enumerate().filter_map(field).collect();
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
    pub fn generic_struct(&self, name: &Ident) -> TokenStream {
        if self.fields.is_empty() {
            return TokenStream::new();
        }
        let (rt, rest) = (self.rt, &self.rest);
        let idents = self.fields.iter().map(|field| &field.ident);
        let types: Vec<_> = (0..self.fields.len()).map(|at| format_ident!("T{at}")).collect();
        let ty = quote!(#name<#(#types,)* M>);
        let (clone, debug) = (self.clone_body(), self.debug_body("Captures"));
        quote! {
            pub struct #ty { #(pub #idents: #types,)* pub(super) #rest: M }

            impl<#(#types,)* M> #rt::Deref for #ty {
                type Target = M;
                #[inline]
                fn deref(&self) -> &M { &self.#rest }
            }

            impl<#(#types: #rt::Clone,)* M: #rt::Clone> #rt::Clone for #ty { #clone }
            impl<#(#types: #rt::Debug,)* M: #rt::Debug> #rt::Debug for #ty { #debug }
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

    fn wrapped(&self, group: usize, ty: TokenStream) -> TokenStream {
        let rt = self.rt;
        if self.is_optional(group) { quote!(#rt::Option<#ty>) } else { ty }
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
        self.wrapped(field.number, field.ty.map_or_else(|| self.text(), spell))
    }

    /// The type of the field [`rest`](Self::rest). `generic` is the path of the generic struct.
    pub fn match_type(&self, generic: &TokenStream) -> TokenStream {
        let (rt, count) = (self.rt, self.typed.pattern.groups.len());
        let input = text_type(rt, self.typed.pattern.is_bytes);
        let span = |group| self.wrapped(group, quote!(#rt::Span));
        let (texts, spans) =
            ((0..count).map(|group| self.wrapped(group, self.text())), (0..count).map(span));
        let mut spans = quote!((#(#spans,)*));
        if !self.fields.is_empty() {
            let named = self.fields.iter().map(|field| span(field.number));
            spans = quote!(#generic<#(#named,)* #spans>);
        }
        quote!(#rt::Match<'t, #input, (#(#texts,)*), #spans, #count>)
    }

    /// An expression that reads the captures from `found`, using `?` for a group that may not parse.
    /// `outer` is the path of the struct to fill, if there is one.
    pub fn read(
        &self,
        found: &Ident,
        outer: Option<&TokenStream>,
        generic: &TokenStream,
        spell: &dyn Fn(&GroupType) -> TokenStream,
    ) -> TokenStream {
        let (rt, rest, count) = (self.rt, &self.rest, self.typed.pattern.groups.len());
        let get = |name: &str, group| {
            let (method, group) = (self.method(name, group), number(group));
            quote!(#found.#method(#group))
        };
        let idents: Vec<_> = self.fields.iter().map(|field| &field.ident).collect();

        let (texts, spans) = (
            (0..count).map(|group| get("text", group)),
            (0..count).map(|group| get("span", group)),
        );
        let mut spans = quote!((#(#spans,)*));
        if !self.fields.is_empty() {
            let named = self.fields.iter().map(|field| get("span", field.number));
            spans = quote!(#generic { #(#idents: #named,)* #rest: #spans });
        }
        let untyped = quote!(#rt::Match::__new(#found.groups::<#count>(), (#(#texts,)*), #spans));
        let Some(outer) = outer else { return untyped };

        let values = self.fields.iter().map(|field| {
            self.parse(found, field, spell).unwrap_or_else(|| get("text", field.number))
        });
        quote!(#outer { #(#idents: #values,)* #rest: #untyped })
    }

    /// Statements that parse each `where` group, and drop the value.
    pub fn parse_only(&self, found: &Ident) -> TokenStream {
        let values = self.fields.iter().filter_map(|field| self.parse(found, field, &as_written));
        quote!(#(let _ = #values;)*)
    }

    /// The value of a field, if it has a `where` type.
    fn parse(
        &self,
        found: &Ident,
        field: &Field<'_>,
        spell: &dyn Fn(&GroupType) -> TokenStream,
    ) -> Option<TokenStream> {
        let (ty, name, group) = (field.ty?, field.name, field.number);
        let spelt = spell(ty);
        if ty.is_proven {
            let method = self.method("proven", group);
            return Some(quote!(#found.#method::<#spelt>(#group)));
        }
        let (method, kind) = (self.method("value", group), spelling(&as_written(ty)));
        Some(quote!(#found.#method::<#spelt>(#group, #name, #kind)?))
    }

    /// The method of `Found` that reads this of a group.
    fn method(&self, name: &str, group: usize) -> Ident {
        format_ident!("{}{name}", if self.is_optional(group) { "maybe_" } else { "" })
    }
}

/// A `where` type as the user wrote it.
pub fn as_written(ty: &GroupType) -> TokenStream {
    ty.ty.to_token_stream()
}
