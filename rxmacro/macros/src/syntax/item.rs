//! The input of `pattern!`: one pattern, or declarations of structs and fragments.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Token;
use syn::parse::{ParseStream, Parser};

use super::{Fragments, Left, is_arrow, is_punct, is_word, unwrapped};
use crate::diagnostic::{Diagnostic, Diagnostics};

/// `#[…] pub struct Name`, or `#[…] pub macro name`
pub struct Header {
    pub attributes: Vec<Attribute>,
    pub visibility: TokenStream,
    /// Whether that is a bare `pub`.
    pub is_public: bool,
    pub kind: Kind,
    pub name: Ident,
}

/// `#` and its brackets.
pub struct Attribute(TokenTree, Group);

impl Attribute {
    /// What follows the name, if it is this one.
    fn after(&self, name: &str) -> Option<Vec<TokenTree>> {
        match &unwrapped(&Vec::from_iter(self.1.stream()))[..] {
            [_, colon, ..] if is_punct(colon, ':') => None,
            [first, rest @ ..] if is_word(first, name) => Some(rest.to_vec()),
            _ => None,
        }
    }

    pub fn is(&self, name: &str) -> bool {
        self.after(name).is_some()
    }
}

impl ToTokens for Attribute {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend([self.0.clone(), self.1.clone().into()]);
    }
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

fn header(mut tokens: &[TokenTree], kind: Kind) -> syn::Result<(Header, Vec<TokenTree>)> {
    let mut attributes = Vec::new();
    while let [hash, TokenTree::Group(brackets), rest @ ..] = tokens
        && is_punct(hash, '#')
        && brackets.delimiter() == Delimiter::Bracket
    {
        attributes.push(Attribute(hash.clone(), brackets.clone()));
        tokens = rest;
    }
    let (visibility, tokens) = tokens.split_at(match tokens {
        [TokenTree::Group(given), ..] if given.delimiter() == Delimiter::None => 1,
        [word, TokenTree::Group(_), ..] if is_word(word, "pub") => 2,
        [word, ..] if is_word(word, "pub") => 1,
        _ => 0,
    });
    let visibility = unwrapped(visibility);
    let (is_public, visibility) = (visibility.len() == 1, visibility.into_iter().collect());

    let parser = |input: ParseStream<'_>| {
        match kind {
            Kind::Struct => input.parse::<Token![struct]>().map(drop)?,
            Kind::Fragment => input.parse::<Token![macro]>().map(drop)?,
        }
        let header = Header { attributes, visibility, is_public, kind, name: input.parse()? };
        Ok((header, Vec::from_iter(input.parse::<TokenStream>()?)))
    };
    parser.parse2(tokens.iter().cloned().collect())
}

/// Takes out `#[derive(…)]`, with an error if it asks for more than the struct has anyway.
fn take_derives(attributes: &mut Vec<Attribute>) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for derive in attributes.extract_if(.., |attribute| attribute.is("derive")) {
        let traits = match derive.after("derive").as_deref() {
            Some([TokenTree::Group(list)]) => Vec::from_iter(list.stream()),
            _ => Vec::new(),
        };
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
