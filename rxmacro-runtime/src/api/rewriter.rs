//! The value that `rewrite!` gives, and its methods.

use alloc::borrow::{Cow, ToOwned};
use core::marker::PhantomData;
use core::{fmt, mem};

use crate::api::edits::Edits;
use crate::captures::found::Found;
use crate::failure::error::{Error, sure};
use crate::failure::outcome::{Join, Outcome, SureRule};
use crate::output::value::{Output, Replaced};
use crate::rule::{
    self, Cap, Compiled, Engine, ErrorOf, Options, Recursive, Rule, Rules, SharedRule, Then,
};

type Owned<R> = <<R as Rule>::Input as ToOwned>::Owned;

/// Rules, ready to run. `rewrite!` makes one, at no cost.
///
/// As with an iterator, the methods take `self`, which lets closures change their surroundings. A
/// rewriter is `Copy`, `Send` and `Sync` whenever its closures are; [`by_ref`](Self::by_ref) and
/// [`by_mut`](Self::by_mut) lend any other. [`Rule`] shows how a function returns one. Each
/// rule has a type of its own: for a `static`, a field or a table, make an
/// [`AnyRewriter`](crate::AnyRewriter) of it.
///
/// ```
/// let swap = rxmacro::rewrite!("left" => "right", "right" => "left");
/// assert_eq!(swap.replace_all("left, right"), "right, left");
/// assert_eq!(swap.replace_first("left, right"), "right, right");
/// ```
///
/// In the signatures, `Input` is `str`, or `[u8]` for a byte rule. The bound [`SureRule`] says that the
/// rule cannot fail; one that can has [the `try_` methods](#the-try_-methods) instead.
#[derive(Clone, Copy)]
#[must_use = "a rewriter does nothing until it is given a text"]
pub struct Rewriter<R> {
    pub(crate) rule: R,
    pub(crate) options: Options,
}

