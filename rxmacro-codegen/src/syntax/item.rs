//! The input of `pattern!`: one pattern, or declarations of structs, enums and fragments.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Token;
use syn::parse::{ParseStream, Parser};

use super::{Fragments, Left, is_arrow, is_punct, is_word, unwrapped};
use crate::diagnostic::{Diagnostic, Diagnostics};

/// `#[…] pub struct Name`, `#[…] pub enum Name`, or `#[…] pub macro name`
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

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Struct,
    Enum,
    Fragment,
}

impl Kind {
    fn of(tokens: &[TokenTree]) -> Option<Kind> {
        let has = |kind: &Kind| (0..tokens.len()).any(|at| kind.starts(&tokens[at..]));
        [Kind::Fragment, Kind::Enum, Kind::Struct].into_iter().find(has)
    }

    /// Whether the first token is its keyword, and not the name of a group, as in `where enum: u8`.
    fn starts(self, tokens: &[TokenTree]) -> bool {
        is_word(&tokens[0], self.keyword())
            && !tokens.get(1).is_some_and(|next| is_punct(next, ':'))
    }

    fn keyword(self) -> &'static str {
        match self {
            Kind::Struct => "struct",
            Kind::Enum => "enum",
            Kind::Fragment => "macro",
        }
    }

    pub(super) fn form(self) -> &'static str {
        match self {
            Kind::Struct => "write `struct Name = r\"pattern\";`, with no lifetime and no fields",
            Kind::Enum => {
                "write `enum Name { Variant = r\"pattern\", … }`, with no lifetime and no fields"
            }
            Kind::Fragment => "write `macro name = r\"pattern\";`, with no parameters",
        }
    }
}

/// The tokens of each declaration, or `None` if the input is one pattern.
pub fn declarations(tokens: &[TokenTree]) -> Option<impl Iterator<Item = &[TokenTree]>> {
    let parts = tokens.split(|token| is_punct(token, ';'));
    Kind::of(tokens).map(|_| parts.flat_map(split_after_enums))
}

/// An enum needs no `;`, but ends with its braces.
fn split_after_enums(mut rest: &[TokenTree]) -> impl Iterator<Item = &[TokenTree]> {
    std::iter::from_fn(move || {
        let ends = |&end: &usize| {
            matches!(&rest[end - 1], TokenTree::Group(body) if body.delimiter() == Delimiter::Brace)
                && Kind::of(&rest[..end]) == Some(Kind::Enum)
        };
        let end = (1..rest.len()).find(ends).unwrap_or(rest.len());
        rest.split_off(..end).filter(|tokens| !tokens.is_empty())
    })
}

/// The header, and the tokens after it.
pub fn declaration(
    tokens: &[TokenTree],
    diagnostics: &mut Diagnostics,
) -> Option<(Header, Vec<TokenTree>)> {
    let kind = Kind::of(tokens).unwrap_or(Kind::Struct);
    let refuse = |error: syn::Error| Diagnostic::at(error.span(), &error.to_string(), kind.form());
    let (mut header, rest) = diagnostics.ok(header(tokens, kind).map_err(refuse))?;
    if kind != Kind::Fragment {
        diagnostics.errors.extend(take_derives(&mut header.attributes, kind.keyword()));
    }
    Some((header, rest))
}

/// `= pattern`, after a name.
pub fn definition(
    kind: Kind,
    name: &Ident,
    tokens: &[TokenTree],
    fragments: &mut Fragments<'_>,
) -> Result<Left, Diagnostic> {
    match tokens {
        [equals, pattern @ ..] if is_punct(equals, '=') && !is_arrow(tokens) => {
            lone_left(pattern, tokens, fragments)
        }
        _ => Err(Diagnostic::at(name.span(), "expected `=` after this name", kind.form())),
    }
}

/// The attributes at the start, and the tokens after them.
pub(super) fn attributes(mut tokens: &[TokenTree]) -> (Vec<Attribute>, &[TokenTree]) {
    let mut attributes = Vec::new();
    while let [hash, TokenTree::Group(brackets), rest @ ..] = tokens
        && is_punct(hash, '#')
        && brackets.delimiter() == Delimiter::Bracket
    {
        attributes.push(Attribute(hash.clone(), brackets.clone()));
        tokens = rest;
    }
    (attributes, tokens)
}

fn header(tokens: &[TokenTree], kind: Kind) -> syn::Result<(Header, Vec<TokenTree>)> {
    let (attributes, tokens) = attributes(tokens);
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
            Kind::Enum => input.parse::<Token![enum]>().map(drop)?,
            Kind::Fragment => input.parse::<Token![macro]>().map(drop)?,
        }
        let header = Header { attributes, visibility, is_public, kind, name: input.parse()? };
        Ok((header, Vec::from_iter(input.parse::<TokenStream>()?)))
    };
    parser.parse2(tokens.iter().cloned().collect())
}

/// Takes out `#[derive(…)]`, with an error if it asks for more than the type has anyway.
fn take_derives(attributes: &mut Vec<Attribute>, keyword: &str) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for derive in attributes.extract_if(.., |attribute| attribute.is("derive")) {
        let traits = match derive.after("derive").as_deref() {
            Some([TokenTree::Group(list)]) => Vec::from_iter(list.stream()),
            _ => Vec::new(),
        };
        let is_given = |path: &[TokenTree]| {
            path.last().is_none_or(|name| is_word(name, "Clone") || is_word(name, "Debug"))
        };
        let message = format!("a `pattern!` {keyword} cannot derive this");
        let help = format!(
            "the {keyword} is `Clone` and `Debug` when its fields are; implement other traits by hand"
        );
        let other = traits.split(|token| is_punct(token, ',')).find(|path| !is_given(path));
        errors.extend(other.map(|path| Diagnostic::over(path, &message, &help)));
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
