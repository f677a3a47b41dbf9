//! Steps, as boolean expressions over a cursor named `c`.

use std::ops::Range;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::number;
use super::tables::{Classes, byte_set, reach};
use crate::plan::{Arm, Step};
use crate::tree::{Case, Class, Count, First};

pub struct Writer<'a> {
    pub classes: &'a mut Classes,
    /// Whether to call the bulkier steps instead of inlining them.
    pub is_large: bool,
}

impl Writer<'_> {
    /// An expression that can stand as an operand of `&&` or `||`.
    pub fn steps(&mut self, steps: &[Step]) -> TokenStream {
        chain(steps.iter().map(|step| self.step(step)).collect(), &quote!(&&), true)
    }

    /// A method that the runtime has in an outlined form too.
    fn method(&self, name: &str) -> Ident {
        format_ident!("{}{name}", if self.is_large { "call_" } else { "" })
    }

    /// A step of the cursor that takes a class first.
    fn with_class(&mut self, name: &str, class: &Class, more: &TokenStream) -> TokenStream {
        let (method, class) = (self.method(name), self.classes.name(class));
        quote!(c.#method(#class #more))
    }

    fn step(&mut self, step: &Step) -> TokenStream {
        match step {
            Step::Literal(literal) => {
                let (method, literal) = (self.method("literal"), Literal::byte_string(literal));
                quote!(c.#method(#literal))
            }
            Step::One(class) => self.with_class("one", class, &quote!()),
            Step::Counted { class, min, max } => {
                self.with_class("counted", class, &quote!(, #min, #max))
            }
            Step::Any(class) => self.with_class("any", class, &quote!()),
            Step::Some(class) => self.with_class("some", class, &quote!()),
            Step::Until { class, skip, literal } => {
                let (skip, literal) = (self.classes.name(skip), Literal::byte_string(literal));
                self.with_class("until", class, &quote!(, #skip, #literal))
            }
            Step::Look(look) => {
                let (method, look) =
                    (self.method("look"), format_ident!("{}", format!("{look:?}")));
                quote!(c.#method(Look::#look))
            }
            Step::Again { group, case: Case::Exact } => quote!(c.again(#group)),
            Step::Again { group, case } => {
                let unicode = *case == Case::FoldUnicode;
                quote!(c.again_folded(#group, #unicode))
            }
            Step::BackBytes(count) => quote!(c.back_bytes(#count)),
            Step::BackCharacters(count) => quote!(c.back_characters(#count)),
            Step::SkipOnFailure => quote!(c.skip_on_failure()),

            Step::Mark(slot) => {
                let method = self.method("mark");
                quote!(c.#method(#slot))
            }
            Step::Clear { group } => {
                let method = self.method("clear");
                quote!(c.#method(#group))
            }
            Step::Copy { from, to } => quote!(c.set(#to, c.get(#from))),
            Step::Zero(slot) => quote!(c.set(#slot, 0)),
            Step::Increment(slot) => quote!(c.set(#slot, c.get(#slot) + 1)),
            Step::HasCounted { slot, count } => {
                let count = number(*count as usize);
                quote!(c.get(#slot) >= #count)
            }
            Step::IsAt(slot) => quote!(c.at() == c.get(#slot)),
            Step::Arrive => quote!(c.at() == origin),

            Step::Fork(state) => {
                let method = self.method("fork");
                quote!(stack.#method(c, #state))
            }
            Step::Keep(Range { start, end }) => {
                let method = self.method("keep");
                quote!(stack.#method(c, #start, #end))
            }
            Step::IsUntried { machine, point, values } => {
                let values = values.iter().map(|(slot, most)| {
                    let most = most.iter().map(|&most| number(most as usize));
                    most.fold(quote!(c.get(#slot)), |value, most| quote!(Ord::min(#value, #most)))
                });
                let values = values.chain(std::iter::repeat(quote!(0))).take(Step::MOST_VALUES);
                quote!(c.is_untried(#machine, #point, [#(#values),*]))
            }
            Step::Forget { machine } => quote!(c.forget(#machine)),
            Step::Floor => quote!(stack.floor(c)),
            Step::GiveBack(follow) => {
                let (method, follow) = (self.method("give_back"), byte_set(*follow));
                quote!(stack.#method(c, #follow))
            }

            // In parentheses, so that at the start of a statement they are still operands.
            _ => {
                let compound = self.compound(step);
                quote!((#compound))
            }
        }
    }

    fn compound(&mut self, step: &Step) -> TokenStream {
        match step {
            Step::Rules(rules) => {
                let call = |rule: &usize| {
                    let function = format_ident!("rule_{rule}");
                    quote!(c.rule(#rule) && #function(c))
                };
                chain(rules.iter().map(call).collect(), &quote!(||), false)
            }
            Step::Peek(first) => self.switch(&[(*first, Vec::new())]),
            Step::Switch(branches) => self.switch(branches),
            Step::FirstOf { branches, slots } => {
                let (save, restore) = saving(slots);
                let branch = |(at, steps): (usize, &Vec<Step>)| match (at, self.steps(steps)) {
                    (0, steps) => steps,
                    (_, steps) => quote!(c.rewind(from) #restore && #steps),
                };
                let branches =
                    chain(branches.iter().enumerate().map(branch).collect(), &quote!(||), false);
                quote!({ let from = c.at(); #save #branches })
            }
            Step::Loop { body, count: Count { min, max }, slots } => {
                let (body, (save, restore)) = (self.steps(body), saving(slots));
                let (min, max) =
                    (number(*min as usize), max.iter().map(|&max| number(max as usize)));
                quote!({
                    let mut rounds = 0usize;
                    while #(rounds < #max &&)* c.may_go_on() {
                        let from = c.at();
                        #save
                        if !(#body) && c.rewind(from) #restore {
                            break;
                        }
                        rounds += 1;
                    }
                    rounds + 1 > #min
                })
            }
            Step::Around { body, negated: false, .. } => {
                let body = self.steps(body);
                quote!({ let origin = c.at(); #body && c.rewind(origin) })
            }
            Step::Around { body, slots, .. } => {
                let (body, (save, restore)) = (self.steps(body), saving(slots));
                quote!({ let origin = c.at(); #save !(#body) && c.rewind(origin) #restore })
            }
            Step::Behind { body, reach: extent, starts, farthest_first, slots } => {
                let (body, (save, restore)) = (self.steps(body), saving(slots));
                let (extent, starts) = (reach(*extent), byte_set(*starts));
                quote!({
                    const REACH: &Reach = &#extent;
                    let (mut behind, mut matched) = (c.behind(REACH, #farthest_first), false);
                    #save
                    while !matched #restore && behind.next(c, REACH, #starts) {
                        matched = #body;
                    }
                    matched
                })
            }
            Step::Machine(arms) => self.machine(arms),
            simple => self.step(simple),
        }
    }

    fn switch(&mut self, branches: &[(First, Vec<Step>)]) -> TokenStream {
        let possible = branches.iter().filter(|(first, _)| *first != First::NONE);
        let covered = branches.iter().fold(First::NONE, |all, (first, _)| all.or(*first));
        let arms = possible.map(|(first, steps)| {
            let ranges = first
                .bytes
                .ranges()
                .map(|(low, high)| if low == high { quote!(#low) } else { quote!(#low..=#high) });
            let bytes = (!first.bytes.is_empty()).then(|| quote!(Some(#(#ranges)|*)));
            let (places, steps) =
                (bytes.into_iter().chain(first.at_end.then(|| quote!(None))), self.steps(steps));
            quote!(#(#places)|* => #steps,)
        });
        let otherwise = (covered != First::ANY).then(|| quote!(_ => false,));
        quote!(match c.peek() { #(#arms)* #otherwise })
    }

    fn machine(&mut self, arms: &[Arm]) -> TokenStream {
        let backtrack = self.method("backtrack");
        let arms = arms.iter().map(|Arm { state, steps, next }| {
            let guard = (!steps.is_empty()).then(|| self.steps(steps)).into_iter();
            let next = next.map_or(quote!(break true), |next| quote!(#next));
            quote!(#state #(if #guard)* => #next,)
        });
        quote!({
            let (mut stack, mut state) = (Stack::empty(), 0);
            loop {
                state = match state {
                    #(#arms)*
                    _ => match stack.#backtrack(c) {
                        Some(state) => state,
                        None => break false,
                    },
                };
            }
        })
    }
}

/// A statement that saves the slots, and an operand that puts them back.
fn saving(slots: &Range<usize>) -> (TokenStream, TokenStream) {
    if slots.is_empty() {
        return Default::default();
    }
    let (first, count) = (slots.start, slots.len());
    (quote!(let saved = c.save::<#count>(#first);), quote!(&& c.restore(#first, &saved)))
}

/// Joins operands. A long chain is nested, since the compiler recurses once for each operator.
fn chain(operands: Vec<TokenStream>, operator: &TokenStream, empty: bool) -> TokenStream {
    const LONGEST: usize = 32;
    if operands.len() > LONGEST {
        let parts = operands.chunks(LONGEST).map(|part| chain(part.to_vec(), operator, empty));
        return chain(parts.map(|part| quote!((#part))).collect(), operator, empty);
    }
    match operands.split_first() {
        Some((first, rest)) => quote!(#first #(#operator #rest)*),
        None => quote!(#empty),
    }
}
