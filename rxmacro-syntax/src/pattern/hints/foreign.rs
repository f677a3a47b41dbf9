//! Naming the constructs of other dialects that patterns do not have.

use alloc::format;
use core::ops::Range;

use crate::message::Problem;

pub fn escape(text: &str, place: Range<usize>) -> Problem {
    let help = match text.as_bytes()[1..] {
        [b'0', ..] => return octal(text, &text[1..], place),
        [b'o', b'{', .., b'}'] => return octal(text, &text[3..text.len() - 1], place),
        [b'c', letter] => {
            let help = format!(r"write its code in hex: `\x{:02X}`", letter & 0x1F);
            return Problem::at(
                place,
                format!("control escapes such as `{text}` are not supported"),
                help,
            );
        }
        [b'G'] => "to match at a known place, drop it and call `match_at(text, offset)`",
        [b'c' | b'o' | b'N', ..] => r"write a character code in hex, as in `\x1B` or `\x{1F600}`",
        [b'g', b'<' | b'\'', ..] => "a call of a group is `(?1)` or `(?&name)`",
        [b'k' | b'g', ..] => r"a backreference is `\1` or `\k<name>`",
        _ => r"drop the backslash to match the character, or write `\\` to match a backslash",
    };
    Problem::at(place, format!("`{text}` is not an escape that patterns have"), help)
}

pub fn octal(text: &str, digits: &str, place: Range<usize>) -> Problem {
    let help = match u32::from_str_radix(digits, 8) {
        Ok(code @ ..=0xFF) => format!(r"write its code in hex: `\x{code:02X}`"),
        Ok(code) => format!(r"write its code in hex: `\x{{{code:X}}}`"),
        Err(_) => r"write a character code in hex, as in `\x1B`".into(),
    };
    Problem::at(place, format!("octal escapes such as `{text}` are not supported"), help)
}

/// `(*SKIP)` and the like, if there is one whose `*` is at this offset.
pub fn verb(source: &str, star: usize) -> Option<Problem> {
    let rest = source[star..].strip_prefix('*').filter(|_| source[..star].ends_with('('))?;
    let len = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_')?;
    let (name, end) = (&rest[..len], rest.as_bytes()[len]);
    let is_capitals = name.starts_with(|c: char| c.is_ascii_uppercase());
    let (what, help) = match (name, end) {
        ("SKIP" | "PRUNE" | "COMMIT" | "THEN", b')' | b':') => (
            "backtracking verbs",
            "to pass over some text, give it an earlier rule that keeps it: \
             `\"…\" => |_| None::<&str>`; to give nothing back, write `(?>…)`",
        ),
        ("FAIL" | "F", b')' | b':') => ("backtracking verbs", "`(?!)` never matches"),
        ("ACCEPT" | "MARK", b')' | b':') | ("", b':') => {
            ("backtracking verbs", "write an alternation, or several rules")
        }
        (_, b')' | b'=') if is_capitals => (
            "option verbs",
            "remove it: Unicode and CRLF mode are on, and `(?-u)` and `(?-R)` turn them off",
        ),
        (_, b':') => ("named assertions", "write `(?=…)`, `(?!…)`, `(?<=…)`, `(?<!…)` or `(?>…)`"),
        _ => return None,
    };
    let place = star - 1..star + len + 2;
    let text = format!("{}{}", &source[place.clone()], if end == b')' { "" } else { "…)" });
    Some(Problem::at(place, format!("{what} such as `{text}` are not supported"), help))
}

/// A kind of group, if the character at this place, which is no flag, starts one.
pub fn group(source: &str, place: Range<usize>) -> Option<Problem> {
    let before = &source[..place.start];
    let open = before.strip_suffix('-').unwrap_or(before).strip_suffix("(?")?.len();
    let (what, help) = match source.as_bytes()[open + 2..] {
        [b'|', ..] => ("branch resets", "give the group of each branch the same name"),
        [b'(', ..] => (
            "conditionals",
            "write an alternation, or decide in the closure; to define a group only for calls, \
             write `(?<name>…){0}`",
        ),
        [b'\'', ..] => ("names in quotes", "write `(?<name>…)`"),
        [b'[', ..] => (
            "extended classes, `(?[…])`,",
            r"an ordinary class has the operations `&&`, `--` and `~~`, as in `[\w--\d]`",
        ),
        [b'-' | b'+', b'0'..=b'9', ..] => (
            "relative calls such as `(?-1)`",
            "call the group by its number or its name, as in `(?1)` or `(?&name)`",
        ),
        [b'C' | b'{', ..] | [b'?', b'{', ..] => ("callouts", "run the code in the closure"),
        [b'0'..=b'9' | b'&', ..] | [b'P', b'>' | b'=', ..] => {
            let help =
                "a call is `(?1)`, `(?&name)` or `(?P>name)`, and a backreference `(?P=name)`";
            return Some(Problem::at(
                open..place.end,
                "this reference to a group is not complete",
                help,
            ));
        }
        _ => return None,
    };
    Some(Problem::at(open..place.end, format!("{what} are not supported"), help))
}
