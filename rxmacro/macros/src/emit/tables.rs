//! The constants of a matcher. Tables are byte strings, which cost the compiler one token each.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use super::number;
use crate::plan::Layout;
use crate::tree::{ByteSet, Class, Reach};

/// The classes that a module's steps use, each named once.
pub struct Classes {
    is_bytes: bool,
    known: Vec<Class>,
}

impl Classes {
    pub fn new(is_bytes: bool) -> Classes {
        Classes { is_bytes, known: Vec::new() }
    }

    pub fn name(&mut self, class: &Class) -> Ident {
        let at = self.known.iter().position(|known| known == class).unwrap_or_else(|| {
            self.known.push(class.clone());
            self.known.len() - 1
        });
        format_ident!("CLASS_{at}")
    }

    pub fn definitions(&self) -> TokenStream {
        let define = |(at, class): (usize, &Class)| {
            let Layout { members, leads, ranges, stops, table, flips } =
                Layout::of(class, self.is_bytes);
            let name = format_ident!("CLASS_{at}");
            let bytes = drawn(&[(members, b'#'), (leads, b'?')]);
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
                    stops: #stops,
                    table: #table,
                    flips: #flips,
                };
            }
        };
        self.known.iter().enumerate().map(define).collect()
    }
}

/// A character for each byte value.
fn drawn(sets: &[(ByteSet, u8)]) -> Literal {
    let mut table = [b'.'; 256];
    for &(set, mark) in sets {
        set.ranges().for_each(|(low, high)| table[low as usize..=high as usize].fill(mark));
    }
    Literal::byte_string(&table)
}

pub fn byte_set(set: ByteSet) -> Literal {
    drawn(&[(set, b'#')])
}

pub fn reach(Reach { min, max, bytes }: Reach) -> TokenStream {
    let (min, bytes) = (number(min), byte_set(bytes));
    let max = max.map(number).map_or(quote!(usize::MAX), |max| quote!(#max));
    quote!(Reach { min: #min, max: #max, bytes: #bytes })
}

pub fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}
