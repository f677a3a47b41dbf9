//! Warnings for what a template means in other languages, but not here.
//!
//! Each gives the spelling of what was probably meant, and one that keeps the meaning.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Piece, parse, reference, spell, word};
use crate::message::Problem;
use crate::pattern::groups::{self, Group};

/// Each kind of warning is given once. A template with mistakes gets none.
pub fn warnings(template: &[u8], groups: &[Group]) -> Vec<Problem> {
    let (pieces, problems) = parse(template, Some(groups));
    if !problems.is_empty() {
        return Vec::new();
    }
    let checker = Checker { template, groups, pieces };
    let starts = || {
        let next = |&at: &usize| match template[at..] {
            [b'$', b'$', ..] | [b'\\', b'\\', ..] => Some(at + 2),
            _ => Some(at + 1),
        };
        core::iter::successors(Some(0), move |at| next(at).filter(|&at| at < template.len()))
    };
    let kinds =
        [Checker::case, Checker::whole_match, Checker::named_group, Checker::escaped_dollar];
    kinds.iter().filter_map(|kind| starts().find_map(|at| kind(&checker, at))).collect()
}

/// The letter of the `\U` or the like that the text ends in, if it does.
pub(super) fn case_before(text: &[u8]) -> Option<u8> {
    match *text {
        [.., b'\\', b'\\', _] => None,
        [.., b'\\', letter @ (b'U' | b'L' | b'u' | b'l')] => Some(letter),
        _ => None,
    }
}

/// A closure that changes the case of a group as the escape with this letter does elsewhere.
pub(super) fn case_closure(letter: u8, groups: &[Group], group: usize) -> String {
    let text = group_text(groups, group);
    let case = if letter.eq_ignore_ascii_case(&b'u') { "to_uppercase" } else { "to_lowercase" };
    if letter.is_ascii_uppercase() {
        return format!("|c| {text}.{case}()");
    }
    format!(
        "|c| {{ let mut rest = {text}.chars(); \
         (String::from_iter(rest.next().into_iter().flat_map(char::{case})), rest.as_str()) }}"
    )
}

fn group_text(groups: &[Group], group: usize) -> String {
    format!("c.{group}{}", if groups[group].is_optional { ".unwrap_or_default()" } else { "" })
}

struct Checker<'a> {
    template: &'a [u8],
    groups: &'a [Group],
    pieces: Vec<Piece>,
}

impl Checker<'_> {
    /// The group that a reference at this offset refers to, and the offset after it.
    fn group_at(&self, at: usize) -> Option<(usize, usize)> {
        let (len, found) = reference(self.template, at, Some(self.groups))?;
        Some((*found?.ok()?.first()?, at + len))
    }

    /// A closure that writes what the template does.
    fn closure(&self) -> String {
        let spell = |piece: &Piece| match piece {
            Piece::Group(group) => group_text(self.groups, *group),
            Piece::Literal(bytes) => match str::from_utf8(bytes) {
                Ok(text) if !text.contains(|c: char| c == '"' || c.is_control()) => {
                    format!("r\"{text}\"")
                }
                Ok(text) => format!("{text:?}"),
                Err(_) => format!("b\"{}\"", bytes.escape_ascii()),
            },
        };
        match &self.pieces[..] {
            [only @ Piece::Literal(_)] => format!("|_| {}", spell(only)),
            pieces => format!("|c| ({})", Vec::from_iter(pieces.iter().map(spell)).join(", ")),
        }
    }

    /// `\U$1`. Before anything but a group it may be a part of a path.
    fn case(&self, at: usize) -> Option<Problem> {
        let letter = case_before(self.template.get(at..at + 2)?)?;
        let (group, _) = self
            .group_at(at + 2)
            .or(self.template[at + 2..].starts_with(b"$&").then_some((0, 0)))?;
        Some(Problem::at(
            at..at + 2,
            format!(
                r"`\{}` is written as it is: a template cannot change case",
                char::from(letter)
            ),
            format!(
                "to change case, use a closure such as `{}`\nhelp: to keep the meaning, write `{}`",
                case_closure(letter, self.groups, group),
                self.closure()
            ),
        ))
    }

    /// `$&`, unless it is a dollar sign before an entity such as `&nbsp;`.
    fn whole_match(&self, at: usize) -> Option<Problem> {
        let rest = self.template[at..].strip_prefix(b"$&")?;
        let name = rest.strip_prefix(b"#").unwrap_or(rest);
        let is_entity = word(name).len() > 1 && name.get(word(name).len()) == Some(&b';');
        (!is_entity && case_before(&self.template[..at]).is_none()).then(|| {
            let meant = spell("0", rest);
            let help = format!("for the whole match, write `{meant}`; for these characters, `$$&`");
            Problem::at(at..at + 2, "`$&` is written as it is", help)
        })
    }

    /// `$<name>` and `$+{name}`
    fn named_group(&self, at: usize) -> Option<Problem> {
        let (open, close) = match self.template[at..] {
            [b'$', b'<', ..] => ("$<", b'>'),
            [b'$', b'+', b'{', ..] => ("$+{", b'}'),
            _ => return None,
        };
        let name = word(&self.template[at + open.len()..]);
        let end = at + open.len() + name.len();
        groups::find(self.groups, name).filter(|_| self.template.get(end) == Some(&close))?;
        let text = format!("{open}{name}{}", char::from(close));
        Some(Problem::at(
            at..end + 1,
            format!("`{text}` is written as it is"),
            format!("for the group, write `${{{name}}}`; for these characters, `${text}`"),
        ))
    }

    /// `\$$1`, where the second dollar sign was to start a reference.
    fn escaped_dollar(&self, at: usize) -> Option<Problem> {
        self.template[at..].strip_prefix(br"\$$")?;
        let (_, end) = self.group_at(at + 2)?;
        let group = String::from_utf8_lossy(&self.template[at + 2..end]);
        Some(Problem::at(
            at..end,
            format!(
                r"this writes `\{group}`: a backslash escapes nothing, and `$$` is a dollar sign"
            ),
            format!(
                "for a dollar sign and then the group, write `$${group}`\nhelp: to keep the meaning, write `{}`",
                self.closure()
            ),
        ))
    }
}
