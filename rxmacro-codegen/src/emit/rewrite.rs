//! The expansion of `rewrite!`: one closure that holds all the rules, and a matcher.
//!
//! To complete a name, rust-analyzer expands the macro a second time with a word put in at the cursor,
//! and looks at the same offset in both expansions. So nothing that comes before a part of the user's
//! code may depend on that part, or on a later one. That is why the matcher comes last.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use rxmacro_planner::plan::Planned;

use super::captures::{Captures, as_written};
use super::matcher::{MOST_RULES_INLINED, compiled, matchers, never_fails};
use super::verbatim::verbatim;
use super::{Runtime, declared, failure, literal, local, located_at, number, text_type, warnings};
use crate::check::{Action, Outcome, Piece, Rewrite, Rule, Subject, Typed};
use crate::diagnostic::Diagnostics;
use crate::plan::RewritePlans;
use crate::syntax::Closure;

pub fn rewrite(
    rt: &Runtime,
    rewrite: &Rewrite,
    plans: &RewritePlans,
    diagnostics: &Diagnostics,
) -> TokenStream {
    let (errors, failure) = failure(diagnostics);
    let mut writer = Writer {
        rt,
        rewrite,
        plans,
        // The compiler names this variable when a closure tries to keep a group.
        found: local("matched_text"),
        out: local("__out"),
        failure: &failure,
        structs: TokenStream::new(),
        checks: TokenStream::new(),
    };
    let body = (!rewrite.rules.is_empty()).then(|| writer.rules(&rewrite.rules, 0));
    let Writer { found, out, structs, checks, .. } = writer;

    let name = rewrite.rules.iter().find_map(|rule| match &rule.subject {
        Subject::Name(path) => Some(pattern_type(rt, path)),
        _ => None,
    });
    let input = if name.is_some() { quote!(_) } else { text_type(rt, rewrite.is_bytes) };
    let move_keyword = rewrite.move_keyword.map(|_| quote!(move));
    // At the user's first closure, which is where a missing `move` belongs.
    let bar = rewrite.rules.iter().find_map(|rule| match &rule.action {
        Action::Closure(closure) => Some(closure.bar),
        Action::Template(_) | Action::Declared(_) => None,
    });
    let closure = quote_spanned! {located_at(bar.unwrap_or_else(Span::call_site))=>
        #move_keyword |#found: &#rt::Found<'_, '_, #input>, #out: &mut #rt::Output<'_, #input>| {
            #rt::Ok::<_, #rt::Unparsed>(#body)
        }
    };

    // The closures are still checked, and editors still see into them.
    if !errors.is_empty() {
        let closure = (!rewrite.rules.is_empty()).then(|| quote!(let _ = #closure;));
        return quote!({ #errors #closure mod __rxmacro { #structs } #checks #failure });
    }
    let (module, matcher) = match &plans.search {
        Some(search) => module(rt, rewrite, search, &structs),
        // Clippy objects to a block that holds only a `break`.
        None => (
            quote!(
                mod __rxmacro {}
            ),
            name.into_token_stream(),
        ),
    };
    let (label, warnings) =
        (quote_spanned!(Span::mixed_site()=> '__rewriter), warnings(diagnostics));
    // `identity` keeps the bound of `rewriter` from deciding the kind of the closure. With a `let` in
    // place of the `break`, the compiler would not suggest a missing `move`.
    quote!(#label: {
        break #label #rt::rewriter(#matcher, #rt::identity(#[inline(always)] #closure));
        #module
        #checks
        #warnings
    })
}

/// The hidden module, and an expression that names its matcher.
fn module(
    rt: &Runtime,
    rewrite: &Rewrite,
    search: &Planned,
    structs: &TokenStream,
) -> (TokenStream, TokenStream) {
    let typed = rewrite.rules.iter().filter_map(|rule| match &rule.subject {
        Subject::Pattern(typed) => Some(typed),
        _ => None,
    });
    let patterns: Vec<_> = typed.clone().map(|typed| &typed.pattern).collect();
    let unrepeated = typed.clone().find_map(Typed::unrepeated).map(as_written);
    let outcome = typed.map(Typed::outcome).max().unwrap_or(Outcome::Sure);
    let compiled = compiled(rt, &quote!(self), &[search], patterns[0], outcome);
    // No item can name a type of the user's, so that of a `Vec` which cannot repeat is a parameter.
    let parameter = unrepeated.as_ref().map(|_| quote!(W));
    let (generics, field, arguments) = match unrepeated {
        Some(ty) => (quote!(<W>), quote!((#rt::PhantomData<W>)), quote!(<#ty>)),
        None => Default::default(),
    };
    let never_fails = never_fails(rt, outcome, parameter, &generics, &quote!(Matcher #generics));
    let items = matchers(&[("PLAN", search)], MOST_RULES_INLINED);
    let module = quote! {
        mod __rxmacro {
            use #rt::prelude::*;
            pub struct Matcher #generics #field;
            impl #generics #rt::Compiled for Matcher #generics { #compiled }
            #never_fails
            #items
            #structs
        }
    };
    (module, quote!(#rt::PhantomData::<__rxmacro::Matcher #arguments>))
}

/// The pattern behind the name of a `pattern!` struct.
fn pattern_type(rt: &Runtime, path: &[TokenTree]) -> TokenStream {
    quote!(#rt::pattern_type(#(#path)*))
}

/// Whether every match of the rule is sure to be replaced.
fn always_replaces(rule: &Rule) -> bool {
    matches!(rule.action, Action::Template(_))
        && matches!(&rule.subject, Subject::Pattern(typed) if typed.types.is_empty())
}

struct Writer<'a> {
    rt: &'a Runtime,
    rewrite: &'a Rewrite,
    plans: &'a RewritePlans,
    found: Ident,
    out: Ident,
    /// If there are errors: a variable that stands for what cannot be written.
    failure: &'a Ident,
    /// The structs and the replays for the captures so far.
    structs: TokenStream,
    /// Items about their types, for the user's scope.
    checks: TokenStream,
}

impl<'a> Writer<'a> {
    /// Runs the rule that matched, among these, of which the first has the given number.
    fn rules(&mut self, rules: &[Rule], first: usize) -> TokenStream {
        let (rt, found, out) = (self.rt, self.found.clone(), self.out.clone());
        if let [rule] = rules {
            return self.arm(rule, first);
        }
        if rules.iter().all(always_replaces) {
            let numbers = (first..)
                .take(rules.len().saturating_sub(1))
                .map(number)
                .map(|n| quote!(#n))
                .chain([quote!(_)]);
            let arms = rules.iter().map(|rule| self.arm(rule, first));
            return quote!({ #out.begin(); match #found.rule { #(#numbers => #arms,)* } });
        }
        let (left, right) = rules.split_at(rules.len() / 2);
        let middle = first + left.len();
        let (left, right) = (self.rules(left, first), self.rules(right, middle));
        quote!(#rt::Either::join(if #found.rule < #middle {
            #rt::Either::Left(#left)
        } else {
            #rt::Either::Right(#right)
        }))
    }

    /// One function for hundreds of rules would take the optimiser minutes.
    fn arm(&mut self, rule: &Rule, number: usize) -> TokenStream {
        let (rt, code) = (self.rt, self.rule(rule, number));
        if self.rewrite.rules.len() <= MOST_RULES_INLINED {
            return code;
        }
        quote!(#rt::outlined(|| #rt::Ok(#code))?)
    }

    fn rule(&mut self, Rule { subject, action }: &Rule, number: usize) -> TokenStream {
        let start = match action {
            Action::Closure(closure) => self.bind(subject, closure, number),
            // A template shows a typed group as it was written, but the group must still parse.
            _ => self.parse_only(subject, number),
        };
        let (rt, found, out) = (self.rt, &self.found, &self.out);
        let steps = match (subject, action) {
            (_, Action::Closure(closure)) => {
                let value = self.value(closure);
                return quote!({ #start #value });
            }
            (_, Action::Template(pieces)) => self.template(pieces),
            (Subject::Name(path), Action::Declared(template)) => {
                declared::template(rt, &pattern_type(rt, path), found, out, template)
            }
            (_, Action::Declared(_)) => TokenStream::new(),
        };
        quote!({ #start #steps #out.done() })
    }

    fn parse_only(&mut self, subject: &Subject, rule: usize) -> Option<TokenStream> {
        match subject {
            Subject::Pattern(typed) => self.captures(typed, rule).parse_only(&self.found),
            Subject::Name(path) => {
                let (found, pattern_type) = (&self.found, pattern_type(self.rt, path));
                Some(quote!(let _ = #found.captures(#pattern_type)?;))
            }
            Subject::Broken => None,
        }
    }

    /// Statements that give the closure's parameter its value.
    fn bind(&mut self, subject: &Subject, closure: &Closure, rule: usize) -> Option<TokenStream> {
        let (found, failure) = (&self.found, self.failure);
        let captures = match subject {
            Subject::Broken => quote!(#failure),
            Subject::Name(path) => {
                let pattern_type = pattern_type(self.rt, path);
                quote!(#found.captures(#pattern_type)?)
            }
            Subject::Pattern(_) if closure.ignores_captures() => {
                return self.parse_only(subject, rule);
            }
            Subject::Pattern(typed) => {
                let captures = self.captures(typed, rule);
                self.structs.extend(captures.generic_struct());
                captures.read(&self.found, None, &as_written)
            }
        };
        let (parameter, whole) = (verbatim(&closure.parameter), local("__captures"));
        Some(match closure.name() {
            Some(_) => quote!(let #parameter = #captures;),
            // What a parameter does not bind is dropped after the body.
            None => quote!(let mut #whole = #captures; let #parameter = #whole;),
        })
    }

    /// Also notes the items that its lists need.
    fn captures<'t>(&mut self, typed: &'t Typed, rule: usize) -> Captures<'t>
    where
        'a: 't,
    {
        let replay = &self.plans.replays[rule];
        let rule = (self.rewrite.rules.len() > 1).then_some(rule);
        let captures = Captures::new(self.rt, typed, quote!(__rxmacro), rule);
        self.structs.extend(captures.replay(replay));
        self.checks.extend(captures.list_checks());
        captures
    }

    /// Runs the closure's body, and writes its value while all that it borrows is still there.
    fn value(&self, closure: &Closure) -> TokenStream {
        let (found, out, value) = (&self.found, &self.out, local("__value"));
        let body = verbatim(&closure.body);
        let [first, last] = [closure.body.first(), closure.body.last()]
            .map(|token| located_at(token.map_or(closure.bar, TokenTree::span)));
        // The braces keep a syntax error in the body from spreading.
        let arguments = quote_spanned!(last=> ({ || #body }));
        // A field of a tuple can be laid over the whole body, where an error about the value belongs.
        let (mut tuple, mut field) = (value.clone(), number(0));
        tuple.set_span(first);
        field.set_span(last);
        // The compiler reports `c.` and reads it as `c`. It would add that this is no replacement.
        let write = match closure.ends_in_dot() {
            true => quote!(#out.done()),
            false => quote!(#out.value(#tuple.#field)),
        };
        quote!(let #value = (#found.once #arguments,); #write)
    }

    fn template(&self, pieces: &[Piece]) -> TokenStream {
        let (found, out) = (&self.found, &self.out);
        let pieces = pieces.iter().map(|piece| match piece {
            Piece::Group(group) => quote!(#out.group(#found, #group);),
            Piece::Literal(bytes) => {
                let literal = literal(bytes, self.rewrite.is_bytes);
                quote!(#out.literal(#literal);)
            }
        });
        pieces.collect()
    }
}
