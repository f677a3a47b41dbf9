//! What a replacement can read of its captures. Any doubt counts as reading everything.

use proc_macro2::{Spacing, TokenTree};
use syn::ext::IdentExt;

use super::{Action, Group, Piece};
use crate::syntax::{Closure, is_punct, is_word};

/// The methods of the captures that depend on the whole match alone.
const WHOLE: [&str; 6] = ["range", "start", "end", "as_str", "as_bytes", "index"];

/// Whether it can read any group but the whole match.
pub fn groups(action: &Action) -> bool {
    match action {
        Action::Template(pieces) => pieces.iter().any(|piece| matches!(piece, Piece::Group(1..))),
        Action::Declared(_) => true,
        Action::Closure(closure) => has_other_use(closure, &is_whole),
    }
}

/// Whether it can do more than read groups and the whole match, such as clone or print the captures.
pub fn more_than_groups(closure: &Closure, groups: &[Group]) -> bool {
    let is_name = |word: &TokenTree| {
        groups.iter().filter_map(|group| group.name.as_deref()).any(|name| is_word(word, name))
    };
    has_other_use(closure, &|tokens| match tokens {
        _ if is_whole(tokens) => true,
        // A method may have the name of a group.
        [_, _, TokenTree::Group(_), ..] => false,
        [_, _, colon, ..] if is_punct(colon, ':') => false,
        [dot, field, ..] => {
            is_punct(dot, '.') && (matches!(field, TokenTree::Literal(_)) || is_name(field))
        }
        _ => false,
    })
}

/// Says of the tokens after a mention of the captures whether they make a known use of them.
type IsKnown<'a> = &'a dyn Fn(&[TokenTree]) -> bool;

fn has_other_use(closure: &Closure, is_known: IsKnown<'_>) -> bool {
    let Some(name) = closure.name() else { return !closure.ignores_captures() };
    reads(&closure.body, &name.unraw().to_string(), is_known)
}

fn reads(tokens: &[TokenTree], name: &str, is_known: IsKnown<'_>) -> bool {
    tokens.iter().enumerate().any(|(at, token)| match token {
        TokenTree::Group(group) => reads(&Vec::from_iter(group.stream()), name, is_known),
        TokenTree::Ident(ident) => ident.unraw() == name && !is_known(&tokens[at + 1..]),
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
