//! The parts of a plan, each as the expression that makes it again.
//!
//! Tables are byte strings, which cost the compiler one token each.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use rxmacro_matcher::Filter;
use rxmacro_matcher::class::Class;
use rxmacro_matcher::dfa::Dfa;
use rxmacro_matcher::lazy::{Around, Assertion, Automaton, Entry, Program};
use rxmacro_matcher::prefilter::{Method, Prefilter};
use rxmacro_matcher::scan::{Probe, Probes};
use rxmacro_matcher::set::Reach;

use super::number;
use super::tables::Tables;

/// The name of a variant without fields.
pub fn variant(value: impl std::fmt::Debug) -> Ident {
    format_ident!("{}", format!("{value:?}"))
}

pub fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}

pub fn list(items: impl Iterator<Item = impl ToTokens>) -> TokenStream {
    quote!(Cow::Borrowed(&[#(#items),*]))
}

fn bytes(bytes: &[u8]) -> TokenStream {
    let bytes = Literal::byte_string(bytes);
    quote!(Cow::Borrowed(#bytes))
}

/// The target may have other pointers than the machine that runs the macro.
fn bound(bound: usize) -> TokenStream {
    if bound == usize::MAX { quote!(usize::MAX) } else { number(bound).into_token_stream() }
}

pub fn reach(Reach { min, max, bytes }: &Reach) -> TokenStream {
    let bytes = bytes.as_ref().map(|bytes| Literal::byte_string(&**bytes));
    let (min, max) = (number(*min), bound(*max));
    let bytes = option(bytes.map(|bytes| quote!(Shared::Static(#bytes))));
    quote!(Reach { min: #min, max: #max, bytes: #bytes })
}

pub fn class(class: &Class) -> TokenStream {
    let Class { bytes: members, ranges, is_bytewise, stops, pairs, table, flips } = class;
    let (members, stops) = (Literal::byte_string(members), option(stops.as_deref().map(bytes)));
    let ranges = Literal::byte_string(&ranges.0);
    let [pairs, flips] = [pairs, flips].map(|table| bytes(table));
    let table = table.map(|table| format_ident!("{}", table.name));
    let table = option(table.map(|table| quote!(&unicode::#table)));
    quote!(Class {
        bytes: *#members,
        ranges: Ranges(*#ranges),
        is_bytewise: #is_bytewise,
        stops: #stops,
        pairs: #pairs,
        table: #table,
        flips: #flips,
    })
}

pub fn filter(
    Filter { shortest, longest, dfa, prefilter }: &Filter,
    tables: &mut Tables,
) -> TokenStream {
    let longest = bound(*longest);
    let dfa = option(dfa.as_ref().map(|Dfa { columns, trie, next, anchor, max_len }| {
        let (columns, trie, next) = (Literal::byte_string(columns), bytes(trie), bytes(next));
        let anchor = variant(anchor);
        quote!(Dfa { columns: *#columns, trie: #trie, next: #next, anchor: Anchor::#anchor, max_len: #max_len })
    }));
    let prefilter = option(prefilter.as_ref().map(|(prefilter, max_len)| {
        let (prefilter, max_len) = (tables.prefilter(prefilter), bound(*max_len));
        quote!((#prefilter, #max_len))
    }));
    quote!(Filter { shortest: #shortest, longest: #longest, dfa: #dfa, prefilter: #prefilter })
}

/// A static, since an automaton keeps what searches have built.
pub fn automaton(name: &Ident, automaton: &Automaton, tables: &mut Tables) -> TokenStream {
    let program = program(&automaton.program, tables);
    let prefilter = tables.prefilter(&automaton.prefilter);
    quote!(static #name: Automaton = Automaton::new(Shared::Static(&#program), #prefilter);)
}

fn program(program: &Program, tables: &mut Tables) -> TokenStream {
    let Program { code, classes, assertions, arounds, entries, is_text } = program;
    let (code, classes) = (bytes(code), list(classes.iter().map(|class| tables.class(class))));
    let assertions = list(assertions.iter().map(|assertion| match assertion {
        Assertion::Look(look) => {
            let look = variant(look);
            quote!(Assertion::Look(Look::#look))
        }
        Assertion::Neighbour { class, behind, negated } => {
            let class = tables.class(class);
            quote!(Assertion::Neighbour { class: #class, behind: #behind, negated: #negated })
        }
    }));
    let arounds = list(arounds.iter().map(|Around { accept, start, behind, negated }| {
        quote!(Around { accept: #accept, start: #start, behind: #behind, negated: #negated })
    }));
    let entries =
        list(entries.iter().map(|Entry { rule, accept, end, start, len, slots, moves_start }| {
            let len = option(len.map(|len| quote!(#len)));
            quote!(Entry {
                rule: #rule,
                accept: #accept,
                end: #end,
                start: #start,
                len: #len,
                slots: #slots,
                moves_start: #moves_start,
            })
        }));
    quote!(Program {
        code: #code,
        classes: #classes,
        assertions: #assertions,
        arounds: #arounds,
        entries: #entries,
        is_text: #is_text,
    })
}

pub fn prefilter(Prefilter { method, starts, shortest, required }: &Prefilter) -> TokenStream {
    let method = match method {
        Method::Everywhere => quote!(Method::Everywhere),
        Method::Start => quote!(Method::Start),
        Method::End { before, at_start } => {
            let before = list(before.iter().map(reach));
            quote!(Method::End { before: #before, at_start: #at_start })
        }
        Method::Scan { scan, margin, before, distance } => {
            let (scan, before) = (self::scan(scan.probes()), list(before.iter().map(reach)));
            quote!(Method::Scan { scan: #scan, margin: #margin, before: #before, distance: #distance })
        }
    };
    let (starts, required) =
        (Literal::byte_string(starts), option(required.map(Literal::byte_character)));
    quote!(Prefilter { method: #method, starts: *#starts, shortest: #shortest, required: #required })
}

fn scan(probes: &Probes) -> TokenStream {
    let Probes { eager, is_bucketed, shortest, .. } = probes;
    let probes = list(probes.list().iter().map(|Probe { table, offset, byte }| match byte {
        Some(byte) => {
            let byte = Literal::byte_character(*byte);
            quote!(Probe::byte(#offset, #byte))
        }
        None => {
            let table = Literal::byte_string(table);
            quote!(Probe::table(#offset, #table))
        }
    }));
    quote!(Scan::new(#probes, #eager, #is_bucketed, #shortest))
}
