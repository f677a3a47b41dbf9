//! One type for any pattern.

use core::convert::identity;
use core::fmt;
use core::marker::PhantomData;
use core::str::FromStr;

use rxmacro_matcher::{Plan, Shared, Verdict};

use super::searcher::Searcher;
use crate::api::pattern::matches::{Extent, Finder, Matches};
use crate::api::pattern::{
    CompiledPattern, Editor, FindIter, Pattern, Split, TryFindIter, TrySplit,
};
use crate::captures::any::AnyCaptures;
use crate::captures::matched::Span;
use crate::failure::error::{Error, sure};
use crate::failure::outcome::{MayFail, Outcome, PatternFits, Sure, SurePattern};
use crate::failure::syntax::{SyntaxError, Warning};
use crate::rule::Engine;
use crate::text::Text;

/// Any pattern, under one type: for a `static`, a field, a table or a parameter, and for patterns
/// that are known only at run time.
///
/// It has the methods of [`Pattern`], and its matches are [`AnyCaptures`]. `T` is the input, `str` or
/// `[u8]`. `O` is [`Sure`], or [`MayFail`], which holds both kinds and has only the `try_` methods. A
/// pattern of `pattern!` keeps its generated matcher, and a clone is cheap.
///
/// ```
/// use rxmacro::{AnyPattern, pattern};
///
/// static LINKS: [AnyPattern; 2] = [
///     AnyPattern::new(pattern!("href='(?<url>.*?)'")),
///     AnyPattern::new(pattern!(r"url\((?<url>.*?)\)")),
/// ];
///
/// fn url<'t>(link: &AnyPattern, text: &'t str) -> Option<&'t str> {
///     link.find(text)?.get("url")
/// }
///
/// assert_eq!(LINKS.iter().find_map(|link| url(link, "url(a.png)")), Some("a.png"));
/// assert_eq!(url(&AnyPattern::parse("<(?<url>.*?)>")?, "see <b.html>"), Some("b.html"));
/// # Ok::<(), rxmacro::SyntaxError>(())
/// ```
#[doc(alias("Regex", "RegexBuilder", "LazyLock", "static"))]
pub struct AnyPattern<T: Text + ?Sized = str, O = Sure> {
    pub(super) searcher: Shared<Searcher<T>>,
    /// That of the searcher. Most calls end at its filter, so it is kept at hand.
    plan: Shared<Plan>,
    outcome: PhantomData<fn() -> O>,
}

type Maybe<'t, T> = Option<AnyCaptures<'t, T>>;

impl AnyPattern {
    /// A pattern that is known only at run time.
    ///
    /// It means what the same literal does in `pattern!`, and has the same [`engine`](Self::engine) and
    /// time bound. It must be *plain*, so that no search can fail: it may have look-around of at most
    /// 255 characters, but no backreference. For any other, use
    /// [`parse_extended`](AnyPattern::parse_extended). A group may have any name that `regex` takes.
    ///
    /// Where the macro would warn, it has [`warnings`](Self::warnings). To search for a text as it is,
    /// [`escape`](crate::escape) that.
    ///
    /// ```
    /// let year = rxmacro::AnyPattern::parse(r"(?<!\d)(?<date.year>\d{4})(?!\d)")?;
    /// assert_eq!(year.find("12345 in 1895").unwrap().get("date.year"), Some("1895"));
    /// # Ok::<(), rxmacro::SyntaxError>(())
    /// ```
    ///
    /// # Errors
    /// The first mistake, as `pattern!` words it; a part that is not plain; or a limit of size or
    /// nesting that the pattern passes.
    #[inline]
    pub fn parse(pattern: &str) -> Result<AnyPattern, SyntaxError> {
        AnyPattern::parsed(pattern.as_bytes())
    }
}

impl AnyPattern<[u8]> {
    /// [`parse`](AnyPattern::parse) for a pattern over bytes. As in a byte string of `pattern!`,
    /// Unicode is off unless `(?u)` turns it on.
    ///
    /// ```
    /// let word = rxmacro::AnyPattern::parse_bytes("caf.")?;
    /// assert_eq!(word.find(b"un caf\xE9").unwrap().as_bytes(), b"caf\xE9");
    /// # Ok::<(), rxmacro::SyntaxError>(())
    /// ```
    ///
    /// # Errors
    /// As for `parse`.
    pub fn parse_bytes(pattern: impl AsRef<[u8]>) -> Result<AnyPattern<[u8]>, SyntaxError> {
        AnyPattern::parsed(pattern.as_ref())
    }
}

