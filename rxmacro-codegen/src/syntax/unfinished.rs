//! A body with a `.` that nothing follows yet. No valid Rust has one, outside the input of a macro.

use proc_macro2::{Delimiter, Group, Literal, Punct, Spacing, TokenTree};

use super::{is_punct, is_word};

/// Whether the body, or the block that is the body, ends in one.
pub fn ends_in_dot(body: &[TokenTree]) -> bool {
    let block = block(body).map(|block| Vec::from_iter(block.stream()));
    ends_in_lone_dot(block.as_deref().unwrap_or(body))
}

/// The block that is a closure's body, perhaps after `-> Type`.
fn block(body: &[TokenTree]) -> Option<&Group> {
    let [before @ .., TokenTree::Group(block)] = body else { return None };
    let is_body = match before {
        [minus, greater, ..] => is_punct(minus, '-') && is_punct(greater, '>'),
        _ => before.is_empty(),
    };
    (is_body && block.delimiter() == Delimiter::Brace).then_some(block)
}

fn ends_in_lone_dot(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [.., before, dot] if is_punct(dot, '.') && !is_punct(before, '.'))
}

/// Makes `c.1 1. +` of an unfinished `c.1.`, which is as much an error. `None` if there is none.
///
/// In a macro's input, that `1.` is one number. rust-analyzer completes after it only if the expansion
/// has both the expression `c.1` and, at the cursor, such a number.
pub fn completable(tokens: &[TokenTree]) -> Option<Vec<TokenTree>> {
    (0..tokens.len()).find_map(|at| {
        let (before, after) = (&tokens[..at], &tokens[at + 1..]);
        let instead = match &tokens[at] {
            TokenTree::Literal(number) if ends_in_lone_dot(before) && !may_be_member(after) => {
                let digits = number.to_string().strip_suffix('.')?.parse().ok()?;
                let mut index = Literal::u32_unsuffixed(digits);
                index.set_span(number.span());
                // The sign keeps the compiler from supposing a comma, and finding more errors.
                let mut plus = Punct::new('+', Spacing::Alone);
                plus.set_span(number.span());
                vec![index.into(), number.clone().into(), plus.into()]
            }
            TokenTree::Group(group) if !may_be_macro_input(before) => {
                let inner = completable(&Vec::from_iter(group.stream()))?;
                let mut rebuilt = Group::new(group.delimiter(), inner.into_iter().collect());
                rebuilt.set_span(group.span());
                vec![rebuilt.into()]
            }
            _ => return None,
        };
        Some([before, &instead, after].concat())
    })
}

/// Whether the tokens could go on after a dot.
fn may_be_member(tokens: &[TokenTree]) -> bool {
    const STATEMENTS: [&str; 7] = ["let", "if", "match", "for", "while", "loop", "return"];
    match tokens.first() {
        None | Some(TokenTree::Punct(_)) => false,
        Some(TokenTree::Group(group)) => group.delimiter() == Delimiter::None,
        Some(token) => !STATEMENTS.iter().any(|word| is_word(token, word)),
    }
}

/// Whether a group after these tokens follows `name!` or `macro_rules! name`, or may be under an
/// attribute.
fn may_be_macro_input(before: &[TokenTree]) -> bool {
    before.iter().rev().take(2).any(|token| is_punct(token, '!'))
        || before.iter().any(|token| is_punct(token, '#'))
}
