//! A template on a `pattern!` struct.
//!
//! The macro cannot see the struct's groups. So it words each mistake that the template could hold,
//! and a constant in the expansion looks the group up, and fails with those words.

use std::collections::BTreeSet;
use std::ops::Range;

use rxmacro_syntax::message::Problem;
use rxmacro_syntax::pattern::groups::{self, Name};
use rxmacro_syntax::template::{self, Piece};

use super::Group;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::Literal;

pub struct Template {
    pub is_bytes: bool,
    pub parts: Vec<Part>,
    /// Each is given if the struct has a group of that name, as for `$<name>`.
    pub warnings: Vec<(String, Diagnostic)>,
}

pub enum Part {
    /// Fixed text, or the whole match.
    Known(Piece),
    /// `${name}`. The help of the mistake is left for the struct to give.
    Braced { name: String, unknown: Diagnostic },
    /// `$word`, whose start may be the name of a group. With no mistake, it may also be plain text.
    Bare { word: String, unknown: Option<Diagnostic> },
    /// Writes nothing, but is a mistake if there is such a group, as in `\1`.
    Backslashed { name: String, mistake: Diagnostic },
}

pub fn template(literal: &Literal, diagnostics: &mut Diagnostics) -> Option<Template> {
    let text = literal.value();
    let (_, problems) = template::parse(&text, None);
    if !problems.is_empty() {
        diagnostics.errors.extend(problems.iter().map(|problem| literal.report(problem)));
        return None;
    }
    let only_whole = assume(&[]);
    let (_, unknown) = template::parse(&text, Some(&only_whole));
    let known = |text| template::parse(text, Some(&only_whole)).0.into_iter().map(Part::Known);
    let (mut parts, mut names, mut done) = (backslashed(literal, &text), Vec::new(), 0);
    for (place, name, is_braced) in references(&text) {
        let starts_here = |problem: &&Problem| {
            problem.place.as_ref().is_some_and(|other| other.start == place.start)
        };
        let unknown = unknown.iter().find(starts_here).map(|Problem { place, message, .. }| {
            literal.report(&Problem { place: place.clone(), ..Problem::whole(message, "") })
        });
        names.extend(unknown.as_ref().map(|_| name.clone()));
        let part = match unknown {
            Some(unknown) if is_braced => Part::Braced { name, unknown },
            None if is_braced || name.starts_with('0') || name.is_empty() => continue,
            unknown => Part::Bare { word: name, unknown },
        };
        parts.extend(known(&text[done..place.start]).chain([part]));
        done = place.end;
    }
    parts.extend(known(&text[done..]));

    let bracketed = |at: usize| {
        let rest = text[at..].strip_prefix(b"$<").or(text[at..].strip_prefix(b"$+{"))?;
        Some(word(rest).to_owned())
    };
    names.extend((0..text.len()).filter_map(bracketed));
    let (assumed, mut warnings) = (assume(&names), Vec::new());
    for mut warning in template::warnings(&text, &assumed) {
        // The help reads groups by number, and those of the names are made up.
        for Name { name, numbers, .. } in groups::names(&assumed).iter().rev() {
            warning.help = warning.help.replace(&format!("c.{}", numbers[0]), &format!("c.{name}"));
        }
        match warning.place.as_ref().and_then(|place| bracketed(place.start)) {
            Some(name) => warnings.push((name, literal.report(&warning))),
            None => diagnostics.warnings.push(literal.report(&warning)),
        }
    }
    Some(Template { is_bytes: literal.is_bytes, parts, warnings })
}

/// The place of each `$` with all that could belong to it, the name there, and whether it has braces.
fn references(text: &[u8]) -> Vec<(Range<usize>, String, bool)> {
    let (mut references, mut at) = (Vec::new(), 0);
    while let Some(start) = (at..text.len()).find(|&at| text[at] == b'$') {
        let (name, len, is_braced) = match &text[start + 1..] {
            [b'$', ..] => (String::new(), 1, false),
            [b'{', rest @ ..] => {
                let name = rest.split(|&byte| byte == b'}').next().unwrap_or_default();
                (String::from_utf8_lossy(name).into_owned(), name.len() + 2, true)
            }
            rest => (word(rest).to_owned(), word(rest).len(), false),
        };
        at = start + 1 + len;
        references.push((start..at, without_zeros(&name).to_owned(), is_braced));
    }
    references
}

/// The start of the bytes, up to the first character that is in no name.
fn word(bytes: &[u8]) -> &str {
    let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    text.split(|c: char| c.is_ascii() && c != '_' && !c.is_alphanumeric()).next().unwrap_or("")
}

/// `01` is group 1.
fn without_zeros(mut name: &str) -> &str {
    while let [b'0', b'0'..=b'9', ..] = name.as_bytes() {
        name = &name[1..];
    }
    name
}

fn backslashed(literal: &Literal, text: &[u8]) -> Vec<Part> {
    let name_at = |at: usize| {
        let rest = text[at..].strip_prefix(br"\")?;
        let digits = || word(rest).split(|c: char| !c.is_ascii_digit()).next().unwrap_or("");
        Some(rest.strip_prefix(b"g<").map_or_else(digits, word).to_owned())
    };
    let names = Vec::from_iter((0..text.len()).filter_map(name_at));
    let (_, problems) = template::parse(text, Some(&assume(&names)));
    let part = |problem: &Problem| {
        let name = name_at(problem.place.as_ref()?.start)?;
        Some(Part::Backslashed { name, mistake: literal.report(problem) })
    };
    problems.iter().filter_map(part).collect()
}

/// The groups of a pattern that has these names and numbers.
fn assume(names: &[String]) -> Vec<Group> {
    let group = |name| Group { name, is_optional: false, is_name_optional: false };
    let last = names.iter().filter_map(|name| name.parse::<u16>().ok()).max().unwrap_or(0);
    let named = names.iter().filter(|name| name.starts_with(|c: char| !c.is_ascii_digit()));
    (0..=last)
        .map(|_| None)
        .chain(BTreeSet::from_iter(named).into_iter().cloned().map(Some))
        .map(group)
        .collect()
}
