//! The expansions of `pattern!`.

use std::slice;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;

use super::captures::{Captures, Field, as_written};
use super::matcher::{MOST_VARIANTS_INLINED, compiled, matchers, never_fails};
use super::{Runtime, declared, errors, failure, local, located_at, warnings};
use crate::check::{GroupType, Outcome, Pattern, Reading, Typed, enclosed};
use crate::diagnostic::Diagnostics;
use crate::plan::PatternPlans;
use crate::syntax::{Attribute, Header};

/// What all forms are made of.
struct Parts {
    /// For the hidden module.
    items: TokenStream,
    /// The bodies of `impl Compiled`, and of `impl CompiledPattern` apart from the captures.
    compiled: TokenStream,
    pattern_items: TokenStream,
    outcome: Outcome,
}

/// Only an enum has several patterns.
fn parts(
    rt: &Runtime,
    captures: &[Captures<'_>],
    plans: &PatternPlans,
    module: &TokenStream,
) -> Parts {
    let patterns = Vec::from_iter(captures.iter().map(|captures| &captures.typed.pattern));
    let PatternPlans { search, whole, replays } = plans;
    let matchers = matchers(&[("PLAN", search), ("WHOLE", whole)], MOST_VARIANTS_INLINED);
    let generics = captures.iter().map(Captures::generic_struct);
    let replays = captures.iter().zip(replays).map(|(captures, replay)| captures.replay(replay));
    let outcome = captures.iter().map(|it| it.typed.outcome()).max().unwrap_or(Outcome::Sure);

    let counts = Vec::from_iter(patterns.iter().map(|pattern| pattern.groups.len() - 1));
    let names = Vec::from_iter(patterns.iter().map(|pattern| names(pattern)));
    let (source, variants) = match patterns[..] {
        [only] => (only.source.clone(), None),
        _ => (
            alternation(&patterns),
            Some(quote! {
                const VARIANTS: &'static [(#rt::usize, #rt::NamedGroups)] =
                    &[#((#counts, &[#names])),*];
            }),
        ),
    };
    let groups = counts.iter().max();
    Parts {
        items: quote!(use #rt::prelude::*; #matchers #(#generics)* #(#replays)*),
        compiled: compiled(rt, module, &[search, whole], patterns[0], outcome),
        pattern_items: quote! {
            const WHOLE: (&'static #rt::Plan, #rt::Attempt) = (#module::WHOLE, #module::attempt_whole);
            const SOURCE: &'static #rt::str = #source;
            const GROUPS: #rt::usize = #groups;
            const NAMES: #rt::NamedGroups = &[#(#names)*];
            #variants
        },
        outcome,
    }
}

/// What `as_str` gives for an enum.
fn alternation(patterns: &[&Pattern]) -> String {
    let branches = patterns.iter().map(|it| enclosed(it.source.as_bytes(), it.is_bytes));
    String::from_utf8_lossy(&Vec::from_iter(branches).join(&b'|')).into_owned()
}

/// Each named group with its number, and a comma.
fn names(pattern: &Pattern) -> TokenStream {
    let named =
        pattern.groups.iter().enumerate().filter_map(|(number, group)| {
            group.name.as_ref().map(|name| quote!((#name, #number),))
        });
    named.collect()
}

/// The variable from which captures are read.
pub fn found() -> Ident {
    local("__input")
}

fn captures_function(rt: &Runtime, read: &TokenStream) -> TokenStream {
    let found = found();
    // An enum may have a variant named `Input`, which `Self::Input` could mean too.
    quote! {
        // So that the groups which the caller does not read cost nothing.
        #[inline(always)]
        fn captures<'t>(
            #found: &#rt::Found<'t, '_, <Self as #rt::Compiled>::Input>,
        ) -> #rt::Result<<Self as #rt::CompiledPattern>::Captures<'t>, #rt::Unparsed> {
            #rt::Ok(#read)
        }
    }
}

pub fn pattern_value(
    rt: &Runtime,
    planned: Option<(Typed, PatternPlans)>,
    diagnostics: &Diagnostics,
) -> TokenStream {
    let Some((typed, plans)) = &planned else {
        let (errors, failure) = failure(diagnostics);
        return quote!({ #errors #failure });
    };
    let captures = Captures::new(rt, typed, quote!(self), None);
    let Parts { items, compiled, pattern_items, outcome } =
        parts(rt, slice::from_ref(&captures), plans, &quote!(self));
    let types = || typed.types.iter().filter(|ty| ty.is_parsed());

    // The user's types may be generic parameters of their function, which no item can name.
    let parameter = |ty: &GroupType| {
        let parameter = format_ident!("W{}", ty.group);
        quote!(#parameter)
    };
    let mut parameters: Vec<_> = types().map(parameter).collect();
    // The trait, and the function that asks for it.
    let need = |ty: &GroupType| match ty.reading {
        Reading::Digits(_) => (quote!(Number), "number"),
        Reading::Unrepeated => (quote!(Unrepeated), "unrepeated"),
        _ if ty.is_proven => (quote!(Proven), "proven"),
        _ => (quote!(Parse), "parsed"),
    };
    let bound = |ty: &GroupType| {
        let (name, (bound, _)) = (parameter(ty), need(ty));
        quote!(#name: #rt::#bound)
    };
    let mut bounds: Vec<_> = types().map(bound).collect();
    let argument = |ty: &GroupType| {
        let (span, written) = (located_at(ty.ty[0].span()), as_written(ty));
        let function = Ident::new(need(ty).1, span);
        match ty.reading {
            Reading::Unrepeated => quote!(#rt::#function::<#written, _>()),
            _ => quote!(#rt::Where::<#written>::#function()),
        }
    };
    let mut arguments: Vec<_> = types().map(argument).collect();

    // The runtime's `SureIfWanted` says what this last parameter is for.
    let sure_if_wanted = (outcome == Outcome::NeverFails).then(|| {
        let item = quote!(impl<#(#parameters),*> #rt::SureIfWanted for Matcher<#(#parameters,)* #rt::u8> {});
        parameters.push(quote!(Wanted));
        bounds.push(quote!(Wanted));
        arguments.push(quote!(#rt::type_of(0)));
        item
    });
    let (matcher, generics) = (quote!(Matcher<#(#parameters),*>), quote!(<#(#bounds),*>));
    let never_fails =
        never_fails(rt, outcome, typed.unrepeated().map(parameter), &generics, &matcher);

    let ty = captures.undeclared_type(&parameter);
    let function = captures_function(rt, &captures.read(&found(), None, &parameter));
    let (checks, warnings) = (captures.list_checks(), warnings(diagnostics));
    quote!({
        mod __rxmacro {
            #items
            pub struct #matcher(#rt::PhantomData<(#(#parameters,)*)>);
            impl #generics #rt::Compiled for #matcher { #compiled }
            #never_fails
            #sure_if_wanted
            impl #generics #rt::CompiledPattern for #matcher {
                type Captures<'t> = #ty;
                #pattern_items
                #function
            }
            pub const fn new<#(#parameters),*>(
                #(_: #rt::PhantomData<#parameters>),*
            ) -> #rt::Pattern<#matcher> {
                #rt::pattern()
            }
        }
        #checks
        #warnings
        __rxmacro::new(#(#arguments),*)
    })
}

/// What the attributes of a declaration mean for the items that go with it.
pub fn shared_attributes(attributes: &[Attribute]) -> TokenStream {
    let shared = attributes.iter().filter_map(|attribute| {
        match attribute.is("cfg") || attribute.is("allow") {
            true => Some(quote!(#attribute)),
            false => attribute.is("deprecated").then(|| quote!(#[allow(deprecated)])),
        }
    });
    shared.collect()
}

/// The same name, as the macro's own, so that lints about constants leave it alone.
pub fn own(name: &Ident) -> Ident {
    let mut own = name.clone();
    own.set_span(located_at(name.span()));
    own
}

pub fn module(name: &Ident) -> Ident {
    format_ident!("__rxmacro_{}", name.unraw(), span = proc_macro2::Span::call_site())
}

/// A declaration with errors. The compiler says nothing about the uses of a name whose import has
/// failed, and nothing about an import from a module with a `compile_error!`.
pub fn broken(header: &Header, diagnostics: &Diagnostics) -> TokenStream {
    let Header { attributes, visibility, name, .. } = header;
    let (shared, module, name) = (shared_attributes(attributes), module(name), own(name));
    let errors = errors(diagnostics);
    quote! {
        #shared mod #module { #errors }
        #shared #visibility use #module::#name;
    }
}

pub fn pattern_struct(
    rt: &Runtime,
    header: &Header,
    planned: Option<(Typed, PatternPlans)>,
    diagnostics: &Diagnostics,
) -> TokenStream {
    let Some((typed, plans)) = &planned else {
        return broken(header, diagnostics);
    };
    let Header { attributes, visibility, name, .. } = header;
    let (constant, module) = (own(name), module(name));
    let captures = Captures::new(rt, typed, quote!(#module), None);

    let (rest, rest_type) = (&captures.rest, captures.match_type());
    let fields = captures.fields.iter().map(|field @ Field { name, ident, .. }| {
        let (doc, ty) = (format!("The group `{name}`."), captures.field_type(field, &as_written));
        quote!(#[doc = #doc] pub #ident: #ty)
    });
    let groups = declared::groups(rt, &typed.pattern.groups);
    let declaration = Declaration {
        item: quote! {
            #(#attributes)*
            #visibility struct #name<'t> { #(#fields,)* #rest: #rest_type }
        },
        read: captures.read(&found(), Some(&constant), &as_written),
        clone: captures.clone_body(),
        debug: captures.debug_body(&name.unraw().to_string()),
        impls: quote! {
            impl #rt::Declared for #constant<'static> { #groups }
            impl<'t> #rt::Deref for #constant<'t> {
                type Target = #rest_type;
                #[inline]
                fn deref(&self) -> &Self::Target { &self.#rest }
            }
        },
        impl_attributes: None,
    };
    declaration.expand(rt, header, slice::from_ref(&captures), plans, diagnostics)
}

/// What differs between a struct and an enum.
pub struct Declaration {
    pub item: TokenStream,
    /// An expression that makes a value of [`found`].
    pub read: TokenStream,
    /// The bodies of those impls.
    pub clone: TokenStream,
    pub debug: TokenStream,
    /// The impls that only this kind has, and attributes for all of them.
    pub impls: TokenStream,
    pub impl_attributes: Option<TokenStream>,
}

impl Declaration {
    pub fn expand(
        self,
        rt: &Runtime,
        Header { attributes, visibility, name, .. }: &Header,
        captures: &[Captures<'_>],
        plans: &PatternPlans,
        diagnostics: &Diagnostics,
    ) -> TokenStream {
        let Declaration { item, read, clone, debug, impls, impl_attributes } = self;
        let (shared, constant, module) = (shared_attributes(attributes), own(name), module(name));
        let Parts { items, compiled, pattern_items, outcome } =
            parts(rt, captures, plans, &quote!(#module));
        let function = captures_function(rt, &read);
        let unrepeated = captures.iter().find_map(|it| it.typed.unrepeated()).map(as_written);
        let never_fails = never_fails(rt, outcome, unrepeated, &quote!(), &quote!(#constant<'_>));
        // With `for<…>`, a bound that does not hold takes the impl away instead of being an error.
        let types = captures.iter().flat_map(|captures| &captures.typed.types);
        let types: Vec<_> = types.filter(|ty| ty.is_parsed()).map(as_written).collect();
        let (checks, warnings) =
            (captures.iter().map(Captures::list_checks), warnings(diagnostics));
        quote! {
            #item

            #shared #[doc(hidden)]
            #visibility const #constant: #rt::Name<#constant<'static>> = #rt::Name(#rt::PhantomData);

            #shared #[doc(hidden)]
            mod #module { #items }

            #shared
            const _: () = { #(#checks)* #warnings };

            #shared #impl_attributes
            const _: () = {
                impl #constant<'static> {
                    /// The pattern, for searching.
                    pub const fn pattern() -> #rt::Pattern<Self> { #rt::pattern() }
                }
                // For any lifetime: a future forgets the `'static` before it is checked for `Send`.
                impl #rt::Compiled for #constant<'_> { #compiled }
                #never_fails
                impl #rt::CompiledPattern for #constant<'_> {
                    type Captures<'t> = #constant<'t>;
                    #pattern_items
                    #function
                }
                #impls
                impl #rt::Clone for #constant<'_> where #(for<'any> #types: #rt::Clone),* { #clone }
                impl #rt::Debug for #constant<'_> where #(for<'any> #types: #rt::Debug),* { #debug }
            };
        }
    }
}
