//! The engine that is linear on any text: a deterministic automaton that is built as it is needed.
//!
//! The macro writes a [`Program`]. From that `stepper` works out one transition at a time, between
//! the states of `state` and over the alphabet of `symbols`, and `table` keeps them.
//! `search` runs the table forward to the end of
//! a match and back to its start, and `around` runs it to test a look-around. Last, `groups` goes
//! over the match once more, if anybody reads them.

mod around;
mod groups;
mod pool;
mod program;
mod search;
mod sets;
mod state;
mod stepper;
mod symbols;
mod table;
mod walk;

use alloc::boxed::Box;

use once_cell::race::OnceBox;

use self::around::Haystack;
use self::groups::Groups;
use self::pool::Pool;
pub use self::program::{Around, Assertion, Entry, Program};
use self::search::Pass;
pub(super) use self::search::Span;
use self::table::Table;
pub use self::walk::Walk;
use super::input::{Hit, Input};
use super::prefilter::Prefilter;

/// Plain rules, and what searches have built from them.
pub struct Automaton {
    program: Program,
    prefilter: &'static Prefilter,
    /// Searches that run at the same time each get a cache of their own.
    caches: OnceBox<Pool<Cache>>,
}

struct Cache {
    table: Table,
    groups: Groups,
}

impl Automaton {
    pub const fn new(program: Program, prefilter: &'static Prefilter) -> Automaton {
        Automaton { program, prefilter, caches: OnceBox::new() }
    }

    /// The lowest number among its rules.
    pub(super) fn first_rule(&self) -> usize {
        self.program.entries[0].rule
    }

    fn pool(&self) -> &Pool<Cache> {
        self.caches.get_or_init(|| Box::new(Pool::new()))
    }
}

/// One automaton's way through one text.
pub(super) struct Lazy {
    automaton: &'static Automaton,
    pass: Pass,
    /// It is taken from the pool at the first candidate, so a text without one costs only the scan.
    cache: Option<Box<Cache>>,
    /// For tests: makes the search work as if it had run out of room.
    is_cramped: bool,
}

impl Lazy {
    pub fn new(automaton: &'static Automaton, is_cramped: bool) -> Lazy {
        Lazy { automaton, pass: Pass::new(automaton.prefilter), cache: None, is_cramped }
    }

    /// The leftmost match. `input.first` must not decrease between calls.
    #[cfg_attr(optimized, inline(always))]
    pub fn find(&mut self, input: &Input<'_>, slots: &mut [usize]) -> Hit {
        self.find_span(input).map_or_else(|hit| hit, |span| self.fill(span, input, slots))
    }

    /// The first half of [`find`](Self::find): the match without its groups, or why there is none.
    #[inline(never)]
    pub fn find_span(&mut self, input: &Input<'_>) -> Result<Span, Hit> {
        let last = input.last.min(self.automaton.prefilter.last_start());
        let mut input = Input { last, ..*input };
        input.first = self.pass.candidate(&input, input.first).ok_or(Hit::Nothing)?;
        let (pass, cache) = self.parts();
        pass.find(&mut cache.table, &input)
    }

    /// The second half, which puts the match in the slots.
    #[cfg_attr(optimized, inline(always))]
    pub fn fill(&mut self, span: Span, input: &Input<'_>, slots: &mut [usize]) -> Hit {
        let Span { start, end, entry } = span;
        (slots[0], slots[1]) = (start, end);
        if entry.moves_start || (input.reads_groups && entry.slots > 2) {
            self.fill_groups(span, input.text, slots);
        }
        Hit::Match { rule: entry.rule, start }
    }

    #[inline(never)]
    fn fill_groups(&mut self, Span { start, end, entry }: Span, text: &[u8], slots: &mut [usize]) {
        let (program, is_cramped) = (&self.automaton.program, self.is_cramped);
        let Cache { table, groups } = self.parts().1;
        let holds = &mut |around, at| table.holds(around, Haystack::whole(text), at) == Some(true);
        let span = start..end;
        groups.fill(&mut groups::Search { program, entry, text, span, holds, is_cramped }, slots);
    }

    /// How many bytes have been read again.
    pub fn reread(&self) -> usize {
        self.pass.reread
    }

    #[cfg_attr(optimized, inline(always))]
    fn parts(&mut self) -> (&mut Pass, &mut Cache) {
        let Lazy { automaton, pass, cache, is_cramped } = self;
        let cache = cache.get_or_insert_with(|| {
            let idle = automaton.pool().take();
            let mut cache = idle.unwrap_or_else(|| Box::new(Cache::new(&automaton.program)));
            cache.table.begin(*is_cramped);
            cache
        });
        (pass, cache)
    }
}

impl Drop for Lazy {
    fn drop(&mut self) {
        if let Some(cache) = self.cache.take() {
            self.automaton.pool().put(cache);
        }
    }
}

impl Cache {
    #[cold]
    fn new(program: &'static Program) -> Cache {
        Cache { table: Table::new(program), groups: Groups::default() }
    }
}
