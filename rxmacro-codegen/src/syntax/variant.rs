//! The variants of an `enum` in `pattern!`.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;

use super::item::attributes;
use super::{Attribute, Fragments, Header, Kind, Left, definition, is_punct, is_word};
use super::{outside_angles, unwrapped};
use crate::diagnostic::{Diagnostic, Diagnostics};

/// `#[…] Name`, before its `= pattern`.
pub struct Variant {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
}

/// Those that can be read, from the tokens after the header.
pub fn variants(
    header: &Header,
    tokens: &[TokenTree],
    fragments: &mut Fragments<'_>,
    diagnostics: &mut Diagnostics,
) -> Vec<(Variant, Left)> {
    let body = match tokens {
        [TokenTree::Group(body)] if body.delimiter() == Delimiter::Brace => {
            Vec::from_iter(body.stream())
        }
        _ => Vec::new(),
    };
    if body.is_empty() {
        let message = "expected one or more variants in braces after this name";
        diagnostics.errors.push(Diagnostic::at(header.name.span(), message, Kind::Enum.form()));
    }
    let (mut variants, mut rest) = (Vec::<(Variant, Left)>::new(), &body[..]);
    while !rest.is_empty() {
        let (tokens, after) = rest.split_at(end_of_variant(rest));
        rest = after.get(1..).unwrap_or_default();
        let Some((variant, left)) = diagnostics.ok(variant(tokens, fragments)) else { continue };
        let name = variant.name.unraw();
        if variants.iter().any(|(earlier, _)| earlier.name.unraw() == name) {
            diagnostics.errors.push(Diagnostic::at(
                variant.name.span(),
                &format!("this enum has two variants named `{name}`"),
                "rename one, or join their patterns with `|`",
            ));
        } else {
            variants.push((variant, left));
        }
    }
    variants
}

/// The place of the first comma that is not one of a `where` clause.
fn end_of_variant(tokens: &[TokenTree]) -> usize {
    let mut has_clause = false;
    let ends = |&at: &usize| {
        has_clause |= is_word(&tokens[at], "where");
        let goes_on = has_clause && tokens.get(at + 2).is_some_and(|colon| is_punct(colon, ':'));
        is_punct(&tokens[at], ',') && !goes_on
    };
    outside_angles(tokens).find(ends).unwrap_or(tokens.len())
}

fn variant(
    tokens: &[TokenTree],
    fragments: &mut Fragments<'_>,
) -> Result<(Variant, Left), Diagnostic> {
    let (attributes, rest) = attributes(tokens);
    if let Some(condition) = attributes.iter().find(|attribute| attribute.is("cfg")) {
        return Err(Diagnostic::over(
            &Vec::from_iter(condition.to_token_stream()),
            "a variant takes no `cfg`: all variants share one matcher",
            "put the `cfg` on the enum, and declare another for the other case",
        ));
    }
    let (name, rest) = rest.split_at(rest.len().min(1));
    let name: Ident = syn::parse2(TokenStream::from_iter(unwrapped(name))).map_err(|_| {
        Diagnostic::over(tokens, "expected the name of a variant", Kind::Enum.form())
    })?;
    if name.unraw() == "pattern" {
        let message = "this variant would hide the enum's function `pattern()`";
        return Err(Diagnostic::at(name.span(), message, "name it `Pattern`"));
    }
    let is_equals = |at: &usize| {
        is_punct(&rest[*at], '=') && !rest.get(at + 1).is_some_and(|next| is_punct(next, '>'))
    };
    if let Some(equals) = outside_angles(rest).filter(is_equals).nth(1) {
        let message = "this variant follows another without a comma";
        return Err(Diagnostic::at(rest[equals - 1].span(), message, "put `,` between variants"));
    }
    let left = definition(Kind::Enum, &name, rest, fragments)?;
    Ok((Variant { attributes, name }, left))
}
