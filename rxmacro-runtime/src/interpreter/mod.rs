//! The engine of the `regex` crate, for patterns that are known only at run time.
//!
//! Only `parse` leads here, so a program that never calls it links none of this. Nor does it
//! compile any: that is what each `#[inline]` is for.

mod attempts;
mod program;
mod states;
mod undecided;

use alloc::boxed::Box;
use alloc::vec;

use once_cell::race::OnceBox;
use regex_automata::meta::Regex;
use regex_automata::nfa::thompson::WhichCaptures;
use regex_automata::{Anchored, Input};
use regex_syntax::hir::{Hir, Look};

use self::program::Layout;
pub use self::program::Program;
use self::undecided::PartialMatcher;
use crate::matcher::{self, Cache, SearchResult, UNSET};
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
    layout: Layout,
    regex: Regex,
    /// These two are built on first use: for a match of the whole text, and for streams.
    whole: OnceBox<Regex>,
    partial: OnceBox<PartialMatcher>,
}

impl Interpreter {
    #[inline]
    pub fn new(program: Program) -> Interpreter {
        let (is_text, (hir, layout)) = (program.is_text, program.finish());
        let regex = with_stack_for(&hir, &|| build(&hir, &layout));
        Interpreter { hir, is_text, layout, regex, whole: OnceBox::new(), partial: OnceBox::new() }
    }

    #[inline]
    fn whole(&self) -> &Regex {
        let build = || {
            let to_end = Hir::concat(vec![self.hir.clone(), Hir::look(Look::End)]);
            Box::new(build(&to_end, &self.layout))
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
    ) -> SearchResult {
        let (text, mut from) = (input.text, input.first);
        while self.splits_character(text, from) {
            from += 1;
        }
        if from > text.len().min(input.last) {
            return SearchResult::Nothing;
        }
        let regex = if extent == Extent::Whole { self.whole() } else { &self.regex };
        let anchored = if extent == Extent::Anywhere { Anchored::No } else { Anchored::Yes };
        let found = self.search(regex, Input::new(text).range(from..).anchored(anchored), slots);
        if input.is_partial
            && let Some(at) = self.undecided(cache, text, from, found.map(|(_, start)| start))
        {
            return SearchResult::Undecided { at };
        }
        found.map_or(SearchResult::Nothing, |(rule, start)| SearchResult::Match { rule, start })
    }

    /// Whether there is a match. This may stop before it knows where that ends.
    #[inline]
    pub fn is_match(&self, text: &[u8]) -> bool {
        let Some(first) = self.regex.search_half(&Input::new(text).earliest(true)) else {
            return false;
        };
        !self.splits_character(text, first.offset())
            || self.search(&self.regex, Input::new(text), &mut [UNSET; 2]).is_some()
    }

    /// The rule of the leftmost match, and the start of its attempt.
    ///
    /// An empty match, as of `(?-u:\B)`, can lie inside a character, and then does not count. The
    /// engine could pass over those itself, but would start again only one byte further on. That is
    /// quadratic, and in `is_match` loses a longer match that has begun.
    #[inline(always)]
    fn search(
        &self,
        regex: &Regex,
        mut input: Input<'_>,
        slots: &mut [usize],
    ) -> Option<(usize, usize)> {
        loop {
            let (rule, start) = self.layout.fill(regex, &input, slots)?;
            if !self.splits_character(input.haystack(), start) {
                return Some((rule, start));
            }
            input.set_start(start + 1);
        }
    }

    #[inline(always)]
    fn splits_character(&self, text: &[u8], at: usize) -> bool {
        self.is_text && text.get(at).is_some_and(|&byte| is_continuation(byte))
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
        let build = || Box::new(PartialMatcher::new(&self.hir, self.is_text));
        let partial = self.partial.get_or_init(|| with_stack_for(&self.hir, &build));
        let horizon = *cache.horizon.get_or_insert_with(|| partial.horizon(text, from));
        if found.is_some_and(|start| start < horizon) {
            return None;
        }
        partial.undecided(text, from.max(horizon))
    }
}

/// A lazy DFA needs a second NFA, which runs backwards, and for a Unicode class is several times as
/// large. It also needs room in its cache for a few states, each of which may list all those of an
/// NFA. So where an NFA turns out far larger than the cache, this starts again without the two.
#[inline]
fn build(hir: &Hir, layout: &Layout) -> Regex {
    const MB: usize = 1 << 20;
    // A state of the DFA lists the start of every rule.
    let cache = (layout.rules() * MB / 8).clamp(2 * MB, 16 * MB);
    let captures = if layout.captures() > 1 { WhichCaptures::All } else { WhichCaptures::Implicit };
    let config = Regex::config().utf8_empty(false).which_captures(captures);
    // The limit is in bytes of the compiler's states, which are half as large with 32-bit pointers.
    let limit = (8 * MB + cache) / 8 * size_of::<usize>();
    let with_dfa = config.clone().hybrid_cache_capacity(cache).nfa_size_limit(Some(limit));
    let without = config.hybrid(false).dfa(false).nfa_size_limit(None);
    let build = |config| Regex::builder().configure(config).build_from_hir(hir).ok();
    build(with_dfa).or_else(|| build(without)).expect(CHECKED)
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
