//! One type for any rule.

use alloc::borrow::Cow;
use core::any::Any;
use core::fmt;

use rxmacro_matcher::{Plan, Shared, Verdict};

use crate::api::edits::Edits;
use crate::api::rewriter::Rewriter;
use crate::failure::error::{Error, sure};
use crate::failure::outcome::{Fails, Fits, MayFail, Outcome, Sure, SureRule};
use crate::failure::syntax::{SyntaxError, Warning};
use crate::rule::{Erased, Job, Options, Parsed, Rule, SharedRule, SharedStages, Stage, Stages};
use crate::text::Text;

/// Any rule that can be shared, under one type: for a `static`, a field, a `Vec` or a parameter, and
/// for rules that are known only at run time.
///
/// `T` is the input, `str` or `[u8]`, and `O` the [`Outcome`]. A rule that cannot fail goes wherever
/// one that can is wanted, so `AnyRewriter<str, MayFail>` holds both kinds. A rule of `rewrite!`
/// keeps its generated matcher, and a clone is cheap.
///
/// ```
/// use rxmacro::{AnyRewriter, rewrite};
///
/// static SQUEEZE: AnyRewriter = AnyRewriter::new(rewrite!(r"\s{2,}" => " "));
/// assert_eq!(SQUEEZE.replace_all("a  b  c"), "a b c");
/// assert_eq!(SQUEEZE.replace_first("a  b  c"), "a b  c");
///
/// let name = String::from("Ada");
/// let filters: Vec<AnyRewriter> = vec![
///     SQUEEZE.clone(),
///     rewrite!("@me" => move |_| &name).into(),
///     AnyRewriter::parse(r"(?<day>\d+)/(?<month>\d+)", "$month-$day")?,
/// ];
/// // Each in turn, as with `then`.
/// let all: AnyRewriter = filters.into_iter().collect();
///
/// let mut out = String::new();
/// assert_eq!(all.replace_into("@me,  10/12", &mut out), 3);
/// assert_eq!(out, "Ada, 12-10");
/// # Ok::<(), rxmacro::SyntaxError>(())
/// ```
#[doc(alias("Regex", "RegexBuilder", "LazyLock", "static"))]
#[must_use = "a rewriter does nothing until it is given a text"]
pub struct AnyRewriter<T: Text + ?Sized = str, O: Outcome = Sure> {
    rule: Erased<T, O>,
    /// These apply through the [`Rewriter`] that is made for each call.
    options: Options,
}

/// A rule that [`AnyRewriter::new`] can take in a constant: one whose closures capture nothing.
#[diagnostic::on_unimplemented(
    message = "`AnyRewriter::new` takes a rule that captures nothing",
    label = "use `AnyRewriter::from`, or `.into()`",
    note = "`new` is a `const fn`, so it cannot allocate room for what a closure holds"
)]
pub trait Constant: Copy {}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<R: Copy> Constant for R {}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<T: Text + ?Sized> SureRule for AnyRewriter<T, Sure> {}

impl AnyRewriter {
    /// A rule whose pattern and template are known only at run time.
    ///
    /// Both mean what the same literals do in `rewrite!`, and the rule has the same engine and time
    /// bound. The pattern must be plain, as for [`AnyPattern::parse`](crate::AnyPattern::parse); for any
    /// other, use [`parse_extended`](AnyRewriter::parse_extended). A group may have any name that `regex`
    /// takes. Where the macro would warn, the rule has [`warnings`](Self::warnings).
    ///
    /// ```
    /// let swap = rxmacro::AnyRewriter::parse(r"(?<src.ip>\S+) > (\S+)", "$2 < ${src.ip}")?;
    /// assert_eq!(swap.replace_all("::1 > ::2"), "::2 < ::1");
    /// # Ok::<(), rxmacro::SyntaxError>(())
    /// ```
    ///
    /// # Errors
    /// The first mistake, such as a reference to no group; a part of the pattern that is not plain; or
    /// a limit of size or nesting that it passes.
    #[inline]
    pub fn parse(pattern: &str, template: &str) -> Result<AnyRewriter, SyntaxError> {
        AnyRewriter::parse_all([(pattern, template)])
    }

