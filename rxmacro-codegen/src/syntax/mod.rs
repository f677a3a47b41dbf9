//! Reading the macros' tokens.
//!
//! Rules are cut apart at their arrows and commas, not parsed as expressions. So a closure's body
//! passes through untouched even when it is half typed, and one broken rule spoils no other.

mod binding;
mod closure;
mod fragment;
mod item;
mod left;
mod literal;
mod unfinished;
mod variant;

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

pub use self::binding::{Base, Binding, List};
pub use self::closure::Closure;
pub use self::fragment::{Fragments, Input, MARK};
pub use self::item::{Attribute, Header, Kind, declaration, declarations, definition, lone_left};
pub use self::left::{Left, Source};
pub use self::literal::Literal;
pub use self::variant::{Variant, variants};
use crate::diagnostic::{Diagnostic, Diagnostics};

/// `left => right`. A side is `None` if its error has been reported.
pub struct Rule {
    pub left: Option<Left>,
    pub right: Option<Right>,
}

pub enum Right {
    Template(Literal),
    Closure(Closure),
}

const RULE_FORM: &str = "a rule is `\"pattern\" => \"template\"` or `\"pattern\" => |c| …`";

pub fn rules(
    mut tokens: &[TokenTree],
    fragments: &mut Fragments<'_>,
    diagnostics: &mut Diagnostics,
) -> Vec<Rule> {
    if tokens.is_empty() {
        diagnostics.errors.push(Diagnostic::over(tokens, "`rewrite!` needs a rule", RULE_FORM));
    }
    let mut rules = Vec::new();
    while !tokens.is_empty() {
        let Some(arrow) = (0..tokens.len()).find(|&at| is_arrow(&tokens[at..])) else {
            diagnostics.errors.push(Diagnostic::over(tokens, "this rule has no `=>`", RULE_FORM));
            break;
        };
        let (left, rest) = (&tokens[..arrow], &tokens[arrow + 2..]);
        let (end, next) = end_of_right(rest, diagnostics);
        let (arrow, right) = (&tokens[arrow..arrow + 2], &rest[..end]);
        rules.push(Rule {
            left: diagnostics.ok(Left::parse(left, arrow, fragments)),
            right: diagnostics.ok(parse_right(right, arrow)),
        });
        tokens = &rest[next..];
    }
    rules
}

/// Where a rule's right side ends, and where the next rule starts.
///
/// A closure may have commas of its own, as in `f::<A, B>()`, but no bare `=>` or `where`.
fn end_of_right(tokens: &[TokenTree], diagnostics: &mut Diagnostics) -> (usize, usize) {
    let mut last_comma = None;
    for at in 0..tokens.len() {
        if is_punct(&tokens[at], ',') {
            if at + 1 == tokens.len() || Literal::starts(&tokens[at + 1..]) {
                return (at, at + 1);
            }
            last_comma = Some(at);
        } else if is_arrow(&tokens[at..]) || is_word(&tokens[at], "where") {
            if let Some(comma) = last_comma {
                return (comma, comma + 1);
            }
            let next = at.saturating_sub(1);
            if next == 0 || !Literal::starts(&tokens[next..]) {
                let error = Diagnostic::over(
                    &tokens[at..=at],
                    "this does not belong after `=>`",
                    "rules are `pattern where name: Type => replacement`, with commas between",
                );
                diagnostics.errors.push(error);
                return (at, tokens.len());
            }
            let error = Diagnostic::over(
                &tokens[next..at],
                "this rule follows another without a comma",
                "put `,` between rules",
            );
            diagnostics.errors.push(error);
            return (next - usize::from(is_punct(&tokens[next - 1], ';')), next);
        }
    }
    (tokens.len(), tokens.len())
}

fn parse_right(tokens: &[TokenTree], arrow: &[TokenTree]) -> Result<Right, Diagnostic> {
    if tokens.is_empty() {
        return Err(Diagnostic::over(
            arrow,
            "expected a template or a closure after `=>`",
            RULE_FORM,
        ));
    }
    let tokens = &unwrapped(tokens);
    if let Some(template) = Literal::parse(tokens, None) {
        return template.map(Right::Template);
    }
    Closure::parse(tokens).map(Right::Closure)
}

/// The tokens without the invisible brackets that `macro_rules!` puts around a fragment.
pub fn unwrapped(tokens: &[TokenTree]) -> Vec<TokenTree> {
    match tokens {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => {
            unwrapped(&Vec::from_iter(group.stream()))
        }
        _ => tokens.to_vec(),
    }
}

fn is_path(tokens: &[TokenTree]) -> bool {
    matches!(tokens.last(), Some(TokenTree::Ident(_)))
        && tokens.iter().all(|token| matches!(token, TokenTree::Ident(_)) || is_punct(token, ':'))
}

fn is_arrow(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [TokenTree::Punct(a), b, ..]
        if a.as_char() == '=' && a.spacing() == Spacing::Joint && is_punct(b, '>'))
}

pub fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

pub fn is_word(token: &TokenTree, wanted: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == wanted)
}

/// The tokens as the user would write them, for a message.
pub fn spelling(tokens: &TokenStream) -> String {
    let squeezed =
        [(" :: ", "::"), (":: ", "::"), (" < ", "<"), (" >", ">"), (" ,", ","), ("& ", "&")];
    squeezed.iter().fold(tokens.to_string(), |text, (from, to)| text.replace(from, to))
}

/// The places of the tokens of a type or a path that are not its generic arguments, nor their brackets.
fn outside_angles(tokens: &[TokenTree]) -> impl Iterator<Item = usize> {
    let mut depth = 0usize;
    (0..tokens.len()).filter(move |&at| {
        let closes = is_punct(&tokens[at], '>') && (at == 0 || !is_punct(&tokens[at - 1], '-'));
        let before = depth;
        depth = (depth + usize::from(is_punct(&tokens[at], '<'))).saturating_sub(closes.into());
        before == 0 && depth == 0
    })
}

/// Whether the tokens are names with `::` between them, and perhaps generic arguments.
pub fn is_generic_path(tokens: &[TokenTree]) -> bool {
    let is_name = |at: usize| matches!(tokens[at], TokenTree::Ident(_));
    let outside = Vec::from_iter(outside_angles(tokens));
    // No expression ends in `>`. One that has `<` and `>` further in, as `a < b || c > ::d` and
    // `a << b >> ::c` do, must have an operator there that a type would not.
    let has_operator = tokens.windows(2).any(|pair| {
        is_punct(&pair[0], '|')
            || (is_punct(&pair[1], '&')
                && matches!(pair[0], TokenTree::Ident(_) | TokenTree::Literal(_)))
            || pair.iter().all(|token| is_punct(token, '<'))
    });
    let ends_well = match tokens.last() {
        Some(last) if is_punct(last, '>') => true,
        _ => outside.last().is_some_and(|&last| last + 1 == tokens.len()) && !has_operator,
    };
    ends_well
        && outside.first() == Some(&0)
        && outside.iter().all(|&at| is_name(at) || is_punct(&tokens[at], ':'))
        && !outside.windows(2).any(|pair| is_name(pair[0]) && is_name(pair[1]))
}