/// The closure must have been made apart from this call. Were it written as the argument, the bound
/// would decide its kind, rather than its body.
#[inline]
pub const fn rewriter<M, F, K>(_: PhantomData<M>, replace: F) -> Rewriter<Rules<M, F, K>>
where
    M: Compiled,
    F: FnOnce(&Found<'_, '_, M::Input>, &mut Output<'_, M::Input>) -> Replaced<K>,
    K: Outcome,
{
    // Each call would be one more function to compile for each rule.
    Rewriter { rule: Rules { replace, types: PhantomData }, options: Options::DEFAULT }
}

impl<R> Rewriter<R> {
    #[inline]
    pub(crate) const fn new(rule: R) -> Self {
        Rewriter { rule, options: Options::DEFAULT }
    }

    /// `self.rule`, which a `const fn` cannot move out of `self` by itself.
    #[allow(unsafe_code)]
    #[inline]
    const fn into_rule(self) -> R {
        // SAFETY: the original is forgotten, so the rule still has one owner.
        let rule = unsafe { (&raw const self.rule).read() };
        mem::forget(self);
        rule
    }

    /// Replaces every match. If nothing is replaced, the text is borrowed, not copied.
    ///
    /// ```
    /// use std::borrow::Cow;
    ///
    /// let mask = rxmacro::rewrite!(r"\d" => "#");
    /// assert_eq!(mask.replace_all("room 101"), "room ###");
    /// assert!(matches!(mask.replace_all("lobby"), Cow::Borrowed("lobby")));
    /// ```
    #[inline]
    pub fn replace_all(mut self, text: &R::Input) -> Cow<'_, R::Input>
    where
        R: Rule<Outcome: SureRule<R>>,
    {
        sure(rule::rewrite(self.rule.check(text), &mut self.rule, &self.options, text))
    }

    /// Replaces the first match, as `limit(1)` does. One that its closure keeps does not count.
    #[doc(alias = "replace")]
    #[inline]
    pub fn replace_first(self, text: &R::Input) -> Cow<'_, R::Input>
    where
        R: Rule<Outcome: SureRule<R>>,
    {
        self.limit(1).replace_all(text)
    }

    /// Appends the rewritten text to a `String` (a `Vec<u8>` for a byte rule), and counts the
    /// replacements.
    ///
    /// ```
    /// let mut log = String::from("> ");
    /// let count = rxmacro::rewrite!(r"\d" => "#").replace_into("1 or 2", &mut log);
    /// assert_eq!((count, &*log), (2, "> # or #"));
    /// ```
    #[inline]
    pub fn replace_into(self, text: &R::Input, buffer: &mut Owned<R>) -> usize
    where
        R: Rule<Outcome: SureRule<R>>,
    {
        sure(self.try_replace_into(text, buffer))
    }

    /// The replacements that [`replace_all`](Self::replace_all) would make, to look at or choose from
    /// before they are made. Closures run now, once for each match.
    ///
    /// ```
    /// let mut edits = rxmacro::rewrite!(r"\d+" => "#").edits("1, 22, 333");
    /// assert_eq!(edits.len(), 3);
    /// edits.retain(|edit| edit.matched() != "22");
    /// assert_eq!(edits.apply(), "#, 22, #");
    /// ```
    #[inline]
    pub fn edits(self, text: &R::Input) -> Edits<'_, R::Input>
    where
        R: Rule<Outcome: SureRule<R>>,
    {
        sure(self.try_edits(text))
    }

    /// Makes at most `count` replacements; 0 means none. A match that is kept does not count. In a
    /// [`then`](Self::then) chain the limit applies to each stage. Of two limits the lower holds.
    ///
    /// ```
    /// assert_eq!(rxmacro::rewrite!(r"\d" => "#").limit(2).replace_all("1 2 3"), "# # 3");
    /// ```
    #[doc(alias = "replacen")]
    #[inline]
    pub const fn limit(mut self, count: usize) -> Self {
        if count < self.options.limit {
            self.options.limit = count;
        }
        self
    }

    /// Has `next` rewrite this one's output. Counts add up, and positions are in each stage's own
    /// input.
    ///
    /// ```
    /// use rxmacro::rewrite;
    ///
    /// let tidy = rewrite!("<[^>]+>" => " ").then(rewrite!(" {2,}" => " "));
    /// assert_eq!(tidy.replace_all("a<br> <hr>b"), "a b");
    /// ```
    pub const fn then<N, K>(self, next: Rewriter<N>) -> Rewriter<Then<R, N, K>>
    where
        R: Rule<Outcome: Join<N::Outcome, K>>,
        N: Rule<Input = R::Input>,
        K: Outcome,
    {
        Rewriter::new(Then {
            first_options: self.options,
            first: self.into_rule(),
            second_options: next.options,
            second: next.into_rule(),
            from_first: R::Outcome::LEFT,
            from_second: R::Outcome::RIGHT,
        })
    }

    /// Rewrites each replacement in turn, as a text of its own. In a [`then`](Self::then) chain,
    /// each stage does so with its own replacements. A stage that was recursive already keeps its
    /// limits, but for those that are set again here.
    ///
    /// A match that leads to itself, with the same replacement, is an error that names the chain.
    /// So is one that goes past [`max_depth`](Self::max_depth), [`max_nested`](Self::max_nested) or
    /// [`max_bytes`](Self::max_bytes). Limits, counts, `index()` and the position of an error refer
    /// to outer matches only.
    ///
    /// ```
    /// let expand = rxmacro::rewrite!(r"\$(?<name>\w+)" => |c| match c.name {
    ///     "BIN" => Some("$HOME/bin"),
    ///     "HOME" => Some("/home/ada"),
    ///     "LOOP" => Some("($LOOP)"),
    ///     _ => None,
    /// })
    /// .recursive();
    ///
    /// assert_eq!(expand.try_replace_all("$BIN").unwrap(), "/home/ada/bin");
    /// assert_eq!(
    ///     expand.try_replace_all("$LOOP").unwrap_err().to_string(),
    ///     "line 1, column 1, at `$LOOP`: the replacements form a cycle: `$LOOP` -> `$LOOP`",
    /// );
    /// assert!(expand.max_depth(1).try_replace_all("$BIN").is_err());
    /// assert!(expand.max_nested(0).try_replace_all("$BIN").is_err());
    /// assert!(expand.max_bytes(10).try_replace_all("$BIN").is_err());
    /// ```
    pub const fn recursive(self) -> Rewriter<Recursive<R>> {
        Rewriter { options: self.options, rule: Recursive::new(self.into_rule()) }
    }

    /// Lends a rule that only reads its surroundings, but is not `Copy`.
    ///
    /// ```
    /// use rxmacro::{Rewriter, SharedRule, Sure, rewrite};
    ///
    /// fn sign(name: String) -> Rewriter<impl SharedRule<Input = str, Outcome = Sure>> {
    ///     rewrite!("@me" => move |_| &name)
    /// }
    ///
    /// let rule = sign("Ada".into());
    /// assert_eq!(rule.by_ref().replace_all("from @me"), "from Ada");
    /// assert_eq!(rule.by_ref().replace_all("to @me"), "to Ada");
    /// ```
    pub fn by_ref(&self) -> Rewriter<&R>
    where
        R: SharedRule,
    {
        Rewriter { rule: &self.rule, options: self.options }
    }

    /// Lends any rule, so that it keeps its state from one call to the next.
    ///
    /// ```
    /// let mut last = 0;
    /// let mut number = rxmacro::rewrite!("#" => |_| { last += 1; last });
    /// assert_eq!(number.by_mut().replace_all("# #"), "1 2");
    /// assert_eq!(number.by_mut().replace_all("#"), "3");
    /// ```
    pub fn by_mut(&mut self) -> Rewriter<&mut R> {
        Rewriter { rule: &mut self.rule, options: self.options }
    }

    /// What finds this rule's matches, and so which time bound holds. For a [`then`](Self::then) chain,
    /// it is that of the stage whose bound promises least.
    pub fn engine(&self) -> Engine
    where
        R: Rule,
    {
        let engines = (0..self.rule.stages()).map(|stage| self.rule.stage(stage).engine);
        engines.fold(Engine::Linear, Engine::weaker)
    }
}

/// # The `try_` methods
/// Each does what its twin above does, for any rule; one that can fail has only these. The first
/// failure ends the call, and the [`Error`] has its line, its column and its cause.
impl<R> Rewriter<R> {
    /// [`replace_all`](Self::replace_all), in a `Result`.
    #[inline]
    pub fn try_replace_all(
        mut self,
        text: &R::Input,
    ) -> Result<Cow<'_, R::Input>, Error<ErrorOf<R>>>
    where
        R: Rule,
    {
        rule::rewrite(self.rule.check(text), &mut self.rule, &self.options, text)
    }

    /// [`replace_first`](Self::replace_first), in a `Result`.
    #[inline]
    pub fn try_replace_first(self, text: &R::Input) -> Result<Cow<'_, R::Input>, Error<ErrorOf<R>>>
    where
        R: Rule,
    {
        self.limit(1).try_replace_all(text)
    }

    /// [`replace_into`](Self::replace_into), in a `Result`. After an error the buffer is as it was.
    ///
    /// ```
    /// let next = rxmacro::rewrite!(r"(?<n>\d+)" where n: u8 => |c| u32::from(c.n) + 1);
    /// let mut out = String::from("kept");
    /// assert!(next.try_replace_into("1 2 300", &mut out).is_err());
    /// assert_eq!(out, "kept");
    /// ```
    #[inline]
    pub fn try_replace_into(
        mut self,
        text: &R::Input,
        buffer: &mut Owned<R>,
    ) -> Result<usize, Error<ErrorOf<R>>>
    where
        R: Rule,
    {
        rule::append(self.rule.check(text), &mut self.rule, &self.options, text, buffer)
    }

    /// [`edits`](Self::edits), in a `Result`.
    #[inline]
    pub fn try_edits(mut self, text: &R::Input) -> Result<Edits<'_, R::Input>, Error<ErrorOf<R>>>
    where
        R: Rule,
    {
        Ok(Edits::new(text, rule::trace(&mut self.rule, self.options, text)?))
    }
}

/// # The limits of recursion
/// To go past one is an error of the kind [`RecursionLimit`](crate::ErrorKind::RecursionLimit).
impl<R> Rewriter<Recursive<R>> {
    /// Sets how deep replacements may nest, the outer one being 1. The default is 64.
    pub const fn max_depth(mut self, depth: usize) -> Self {
        self.rule.limits.depth = Cap::new(depth);
        self
    }

    /// Sets how many nested replacements one outer match may lead to. The default is a million.
    pub const fn max_nested(mut self, replacements: usize) -> Self {
        self.rule.limits.replacements = Cap::new(replacements);
        self
    }

    /// Sets how many bytes the replacements of one outer match may add up to, at all depths. The
    /// default is 64 MiB.
    pub const fn max_bytes(mut self, bytes: usize) -> Self {
        self.rule.limits.bytes = Cap::new(bytes);
        self
    }
}

impl<R> fmt::Debug for Rewriter<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rewriter").finish_non_exhaustive()
    }
}

/// For tests: makes a guarded matcher hand over to its automaton after this many units, and any other
/// that backtracks keep a memo from the start.
pub fn with_budget<R>(mut rewriter: Rewriter<R>, steps: u32) -> Rewriter<R> {
    rewriter.options.budget = Some(steps);
    rewriter
}
