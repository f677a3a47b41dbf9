//! Templates: fixed text with references to groups.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::groups::{self, Group};
use crate::problem::Problem;

#[derive(Debug, PartialEq)]
pub enum Piece {
    Literal(Vec<u8>),
    Group(usize),
}

/// Without `groups`, only the template's own syntax is checked.
pub fn parse(template: &[u8], groups: Option<&[Group]>) -> (Vec<Piece>, Vec<Problem>) {
    let (mut pieces, mut problems) = (Vec::new(), Vec::new());
    let mut at = 0;
    while at < template.len() {
        let (len, reference) = match template[at..] {
            [b'$', b'$', ..] => (2, None),
            [b'$', b'{', ..] => braced(template, at, groups),
            [b'$', ..] => bare(template, at, groups),
            [b'\\', ..] => (1, groups.and_then(|groups| backslash(template, at, groups)).map(Err)),
            _ => (1, None),
        };
        match (reference, pieces.last_mut()) {
            (Some(Ok(group)), _) => pieces.push(Piece::Group(group)),
            (Some(Err(problem)), _) => problems.push(problem),
            (None, Some(Piece::Literal(text))) => text.push(template[at]),
            (None, _) => pieces.push(Piece::Literal(vec![template[at]])),
        }
        at += len;
    }
    (pieces, problems)
}

/// The habits of other languages in a template that has no problems: they are written as they are.
pub fn warnings(template: &[u8], _groups: &[Group]) -> Vec<Problem> {
    let help = "for the whole match, write `$0`; for these two characters, `$$&`";
    let mut warnings = Vec::new();
    let mut at = 0;
    while at < template.len() {
        if template[at..].starts_with(b"$&") {
            warnings.push(Problem::at(at..at + 2, "`$&` is written as it is", help));
        }
        at += if template[at..].starts_with(b"$$") { 2 } else { 1 };
    }
    warnings
}

/// The length of what starts with a `$`, and its group if it is a reference.
type Reference = (usize, Option<Result<usize, Problem>>);

/// The start of the bytes that could be a name.
fn word(bytes: &[u8]) -> &str {
    // No name is this long, and a long template should not be decoded again at each `$`.
    let text =
        bytes[..bytes.len().min(1024)].utf8_chunks().next().map_or("", |chunk| chunk.valid());
    text.split(|c| !unicode_ident::is_xid_continue(c)).next().unwrap_or("")
}

/// `${name}`
fn braced(template: &[u8], at: usize, groups: Option<&[Group]>) -> Reference {
    let rest = &template[at + 2..];
    let Some(end) =
        rest.iter().position(|byte| b"${}".contains(byte)).filter(|&end| rest[end] == b'}')
    else {
        let name = word(rest);
        let help = format!(
            "write `${{{}}}` for a group, or `$${{` for the characters",
            if name.is_empty() { "name" } else { name }
        );
        let len = 2 + name.len();
        return (len, Some(Err(Problem::at(at..at + len, "this `${` is never closed", help))));
    };
    let name = String::from_utf8_lossy(&rest[..end]);
    let place = at..at + end + 3;
    let found = groups.map(|groups| {
        groups::find(groups, &name)
            .ok_or_else(|| unknown(groups, &name, place, |name| format!("${{{name}}}")))
    });
    (end + 3, found)
}

