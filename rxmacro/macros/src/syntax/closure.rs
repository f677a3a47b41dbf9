//! The closure on the right side of a rule.

use proc_macro2::{Delimiter, Group, Span, TokenTree};

use super::{is_punct, is_word, trailing_macro, unwrapped};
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

/// A body that ends in `format!(…)`, cut apart.
pub struct FormatCall {
    /// What stands before the block that the call ends, and that block. `None` if there is no block.
    pub block: Option<(Vec<TokenTree>, Group)>,
    /// The statements before the call.
    pub statements: Vec<TokenTree>,
    /// `format!`, as the user spelt it.
    pub name: Vec<TokenTree>,
    pub arguments: Group,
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
                "a template is a string literal; for a value write `|_| value`, and for a function `|c| function(c)`",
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
        Ok(Closure {
            move_keyword,
            bar: head[0].span(),
            parameter: parameter.to_vec(),
            body: body.to_vec(),
        })
    }

    /// Whether the parameter is `_`.
    pub fn ignores_captures(&self) -> bool {
        matches!(&self.parameter[..], [only] if is_word(only, "_"))
    }

    /// Whether the body ends in a `.`, other than in the arguments of a macro, where that can be valid.
    pub fn is_half_typed(&self) -> bool {
        let mut tokens = self.body.clone();
        while let [before @ .., TokenTree::Group(group)] = &tokens[..]
            && !before.last().is_some_and(|token| is_punct(token, '!'))
        {
            tokens = Vec::from_iter(group.stream());
        }
        matches!(&tokens[..], [.., before, dot] if is_punct(dot, '.') && !is_punct(before, '.'))
    }

    pub fn format_call(&self) -> Option<FormatCall> {
        let body = unwrapped(&self.body);
        let (block, tokens) = match &body[..] {
            [before @ .., TokenTree::Group(block)]
                if block.delimiter() == Delimiter::Brace && is_return_type(before) =>
            {
                (Some((before.to_vec(), block.clone())), Vec::from_iter(block.stream()))
            }
            _ => (None, body),
        };
        let (start, arguments) = trailing_macro(&tokens, "format")?;
        let statements = &tokens[..start];
        statements.last().is_none_or(|last| is_punct(last, ';')).then(|| FormatCall {
            block,
            statements: statements.to_vec(),
            name: tokens[start..tokens.len() - 1].to_vec(),
            arguments: arguments.clone(),
        })
    }
}

/// Whether the tokens are `-> Type`, or nothing.
fn is_return_type(tokens: &[TokenTree]) -> bool {
    match tokens {
        [minus, greater, ..] => is_punct(minus, '-') && is_punct(greater, '>'),
        _ => tokens.is_empty(),
    }
}
