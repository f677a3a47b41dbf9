//! What a rule would do to a text, as data.

use alloc::borrow::{Cow, ToOwned};
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::iter::FusedIterator;
use core::ops::Range;
use core::{fmt, slice};

use crate::output::sink::Sink;
use crate::rule::{Change, Trace};
use crate::text::Text;
use crate::text::position::Position;

/// The replacements that a rule would make in a text: to show them, to choose among them, or to
/// relate places in the output to places in the input.
///
/// [`Rewriter::edits`](crate::Rewriter::edits) gives them. They are in the order of the text and do
/// not overlap, though they may touch. A match that its closure keeps is no edit; one that is
/// replaced by the same text is.
///
/// ```
/// let mut edits = rxmacro::rewrite!(r"(\d+)px" => "${1}em").edits("top: 2px;\nleft: 10px;");
///
/// let show = |edit: rxmacro::Edit| {
///     format!("{}:{} {} -> {}", edit.line(), edit.column(), edit.matched(), edit.replacement())
/// };
/// assert_eq!(Vec::from_iter(edits.iter().map(show)), ["1:6 2px -> 2em", "2:7 10px -> 10em"]);
///
/// edits.retain(|edit| edit.line() > 1);
/// assert_eq!(edits.apply(), "top: 2px;\nleft: 10em;");
/// ```
///
/// # Chains
/// The edits of a [`then`](crate::Rewriter::then) chain refer to the original text. Where a stage
/// changes what an earlier one wrote, or a match spans what that one deleted, their edits become one.
/// So do insertions at the same place.
///
/// ```
/// use rxmacro::rewrite;
///
/// let tidy = rewrite!("<[^>]+>" => " ").then(rewrite!(" {2,}" => " "));
/// let edits = tidy.edits("a<br> <hr>b<p>");
/// assert_eq!(Vec::from_iter(edits.iter().map(|edit| edit.matched())), ["<br> <hr>", "<p>"]);
/// ```
#[doc(alias("dry_run", "preview", "diff", "source_map"))]
#[must_use = "edits change nothing until they are applied"]
pub struct Edits<'t, T: Text + ?Sized = str> {
    text: &'t T,
    /// The output before any edit was dropped, which holds the replacements.
    written: T::Owned,
    records: Vec<Record>,
}

#[derive(Clone)]
struct Record {
    change: Change,
    /// Where the replacement starts in `written`.
    written_at: usize,
    line: usize,
    column: usize,
}

impl<'t, T: Text + ?Sized> Edits<'t, T> {
    pub(crate) fn new(text: &'t T, trace: Trace<T>) -> Self {
        let mut position = Position::START;
        let records = trace.changes.into_iter().map(|change| {
            position = position.after(text.part(position.offset, change.old.start));
            let Position { line, column, .. } = position;
            Record { written_at: change.new.start, change, line, column }
        });
        Edits { text, records: records.collect(), written: trace.output.into_owned() }
    }

    /// The number of edits.
    pub fn len(&self) -> usize {
        self.records.len()
    }

