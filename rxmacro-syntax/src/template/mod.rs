//! Templates: fixed text with references to groups.

mod conditional;
mod warnings;

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

pub use self::warnings::warnings;
use crate::message::{self, Problem};
use crate::pattern::groups::{self, Group};

#[derive(Debug, PartialEq)]
pub enum Piece {
    Literal(Vec<u8>),
    Group(usize),
}

/// Without `groups`, only the template's own syntax is checked. A name that several groups share
/// gives a piece for each, since those that took no part write nothing.
pub fn parse(template: &[u8], groups: Option<&[Group]>) -> (Vec<Piece>, Vec<Problem>) {
    let (mut pieces, mut problems) = (Vec::new(), Vec::new());
    let mut at = 0;
    while at < template.len() && problems.len() < message::MOST {
        let (len, found) = match template[at] {
            b'\\' => (1, groups.and_then(|groups| backslash(template, at, groups)).map(Err)),
            _ => reference(template, at, groups).unwrap_or((1, None)),
        };
        match (found, pieces.last_mut()) {
            (Some(Ok(groups)), _) => pieces.extend(groups.into_iter().map(Piece::Group)),
            (Some(Err(problem)), _) => problems.push(problem),
            (None, Some(Piece::Literal(text))) => text.push(template[at]),
            (None, _) => pieces.push(Piece::Literal(vec![template[at]])),
        }
        at += len;
    }
    (pieces, problems)
}

/// The length of what starts with a `$`, and its groups if it is a reference.
type Reference = (usize, Option<Result<Vec<usize>, Problem>>);

/// `None` if there is no `$` at this offset.
fn reference(template: &[u8], at: usize, groups: Option<&[Group]>) -> Option<Reference> {
    match template[at..] {
        [b'$', b'$', ..] => Some((2, None)),
        [b'$', b'{', ..] => Some(match conditional::refuse(template, at, groups) {
            Some((len, problem)) => (len, Some(Err(problem))),
            None => braced(template, at, groups),
        }),
        [b'$', ..] => Some(bare(template, at, groups)),
        _ => None,
    }
}

/// A reference to this group, with braces unless its name would end in the right place before `rest`.
fn spell(name: &str, rest: &[u8]) -> String {
    let is_bare = word(rest).is_empty() && word(name.as_bytes()) == name;
    if is_bare { format!("${name}") } else { format!("${{{name}}}") }
}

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
        Some(groups::find_all(groups, &name))
            .filter(|found| !found.is_empty())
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
        Some((name, _)) if !word[name.len()..].starts_with(|c: char| c.is_ascii()) => {
            return (1 + name.len(), Some(Ok(groups::find_all(groups, name))));
        }
        Some(_) => (word, at..at + 1 + word.len()),
        None if ascii.is_empty() => return (1, None),
        None => (ascii, at..at + 1 + ascii.len()),
    };
    let mut problem = unknown(groups, name, place, |name| spell(name, b""));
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
    let is_odd = |name: &str| word(name.as_bytes()).len() < name.len();
    // A parsed pattern can have such names as `src.ip`.
    if is_odd(name) && !groups.iter().filter_map(|group| group.name.as_deref()).any(is_odd) {
        let help = format!("to do more with a group, use a closure\nhelp: {literal}");
        return Problem::at(
            place,
            format!("`{name}` is not the name or the number of a group"),
            help,
        );
    }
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
    let group = groups::find(groups, name)?;
    let help = match warnings::case_before(&template[..at]) {
        Some(letter) => format!(
            "a template cannot change case either; use a closure such as `{}`",
            warnings::case_closure(letter, groups, group)
        ),
        None => format!(
            "write `{}`; if the backslash is meant, return the text from a closure",
            spell(name, &template[at + len..])
        ),
    };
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

    #[test]
    fn other_dialects_get_a_warning_and_their_lookalikes_none() {
        let groups = crate::pattern::parse(b"(?<w>a)(b)?", false).groups.unwrap();
        let warned = |template: &'static str| {
            let warnings = warnings(template.as_bytes(), &groups);
            Vec::from_iter(warnings.into_iter().map(|warning| &template[warning.place.unwrap()]))
        };
        for (template, place) in [
            (r"\U$1", r"\U"),
            (r"\L${w}\E \U$2", r"\L"),
            (r"\u\L$1", r"\L"),
            (r"\U$&", r"\U"),
            ("<$&>$&", "$&"),
            ("$$$&", "$&"),
            ("$<w>", "$<w>"),
            ("$+{w}", "$+{w}"),
            (r"\$$1", r"\$$1"),
            (r"\$${w}", r"\$${w}"),
        ] {
            assert_eq!(warned(template), [place], "{template}");
        }
        for template in [
            "",
            r"\$0",
            r"\n",
            r"C:\Users\$1",
            r"\\U$1",
            r"\U$$1",
            "$$&",
            "5 $&nbsp;",
            "$<b>",
            "$$<w>",
            "$+{x}",
            r"\$$",
            r"\$$$1",
            r"\$$9",
            "$$$1",
            r"\",
            r"\U",
            "$&$9",
        ] {
            assert!(warned(template).is_empty(), "{template}");
        }
    }
}
