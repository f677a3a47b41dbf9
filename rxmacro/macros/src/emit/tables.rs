//! The constants of a matcher. Tables are byte strings, which cost the compiler one token each.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use super::data;
use crate::plan::{Layout, Prefilter, index};
use crate::tree::Class;

/// The prefilters and classes that a module uses, each named once.
pub struct Tables {
    is_bytes: bool,
    prefilters: Vec<Prefilter>,
    classes: Vec<Class>,
}

impl Tables {
    pub fn new(is_bytes: bool) -> Tables {
        Tables { is_bytes, prefilters: Vec::new(), classes: Vec::new() }
    }

    pub fn prefilter(&mut self, prefilter: &Prefilter) -> Ident {
        format_ident!("PREFILTER_{}", index(&mut self.prefilters, prefilter))
    }

    pub fn class(&mut self, class: &Class) -> Ident {
        format_ident!("CLASS_{}", index(&mut self.classes, class))
    }

    pub fn definitions(&self) -> TokenStream {
        let mut items = TokenStream::new();
        for (at, prefilter) in self.prefilters.iter().enumerate() {
            let (name, value) = (format_ident!("PREFILTER_{at}"), data::prefilter(prefilter));
            items.extend(quote!(const #name: &Prefilter = &#value;));
        }
        let define = |(at, class): (usize, &Class)| {
            let Layout { bytes, ranges, is_bytewise, stops, pairs, table, flips } =
                Layout::of(class, self.is_bytes);
            let name = format_ident!("CLASS_{at}");
            let [bytes, ranges, pairs, flips] =
                [&bytes[..], &ranges, &pairs, &flips].map(Literal::byte_string);
            let stops = option(stops.map(|stops| Literal::byte_string(&stops)));
            let table = option(
                table
                    .map(|table| Ident::new(table, Span::call_site()))
                    .map(|table| quote!(&unicode::#table)),
            );
            quote! {
                const #name: &Class = &Class {
                    bytes: #bytes,
                    ranges: #ranges,
                    is_bytewise: #is_bytewise,
                    stops: #stops,
                    pairs: #pairs,
                    table: #table,
                    flips: #flips,
                };
            }
        };
        items.extend(self.classes.iter().enumerate().map(define));
        items
    }
}

pub fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}
