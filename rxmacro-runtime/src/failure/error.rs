//! The one error type of rules, patterns and streams.

use alloc::boxed::Box;
use alloc::string::String;
use core::convert::Infallible;
use core::fmt::{self, Debug, Display};

use crate::text::Text;
use crate::text::excerpt::Excerpt;
use crate::text::position::Position;

/// Why a call ended early, and where. `E` is the error type of the rule's closures.
///
/// ```
/// use rxmacro::{ErrorKind, rewrite};
///
/// let strict = rewrite!(r"\$\{(?<name>\w+)\}" => |c| match c.name {
///     "USER" => Ok("ada"),
///     name => Err(format!("{name} is not set")),
/// });
/// let error = strict.try_replace_all("ok\nkey = ${NOPE}").unwrap_err();
///
/// assert_eq!(error.to_string(), "line 2, column 7, at `${NOPE}`: NOPE is not set");
/// assert_eq!((error.offset(), error.line(), error.column()), (9, 2, 7));
/// assert_eq!(error.kind(), ErrorKind::Closure);
/// assert_eq!(error.into_inner().unwrap(), "NOPE is not set");
/// ```
pub struct Error<E = Infallible>(Box<Details<E>>);

struct Details<E> {
    position: Position,
    matched: Option<Excerpt>,
    cause: Cause<E>,
}

pub(crate) enum Cause<E> {
    Closure(E),
    Message(ErrorKind, Box<str>),
    #[cfg(feature = "std")]
    Io(&'static str, std::io::Error),
}

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A closure returned `Err`.
    Closure,
    /// A group did not parse as its `where` type.
    Parse,
    /// A pattern with look-around that has no bound, a backreference, an atomic group or a call
    /// backtracked too much.
    Budget,
    /// A recursive replacement led back to itself.
    Cycle,
    /// A recursive replacement went past one of its limits.
    RecursionLimit,
    /// The input of a stream was not in its [encoding](crate::Rewriter::encoding), or that could not
    /// hold a replacement.
    Encoding,
    /// A stream would have had to hold back more text than its limit.
    Undecided,
    /// Reading or writing failed. The `io::Error` is the error's `source()`.
    Io,
}

impl<E> Error<E> {
    /// The place, in bytes from the start of the input.
    pub fn offset(&self) -> usize {
        self.0.position.offset
    }

    /// The line, from 1. Lines end at `\n`.
    pub fn line(&self) -> usize {
        self.0.position.line
    }

    /// The column, from 1: in characters, or in bytes for a byte rule.
    pub fn column(&self) -> usize {
        self.0.position.column
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        match self.0.cause {
            Cause::Closure(_) => ErrorKind::Closure,
            Cause::Message(kind, _) => kind,
            #[cfg(feature = "std")]
            Cause::Io(..) => ErrorKind::Io,
        }
    }

    /// The closure's own error, if that is the cause.
    pub fn into_inner(self) -> Option<E> {
        match self.0.cause {
            Cause::Closure(error) => Some(error),
            _ => None,
        }
    }

    /// An error with no place yet; whoever knows where the text lies calls [`Error::at`].
    #[cold]
    pub(crate) fn new(cause: Cause<E>, matched: Option<Excerpt>) -> Self {
        Error(Box::new(Details { position: Position::START, matched, cause }))
    }

    pub(crate) fn message(kind: ErrorKind, message: String, matched: Option<Excerpt>) -> Self {
        Error::new(Cause::Message(kind, message.into()), matched)
    }

    pub(crate) fn position(&self) -> Position {
        self.0.position
    }

    pub(crate) fn at(mut self, position: Position) -> Self {
        self.0.position = position;
        self
    }

    /// Places the error at `offset` in a whole input.
    pub(crate) fn within<T: Text + ?Sized>(self, text: &T, offset: usize) -> Self {
        self.at(Position::START.after(text.part(0, offset)))
    }

