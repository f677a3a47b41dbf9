//! The error of a pattern or a template that is parsed at run time.

use alloc::boxed::Box;
use core::fmt;

use rxmacro_syntax::problem::Problem;

/// A mistake in a pattern or a template that is parsed at run time. Its message is the one that the
/// macros give for that mistake.
///
/// ```
/// let error = rxmacro::AnyRewriter::parse(r"(\d+)", "width: $1px").unwrap_err();
/// assert_eq!((error.is_in_template(), error.offset()), (true, 7));
/// assert_eq!(
///     error.to_string(),
///     "there is no group `1px`
///     width: $1px
///            ^^^^
/// help: for group `1` and then the text `px`, write `${1}px`
/// help: for a dollar sign, write `$$`",
/// );
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    message: Box<str>,
    offset: usize,
    is_in_template: bool,
}

impl SyntaxError {
    pub(crate) fn in_pattern(problem: &Problem, pattern: &[u8]) -> SyntaxError {
        SyntaxError {
            message: problem.describe(pattern).into(),
            offset: problem.start(),
            is_in_template: false,
        }
    }

    pub(crate) fn in_template(problem: &Problem, template: &[u8]) -> SyntaxError {
        SyntaxError { is_in_template: true, ..SyntaxError::in_pattern(problem, template) }
    }

    /// Where the mistake starts, in bytes from the start of the pattern or the template. It is 0 for
    /// one that has no place, such as too large a size. See [`SyntaxError`].
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Whether the mistake is in the template rather than the pattern. See [`SyntaxError`].
    pub fn is_in_template(&self) -> bool {
        self.is_in_template
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for SyntaxError {}
