//! The wording of mistakes in a pattern: what is wrong, and what to write instead.

mod foreign;
mod references;

use alloc::format;
use alloc::string::String;
use alloc::string::ToString;
use core::ops::Range;

use regex_syntax::{ast, hir};

pub use self::foreign::escape;
pub use self::references::{
    backref_in_class, call_behind, called_keep, endless_call, nested_keep, no_group,
};
use crate::limits;
use crate::message::Problem;

pub fn syntax(source: &str, kind: &ast::ErrorKind, place: Range<usize>) -> Problem {
    use ast::ErrorKind::*;

    let text = &source[place.clone()];
    let (message, help): (String, &str) = match kind {
        RepetitionCountDecimalEmpty | RepetitionCountUnclosed | DecimalEmpty => {
            return brace(source, place);
        }
        RepetitionMissing => return nothing_to_repeat(source, place),
        FlagUnrecognized => return flag(source, place),
        GroupUnclosed => (
            "this group is never closed".into(),
            r"add a `)`, or write `\(` to match a parenthesis",
        ),
        GroupUnopened => {
            ("this `)` closes no group".into(), r"add a `(`, or write `\)` to match a parenthesis")
        }
        ClassUnclosed => (
            "this class is never closed".into(),
            r"add a `]`, or write `\[` to match a bracket, also inside a class",
        ),
        ClassRangeInvalid => (
            format!("the range `{text}` runs backwards"),
            r"put the lower end first, or write `\-` to match a hyphen",
        ),
        ClassRangeLiteral => return not_a_range_end(text, place),
        ClassEscapeInvalid => return not_in_class(text, place),
        GroupNameEmpty | GroupNameInvalid | GroupNameUnexpectedEof => (
            kind.to_string(),
            "write `(?<name>…)`, where the name is a letter or `_`, then letters, digits and `_`",
        ),
        RepetitionCountInvalid => {
            (format!("the count `{text}` runs backwards"), "put the lower number first")
        }
        DecimalInvalid => {
            ("this count is too large".into(), "use `+` or `*` for a repeat without a bound")
        }
        EscapeUnexpectedEof => (
            "the pattern ends in the middle of an escape".into(),
            r#"complete it; to match a backslash, write `r"\\"` or `"\\\\"`"#,
        ),
        EscapeHexEmpty | EscapeHexInvalid | EscapeHexInvalidDigit => (
            kind.to_string(),
            r"write `\xE9`, `\u00E9` or `\x{1F600}`; a character is one escape, not a pair of surrogates",
        ),
        FlagDanglingNegation
        | FlagDuplicate { .. }
        | FlagRepeatedNegation { .. }
        | FlagUnexpectedEof => {
            (kind.to_string(), "write flags as `(?im)`, `(?i-u)` or `(?i:…)`, each of them once")
        }
        NestLimitExceeded(_) => {
            return Problem::whole(
                format!(
                    "this pattern nests more than {} levels deep, which is the limit",
                    limits::NESTING
                ),
                "each group, repeat, alternation and class is a level; remove groups that are not needed",
            );
        }
        SpecialWordBoundaryUnclosed
        | SpecialWordBoundaryUnrecognized
        | SpecialWordOrRepetitionUnexpectedEof => (
            "this is not a word boundary".into(),
            r"write `\b{start}`, `\b{end}`, `\b{start-half}` or `\b{end-half}`, or `\b\{` to match a brace",
        ),
        kind => (kind.to_string(), "the syntax is that of the `regex` crate"),
    };
    Problem::at(place, message, help)
}

/// A pattern that parses, but cannot be given a meaning.
pub fn meaning(source: &str, kind: &hir::ErrorKind, place: Range<usize>) -> Problem {
    let text = &source[place.clone()];
    let (message, help) = match kind {
        hir::ErrorKind::InvalidUtf8 => (
            format!("without Unicode, `{text}` can match a part of a character"),
            "turn Unicode back on here, or match bytes with a byte string, `b\"…\"`",
        ),
        hir::ErrorKind::UnicodeNotAllowed => (
            format!("`{text}` needs Unicode, which is off here"),
            "turn it on with `(?u)`; in a byte string it is off at first",
        ),
        hir::ErrorKind::UnicodePropertyNotFound | hir::ErrorKind::UnicodePropertyValueNotFound => (
            format!("`{text}` is not a Unicode class"),
            r"use a category, a script or a property, such as `\p{Lu}`, `\p{Greek}` or `\p{Alphabetic}`, or an ASCII class such as `[[:alnum:]]`",
        ),
        kind => (kind.to_string(), "the syntax is that of the `regex` crate"),
    };
    Problem::at(place, message, help)
}

