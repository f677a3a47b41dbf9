//! Whether a replacement can read any group but the whole match.

use proc_macro2::{Spacing, TokenTree};
use syn::ext::IdentExt;

use super::{Action, Piece};
use crate::syntax::{Closure, FormatCall, is_punct, is_word};

/// The methods of the captures that depend on the whole match alone.
const WHOLE: [&str; 6] = ["range", "start", "end", "as_str", "as_bytes", "index"];

/// `false` only if that is certain.
pub fn groups(action: &Action) -> bool {
    match action {
        Action::Template(pieces) => pieces.iter().any(|piece| matches!(piece, Piece::Group(1..))),
        Action::Declared(_) => true,
        Action::Closure(closure) => closure_reads(closure),
    }
}

fn closure_reads(closure: &Closure) -> bool {
    let Some(name) = closure.name() else { return !closure.ignores_captures() };
    let name = name.unraw().to_string();
    match &closure.format {
        // This one macro is known to read only its values.
        Some(FormatCall { statements, simple: Some(simple), .. }) => {
            simple.values.iter().chain([statements]).any(|tokens| reads(tokens, &name))
        }
        _ => reads(&closure.body, &name),
    }
}

fn reads(tokens: &[TokenTree], name: &str) -> bool {
    tokens.iter().enumerate().any(|(at, token)| match token {
        TokenTree::Group(group) => reads(&Vec::from_iter(group.stream()), name),
        TokenTree::Ident(ident) => ident.unraw() == name && !is_whole(&tokens[at + 1..]),
        // An attribute or a macro can reach a variable that its input does not show.
        TokenTree::Punct(punct) => match (punct.as_char(), &tokens[..at], &tokens[at + 1..]) {
            ('!', _, [next, ..]) if punct.spacing() == Spacing::Joint && is_punct(next, '=') => {
                false
            }
            ('!', [.., before], _) => {
                !matches!(before, TokenTree::Punct(_)) && !is_word(before, "if")
            }
            (c, ..) => c == '#',
        },
        TokenTree::Literal(_) => false,
    })
}

/// Whether these tokens, after the captures, pick something of the whole match.
fn is_whole(tokens: &[TokenTree]) -> bool {
    match tokens {
        [dot, TokenTree::Literal(number), ..] => is_punct(dot, '.') && number.to_string() == "0",
        [dot, method, TokenTree::Group(arguments), ..] => {
            is_punct(dot, '.')
                && WHOLE.iter().any(|name| is_word(method, name))
                && arguments.to_string() == "()"
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use crate::check::{self, Subject};
    use crate::diagnostic::Diagnostics;
    use crate::syntax::{self, Fragments};

    fn reads_groups(rest: &str) -> bool {
        let rule: proc_macro2::TokenStream = format!("\"(?<start>a)\" {rest}").parse().unwrap();
        let mut diagnostics = Diagnostics::default();
        let rules =
            syntax::rules(&Vec::from_iter(rule), &mut Fragments::new(&[]), &mut diagnostics);
        match &check::rewrite(rules, &mut diagnostics).rules[0].subject {
            Subject::Pattern(typed) => typed.pattern.reads_groups,
            _ => panic!("{diagnostics:?}"),
        }
    }

    #[test]
    fn a_rule_that_reads_only_the_whole_match_is_known() {
        let rules = [
            r#"=> "$0 $$1""#,
            "=> |_| anything!()",
            "=> |c| (c.0.len(), c.start(), c.end(), c.index(), c.range().len(), c.as_str())",
            "=> move |m| if !(m.0 != c) && !x { m.as_bytes() } else { c.1 }",
        ];
        for rule in rules {
            assert!(!reads_groups(rule), "{rule}");
        }
    }

    #[test]
    fn any_doubt_counts_as_reading() {
        let rules = [
            r#"=> "$start""#,
            r#"where start: char => """#,
            "where start: char => |_| 1",
            "=> |c| c.1",
            "=> |c| { c.start }",
            "=> |c| if c.start { 1 } else { 2 }",
            "=> |c| r#c.spans().1.end",
            "=> |c| f(&c)",
            "=> |c| first!(c.0)",
            r#"=> |c| { println!("{c:?}"); 1 }"#,
            "=> |c| { #[reach] let x = 1; x }",
            "=> |ref c| c.1",
            "=> |all @ c| all.1",
        ];
        for rule in rules {
            assert!(reads_groups(rule), "{rule}");
        }
    }
}
