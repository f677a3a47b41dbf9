//! The replay that finds the rounds of a pattern's lists.

use std::ops::Range;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rxmacro_planner::plan::Replay;

use super::steps::Writer;
use super::tables::Tables;
use super::{Runtime, data};

/// A module with a static named `REPLAY`.
pub fn module(rt: &Runtime, name: &Ident, replay: &Replay, is_bytes: bool) -> TokenStream {
    let mut tables = Tables::new(is_bytes);
    let items = match replay {
        Replay::Walk { automaton, first_slot } => {
            let name = format_ident!("AUTOMATON");
            let automaton = data::automaton(&name, automaton, &mut tables);
            quote! {
                #automaton
                pub static REPLAY: Walk = Walk::new(Shared::Static(&#name), #first_slot);
            }
        }
        Replay::Rerun { attempts, lists: Range { start, end }, slots } => {
            let mut writer =
                Writer { tables: &mut tables, matcher: "replay", is_outlined: true, callers: None };
            let names = Vec::from_iter((0..attempts.len()).map(|at| format_ident!("attempt_{at}")));
            let bodies = attempts.iter().map(|steps| writer.steps(steps));
            quote! {
                #(fn #names(c: &mut Cursor<'_>, log: &mut Log) -> bool { #bodies })*
                pub static REPLAY: Rerun<'_> =
                    Rerun { attempts: &[#(#names),*], lists: #start..#end, slots: #slots };
            }
        }
    };
    let tables = tables.definitions();
    quote!(pub mod #name { use #rt::prelude::*; #items #tables })
}