    /// Several patterns and templates in one pass, as in `rewrite!`: the leftmost match wins, at the
    /// same place the earlier rule wins, and no replacement is scanned again. To run rules in turn
    /// instead, [`parse`](Self::parse) each and collect them.
    ///
    /// ```
    /// use rxmacro::AnyRewriter;
    ///
    /// let swap = AnyRewriter::parse_all([("x", "y"), ("y", "x")])?;
    /// assert_eq!(swap.replace_all("xy"), "yx");
    ///
    /// let error = AnyRewriter::parse_all([("(a)", "$1"), ("b", "$1")]).unwrap_err();
    /// assert_eq!((error.rule(), error.is_in_template()), (1, true));
    /// # Ok::<(), rxmacro::SyntaxError>(())
    /// ```
    ///
    /// # Errors
    /// As for `parse`, with the index of the [rule](SyntaxError::rule). There may be 1,000 rules, with
    /// 1,000,000 bytes of patterns, and together they must keep to the limit on size.
    pub fn parse_all<P: AsRef<str>, R: AsRef<str>>(
        pairs: impl IntoIterator<Item = (P, R)>,
    ) -> Result<AnyRewriter, SyntaxError> {
        Ok(AnyRewriter::of(Parsed::<str, Sure>::new(pairs)?))
    }
}

impl AnyRewriter<[u8]> {
    /// [`parse`](AnyRewriter::parse) for a rule over bytes. As in a byte string of `rewrite!`,
    /// Unicode is off unless `(?u)` turns it on.
    ///
    /// ```
    /// let to_ascii = rxmacro::AnyRewriter::parse_bytes(r"\xE9", "e")?;
    /// assert_eq!(*to_ascii.replace_all(b"caf\xE9"), *b"cafe");
    /// # Ok::<(), rxmacro::SyntaxError>(())
    /// ```
    ///
    /// # Errors
    /// As for `parse`.
    pub fn parse_bytes(
        pattern: impl AsRef<[u8]>,
        template: impl AsRef<[u8]>,
    ) -> Result<AnyRewriter<[u8]>, SyntaxError> {
        AnyRewriter::parse_all_bytes([(pattern, template)])
    }

    /// [`parse_all`](AnyRewriter::parse_all) for rules over bytes, each of which is read as by
    /// [`parse_bytes`](Self::parse_bytes).
    ///
    /// # Errors
    /// As for `parse_all`.
    pub fn parse_all_bytes<P: AsRef<[u8]>, R: AsRef<[u8]>>(
        pairs: impl IntoIterator<Item = (P, R)>,
    ) -> Result<AnyRewriter<[u8]>, SyntaxError> {
        Ok(AnyRewriter::of(Parsed::<[u8], Sure>::new(pairs)?))
    }
}

impl AnyRewriter<str, MayFail> {
    /// [`parse`](AnyRewriter::parse) for every pattern that `rewrite!` takes: also with look-around of
    /// any length, backreferences, atomic groups and calls. A search with those has a budget, and so the
    /// result has only the `try_` methods.
    ///
    /// ```
    /// let once = rxmacro::AnyRewriter::parse_extended(r"\b(\w+)(?: \1\b)+", "$1")?;
    /// assert_eq!(once.try_replace_all("in the the end")?, "in the end");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// The first mistake, or a limit of size or nesting that the pattern passes.
    #[inline]
    pub fn parse_extended(pattern: &str, template: &str) -> Result<Self, SyntaxError> {
        AnyRewriter::parse_all_extended([(pattern, template)])
    }

    /// [`parse_all`](AnyRewriter::parse_all) for rules that are each read as by
    /// [`parse_extended`](Self::parse_extended). The plain ones among them keep their linear time.
    ///
    /// # Errors
    /// As for `parse_all`, but that every pattern is taken.
    pub fn parse_all_extended<P: AsRef<str>, R: AsRef<str>>(
        pairs: impl IntoIterator<Item = (P, R)>,
    ) -> Result<Self, SyntaxError> {
        Ok(AnyRewriter::of(Parsed::<str, MayFail>::new(pairs)?))
    }
}

impl AnyRewriter<[u8], MayFail> {
    /// [`parse_extended`](AnyRewriter::parse_extended) for a rule over bytes, with Unicode off as in
    /// [`parse_bytes`](AnyRewriter::parse_bytes).
    ///
    /// # Errors
    /// As for `parse_extended`.
    pub fn parse_extended_bytes(
        pattern: impl AsRef<[u8]>,
        template: impl AsRef<[u8]>,
    ) -> Result<Self, SyntaxError> {
        AnyRewriter::parse_all_extended_bytes([(pattern, template)])
    }

