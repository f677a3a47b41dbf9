//! Swapping strings that are known only at run time.

mod builder;
mod index;
mod spelling;
mod trie;

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::cell::RefCell;
use core::convert::Infallible;
use core::{fmt, mem};

use self::builder::Limits;
pub use self::builder::{DictionaryBuilder, DictionaryError};
use self::index::{Ahead, Index};
use crate::api::edits::Edits;
use crate::api::rewriter::Rewriter;
use crate::failure::error::Error;
use crate::failure::outcome::Sure;
use crate::output::sink::Sink;
use crate::rule::{Engine, Job, Rule, SharedRule, SharedStages, Stage, Stages, pass};

/// Given a match and its value, writes the value in the letter case of the match.
type Recase = fn(&str, &str, &mut Sink);

/// Swaps strings that are known only at run time, all in one pass.
///
/// The leftmost key wins, and at the same place the longest. A key that is given twice keeps its
/// first value. An empty key never matches. [`builder`](Self::builder) has options for whole words
/// and for letter case.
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
/// The first stream adds 8 bytes for each byte of the keys. With
/// [`whole_words`](DictionaryBuilder::whole_words), each word in a key counts two bytes more.
///
/// A pass takes linear time, however long the keys are. To keep it so with keys such as `a` and
/// `aaa…ab`, a second index is built the first time that a search reads over 64 bytes past a match in
/// the hope of a longer one. It adds about 32 bytes for each byte of the keys.
#[derive(Clone)]
pub struct Dictionary {
    index: Arc<Index>,
    /// In the order of the keys of the index.
    values: Vec<Box<str>>,
    recase: Option<Recase>,
}

impl Dictionary {
    /// Indexes pairs of a key and its value. A key matches exactly its own text, wherever that stands.
    ///
    /// # Errors
    /// If the keys add up to about 2 GiB or more. That is found out before they are indexed.
    pub fn new<K: AsRef<str>, V: AsRef<str>>(
        pairs: impl IntoIterator<Item = (K, V)>,
    ) -> Result<Dictionary, DictionaryError> {
        Dictionary::builder().build_within(Limits::AUTOMATON, pairs)
    }

    /// Starts a dictionary with options, all of which are off at first.
    #[inline]
    pub fn builder() -> DictionaryBuilder {
        DictionaryBuilder::default()
    }

    /// Replaces every key. If there is none, the text is borrowed.
    #[inline]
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

    /// The dictionary as a rule: for limits, chains, recursion and streams.
    #[inline]
    #[allow(
        clippy::implied_bounds_in_impls,
        reason = "rustdoc would lose the input and the outcome"
    )]
    pub fn rewriter(&self) -> Rewriter<impl Rule<Input = str, Outcome = Sure> + SharedRule + Copy> {
        Rewriter::new(Lookup(self))
    }
}

#[derive(Clone, Copy)]
struct Lookup<'a>(&'a Dictionary);

impl Rule for Lookup<'_> {
    type Input = str;
    type Outcome = Sure;
}

impl Stages<str, Infallible> for Lookup<'_> {
    #[inline]
    fn stage(&self, _: usize) -> Stage<'_> {
        Stage::of(Engine::Dictionary)
    }

    #[inline]
    fn run(&mut self, stage: usize, job: &mut Job<'_, str>) -> Result<(), Error> {
        self.run_shared(stage, job)
    }
}

impl SharedStages<str, Infallible> for Lookup<'_> {
    #[inline]
    fn run_shared(&self, _: usize, job: &mut Job<'_, str>) -> Result<(), Error> {
        let (Dictionary { index, values, recase }, text) = (self.0, job.text);
        let ahead = RefCell::new(kept(job).map(mem::take).unwrap_or_default());
        let passed = pass(
            job,
            &mut [0; 2],
            |input, _, slots| index.find(text, input, &mut ahead.borrow_mut(), slots),
            |found, out| {
                match recase {
                    Some(recase) => recase(found.text(0), &values[found.rule], out.sink()),
                    None => out.literal(&values[found.rule]),
                }
                Ok(out.done())
            },
        );
        match (ahead.into_inner(), kept(job)) {
            (ahead, Some(kept)) => *kept = ahead,
            (ahead, None) if !ahead.is_empty() => job.progress.kept = Some(Box::new(ahead)),
            _ => {}
        }
        passed
    }
}

/// What an earlier call in the same pass has found and not yet replaced.
#[inline]
fn kept<'a>(job: &'a mut Job<'_, str>) -> Option<&'a mut Ahead> {
    <dyn Any>::downcast_mut(job.progress.kept.as_deref_mut()?)
}

impl fmt::Debug for Dictionary {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.index.keys.iter().zip(&self.values)).finish()
    }
}
