//! A mistake or a warning about a pattern or a template, and how to point at its place.

pub mod carets;
pub(crate) mod spelling;

use alloc::format;
use alloc::string::String;
use core::ops::Range;

use self::spelling::Spelling;

/// More of one kind would help nobody.
pub const MOST: usize = 20;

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

    /// Where it starts, which is 0 if it is about the whole.
    pub fn start(&self) -> usize {
        self.place.as_ref().map_or(0, |place| place.start)
    }

    /// The whole message, for a pattern or a template that is no literal.
    pub fn describe(&self, value: &[u8]) -> String {
        let Problem { place, message, help } = self;
        let Some(place) = place else { return format!("{message}\nhelp: {help}") };
        let source = Spelling::new(value, true);
        let Range { mut start, mut end } = source.in_text(place.clone());
        // In a byte pattern, a place can start or end inside a character.
        while !source.text.is_char_boundary(start) {
            start -= 1;
        }
        while !source.text.is_char_boundary(end) && end < source.text.len() {
            end += 1;
        }
        format!("{message}\n{}\nhelp: {help}", carets::draw(&source.text, start..end))
    }
}

pub fn range(span: &regex_syntax::ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}
