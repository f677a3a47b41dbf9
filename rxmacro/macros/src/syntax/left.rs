//! The left side of a rule: a pattern, and the types of its groups.

use proc_macro2::{Ident, TokenTree};
use syn::ext::IdentExt;

use super::{Fragments, Literal, RULE_FORM, is_path, is_punct, is_word, outside_angles, unwrapped};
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

/// `group: Type`, after `where`.
pub struct Binding {
    pub group: Ident,
    pub ty: Vec<TokenTree>,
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

fn bindings(clause: &[TokenTree]) -> Result<Vec<Binding>, Diagnostic> {
    const FORM: &str = "name the group, as in `(?<id>…)`, and write `where id: Type`";
    let [keyword, tokens @ ..] = clause else { return Ok(Vec::new()) };
    if tokens.is_empty() {
        return Err(Diagnostic::at(keyword.span(), "this `where` is empty", FORM));
    }
    let (mut bindings, mut rest) = (Vec::new(), tokens);
    while !rest.is_empty() {
        let comma = outside_angles(rest).find(|&at| is_punct(&rest[at], ','));
        let (binding, after) = rest.split_at(comma.unwrap_or(rest.len()));
        let refuse = |token: &TokenTree, message| Err(Diagnostic::at(token.span(), message, FORM));
        let (name, ty) = match binding {
            [name, colon, ty @ ..] if is_punct(colon, ':') && !ty.is_empty() => (name, ty),
            [_, other, ..] if !is_punct(other, ':') => return refuse(other, "expected `:`"),
            _ => return Err(Diagnostic::over(clause, "this `where` is incomplete", FORM)),
        };
        let [TokenTree::Ident(group)] = &unwrapped(std::slice::from_ref(name))[..] else {
            return refuse(name, "only a named group can have a type");
        };
        let is_colon = |at: usize| ty.get(at).is_some_and(|token| is_punct(token, ':'));
        let is_lone =
            |&at: &usize| at > 0 && is_colon(at) && !is_colon(at - 1) && !is_colon(at + 1);
        if let Some(colon) = outside_angles(ty).find(is_lone) {
            return refuse(&ty[colon - 1], "expected `,`");
        }
        bindings.push(Binding { group: group.unraw(), ty: ty.to_vec() });
        rest = after.get(1..).unwrap_or_default();
    }
    Ok(bindings)
}
