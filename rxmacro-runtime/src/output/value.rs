//! Writing what a rule gives for one match: a template, or what a closure returns. That is a
//! replacement, perhaps in an `Option`, perhaps in a `Result`.

use crate::captures::found::Found;
use crate::captures::typed::Unparsed;
use crate::failure::outcome::{Fails, Join, Outcome, Sure};
use crate::output::replacement::Replacement;
use crate::output::sink::Sink;
use crate::text::Text;

/// The output, as seen from one match. Nothing is copied until a replacement is certain, so a text
/// whose matches are all kept is never copied at all.
pub struct Output<'a, T: ?Sized> {
    pub(crate) sink: &'a mut Sink<T>,
    pub(crate) text: &'a T,
    /// The text between the last replacement and this match, until it is written.
    pub(crate) gap: Option<(usize, usize)>,
}

impl<T: Text + ?Sized> Output<'_, T> {
    /// Commits to replacing the match.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn sink(&mut self) -> &mut Sink<T> {
        if let Some((start, end)) = self.gap.take() {
            self.sink.push_part(self.text, start, end);
        }
        self.sink
    }

    /// Writes what a closure returned.
    #[cfg_attr(optimized, inline(always))]
    pub fn value<K: Outcome>(&mut self, value: impl ClosureValue<T, K>) -> Written<K> {
        value.write(self)
    }

    /// Writes a string, whether the output is text or bytes.
    #[cfg_attr(optimized, inline(always))]
    pub fn text(&mut self, text: &str) {
        self.sink().push_str(text);
    }

    /// Writes a fixed piece of a template.
    #[cfg_attr(optimized, inline(always))]
    pub fn literal(&mut self, text: &T) {
        self.sink().push_text(text);
    }

    /// Writes a group that a template refers to.
    #[cfg_attr(optimized, inline(always))]
    pub fn group(&mut self, found: &Found<'_, '_, T>, group: usize) {
        let (start, end) = found.bounds(group);
        self.sink().push_part(found.text, start, end);
    }

    /// Writes the text before the match, which each template would otherwise do for itself.
    #[cfg_attr(optimized, inline(always))]
    pub fn begin(&mut self) {
        self.sink();
    }

    /// Ends a template.
    #[cfg_attr(optimized, inline(always))]
    pub fn done(&mut self) -> Written<Sure> {
        self.begin();
        Written(None)
    }
}

/// A [`Replacement`], or an `Option` of one, whose `None` keeps the match.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a replacement",
    label = "this cannot take the place of a match",
    note = "a replacement is a string, a `char`, a number, `rxmacro::display(x)`, or a tuple of \
            these; in a byte rule also `&[u8]` or `Vec<u8>`",
    note = "it may come in an `Option`, whose `None` keeps the match",
    note = "a tuple holds no `Option`: for a group that can be absent, write `c.2.unwrap_or(\"\")`"
)]
pub trait MaybeReplacement<T: Text + ?Sized> {
    #[doc(hidden)]
    type Chosen: Replacement<T>;

    #[doc(hidden)]
    fn chosen(&self) -> Option<&Self::Chosen>;
}

/// What a closure may return: a [`Replacement`], an `Option` of one, or a `Result` of either.
///
/// `None` keeps the match, and `Err` ends the call. `K` is [`Fails<E>`] for a `Result<_, E>`, and else
/// [`Sure`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a replacement",
    label = "this cannot take the place of a match",
    note = "a closure returns a string, a `char`, a number, `rxmacro::display(x)`, or a tuple of \
            these; in a byte rule also `&[u8]` or `Vec<u8>`",
    note = "the value may come in an `Option`, whose `None` keeps the match, and that in a `Result`",
    note = "a tuple holds no `Option`: for a group that can be absent, write `c.2.unwrap_or(\"\")`"
)]
pub trait ClosureValue<T: Text + ?Sized, K: Outcome> {
    #[doc(hidden)]
    fn write(self, out: &mut Output<'_, T>) -> Written<K>;
}

// With `T` generic these would overlap, since coherence does not know that `Text` is sealed.
macro_rules! values {
    ($($T:ty),*) => {$(
        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<R: Replacement<$T>> MaybeReplacement<$T> for R {
            #[doc(hidden)]
            type Chosen = R;

            #[doc(hidden)]
            #[cfg_attr(optimized, inline(always))]
            fn chosen(&self) -> Option<&R> {
                Some(self)
            }
        }

        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<R: Replacement<$T>> MaybeReplacement<$T> for Option<R> {
            type Chosen = R;

            #[cfg_attr(optimized, inline(always))]
            fn chosen(&self) -> Option<&R> {
                self.as_ref()
            }
        }

        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<C: MaybeReplacement<$T>> ClosureValue<$T, Sure> for C {
            #[doc(hidden)]
            #[cfg_attr(optimized, inline(always))]
            fn write(self, out: &mut Output<'_, $T>) -> Written<Sure> {
                if let Some(replacement) = self.chosen() {
                    replacement.write_to(out.sink());
                }
                Written(None)
            }
        }

        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<C: MaybeReplacement<$T>, E> ClosureValue<$T, Fails<E>> for Result<C, E> {
            #[cfg_attr(optimized, inline(always))]
            fn write(self, out: &mut Output<'_, $T>) -> Written<Fails<E>> {
                Written(self.map(|choice| choice.write(out)).err())
            }
        }
    )*};
}

values!(str, [u8]);

/// What is left of a value once it is written: its error, if it had one.
pub struct Written<K: Outcome>(pub(crate) Option<K::Error>);

/// What the code of a rule gives.
pub type Replaced<K> = Result<Written<K>, Unparsed>;

/// Lets the rules of one `rewrite!` differ in their outcomes. Each rule is a leaf of a balanced tree
/// of these, from which the compiler infers the outcome of the whole.
pub enum Either<A: Outcome, B: Outcome> {
    Left(Written<A>),
    Right(Written<B>),
}

impl<A: Outcome, B: Outcome> Either<A, B> {
    #[cfg_attr(optimized, inline(always))]
    pub fn join<K: Outcome>(self) -> Written<K>
    where
        A: Join<B, K>,
    {
        Written(match self {
            Either::Left(Written(error)) => error.map(A::LEFT),
            Either::Right(Written(error)) => error.map(A::RIGHT),
        })
    }
}

/// Runs the code of one rule among many, as a function of its own.
#[inline(never)]
pub fn outlined<K: Outcome>(rule: impl FnOnce() -> Replaced<K>) -> Replaced<K> {
    rule()
}
