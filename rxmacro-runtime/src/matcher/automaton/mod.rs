//! The matcher that is linear on any text, for plain rules whose generated code is not proven to be.
//!
//! The macro writes a [`Program`], and nothing is built from it until a search needs it. Then `table`
//! makes a deterministic automaton of it, one transition at a time, over the alphabet of `symbols`;
//! `state` says why a whole pass with that is linear. `span` finds a match with it, and `groups` the
//! groups, if anybody reads them.

mod groups;
mod habit;
mod program;
mod sets;
mod span;
mod state;
mod symbols;
mod table;

use alloc::boxed::Box;

use once_cell::race::OnceBox;
use regex_automata::util::pool::{Pool, PoolGuard};

use self::groups::Groups;
pub(super) use self::habit::Advice;
use self::habit::{Habit, Stint};
pub use self::program::{Entry, Program};
pub(super) use self::span::{Located, Query};
use self::table::Table;
use super::slots::Hit;
use super::step::Grace;

/// A program, and what searches have built from it.
pub struct Automaton {
    program: Program,
    /// Searches that run at the same time each get a cache of their own.
    caches: OnceBox<Pool<Option<Cache>>>,
    pub(super) grace: Grace,
    pub(super) habit: Habit,
}

struct Cache {
    table: Table,
    groups: Groups,
    /// The end of the last match of the search that has the cache.
    last_end: Option<usize>,
    is_cramped: bool,
    stint: Stint,
}

/// A cache, lent to one search of one text.
pub(super) struct Lease {
    program: &'static Program,
    cache: PoolGuard<'static, Option<Cache>, fn() -> Option<Cache>>,
}

impl Automaton {
    pub const fn new(program: Program) -> Automaton {
        Automaton { program, caches: OnceBox::new(), grace: Grace::new(), habit: Habit::new() }
    }

    /// `is_cramped` is for tests: the search then works as if it had run out of room.
    #[inline(never)]
    pub(super) fn lease(&'static self, is_cramped: bool) -> Lease {
        let cache = self.caches.get_or_init(|| Box::new(Pool::new(|| None))).get();
        let mut lease = Lease { program: &self.program, cache };
        let cache = lease.cache();
        (cache.last_end, cache.is_cramped) = (None, is_cramped);
        cache.table.set_cramped(is_cramped);
        lease
    }
}

impl Cache {
    #[cold]
    fn new(program: &'static Program) -> Cache {
        let (table, groups) = (Table::new(program), Groups::default());
        Cache { table, groups, last_end: None, is_cramped: false, stint: Stint::default() }
    }
}

impl Lease {
    #[inline]
    fn cache(&mut self) -> &mut Cache {
        self.cache.get_or_insert_with(|| Cache::new(self.program))
    }

    /// Notes that a short text has come to the automaton after this advice.
    pub fn note_short_text(&mut self, automaton: &Automaton, advice: Advice) {
        automaton.habit.note(advice, &mut self.cache().stint);
    }

    /// The leftmost match, or why there is none.
    #[inline(never)]
    pub fn find(&mut self, query: Query<'_>) -> Result<Located, Hit> {
        let cache = self.cache();
        let found = cache.table.find(query, cache.last_end);
        cache.last_end = found.ok().map(|span| span.end);
        found
    }

    /// Where the search for the last match stopped reading.
    pub fn read_to(&self) -> usize {
        self.cache.as_ref().map_or(0, |cache| cache.table.read_to)
    }

    #[inline]
    pub fn entry(&self, span: Located) -> &'static Entry {
        &self.program.entries[span.entry]
    }

    pub fn fill_groups(&mut self, span: Located, text: &[u8], slots: &mut [usize]) {
        let (program, entry, cache) = (self.program, self.entry(span), self.cache());
        let (span, is_cramped) = (span.start..span.end, cache.is_cramped);
        cache.groups.fill(&groups::Search { program, entry, text, span, is_cramped }, slots);
    }
}