    /// [`parse_all_extended`](AnyRewriter::parse_all_extended) for rules over bytes.
    ///
    /// # Errors
    /// As for `parse_all_extended`.
    pub fn parse_all_extended_bytes<P: AsRef<[u8]>, R: AsRef<[u8]>>(
        pairs: impl IntoIterator<Item = (P, R)>,
    ) -> Result<Self, SyntaxError> {
        Ok(AnyRewriter::of(Parsed::<[u8], MayFail>::new(pairs)?))
    }
}

impl<T: Text + ?Sized, O: Outcome> AnyRewriter<T, O> {
    /// A rule, or else one that changes nothing.
    fn of<R>(rule: Option<R>) -> Self
    where
        Self: From<Rewriter<R>>,
    {
        rule.map_or_else(|| Self::from_iter([]), |rule| Rewriter::new(rule).into())
    }

    /// For a `static` or a `const`: takes a rule that captures nothing, or a chain of up to three. For
    /// any other rule that can be shared, write `.into()`.
    pub const fn new<R>(rewriter: Rewriter<R>) -> Self
    where
        R: SharedRule<Input = T, Outcome: Fits<O, R>> + Constant + Send + Sync + 'static,
    {
        AnyRewriter { rule: Erased::inline(rewriter.rule), options: rewriter.options }
    }

    /// Replaces every match. If nothing is replaced, the text is borrowed, not copied.
    #[inline]
    pub fn replace_all<'t>(&self, text: &'t T) -> Cow<'t, T>
    where
        Self: SureRule,
    {
        sure(self.try_replace_all(text))
    }

    /// Replaces the first match. One that its closure keeps does not count.
    #[doc(alias = "replace")]
    #[inline]
    pub fn replace_first<'t>(&self, text: &'t T) -> Cow<'t, T>
    where
        Self: SureRule,
    {
        sure(self.try_replace_first(text))
    }

    /// Appends the rewritten text to a `String` (a `Vec<u8>` for a byte rule), and counts the
    /// replacements.
    #[inline]
    pub fn replace_into(&self, text: &T, buffer: &mut T::Owned) -> usize
    where
        Self: SureRule,
    {
        sure(self.try_replace_into(text, buffer))
    }

    /// What `rewrite!` would have warned of, in the order of the rules; for rules that were collected,
    /// the warnings of each in turn. A compiled rule has none, since the compiler has shown them.
    pub fn warnings(&self) -> &[Warning] {
        self.rule.get().warnings()
    }

    /// The replacements that [`replace_all`](Self::replace_all) would make, to look at or choose from
    /// before they are made.
    #[inline]
    pub fn edits<'t>(&self, text: &'t T) -> Edits<'t, T>
    where
        Self: SureRule,
    {
        sure(self.try_edits(text))
    }

    /// Lends the rule for all else: limits, chains, recursion and streams.
    ///
    /// ```
    /// let mask = rxmacro::AnyRewriter::parse(r"\d", "#")?;
    /// assert_eq!(mask.rewriter().limit(2).replace_all("1 2 3"), "# # 3");
    ///
    /// let twice: rxmacro::AnyRewriter = mask.into_rewriter().limit(2).into();
    /// assert_eq!(twice.replace_all("1 2 3"), "# # 3");
    /// # Ok::<(), rxmacro::SyntaxError>(())
    /// ```
    #[inline]
    pub fn rewriter(&self) -> Rewriter<&Self> {
        Rewriter { rule: self, options: self.options }
    }

    /// Gives the rule away for limits, chains, recursion and streams. Unlike that of
    /// [`rewriter`](Self::rewriter), the result borrows nothing, so it can become an `AnyRewriter`
    /// again.
    pub fn into_rewriter(self) -> Rewriter<Self> {
        Rewriter { options: self.options, rule: self }
    }
}

