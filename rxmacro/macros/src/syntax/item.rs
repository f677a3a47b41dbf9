//! The input of `pattern!`: one pattern, or declarations of structs and fragments.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Token, Visibility};

use super::{Fragments, Left, is_arrow, is_punct, is_word};
use crate::diagnostic::{Diagnostic, Diagnostics};

/// `#[…] pub struct Name`, or `#[…] pub macro name`
pub struct Header {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub kind: Kind,
    pub name: Ident,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Struct,
    Fragment,
}

/// The tokens of each declaration, or `None` if the input is one pattern.
pub fn declarations(tokens: &[TokenTree]) -> Option<impl Iterator<Item = &[TokenTree]>> {
    let declares = tokens.iter().any(|token| is_word(token, "struct") || is_word(token, "macro"));
    declares.then(|| tokens.split(|token| is_punct(token, ';')).filter(|tokens| !tokens.is_empty()))
}

/// Errors in the header go to `diagnostics`.
pub fn declaration(
    tokens: &[TokenTree],
    fragments: &mut Fragments<'_>,
    diagnostics: &mut Diagnostics,
) -> Option<(Header, Result<Left, Diagnostic>)> {
    let (kind, form) = match tokens.iter().any(|token| is_word(token, "macro")) {
        true => (Kind::Fragment, "write `macro name = r\"pattern\";`, with no parameters"),
        false => {
            (Kind::Struct, "write `struct Name = r\"pattern\";`, with no lifetime and no fields")
        }
    };
    let parsed = header(tokens, kind);
    let (mut header, rest) = diagnostics
        .ok(parsed.map_err(|error| Diagnostic::at(error.span(), &error.to_string(), form)))?;
    if let Kind::Struct = kind {
        diagnostics.errors.extend(take_derives(&mut header.attributes));
    }
    let left = match &rest[..] {
        [equals, pattern @ ..] if is_punct(equals, '=') => lone_left(pattern, &rest, fragments),
        _ => Err(Diagnostic::at(header.name.span(), "expected `=` after this name", form)),
    };
    Some((header, left))
}

fn header(tokens: &[TokenTree], kind: Kind) -> syn::Result<(Header, Vec<TokenTree>)> {
    let parser = |input: ParseStream<'_>| {
        let (attributes, visibility) = (Attribute::parse_outer(input)?, input.parse()?);
        match kind {
            Kind::Struct => input.parse::<Token![struct]>().map(drop)?,
            Kind::Fragment => input.parse::<Token![macro]>().map(drop)?,
        }
        let header = Header { attributes, visibility, kind, name: input.parse()? };
        Ok((header, Vec::from_iter(input.parse::<TokenStream>()?)))
    };
    parser.parse2(tokens.iter().cloned().collect())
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

/// A left side with no right one. `beside` is what an error points at if there are no tokens.
pub fn lone_left(
    tokens: &[TokenTree],
    beside: &[TokenTree],
    fragments: &mut Fragments<'_>,
) -> Result<Left, Diagnostic> {
    if let Some(arrow) = (0..tokens.len()).find(|&at| is_arrow(&tokens[at..])) {
        return Err(Diagnostic::over(
            &tokens[arrow..],
            "`pattern!` takes no replacement",
            "to replace, use `rewrite!`",
        ));
    }
    match tokens {
        [tokens @ .., comma] if is_punct(comma, ',') => Left::parse(tokens, beside, fragments),
        _ => Left::parse(tokens, beside, fragments),
    }
}
