//! From the value of a literal to a checked pattern.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use regex_syntax::hir::Hir;
use regex_syntax::hir::translate::TranslatorBuilder;

use crate::groups::{self, Group, Mark};
use crate::problem::Problem;
use crate::{extension, hints, limits};

#[derive(Debug)]
pub struct Pattern {
    /// As `regex` reads it.
    pub source: String,
    pub is_bytes: bool,
    /// Whether it has look-around, a backreference or an atomic group.
    pub is_extended: bool,
    /// The whole match comes first.
    pub groups: Vec<Group>,
    /// The index of each capture in it is that of one of the `marks`.
    pub hir: Hir,
    pub marks: Vec<Mark>,
    /// In the unit of [`limits`].
    pub size: u64,
}

pub struct Parsed {
    /// `None` exactly if there are problems.
    pub pattern: Option<Pattern>,
    /// Known in spite of most problems, so that a template can still be checked.
    pub groups: Option<Vec<Group>>,
    pub problems: Vec<Problem>,
    /// What compiles, but is unlikely to be meant. Those of a template, which are to be reported in
    /// the same way, come from [`template::warnings`](crate::template::warnings).
    pub warnings: Vec<Problem>,
}

pub fn parse(value: &[u8], is_bytes: bool) -> Parsed {
    let (source, escapes) = spell(value, is_bytes);
    let mut parsed =
        Parsed { pattern: None, groups: None, problems: Vec::new(), warnings: Vec::new() };
    match check(source, is_bytes, &mut parsed) {
        Ok(pattern) => parsed.pattern = Some(pattern).filter(|_| parsed.problems.is_empty()),
        Err(problem) => parsed.problems.push(problem),
    }
    let in_value = |at: usize| at - escapes.iter().filter(|&&added| added < at).count();
    for place in parsed.problems.iter_mut().filter_map(|problem| problem.place.as_mut()) {
        *place = in_value(place.start)..in_value(place.end);
    }
    parsed.problems.sort_by_key(|problem| problem.place.as_ref().map(|place| place.start));
    parsed
}

/// Gives the problem that ends the checking, and notes the others.
fn check(source: String, is_bytes: bool, parsed: &mut Parsed) -> Result<Pattern, Problem> {
    limits::length(&source)?;
    let (mut ast, sites) = extension::parse(&source, &mut parsed.problems)?;
    let is_extended = !sites.is_empty();
    let (groups, marks) = groups::number(&mut ast, &source, sites, &mut parsed.problems)?;
    parsed.groups = Some(groups.clone());

    // These settings are also those with which `regex` runs a pattern.
    let mut translator =
        TranslatorBuilder::new().crlf(true).unicode(!is_bytes).utf8(!is_bytes).build();
    let hir =
        translator.translate(&source, &ast).map_err(|error| hints::meaning(&source, &error))?;
    let size = limits::size(&hir)?;
    Ok(Pattern { source, is_bytes, is_extended, groups, hir, marks, size })
}

/// The pattern as text, and the offsets in that text of the bytes that were added to make it so.
///
/// In a byte string, a byte beyond ASCII stands for itself and is spelt `\xNN`. Only a pattern that
/// turns Unicode on has characters instead, where its bytes are UTF-8.
fn spell(value: &[u8], is_bytes: bool) -> (String, Vec<usize>) {
    let has_characters = !is_bytes || turns_unicode_on(value);
    let (mut source, mut added) = (String::new(), Vec::new());
    let mut escape = |source: &mut String, byte: u8| {
        // A backslash before the byte serves as that of the escape.
        let has_backslash = source.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
        let start = source.len();
        let _ = write!(source, "{}x{byte:02X}", if has_backslash { "" } else { "\\" });
        added.extend(start + 1..source.len());
    };
    for chunk in value.utf8_chunks() {
        if has_characters {
            source.push_str(chunk.valid());
        } else {
            for byte in chunk.valid().bytes() {
                if byte.is_ascii() { source.push(byte.into()) } else { escape(&mut source, byte) }
            }
        }
        chunk.invalid().iter().for_each(|&byte| escape(&mut source, byte));
    }
    (source, added)
}

fn turns_unicode_on(value: &[u8]) -> bool {
    let flags = (0..value.len()).filter_map(|at| value[at..].strip_prefix(b"(?"));
    flags
        .flat_map(|flags| flags.iter().take_while(|flag| b"imsRUux".contains(flag)))
        .any(|&flag| flag == b'u')
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    /// The text at the place of each problem.
    fn places(pattern: &str) -> Vec<&str> {
        let problems = super::parse(pattern.as_bytes(), false).problems;
        problems.into_iter().map(|problem| &pattern[problem.place.unwrap()]).collect()
    }

    #[test]
    fn checking_goes_on_after_an_unknown_escape() {
        assert_eq!(places(r"\é++"), [r"\é", "+"]);
        assert_eq!(places(r"\Q日😀\E**(?<self>)"), [r"\Q日😀\E", "*", "self"]);
        assert_eq!(places(r"[a-\h]"), [r"\h"]);
    }
}
