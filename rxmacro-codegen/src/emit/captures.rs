//! The struct that gives a pattern's groups their names and types, and the code that fills it.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use rxmacro_planner::plan::Replay;
use rxmacro_syntax::pattern::groups::{self, Name};

use super::verbatim::verbatim;
use super::{Runtime, local, located_at, number, replay, text_type};
use crate::check::{GroupType, Reading, Typed};
use crate::syntax::{Base, spelling};

pub struct Captures<'a> {
    rt: &'a Runtime,
    pub typed: &'a Typed,
    /// The path of the hidden module, and the names there of the generic struct and of the replay.
    module: TokenStream,
    generic: Ident,
    replay: Ident,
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
    /// `rule` is the pattern's number, if it shares its hidden `module` with others.
    pub fn new(
        rt: &'a Runtime,
        typed: &'a Typed,
        module: TokenStream,
        rule: Option<usize>,
    ) -> Captures<'a> {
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
        let rule = rule.map_or(String::new(), |rule| rule.to_string());
        let (generic, replay) = (format_ident!("Captures{rule}"), format_ident!("rounds{rule}"));
        Captures { rt, typed, module, generic, replay, fields, rest: format_ident!("{rest}") }
    }

    fn is_optional(&self, group: usize) -> bool {
        self.typed.pattern.groups[group].is_optional
    }

    /// For the hidden module: what finds the rounds, if any are collected.
    pub fn replay(&self, replay: &Option<Replay>) -> Option<TokenStream> {
        Some(replay::module(self.rt, &self.replay, replay.as_ref()?, self.typed.pattern.is_bytes))
    }

    /// For the user's scope: items that hold each name `Vec` to its standard meaning.
    pub fn list_checks(&self) -> TokenStream {
        let rt = self.rt;
        let paths = self.typed.types.iter().filter_map(|ty| ty.list.as_deref()).map(verbatim);
        quote!(#(const _: () = #rt::is_list::<#paths<()>>();)*)
    }

    /// For the hidden module: a struct with a type parameter for each field, so that it serves for the groups and for their
    /// spans, and never has to name a type of the user's. Without names, there is no need for one.
    /// Its last field is private, so that an editor does not offer it.
    pub fn generic_struct(&self) -> TokenStream {
        if self.fields.is_empty() {
            return TokenStream::new();
        }
        let (rt, name, rest) = (self.rt, &self.generic, &self.rest);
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
        let (rt, parsed) = (self.rt, field.ty.filter(|ty| ty.is_parsed()));
        let value = parsed.map_or_else(|| self.text(), spell);
        match field.ty.is_some_and(|ty| ty.list.is_some()) {
            true => quote!(#rt::Vec<#value>),
            false => self.wrapped(field.is_optional, value),
        }
    }

    fn generic_path(&self) -> TokenStream {
        let (module, generic) = (&self.module, &self.generic);
        quote!(#module::#generic)
    }

    /// The type that [`read`](Self::read) gives if no struct is declared.
    pub fn undeclared_type(&self, spell: &dyn Fn(&GroupType) -> TokenStream) -> TokenStream {
        let (generic, rest) = (self.generic_path(), self.match_type());
        let fields = self.fields.iter().map(|field| self.field_type(field, spell));
        if self.fields.is_empty() { rest } else { quote!(#generic<#(#fields,)* #rest>) }
    }

    /// The type of the field [`rest`](Self::rest).
    pub fn match_type(&self) -> TokenStream {
        let (rt, generic, count) = (self.rt, self.generic_path(), self.typed.pattern.groups.len());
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
        spell: &dyn Fn(&GroupType) -> TokenStream,
    ) -> TokenStream {
        let generic = self.generic_path();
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
        let captures = match declared {
            Some(name) => quote!(#name { #(#idents: #values,)* #rest: #untyped }),
            None if self.fields.is_empty() => untyped,
            None => quote!(#generic::__new((#(#values,)*), #untyped)),
        };
        self.with_rounds(found, captures)
    }

    /// A statement that parses each `where` group, for a rule that does not read them.
    pub fn parse_only(&self, found: &Ident) -> Option<TokenStream> {
        let values = self.fields.iter().filter_map(|field| self.parse(found, field, &as_written));
        let (unread, values) = (local("__unread"), self.with_rounds(found, quote!((#(#values,)*))));
        (!self.typed.types.is_empty()).then(|| quote!(let #unread = #values;))
    }

    /// The expression, with the rounds in scope if it needs them.
    fn with_rounds(&self, found: &Ident, expression: TokenStream) -> TokenStream {
        let Captures { module, replay, typed: Typed { pattern, .. }, .. } = self;
        if pattern.lists.is_empty() {
            return expression;
        }
        let (rounds, origin) = (local("__rounds"), number(pattern.origin()));
        quote!({ let #rounds = #found.rounds(&#module::#replay::REPLAY, #origin)?; #expression })
    }

    /// The value of a field, if it has a `where` type.
    fn parse(
        &self,
        found: &Ident,
        field: &Field<'_>,
        spell: &dyn Fn(&GroupType) -> TokenStream,
    ) -> Option<TokenStream> {
        let (ty, name, lists) = (field.ty?, field.name, &self.typed.pattern.lists);
        let value = |found: &Ident, group: TokenStream, is_optional| {
            let mut kind = spelling(&ty.ty.iter().cloned().collect());
            let (methods, arguments) = match ty.reading {
                Reading::Text => return quote!(#found.text(#group)),
                Reading::FromStr => (["value", "proven"], group),
                Reading::Unrepeated => (["unrepeated"; 2], group),
                Reading::Digits(Base { name, radix }) => {
                    kind = format!("{kind} as {name}");
                    (["number", "proven_number"], quote!(#group, #radix))
                }
            };
            let mut method = method(methods[usize::from(ty.is_proven)], is_optional);
            method.set_span(located_at(ty.ty[0].span()));
            let spelt = spell(ty);
            match ty.is_proven {
                true => quote!(#found.#method::<#spelt>(#arguments)),
                false => quote!(#found.#method::<#spelt>(#arguments, #name, #kind)?),
            }
        };
        let Some(list) = lists.iter().position(|list| *list == field.numbers) else {
            return Some(value(found, field.group(found), field.is_optional));
        };
        let (rt, rounds, round) = (self.rt, local("__rounds"), local("__round"));
        let value = value(&round, quote!(0), false);
        Some(quote!(#rounds.each(#list, |#round| #rt::Ok(#value))?))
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
