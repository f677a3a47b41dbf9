//! The left side of a rule: a pattern, and the types of its groups.

use proc_macro2::TokenTree;

use super::binding::{Binding, bindings};
use super::{Fragments, Literal, RULE_FORM, is_path, is_punct, is_word, unwrapped};
use crate::diagnostic::Diagnostic;

pub struct Left {
    pub source: Source,
    pub bindings: Vec<Binding>,
}

pub enum Source {
    Literal(Literal),
    /// A path, which should be that of a `pattern!` struct.
    Name(Vec<TokenTree>),
}

impl Left {
    /// `beside` is what an error points at if there are no tokens.
    pub fn parse(
        tokens: &[TokenTree],
        beside: &[TokenTree],
        fragments: &mut Fragments<'_>,
    ) -> Result<Left, Diagnostic> {
        let (source, clause) = tokens.split_at(
            tokens.iter().position(|token| is_word(token, "where")).unwrap_or(tokens.len()),
        );
        if source.is_empty() {
            return Err(Diagnostic::over(
                beside,
                "the pattern is missing",
                "a pattern is a string literal, such as `r\"\\d+\"`",
            ));
        }
        Ok(Left {
            source: Source::parse(&unwrapped(source), fragments)?,
            bindings: bindings(clause)?,
        })
    }
}

impl Source {
    fn parse(tokens: &[TokenTree], fragments: &mut Fragments<'_>) -> Result<Source, Diagnostic> {
        if let Some(literal) = Literal::parse(tokens, Some(fragments)) {
            return literal.map(Source::Literal);
        }
        match tokens {
            [first, ..] if is_punct(first, '#') => {
                let help = "put the attribute on the statement or the function around the macro";
                return Err(Diagnostic::over(tokens, "a rule takes no attributes", help));
            }
            [_, bar, ..] if Literal::starts(tokens) && is_punct(bar, '|') => {
                let help = "write the alternatives in one pattern, as in `\"a|b\"`";
                return Err(Diagnostic::at(bar.span(), "a rule has one pattern", help));
            }
            [first, comma, ..] if Literal::starts(tokens) && is_punct(comma, ',') => {
                return Err(Diagnostic::at(
                    first.span(),
                    "this pattern is followed by a comma",
                    RULE_FORM,
                ));
            }
            _ => {}
        }
        match tokens.last() {
            Some(TokenTree::Ident(name))
                if is_path(tokens) && !name.to_string().starts_with(char::is_lowercase) =>
            {
                Ok(Source::Name(tokens.to_vec()))
            }
            _ => Err(Source::not_a_literal(tokens)),
        }
    }

    pub fn into_literal(self) -> Result<Literal, Diagnostic> {
        match self {
            Source::Literal(literal) => Ok(literal),
            Source::Name(path) => Err(Source::not_a_literal(&path)),
        }
    }

    pub fn not_a_literal(tokens: &[TokenTree]) -> Diagnostic {
        Diagnostic::over(
            tokens,
            "the pattern must be a string literal: it is checked, and its matcher written, at compile time",
            "write it here, or as `concat!` of literals; to use it in several places, declare \
             `pattern! { macro name = r\"…\"; }` and write `name!()`\n\
             note: for a pattern that is known only at run time, use `AnyRewriter::parse` with a template, \
             or `AnyPattern::parse`, whose `replace_all` takes a closure",
        )
    }
}
