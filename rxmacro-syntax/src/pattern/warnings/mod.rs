//! Warnings for what a pattern means in other dialects, but not here.
//!
//! Each gives the spelling of what was probably meant, and one that keeps the meaning.

mod emoji;
pub mod fragments;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::message::Problem;
use crate::pattern::respell::spaces;
use crate::pattern::token::{Kind, Token};

/// For a pattern without mistakes. Each kind of warning is given once.
pub(super) fn of(tokens: &[Token<'_>], is_bytes: bool) -> Vec<Problem> {
    let mut depth = 0;
    let parts: Vec<&[Token<'_>]> = tokens
        .split_inclusive(|token| {
            depth += i32::from(token.kind == Kind::ClassOpen);
            depth -= i32::from(token.kind == Kind::ClassClose);
            depth == 0
        })
        .collect();
    let classes = || parts.iter().filter(|part| part[0].in_class);
    let found = [
        recursion(tokens),
        angle_brackets(tokens),
        parts.iter().find_map(|part| vertical_space(part, is_bytes)),
        classes().find_map(|class| dropped_space(class)),
        classes().find_map(|class| operator(class)),
        emoji::keycap_bases(&parts),
    ];
    found.into_iter().flatten().collect()
}

fn recursion(tokens: &[Token<'_>]) -> Option<Problem> {
    // With nothing before it, it can only be the flag: a call there would never end.
    let is_start = |token: &&Token<'_>| {
        token.is_ignored() || matches!(token.kind, Kind::Flags | Kind::Open | Kind::Group(_))
    };
    let mut inside = tokens.iter().skip_while(is_start);
    let token = inside.find(|token| token.text == "(?R)" && token.flags.has('R'))?;
    Some(Problem::at(
        token.place(),
        "`(?R)` does nothing here: it is the flag for CRLF mode, which is on already",
        "to match the whole pattern again, write `(?0)`; to keep the meaning, remove `(?R)`",
    ))
}

fn angle_brackets(tokens: &[Token<'_>]) -> Option<Problem> {
    let token = tokens.iter().find(|token| matches!(token.text, r"\<" | r"\>"))?;
    Some(Problem::at(
        token.place(),
        r"`\<` and `\>` are the start and the end of a word, not angle brackets",
        r"for the brackets, write `<` and `>`; for the boundaries, `\b{start}` and `\b{end}`",
    ))
}

/// `part` is a whole class, or one token.
fn vertical_space(part: &[Token<'_>], is_bytes: bool) -> Option<Problem> {
    let token = part.iter().find(|token| token.text == r"\v" && !token.in_range)?;
    // A class that lists the other vertical spaces, as `[ \t\n\v\f\r]` does, means just this one.
    if part.iter().any(|token| matches!(token.text, r"\n" | r"\f")) {
        return None;
    }
    let (_, others) = spaces(token, is_bytes);
    Some(Problem::at(
        token.place(),
        r"`\v` is only the vertical tab, not any vertical space",
        format!(r"for any vertical space, write `[\n-\r{others}]`; for the vertical tab, `\x0B`"),
    ))
}

fn dropped_space(class: &[Token<'_>]) -> Option<Problem> {
    let spaces = || class.iter().filter(|token| token.kind == Kind::Space);
    let space = spaces().next()?;
    // Over several lines it is layout, and it does no harm if the class has a space anyway.
    if spaces().any(|space| space.text.contains('\n'))
        || class.iter().any(|token| matches!(token.text, r"\ " | r"\x20" | r"\s" | r"\h"))
    {
        return None;
    }
    let (meant, kept) = (respelt(class, space, r"\x20"), respelt(class, space, ""));
    Some(Problem::at(
        space.place(),
        "under `(?x)` a space is dropped even in a class",
        format!("to match a space, write `{meant}`; to keep the meaning, `{kept}`"),
    ))
}

/// An operator that lacks an operand, or that follows a sign as in `[+--/]`.
fn operator(class: &[Token<'_>]) -> Option<Problem> {
    let items: Vec<_> = class.iter().filter(|token| !token.is_ignored()).collect();
    items.windows(3).find_map(|window| {
        let &[before, operator, after] = window else { return None };
        if operator.kind != Kind::Operator {
            return None;
        }
        let sign = &operator.text[1..];
        // Elsewhere `+--` is the range up to the hyphen, so only a lower sign can start it.
        let follows_sign = before.kind == Kind::Char
            && !before.in_range
            && before
                .text
                .starts_with(|c: char| c.is_ascii_punctuation() && (sign != "-" || c < '-'));
        let kept = match (before.kind, after.kind) {
            (Kind::ClassOpen, _) if sign == "&" => respelt(class, operator, r"[^\s\S]&&"),
            (_, Kind::ClassClose) if sign == "&" => respelt(class, operator, r"&&[^\s\S]"),
            (Kind::ClassOpen, _) | (_, Kind::ClassClose) => respelt(class, operator, ""),
            (_, Kind::Char) if follows_sign => {
                respelt(class, before, &format!("[{}]", regex_syntax::escape(before.text)))
            }
            _ => return None,
        };
        let operation = match sign {
            "-" => "difference",
            "&" => "intersection",
            _ => "symmetric difference",
        };
        let meant = respelt(class, operator, &format!(r"\{sign}"));
        Some(Problem::at(
            operator.place(),
            format!("in a class, `{}` is the {operation} of two sets", operator.text),
            format!("to match `{sign}`, write `{meant}`; to keep the meaning, `{kept}`"),
        ))
    })
}

/// The class with other text for one of its tokens, and without what is ignored.
fn respelt(class: &[Token<'_>], token: &Token<'_>, text: &str) -> String {
    let spell = |other: &Token<'_>| match other.kind {
        _ if other.start == token.start => String::from(text),
        Kind::Space => String::new(),
        _ => other.text.into(),
    };
    class.iter().map(spell).collect()
}
