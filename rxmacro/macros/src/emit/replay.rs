//! The replay that finds the rounds of a pattern's lists.

use std::ops::Range;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::steps::Writer;
use super::tables::Tables;
use super::{Runtime, data};
use crate::check::Pattern;
use crate::plan::{self, Replay};

/// A module with a static named `REPLAY`.
pub fn module(rt: &Runtime, name: &Ident, pattern: &Pattern, may_be_whole: bool) -> TokenStream {
    let mut tables = Tables::new(pattern.is_bytes);
    let items = match plan::replay(pattern, may_be_whole) {
        Replay::Walk { automaton, first_slot } => {
            let program = data::program(&automaton.program, pattern.is_bytes, &mut tables);
            let prefilter = tables.prefilter(&automaton.prefilter);
            quote! {
                static AUTOMATON: Automaton = Automaton::new(#program, #prefilter);
                pub static REPLAY: Walk = Walk::new(&AUTOMATON, #first_slot);
            }
        }
        Replay::Rerun { attempts, lists: Range { start, end }, slots } => {
            let mut writer =
                Writer { tables: &mut tables, matcher: "replay", is_outlined: true, callers: None };
            let names = Vec::from_iter((0..attempts.len()).map(|at| format_ident!("attempt_{at}")));
            let bodies = attempts.iter().map(|steps| writer.steps(steps));
            quote! {
                #(fn #names(c: &mut Cursor<'_>, log: &mut Log) -> bool { #bodies })*
                pub static REPLAY: Rerun =
                    Rerun { attempts: &[#(#names),*], lists: #start..#end, slots: #slots };
            }
        }
    };
    let tables = tables.definitions();
    quote!(pub mod #name { use #rt::prelude::*; #items #tables })
}