    /// Whether there is no edit, so that the output is the input.
    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// The edits, in the order of the text.
    pub fn iter(&self) -> EditsIter<'_, T> {
        EditsIter { text: self.text, written: self.written.borrow(), records: self.records.iter() }
    }

    /// Drops the edits for which `keep` is false. It sees each once and in order, as it was before
    /// this call.
    ///
    /// From then on, "the output" is that of the edits that are left: for [`apply`](Self::apply),
    /// [`Edit::new_range`] and both mappings. The rule does not run again, so the other replacements
    /// stay as they are.
    ///
    /// ```
    /// let mut edits = rxmacro::rewrite!("-" => " and ").edits("a-b-c-d");
    /// let last = edits.iter().next_back().map(|edit| edit.range());
    /// edits.retain(|edit| Some(edit.range()) == last);
    ///
    /// assert_eq!(edits.apply(), "a-b-c and d");
    /// assert_eq!(edits.iter().next().unwrap().new_range(), 5..10);
    /// ```
    pub fn retain(&mut self, mut keep: impl FnMut(&Edit<'_, T>) -> bool) {
        // All are asked first, so that a panic in `keep` leaves the edits as they were.
        let mut verdicts = Vec::from_iter(self.iter().map(|edit| keep(&edit))).into_iter();
        self.records.retain(|_| verdicts.next() == Some(true));

        let (mut old_end, mut new_end) = (0, 0);
        for Record { change: Change { old, new }, .. } in &mut self.records {
            let start = new_end + (old.start - old_end);
            *new = start..start + new.len();
            (old_end, new_end) = (old.end, new.end);
        }
    }

    /// The text with the edits made; borrowed, if there are none. Unless some were dropped, it is what
    /// `replace_all` gives.
    #[must_use = "this gives the output, and leaves the input as it is"]
    pub fn apply(&self) -> Cow<'t, T> {
        let Some(Record { change: last, .. }) = self.records.last() else {
            return Cow::Borrowed(self.text);
        };
        let rest = self.text.part(last.old.end, self.text.as_ref().len());
        let room = Vec::with_capacity(last.new.end + rest.as_ref().len());
        let (mut out, mut copied) = (Sink::from_owned(T::emptied(room)), 0);
        for edit in self {
            out.push_text(self.text.part(copied, edit.range().start));
            out.push_text(edit.replacement());
            copied = edit.range().end;
        }
        out.push_text(rest);
        Cow::Owned(out.into_owned())
    }

    /// Where a range of the output came from: the smallest range of the input that covers it. This
    /// takes O(log *n*) for *n* edits.
    ///
    /// An end inside a replacement widens to the whole edit, and so does an end at the very place of a
    /// deletion. So a range that is mapped there and back always covers what it did at first.
    ///
    /// An offset past the end of the text counts as the end, and a reversed range as empty at its
    /// start.
    ///
    /// ```
    /// let edits = rxmacro::rewrite!(r"\d+" => "<n>", "!" => "").edits("a1 b2345 c!");
    /// assert_eq!(edits.apply(), "a<n> b<n> c");
    ///
    /// assert_eq!(edits.to_input(5..6), 3..4); // `b`
    /// assert_eq!(edits.to_input(7..8), 4..8); // `n`, from `2345`
    /// assert_eq!(edits.to_input(10..11), 9..11); // `c`, from `c!`
    /// ```
    pub fn to_input(&self, range: Range<usize>) -> Range<usize> {
        self.map(range, |change| (&change.new, &change.old), self.output_len())
    }

    /// What a range of the input became: the smallest range of the output that covers it.
    ///
    /// This mirrors [`to_input`](Self::to_input): an end inside a match, or at the very place of an
    /// insertion, widens to the whole edit.
    ///
    /// ```
    /// let edits = rxmacro::rewrite!(r"\d+" => "<n>").edits("a1 b2345");
    /// assert_eq!(edits.to_output(3..6), 5..9); // `b23` became `b<n>`
    /// ```
    pub fn to_output(&self, range: Range<usize>) -> Range<usize> {
        self.map(range, |change| (&change.old, &change.new), self.text.as_ref().len())
    }

    fn output_len(&self) -> usize {
        let len = self.text.as_ref().len();
        self.records.last().map_or(len, |last| last.change.new.end + (len - last.change.old.end))
    }

    /// Maps a range of a text of length `len` from the first of the `sides` to the second.
    fn map(
        &self,
        range: Range<usize>,
        sides: impl Fn(&Change) -> (&Range<usize>, &Range<usize>),
        len: usize,
    ) -> Range<usize> {
        let start = range.start.min(len);
        let end = range.end.clamp(start, len);
        let edit = |at: usize| self.records.get(at).map(|record| sides(&record.change));
        let count = |test: &dyn Fn(&Range<usize>) -> bool| {
            self.records.partition_point(|record| test(sides(&record.change).0))
        };
        // Maps an offset that no edit holds, and that this many come before.
        let shift = |offset: usize, edits: usize| match edits.checked_sub(1).and_then(edit) {
            Some((from, to)) => to.end + offset.saturating_sub(from.end),
            None => offset,
        };

        let before = count(&|from| from.start < start && from.end <= start);
        let new_start = match edit(before) {
            Some((from, to)) if from.start < start => to.start,
            _ => shift(start, before),
        };
        new_start..shift(end, count(&|from| from.start < end || from.end <= end))
    }
}

