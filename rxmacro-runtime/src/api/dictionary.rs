//! Swapping strings that are known only at run time.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;

use aho_corasick::{AhoCorasick, BuildError, Input, MatchKind};

use crate::api::rewriter::Rewriter;
use crate::failure::error::Error;
use crate::failure::outcome::Sure;
use crate::matcher::{Context, Engine, Hit, Search};
use crate::rule::{Job, Options, Rule, SharedStages, Stage, Stages, pass};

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
#[derive(Clone)]
pub struct Dictionary {
    /// Sorted by key.
    entries: Vec<(Box<str>, Box<str>)>,
    longest: usize,
    keys: AhoCorasick,
}

/// The keys of a [`Dictionary`] were too many or too long to index.
#[derive(Clone, Debug)]
pub struct DictionaryError(BuildError);

impl Dictionary {
    /// Indexes pairs of a key and its value. See [`Dictionary`].
    ///
    /// # Errors
    /// If the keys add up to about 2 GiB or more.
    pub fn new<K: AsRef<str>, V: AsRef<str>>(
        pairs: impl IntoIterator<Item = (K, V)>,
    ) -> Result<Dictionary, DictionaryError> {
        let pairs = pairs.into_iter().filter(|(key, _)| !key.as_ref().is_empty());
        let mut entries: Vec<(Box<str>, Box<str>)> =
            pairs.map(|(key, value)| (key.as_ref().into(), value.as_ref().into())).collect();
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        entries.dedup_by(|later, first| later.0 == first.0);
        let keys = AhoCorasick::builder()
            .match_kind(MatchKind::LeftmostLongest)
            .build(entries.iter().map(|(key, _)| key.as_bytes()))
            .map_err(DictionaryError)?;
        let longest = entries.iter().map(|(key, _)| key.len()).max().unwrap_or(0);
        Ok(Dictionary { entries, longest, keys })
    }

    /// Replaces every key. If there is none, the text is borrowed. See [`Dictionary`].
    pub fn replace_all<'t>(&self, text: &'t str) -> Cow<'t, str> {
        self.rewriter().replace_all(text)
    }

    /// The dictionary as a rule: for limits, chains, recursion and streams. See [`Dictionary`].
    pub fn rewriter(
        &self,
    ) -> Rewriter<impl crate::rule::SharedRule<Input = str, Outcome = Sure> + Copy> {
        Rewriter::new(Lookup(self))
    }

    fn find(&self, search: &Search, text: &[u8], slots: &mut [usize]) -> Hit {
        let found = self.keys.find(Input::new(text).range(search.at..));
        if search.is_partial() {
            let first = search.at.max(text.len().saturating_sub(self.longest));
            let last = found.map_or(text.len(), |found| found.start());
            if let Some(at) = (first..=last).find(|&at| self.begins_longer_key(&text[at..])) {
                return Hit::Undecided { at };
            }
        }
        let Some(found) = found else { return Hit::Nothing };
        (slots[0], slots[1]) = (found.start(), found.end());
        Hit::Match { rule: found.pattern().as_usize() }
    }

    fn begins_longer_key(&self, tail: &[u8]) -> bool {
        let next = self.entries.partition_point(|(key, _)| key.as_bytes() <= tail);
        self.entries.get(next).is_some_and(|(key, _)| key.as_bytes().starts_with(tail))
    }
}

#[derive(Clone, Copy)]
struct Lookup<'a>(&'a Dictionary);

impl Rule for Lookup<'_> {
    type Input = str;
    type Outcome = Sure;
}

impl Stages<str, Infallible> for Lookup<'_> {
    fn stage(&self, _: usize) -> Stage {
        Stage { engine: Engine::Dictionary, context: &Context::NONE, options: Options::DEFAULT }
    }

    fn run(&mut self, stage: usize, job: &mut Job<'_, str>) -> Result<(), Error> {
        self.run_shared(stage, job)
    }
}

impl SharedStages<str, Infallible> for Lookup<'_> {
    fn run_shared(&self, _: usize, job: &mut Job<'_, str>) -> Result<(), Error> {
        // Neither closure can stop the pass.
        let _ = pass(
            job,
            &mut [0; 2],
            |search, text, slots| self.0.find(search, text, slots),
            |found, out| {
                out.literal(&self.0.entries[found.rule].1);
                true
            },
        );
        Ok(())
    }
}

impl fmt::Debug for Dictionary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.entries.iter().map(|(key, value)| (key, value))).finish()
    }
}

impl fmt::Display for DictionaryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the dictionary is too large: {}", self.0)
    }
}

impl core::error::Error for DictionaryError {}
