//! The transitions that have been needed so far.
//!
//! A known one is a single lookup, and a new one takes O(*m*). When the table is full it is emptied,
//! so its memory is bounded and a search never has to give up.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::program::{Program, thread};
use super::sets::Numbering;
use super::state::{Mode, State, Stepper};
use super::symbols::{self, Symbols};

/// A state: where its row starts, and the flags below.
pub(super) type Id = u32;

pub(super) const MATCHED: Id = 1 << 30;
pub(super) const DEAD: Id = 1 << 31;
pub(super) const FLAGS: Id = MATCHED | DEAD;
/// In place of a transition that has yet to be worked out. It has both flags.
pub(super) const UNKNOWN: Id = Id::MAX;
/// The state in which a search has no thread but those that start at the next place.
pub(super) const IDLE: Id = 0;

pub(super) struct Table {
    pub program: &'static Program,
    pub symbols: Symbols,
    /// A row for each state, and a column for each symbol.
    pub next: Vec<Id>,
    /// The state after the last match. Its id is kept valid when the table is emptied.
    pub after_match: Id,
    /// Where the last search stopped reading.
    pub read_to: usize,
    /// A row has `1 << shift` columns.
    shift: u32,
    states: Numbering,
    /// The anchored state, and then the one that turns back for each entry; or [`UNKNOWN`].
    origins: Vec<Id>,
    stepper: Stepper,
    list: Vec<u32>,
    capacity: usize,
}

impl Table {
    pub fn new(program: &'static Program) -> Table {
        let mut table = Table {
            program,
            symbols: Symbols::new(program),
            next: Vec::new(),
            after_match: IDLE,
            read_to: 0,
            shift: 4,
            states: Numbering::default(),
            origins: vec![UNKNOWN; 1 + program.entries.len()],
            stepper: Stepper::new(program),
            list: Vec::new(),
            capacity: Table::capacity(program),
        };
        table.add(State::of(Mode::Seeking, &[]));
        table
    }

    fn capacity(program: &Program) -> usize {
        (2 << 20) + 256 * program.len().min(1 << 16)
    }

    /// For tests: with no capacity, the table is emptied at each new transition.
    pub fn set_cramped(&mut self, is_cramped: bool) {
        self.capacity = if is_cramped { 0 } else { Table::capacity(self.program) };
    }

    #[inline]
    pub fn state(&self, id: Id) -> State<'_> {
        State::read(self.states.list((id & !FLAGS) >> self.shift))
    }

    pub fn add(&mut self, state: State<'_>) -> Id {
        state.write(&mut self.list);
        self.add_list()
    }

    fn add_list(&mut self) -> Id {
        let row = self.states.number(&self.list) << self.shift;
        self.next.resize(self.states.len() << self.shift, UNKNOWN);
        let state = State::read(&self.list);
        row | (MATCHED * Id::from(state.matched.is_some())) | (DEAD * Id::from(state.is_dead()))
    }

    /// The state in which the rules can start only at the next place.
    #[inline]
    pub fn anchored(&mut self) -> Id {
        if self.origins[0] == UNKNOWN {
            let starts = self.program.entries.iter().map(|entry| thread(entry.start, 0));
            self.origins[0] = self.add(State::of(Mode::Finishing, &Vec::from_iter(starts)));
        }
        self.origins[0]
    }

    /// The state that goes back from the end of an entry's match.
    #[inline]
    pub fn turning(&mut self, entry: usize) -> Id {
        if self.origins[1 + entry] == UNKNOWN {
            let accept = thread(self.program.entries[entry].accept, 0);
            self.origins[1 + entry] = self.add(State::of(Mode::Turning, &[accept]));
        }
        self.origins[1 + entry]
    }

    /// The state after the symbol at a place. Like [`after`](Self::after), this may empty the table.
    #[inline]
    pub fn after_place(&mut self, id: Id, text: &[u8], at: usize) -> Id {
        match self.symbols.recall(text, at) {
            symbols::UNKNOWN => self.after_new_symbol(id, text, at),
            symbol => self.after(id, symbol),
        }
    }

    #[cold]
    fn after_new_symbol(&mut self, mut id: Id, text: &[u8], at: usize) -> Id {
        let symbol = self.symbols.learn(text, at);
        if self.symbols.len() > 1 << self.shift {
            id = self.empty(id, self.shift + 1);
        }
        self.after(id, symbol)
    }

    /// The state after a symbol. This may empty the table, which makes all other ids invalid.
    #[inline]
    pub fn after(&mut self, id: Id, symbol: u32) -> Id {
        match self.next[((id & !FLAGS) + symbol) as usize] {
            UNKNOWN => self.work_out(id, symbol),
            next => next,
        }
    }

    #[inline(never)]
    fn work_out(&mut self, mut id: Id, symbol: u32) -> Id {
        if 4 * self.next.len() + self.states.bytes > self.capacity {
            id = self.empty(id, self.shift);
        }
        let state = State::read(self.states.list((id & !FLAGS) >> self.shift));
        self.stepper.step(state, symbol, &self.symbols).write(&mut self.list);
        let next = self.add_list();
        self.next[((id & !FLAGS) + symbol) as usize] = next;
        next
    }

    /// Starts again with rows of a new length, and gives the new id of one state.
    #[cold]
    fn empty(&mut self, id: Id, shift: u32) -> Id {
        let (old, old_shift) = (mem::take(&mut self.states), mem::replace(&mut self.shift, shift));
        self.next.clear();
        self.origins.fill(UNKNOWN);
        let [_, after_match, id] = [IDLE, self.after_match, id]
            .map(|id| self.add(State::read(old.list((id & !FLAGS) >> old_shift))));
        self.after_match = after_match;
        id
    }
}
