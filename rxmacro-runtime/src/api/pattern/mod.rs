//! The value that `pattern!` gives, and its methods.

pub(super) mod compiled;
mod editor;
mod iter;
pub(super) mod matches;

use core::fmt;
use core::marker::PhantomData;

pub use self::compiled::{CompiledPattern, Name, NamedGroups, pattern_type};
pub use self::editor::Editor;
pub use self::iter::{FindIter, Split, TryFindIter, TrySplit};
use self::matches::Extent;
pub use self::matches::Finder;
use crate::failure::error::{Error, sure};
use crate::failure::outcome::SurePattern;
use crate::rule::Engine;

pub const fn pattern<P>() -> Pattern<P> {
    Pattern(PhantomData)
}

/// A pattern, ready to search. `pattern!` makes one, at no cost.
///
/// A match is a struct with a field for each group and the methods of [`Match`](crate::Match). A pattern
/// that can fail has only [the `try_` methods](#the-try_-methods). Each pattern has a type of its own:
/// for a `static`, a table or a parameter, make an [`AnyPattern`](crate::AnyPattern) of it.
///
/// ```
/// use rxmacro::pattern;
///
/// let time = pattern!(r"(?<h>\d{1,2}):(?<m>\d\d)" where h: u8, m: u8);
/// assert!(time.is_match("at 9:30"));
/// assert_eq!(time.find("at 9:30").map(|c| (c.h, c.m)), Some((9, 30)));
/// assert_eq!(time.find_at("9:30 to 11:00", 4).unwrap().h, 11);
/// assert_eq!(time.find_iter("9:30 to 11:00").count(), 2);
/// assert!(time.match_start("9:30 sharp").is_some());
/// assert!(time.match_whole("9:30 sharp").is_none());
/// assert_eq!((time.as_str(), time.group_count()), (r"(?<h>\d{1,2}):(?<m>\d\d)", 2));
///
/// let byte = pattern!(r"(?<n>\d+)" where n: u8);
/// assert_eq!(byte.try_find("200")?.unwrap().n, 200);
/// assert!(byte.try_find("300").is_err());
/// # Ok::<(), rxmacro::Error>(())
/// ```
///
/// In the signatures, `Input` is `str`, or `[u8]` for a byte pattern, and `Captures` is the struct of a
/// match. The bound [`SurePattern`] says that the pattern cannot fail.
pub struct Pattern<P>(PhantomData<fn() -> P>);

/// The captures of a match, if there is one.
type Maybe<'t, P> = Option<<P as CompiledPattern>::Captures<'t>>;

impl<P: CompiledPattern> Pattern<P> {
    /// Whether there is a match anywhere in the text. This is the fastest question, since it needs no
    /// span and no groups.
    #[cfg_attr(optimized, inline(always))]
    pub fn is_match(self, text: &P::Input) -> bool
    where
        P::Outcome: SurePattern<P>,
    {
        sure(self.try_is_match(text))
    }

    /// The first match, with its groups.
    #[doc(alias = "captures")]
    #[inline]
    pub fn find(self, text: &P::Input) -> Maybe<'_, P>
    where
        P::Outcome: SurePattern<P>,
    {
        sure(self.try_find(text))
    }

    /// The first match that starts at `offset` or later. Anchors and look-behind still see the text
    /// before it. An offset inside a character starts at the next; one past the end finds nothing.
    #[doc(alias = "captures_at")]
    #[inline]
    pub fn find_at(self, text: &P::Input, offset: usize) -> Maybe<'_, P>
    where
        P::Outcome: SurePattern<P>,
    {
        sure(self.try_find_at(text, offset))
    }

    /// The matches from left to right, each with its groups. They do not overlap, and are found as they
    /// are asked for.
    #[doc(alias = "captures_iter")]
    pub fn find_iter(self, text: &P::Input) -> FindIter<'_, P>
    where
        P::Outcome: SurePattern<P>,
    {
        FindIter(self.try_find_iter(text))
    }

    /// A match of the whole text, as if the pattern stood in `\A(?:…)\z`. So `a|ab` matches the whole
    /// of `ab`.
    #[inline]
    pub fn match_whole(self, text: &P::Input) -> Maybe<'_, P>
    where
        P::Outcome: SurePattern<P>,
    {
        sure(self.try_match_whole(text))
    }

    /// A match that starts at the start of the text, and may end anywhere.
    #[inline]
    pub fn match_start(self, text: &P::Input) -> Maybe<'_, P>
    where
        P::Outcome: SurePattern<P>,
    {
        sure(self.try_match_start(text))
    }

