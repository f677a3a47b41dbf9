//! Making each fragment in a `concat!` one unit, which means there what it means alone.
//!
//! What is a comment, a quote or a reference is for the parser alone to say. So each such question is
//! settled by parsing a variant of the text.

use std::ops::Range;

use rxmacro_syntax::message::Problem;
use rxmacro_syntax::pattern::warnings::fragments;
use rxmacro_syntax::pattern::{self, groups};

use crate::syntax::Literal;

/// What can stand before a group's number in a backreference or a call, and what then follows it.
const REFERENCES: [(&str, &str); 6] =
    [(r"\", ""), ("(?", ")"), (r"\k<", ">"), ("(?P=", ")"), ("(?P>", ")"), ("(?&", ")")];

/// Encloses each fragment in `(?:…)`, and adds the groups before it to the numbers that it refers to.
pub fn enclose(literal: &mut Literal) -> Vec<Problem> {
    let (is_bytes, fragments) = (literal.is_bytes, fragment_parts(literal));
    for &at in &fragments {
        literal.parts[at].value = enclosed(&literal.parts[at].value, is_bytes);
    }
    let mut problems = Vec::new();
    for at in fragments {
        let references = references(&literal.parts[at].value, is_bytes);
        if let Some((place, _)) = references.iter().find(|(_, group)| *group == 0) {
            let start = literal.start_of(at);
            problems.push(Problem::at(
                start + place.start..start + place.end,
                "this calls the whole pattern, which in `concat!` is more than the fragment",
                "put the fragment's pattern in a group, `(?<name>…)`, and call that with `(?&name)`",
            ));
        } else if !references.is_empty() {
            let before = groups_before(literal, at);
            for (place, group) in references.into_iter().rev() {
                literal.parts[at].value.splice(place, (before + group).to_string().bytes());
            }
        }
    }
    problems
}

/// Warnings for the enclosed fragments of a sound pattern that are no groups where they stand.
pub fn misplaced(literal: &Literal) -> Vec<Problem> {
    let starts = Vec::from_iter(fragment_parts(literal).into_iter().map(|at| literal.start_of(at)));
    if starts.is_empty() {
        return Vec::new();
    }
    fragments::misplaced(&literal.value(), literal.is_bytes, &starts)
}

/// The parts that are fragments, unless one is the whole pattern.
fn fragment_parts(literal: &Literal) -> Vec<usize> {
    let count = literal.parts.len();
    (0..count).filter(|&at| count > 1 && literal.parts[at].is_fragment()).collect()
}

/// The pattern in a group. It may end in a `(?x)` comment or in a `\Q`, either of which would take in the `)`.
pub fn enclosed(text: &[u8], is_bytes: bool) -> Vec<u8> {
    let closed = |end: &str| [b"(?:", text, end.as_bytes()].concat();
    let may_be_open = text.contains(&b'#') || text.contains(&b'Q');
    let mut variants = [")", "\n)", r"\E)"].into_iter().map(closed);
    let sound = variants.find(|variant| !may_be_open || problems(variant, is_bytes) == 0);
    sound.unwrap_or_else(|| closed(")"))
}

fn problems(text: &[u8], is_bytes: bool) -> usize {
    pattern::parse(text, is_bytes).problems.len()
}

/// The place and the value of each number that refers to a group.
fn references(text: &[u8], is_bytes: bool) -> Vec<(Range<usize>, usize)> {
    let reference = |start: usize| {
        let (_, close) =
            REFERENCES.iter().find(|(open, _)| text[..start].ends_with(open.as_bytes()))?;
        let end = start + text[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let group = str::from_utf8(&text[start..end]).ok()?.parse().ok()?;
        // It is one if a group that does not exist is a mistake there.
        let dangling = [&text[..start], b"99999", &text[end..]].concat();
        let is_one = text[end..].starts_with(close.as_bytes())
            && problems(&dangling, is_bytes) > problems(text, is_bytes);
        is_one.then_some((start..end, group))
    };
    (0..text.len()).filter_map(reference).collect()
}

/// How many groups come before a part. If the pattern is too broken to tell, it does not matter.
fn groups_before(literal: &Literal, part: usize) -> usize {
    let (whole, start) = (literal.value(), literal.start_of(part));
    let end = start + literal.parts[part].value.len();
    let marked = [&whole[..start], b"(?<__fragment>)", &whole[end..]].concat();
    let groups = pattern::parse(&marked, literal.is_bytes).groups.unwrap_or_default();
    groups::find(&groups, "__fragment").map_or(0, |group| group - 1)
}
