//! The closure on the right side of a rule.

use proc_macro2::{Ident, Span, TokenTree};

use super::{is_punct, is_word, unfinished, unwrapped};
use crate::diagnostic::Diagnostic;

pub struct Closure {
    pub move_keyword: Option<Span>,
    /// The first `|`.
    pub bar: Span,
    /// The pattern between the bars, with its type if it has one.
    pub parameter: Vec<TokenTree>,
    /// All after the bars, a declared return type included.
    pub body: Vec<TokenTree>,
}

impl Closure {
    pub fn parse(tokens: &[TokenTree]) -> Result<Closure, Diagnostic> {
        let (move_keyword, closure) = match tokens {
            [first, rest @ ..] if is_word(first, "move") => (Some(first.span()), rest),
            [first, ..] if is_word(first, "async") => {
                let help = "to `.await` between matches, loop over `pattern!(…).editor(text)`";
                return Err(Diagnostic::at(
                    first.span(),
                    "a rule's closure cannot be `async`",
                    help,
                ));
            }
            _ => (None, tokens),
        };
        let mut bars = (0..closure.len()).filter(|&at| is_punct(&closure[at], '|'));
        let (Some(0), Some(end)) = (bars.next(), bars.next()) else {
            return Err(Diagnostic::over(
                tokens,
                "expected a closure or a template, written in place",
                "a template is a string literal; for a value write `|_| value`, and for a function `|c| function(c)`\n\
                 note: what a closure gives is written as it is, `$1` too; for a template that is \
                 known only at run time, use `AnyRewriter::parse(pattern, template)`",
            ));
        };
        let (head, body) = closure.split_at(end + 1);
        let parameter = match &head[1..end] {
            [parameter @ .., comma] if is_punct(comma, ',') => parameter,
            parameter => parameter,
        };
        let mut pattern = parameter.iter().take_while(|token| !is_punct(token, ':'));
        if parameter.is_empty() || pattern.any(|token| is_punct(token, ',')) {
            let help = "write `|c|` and read groups as `c.name` or `c.1`, or write `|_|`";
            return Err(Diagnostic::over(
                head,
                "the closure takes one parameter, the captures",
                help,
            ));
        }
        if body.is_empty() {
            return Err(Diagnostic::over(
                head,
                "this closure has no body",
                "after the bars, write the replacement",
            ));
        }
        let body = unfinished::completable(body).unwrap_or_else(|| body.to_vec());
        Ok(Closure { move_keyword, bar: head[0].span(), parameter: unwrapped(parameter), body })
    }

    /// Whether the parameter is `_`.
    pub fn ignores_captures(&self) -> bool {
        matches!(&self.parameter[..], [only] if is_word(only, "_"))
    }

    /// The parameter, if it is only a name.
    pub fn name(&self) -> Option<&Ident> {
        match &self.parameter[..] {
            [TokenTree::Ident(name)] if name != "_" => Some(name),
            _ => None,
        }
    }

    pub fn ends_in_dot(&self) -> bool {
        unfinished::ends_in_dot(&self.body)
    }
}
