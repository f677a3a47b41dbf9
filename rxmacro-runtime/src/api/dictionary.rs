//! Swapping strings that are known only at run time.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;

use aho_corasick::{AhoCorasick, AhoCorasickKind, BuildError, MatchKind};

use crate::api::edits::Edits;
use crate::api::rewriter::Rewriter;
use crate::failure::error::Error;
use crate::failure::outcome::Sure;
use crate::matcher::{Engine, Hit, Input};
use crate::rule::{Job, Rule, SharedStages, Stage, Stages, pass};

/// The automaton numbers its states and transitions with 31 bits, and has a few of its own.
const MAX_KEY_BYTES: usize = (1 << 31) - (1 << 16);

/// A full table of transitions is the fastest, but takes up to 1 KiB for each byte of the keys.
const MAX_TABLE_BYTES: usize = 2 << 20;

/// To fill that table takes time that can grow with the square of a key's length.
const MAX_TABLE_KEY: usize = 1 << 10;

/// A key and its value.
type Entry = (Box<str>, Box<str>);

/// Swaps strings that are known only at run time, all in one pass.
///
/// The leftmost key wins, and at the same place the longest. A key that is given twice keeps its
/// first value. An empty key never matches.
///
/// ```
/// use rxmacro::Dictionary;
///
/// let pets = Dictionary::new([("cat", "dog"), ("dog", "cat"), ("catfish", "eel")])?;
/// assert_eq!(pets.replace_all("cat, dog, catfish"), "dog, cat, eel");
/// assert_eq!(pets.rewriter().replace_first("cat, dog"), "dog, dog");
/// # Ok::<(), rxmacro::DictionaryError>(())
/// ```
///
/// # Cost
/// Memory is in proportion to the keys, however many and however long they are: about 40 bytes for
/// each key and 15 for each of its bytes, and four times that while they are indexed. Tables that
/// make the search faster add up to 2 MiB, or 1 KiB for each different pair of bytes that keys start
/// with. A dictionary that fits the 2 MiB, as 1,000 words do, is searched several times as fast.
///
/// A pass reads the text once, and after each match again what it had read in the hope of a longer
/// key. That is less than the longest key, so with keys such as `a` and `aaa…ab` the time can reach
/// the length of the text times that of the key.
#[derive(Clone)]
pub struct Dictionary {
    /// Sorted by key.
    entries: Vec<Entry>,
    longest: usize,
    keys: AhoCorasick,
}

/// The keys of a [`Dictionary`] were too many or too long to index.
#[derive(Clone, Debug)]
pub struct DictionaryError(());

impl Dictionary {
    /// Indexes pairs of a key and its value. See [`Dictionary`].
    ///
    /// # Errors
    /// If the keys add up to about 2 GiB or more. That is found out before they are indexed.
    pub fn new<K: AsRef<str>, V: AsRef<str>>(
        pairs: impl IntoIterator<Item = (K, V)>,
    ) -> Result<Dictionary, DictionaryError> {
        let (mut entries, mut total) = (Vec::<Entry>::new(), 0usize);
        for (key, value) in pairs {
            let key = key.as_ref();
            total = total.saturating_add(key.len());
            if total > MAX_KEY_BYTES {
                return Err(DictionaryError(()));
            }
            if !key.is_empty() {
                entries.push((key.into(), value.as_ref().into()));
            }
        }
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        entries.dedup_by(|later, first| later.0 == first.0);
        entries.shrink_to_fit();
        let longest = entries.iter().map(|(key, _)| key.len()).max().unwrap_or(0);
        let keys = index(&entries, longest).map_err(|_| DictionaryError(()))?;
        Ok(Dictionary { entries, longest, keys })
    }