impl AnyPattern<str, MayFail> {
    /// [`parse`](AnyPattern::parse) for every pattern that `pattern!` takes: also with look-around of
    /// any length, backreferences, atomic groups and calls. A search with those has a budget, and so the
    /// result has only the `try_` methods.
    ///
    /// ```
    /// let twice = rxmacro::AnyPattern::parse_extended(r"\b(\w+) \1\b")?;
    /// assert_eq!(twice.try_find("in the the end")?.unwrap().get(1), Some("the"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// The first mistake, as `pattern!` words it, or a limit of size or nesting that the pattern passes.
    #[doc(alias("fancy", "backreference", "lookahead", "lookbehind"))]
    #[inline]
    pub fn parse_extended(pattern: &str) -> Result<AnyPattern<str, MayFail>, SyntaxError> {
        AnyPattern::parsed(pattern.as_bytes())
    }
}

impl AnyPattern<[u8], MayFail> {
    /// [`parse_extended`](AnyPattern::parse_extended) for a pattern over bytes, with Unicode off as in
    /// [`parse_bytes`](AnyPattern::parse_bytes).
    ///
    /// # Errors
    /// As for `parse_extended`.
    pub fn parse_extended_bytes(
        pattern: impl AsRef<[u8]>,
    ) -> Result<AnyPattern<[u8], MayFail>, SyntaxError> {
        AnyPattern::parsed(pattern.as_ref())
    }
}