/// For a pattern that comes at run time and must not be able to fail, but has this part.
pub fn extended(what: &str, place: Range<usize>) -> Problem {
    Problem::at(
        place,
        format!("{what} needs backtracking, so a search with this pattern can fail"),
        "use `parse_extended` or `parse_all_extended`, whose results have only the `try_` methods",
    )
}

/// `a**`, where `repeated` is the `a*` and `operator` the second `*`.
pub fn stacked(source: &str, repeated: Range<usize>, operator: Range<usize>) -> Problem {
    let (inner, outer) = (&source[repeated], &source[operator.clone()]);
    let inner = if inner.len() > 40 || inner.contains('\n') { "…" } else { inner };
    Problem::at(
        operator,
        "one quantifier follows another, which regex dialects read in different ways",
        format!("to repeat the repeat, write `(?:{inner}){outer}`"),
    )
}

pub fn not_a_range_end(text: &str, place: Range<usize>) -> Problem {
    Problem::at(
        place,
        format!("`{text}` cannot be an end of a range"),
        r"write `\-` to match a hyphen",
    )
}

pub fn not_in_class(text: &str, place: Range<usize>) -> Problem {
    let help = match text {
        r"\b" => r"move it out of the brackets; a backspace is `\x08`",
        r"\<" | r"\>" => "drop the backslash to match an angle bracket",
        r"\R" => r"move it out of the brackets, or write `\r\n` for either of those",
        _ => "move it out of the brackets",
    };
    Problem::at(place, format!("`{text}` is not a character, so it cannot stand in a class"), help)
}

fn nothing_to_repeat(source: &str, place: Range<usize>) -> Problem {
    let (before, rest) = source.split_at(place.start);
    let operator = rest.chars().next().unwrap_or('*');
    if before.ends_with("(?R)") {
        return Problem::at(
            place.start - 4..place.start,
            "`(?R)` is the flag for CRLF mode, so it cannot be repeated",
            "to match the whole pattern again, write `(?0)`",
        );
    }
    if operator == '{' {
        return brace(source, place);
    }
    foreign::verb(source, place.start).unwrap_or_else(|| {
        let help = format!(r"to match the character itself, write `\{operator}`");
        Problem::at(place, format!("`{operator}` has nothing before it to repeat"), help)
    })
}

/// An error at or after a `{` that starts no count.
fn brace(source: &str, place: Range<usize>) -> Problem {
    let open = match source[place.start..].starts_with('{') && !source[..place.start].ends_with('{')
    {
        true => place.start,
        false => source[..place.start].rfind('{').unwrap_or(place.start),
    };
    let (before, rest) = source.split_at(open);
    let upper_bound =
        rest.strip_prefix("{,").and_then(|rest| rest.split_once('}')).map(|(max, _)| max);
    if let Some(max) = upper_bound.filter(|max| max.parse::<u32>().is_ok()) {
        let place = open..open + max.len() + 3;
        return Problem::at(place, "this count has no lower bound", format!("write `{{0,{max}}}`"));
    }
    if before.ends_with('$') && !before.ends_with(r"\$") {
        let message = "`${` reads as the end of the text, and then a count such as `{2,5}`";
        return Problem::at(
            open - 1..open + 1,
            message,
            r"to match these characters, write `\$\{`",
        );
    }
    if rest.starts_with("{{") {
        let help = r"to match these characters, write `\{\{`; a pattern is no format string";
        return Problem::at(
            open..open + 2,
            "`{{` reads as the start of a count such as `{2,5}`",
            help,
        );
    }
    let help = r"write a count as `{2}`, `{2,}` or `{2,5}`, after what it repeats; to match a brace, write `\{`";
    Problem::at(open..open + 1, "this `{` starts no valid count", help)
}

fn flag(source: &str, place: Range<usize>) -> Problem {
    foreign::group(source, place.clone()).unwrap_or_else(|| {
        Problem::at(
            place.clone(),
            format!("`{}` is not a flag", &source[place]),
            "the flags are `i`, `m`, `s`, `x`, `u`, `U` and `R`; a group that captures nothing is `(?:…)`",
        )
    })
}