/// `$name`
fn bare(template: &[u8], at: usize, groups: Option<&[Group]>) -> Reference {
    let Some(groups) = groups else { return (1, None) };
    // Other letters belong to a name only if a group has that name, so `$1年` needs no braces.
    let word = word(&template[at + 1..]);
    let ascii = word.split(|c: char| !c.is_ascii()).next().unwrap_or("");
    let prefixes = || word.char_indices().rev().map(|(at, c)| &word[..at + c.len_utf8()]);
    let known = prefixes().find_map(|prefix| Some((prefix, groups::find(groups, prefix)?)));
    let (name, place) = match known {
        Some((name, group)) if !word[name.len()..].starts_with(|c: char| c.is_ascii()) => {
            return (1 + name.len(), Some(Ok(group)));
        }
        Some(_) => (word, at..at + 1 + word.len()),
        None if ascii.is_empty() => return (1, None),
        None => (ascii, at..at + 1 + ascii.len()),
    };
    let mut problem = unknown(groups, name, place, |name| format!("${name}"));
    if let Some((prefix, _)) = known {
        let split = format!(
            "for group `{prefix}` and then the text `{0}`, write `${{{prefix}}}{0}`",
            &name[prefix.len()..]
        );
        problem.help = split + "\nhelp: for a dollar sign, write `$$`";
    }
    (1 + name.len(), Some(Err(problem)))
}

fn unknown(
    groups: &[Group],
    name: &str,
    place: Range<usize>,
    spell: fn(&str) -> String,
) -> Problem {
    let literal = format!("for a dollar sign, write `$$`, as in `${}`", spell(name));
    if name.starts_with(|c: char| c.is_ascii_digit()) || name.is_empty() {
        let help = format!("{}; {literal}", groups::count(groups));
        return Problem::at(place, format!("there is no group `{name}`"), help);
    }
    let help = format!("{}\nhelp: {literal}", groups::suggest(groups, name, spell));
    Problem::at(place, format!("the pattern has no group named `{name}`"), help)
}

/// `\1` and `\g<name>`, as sed, PHP and Python write a group.
fn backslash(template: &[u8], at: usize, groups: &[Group]) -> Option<Problem> {
    let rest = &template[at + 1..];
    let (name, len) = match rest.strip_prefix(b"g<").map(word) {
        Some(name) if rest.get(name.len() + 2) == Some(&b'>') => (name, name.len() + 4),
        _ => {
            let digits = word(rest).split(|c: char| !c.is_ascii_digit()).next()?;
            (Some(digits).filter(|digits| !digits.starts_with('0'))?, digits.len() + 1)
        }
    };
    groups::find(groups, name)?;
    let reference = if word(&template[at + len..]).is_empty() {
        format!("${name}")
    } else {
        format!("${{{name}}}")
    };
    let help =
        format!("write `{reference}`; if the backslash is meant, return the text from a closure");
    Some(Problem::at(
        at..at + len,
        "a backslash means nothing in a template, so this is not a group",
        help,
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parsed(template: &str) -> String {
        let group = |name: Option<&str>| Group {
            name: name.map(Into::into),
            is_optional: false,
            is_name_optional: false,
        };
        let groups = [group(None), group(Some("w")), group(Some("año"))];
        let (pieces, problems) = parse(template.as_bytes(), Some(&groups));
        if let Some(problem) = problems.first() {
            return format!("!{}", &template[problem.place.clone().unwrap()]);
        }
        let show = |piece: &Piece| match piece {
            Piece::Literal(text) => String::from_utf8(text.clone()).unwrap(),
            Piece::Group(group) => format!("<{group}>"),
        };
        pieces.iter().map(show).collect()
    }

    #[test]
    fn references_end_where_a_reader_expects() {
        let cases = [
            ("$0 $1-${2}x $w.${w}", "<0> <1>-<2>x <1>.<1>"),
            ("$$1 $ $-$", "$1 $ $-$"),
            ("$$$1", "$<1>"),
            ("$año $1年 $w年 $元", "<2> <1>年 <1>年 $元"),
            (r"\$$ \3 \0 \n", r"\$ \3 \0 \n"),
            ("$años", "!$años"),
            ("$12", "!$12"),
            ("${}", "!${}"),
            ("${w ${w}", "!${w"),
            (r"a\g<w>", r"!\g<w>"),
            ("$99999999999999999999999", "!$99999999999999999999999"),
        ];
        for (template, expected) in cases {
            assert_eq!(parsed(template), expected, "{template}");
        }
    }
}
