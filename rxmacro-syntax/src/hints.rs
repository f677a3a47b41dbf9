//! The wording of mistakes in a pattern: what is wrong, and what to write instead.

use alloc::format;
use alloc::string::String;
use alloc::string::ToString;
use core::ops::Range;

use regex_syntax::{ast, hir};

use crate::limits;
use crate::problem::{Problem, range};

pub fn syntax(source: &str, error: &ast::Error) -> Problem {
    use ast::ErrorKind::*;

    let place = range(error.span());
    let text = &source[place.clone()];
    let (message, help): (String, &str) = match error.kind() {
        EscapeUnrecognized | UnsupportedBackreference => return escape(source, place),
        RepetitionCountDecimalEmpty | RepetitionCountUnclosed | DecimalEmpty => {
            return brace(source, place);
        }
        RepetitionMissing if source[place.start..].starts_with('{') => return brace(source, place),
        RepetitionMissing => {
            let operator = source[place.start..].chars().next().unwrap_or('*');
            let help = format!(r"to match the character itself, write `\{operator}`");
            return Problem::at(
                place,
                format!("`{operator}` has nothing before it to repeat"),
                help,
            );
        }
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
        ClassRangeLiteral => {
            (format!("`{text}` cannot be an end of a range"), r"write `\-` to match a hyphen")
        }
        ClassEscapeInvalid => (
            format!("`{text}` is not a character, so it cannot stand in a class"),
            r"move it out of the brackets; a backspace is `\x08`",
        ),
        GroupNameDuplicate { .. } => (
            format!("two groups are named `{text}`"),
            "each name is a field of the captures, so give this group another; `c.a.or(c.b)` picks the one that matched",
        ),
        GroupNameEmpty | GroupNameInvalid | GroupNameUnexpectedEof => (
            error.kind().to_string(),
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
            error.kind().to_string(),
            r"write `\xE9`, `\u00E9` or `\x{1F600}`; a character is one escape, not a pair of surrogates",
        ),
        FlagDanglingNegation
        | FlagDuplicate { .. }
        | FlagRepeatedNegation { .. }
        | FlagUnexpectedEof => (
            error.kind().to_string(),
            "write flags as `(?im)`, `(?i-u)` or `(?i:…)`, each of them once",
        ),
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
pub fn meaning(source: &str, error: &hir::Error) -> Problem {
    let place = range(error.span());
    let text = &source[place.clone()];
    let (message, help) = match error.kind() {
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

/// `a++`, where `repeated` is the `a+` and `operator` the second `+`.
pub fn stacked(source: &str, repeated: Range<usize>, operator: Range<usize>) -> Problem {
    let (inner, outer) = (&source[repeated], &source[operator.clone()]);
    let inner = if inner.chars().count() > 40 || inner.contains('\n') { "…" } else { inner };
    let help = format!(
        "to repeat the repeat, write `(?:{inner}){outer}`; for a possessive repeat, as in Java and PHP, write `(?>{inner})`"
    );
    Problem::at(
        operator,
        "one quantifier follows another, which regex dialects read in different ways",
        help,
    )
}

fn escape(source: &str, mut place: Range<usize>) -> Problem {
    let text = &source[place.clone()];
    let help = match text {
        r"\Q" => {
            let rest = &source[place.end..];
            let quoted = rest.split(r"\E").next().unwrap_or(rest);
            place.end = source.len().min(place.end + quoted.len() + 2);
            let help = format!("escape each special character: `{}`", regex_syntax::escape(quoted));
            return Problem::at(place, r"`\Q…\E` is not supported", help);
        }
        r"\h" => {
            r"for horizontal white space write `[ \t]`, or `[\t\p{Zs}]` with that of all scripts; for a hex digit, `[0-9a-fA-F]`"
        }
        r"\H" => r"for anything but horizontal white space, write `[^ \t]`",
        r"\V" => r"for anything but a line end, write `[^\r\n]`",
        r"\Z" => {
            r"for the very end of the text write `\z`; to allow a last line end before it, as in Java and PHP, `(?=\r?\n?\z)`"
        }
        r"\R" => r"for any line end, write `(?:\r\n|\r|\n)`",
        r"\N" => "for anything but a line end, write `.`",
        r"\X" => r"for a character with its accents, write `\P{M}\p{M}*`",
        r"\K" => {
            "put what comes before it in a look-behind, `(?<=…)`, or in a group that the replacement repeats"
        }
        r"\G" => "to match at a known place, use `match_start` on the rest of the text",
        r"\e" => r"the escape character is `\x1B`",
        r"\c" | r"\o" | r"\0" => r"write a character code in hex, as in `\x00` or `\x1B`",
        r"\k" | r"\g" => r"a backreference is `\1` or `\k<name>`",
        _ => r"drop the backslash to match the character, or write `\\` to match a backslash",
    };
    Problem::at(place, format!("`{text}` is not an escape that patterns have"), help)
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
    let rest = if source[..place.start].ends_with("(?") { &source[place.start..] } else { "" };
    let (what, help) = match rest.as_bytes() {
        [b'#', ..] => {
            ("`(?#…)` comments", "turn on `(?x)`, and write `# comment` to the end of the line")
        }
        [b'|', ..] => (
            "branch resets",
            "give each branch its own group; `c.1.or(c.2)` picks the one that matched",
        ),
        [b'(', ..] => ("conditionals", "write an alternation, or decide in the closure"),
        [b'\'', ..] => ("names in quotes", "write `(?<name>…)`"),
        [b'0'..=b'9' | b'&' | b'+', ..] | [b'P', b'>', ..] => {
            ("calls of a group", "write the group's pattern again; `concat!` can join the parts")
        }
        _ => {
            let message = format!("`{}` is not a flag", &source[place.clone()]);
            return Problem::at(
                place,
                message,
                "the flags are `i`, `m`, `s`, `x`, `u`, `U` and `R`; a group that captures nothing is `(?:…)`",
            );
        }
    };
    Problem::at(place.start - 2..place.end, format!("{what} are not supported"), help)
}