impl<T: Text + ?Sized, O: Outcome> AnyPattern<T, O> {
    /// Takes what `pattern!` gives, at no cost. It is a `const fn`, so the result can be a `static`.
    pub const fn new<P: CompiledPattern<Input = T, Outcome: PatternFits<O, P>> + 'static>(
        _: Pattern<P>,
    ) -> Self {
        let searcher = Shared::Static(const { &Searcher::generated::<P>() });
        AnyPattern { searcher, plan: Shared::Static(P::PLAN), outcome: PhantomData }
    }

    fn parsed(value: &[u8]) -> Result<Self, SyntaxError> {
        let searcher = Shared::new(Searcher::parsed(value, O::CAN_FAIL)?);
        Ok(AnyPattern { plan: searcher.plan.clone(), searcher, outcome: PhantomData })
    }

    /// What an iterator keeps. To count a reference takes longer than to reject a line, above all among
    /// threads, so for a text that has been rejected that is nothing.
    #[cfg_attr(optimized, inline(always))]
    fn handle(&self, text: &T) -> (Option<Shared<Searcher<T>>>, Verdict) {
        let verdict = self.plan.filter.check(text.as_ref());
        ((!verdict.is_no()).then(|| self.searcher.clone()), verdict)
    }

    /// What `finish` makes of the first match. Captures are large, so to convert the result afterwards
    /// would cost a rejected text more than its filter does.
    #[cfg_attr(optimized, inline(always))]
    fn first<'t, V>(
        &self,
        text: &'t T,
        offset: usize,
        extent: Extent,
        finish: impl FnOnce(Result<Maybe<'t, T>, Error>) -> V,
    ) -> V {
        let plan = if extent == Extent::Whole { self.searcher.whole_plan() } else { &self.plan };
        match extent.check(plan, text.as_ref(), offset) {
            verdict if verdict.is_no() => finish(Ok(None)),
            verdict => finish(self.searcher.first(plan, text, offset, extent, verdict)),
        }
    }

    /// Whether there is a match anywhere in the text. This is the fastest question, since it needs no
    /// span and no groups.
    #[cfg_attr(optimized, inline(always))]
    pub fn is_match(&self, text: &T) -> bool
    where
        Self: SurePattern,
    {
        sure(self.try_is_match(text))
    }

    /// The first match, with its groups.
    #[doc(alias = "captures")]
    #[inline]
    pub fn find<'t>(&self, text: &'t T) -> Maybe<'t, T>
    where
        Self: SurePattern,
    {
        self.first(text, 0, Extent::Anywhere, sure)
    }

    /// The first match that starts at `offset` or later. Anchors and look-behind still see the text
    /// before it. An offset inside a character starts at the next; one past the end finds nothing.
    #[doc(alias = "captures_at")]
    #[inline]
    pub fn find_at<'t>(&self, text: &'t T, offset: usize) -> Maybe<'t, T>
    where
        Self: SurePattern,
    {
        sure(self.try_find_at(text, offset))
    }

    /// The matches from left to right, each with its groups. They do not overlap, and are found as they
    /// are asked for.
    #[doc(alias = "captures_iter")]
    #[cfg_attr(optimized, inline(always))]
    pub fn find_iter<'t>(&self, text: &'t T) -> FindIter<'t, Self>
    where
        Self: SurePattern,
    {
        FindIter(self.try_find_iter(text))
    }

    /// A match of the whole text, as if the pattern stood in `\A(?:…)\z`. So `a|ab` matches the whole
    /// of `ab`.
    #[inline]
    pub fn match_whole<'t>(&self, text: &'t T) -> Maybe<'t, T>
    where
        Self: SurePattern,
    {
        self.first(text, 0, Extent::Whole, sure)
    }

    /// A match that starts at the start of the text, and may end anywhere.
    pub fn match_start<'t>(&self, text: &'t T) -> Maybe<'t, T>
    where
        Self: SurePattern,
    {
        sure(self.try_match_start(text))
    }

    /// A match that starts exactly at `offset`. Anchors and look-behind still see the text before it,
    /// which they would not in a slice. An offset inside a character or past the end finds nothing.
    pub fn match_at<'t>(&self, text: &'t T, offset: usize) -> Maybe<'t, T>
    where
        Self: SurePattern,
    {
        self.first(text, offset, Extent::Start, sure)
    }

    /// The pieces between the matches, empty ones included.
    pub fn split<'t>(&self, text: &'t T) -> Split<'t, Self>
    where
        Self: SurePattern,
    {
        Split(self.try_split(text))
    }

    /// The pieces between the matches, but at most `count`: the last is all the rest.
    pub fn splitn<'t>(&self, text: &'t T, count: usize) -> Split<'t, Self>
    where
        Self: SurePattern,
    {
        Split(self.try_splitn(text, count))
    }

    /// A cursor that goes from match to match and replaces those that you choose, for loops that
    /// `break` or `.await`.
    pub fn editor<'t>(&self, text: &'t T) -> Editor<'t, Self> {
        Editor::new(self.handle(text), text)
    }

    /// The pattern as it was written. In a byte pattern, a byte that is no character reads `\xNN`.
    pub fn as_str(&self) -> &str {
        &self.searcher.source
    }

    /// How many groups there are, the whole match not counted.
    pub fn group_count(&self) -> usize {
        self.searcher.groups
    }

    /// The names of the groups, in the order of the pattern. One that several branches share comes
    /// once.
    ///
    /// ```
    /// let date: rxmacro::AnyPattern = r"(?<year>\d{4})-(\d\d)-(?<day>\d\d)".parse()?;
    /// assert!(date.group_names().eq(["year", "day"]));
    /// # Ok::<(), rxmacro::SyntaxError>(())
    /// ```
    #[doc(alias = "capture_names")]
    pub fn group_names(&self) -> impl Iterator<Item = &str> + Clone {
        let names = (0..).map_while(|index| self.searcher.names.get(index));
        let first = names.clone();
        (names.enumerate())
            .filter(move |&(index, name)| !first.clone().take(index).any(|other| other == name))
            .map(|(_, name)| name)
    }

    /// What `pattern!` would have warned of. A compiled pattern has none, since the compiler has
    /// shown them.
    ///
    /// ```
    /// let tag = rxmacro::AnyPattern::parse(r"\<b\>")?;
    /// assert!(tag.warnings()[0].to_string().contains("not angle brackets"));
    /// # Ok::<(), rxmacro::SyntaxError>(())
    /// ```
    pub fn warnings(&self) -> &[Warning] {
        &self.searcher.warnings
    }

    /// What finds the matches, and so which time bound holds.
    pub fn engine(&self) -> Engine {
        Engine::of(&self.plan)
    }
}

/// # The `try_` methods
/// Each does what its twin above does, for any pattern; one that can fail has only these. The error
/// says that the budget for backtracking ran out, or that a group did not parse as its `where` type.
/// `try_is_match` and the splits parse no groups. An iterator ends after its first error.
impl<T: Text + ?Sized, O: Outcome> AnyPattern<T, O> {
    /// [`is_match`](Self::is_match), in a `Result`.
    #[cfg_attr(optimized, inline(always))]
    pub fn try_is_match(&self, text: &T) -> Result<bool, Error> {
        let verdict = self.plan.filter.check(text.as_ref());
        verdict.answer().map_or_else(|| self.searcher.is_match(text, verdict), Ok)
    }

