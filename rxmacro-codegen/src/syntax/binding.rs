//! The `where` clause: which group is read as which type.

use proc_macro2::{Ident, TokenTree};
use syn::ext::IdentExt;

use super::{is_punct, is_word, outside_angles, spelling, unwrapped};
use crate::diagnostic::Diagnostic;

/// `group: Type`, perhaps with `as hex`.
pub struct Binding {
    pub group: Ident,
    /// Without an `as hex` after it.
    pub ty: Vec<TokenTree>,
    pub list: Option<List>,
    /// It may stand after a list, or inside.
    pub base: Option<Base>,
}

/// A type that is spelt `Vec<item>`, or with the standard path.
pub struct List {
    pub path: Vec<TokenTree>,
    pub item: Vec<TokenTree>,
}

#[derive(Clone, Copy)]
pub struct Base {
    pub name: &'static str,
    pub radix: u32,
}

const BASES: [Base; 3] = [
    Base { name: "hex", radix: 16 },
    Base { name: "oct", radix: 8 },
    Base { name: "bin", radix: 2 },
];

impl Binding {
    fn new(group: Ident, tokens: &[TokenTree]) -> Result<Binding, Diagnostic> {
        let (ty, mut base) = with_base(tokens)?;
        let mut list = List::parse(&unwrapped(&ty));
        if let (Some(list), None) = (&mut list, base) {
            (list.item, base) = with_base(&list.item)?;
        }
        let item = unwrapped(list.as_ref().map_or(&ty, |list| &list.item));
        if let Some(stray) = stray_base(&item) {
            return Err(Diagnostic::over(
                stray,
                "a base stands once, after an integer type or `char` and the word `as`",
                "write `n: u32 as hex`, or `n: Vec<u32 as hex>` for every round; if the group can be \
                 absent, the macro adds the `Option`",
            ));
        }
        Ok(Binding { group, ty, list, base })
    }
}

/// A base in what should be only a type, as in `Option<u8 as hex>` and `u8 hex`. In
/// `<T as hex::FromHex>::Error` there is none.
fn stray_base(ty: &[TokenTree]) -> Option<&[TokenTree]> {
    let end = ty.iter().rposition(|token| !is_punct(token, '>'))?;
    let pair = &ty[end.checked_sub(1)?..=end];
    let follows =
        is_word(&pair[0], "as") || (ty.len() == 2 && matches!(ty[0], TokenTree::Ident(_)));
    (follows && BASES.iter().any(|base| is_word(&pair[1], base.name))).then_some(pair)
}

impl List {
    fn parse(ty: &[TokenTree]) -> Option<List> {
        let (path, rest) = ty.split_at(ty.iter().position(|token| is_punct(token, '<'))?);
        let spelt = spelling(&path.iter().cloned().collect()).replace(' ', "");
        let item = match rest {
            [_, item @ .., comma, close] if is_punct(comma, ',') && is_punct(close, '>') => item,
            [_, item @ .., close] if is_punct(close, '>') => item,
            _ => return None,
        };
        let is_one = !item.is_empty() && outside_angles(item).all(|at| !is_punct(&item[at], ','));
        let is_vec = spelt == "Vec"
            || matches!(spelt.trim_start_matches("::"), "std::vec::Vec" | "alloc::vec::Vec");
        (is_one && is_vec).then(|| List { path: path.to_vec(), item: item.to_vec() })
    }
}

/// A type, and the base after it.
fn with_base(tokens: &[TokenTree]) -> Result<(Vec<TokenTree>, Option<Base>), Diagnostic> {
    let Some(at) = outside_angles(tokens).find(|&at| is_word(&tokens[at], "as")) else {
        return Ok((tokens.to_vec(), None));
    };
    let name = unwrapped(&tokens[at + 1..]);
    match BASES.into_iter().find(|base| matches!(&name[..], [name] if is_word(name, base.name))) {
        Some(base) if at > 0 => Ok((tokens[..at].to_vec(), Some(base))),
        _ => Err(Diagnostic::over(
            &tokens[at..],
            "expected a type, and then `as hex`, `as oct` or `as bin`",
            "write `where n: u32 as hex`; a decimal number needs no `as`",
        )),
    }
}

pub fn bindings(clause: &[TokenTree]) -> Result<Vec<Binding>, Diagnostic> {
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
        bindings.push(Binding::new(group.unraw(), ty)?);
        rest = after.get(1..).unwrap_or_default();
    }
    Ok(bindings)
}
