//! A matcher: its functions, and the constants that describe it to the runtime.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::steps::Writer;
use super::tables::{Tables, option};
use super::{data, number};
use crate::check::{Outcome, Pattern};
use crate::plan::{Automaton, Code, DfaCost, Fallback, Matcher, Step, Strategy};
use crate::tree::Reach;

/// Beyond this many rules, they are not inlined.
pub const MOST_RULES_INLINED: usize = 8;

/// The same for the variants of an enum, whose tokens are short, and so cannot spare a call.
pub const MOST_VARIANTS_INLINED: usize = 48;

/// How many the runtime has.
const UNITS: u8 = 8;

/// Items that define each matcher's plan, as a constant of the given name. The runtime's items must
/// be in scope.
pub fn matchers(matchers: &[(&str, &Matcher)], most_inlined: usize) -> TokenStream {
    let mut tables = Tables::new(matchers.iter().any(|(_, matcher)| matcher.is_bytes));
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
    matchers: &[&Matcher],
    first: &Pattern,
    outcome: Outcome,
) -> TokenStream {
    let input = super::text_type(rt, matchers.iter().any(|matcher| matcher.is_bytes));
    let outcome = if outcome == Outcome::Sure { quote!(Sure) } else { quote!(MayFail) };
    // Rounded up, so that more rules share each instance of the runtime's generic code.
    let slots = matchers.iter().map(|matcher| matcher.slots).max().unwrap_or(2);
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

fn matcher(name: &str, matcher: &Matcher, most_inlined: usize, tables: &mut Tables) -> TokenStream {
    let suffix = &name.to_lowercase();
    let mut writer =
        Writer { tables, matcher: suffix, is_outlined: matcher.is_outlined, callers: None };
    let is_small = !matcher.is_outlined && matcher.rules.len() <= most_inlined;
    let inline = if is_small { quote!(#[inline(always)]) } else { quote!(#[inline(never)]) };
    let mut items = TokenStream::new();
    for (rule, steps) in &matcher.rules {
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

    let mut plan = PlanWriter { name, writer, inline, items };
    let strategy = plan.strategy(&matcher.strategy, matcher.is_bytes);
    let PlanWriter { writer: Writer { tables, .. }, items, .. } = plan;
    let (name, filter) = (format_ident!("{name}"), data::filter(&matcher.filter, tables));
    let context = match matcher.context {
        Reach::EMPTY => quote!(Context::NONE),
        context => {
            let context = data::reach(context);
            quote!(Context(#context))
        }
    };
    quote! {
        #items
        pub(super) const #name: &Plan =
            &Plan { filter: &#filter, strategy: #strategy, context: &#context };
    }
}

/// Writes the parts of a plan as expressions, and collects the items that those name.
struct PlanWriter<'a> {
    name: &'a str,
    writer: Writer<'a>,
    inline: TokenStream,
    items: TokenStream,
}

impl PlanWriter<'_> {
    fn strategy(&mut self, strategy: &Strategy, is_bytes: bool) -> TokenStream {
        match strategy {
            Strategy::Linear(code) => {
                let (_, prefilter) = self.code("attempt", code);
                quote!(Strategy::Linear(#prefilter))
            }
            Strategy::Guarded { code, dfa_cost: DfaCost { lookups, rounds }, fallback } => {
                let ((_, prefilter), fallback) =
                    (self.code("attempt", code), self.fallback(fallback, is_bytes));
                let dfa_cost = quote!(DfaCost { lookups: #lookups, rounds: #rounds });
                quote!(Strategy::Guarded { prefilter: #prefilter, dfa_cost: #dfa_cost, fallback: #fallback })
            }
            Strategy::Backtracking(code) => {
                let (_, prefilter) = self.code("attempt", code);
                quote!(Strategy::Backtracking(#prefilter))
            }
            Strategy::Automaton(fallback) => {
                // This one is never called.
                self.attempt("attempt", &[]);
                let fallback = self.fallback(fallback, is_bytes);
                quote!(Strategy::Automaton(#fallback))
            }
        }
    }

    /// Writes the function, and gives its name.
    fn attempt(&mut self, role: &str, steps: &[Step]) -> Ident {
        let function = format_ident!("{role}_{}", self.writer.matcher);
        let (inline, body) = (&self.inline, self.writer.steps(steps));
        self.items
            .extend(quote!(#inline pub(super) fn #function(c: &mut Cursor<'_>) -> bool { #body }));
        function
    }

    /// The names of the function and of the prefilter.
    fn code(&mut self, role: &str, Code { attempt, prefilter }: &Code) -> (Ident, Ident) {
        (self.attempt(role, attempt), self.writer.tables.prefilter(prefilter))
    }

    fn fallback(&mut self, fallback: &Fallback, is_bytes: bool) -> TokenStream {
        let plain = self.automaton("AUTOMATON", &fallback.plain, is_bytes);
        let segment = |(at, segment)| self.automaton(&format!("SEGMENT_{at}"), segment, is_bytes);
        let segments = Vec::from_iter(fallback.segments.iter().enumerate().map(segment));
        let extended = fallback.extended.as_ref().map(|code| self.code("extended", code));
        let extended = option(extended.map(
            |(attempt, prefilter)| quote!(&Code { attempt: #attempt, prefilter: #prefilter }),
        ));
        quote!(Fallback { plain: &#plain, extended: #extended, segments: &[#(&#segments),*] })
    }

    /// Writes the static, and gives its name.
    fn automaton(&mut self, role: &str, automaton: &Automaton, is_bytes: bool) -> Ident {
        let (name, tables) = (format_ident!("{}_{role}", self.name), &mut *self.writer.tables);
        let program = data::program(&automaton.program, is_bytes, tables);
        let prefilter = tables.prefilter(&automaton.prefilter);
        self.items.extend(quote!(static #name: Automaton = Automaton::new(#program, #prefilter);));
        name
    }
}