    pub(crate) fn map<F>(self, convert: fn(E) -> F) -> Error<F> {
        let Details { position, matched, cause } = *self.0;
        let cause = match cause {
            Cause::Closure(error) => Cause::Closure(convert(error)),
            Cause::Message(kind, message) => Cause::Message(kind, message),
            #[cfg(feature = "std")]
            Cause::Io(action, error) => Cause::Io(action, error),
        };
        Error(Box::new(Details { position, matched, cause }))
    }

    /// The error of a search that ran out of budget at `offset`.
    #[cold]
    pub(crate) fn budget<T: Text + ?Sized>(text: &T, offset: usize) -> Self {
        let message = "the pattern backtracks too much here; bound its repeats, or put them in an \
                       atomic group, `(?>…)`";
        let rest = Excerpt::of(text.part(offset, text.as_ref().len()));
        Error::message(ErrorKind::Budget, message.into(), Some(rest))
    }
}

/// The value of a call whose types say that it cannot fail.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn sure<V, E>(result: Result<V, Error<E>>) -> V {
    match result {
        Ok(value) => value,
        Err(error) => {
            // To drop it while unwinding would take the result's address. Then all of a value would be
            // built in memory, with the groups that the caller never reads.
            core::mem::forget(error);
            unreachable!("every source of an error makes a rule's type fallible")
        }
    }
}

impl<E: Display> Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line(), self.column())?;
        if let Some(matched) = &self.0.matched {
            write!(f, ", at {matched}")?;
        }
        match &self.0.cause {
            Cause::Closure(error) => write!(f, ": {error}"),
            Cause::Message(_, message) => write!(f, ": {message}"),
            #[cfg(feature = "std")]
            Cause::Io(action, error) => write!(f, ": cannot {action}: {error}"),
        }
    }
}

impl<E: Debug> Debug for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut error = f.debug_struct("Error");
        error.field("kind", &self.kind());
        error.field("line", &self.line()).field("column", &self.column());
        if let Some(matched) = &self.0.matched {
            error.field("at", &format_args!("{matched}"));
        }
        match &self.0.cause {
            Cause::Closure(cause) => error.field("cause", cause),
            Cause::Message(_, cause) => error.field("cause", cause),
            #[cfg(feature = "std")]
            Cause::Io(_, cause) => error.field("cause", cause),
        };
        error.finish()
    }
}

impl<E: Debug + Display> core::error::Error for Error<E> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match &self.0.cause {
            #[cfg(feature = "std")]
            Cause::Io(_, error) => Some(error),
            _ => None,
        }
    }
}

/// Lets `?` pass the error on in a function that returns `io::Result`.
///
/// An I/O error keeps its kind, also one that a closure returned; all else is `InvalidData`. The
/// [`Error`] is inside.
///
/// ```
/// use std::io;
///
/// fn mask(input: &[u8]) -> io::Result<usize> {
///     Ok(rxmacro::rewrite!(r"\d" => "#").stream(input, io::sink())?)
/// }
///
/// let error = mask(b"caf\xE9!").unwrap_err();
/// assert_eq!(error.kind(), io::ErrorKind::InvalidData);
/// assert_eq!(error.downcast::<rxmacro::Error>().unwrap().column(), 4);
/// ```
#[cfg(feature = "std")]
impl<E: Debug + Display + Send + Sync + 'static> From<Error<E>> for std::io::Error {
    fn from(error: Error<E>) -> Self {
        use core::any::Any;
        use std::io::ErrorKind::{Interrupted, InvalidData, WouldBlock};

        let kind = match &error.0.cause {
            Cause::Io(_, cause) => Some(cause.kind()),
            // A rule that has failed stays so, and these two kinds would invite another try.
            Cause::Closure(cause) => (cause as &dyn Any)
                .downcast_ref()
                .map(Self::kind)
                .filter(|kind| !matches!(kind, Interrupted | WouldBlock)),
            Cause::Message(..) => None,
        };
        Self::new(kind.unwrap_or(InvalidData), error)
    }
}