impl<T: Text + ?Sized> Clone for Edits<'_, T> {
    fn clone(&self) -> Self {
        let written = ToOwned::to_owned(Borrow::<T>::borrow(&self.written));
        Edits { text: self.text, written, records: self.records.clone() }
    }
}

impl<T: Text + ?Sized> fmt::Debug for Edits<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<'e, T: Text + ?Sized> IntoIterator for &'e Edits<'_, T> {
    type Item = Edit<'e, T>;
    type IntoIter = EditsIter<'e, T>;

    fn into_iter(self) -> EditsIter<'e, T> {
        self.iter()
    }
}

/// One of the [`Edits`]: a part of the input, and what takes its place.
pub struct Edit<'e, T: Text + ?Sized = str> {
    text: &'e T,
    written: &'e T,
    record: &'e Record,
}

impl<'e, T: Text + ?Sized> Edit<'e, T> {
    /// The bytes of the input that are replaced. For an insertion the range is empty.
    pub fn range(&self) -> Range<usize> {
        self.record.change.old.clone()
    }

    /// The bytes of the output that the replacement takes up. For a deletion the range is empty.
    pub fn new_range(&self) -> Range<usize> {
        self.record.change.new.clone()
    }

    /// The text that is replaced. With `\K` in the pattern, it starts there.
    pub fn matched(&self) -> &'e T {
        self.text.part(self.range().start, self.range().end)
    }

    /// The text that takes its place, after all recursion and all stages of a chain.
    pub fn replacement(&self) -> &'e T {
        let start = self.record.written_at;
        self.written.part(start, start + self.new_range().len())
    }

    /// The line of the input on which the edit starts, from 1. Lines end at `\n`.
    pub fn line(&self) -> usize {
        self.record.line
    }

    /// The column of the input at which the edit starts, from 1: in characters, or in bytes for a byte
    /// rule.
    pub fn column(&self) -> usize {
        self.record.column
    }
}

impl<T: Text + ?Sized> Clone for Edit<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Text + ?Sized> Copy for Edit<'_, T> {}

impl<T: Text + ?Sized> fmt::Debug for Edit<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Edit")
            .field("range", &self.range())
            .field("matched", &self.matched())
            .field("replacement", &self.replacement())
            .finish_non_exhaustive()
    }
}

/// The iterator of [`Edits::iter`].
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct EditsIter<'e, T: Text + ?Sized = str> {
    text: &'e T,
    written: &'e T,
    records: slice::Iter<'e, Record>,
}

impl<'e, T: Text + ?Sized> Iterator for EditsIter<'e, T> {
    type Item = Edit<'e, T>;

    fn next(&mut self) -> Option<Edit<'e, T>> {
        self.nth(0)
    }

    fn nth(&mut self, n: usize) -> Option<Edit<'e, T>> {
        self.records.nth(n).map(|record| Edit { text: self.text, written: self.written, record })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.records.size_hint()
    }
}

impl<T: Text + ?Sized> DoubleEndedIterator for EditsIter<'_, T> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let record = self.records.next_back()?;
        Some(Edit { text: self.text, written: self.written, record })
    }
}

impl<T: Text + ?Sized> ExactSizeIterator for EditsIter<'_, T> {}

impl<T: Text + ?Sized> FusedIterator for EditsIter<'_, T> {}

impl<T: Text + ?Sized> Clone for EditsIter<'_, T> {
    fn clone(&self) -> Self {
        EditsIter { records: self.records.clone(), ..*self }
    }
}

impl<T: Text + ?Sized> fmt::Debug for EditsIter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
