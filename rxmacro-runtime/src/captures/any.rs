//! The captures of a pattern whose groups are not known to the compiler.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;
use core::ops::Range;

use rxmacro_matcher::UNSET;
use smallvec::SmallVec;

use crate::captures::found::Found;
use crate::captures::matched::{Span, group_text};
use crate::text::Text;

/// A match of an [`AnyPattern`](crate::AnyPattern). Its groups are looked up by number or by name.
///
/// ```
/// let pair = rxmacro::AnyPattern::parse(r"(?<key>\w+)=(\w+)?")?;
/// let c = pair.find_iter("a=1 b=").last().unwrap();
///
/// assert_eq!((c.get("key"), c.get(1), c.get(2), c.get("value")), (Some("b"), Some("b"), None, None));
/// assert_eq!(c.span("key").unwrap().range(), 4..5);
/// assert_eq!(Vec::from_iter(c.groups()), [Some("b"), None]);
/// assert_eq!((c.as_str(), c.range(), c.start(), c.end(), c.index()), ("b=", 4..6, 4, 6, 1));
/// # Ok::<(), rxmacro::SyntaxError>(())
/// ```
#[doc(alias = "Captures")]
pub struct AnyCaptures<'t, T: ?Sized = str> {
    text: &'t T,
    /// The start and the end of each group in turn.
    slots: SmallVec<[usize; INLINE]>,
    /// Where the text starts in the whole input.
    offset: usize,
    index: usize,
    names: Names,
}

/// How many slots need no allocation.
const INLINE: usize = 12;

/// The name and the number of each named group. A name may come more than once.
#[derive(Clone)]
pub(crate) enum Names {
    Static(&'static [(&'static str, usize)]),
    Shared(Arc<[(Box<str>, usize)]>),
}

impl Names {
    /// The name of the named group with this index among those.
    pub fn get(&self, index: usize) -> Option<&str> {
        match self {
            Names::Static(names) => Some(names.get(index)?.0),
            Names::Shared(names) => Some(&names.get(index)?.0),
        }
    }
}

/// What names a group: its number as a `usize`, or its name as a `&str` or a `&String`.
#[diagnostic::on_unimplemented(
    message = "a group is named by a `usize` or a `&str`, not by `{Self}`"
)]
pub trait GroupKey {
    #[doc(hidden)]
    fn key(&self) -> Result<usize, &str>;
}

impl GroupKey for usize {
    #[inline]
    fn key(&self) -> Result<usize, &str> {
        Ok(*self)
    }
}

impl<S: AsRef<str> + ?Sized> GroupKey for &S {
    #[inline]
    fn key(&self) -> Result<usize, &str> {
        Err((**self).as_ref())
    }
}

impl<'t, T: Text + ?Sized> AnyCaptures<'t, T> {
    /// `groups` does not count the whole match.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn new(found: &Found<'t, '_, T>, groups: usize, names: Names) -> Self {
        // To copy a fixed number of slots takes a few instructions, and any other number a call.
        let slots = match (found.slots.first_chunk(), 2 * (groups + 1)) {
            (Some(&inline), len @ ..=INLINE) => SmallVec::from_buf_and_len(inline, len),
            (_, len) => SmallVec::from_slice(&found.slots[..len]),
        };
        AnyCaptures { text: found.text, slots, offset: found.offset, index: found.index, names }
    }

    /// The text of the group with this number or name, or `None` if it took no part or there is no
    /// such group. Group 0 is the whole match.
    #[doc(alias = "name")]
    pub fn get(&self, group: impl GroupKey) -> Option<&'t T> {
        self.bounds(group).map(|span| self.text.part(span.start, span.end))
    }

    /// Where the group that [`get`](Self::get) gives matched.
    pub fn span(&self, group: impl GroupKey) -> Option<Span> {
        let Span { start, end } = self.bounds(group)?;
        Some(Span { start: self.offset.wrapping_add(start), end: self.offset.wrapping_add(end) })
    }

    /// Where a group lies in the text at hand.
    fn bounds(&self, group: impl GroupKey) -> Option<Span> {
        match (group.key(), &self.names) {
            (Ok(number), _) => self.numbered(number),
            (Err(name), Names::Static(names)) => self.named(names, name),
            (Err(name), Names::Shared(names)) => self.named(names, name),
        }
    }

    fn numbered(&self, number: usize) -> Option<Span> {
        let &[start, end] = self.slots.as_chunks().0.get(number)?;
        (start != UNSET).then_some(Span { start, end })
    }

    fn named(&self, names: &[(impl AsRef<str>, usize)], wanted: &str) -> Option<Span> {
        let mut groups = names.iter().filter(|(name, _)| name.as_ref() == wanted);
        groups.find_map(|&(_, number)| self.numbered(number))
    }

    /// The text of each group from 1 on, or `None` for one that took no part.
    #[allow(clippy::implied_bounds_in_impls, reason = "rustdoc would lose the `Item`")]
    pub fn groups(
        &self,
    ) -> impl Iterator<Item = Option<&'t T>> + DoubleEndedIterator + ExactSizeIterator + Clone + use<'t, T>
    {
        let (text, slots) = (self.text, self.slots.clone());
        (1..slots.len() / 2).map(move |at| group_text(text, (slots[2 * at], slots[2 * at + 1])))
    }

    /// The offset of the match's first byte.
    pub fn start(&self) -> usize {
        self.offset.wrapping_add(self.slots[0])
    }

    /// The offset after the match's last byte.
    pub fn end(&self) -> usize {
        self.offset.wrapping_add(self.slots[1])
    }

    /// `start()..end()`.
    pub fn range(&self) -> Range<usize> {
        self.start()..self.end()
    }

    /// How many matches came before this one in this call.
    pub fn index(&self) -> usize {
        self.index
    }
}

impl<'t> AnyCaptures<'t> {
    /// The whole match.
    #[inline]
    pub fn as_str(&self) -> &'t str {
        self.get(0).unwrap_or_default()
    }
}

impl<'t> AnyCaptures<'t, [u8]> {
    /// The whole match of a byte pattern.
    #[inline]
    pub fn as_bytes(&self) -> &'t [u8] {
        self.get(0).unwrap_or_default()
    }
}

impl<T: ?Sized> Clone for AnyCaptures<'_, T> {
    fn clone(&self) -> Self {
        AnyCaptures { slots: self.slots.clone(), names: self.names.clone(), ..*self }
    }
}

impl<T: Text + ?Sized> fmt::Debug for AnyCaptures<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("AnyCaptures ")?;
        f.debug_map().entries((0..self.slots.len() / 2).map(|at| (at, self.get(at)))).finish()
    }
}
