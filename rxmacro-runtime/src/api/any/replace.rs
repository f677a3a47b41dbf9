//! Replacing the matches of any pattern with what a closure returns.

use alloc::borrow::Cow;

use super::AnyPattern;
use crate::captures::any::AnyCaptures;
use crate::failure::error::{Cause, Error, sure};
use crate::failure::outcome::{Outcome, Sure, SurePattern};
use crate::output::value::{ClosureValue, Written};
use crate::text::Text;
use crate::text::excerpt::Excerpt;

/// Holds for the outcome of a closure whose value `V` is no `Result`.
#[diagnostic::on_unimplemented(
    message = "this closure can fail: use `try_replace_all`",
    label = "the closure returns a `Result`"
)]
pub trait SureClosure<V> {}

#[diagnostic::do_not_recommend]
impl<V> SureClosure<V> for Sure {}

impl<T: Text + ?Sized, O: Outcome> AnyPattern<T, O> {
    /// Replaces every match with what the closure returns: a [`Replacement`](crate::Replacement),
    /// which may borrow from the text, or an `Option` of one, where `None` keeps the match. If nothing
    /// is replaced, the text is borrowed.
    ///
    /// For streams, edits and chains, use [`rewriter`](Self::rewriter); for a template such as `"$1"`,
    /// [`AnyRewriter::parse`](crate::AnyRewriter::parse).
    ///
    /// ```
    /// let pair = rxmacro::AnyPattern::parse(r"(?<key>\w+)=(?<value>\w+)?")?;
    /// assert_eq!(pair.replace_all("a=1 b=", |c| c.get("value")), "1 b=");
    /// assert_eq!(pair.replace_all("a=1 b=", |c| (c.index(), ':', c.as_str())), "0:a=1 1:b=");
    /// # Ok::<(), rxmacro::SyntaxError>(())
    /// ```
    pub fn replace_all<'t, V: ClosureValue<T, K>, K: Outcome + SureClosure<V>>(
        &self,
        text: &'t T,
        replace: impl FnMut(AnyCaptures<'t, T>) -> V,
    ) -> Cow<'t, T>
    where
        Self: SurePattern,
    {
        sure(self.try_replace_all(text, replace))
    }

    /// [`replace_all`](Self::replace_all) for any pattern, and for a closure that may also return its
    /// value in a `Result`.
    ///
    /// ```
    /// let number = rxmacro::AnyPattern::parse(r"\d+")?;
    /// let halve = |text| number.try_replace_all(text, |c| c.as_str().parse().map(|n: u8| n / 2));
    /// assert_eq!(halve("8 6").unwrap(), "4 3");
    /// assert_eq!(halve("8 600").unwrap_err().column(), 3);
    /// # Ok::<(), rxmacro::SyntaxError>(())
    /// ```
    ///
    /// # Errors
    /// If the closure returns `Err`, the budget runs out, or a group does not parse.
    pub fn try_replace_all<'t, V: ClosureValue<T, K>, K: Outcome>(
        &self,
        text: &'t T,
        mut replace: impl FnMut(AnyCaptures<'t, T>) -> V,
    ) -> Result<Cow<'t, T>, Error<K::Error>> {
        let mut editor = self.editor(text);
        while let Some(captures) =
            editor.try_next_match().map_err(|error| error.map(|never| match never {}))?
        {
            let (start, end) = (captures.start(), captures.end());
            if let Written(Some(error)) = editor.write(|out| replace(captures).write(out)) {
                let matched = Excerpt::of(text.part(start, end));
                return Err(Error::new(Cause::Closure(error), Some(matched)).within(text, start));
            }
        }
        Ok(editor.finish())
    }
}
