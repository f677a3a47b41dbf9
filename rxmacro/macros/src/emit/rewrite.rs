//! The expansion of `rewrite!`: a matcher, and one closure that holds all the rules.

use proc_macro2::{Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::captures::{Captures, as_written};
use super::matcher::{MOST_RULES_INLINED, compiled, matchers};
use super::{Runtime, error, local, located_at, number, text_type, warnings};
use crate::check::{Action, Piece, Rewrite, Rule, Subject, Typed};
use crate::diagnostic::Diagnostics;
use crate::plan;
use crate::syntax::Closure;

pub fn rewrite(rt: &Runtime, rewrite: &Rewrite, diagnostics: &Diagnostics) -> TokenStream {
    let failure = diagnostics.errors.last().map(error);
    let mut writer = Writer {
        rt,
        rewrite,
        found: local("__input"),
        out: local("__out"),
        failure: &failure,
        structs: TokenStream::new(),
    };
    let body = (!rewrite.rules.is_empty()).then(|| writer.rules(&rewrite.rules, 0));
    let Writer { found, out, structs, .. } = writer;

    let name = rewrite.rules.iter().find_map(|rule| match &rule.subject {
        Subject::Name(path) => Some(shape(rt, path)),
        _ => None,
    });
    let input = if name.is_some() { quote!(_) } else { text_type(rt, rewrite.is_bytes) };
    let move_keyword = rewrite.move_keyword.map(|_| quote!(move));
    // At the user's first closure, which is where a missing `move` belongs.
    let bar = rewrite.rules.iter().find_map(|rule| match &rule.action {
        Action::Closure(closure) => Some(closure.bar),
        Action::Template(_) => None,
    });
    let closure = quote_spanned! {located_at(bar.unwrap_or_else(Span::call_site))=>
        #move_keyword |#found: &#rt::Found<'_, '_, #input>, #out: &mut #rt::Output<'_, #input>| {
            #rt::Ok::<_, #rt::Unparsed>(#body)
        }
    };

    // The closures are still checked, and editors still see into them.
    if let Some(failure) = &failure {
        let errors = super::errors(diagnostics);
        let closure = (!rewrite.rules.is_empty()).then(|| quote!(let _ = #closure;));
        return quote!({ mod __rxmacro { #errors #structs } #closure #failure });
    }
    let (module, matcher) = match name {
        Some(shape) => (TokenStream::new(), shape),
        None => (module(rt, rewrite, &structs), quote!(#rt::PhantomData::<__rxmacro::Matcher>)),
    };
    let warnings = warnings(diagnostics);
    // `identity` keeps the bound of `rewriter` from deciding the kind of the closure.
    quote!({ #module #warnings #rt::rewriter(#matcher, #rt::identity(#[inline(always)] #closure)) })
}

fn module(rt: &Runtime, rewrite: &Rewrite, structs: &TokenStream) -> TokenStream {
    let typed = rewrite.rules.iter().filter_map(|rule| match &rule.subject {
        Subject::Pattern(typed) => Some(typed),
        _ => None,
    });
    let matcher = plan::search(&typed.clone().map(|typed| &typed.pattern).collect::<Vec<_>>());
    let compiled = compiled(rt, &quote!(self), &[&matcher], typed.clone().any(Typed::can_fail));
    let items = matchers(&[("PLAN", &matcher)]);
    quote! {
        mod __rxmacro {
            use #rt::prelude::*;
            pub struct Matcher;
            impl #rt::Compiled for Matcher { #compiled }
            #items
            #structs
        }
    }
}

/// The pattern behind the name of a `pattern!` struct.
fn shape(rt: &Runtime, path: &[TokenTree]) -> TokenStream {
    quote!(#rt::shape(#(#path)*))
}

/// Whether every match of the rule is sure to be replaced.
fn always_replaces(rule: &Rule) -> bool {
    matches!(rule.action, Action::Template(_))
        && matches!(&rule.subject, Subject::Pattern(typed) if typed.types.is_empty())
}

struct Writer<'a> {
    rt: &'a Runtime,
    rewrite: &'a Rewrite,
    found: Ident,
    out: Ident,
    /// If there are errors: an expression that stands for what cannot be written.
    failure: &'a Option<TokenStream>,
    /// The structs for the captures so far.
    structs: TokenStream,
}

impl Writer<'_> {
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
        let (rt, found) = (self.rt, &self.found);
        let closure = match action {
            Action::Closure(closure) => closure,
            Action::Template(pieces) => return self.template(subject, pieces),
        };
        let captures = match subject {
            Subject::Broken => self.failure.clone().unwrap_or_default(),
            Subject::Name(path) => {
                let shape = shape(rt, path);
                quote!(#found.captures(#shape)?)
            }
            Subject::Pattern(typed) if closure.ignores_captures() => {
                let (parsed, value) =
                    (Captures::new(rt, typed).parse_only(found), self.value(closure));
                return quote!({ #parsed #value });
            }
            Subject::Pattern(typed) => self.captures(typed, number),
        };
        let (parameter, value) = (&closure.parameter, self.value(closure));
        quote!({ let #(#parameter)* = #captures; #value })
    }

    fn captures(&mut self, typed: &Typed, rule: usize) -> TokenStream {
        let captures = Captures::new(self.rt, typed);
        let name = if self.rewrite.rules.len() == 1 {
            format_ident!("Captures")
        } else {
            format_ident!("Captures{rule}")
        };
        self.structs.extend(captures.generic_struct(&name));
        let path = quote!(__rxmacro::#name);
        captures.read(
            &self.found,
            Some(&path).filter(|_| !captures.fields.is_empty()),
            &path,
            &as_written,
        )
    }

    /// Runs the closure's body, and writes its value while all that it borrows is still there.
    fn value(&self, closure: &Closure) -> TokenStream {
        let (mut found, out) = (self.found.clone(), &self.out);
        if let Some(body) = self.formatting_in_place(closure) {
            let value = local("__value");
            return quote!(let #value = #found.once(|| #body); #out.value(#value));
        }
        // The call lies over the body, which is where an error about the value belongs.
        let body = &closure.body;
        let [first, last] = [body.first(), body.last()]
            .map(|token| located_at(token.map_or(closure.bar, TokenTree::span)));
        found.set_span(first);
        let arguments = quote_spanned!(last=> (|| #(#body)*));
        if closure.is_half_typed() {
            // The compiler reads `c.` as `c`, and would add that this is no replacement.
            return quote!(let _ = #found.once #arguments; #out.done());
        }
        quote!(#out.value(#found.once #arguments))
    }

    /// A body that ends in `format!(…)` writes to the output instead, and gives an empty `String`.
    /// Its type stays the same, so an early `return` still works.
    fn formatting_in_place(&self, closure: &Closure) -> Option<TokenStream> {
        let call = closure.format_call()?;
        let (rt, out, statements, name) = (self.rt, &self.out, &call.statements, &call.name);
        let arguments = &call.arguments;
        let block =
            quote!(#(#statements)* #out.format(#rt::format_args! #arguments); #(#name)*(""));
        Some(match &call.block {
            None => quote!({ #block }),
            Some((before, braces)) => {
                let mut block = Group::new(braces.delimiter(), block);
                block.set_span(located_at(braces.span()));
                quote!(#(#before)* #block)
            }
        })
    }

    fn template(&self, subject: &Subject, pieces: &[Piece]) -> TokenStream {
        let (found, out) = (&self.found, &self.out);
        let pieces = pieces.iter().map(|piece| match piece {
            Piece::Group(group) => quote!(#out.group(#found, #group);),
            Piece::Literal(bytes) => {
                let literal = match str::from_utf8(bytes) {
                    Ok(text) if !self.rewrite.is_bytes => Literal::string(text),
                    _ => Literal::byte_string(bytes),
                };
                quote!(#out.literal(#literal);)
            }
        });
        // A template shows a typed group as it was written, but the group must still parse.
        let parsed = match subject {
            Subject::Pattern(typed) => Captures::new(self.rt, typed).parse_only(found),
            _ => TokenStream::new(),
        };
        quote!({ #parsed #(#pieces)* #out.done() })
    }
}
