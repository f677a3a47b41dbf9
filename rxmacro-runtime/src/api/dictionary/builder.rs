//! The options of a dictionary, and the limits on its size.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use rxmacro_matcher::unicode::{WORD, fold};

use super::Dictionary;
use super::index::Index;
use super::spelling::Spelling;
use crate::output::case::with_case_of;
use crate::output::replacement::Replacement;

/// How many keys there may be, and how many bytes in all.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    keys: usize,
    bytes: usize,
}

impl Limits {
    /// The automaton numbers its states and transitions with 31 bits, and has a few of its own.
    pub const AUTOMATON: Limits = Limits { keys: usize::MAX, bytes: (1 << 31) - (1 << 16) };

    /// To index this much takes several gigabytes. With the edges of its words a key can be three
    /// times as long, which is still far from what the automaton can number.
    const BUILDER: Limits = Limits { keys: 4_000_000, bytes: 64 << 20 };
}

/// Makes a [`Dictionary`] that matches only whole words, or in any letter case.
///
/// ```
/// use rxmacro::Dictionary;
///
/// let pets = Dictionary::builder().whole_words().keep_case().build([("cat", "dog")])?;
/// assert_eq!(pets.replace_all("cat Cat CAT category"), "dog Dog DOG category");
/// # Ok::<(), rxmacro::DictionaryError>(())
/// ```
#[derive(Clone, Copy, Default)]
#[must_use = "a builder does nothing until `build` is called"]
pub struct DictionaryBuilder {
    spelling: Spelling,
    recase: Option<super::Recase>,
}

impl DictionaryBuilder {
    /// Lets no key match inside a longer word: a match neither starts nor ends between two characters
    /// of `\w`. Where the longest key fails that test, a shorter one can match.
    ///
    /// ```
    /// let pairs = [("new", "old"), ("new york", "NYC"), ("c++", "Rust ")];
    /// let words = rxmacro::Dictionary::builder().whole_words().build(pairs)?;
    /// assert_eq!(words.replace_all("new york, new yorker, renew"), "NYC, old yorker, renew");
    /// // A `+` is no part of a word, so anything may follow it.
    /// assert_eq!(words.replace_all("c++20 abc++"), "Rust 20 abc++");
    /// # Ok::<(), rxmacro::DictionaryError>(())
    /// ```
    #[inline]
    pub fn whole_words(mut self) -> Self {
        self.spelling.is_word = Some(|c| WORD.contains(c.into()));
        self
    }

    /// Matches keys in any letter case, as `(?i)` does: by the simple case folding of Unicode, under
    /// which `é` is `É` but `ß` is not `ss`. Of keys that differ only in case, the first counts.
    #[doc(alias = "case_insensitive")]
    #[inline]
    pub fn ignore_case(mut self) -> Self {
        self.spelling.fold = Some(|c| char::from_u32(fold(c.into())).unwrap_or(c));
        self
    }

    /// Matches as with [`ignore_case`](Self::ignore_case), and writes each value in the case of its
    /// match, as [`with_case_of`] does.
    #[doc(alias = "preserve_case")]
    #[inline]
    pub fn keep_case(mut self) -> Self {
        self.recase = Some(|matched, value, sink| with_case_of(matched, value).write_to(sink));
        self.ignore_case()
    }

    /// Indexes pairs of a key and its value.
    ///
    /// # Errors
    /// If there are more than 4,000,000 pairs, or their keys add up to more than 64 MiB. That is found
    /// out before they are indexed, and no further pair is read.
    pub fn build<K: AsRef<str>, V: AsRef<str>>(
        self,
        pairs: impl IntoIterator<Item = (K, V)>,
    ) -> Result<Dictionary, DictionaryError> {
        self.build_within(Limits::BUILDER, pairs)
    }

    pub(super) fn build_within<K: AsRef<str>, V: AsRef<str>>(
        self,
        limits: Limits,
        pairs: impl IntoIterator<Item = (K, V)>,
    ) -> Result<Dictionary, DictionaryError> {
        let too_long = DictionaryError(Excess::Bytes(limits.bytes));
        let (mut entries, mut bytes) = (Vec::<(Box<str>, Box<str>)>::new(), 0usize);
        for (number, (key, value)) in pairs.into_iter().enumerate() {
            let key = key.as_ref();
            bytes = bytes.saturating_add(key.len());
            if bytes > limits.bytes {
                return Err(too_long);
            }
            if number == limits.keys {
                return Err(DictionaryError(Excess::Keys(limits.keys)));
            }
            if !key.is_empty() {
                entries.push((key.into(), value.as_ref().into()));
            }
        }
        self.index(entries).ok_or(too_long)
    }

    #[inline]
    fn index(self, entries: Vec<(Box<str>, Box<str>)>) -> Option<Dictionary> {
        let spell = |(key, value): (Box<str>, _)| (self.spelling.of(&key), key, value);
        let mut entries = Vec::from_iter(entries.into_iter().map(spell));
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        entries.dedup_by(|later, first| later.0 == first.0);
        let (spelled, keys, values): (Vec<_>, _, _) = entries.into_iter().collect();
        let index = Arc::new(Index::new(keys, &spelled, self.spelling).ok()?);
        Some(Dictionary { index, values, recase: self.recase })
    }
}

impl fmt::Debug for DictionaryBuilder {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DictionaryBuilder")
            .field("whole_words", &self.spelling.is_word.is_some())
            .field("ignore_case", &self.spelling.fold.is_some())
            .field("keep_case", &self.recase.is_some())
            .finish()
    }
}

/// The keys of a [`Dictionary`] were too many or too long to index.
#[derive(Clone, Debug)]
pub struct DictionaryError(Excess);

/// The limit that was passed.
#[derive(Clone, Debug)]
enum Excess {
    Keys(usize),
    Bytes(usize),
}

impl fmt::Display for DictionaryError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the dictionary is too large: ")?;
        match self.0 {
            Excess::Keys(limit) => write!(f, "it has more than {limit} keys"),
            Excess::Bytes(limit) => write!(f, "its keys have more than {limit} bytes"),
        }
    }
}

impl core::error::Error for DictionaryError {}
