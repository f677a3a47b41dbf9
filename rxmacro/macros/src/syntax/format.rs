//! A closure's body that ends in `format!(…)`, which need not make a `String`.
//!
//! Whatever is not understood in full is left to the standard macros, with their own messages.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenTree};
use syn::Lit;

use super::{is_invisible, is_punct, shadow, split_block, trailing_macro, unwrapped};

pub struct FormatCall {
    /// If the call ends a block: the return type before that, if any, and the block's span.
    pub block: Option<(Vec<TokenTree>, Span)>,
    /// The statements before the call.
    pub statements: Vec<TokenTree>,
    /// `format!`, as the user spelt it.
    pub name: Vec<TokenTree>,
    pub arguments: Group,
    /// The arguments, if no placeholder has options such as a width.
    pub simple: Option<Simple>,
}

pub struct Simple {
    /// The span of the format string.
    pub string: Span,
    /// In the order of evaluation: those that are written out, then those that the string names.
    pub values: Vec<Vec<TokenTree>>,
    pub parts: Vec<Part>,
}

pub enum Part {
    Text(String),
    Value(usize),
}

impl FormatCall {
    pub fn parse(body: &[TokenTree]) -> Option<FormatCall> {
        let body = unwrapped(body);
        let (block, tokens) = match split_block(&body) {
            Some((before, block)) => {
                (Some((before.to_vec(), block.span())), Vec::from_iter(block.stream()))
            }
            None => (None, body),
        };
        let last = unwrapped(&tokens[tokens.len().saturating_sub(1)..]);
        let tokens = [&tokens[..tokens.len().saturating_sub(1)], &last].concat();
        let (start, arguments) = trailing_macro(&tokens, "format")?;
        let (statements, name) = (&tokens[..start], &tokens[start..tokens.len() - 1]);
        let is_tail = statements.last().is_none_or(|last| {
            is_punct(last, ';')
                || matches!(last, TokenTree::Group(end) if end.delimiter() == Delimiter::Brace)
        });
        // The block is to be rebuilt, which would take the force from invisible brackets in it.
        let is_safe = is_tail && !statements.iter().any(is_invisible);
        (is_safe && shadow::is_standard_format(name[name.len() - 2].span())).then(|| FormatCall {
            block,
            statements: statements.to_vec(),
            name: name.to_vec(),
            arguments: arguments.clone(),
            simple: Simple::parse(&Vec::from_iter(arguments.stream())),
        })
    }
}

impl Simple {
    fn parse(tokens: &[TokenTree]) -> Option<Simple> {
        let tokens = match tokens {
            [tokens @ .., comma] if is_punct(comma, ',') => tokens,
            tokens => tokens,
        };
        let mut arguments = tokens.split(|token| is_punct(token, ','));
        let [TokenTree::Literal(token)] = &unwrapped(arguments.next()?)[..] else { return None };
        let Lit::Str(string) = Lit::new(token.clone()) else { return None };
        let (mut names, mut values) = named_values(&Vec::from_iter(arguments))?;

        let (written, mut positions) = (values.len(), 0..);
        let parts = parts(&string.value(), |placeholder| {
            if placeholder.bytes().all(|byte| byte.is_ascii_digit()) {
                let position = match placeholder {
                    "" => positions.next()?,
                    digits => digits.parse::<u16>().ok()?.into(),
                };
                return names.get(position).filter(|name| name.is_none()).map(|_| position);
            }
            names.iter().position(|name| name.as_deref() == Some(placeholder)).or_else(|| {
                values.push(vec![variable(placeholder, token.span())?.into()]);
                names.push(Some(placeholder.to_owned()));
                Some(names.len() - 1)
            })
        })?;
        let is_used =
            |value| parts.iter().any(|part| matches!(part, Part::Value(n) if *n == value));
        (string.suffix().is_empty() && (0..written).all(is_used)).then_some(Simple {
            string: token.span(),
            values,
            parts,
        })
    }
}

type Values = (Vec<Option<String>>, Vec<Vec<TokenTree>>);

/// The name, if it has one, and the expression of each argument after the string.
fn named_values(arguments: &[&[TokenTree]]) -> Option<Values> {
    let (mut names, mut values) = Values::default();
    for (position, &argument) in arguments.iter().enumerate() {
        // After these, a comma may belong to generic arguments or to a closure's parameters.
        let may_go_on = argument.iter().any(|token| is_punct(token, '<') || is_punct(token, '|'));
        let (name, value) = match argument {
            [TokenTree::Ident(name), TokenTree::Punct(equals), value @ ..]
                if equals.as_char() == '=' && equals.spacing() == Spacing::Alone =>
            {
                (Some(name.to_string()), value)
            }
            // This may be `a ==`, or `a =` with a sign close behind.
            [TokenTree::Ident(_), equals, ..] if is_punct(equals, '=') => return None,
            value => (None, value),
        };
        let is_misplaced = match &name {
            Some(text) => names.contains(&name) || text.starts_with("r#"),
            None => names.iter().any(Option::is_some),
        };
        if is_misplaced || value.is_empty() || (may_go_on && position + 1 < arguments.len()) {
            return None;
        }
        names.push(name);
        values.push(value.to_vec());
    }
    Some((names, values))
}

/// The variable that a format string with this span means by the name.
fn variable(name: &str, span: Span) -> Option<Ident> {
    let is_word = name.bytes().all(|byte| byte == b'_' || byte.is_ascii_alphanumeric());
    let is_name = is_word && !name.starts_with(|c: char| c.is_ascii_digit());
    let is_special = ["_", "self", "Self", "super", "crate"].contains(&name);
    (is_name && !is_special).then(|| Ident::new_raw(name, span))
}

/// `value` gives the number of the value for what stands between a placeholder's braces.
fn parts(mut rest: &str, mut value: impl FnMut(&str) -> Option<usize>) -> Option<Vec<Part>> {
    let mut parts = Vec::new();
    while let Some(c) = rest.chars().next() {
        if rest.starts_with("{{") || rest.starts_with("}}") {
            rest = &rest[1..];
        } else if c == '{' || c == '}' {
            let (placeholder, after) = rest.strip_prefix('{')?.split_once('}')?;
            parts.push(Part::Value(value(placeholder)?));
            rest = after;
            continue;
        }
        match parts.last_mut() {
            Some(Part::Text(text)) => text.push(c),
            _ => parts.push(Part::Text(c.into())),
        }
        rest = &rest[c.len_utf8()..];
    }
    Some(parts)
}
