//! What an expansion is handed for each match: where the groups are.

use core::cell::Cell;

use rxmacro_matcher::UNSET;
use rxmacro_matcher::backtrack::Reruns;

use crate::captures::matched::{Groups, Span};
use crate::captures::typed::{Number, Parse, Proven, Unparsed, number, parse, unparsed};
use crate::text::Text;

/// One match, before its groups have names and types.
pub struct Found<'t, 's, T: ?Sized> {
    pub(crate) text: &'t T,
    /// The start and the end in `text` of each group in turn.
    pub(crate) slots: &'s [usize],
    /// Where `text` starts in the whole input.
    pub(crate) offset: usize,
    pub(crate) index: usize,
    pub rule: usize,
    /// What the search keeps for finding the rounds of its matches.
    pub(crate) reruns: Option<&'s Cell<Reruns>>,
}

impl<'t, T: Text + ?Sized> Found<'t, '_, T> {
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn bounds(&self, group: usize) -> (usize, usize) {
        (self.slots[2 * group], self.slots[2 * group + 1])
    }

    #[cfg_attr(optimized, inline(always))]
    fn took_part(&self, group: usize) -> bool {
        self.slots[2 * group] != UNSET
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn text(&self, group: usize) -> &'t T {
        let (start, end) = self.bounds(group);
        self.text.part(start, end)
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn maybe_text(&self, group: usize) -> Option<&'t T> {
        self.took_part(group).then(|| self.text(group))
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn span(&self, group: usize) -> Span {
        let (start, end) = self.bounds(group);
        Span { start: self.offset.wrapping_add(start), end: self.offset.wrapping_add(end) }
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn maybe_span(&self, group: usize) -> Option<Span> {
        self.took_part(group).then(|| self.span(group))
    }

    /// The value of a `where` group. `name` and `kind` are for the error.
    #[cfg_attr(optimized, inline(always))]
    pub fn value<V: Parse>(&self, group: usize, name: &str, kind: &str) -> Result<V, Unparsed> {
        parse(self.text(group), name, kind)
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn maybe_value<V: Parse>(
        &self,
        group: usize,
        name: &str,
        kind: &str,
    ) -> Result<Option<V>, Unparsed> {
        self.took_part(group).then(|| self.value(group, name, kind)).transpose()
    }

    /// The value of a `where` group whose pattern proves that it parses.
    #[cfg_attr(optimized, inline(always))]
    pub fn proven<V: Proven>(&self, group: usize) -> V {
        V::read(&self.text(group).lossy())
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn maybe_proven<V: Proven>(&self, group: usize) -> Option<V> {
        self.took_part(group).then(|| self.proven(group))
    }

    /// The value of a `where` group whose digits are in this radix.
    #[cfg_attr(optimized, inline(always))]
    pub fn number<V: Number>(
        &self,
        group: usize,
        radix: u32,
        name: &str,
        kind: &str,
    ) -> Result<V, Unparsed> {
        let digits = self.text(group).lossy();
        number(&digits, radix).map_err(|why| unparsed(&digits, name, kind, &why))
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn maybe_number<V: Number>(
        &self,
        group: usize,
        radix: u32,
        name: &str,
        kind: &str,
    ) -> Result<Option<V>, Unparsed> {
        self.took_part(group).then(|| self.number(group, radix, name, kind)).transpose()
    }

    /// [`number`](Self::number), if the pattern proves that it parses.
    #[cfg_attr(optimized, inline(always))]
    pub fn proven_number<V: Number>(&self, group: usize, radix: u32) -> V {
        number(&self.text(group).lossy(), radix).unwrap_or_default()
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn maybe_proven_number<V: Number>(&self, group: usize, radix: u32) -> Option<V> {
        self.took_part(group).then(|| self.proven_number(group, radix))
    }

    /// The part of the captures that is the same for all patterns with `N` groups.
    #[cfg_attr(optimized, inline(always))]
    pub fn groups<const N: usize>(&self) -> Groups<'t, T, N> {
        let mut bounds = [(UNSET, UNSET); N];
        for (group, bounds) in bounds.iter_mut().enumerate() {
            *bounds = self.bounds(group);
        }
        Groups { text: self.text, bounds, offset: self.offset, index: self.index }
    }

    /// Runs the body of a user's closure. Being called once, the body may return a borrow of what it
    /// captures; being a closure still, it keeps `return` and `?` to itself. This is a method only
    /// so that the macro can give the whole call the span of the body.
    #[cfg_attr(optimized, inline(always))]
    pub fn once<R>(&self, body: impl FnOnce() -> R) -> R {
        body()
    }
}
