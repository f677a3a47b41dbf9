//! Errors and warnings. They accumulate, so that one build reports every mistake.

use proc_macro2::{Span, TokenTree};

/// A message about the tokens from `first` to `last`.
#[derive(Debug)]
pub struct Diagnostic {
    pub first: Span,
    pub last: Span,
    pub message: String,
}

impl Diagnostic {
    pub fn at(span: Span, message: &str, help: &str) -> Diagnostic {
        Diagnostic { first: span, last: span, message: format!("{message}\nhelp: {help}") }
    }

    /// With no tokens, the message is about the whole macro call.
    pub fn over(tokens: &[TokenTree], message: &str, help: &str) -> Diagnostic {
        let span = |token: Option<&TokenTree>| token.map_or_else(Span::call_site, TokenTree::span);
        Diagnostic {
            last: span(tokens.last()),
            ..Diagnostic::at(span(tokens.first()), message, help)
        }
    }
}

#[derive(Debug, Default)]
pub struct Diagnostics {
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

impl Diagnostics {
    /// Notes the error, if there is one.
    pub fn ok<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.errors.push(error)).ok()
    }
}
