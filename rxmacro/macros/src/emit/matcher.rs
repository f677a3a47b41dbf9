//! A matcher: its functions, and the constants that describe it to the runtime.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::number;
use super::steps::Writer;
use super::tables::{Tables, option};
use crate::plan::{Budget, Entry, Matcher, Probe, Program, Scan, Search, Step, Test, Way};
use crate::tree::Reach;

/// Beyond this many rules, they are not inlined.
pub const MOST_RULES_INLINED: usize = 8;

/// Items that define each matcher's plan, as a constant of the given name. The runtime's items must
/// be in scope.
pub fn matchers(matchers: &[(&str, &Matcher)]) -> TokenStream {
    let mut tables = Tables::new(matchers.iter().any(|(_, matcher)| matcher.is_bytes));
    let mut items: TokenStream =
        matchers.iter().map(|(name, plan)| matcher(name, plan, &mut tables)).collect();
    items.extend(tables.definitions());
    items
}

/// The body of an `impl Compiled`, for a plan named `PLAN` in `module`.
pub fn compiled(
    rt: &super::Runtime,
    module: &TokenStream,
    matchers: &[&Matcher],
    can_fail: bool,
) -> TokenStream {
    let input = super::text_type(rt, matchers.iter().any(|matcher| matcher.is_bytes));
    let outcome = if can_fail { quote!(MayFail) } else { quote!(Sure) };
    // Rounded up, so that more rules share each instance of the runtime's generic code.
    let slots = number(
        matchers.iter().map(|matcher| matcher.slots).max().unwrap_or(2).next_power_of_two().max(8),
    );
    quote! {
        type Input = #input;
        type Outcome = #rt::#outcome;
        type Slots = [#rt::usize; #slots];
        const PLAN: &'static #rt::Plan = #module::PLAN;
    }
}

fn matcher(name: &str, matcher: &Matcher, tables: &mut Tables) -> TokenStream {
    let mut writer = Writer { tables, is_large: matcher.is_large, callers: None };
    let is_small = !matcher.is_large && matcher.rules.len() <= MOST_RULES_INLINED;
    let inline = if is_small { quote!(#[inline(always)]) } else { quote!(#[inline(never)]) };
    let mut items = TokenStream::new();
    for (rule, steps) in &matcher.rules {
        let function = format_ident!("rule_{rule}");
        // Among many rules, most attempts fail at the first literal, and are not worth a call.
        items.extend(match &steps[..] {
            [Step::Literal(literal), rest @ ..] if !is_small => {
                let (literal, rest) = (Literal::byte_string(literal), writer.steps(rest));
                quote! {
                    #[inline]
                    fn #function(c: &mut Cursor<'_>) -> bool {
                        #inline fn rest(c: &mut Cursor<'_>) -> bool { #rest }
                        c.literal(#literal) && rest(c)
                    }
                }
            }
            _ => {
                let body = writer.steps(steps);
                quote!(#inline fn #function(c: &mut Cursor<'_>) -> bool { #body })
            }
        });
    }

    let automaton = format_ident!("{name}_AUTOMATON");
    if let Some(program) = &matcher.program {
        let program = self::program(program, matcher.is_bytes, writer.tables);
        items.extend(quote!(static #automaton: Automaton = Automaton::new(#program);));
    }
    let extended =
        matcher.extended.as_ref().map(|search| (format_ident!("{name}_EXTENDED"), search));
    let first = (format_ident!("{name}"), &matcher.search);
    let mut others = extended.as_ref().map(|(name, _)| name.clone());
    for (name, search) in [first].into_iter().chain(extended) {
        let function = format_ident!("attempt_{}", name.to_string().to_lowercase());
        let (body, seek) = (writer.steps(&search.attempt), seek(search, writer.tables));
        let budget = match search.budget {
            Budget::Unneeded => quote!(Budget::Unneeded),
            Budget::Small => quote!(Budget::Small(&#automaton)),
            Budget::Large => quote!(Budget::Large),
            Budget::Zero => quote!(Budget::Zero(&#automaton)),
        };
        let context = match matcher.context {
            Reach::EMPTY => quote!(Context::NONE),
            context => {
                let context = writer.tables.reach(context);
                quote!(Context(#context))
            }
        };
        let required = option(search.seek.required.map(Literal::byte_character));
        let extended = option(others.take());
        items.extend(quote! {
            #inline fn #function(c: &mut Cursor<'_>) -> bool { #body }
            pub(super) const #name: &Plan = &Plan {
                attempt: #function,
                seek: &#seek,
                required: #required,
                budget: #budget,
                extended: #extended,
                context: &#context,
            };
        });
    }
    items
}

fn program(program: &Program, is_bytes: bool, tables: &mut Tables) -> TokenStream {
    let (code, is_text) = (Literal::byte_string(&program.code), !is_bytes);
    let classes = program.classes.iter().map(|class| tables.class(class));
    let looks = program.looks.iter().map(|look| format_ident!("{}", format!("{look:?}")));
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
        looks: &[#(Look::#looks),*],
        entries: &[#(#entries),*],
        is_text: #is_text,
    })
}

fn seek(Search { seek, .. }: &Search, tables: &mut Tables) -> TokenStream {
    let mut parts = |parts: &[Reach]| {
        let parts = parts.iter().map(|&part| tables.reach(part));
        quote!(&[#(#parts),*])
    };
    let way = match &seek.way {
        Way::Everywhere => quote!(Way::Everywhere),
        Way::Start(filter) => {
            let filter = option(filter.as_ref().map(scan));
            quote!(Way::Start(#filter))
        }
        Way::End(before) => {
            let before = parts(before);
            quote!(Way::End(#before))
        }
        Way::Scan { scan, margin, before, distance } => {
            let (scan, before) = (self::scan(scan), parts(before));
            quote!(Way::Scan { scan: #scan, margin: #margin, before: #before, distance: #distance })
        }
    };
    let (starts, shortest) = (tables.set(seek.starts), seek.shortest);
    quote!(Seek { way: #way, starts: #starts, shortest: #shortest })
}

fn scan(Scan { probes, eager, is_bucketed, span, shortest }: &Scan) -> TokenStream {
    let probes = probes.iter().map(|Probe { offset, test }| match test {
        Test::Byte(byte) => {
            let byte = Literal::byte_character(*byte);
            quote!(Probe(#offset, Test::Byte(#byte)))
        }
        Test::Table(table) => {
            let table = Literal::byte_string(table);
            quote!(Probe(#offset, Test::Table(#table)))
        }
    });
    quote!(Scan {
        probes: &[#(#probes),*],
        eager: #eager,
        is_bucketed: #is_bucketed,
        span: #span,
        shortest: #shortest,
    })
}
