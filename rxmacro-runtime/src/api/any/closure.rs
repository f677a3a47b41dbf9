//! A rule of any pattern and a closure.

use core::fmt;
use core::marker::PhantomData;

use rxmacro_matcher::{Plan, Shared};

use super::AnyPattern;
use super::searcher::Searcher;
use crate::api::rewriter::Rewriter;
use crate::captures::any::AnyCaptures;
use crate::failure::error::Error;
use crate::failure::outcome::Outcome;
use crate::failure::syntax::Warning;
use crate::output::value::ClosureValue;
use crate::rule::{Job, Rule, SharedStages, Stage, Stages, pass, with_slots};
use crate::text::Text;

impl<T: Text + ?Sized, O: Outcome> AnyPattern<T, O> {
    /// A rule that replaces each match with what the closure returns: for limits, chains, edits and
    /// streams. It holds a cheap clone of the pattern.
    ///
    /// The closure returns what one in `rewrite!` does, and may change what it captures. In a stream,
    /// the offsets of its captures count from the start of the input.
    ///
    /// ```
    /// use rxmacro::{AnyPattern, rewrite};
    ///
    /// let price = AnyPattern::parse(r"(?<=\$)\d{1,6}")?;
    /// let mut total = 0;
    /// let double = price.rewriter(|c| {
    ///     let amount: u32 = c.as_str().parse().ok()?;
    ///     total += amount;
    ///     Some(2 * amount)
    /// });
    ///
    /// let mut out = Vec::new();
    /// double.then(rewrite!(r"\$" => "USD ")).stream("3 at $20, $1".as_bytes(), &mut out)?;
    /// assert_eq!((&out[..], total), (&b"3 at USD 40, USD 2"[..], 21));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// As with a closure in `regex`, its value cannot borrow from the captures, since a stream's text is
    /// soon gone: write `c.get(1).map(str::to_owned)`. That of [`replace_all`](Self::replace_all) can.
    ///
    /// # Sharing
    /// For [`by_ref`](Rewriter::by_ref) and [`AnyRewriter`](crate::AnyRewriter) the closure must be `Fn`.
    /// The compiler takes one that is written in the call for `FnMut`, so give it a name first.
    ///
    /// ```
    /// use rxmacro::{AnyCaptures, AnyPattern, AnyRewriter};
    ///
    /// let shout = |c: AnyCaptures| c.as_str().to_uppercase();
    /// let rule: AnyRewriter = AnyPattern::parse(r"\w+!")?.rewriter(shout).into();
    /// assert_eq!(rule.replace_all("oh no!"), "oh NO!");
    /// # Ok::<(), rxmacro::SyntaxError>(())
    /// ```
    pub fn rewriter<F, V, K>(&self, replace: F) -> Rewriter<WithClosure<T, O, F, K>>
    where
        F: FnMut(AnyCaptures<'_, T>) -> V,
        V: ClosureValue<T, K>,
        K: Outcome,
    {
        Rewriter::new(WithClosure { pattern: self.searcher.clone(), replace, types: PhantomData })
    }
}

/// The rule of [`AnyPattern::rewriter`]: a pattern with the outcome `O`, and a closure `F` with the
/// outcome `K`.
pub struct WithClosure<T: Text + ?Sized, O, F, K> {
    pattern: Shared<Searcher<T>>,
    replace: F,
    types: PhantomData<fn() -> (O, K)>,
}

impl<T: Text + ?Sized, O: Outcome, F, V, K: Outcome> Rule for WithClosure<T, O, F, K>
where
    F: FnMut(AnyCaptures<'_, T>) -> V,
    V: ClosureValue<T, K>,
{
    type Input = T;
    type Outcome = O::With<K>;
}

#[doc(hidden)]
impl<T: Text + ?Sized, O, F, V, K: Outcome> Stages<T, K::Error> for WithClosure<T, O, F, K>
where
    F: FnMut(AnyCaptures<'_, T>) -> V,
    V: ClosureValue<T, K>,
{
    fn stage(&self, _: usize) -> Stage<'_> {
        Stage::planned(&self.pattern.plan)
    }

    fn run(&mut self, _: usize, job: &mut Job<'_, T>) -> Result<(), Error<K::Error>> {
        run(&self.pattern, &mut self.replace, job)
    }
}

#[doc(hidden)]
impl<T: Text + ?Sized, O, F, V, K: Outcome> SharedStages<T, K::Error> for WithClosure<T, O, F, K>
where
    F: Fn(AnyCaptures<'_, T>) -> V,
    V: ClosureValue<T, K>,
{
    fn plan(&self) -> Option<Shared<Plan>> {
        Some(self.pattern.plan.clone())
    }

    fn run_shared(&self, _: usize, job: &mut Job<'_, T>) -> Result<(), Error<K::Error>> {
        run(&self.pattern, &self.replace, job)
    }

    fn warnings(&self) -> &[Warning] {
        &self.pattern.warnings
    }
}

fn run<T: Text + ?Sized, V: ClosureValue<T, K>, K: Outcome>(
    pattern: &Searcher<T>,
    mut replace: impl FnMut(AnyCaptures<'_, T>) -> V,
    job: &mut Job<'_, T>,
) -> Result<(), Error<K::Error>> {
    let plan = &*pattern.plan;
    with_slots(pattern.slots, |slots| {
        pass(
            job,
            slots,
            |input, cache, slots| (pattern.find)(plan, input, cache, slots),
            |found, out| Ok(out.value(replace(pattern.captures(found)?))),
        )
    })
}

impl<T: Text + ?Sized, O, F: Clone, K> Clone for WithClosure<T, O, F, K> {
    fn clone(&self) -> Self {
        let (pattern, replace) = (self.pattern.clone(), self.replace.clone());
        WithClosure { pattern, replace, types: PhantomData }
    }
}

impl<T: Text + ?Sized, O, F, K> fmt::Debug for WithClosure<T, O, F, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("WithClosure").field(&self.pattern.source).finish()
    }
}