/// # The `try_` methods
/// Each does what its twin above does, for any rule; one that can fail has only these. The first
/// failure ends the call, and the [`Error`] has its line, its column and its cause.
///
/// ```
/// use rxmacro::{AnyRewriter, MayFail, rewrite};
///
/// static HALVE: AnyRewriter<str, MayFail> =
///     AnyRewriter::new(rewrite!(r"(?<n>\d+)" where n: u8 => |c| c.n / 2));
/// assert_eq!(HALVE.try_replace_all("8 6")?, "4 3");
/// assert_eq!(HALVE.try_replace_first("8 600")?, "4 600");
/// assert!(HALVE.try_replace_into("8 600", &mut String::new()).is_err());
/// # Ok::<(), rxmacro::Error>(())
/// ```
impl<T: Text + ?Sized, O: Outcome> AnyRewriter<T, O> {
    /// [`replace_all`](Self::replace_all), in a `Result`.
    #[inline]
    pub fn try_replace_all<'t>(&self, text: &'t T) -> Result<Cow<'t, T>, Error<O::Error>> {
        self.rewriter().try_replace_all(text)
    }

    /// [`replace_first`](Self::replace_first), in a `Result`.
    #[inline]
    pub fn try_replace_first<'t>(&self, text: &'t T) -> Result<Cow<'t, T>, Error<O::Error>> {
        self.rewriter().try_replace_first(text)
    }

    /// [`replace_into`](Self::replace_into), in a `Result`. After an error the buffer is as it was.
    #[inline]
    pub fn try_replace_into(
        &self,
        text: &T,
        buffer: &mut T::Owned,
    ) -> Result<usize, Error<O::Error>> {
        self.rewriter().try_replace_into(text, buffer)
    }

    /// [`edits`](Self::edits), in a `Result`.
    #[inline]
    pub fn try_edits<'t>(&self, text: &'t T) -> Result<Edits<'t, T>, Error<O::Error>> {
        self.rewriter().try_edits(text)
    }
}

impl<R, O: Outcome> From<Rewriter<R>> for AnyRewriter<R::Input, O>
where
    R: SharedRule<Outcome: Fits<O, R>> + Send + Sync + 'static,
{
    fn from(rewriter: Rewriter<R>) -> Self {
        AnyRewriter { rule: Erased::shared(rewriter.rule), options: rewriter.options }
    }
}

macro_rules! widen {
    ($([$($E:ident)?] $From:ty => $To:ty;)*) => {$(
        impl<T: Text + ?Sized, $($E)?> From<AnyRewriter<T, $From>> for AnyRewriter<T, $To> {
            fn from(narrow: AnyRewriter<T, $From>) -> Self {
                narrow.into_rewriter().into()
            }
        }
    )*};
}

widen! {
    [] Sure => MayFail;
    [E] Sure => Fails<E>;
    [E] MayFail => Fails<E>;
}

/// Each rule rewrites the output of the one before it, as with [`Rewriter::then`]. To add rules
/// one at a time with `then` and `into` copies the list each time, so collect them if they are many.
impl<T: Text + ?Sized, O: Outcome> FromIterator<Self> for AnyRewriter<T, O> {
    fn from_iter<I: IntoIterator<Item = Self>>(rules: I) -> Self {
        let (rule, options) = Erased::chain(rules.into_iter().map(|any| (any.rule, any.options)));
        AnyRewriter { rule, options }
    }
}

impl<T: Text + ?Sized, O: Outcome> Rule for AnyRewriter<T, O> {
    type Input = T;
    type Outcome = O;
}

#[doc(hidden)]
impl<T: Text + ?Sized, O: Outcome> Stages<T, O::Error> for AnyRewriter<T, O> {
    #[inline]
    fn stages(&self) -> usize {
        self.rule.get().stages()
    }

    fn stage(&self, stage: usize) -> Stage<'_> {
        self.rule.get().stage(stage)
    }

    #[inline]
    fn check(&self, text: &T) -> Option<Verdict> {
        self.rule.check(text)
    }

    fn run(&mut self, stage: usize, job: &mut Job<'_, T>) -> Result<(), Error<O::Error>> {
        self.run_shared(stage, job)
    }
}

#[doc(hidden)]
impl<T: Text + ?Sized, O: Outcome> SharedStages<T, O::Error> for AnyRewriter<T, O> {
    fn plan(&self) -> Option<Shared<Plan>> {
        self.rule.plan.clone()
    }

    #[inline]
    fn run_shared(&self, stage: usize, job: &mut Job<'_, T>) -> Result<(), Error<O::Error>> {
        self.rule.get().run(stage, job)
    }

    fn warnings(&self) -> &[Warning] {
        self.rule.get().warnings()
    }

    fn visit_erased(&mut self, first: usize, visit: &mut dyn FnMut(usize, &mut dyn Any))
    where
        Self: 'static,
    {
        visit(first, &mut self.rule);
    }
}

impl<T: Text + ?Sized, O: Outcome> Clone for AnyRewriter<T, O> {
    fn clone(&self) -> Self {
        AnyRewriter { rule: self.rule.clone(), options: self.options }
    }
}

impl<T: Text + ?Sized, O: Outcome> fmt::Debug for AnyRewriter<T, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AnyRewriter").finish_non_exhaustive()
    }
}