    /// Replaces every key. If there is none, the text is borrowed. See [`Dictionary`].
    pub fn replace_all<'t>(&self, text: &'t str) -> Cow<'t, str> {
        self.rewriter().replace_all(text)
    }

    /// The replacements that [`replace_all`](Self::replace_all) would make, to look at or choose from
    /// before they are made.
    #[inline]
    pub fn edits<'t>(&self, text: &'t str) -> Edits<'t> {
        self.rewriter().edits(text)
    }

    /// [`edits`](Self::edits) with the signature that it has for rules that can fail.
    ///
    /// # Errors
    /// None: a dictionary cannot fail.
    #[inline]
    pub fn try_edits<'t>(&self, text: &'t str) -> Result<Edits<'t>, Error> {
        self.rewriter().try_edits(text)
    }

    /// The dictionary as a rule: for limits, chains, recursion and streams. See [`Dictionary`].
    pub fn rewriter(
        &self,
    ) -> Rewriter<impl crate::rule::SharedRule<Input = str, Outcome = Sure> + Copy> {
        Rewriter::new(Lookup(self))
    }

    fn find(&self, input: &Input<'_>, slots: &mut [usize]) -> Hit {
        let text = input.text;
        let found = self.keys.find(aho_corasick::Input::new(text).range(input.first..));
        if input.is_partial {
            let first = input.first.max(text.len().saturating_sub(self.longest));
            let last = found.map_or(text.len(), |found| found.start());
            if let Some(at) = (first..=last).find(|&at| self.begins_longer_key(&text[at..])) {
                return Hit::Undecided { at };
            }
        }
        let Some(found) = found else { return Hit::Nothing };
        (slots[0], slots[1]) = (found.start(), found.end());
        Hit::Match { rule: found.pattern().as_usize(), start: found.start() }
    }

    fn begins_longer_key(&self, tail: &[u8]) -> bool {
        let next = self.entries.partition_point(|(key, _)| key.as_bytes() <= tail);
        self.entries.get(next).is_some_and(|(key, _)| key.as_bytes().starts_with(tail))
    }
}

/// Builds the fastest automaton whose size is in proportion to the keys.
fn index(entries: &[Entry], longest: usize) -> Result<AhoCorasick, BuildError> {
    let build = |kind| {
        AhoCorasick::builder()
            .match_kind(MatchKind::LeftmostLongest)
            .kind(Some(kind))
            .dense_depth(2)
            .build(entries.iter().map(|(key, _)| key.as_bytes()))
    };
    if longest <= MAX_TABLE_KEY && table_bytes(entries) <= MAX_TABLE_BYTES {
        return build(AhoCorasickKind::DFA);
    }
    // The compact form runs out of numbers well before `MAX_KEY_BYTES`.
    build(AhoCorasickKind::ContiguousNFA).or_else(|_| build(AhoCorasickKind::NoncontiguousNFA))
}

/// The size of a full table: a row for each prefix of the sorted keys, and a column for each byte
/// that they use and each gap between those.
fn table_bytes(entries: &[Entry]) -> usize {
    let (mut rows, mut is_used, mut previous) = (0usize, [false; 256], "");
    for (key, _) in entries {
        let shared = key.bytes().zip(previous.bytes()).take_while(|(a, b)| a == b).count();
        key.bytes().skip(shared).for_each(|byte| is_used[usize::from(byte)] = true);
        (rows, previous) = (rows + key.len() - shared, key);
    }
    let columns = 1 + is_used.windows(2).filter(|pair| pair[0] || pair[1]).count();
    rows.saturating_mul(columns.next_power_of_two() * size_of::<u32>())
}

#[derive(Clone, Copy)]
struct Lookup<'a>(&'a Dictionary);

impl Rule for Lookup<'_> {
    type Input = str;
    type Outcome = Sure;
}

impl Stages<str, Infallible> for Lookup<'_> {
    fn stage(&self, _: usize) -> Stage {
        Stage::of(Engine::Dictionary)
    }

    fn run(&mut self, stage: usize, job: &mut Job<'_, str>) -> Result<(), Error> {
        self.run_shared(stage, job)
    }
}

impl SharedStages<str, Infallible> for Lookup<'_> {
    fn run_shared(&self, _: usize, job: &mut Job<'_, str>) -> Result<(), Error> {
        pass(
            job,
            &mut [0; 2],
            |input, _, slots| self.0.find(input, slots),
            |found, out| {
                out.literal(&self.0.entries[found.rule].1);
                Ok(())
            },
        )
    }
}

impl fmt::Debug for Dictionary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.entries.iter().map(|(key, value)| (key, value))).finish()
    }
}

impl fmt::Display for DictionaryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the dictionary is too large: its keys have more than {MAX_KEY_BYTES} bytes")
    }
}

impl core::error::Error for DictionaryError {}
