//! A matcher: its functions, and the constants that describe it to the runtime.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use rxmacro_matcher::backtrack::{Context, DfaCost};
use rxmacro_matcher::lazy::Automaton;
use rxmacro_matcher::{Fallback, Plan, Strategy};
use rxmacro_planner::plan::{Planned, Step, Steps};

use super::steps::Writer;
use super::tables::Tables;
use super::{data, number};
use crate::check::{Outcome, Pattern};

/// Beyond this many rules, they are not inlined.
pub const MOST_RULES_INLINED: usize = 8;

/// The same for the variants of an enum, whose tokens are short, and so cannot spare a call.
pub const MOST_VARIANTS_INLINED: usize = 48;

/// How many the runtime has.
const UNITS: u8 = 8;

/// Items that define each matcher's plan, as a constant of the given name. The runtime's items must
/// be in scope.
pub fn matchers(matchers: &[(&str, &Planned)], most_inlined: usize) -> TokenStream {
    let mut tables = Tables::new(matchers.iter().any(|(_, matcher)| matcher.steps.is_bytes));
    let mut items: TokenStream = matchers
        .iter()
        .map(|(name, plan)| matcher(name, plan, most_inlined, &mut tables))
        .collect();
    items.extend(tables.definitions());
    items
}

/// The body of an `impl Compiled`, for a plan named `PLAN` in `module`.
pub fn compiled(
    rt: &super::Runtime,
    module: &TokenStream,
    matchers: &[&Planned],
    first: &Pattern,
    outcome: Outcome,
) -> TokenStream {
    let input = super::text_type(rt, matchers.iter().any(|matcher| matcher.steps.is_bytes));
    let outcome = if outcome == Outcome::Sure { quote!(Sure) } else { quote!(MayFail) };
    // Rounded up, so that more rules share each instance of the runtime's generic code.
    let slots = matchers.iter().map(|matcher| matcher.plan.slots).max().unwrap_or(2);
    let slots = number(slots.next_multiple_of(8));
    // Any spread will do, as long as it is the same in each build.
    let sum = first.source.bytes().fold(0, u8::wrapping_add);
    let unit = format_ident!("unit{}", sum % UNITS);
    quote! {
        type Unit = #rt::unit::#unit::Unit;
        type Input = #input;
        type Outcome = #rt::#outcome;
        type Slots = [#rt::usize; #slots];
        const PLAN: &'static #rt::Plan = #module::PLAN;
        const ATTEMPT: #rt::Attempt = #module::attempt_plan;
    }
}

/// For a matcher with bounded look-around: the impl that gives it the methods without `try_`.
///
/// It also has those if its `unrepeated` type is the standard `Vec`. That is an error already, and so
/// gets no second one at each call.
pub fn never_fails(
    rt: &super::Runtime,
    outcome: Outcome,
    unrepeated: Option<TokenStream>,
    generics: &TokenStream,
    ty: &TokenStream,
) -> Option<TokenStream> {
    let condition = unrepeated.map(|unrepeated| quote!(where for<'any> #unrepeated: #rt::List));
    (outcome == Outcome::NeverFails || condition.is_some())
        .then(|| quote!(impl #generics #rt::NeverFails for #ty #condition {}))
}

fn matcher(name: &str, planned: &Planned, most_inlined: usize, tables: &mut Tables) -> TokenStream {
    let (suffix, Steps { all, extended, rules, is_outlined, .. }) =
        (&name.to_lowercase(), &planned.steps);
    let mut writer = Writer { tables, matcher: suffix, is_outlined: *is_outlined, callers: None };
    let is_small = !is_outlined && rules.len() <= most_inlined;
    let inline = if is_small { quote!(#[inline(always)]) } else { quote!(#[inline(never)]) };
    let mut items = TokenStream::new();
    for (rule, steps) in rules {
        let function = writer.rule(*rule);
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

    // Without steps, this one is never called.
    let (attempt, body) =
        (format_ident!("attempt_{suffix}"), writer.steps(all.as_deref().unwrap_or(&[])));
    items.extend(quote!(#inline pub(super) fn #attempt(c: &mut Cursor<'_>) -> bool { #body }));
    if let Some(steps) = extended {
        let (attempt, body) = (extended_attempt(name), writer.steps(steps));
        items.extend(quote!(fn #attempt(_: &Bytecode, c: &mut Cursor<'_>) -> bool { #body }));
    }
    PlanWriter { name, tables, items }.plan(&planned.plan)
}

fn extended_attempt(name: &str) -> Ident {
    format_ident!("extended_{}", name.to_lowercase())
}

/// Writes the parts of a plan as expressions, and collects the items that those name.
struct PlanWriter<'a> {
    name: &'a str,
    tables: &'a mut Tables,
    items: TokenStream,
}

impl PlanWriter<'_> {
    /// All the items.
    fn plan(
        mut self,
        Plan { filter, strategy, context: Context(context), slots, .. }: &Plan,
    ) -> TokenStream {
        let (strategy, filter) = (self.strategy(strategy), data::filter(filter, self.tables));
        let (name, context, items) =
            (format_ident!("{}", self.name), data::reach(context), self.items);
        quote! {
            #items
            pub(super) const #name: &Plan = &Plan {
                filter: #filter,
                strategy: #strategy,
                context: Context(#context),
                bytecode: Bytecode::NONE,
                slots: #slots,
            };
        }
    }

    fn strategy(&mut self, strategy: &Strategy) -> TokenStream {
        match strategy {
            Strategy::Linear(prefilter) => {
                let prefilter = self.tables.prefilter(prefilter);
                quote!(Strategy::Linear(#prefilter))
            }
            Strategy::Guarded { prefilter, dfa_cost: DfaCost { lookups, rounds }, fallback } => {
                let (prefilter, fallback) =
                    (self.tables.prefilter(prefilter), self.fallback(fallback));
                let dfa_cost = quote!(DfaCost { lookups: #lookups, rounds: #rounds });
                quote!(Strategy::Guarded { prefilter: #prefilter, dfa_cost: #dfa_cost, fallback: #fallback })
            }
            Strategy::Backtracking(prefilter) => {
                let prefilter = self.tables.prefilter(prefilter);
                quote!(Strategy::Backtracking(#prefilter))
            }
            Strategy::Automaton(fallback) => {
                let fallback = self.fallback(fallback);
                quote!(Strategy::Automaton(#fallback))
            }
        }
    }

    fn fallback(&mut self, Fallback { plain, extended, segments }: &Fallback) -> TokenStream {
        let plain = self.automaton("AUTOMATON", plain);
        let segments = segments.iter().enumerate();
        let segments =
            data::list(segments.map(|(at, it)| self.automaton(&format!("SEGMENT_{at}"), it)));
        let extended = data::option(extended.as_ref().map(|extended| {
            let (attempt, prefilter) =
                (extended_attempt(self.name), self.tables.prefilter(&extended.prefilter));
            quote!(Extended { attempt: #attempt, prefilter: #prefilter })
        }));
        quote!(Fallback { plain: #plain, extended: #extended, segments: #segments })
    }

    fn automaton(&mut self, role: &str, automaton: &Automaton) -> TokenStream {
        let name = format_ident!("{}_{role}", self.name);
        self.items.extend(data::automaton(&name, automaton, self.tables));
        quote!(Shared::Static(&#name))
    }
}
