//! The lazy DFA: the engine that is linear on any text. Its states are built as a text needs them.
//!
//! It has the design of the lazy DFA in `regex`, with three additions: bounded look-around, an answer
//! of "undecided" at the end of a stream's buffer, and a time bound for a whole pass over many matches.
//!
//! It runs only where the steps have spent their budget, or where there are none. The examples in this
//! folder are kept small, and most would never get here.
//!
//! To find `(\w+)@x` in `hi ab@x`:
//!
//! 1. The prefilter passes over `hi `, and `search` runs the DFA forward from `a`. Each byte is turned
//!    into a symbol (`symbols`) and looked up in the row of the current state (`table`). Where that
//!    has no entry yet, `determinize` works it out from the planner's NFA (`program`).
//! 2. The last match state that it passes gives the end, 7. If the state cannot tell where that match
//!    began, a reverse search from there finds the start, 3.
//! 3. If anybody reads group 1, `groups` runs the NFA over `ab@x` alone.
//!
//! `around` tests look-around with the same table, `walk` finds every round of a repeated group, and
//! `pool` lends each search a table of its own.

mod around;
mod determinize;
mod groups;
mod pool;
mod program;
mod search;
mod sets;
mod state;
mod symbols;
mod table;
mod walk;

use alloc::boxed::Box;

use once_cell::race::OnceBox;

use self::around::Haystack;
use self::groups::Groups;
use self::pool::Pool;
pub use self::program::{Around, Assertion, Entry, Instruction, Program};
use self::search::Pass;
pub(crate) use self::search::Span;
use self::table::Table;
pub use self::walk::Walk;
use crate::input::{Input, SearchResult};
use crate::prefilter::Prefilter;
use crate::shared::Shared;

/// Plain rules, and what searches have built from them.
pub struct Automaton {
    pub program: Shared<Program>,
    pub prefilter: Shared<Prefilter>,
    /// Searches that run at the same time each get a cache of their own.
    caches: OnceBox<Pool<Cache>>,
}

struct Cache {
    table: Table,
    groups: Groups,
}

impl Automaton {
    pub const fn new(program: Shared<Program>, prefilter: Shared<Prefilter>) -> Automaton {
        Automaton { program, prefilter, caches: OnceBox::new() }
    }

    /// The lowest number among its rules.
    pub(crate) fn first_rule(&self) -> usize {
        self.program.entries[0].rule
    }

    fn pool(&self) -> &Pool<Cache> {
        self.caches.get_or_init(|| Box::new(Pool::new()))
    }
}

/// One automaton's way through one text.
pub(crate) struct LazyDfa {
    automaton: Shared<Automaton>,
    pass: Pass,
    /// It is taken from the pool at the first candidate, so a text without one costs only the scan.
    cache: Option<Box<Cache>>,
    /// For tests: makes the search work as if it had run out of room.
    has_no_capacity: bool,
}

impl LazyDfa {
    pub fn new(automaton: &Shared<Automaton>, has_no_capacity: bool) -> LazyDfa {
        LazyDfa { automaton: automaton.clone(), pass: Pass::new(), cache: None, has_no_capacity }
    }

    /// The leftmost match. `input.first` must not decrease between calls.
    #[cfg_attr(optimized, inline(always))]
    pub fn find(&mut self, input: &Input<'_>, slots: &mut [usize]) -> SearchResult {
        self.find_span(input).map_or_else(|result| result, |span| self.fill(span, input, slots))
    }

    /// The first half of [`find`](Self::find): the match without its groups, or why there is none.
    #[inline(never)]
    pub fn find_span(&mut self, input: &Input<'_>) -> Result<Span, SearchResult> {
        let last = input.last.min(self.automaton.prefilter.last_start());
        let mut input = Input { last, ..*input };
        let first = self.pass.candidate(&self.automaton.prefilter, &input, input.first);
        input.first = first.ok_or(SearchResult::Nothing)?;
        let (automaton, pass, cache) = self.parts();
        pass.find(&automaton.prefilter, &mut cache.table, &input)
    }

    /// The second half, which puts the match in the slots.
    #[cfg_attr(optimized, inline(always))]
    pub fn fill(&mut self, span: Span, input: &Input<'_>, slots: &mut [usize]) -> SearchResult {
        let Span { start, end, rule, entry } = span;
        let entry = &self.automaton.program.entries[entry];
        (slots[0], slots[1]) = (start, end);
        if entry.moves_start || (input.reads_groups && entry.slots > 2) {
            self.fill_groups(span, input.text, slots);
        }
        SearchResult::Match { rule, start }
    }

    #[inline(never)]
    fn fill_groups(&mut self, span: Span, text: &[u8], slots: &mut [usize]) {
        let has_no_capacity = self.has_no_capacity;
        let (Automaton { program, .. }, _, Cache { table, groups }) = self.parts();
        let holds = &mut |around, at| table.holds(around, Haystack::whole(text), at) == Some(true);
        let (entry, span) = (&program.entries[span.entry], span.start..span.end);
        groups.fill(
            &mut groups::Search { program, entry, text, span, holds, has_no_capacity },
            slots,
        );
    }

    /// How many bytes have been read again.
    pub fn reread(&self) -> usize {
        self.pass.reread
    }

    #[cfg_attr(optimized, inline(always))]
    fn parts(&mut self) -> (&Automaton, &mut Pass, &mut Cache) {
        let LazyDfa { automaton, pass, cache, has_no_capacity } = self;
        let cache = cache.get_or_insert_with(|| {
            let idle = automaton.pool().take();
            let mut cache = idle.unwrap_or_else(|| Box::new(Cache::new(&automaton.program)));
            cache.table.begin(*has_no_capacity);
            cache
        });
        (automaton, pass, cache)
    }
}

impl Drop for LazyDfa {
    fn drop(&mut self) {
        if let Some(cache) = self.cache.take() {
            self.automaton.pool().put(cache);
        }
    }
}

impl Cache {
    #[cold]
    fn new(program: &Shared<Program>) -> Cache {
        Cache { table: Table::new(program), groups: Groups::default() }
    }
}
