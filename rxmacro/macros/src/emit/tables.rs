//! The constants of a matcher. Tables are byte strings, which cost the compiler one token each.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use super::{data, number};
use crate::plan::{Layout, Prefilter, index};
use crate::tree::{ByteSet, Class, Reach};

/// The prefilters, classes and sets that a module uses, each named once.
pub struct Tables {
    is_bytes: bool,
    prefilters: Vec<Prefilter>,
    classes: Vec<Class>,
    sets: Vec<ByteSet>,
}

impl Tables {
    pub fn new(is_bytes: bool) -> Tables {
        Tables { is_bytes, prefilters: Vec::new(), classes: Vec::new(), sets: Vec::new() }
    }

    pub fn prefilter(&mut self, prefilter: &Prefilter) -> Ident {
        format_ident!("PREFILTER_{}", index(&mut self.prefilters, prefilter))
    }

    pub fn class(&mut self, class: &Class) -> Ident {
        format_ident!("CLASS_{}", index(&mut self.classes, class))
    }

    pub fn set(&mut self, set: ByteSet) -> Ident {
        format_ident!("SET_{}", index(&mut self.sets, &set))
    }

    pub fn reach(&mut self, Reach { min, max, bytes }: Reach) -> TokenStream {
        let (min, bytes) = (number(min), option((bytes != ByteSet::ALL).then(|| self.set(bytes))));
        let max = max.map(number).map_or(quote!(usize::MAX), |max| quote!(#max));
        quote!(Reach { min: #min, max: #max, bytes: #bytes })
    }

    pub fn definitions(mut self) -> TokenStream {
        let mut items = TokenStream::new();
        for (at, prefilter) in std::mem::take(&mut self.prefilters).iter().enumerate() {
            let (name, value) =
                (format_ident!("PREFILTER_{at}"), data::prefilter(prefilter, &mut self));
            items.extend(quote!(const #name: &Prefilter = &#value;));
        }
        let define = |(at, class): (usize, &Class)| {
            let Layout {
                members,
                wide_starts,
                whole_starts,
                ranges,
                is_bytewise,
                stops,
                table,
                flips,
            } = Layout::of(class, self.is_bytes);
            let name = format_ident!("CLASS_{at}");
            let (members, some, whole) =
                (spelt(members), spelt(wide_starts), whole_starts.map(spelt));
            let bytes = match class.wide_starts().is_empty() {
                true => quote!(&set(#members)),
                false => quote!(&wide_set(#members, #some, [#(#whole),*])),
            };
            let ranges = Literal::byte_string(&ranges);
            let stops = option(stops.map(|stops| Literal::byte_string(&stops)));
            let table = option(
                table
                    .map(|table| Ident::new(table, Span::call_site()))
                    .map(|table| quote!(&unicode::#table)),
            );
            let flips = Literal::byte_string(
                &flips.into_iter().flat_map(u32::to_le_bytes).collect::<Vec<_>>(),
            );
            quote! {
                const #name: &Class = &Class {
                    bytes: #bytes,
                    ranges: #ranges,
                    is_bytewise: #is_bytewise,
                    stops: #stops,
                    table: #table,
                    flips: #flips,
                };
            }
        };
        let sets = self.sets.iter().enumerate().map(|(at, &set)| {
            let (name, members) = (format_ident!("SET_{at}"), spelt(set));
            quote!(const #name: &ByteSet = &set(#members);)
        });
        items.extend(self.classes.iter().enumerate().map(define).chain(sets));
        items
    }
}

/// The set as the runtime's `set` reads it.
fn spelt(set: ByteSet) -> Literal {
    Literal::byte_string(&set.spelling())
}

pub fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}
