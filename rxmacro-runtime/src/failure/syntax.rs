//! The errors and warnings of a pattern or a template that is parsed at run time.

use alloc::boxed::Box;
use core::fmt;

use rxmacro_syntax::message::Problem;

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
pub struct SyntaxError(Remark);

/// What the macros would have warned of in a pattern or a template that is parsed at run time: it has
/// a meaning, but probably not the one intended.
///
/// ```
/// let rule = rxmacro::AnyRewriter::parse(r"\d+", "<$&>")?;
/// assert_eq!(rule.replace_all("42"), "<$&>");
///
/// let [warning] = rule.warnings() else { panic!() };
/// assert_eq!((warning.is_in_template(), warning.offset()), (true, 1));
/// assert_eq!(
///     warning.to_string(),
///     "`$&` is written as it is
///     <$&>
///      ^^
/// help: for the whole match, write `$0`; for these characters, `$$&`",
/// );
/// # Ok::<(), rxmacro::SyntaxError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(Remark);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Remark {
    message: Box<str>,
    rule: usize,
    offset: usize,
    is_in_template: bool,
}

/// The pattern or the template of the rule with this number.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub text: &'a [u8],
    pub rule: usize,
    pub is_template: bool,
}

impl Source<'_> {
    #[inline]
    pub fn error(self, problem: Problem) -> SyntaxError {
        SyntaxError(self.remark(problem))
    }

    #[inline]
    pub fn warning(self, problem: Problem) -> Warning {
        Warning(self.remark(problem))
    }

    #[inline]
    fn remark(self, problem: Problem) -> Remark {
        let (message, offset) = (problem.describe(self.text).into(), problem.start());
        Remark { message, rule: self.rule, offset, is_in_template: self.is_template }
    }
}

impl SyntaxError {
    /// Where the mistake starts, in bytes from the start of the pattern or the template. It is 0 for
    /// one that has no place, such as too large a size.
    #[inline]
    pub fn offset(&self) -> usize {
        self.0.offset
    }

    /// Whether the mistake is in the template rather than the pattern.
    #[inline]
    pub fn is_in_template(&self) -> bool {
        self.0.is_in_template
    }

    /// The index, from 0, of the rule with the mistake among those given to
    /// [`parse_all`](crate::AnyRewriter::parse_all). If they are too large together, it is that of the
    /// first one past the limit. After `parse` it is 0.
    #[inline]
    pub fn rule(&self) -> usize {
        self.0.rule
    }
}

impl Warning {
    /// Where its cause starts, in bytes from the start of the pattern or the template. It is 0 for a
    /// warning about the whole, such as that a pattern can never match.
    #[inline]
    pub fn offset(&self) -> usize {
        self.0.offset
    }

    /// Whether it is about the template rather than the pattern.
    #[inline]
    pub fn is_in_template(&self) -> bool {
        self.0.is_in_template
    }

    /// The index, from 0, of its rule among those given to
    /// [`parse_all`](crate::AnyRewriter::parse_all). After `parse` it is 0.
    #[inline]
    pub fn rule(&self) -> usize {
        self.0.rule
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl fmt::Display for Warning {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl core::error::Error for SyntaxError {}
