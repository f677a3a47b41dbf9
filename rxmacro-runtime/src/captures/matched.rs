//! The part of a pattern's captures that does not depend on the names of its groups.

use core::fmt;
use core::ops::{Deref, Range};

use rxmacro_matcher::UNSET;

use crate::text::Text;

/// Where a group matched, in bytes from the start of the input.
///
/// ```
/// use rxmacro::{Span, pattern};
///
/// let time = pattern!(r"(?<hour>\d+):(\d+)(pm)?").find("at 11:59").unwrap();
/// assert_eq!(time.spans().hour, Span { start: 3, end: 5 });
/// assert_eq!(time.spans().2.range(), 6..8);
/// assert_eq!(time.spans().3, None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl Span {
    /// `start..end`, for slicing the input.
    #[inline]
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// What the captures of every pattern can do.
///
/// Each pattern has a struct of its own, with a field for each named group. That struct
/// dereferences to this one, and this one to a tuple of the groups by number. There is no need to
/// name this type, and its parameters are not stable.
///
/// ```
/// let c = rxmacro::pattern!(r"(?<key>\w+)=(\w+)?").find_iter("a=1 b=").last().unwrap();
/// assert_eq!((c.key, c.1, c.2), ("b", "b", None));
/// assert_eq!((c.as_str(), c.range(), c.start(), c.end()), ("b=", 4..6, 4, 6));
/// assert_eq!(c.spans().key.range(), 4..5);
/// assert_eq!(c.index(), 1);
/// assert_eq!(Vec::from_iter(c.groups()), [Some("b"), None]);
/// ```
pub struct Match<'t, T: ?Sized, Texts, Spans, const N: usize> {
    // Oddly named, so that a misspelt group is never taken for a private field.
    __groups: Groups<'t, T, N>,
    __texts: Texts,
    __spans: Spans,
}

/// The `N` groups of a match, untyped.
pub struct Groups<'t, T: ?Sized, const N: usize> {
    pub(crate) text: &'t T,
    pub(crate) bounds: [(usize, usize); N],
    pub(crate) offset: usize,
    pub(crate) index: usize,
}

impl<'t, T: Text + ?Sized, Texts, Spans, const N: usize> Match<'t, T, Texts, Spans, N> {
    #[doc(hidden)]
    #[cfg_attr(optimized, inline(always))]
    pub fn __new(groups: Groups<'t, T, N>, texts: Texts, spans: Spans) -> Self {
        Match { __groups: groups, __texts: texts, __spans: spans }
    }

    /// The offset of the match's first byte, from the start of the input.
    #[inline]
    pub fn start(&self) -> usize {
        self.__groups.offset.wrapping_add(self.__groups.bounds[0].0)
    }

    /// The offset after the match's last byte.
    #[inline]
    pub fn end(&self) -> usize {
        self.__groups.offset.wrapping_add(self.__groups.bounds[0].1)
    }

    /// `start()..end()`.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start()..self.end()
    }

    /// How many matches came before this one in this call, kept ones included.
    #[inline]
    pub fn index(&self) -> usize {
        self.__groups.index
    }

    /// Where each group matched, under the same names and numbers.
    #[inline]
    pub fn spans(&self) -> Spans
    where
        Spans: Clone,
    {
        self.__spans.clone()
    }

    /// The text of each group from 1 on, or `None` for one that took no part.
    #[doc(alias("get", "iter"))]
    #[inline]
    #[allow(clippy::implied_bounds_in_impls, reason = "rustdoc would lose the `Item`")]
    pub fn groups(
        &self,
    ) -> impl Iterator<Item = Option<&'t T>>
    + DoubleEndedIterator
    + ExactSizeIterator
    + Clone
    + use<'t, T, Texts, Spans, N> {
        let Groups { text, bounds, .. } = self.__groups;
        (1..N).map(move |number| group_text(text, bounds[number]))
    }

    #[inline]
    fn whole(&self) -> &'t T {
        let (start, end) = self.__groups.bounds[0];
        self.__groups.text.part(start, end)
    }
}

#[inline]
pub(crate) fn group_text<T: Text + ?Sized>(text: &T, (start, end): (usize, usize)) -> Option<&T> {
    (start != UNSET).then(|| text.part(start, end))
}

impl<'t, Texts, Spans, const N: usize> Match<'t, str, Texts, Spans, N> {
    /// The whole match.
    #[inline]
    pub fn as_str(&self) -> &'t str {
        self.whole()
    }
}

impl<'t, Texts, Spans, const N: usize> Match<'t, [u8], Texts, Spans, N> {
    /// The whole match of a byte pattern.
    ///
    /// ```
    /// let c = rxmacro::pattern!(b"caf.").find(b"un caf\xE9").unwrap();
    /// assert_eq!(c.as_bytes(), b"caf\xE9");
    /// ```
    #[inline]
    pub fn as_bytes(&self) -> &'t [u8] {
        self.whole()
    }
}

impl<T: ?Sized, Texts, Spans, const N: usize> Deref for Match<'_, T, Texts, Spans, N> {
    type Target = Texts;

    #[inline]
    fn deref(&self) -> &Texts {
        &self.__texts
    }
}

impl<T: ?Sized, Texts: Clone, Spans: Clone, const N: usize> Clone
    for Match<'_, T, Texts, Spans, N>
{
    fn clone(&self) -> Self {
        Match {
            __groups: Groups { ..self.__groups },
            __texts: self.__texts.clone(),
            __spans: self.__spans.clone(),
        }
    }
}

// Written from the untyped groups, because long tuples are not `Debug`.
impl<T: Text + ?Sized, Texts, Spans, const N: usize> fmt::Debug for Match<'_, T, Texts, Spans, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut groups = f.debug_map();
        for (number, &(start, end)) in self.__groups.bounds.iter().enumerate() {
            match start {
                UNSET => groups.entry(&number, &None::<()>),
                _ => groups.entry(&number, &self.__groups.text.part(start, end)),
            };
        }
        groups.finish()
    }
}

/// The body of `Debug` for a generated struct.
pub fn debug_captures(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    fields: &[(&str, &dyn fmt::Debug)],
) -> fmt::Result {
    let mut captures = f.debug_struct(name);
    for (name, value) in fields {
        captures.field(name, value);
    }
    captures.finish()
}
