//! Mistakes with backreferences, calls and `\K`.

use alloc::format;
use core::ops::Range;

use super::foreign::octal;
use crate::message::Problem;
use crate::pattern::groups::{self, Group};
use crate::pattern::token::{Kind, Token};

/// What reads as a backreference with several digits, but is an octal escape elsewhere.
fn as_octal(token: &Token<'_>) -> Option<Problem> {
    let digits = &token.text[1..];
    let is_octal = matches!(digits.len(), 2 | 3) && u32::from_str_radix(digits, 8).is_ok();
    is_octal.then(|| octal(token.text, digits, token.place()))
}

pub fn backref_in_class(token: &Token<'_>) -> Problem {
    let help =
        r"for any character but that of a group, write `(?!\1).`; for a character code, `\x01`";
    as_octal(token).unwrap_or_else(|| {
        Problem::at(token.place(), "a backreference cannot stand in a class", help)
    })
}

pub fn no_group(token: &Token<'_>, target: &str, groups: &[Group]) -> Problem {
    let help = match (target.parse::<usize>(), token.kind) {
        (Ok(_), _) => groups::count(groups),
        (_, Kind::Call(_)) => groups::suggest(groups, target, |name| format!("(?&{name})")),
        _ => groups::suggest(groups, target, |name| format!(r"\k<{name}>")),
    };
    let Some(mut octal) = as_octal(token) else {
        let message = format!("this refers to group `{target}`, which does not exist");
        return Problem::at(token.place(), message, help);
    };
    octal.help += &format!("\nhelp: it is no backreference either: {help}");
    octal
}

pub fn endless_call(place: Range<usize>) -> Problem {
    Problem::at(
        place,
        "this call could recur without reading anything, and so never end",
        r"put something that must match before it, as in `\((?0)*\)`; for a list, use a repeat",
    )
}

pub fn call_behind(place: Range<usize>) -> Problem {
    Problem::at(
        place,
        "this could recur through a look-behind, which goes back over the same text, and so never end",
        "move the call out of the look-behind",
    )
}

const KEEP_HELP: &str = "move it out, or put what comes before it in a look-behind, `(?<=…)`";

pub fn nested_keep(place: Range<usize>) -> Problem {
    let message = r"`\K` cannot stand in a repeat, or in a group other than `(?:…)`";
    Problem::at(place, message, KEEP_HELP)
}

pub fn called_keep(place: Range<usize>) -> Problem {
    let message = r"`\K` cannot stand in a pattern that calls itself with `(?0)`";
    Problem::at(place, message, r"put the part after `\K` in a group, and call that")
}