    /// [`find`](Self::find), in a `Result`.
    #[inline]
    pub fn try_find<'t>(&self, text: &'t T) -> Result<Maybe<'t, T>, Error> {
        self.first(text, 0, Extent::Anywhere, identity)
    }

    /// [`find_at`](Self::find_at), in a `Result`.
    #[inline]
    pub fn try_find_at<'t>(&self, text: &'t T, offset: usize) -> Result<Maybe<'t, T>, Error> {
        self.first(text, offset, Extent::Anywhere, identity)
    }

    /// [`find_iter`](Self::find_iter), with each item in a `Result`.
    #[cfg_attr(optimized, inline(always))]
    pub fn try_find_iter<'t>(&self, text: &'t T) -> TryFindIter<'t, Self> {
        TryFindIter::new(self.handle(text), text)
    }

    /// [`match_whole`](Self::match_whole), in a `Result`.
    #[inline]
    pub fn try_match_whole<'t>(&self, text: &'t T) -> Result<Maybe<'t, T>, Error> {
        self.first(text, 0, Extent::Whole, identity)
    }

    /// [`match_start`](Self::match_start), in a `Result`.
    pub fn try_match_start<'t>(&self, text: &'t T) -> Result<Maybe<'t, T>, Error> {
        self.try_match_at(text, 0)
    }

    /// [`match_at`](Self::match_at), in a `Result`.
    pub fn try_match_at<'t>(&self, text: &'t T, offset: usize) -> Result<Maybe<'t, T>, Error> {
        self.first(text, offset, Extent::Start, identity)
    }

    /// [`split`](Self::split), with each item in a `Result`.
    pub fn try_split<'t>(&self, text: &'t T) -> TrySplit<'t, Self> {
        self.try_splitn(text, usize::MAX)
    }

    /// [`splitn`](Self::splitn), with each item in a `Result`.
    pub fn try_splitn<'t>(&self, text: &'t T, count: usize) -> TrySplit<'t, Self> {
        TrySplit::new(self.handle(text), text, count)
    }
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<T: Text + ?Sized> SurePattern for AnyPattern<T, Sure> {}

#[doc(hidden)]
impl<T: Text + ?Sized, O: Outcome> Finder for AnyPattern<T, O> {
    type Input = T;
    type Outcome = O;
    type Captures<'t> = AnyCaptures<'t, T>;
    type Handle = Option<Shared<Searcher<T>>>;

    #[cfg_attr(optimized, inline(always))]
    fn next_span(
        searcher: &Self::Handle,
        matches: &mut Matches<'_, T>,
    ) -> Result<Option<Span>, Error> {
        searcher.as_ref().map_or(Ok(None), |searcher| searcher.next_span(matches))
    }

    #[cfg_attr(optimized, inline(always))]
    fn next_captures<'t>(
        searcher: &Self::Handle,
        matches: &mut Matches<'t, T>,
    ) -> Result<Maybe<'t, T>, Error> {
        searcher.as_ref().map_or(Ok(None), |searcher| searcher.next_captures(matches))
    }

    fn source(searcher: &Self::Handle) -> Option<&str> {
        Some(&searcher.as_ref()?.source)
    }
}

impl<P: CompiledPattern<Outcome: PatternFits<O, P>> + 'static, O: Outcome> From<Pattern<P>>
    for AnyPattern<P::Input, O>
{
    fn from(pattern: Pattern<P>) -> Self {
        AnyPattern::new(pattern)
    }
}

impl<T: Text + ?Sized> From<AnyPattern<T>> for AnyPattern<T, MayFail> {
    fn from(sure: AnyPattern<T>) -> Self {
        AnyPattern { searcher: sure.searcher, plan: sure.plan, outcome: PhantomData }
    }
}

/// As [`AnyPattern::parse`], so that a pattern can be a command-line argument.
impl FromStr for AnyPattern {
    type Err = SyntaxError;

    #[inline]
    fn from_str(pattern: &str) -> Result<AnyPattern, SyntaxError> {
        AnyPattern::parse(pattern)
    }
}

impl<T: Text + ?Sized, O> Clone for AnyPattern<T, O> {
    fn clone(&self) -> Self {
        AnyPattern {
            searcher: self.searcher.clone(),
            plan: self.plan.clone(),
            outcome: PhantomData,
        }
    }
}

impl<T: Text + ?Sized, O> fmt::Debug for AnyPattern<T, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("AnyPattern").field(&self.searcher.source).finish()
    }
}
