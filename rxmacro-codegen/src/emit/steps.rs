//! Steps, as boolean expressions over a cursor named `c`.

use std::ops::Range;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use rxmacro_planner::plan::{Arm, Goto, Resume, Step};
use rxmacro_planner::tree::{ByteSet, Case, Class, Count, First};

use super::data::{reach, variant};
use super::number;
use super::tables::Tables;

pub struct Writer<'a> {
    pub tables: &'a mut Tables,
    /// The name of the matcher, in lower case, which its functions end in.
    pub matcher: &'a str,
    /// Whether to call the bulkier steps instead of inlining them.
    pub is_outlined: bool,
    /// Those of the machine that is being written.
    pub callers: Option<Range<usize>>,
}

impl Writer<'_> {
    /// An expression that can stand as an operand of `&&` or `||`.
    pub fn steps(&mut self, steps: &[Step]) -> TokenStream {
        chain(steps.iter().map(|step| self.step(step)).collect(), &quote!(&&), true)
    }

    /// The function for one rule among several.
    pub fn rule(&self, rule: usize) -> Ident {
        format_ident!("rule_{rule}_{}", self.matcher)
    }

    /// A method that the runtime has in an outlined form too.
    fn method(&self, name: &str) -> Ident {
        format_ident!("{}{name}", if self.is_outlined { "call_" } else { "" })
    }

    /// A step of the cursor that takes a class first.
    fn with_class(&mut self, name: &str, class: &Class, more: &TokenStream) -> TokenStream {
        let (method, class) = (self.method(name), self.tables.class_of_step(class));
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
                let (skip, literal) =
                    (self.tables.class_of_step(skip), Literal::byte_string(literal));
                self.with_class("until", class, &quote!(, #skip, &Shared::Static(#literal)))
            }
            Step::Look(look) => {
                let (method, look) = (self.method("look"), variant(look));
                quote!(c.#method(Look::#look))
            }
            Step::Backref { group, case: Case::Exact } => quote!(c.backref(#group)),
            Step::Backref { group, case } => {
                let unicode = *case == Case::FoldUnicode;
                quote!(c.backref_folded(#group, #unicode))
            }
            Step::BackBytes(count) => quote!(c.back_bytes(#count)),
            Step::BackCharacters(count) => quote!(c.back_characters(#count)),

            Step::Mark(slot) => {
                let method = self.method("mark");
                quote!(c.#method(#slot))
            }
            Step::Clear(Range { start, end }) => {
                let method = self.method("clear");
                quote!(c.#method(#start, #end))
            }
            Step::Round { list, slot } => quote!(c.round(log, #list, #slot)),
            Step::MoveStart => quote!(c.move_start(0)),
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
            Step::PushUndo(Range { start, end }) => {
                let method = self.method("push_undo");
                quote!(stack.#method(c, #start, #end))
            }
            Step::IsUntried { is_run, machine, point, values } => {
                let values = values.iter().map(|(slot, most)| {
                    let most = most.iter().map(|&most| number(most as usize));
                    most.fold(quote!(c.get(#slot)), |value, most| quote!(Ord::min(#value, #most)))
                });
                let values = values.chain(std::iter::repeat(quote!(0))).take(Step::MOST_VALUES);
                let arguments = quote!(#machine, #point, [#(#values),*]);
                match is_run {
                    true => quote!(stack.is_untried(c, #arguments)),
                    false => quote!(c.is_untried(#arguments)),
                }
            }
            Step::Forget { machine } => quote!(c.forget(#machine)),
            Step::Floor => quote!(stack.floor(c)),
            Step::GiveBack(follow) => match follow.only().map(Literal::byte_character) {
                Some(byte) => {
                    let method = self.method("give_back_to");
                    quote!(stack.#method(c, #byte))
                }
                None => {
                    let (method, follow) = (self.method("give_back"), set(*follow));
                    quote!(stack.#method(c, #follow))
                }
            },
            Step::Rewind(slot) => quote!(c.rewind(c.get(#slot))),
            Step::Depth(slot) => quote!(stack.depth(c, #slot)),
            Step::Cut(slot) => quote!(stack.cut(c, #slot)),
            Step::Call(state) => match self.callers {
                Some(Range { start, end }) => quote!(stack.call(c, #start, #end, #state)),
                None => quote!(stack.call(c, #state)),
            },

            // In parentheses, so that at the start of a statement they are still operands.
            _ => {
                let compound = self.compound(step);
                quote!((#compound))
            }
        }
    }

    fn compound(&mut self, step: &Step) -> TokenStream {
        let rewind = self.method("rewind");
        match step {
            Step::Rules(rules) => {
                let call = |(at, rule): (usize, &usize)| {
                    let (function, is_first) = (self.rule(*rule), at == 0);
                    let method = self.method("rule");
                    quote!(c.#method(#rule, #is_first) && #function(c))
                };
                chain(rules.iter().enumerate().map(call).collect(), &quote!(||), false)
            }
            Step::Skipping { body, resume } => {
                let body = self.steps(body);
                let skip = match resume {
                    Resume::AtEnd { before } => quote!(c.skip_on_failure(matched, #before)),
                    Resume::IfEnded { before, class } => {
                        let class = self.tables.class_of_step(class);
                        quote!(c.skip_if_ended(matched, #before, #class))
                    }
                    Resume::AtLastMembers { class, max } => {
                        let class = self.tables.class_of_step(class);
                        quote!(c.skip_to_last(matched, #class, #max))
                    }
                };
                quote!({ let matched = #body; #skip })
            }
            Step::Switch(branches) => {
                let cases = branches.iter().map(|(first, steps)| (*first, self.steps(steps)));
                switch(cases.collect(), &quote!(false))
            }
            Step::FirstOf { branches, slots } => {
                let (save, restore) = saving(slots);
                let branch = |(at, steps): (usize, &Vec<Step>)| match (at, self.steps(steps)) {
                    (0, steps) => steps,
                    (_, steps) => quote!(c.#rewind(from) #restore && #steps),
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
                    loop {
                        #(if rounds == #max { break true; })*
                        let from = c.at();
                        #save
                        if !(#body) {
                            break c.#rewind(from) #restore && rounds + 1 > #min;
                        }
                        rounds += 1;
                    }
                })
            }
            Step::Around { body, negated: false, .. } => {
                let body = self.steps(body);
                quote!({ let origin = c.at(); #body && c.#rewind(origin) })
            }
            Step::Around { body, slots, .. } => {
                let (body, (save, restore)) = (self.steps(body), saving(slots));
                quote!({ let origin = c.at(); #save !(#body) && c.#rewind(origin) #restore })
            }
            Step::Behind { body, reach: extent, starts, farthest_first, slots } => {
                let (body, (save, restore)) = (self.steps(body), saving(slots));
                let (extent, starts) = (reach(&(*extent).into()), set(*starts));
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
            Step::Machine { arms, callers } => {
                let outer = std::mem::replace(&mut self.callers, callers.clone());
                let machine = self.machine(arms);
                self.callers = outer;
                machine
            }
            simple => self.step(simple),
        }
    }

    fn machine(&mut self, arms: &[Arm]) -> TokenStream {
        let backtrack = self.method("backtrack");
        let (stack, otherwise) = match self.callers {
            None => (quote!(Returns), quote!(break false)),
            Some(_) => (
                quote!(Stack),
                quote!(match stack.#backtrack(c) {
                    Some(state) => state,
                    None => break false,
                }),
            ),
        };
        let arms = arms.iter().map(|Arm { state, steps, next }| {
            let guard = (!steps.is_empty()).then(|| self.steps(steps)).into_iter();
            let next = match next {
                Goto::State(state) => quote!(#state),
                Goto::Switch(cases) => {
                    let cases = cases.iter().map(|(first, state)| (*first, quote!(#state)));
                    switch(cases.collect(), &quote!(u32::MAX))
                }
                Goto::Return => match self.callers.as_ref().map(Range::len) {
                    Some(kept) => quote!(stack.leave(c, #kept)),
                    None => quote!(stack.leave()),
                },
                Goto::Backtrack => quote!(u32::MAX),
                Goto::Accept => quote!(break true),
            };
            quote!(#state #(if #guard)* => #next,)
        });
        quote!({
            let (mut stack, mut state) = (#stack::empty(), 0);
            loop {
                state = match state {
                    #(#arms)*
                    _ => #otherwise,
                };
            }
        })
    }
}

fn set(set: ByteSet) -> Literal {
    Literal::byte_string(&set.table())
}

/// The value that the next byte selects.
fn switch(mut cases: Vec<(First, TokenStream)>, otherwise: &TokenStream) -> TokenStream {
    cases.retain(|(first, _)| *first != First::NONE);
    let covered = cases.iter().fold(First::NONE, |all, (first, _)| all.or(*first));
    let arms = cases.into_iter().map(|(first, value)| {
        let ranges = first.bytes.ranges().map(|(low, high)| {
            let [first, last] = [low, high].map(Literal::byte_character);
            if low == high { quote!(#first) } else { quote!(#first..=#last) }
        });
        let bytes = (!first.bytes.is_empty()).then(|| quote!(Some(#(#ranges)|*)));
        let places = bytes.into_iter().chain(first.at_end.then(|| quote!(None)));
        quote!(#(#places)|* => #value,)
    });
    let otherwise = (covered != First::ANY).then(|| quote!(_ => #otherwise,));
    quote!(match c.peek() { #(#arms)* #otherwise })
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
