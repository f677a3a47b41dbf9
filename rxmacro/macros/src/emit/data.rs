//! The parts of a plan that are plain data, as the runtime's types of the same names.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::number;
use super::tables::{Tables, option};
use crate::plan::{
    Around, Assertion, Dfa, Entry, Filter, Method, Prefilter, Probe, Program, Scan, Test,
};
use crate::tree::{ByteSet, Reach};

/// The name of a variant that the runtime has too.
pub fn variant(value: impl std::fmt::Debug) -> Ident {
    format_ident!("{}", format!("{value:?}"))
}

pub fn set(set: ByteSet) -> Literal {
    Literal::byte_string(&set.table())
}

fn bound(bound: Option<usize>) -> TokenStream {
    bound.map(number).map_or(quote!(usize::MAX), |bound| quote!(#bound))
}

pub fn reach(Reach { min, max, bytes }: Reach) -> TokenStream {
    let (min, bytes) = (number(min), option((bytes != ByteSet::ALL).then(|| set(bytes))));
    let max = bound(max);
    quote!(Reach { min: #min, max: #max, bytes: #bytes })
}

pub fn filter(
    Filter { shortest, longest, dfa, prefilter }: &Filter,
    tables: &mut Tables,
) -> TokenStream {
    let longest = bound(*longest);
    let dfa = option(dfa.as_ref().map(|Dfa { columns, trie, next, anchor, max_len }| {
        let [columns, trie, next] = [&columns[..], trie, next].map(Literal::byte_string);
        let anchor = variant(anchor);
        quote!(Dfa { columns: #columns, trie: #trie, next: #next, anchor: Anchor::#anchor, max_len: #max_len })
    }));
    let prefilter = option(prefilter.as_ref().map(|(prefilter, max_len)| {
        let (prefilter, max_len) = (tables.prefilter(prefilter), bound(*max_len));
        quote!((#prefilter, #max_len))
    }));
    quote!(Filter { shortest: #shortest, longest: #longest, dfa: #dfa, prefilter: #prefilter })
}

pub fn program(program: &Program, is_bytes: bool, tables: &mut Tables) -> TokenStream {
    let (code, is_text) = (Literal::byte_string(&program.code()), !is_bytes);
    let classes = Vec::from_iter(program.classes.iter().map(|class| tables.class(class)));
    let assertions = program.assertions.iter().map(|assertion| match assertion {
        Assertion::Look(look) => {
            let look = variant(look);
            quote!(Assertion::Look(Look::#look))
        }
        Assertion::Neighbour { class, behind, negated } => {
            let class = tables.class(class);
            quote!(Assertion::Neighbour { class: #class, behind: #behind, negated: #negated })
        }
    });
    let arounds = program.arounds.iter().map(|Around { accept, start, behind, negated }| {
        quote!(Around { accept: #accept, start: #start, behind: #behind, negated: #negated })
    });
    let entries =
        program.entries.iter().map(|Entry { rule, accept, end, start, slots, moves_start }| {
            quote!(Entry {
                rule: #rule,
                accept: #accept,
                end: #end,
                start: #start,
                slots: #slots,
                moves_start: #moves_start,
            })
        });
    quote!(Program {
        code: #code,
        classes: &[#(#classes),*],
        assertions: &[#(#assertions),*],
        arounds: &[#(#arounds),*],
        entries: &[#(#entries),*],
        is_text: #is_text,
    })
}

pub fn prefilter(prefilter: &Prefilter) -> TokenStream {
    let parts = |parts: &[Reach]| {
        let parts = parts.iter().map(|&part| reach(part));
        quote!(&[#(#parts),*])
    };
    let method = match &prefilter.method {
        Method::Everywhere => quote!(Method::Everywhere),
        Method::Start => quote!(Method::Start),
        Method::End { before, at_start } => {
            let before = parts(before);
            quote!(Method::End { before: #before, at_start: #at_start })
        }
        Method::Scan { scan, margin, before, distance } => {
            let (scan, before) = (self::scan(scan), parts(before));
            quote!(Method::Scan { scan: #scan, margin: #margin, before: #before, distance: #distance })
        }
    };
    let (starts, shortest) = (set(prefilter.starts), prefilter.shortest);
    let required = option(prefilter.required.map(Literal::byte_character));
    quote!(Prefilter { method: #method, starts: #starts, shortest: #shortest, required: #required })
}

fn scan(Scan { probes, eager, is_bucketed, shortest }: &Scan) -> TokenStream {
    let probes = probes.iter().map(|Probe { offset, test }| match test {
        Test::Byte(byte) => {
            let byte = Literal::byte_character(*byte);
            quote!(Probe::byte(#offset, #byte))
        }
        Test::Table(table) => {
            let table = Literal::byte_string(table);
            quote!(Probe::table(#offset, #table))
        }
    });
    quote!(Scan::new(&[#(#probes),*], #eager, #is_bucketed, #shortest))
}
