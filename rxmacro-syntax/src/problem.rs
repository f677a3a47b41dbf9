//! Mistakes in a pattern or a template.

use alloc::string::String;
use core::ops::Range;

/// A mistake inside a literal. It knows nothing of tokens; the literal makes a diagnostic of it.
#[derive(Debug)]
pub struct Problem {
    /// In bytes of the literal's value, or `None` for all of it.
    pub place: Option<Range<usize>>,
    pub message: String,
    pub help: String,
}

impl Problem {
    pub fn at(place: Range<usize>, message: impl Into<String>, help: impl Into<String>) -> Problem {
        Problem { place: Some(place), ..Problem::whole(message, help) }
    }

    pub fn whole(message: impl Into<String>, help: impl Into<String>) -> Problem {
        Problem { place: None, message: message.into(), help: help.into() }
    }
}

pub fn range(span: &regex_syntax::ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}
