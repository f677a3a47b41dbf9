//! The expansions of `pattern!`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;

use super::captures::{Captures, Field, as_written};
use super::matcher::{compiled, matchers, never_fails};
use super::{Runtime, declared, errors, failure, local, located_at, warnings};
use crate::check::{GroupType, Outcome, Typed};
use crate::diagnostic::Diagnostics;
use crate::plan;
use crate::syntax::{Attribute, Header};

/// What both forms are made of.
struct Parts {
    /// For the hidden module.
    items: TokenStream,
    /// The bodies of `impl Compiled`, and of `impl Shape` apart from the captures.
    compiled: TokenStream,
    shape: TokenStream,
}

fn parts(rt: &Runtime, typed: &Typed, captures: &Captures<'_>, module: &TokenStream) -> Parts {
    let (search, whole) = (plan::search(&[&typed.pattern]), plan::whole(&typed.pattern));
    let (matchers, generic) = (
        matchers(&[("PLAN", &search), ("WHOLE", &whole)]),
        captures.generic_struct(&format_ident!("Captures")),
    );
    let (source, groups) = (&typed.pattern.source, typed.pattern.groups.len() - 1);
    let names = (typed.pattern.groups.iter().enumerate())
        .filter_map(|(number, group)| group.name.as_ref().map(|name| quote!((#name, #number))));
    Parts {
        items: quote!(use #rt::prelude::*; #matchers #generic),
        compiled: compiled(rt, module, &[&search, &whole], &typed.pattern, typed.outcome()),
        shape: quote! {
            const WHOLE: (&'static #rt::Plan, #rt::Attempt) = (#module::WHOLE, #module::attempt_whole);
            const SOURCE: &'static #rt::str = #source;
            const GROUPS: #rt::usize = #groups;
            const NAMES: &'static [(&'static #rt::str, #rt::usize)] = &[#(#names),*];
        },
    }
}

fn captures_function(rt: &Runtime, found: &Ident, read: &TokenStream) -> TokenStream {
    quote! {
        // So that the groups which the caller does not read cost nothing.
        #[inline(always)]
        fn captures<'t>(
            #found: &#rt::Found<'t, '_, Self::Input>,
        ) -> #rt::Result<Self::Captures<'t>, #rt::Unparsed> {
            #rt::Ok(#read)
        }
    }
}

pub fn pattern_value(
    rt: &Runtime,
    typed: Option<&Typed>,
    diagnostics: &Diagnostics,
) -> TokenStream {
    let (Some(typed), None) = (typed, diagnostics.errors.last()) else {
        let (errors, failure) = failure(diagnostics);
        return quote!({ #errors #failure });
    };
    let captures = Captures::new(rt, typed);
    let Parts { items, compiled, shape } = parts(rt, typed, &captures, &quote!(self));

    // The user's types may be generic parameters of their function, which no item can name.
    let parameter = |ty: &GroupType| {
        let parameter = format_ident!("W{}", ty.group);
        quote!(#parameter)
    };
    let mut parameters: Vec<_> = typed.types.iter().map(parameter).collect();
    let bound = |ty: &GroupType| {
        let (name, bound) =
            (parameter(ty), if ty.is_proven { quote!(Proven) } else { quote!(Parse) });
        quote!(#name: #rt::#bound)
    };
    let mut bounds: Vec<_> = typed.types.iter().map(bound).collect();
    let argument = |ty: &GroupType| {
        let function = if ty.is_proven { "proven" } else { "parsed" };
        let (function, ty) = (Ident::new(function, located_at(ty.ty[0].span())), as_written(ty));
        quote!(#rt::Where::<#ty>::#function())
    };
    let mut arguments: Vec<_> = typed.types.iter().map(argument).collect();

    // The runtime's `SureIfWanted` says what this last parameter is for.
    let sure_if_wanted = (typed.outcome() == Outcome::NeverFails).then(|| {
        let item = quote!(impl<#(#parameters),*> #rt::SureIfWanted for Matcher<#(#parameters,)* #rt::u8> {});
        parameters.push(quote!(Wanted));
        bounds.push(quote!(Wanted));
        arguments.push(quote!(#rt::type_of(0)));
        item
    });
    let (matcher, generics) = (quote!(Matcher<#(#parameters),*>), quote!(<#(#bounds),*>));
    let never_fails = never_fails(rt, typed.outcome(), &generics, &matcher);

    let generic = quote!(Captures);
    let mut ty = captures.match_type(&generic);
    if !captures.fields.is_empty() {
        let fields = captures.fields.iter().map(|field| captures.field_type(field, &parameter));
        ty = quote!(Captures<#(#fields,)* #ty>);
    }
    let found = local("__input");
    let function =
        captures_function(rt, &found, &captures.read(&found, None, &generic, &parameter));
    let warnings = warnings(diagnostics);
    quote!({
        mod __rxmacro {
            #items
            pub struct #matcher(#rt::PhantomData<(#(#parameters,)*)>);
            impl #generics #rt::Compiled for #matcher { #compiled }
            #never_fails
            #sure_if_wanted
            impl #generics #rt::Shape for #matcher {
                type Captures<'t> = #ty;
                #shape
                #function
            }
            pub const fn new<#(#parameters),*>(
                #(_: #rt::PhantomData<#parameters>),*
            ) -> #rt::Pattern<#matcher> {
                #rt::pattern()
            }
        }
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
fn own(name: &Ident) -> Ident {
    let mut own = name.clone();
    own.set_span(located_at(name.span()));
    own
}

fn module(name: &Ident) -> Ident {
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
    typed: Option<&Typed>,
    diagnostics: &Diagnostics,
) -> TokenStream {
    let (Some(typed), None) = (typed, diagnostics.errors.last()) else {
        return broken(header, diagnostics);
    };
    let Header { attributes, visibility, name, .. } = header;
    let (shared, constant, module) = (shared_attributes(attributes), own(name), module(name));
    let captures = Captures::new(rt, typed);
    let Parts { items, compiled, shape } = parts(rt, typed, &captures, &quote!(#module));

    let generic = quote!(#module::Captures);
    let (rest, rest_type) = (&captures.rest, captures.match_type(&generic));
    let fields = captures.fields.iter().map(|field @ Field { name, ident, .. }| {
        let (doc, ty) = (format!("The group `{name}`."), captures.field_type(field, &as_written));
        quote!(#[doc = #doc] pub #ident: #ty)
    });
    let found = local("__input");
    let function = captures_function(
        rt,
        &found,
        &captures.read(&found, Some(&constant), &generic, &as_written),
    );
    let (clone, debug) = (captures.clone_body(), captures.debug_body(&name.unraw().to_string()));
    // With `for<…>`, a bound that does not hold takes the impl away instead of being an error.
    let types: Vec<_> = typed.types.iter().map(as_written).collect();
    let (groups, warnings) = (declared::groups(rt, &typed.pattern.groups), warnings(diagnostics));
    let never_fails = never_fails(rt, typed.outcome(), &quote!(), &quote!(#constant<'_>));
    quote! {
        #(#attributes)*
        #visibility struct #name<'t> { #(#fields,)* #rest: #rest_type }

        #shared #[doc(hidden)]
        #visibility const #constant: #rt::Name<#constant<'static>> = #rt::Name(#rt::PhantomData);

        #shared #[doc(hidden)]
        mod #module { #items }

        #shared
        const _: () = {
            #warnings
            impl #constant<'static> {
                /// The pattern, for searching.
                pub const fn pattern() -> #rt::Pattern<Self> { #rt::pattern() }
            }
            // For any lifetime: a future forgets the `'static` before it is checked for `Send`.
            impl #rt::Compiled for #constant<'_> { #compiled }
            #never_fails
            impl #rt::Shape for #constant<'_> {
                type Captures<'t> = #constant<'t>;
                #shape
                #function
            }
            impl #rt::Declared for #constant<'static> { #groups }
            impl<'t> #rt::Deref for #constant<'t> {
                type Target = #rest_type;
                #[inline]
                fn deref(&self) -> &Self::Target { &self.#rest }
            }
            impl #rt::Clone for #constant<'_> where #(for<'any> #types: #rt::Clone),* { #clone }
            impl #rt::Debug for #constant<'_> where #(for<'any> #types: #rt::Debug),* { #debug }
        };
    }
}
