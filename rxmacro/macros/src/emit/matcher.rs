//! A matcher: its functions, and the constants that describe it to the runtime.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::number;
use super::steps::Writer;
use super::tables::{Classes, byte_set, option, reach};
use crate::plan::{Budget, Matcher, Probe, Search, Seek, Step};
use crate::tree::Reach;

/// Beyond this many rules, they are not inlined.
pub const MOST_RULES_INLINED: usize = 8;

/// Items that define each matcher's plan, as a constant of the given name. The runtime's items must
/// be in scope.
pub fn matchers(matchers: &[(&str, &Matcher)]) -> TokenStream {
    let mut classes = Classes::new(matchers.iter().any(|(_, matcher)| matcher.is_bytes));
    let mut items: TokenStream =
        matchers.iter().map(|(name, plan)| matcher(name, plan, &mut classes)).collect();
    items.extend(classes.definitions());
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

fn matcher(name: &str, matcher: &Matcher, classes: &mut Classes) -> TokenStream {
    let mut writer = Writer { classes, is_large: matcher.is_large };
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

    let fallback = format_ident!("{name}_FALLBACK");
    let others = matcher.others.as_ref().map(|search| (format_ident!("{name}_OTHERS"), search));
    if !matcher.fallback.is_empty() {
        let patterns = matcher.fallback.iter().map(|(rule, pattern)| quote!((#rule, #pattern)));
        let (is_text, is_whole) = (!matcher.is_bytes, matcher.is_whole);
        let others = option(others.as_ref().map(|(name, _)| name));
        items.extend(quote! {
            static #fallback: Fallback =
                Fallback::new(&[#(#patterns),*], #is_text, #is_whole, #others);
        });
    }
    for (name, search) in [(format_ident!("{name}"), &matcher.search)].into_iter().chain(others) {
        let (function, body) = (
            format_ident!("attempt_{}", name.to_string().to_lowercase()),
            writer.steps(&search.attempt),
        );
        let plan = plan(search, &function, &fallback, matcher);
        items.extend(quote! {
            #inline fn #function(c: &mut Cursor<'_>) -> bool { #body }
            pub(super) const #name: &Plan = &#plan;
        });
    }
    items
}

fn plan(search: &Search, attempt: &Ident, fallback: &Ident, matcher: &Matcher) -> TokenStream {
    let (seek, starts, required) =
        (seek(&search.seek), byte_set(search.starts), option(search.required));
    let budget = match search.budget {
        Budget::Unneeded => quote!(Budget::Unneeded),
        Budget::Large => quote!(Budget::Large),
        Budget::Zero => quote!(Budget::Zero { fallback: &#fallback }),
        Budget::Small => {
            let rules = number(matcher.rules.len().max(1));
            quote!(Budget::Small { rules: #rules, fallback: &#fallback })
        }
    };
    let context = match matcher.context {
        Reach::EMPTY => quote!(Context::NONE),
        context => {
            let context = reach(context);
            quote!(Context(#context))
        }
    };
    quote!(Plan {
        attempt: #attempt,
        seek: #seek,
        starts: #starts,
        required: #required,
        budget: #budget,
        context: &#context,
    })
}

fn seek(seek: &Seek) -> TokenStream {
    match seek {
        Seek::Everywhere => quote!(Seek::Everywhere),
        Seek::Start => quote!(Seek::Start),
        Seek::End(before) => {
            let before = reach(*before);
            quote!(Seek::End(#before))
        }
        Seek::Scan { kind, probes, rare, lead, before } => {
            let (kind, before) =
                (format_ident!("{}", format!("{kind:?}")), option(before.map(reach)));
            let probes = probes.iter().map(|Probe { offset, table }| {
                let table = Literal::byte_string(table);
                quote!(Probe(#offset, #table))
            });
            let rare = option(rare.map(|(offset, byte)| quote!((#offset, #byte))));
            let scan = quote!(Scan { kind: Kind::#kind, probes: &[#(#probes),*], rare: #rare });
            quote!(Seek::Scan { scan: #scan, lead: #lead, before: #before })
        }
    }
}
