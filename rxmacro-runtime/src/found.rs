//! What an expansion is handed for each match: where the groups are, and where to write.

use core::fmt;

use crate::captures::{Groups, Span};
use crate::matcher::UNSET;
use crate::outcome::{Outcome, Sure};
use crate::parse::{Parse, Proven, Unparsed, parse};
use crate::pattern::Shape;
use crate::value::{Value, Written};
use crate::{Sink, Text};

/// One match, before its groups have names and types.
pub struct Found<'t, 's, T: ?Sized> {
    pub(crate) text: &'t T,
    /// The start and the end in `text` of each group in turn.
    pub(crate) slots: &'s [usize],
    /// Where `text` starts in the whole input.
    pub(crate) offset: usize,
    pub(crate) index: usize,
    pub rule: usize,
}

impl<'t, T: Text + ?Sized> Found<'t, '_, T> {
    #[cfg_attr(optimized, inline(always))]
    fn bounds(&self, group: usize) -> (usize, usize) {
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

    /// The captures of a `pattern!` struct.
    #[cfg_attr(optimized, inline(always))]
    pub fn captures<P: Shape<Input = T>>(
        &self,
        _: core::marker::PhantomData<P>,
    ) -> Result<P::Captures<'t>, Unparsed> {
        P::captures(self)
    }
}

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
    pub fn value<K: Outcome>(&mut self, value: impl Value<T, K>) -> Written<K> {
        value.write(self)
    }

    /// Writes what a closure would have passed to `format!`.
    pub fn format(&mut self, arguments: fmt::Arguments<'_>) {
        self.sink().write_fmt(arguments);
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