    /// A match that starts exactly at `offset`. Anchors and look-behind still see the text before it,
    /// which they would not in a slice. An offset inside a character or past the end finds nothing.
    ///
    /// It reads no more than the attempt needs, so a lexer can call it for each token.
    ///
    /// ```
    /// let word = rxmacro::pattern!(r"\bin\b");
    /// assert_eq!(word.match_at("go in x", 3).unwrap().range(), 3..5);
    /// assert!(word.match_at("go in x", 2).is_none());
    /// assert!(word.match_at("pin x", 1).is_none());
    /// ```
    #[doc(alias("anchored", "sticky", "lookingAt"))]
    #[inline]
    pub fn match_at(self, text: &P::Input, offset: usize) -> Maybe<'_, P>
    where
        P::Outcome: SurePattern<P>,
    {
        sure(self.try_match_at(text, offset))
    }

    /// The pieces between the matches, empty ones included.
    ///
    /// ```
    /// let comma = rxmacro::pattern!(r"\s*,\s*");
    /// assert_eq!(comma.split("a, b ,").collect::<Vec<_>>(), ["a", "b", ""]);
    /// assert_eq!(comma.splitn("a, b, c", 2).collect::<Vec<_>>(), ["a", "b, c"]);
    /// ```
    pub fn split(self, text: &P::Input) -> Split<'_, P>
    where
        P::Outcome: SurePattern<P>,
    {
        Split(self.try_split(text))
    }

    /// The pieces between the matches, but at most `count`: the last is all the rest.
    pub fn splitn(self, text: &P::Input, count: usize) -> Split<'_, P>
    where
        P::Outcome: SurePattern<P>,
    {
        Split(self.try_splitn(text, count))
    }

    /// A cursor that goes from match to match and replaces those that you choose, for loops that
    /// `break` or `.await`.
    pub fn editor(self, text: &P::Input) -> Editor<'_, P> {
        Editor::new(((), compiled::verdict::<P>(text)), text)
    }

    /// The pattern as it was written. In a byte pattern, a byte that is no character reads `\xNN`.
    /// For an enum it is an alternation of the variants, each with its own numbers for its groups.
    pub const fn as_str(self) -> &'static str {
        P::SOURCE
    }

    /// How many groups there are, the whole match not counted.
    pub const fn group_count(self) -> usize {
        P::GROUPS
    }

    /// What finds the matches, and so which time bound holds.
    pub fn engine(self) -> Engine {
        Engine::of(P::PLAN)
    }
}

/// # The `try_` methods
/// Each does what its twin above does, for any pattern; one that can fail has only these. The error
/// says that the budget for backtracking ran out, or that a group did not parse as its `where` type.
/// `try_is_match` and the splits parse no groups. An iterator ends after its first error.
impl<P: CompiledPattern> Pattern<P> {
    /// [`is_match`](Self::is_match), in a `Result`.
    #[cfg_attr(optimized, inline(always))]
    pub fn try_is_match(self, text: &P::Input) -> Result<bool, Error> {
        compiled::is_match::<P>(text)
    }

    /// [`find`](Self::find), in a `Result`.
    #[inline]
    pub fn try_find(self, text: &P::Input) -> Result<Maybe<'_, P>, Error> {
        self.try_find_at(text, 0)
    }

    /// [`find_at`](Self::find_at), in a `Result`.
    #[inline]
    pub fn try_find_at(self, text: &P::Input, offset: usize) -> Result<Maybe<'_, P>, Error> {
        compiled::first::<P>(text, offset, Extent::Anywhere)
    }

    /// [`find_iter`](Self::find_iter), with each item in a `Result`.
    pub fn try_find_iter(self, text: &P::Input) -> TryFindIter<'_, P> {
        TryFindIter::new(((), compiled::verdict::<P>(text)), text)
    }

    /// [`match_whole`](Self::match_whole), in a `Result`.
    #[inline]
    pub fn try_match_whole(self, text: &P::Input) -> Result<Maybe<'_, P>, Error> {
        compiled::first::<P>(text, 0, Extent::Whole)
    }

    /// [`match_start`](Self::match_start), in a `Result`.
    #[inline]
    pub fn try_match_start(self, text: &P::Input) -> Result<Maybe<'_, P>, Error> {
        self.try_match_at(text, 0)
    }

    /// [`match_at`](Self::match_at), in a `Result`.
    #[inline]
    pub fn try_match_at(self, text: &P::Input, offset: usize) -> Result<Maybe<'_, P>, Error> {
        match compiled::is_lexer::<P>() {
            true => compiled::token_at::<P>(text, offset),
            false => compiled::first::<P>(text, offset, Extent::Start),
        }
    }

    /// [`split`](Self::split), with each item in a `Result`.
    pub fn try_split(self, text: &P::Input) -> TrySplit<'_, P> {
        self.try_splitn(text, usize::MAX)
    }

    /// [`splitn`](Self::splitn), with each item in a `Result`.
    pub fn try_splitn(self, text: &P::Input, count: usize) -> TrySplit<'_, P> {
        TrySplit::new(((), compiled::verdict::<P>(text)), text, count)
    }
}

impl<P> Clone for Pattern<P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P> Copy for Pattern<P> {}

impl<P: CompiledPattern> fmt::Debug for Pattern<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pattern").field(&P::SOURCE).finish()
    }
}
