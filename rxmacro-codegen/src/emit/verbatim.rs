//! Writing the user's tokens so that they keep their meaning.
//!
//! `macro_rules!` puts invisible brackets around what it substitutes for `$e:expr` and its kin. The
//! compiler ignores those that a procedural macro has handled, so `$e * 2` would become `1 + 2 * 2`.
//! Those inside a visible group that is passed on unopened are not handled, and keep their force.
//!
//! So no group of the user's is rebuilt if it holds invisible brackets, and only the outermost tokens
//! need care. No statement and no macro's input stands among those: only expressions, types and
//! patterns, all of which take parentheses, and paths, blocks and literals, which need none.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::located_at;
use crate::syntax::{is_generic_path, is_punct, is_word, unwrapped};

/// The tokens of an expression, a type or a pattern.
pub fn verbatim(tokens: &[TokenTree]) -> TokenStream {
    let tokens = unwrapped(tokens);
    (0..tokens.len()).map(|at| unit(&tokens[at], &tokens[at + 1..])).collect()
}

fn unit(token: &TokenTree, after: &[TokenTree]) -> TokenStream {
    let span = match token {
        // As the macro's own, the brackets are left alone by `unused_parens`.
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => located_at(group.span()),
        _ => return quote!(#token),
    };
    let tokens = unwrapped(std::slice::from_ref(token));
    let inner = verbatim(&tokens);
    let is_bare = match &tokens[..] {
        // A block, or what is in brackets already.
        [TokenTree::Group(_)] => true,
        [quote, _] if is_punct(quote, '\'') => true,
        // After a type, `<` would open its arguments.
        _ if after.first().is_some_and(|next| is_punct(next, '<')) => false,
        [] | [_] => true,
        // It may be a generic argument, or the end of a range pattern.
        [minus, TokenTree::Literal(_)] if is_punct(minus, '-') => !starts_with_postfix(after),
        _ if is_generic_path(&tokens) => return path(&tokens),
        _ => false,
    };
    if is_bare { inner } else { quote_spanned!(span=> (#inner)) }
}

/// Whether the tokens begin with an operator that binds more tightly than a minus sign.
fn starts_with_postfix(tokens: &[TokenTree]) -> bool {
    match tokens {
        [dot, next, ..] if is_punct(dot, '.') => !is_punct(next, '.'),
        [TokenTree::Group(group), ..] => group.delimiter() == Delimiter::Bracket,
        _ => false,
    }
}

/// With `::` before its arguments, a path reads the same in an expression and in a type.
fn path(tokens: &[TokenTree]) -> TokenStream {
    let part = |at: usize| {
        let (before, token) = (&tokens[..at], &tokens[at]);
        let follows_name =
            matches!(before, [.., name @ TokenTree::Ident(_)] if !is_word(name, "for"));
        let colons = (follows_name && is_punct(token, '<')).then(|| quote!(::));
        let unit = unit(token, &tokens[at + 1..]);
        quote!(#colons #unit)
    };
    (0..tokens.len()).map(part).collect()
}
