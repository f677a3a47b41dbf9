//! The input of `pattern!`: one pattern, or declarations of structs.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Token, Visibility};

use super::{Left, is_arrow, is_punct, is_word};
use crate::diagnostic::{Diagnostic, Diagnostics};

/// A left side is `None` if its error has been reported.
pub enum PatternInput {
    Value(Option<Left>),
    /// Each struct has diagnostics of its own, since it stands or falls alone.
    Structs(Vec<(Header, Option<Left>, Diagnostics)>),
}

/// `#[…] pub struct Name`
pub struct Header {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
}

const STRUCT_FORM: &str = "write `struct Name = r\"pattern\";`, with no lifetime and no fields";

pub fn pattern_input(tokens: &[TokenTree], diagnostics: &mut Diagnostics) -> PatternInput {
    if !tokens.iter().any(|token| is_word(token, "struct")) {
        return PatternInput::Value(diagnostics.ok(left(tokens, &[])));
    }
    let declarations =
        tokens.split(|token| is_punct(token, ';')).filter(|tokens| !tokens.is_empty());
    let structs = declarations.filter_map(|declaration| {
        let (mut header, rest) = diagnostics.ok(header(declaration))?;
        diagnostics.errors.extend(take_derives(&mut header.attributes));
        let mut own = Diagnostics::default();
        let left = own.ok(match &rest[..] {
            [equals, pattern @ ..] if is_punct(equals, '=') => left(pattern, &rest),
            _ => {
                Err(Diagnostic::at(header.name.span(), "expected `=` after this name", STRUCT_FORM))
            }
        });
        Some((header, left, own))
    });
    PatternInput::Structs(structs.collect())
}

fn header(tokens: &[TokenTree]) -> Result<(Header, Vec<TokenTree>), Diagnostic> {
    let parser = |input: ParseStream<'_>| {
        let (attributes, visibility) = (Attribute::parse_outer(input)?, input.parse()?);
        input.parse::<Token![struct]>()?;
        let header = Header { attributes, visibility, name: input.parse()? };
        Ok((header, Vec::from_iter(input.parse::<TokenStream>()?)))
    };
    let parsed = parser.parse2(tokens.iter().cloned().collect());
    parsed.map_err(|error| Diagnostic::at(error.span(), &error.to_string(), STRUCT_FORM))
}

/// Takes out `#[derive(…)]`, with an error if it asks for more than the struct has anyway.
fn take_derives(attributes: &mut Vec<Attribute>) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for derive in attributes.extract_if(.., |attribute| attribute.path().is_ident("derive")) {
        let traits = derive
            .meta
            .require_list()
            .map_or(Vec::new(), |list| Vec::from_iter(list.tokens.clone()));
        let is_given = |path: &[TokenTree]| {
            path.last().is_none_or(|name| is_word(name, "Clone") || is_word(name, "Debug"))
        };
        let help =
            "the struct is `Clone` and `Debug` when its fields are; implement other traits by hand";
        let other = traits.split(|token| is_punct(token, ',')).find(|path| !is_given(path));
        errors
            .extend(other.map(|path| {
                Diagnostic::over(path, "a `pattern!` struct cannot derive this", help)
            }));
    }
    errors
}

fn left(tokens: &[TokenTree], beside: &[TokenTree]) -> Result<Left, Diagnostic> {
    if let Some(arrow) = (0..tokens.len()).find(|&at| is_arrow(&tokens[at..])) {
        return Err(Diagnostic::over(
            &tokens[arrow..],
            "`pattern!` takes no replacement",
            "to replace, use `rewrite!`",
        ));
    }
    match tokens {
        [tokens @ .., comma] if is_punct(comma, ',') => Left::parse(tokens, beside),
        _ => Left::parse(tokens, beside),
    }
}
