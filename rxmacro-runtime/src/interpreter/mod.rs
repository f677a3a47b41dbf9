//! The engine of the `regex` crate, for patterns that are known only at run time.
//!
//! Only `parse` leads here, so a program that never calls it links none of this. Nor does it
//! compile any: that is what each `#[inline]` is for.

mod attempts;
mod undecided;

use alloc::boxed::Box;
use alloc::vec;

use once_cell::race::OnceBox;
use regex_automata::meta::Regex;
use regex_automata::nfa::thompson::WhichCaptures;
use regex_automata::{Anchored, Input};
use regex_syntax::hir::{Hir, Look};
use rxmacro_syntax::cost;
use rxmacro_syntax::problem::Problem;
use smallvec::SmallVec;

use self::undecided::Watcher;
use crate::matcher::{self, Cache, Hit, UNSET};
use crate::text::is_continuation;

/// Why building cannot fail.
const CHECKED: &str = "the limits on a pattern take the place of the engine's";

/// Where a match may lie.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Anywhere,
    /// It starts where the search does.
    Start,
    Whole,
}

pub struct Interpreter {
    hir: Hir,
    is_text: bool,
    has_groups: bool,
    regex: Regex,
    /// These two are built on first use: for a match of the whole text, and for streams.
    whole: OnceBox<Regex>,
    watcher: OnceBox<Watcher>,
}

impl Interpreter {
    /// `groups` is the number of groups that can be asked for: all of them, or 0.
    #[inline]
    pub fn new(hir: Hir, is_text: bool, groups: usize) -> Result<Interpreter, Problem> {
        cost::automaton(&hir, groups)?;
        let has_groups = groups > 0;
        let regex = with_stack_for(&hir, &|| build(&hir, is_text, has_groups));
        let (whole, watcher) = (OnceBox::new(), OnceBox::new());
        Ok(Interpreter { hir, is_text, has_groups, regex, whole, watcher })
    }

    #[inline]
    fn whole(&self) -> &Regex {
        let build = || {
            let to_end = Hir::concat(vec![self.hir.clone(), Hir::look(Look::End)]);
            Box::new(build(&to_end, self.is_text, self.has_groups))
        };
        self.whole.get_or_init(|| with_stack_for(&self.hir, &build))
    }

    /// The leftmost match, with as many groups as `slots` has room for.
    #[inline(always)]
    pub(crate) fn find(
        &self,
        extent: Extent,
        input: &matcher::Input<'_>,
        cache: &mut Cache,
        slots: &mut [usize],
    ) -> Hit {
        let (text, mut from) = (input.text, input.first);
        while self.is_text && text.get(from).is_some_and(|&byte| is_continuation(byte)) {
            from += 1;
        }
        if from > text.len().min(input.last) {
            return Hit::Nothing;
        }
        let regex = if extent == Extent::Whole { self.whole() } else { &self.regex };
        let anchored = if extent == Extent::Anywhere { Anchored::No } else { Anchored::Yes };
        let is_found = fill(regex, &Input::new(text).range(from..).anchored(anchored), slots);
        if input.is_partial
            && let Some(at) = self.undecided(cache, text, from, is_found.then_some(slots[0]))
        {
            return Hit::Undecided { at };
        }
        if is_found { Hit::Match { rule: 0, start: slots[0] } } else { Hit::Nothing }
    }

    /// Whether there is a match. This may stop before it knows where that ends.
    #[inline]
    pub fn is_match(&self, text: &[u8]) -> bool {
        self.regex.is_match(text)
    }

    /// The first start, up to that of the match that was `found`, whose result depends on text that
    /// has not come yet.
    #[cold]
    #[inline]
    fn undecided(
        &self,
        cache: &mut Cache,
        text: &[u8],
        from: usize,
        found: Option<usize>,
    ) -> Option<usize> {
        let build = || Box::new(Watcher::new(&self.hir, self.is_text));
        let watcher = self.watcher.get_or_init(|| with_stack_for(&self.hir, &build));
        let horizon = *cache.horizon.get_or_insert_with(|| watcher.horizon(text, from));
        if found.is_some_and(|start| start < horizon) {
            return None;
        }
        watcher.undecided(text, from.max(horizon))
    }
}

#[inline]
fn build(hir: &Hir, is_text: bool, has_groups: bool) -> Regex {
    let captures = if has_groups { WhichCaptures::All } else { WhichCaptures::Implicit };
    let config = Regex::config().utf8_empty(is_text).nfa_size_limit(None).which_captures(captures);
    Regex::builder().configure(config).build_from_hir(hir).expect(CHECKED)
}

/// Searches, and fills the slots if there is a match.
#[inline(always)]
fn fill(regex: &Regex, input: &Input<'_>, slots: &mut [usize]) -> bool {
    let [start, end] = slots else { return fill_groups(regex, input, slots) };
    regex.search(input).map(|found| (*start, *end) = (found.start(), found.end())).is_some()
}

#[inline]
fn fill_groups(regex: &Regex, input: &Input<'_>, slots: &mut [usize]) -> bool {
    // The engine has no slots for a last group that it knows to be absent, such as `(x){0}`.
    let known = slots.len().min(regex.group_info().slot_len());
    let mut offsets = SmallVec::<[_; 32]>::from_elem(None, slots.len());
    if regex.search_slots(input, &mut offsets[..known]).is_none() {
        return false;
    }
    for (slot, offset) in slots.iter_mut().zip(&offsets) {
        *slot = offset.map_or(UNSET, |offset| offset.get());
    }
    true
}

/// The engine's compiler recurs, with up to 4 kB for each level of a pattern in a debug build. So a
/// deep pattern is built on a thread of its own, where there are threads.
#[cfg(feature = "std")]
fn with_stack_for<V: Send>(hir: &Hir, build: &(dyn Fn() -> V + Sync)) -> V {
    #[inline]
    fn is_deeper(hir: &Hir, levels: usize) -> bool {
        levels == 0 || hir.kind().subs().iter().any(|part| is_deeper(part, levels - 1))
    }

    let mut built = None;
    if is_deeper(hir, 16) {
        on_large_stack(&mut || built = Some(build()));
    }
    built.unwrap_or_else(build)
}

/// Does nothing if no thread can be had.
#[cfg(feature = "std")]
#[inline]
fn on_large_stack(work: &mut (dyn FnMut() + Send)) {
    let thread = std::thread::Builder::new().stack_size(4 << 20);
    std::thread::scope(|scope| drop(thread.spawn_scoped(scope, work)));
}

#[cfg(not(feature = "std"))]
fn with_stack_for<V>(_: &Hir, build: &dyn Fn() -> V) -> V {
    build()
}
