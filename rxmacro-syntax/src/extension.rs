//! Parsing look-around, backreferences and atomic groups with a parser that refuses them.
//!
//! Each time `regex-syntax` stops at one, it is overwritten by an ordinary group of the same length,
//! and the pattern is parsed again. So that parser alone decides what is an escape, a class or a
//! comment, every other part of the pattern is checked exactly as `regex` checks it, and offsets
//! stay true.

use alloc::borrow::ToOwned;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{self, Ast, ErrorKind};

use crate::problem::Problem;
use crate::{hints, limits};

#[derive(Clone, Debug)]
pub enum Extension {
    Around {
        behind: bool,
        negated: bool,
    },
    Atomic,
    /// With the number or the name of the group.
    Backref(String),
}

/// The extensions with their places, by the offset of the group that stands in for each.
pub type Sites = BTreeMap<usize, (Extension, Range<usize>)>;

pub fn parse(source: &str, problems: &mut Vec<Problem>) -> Result<(Ast, Sites), Problem> {
    let (mut text, mut sites) = (source.to_owned(), Sites::new());
    loop {
        let error = match ParserBuilder::new().nest_limit(limits::NESTING).build().parse(&text) {
            Ok(ast) => return Ok((ast, sites)),
            Err(error) => error,
        };
        if let Some((extension, place, stand_in)) = recognize(&text, &error) {
            limits::extensions(sites.len() + 1)?;
            text.replace_range(place.end - stand_in.len()..place.end, &stand_in);
            sites.insert(place.start, (extension, place));
            continue;
        }
        // An unknown escape leaves the rest of the pattern readable, and worth checking.
        let problem = hints::syntax(source, &error);
        let is_escape = matches!(
            error.kind(),
            ErrorKind::EscapeUnrecognized | ErrorKind::UnsupportedBackreference
        );
        match problem.place.clone() {
            Some(place) if is_escape && problems.len() < 20 => {
                text.replace_range(place.clone(), &letters(&source[place]));
                problems.push(problem);
            }
            // An error that takes in a stand-in, as that of `[a-\h]` does, is not the user's.
            Some(place) => {
                let is_cause = |cause: &mut Problem| {
                    cause.place.as_ref().is_some_and(|cause| place.contains(&cause.start))
                };
                return Err(problems.pop_if(is_cause).unwrap_or(problem));
            }
            None => return Err(problem),
        }
    }
}

/// Plain letters with the same character boundaries, so that any later span is valid in the source.
fn letters(text: &str) -> String {
    text.chars().map(|c| ['_', 'é', '日', '𐀀'][c.len_utf8() - 1]).collect()
}

/// The extension that the error is about, its place, and what to write over the end of that place.
fn recognize(text: &str, error: &ast::Error) -> Option<(Extension, Range<usize>, String)> {
    let (start, end) = (error.span().start.offset, error.span().end.offset);
    let backref = |place: Range<usize>, target: &str| {
        let stand_in = format!("({})", letters(&text[place.start + 1..place.end - 1]));
        Some((Extension::Backref(target.to_owned()), place, stand_in))
    };
    match error.kind() {
        ErrorKind::UnsupportedLookAround => {
            let prefix = &text[start..end];
            let (behind, negated) =
                (prefix.ends_with("<=") || prefix.ends_with("<!"), prefix.ends_with('!'));
            Some((
                Extension::Around { behind, negated },
                start..end,
                if behind { "?i:" } else { "?:" }.into(),
            ))
        }
        ErrorKind::FlagUnrecognized if text[..start].ends_with("(?") => {
            if text[start..].starts_with('>') {
                return Some((Extension::Atomic, start - 2..end, ":".into()));
            }
            let name = name_before(text[start..].strip_prefix("P=")?, ')')?;
            backref(start - 2..start + name.len() + 3, name)
        }
        ErrorKind::UnsupportedBackreference if !text[start..].starts_with(r"\0") => {
            let digits = text[start + 1..].split(|c: char| !c.is_ascii_digit()).next()?;
            backref(start..start + 1 + digits.len(), digits)
        }
        ErrorKind::EscapeUnrecognized => {
            let name = name_before(text[start..].strip_prefix(r"\k<")?, '>')?;
            backref(start..start + name.len() + 4, name)
        }
        _ => None,
    }
}

fn name_before(text: &str, close: char) -> Option<&str> {
    let (name, _) = text.split_once(close)?;
    (!name.is_empty() && name.chars().all(unicode_ident::is_xid_continue)).then_some(name)
}
