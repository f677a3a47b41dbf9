//! The cache of the lazy DFA: the states and transitions that have been needed so far.
//!
//! A known one is a single lookup, and a new one takes O(*m*). When the table is full it is emptied,
//! so its memory is bounded and a search never has to give up.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::mem;

use super::determinize::Determinizer;
use super::program::{Program, thread};
use super::sets::Interner;
use super::state::{Mode, State};
use super::symbols::{self, Symbols};
use crate::shared::Shared;

/// A state: where its row starts, and the flags below.
pub(super) type Id = u32;

pub(super) const MATCHED: Id = 1 << 30;
pub(super) const DEAD: Id = 1 << 31;
/// A state that asks about a look-around has this flag.
pub(super) const ASKS: Id = 1 << 29;
pub(super) const FLAGS: Id = MATCHED | DEAD | ASKS;
/// In place of a transition that has yet to be worked out. It has all flags.
pub(super) const UNKNOWN: Id = Id::MAX;
/// The state in which a search has no thread but those that start at the next place.
pub(super) const IDLE: Id = 0;

pub(super) struct Table {
    pub program: Shared<Program>,
    pub symbols: Symbols,
    /// A row for each state, and a column for each symbol.
    pub next: Vec<Id>,
    /// The ids of these states are kept valid when the table is emptied: one that a search wants to
    /// come back to, and those that wait for an answer.
    pub saved: Id,
    pub asking: Vec<Id>,
    /// For the current text: how many look-arounds are being run, and what nested ones have given,
    /// by their number, their place and whether more text may come.
    pub depth: usize,
    pub answers: BTreeMap<(u32, usize, bool), Option<bool>>,
    /// A row has `1 << shift` columns.
    shift: u32,
    states: Interner,
    /// By its instruction, each state that has been made from a single thread.
    origins: BTreeMap<u32, Id>,
    determinizer: Determinizer,
    list: Vec<u32>,
    capacity: usize,
}

impl Table {
    pub fn new(program: &Shared<Program>) -> Table {
        let mut table = Table {
            program: program.clone(),
            symbols: Symbols::new(program),
            next: Vec::new(),
            saved: IDLE,
            asking: Vec::new(),
            depth: 0,
            answers: BTreeMap::new(),
            shift: 4,
            states: Interner::default(),
            origins: BTreeMap::new(),
            determinizer: Determinizer::new(program),
            list: Vec::new(),
            capacity: Table::capacity(program),
        };
        table.add(State::of(Mode::Seeking, &[]));
        table
    }

    fn capacity(program: &Program) -> usize {
        (2 << 20) + 256 * program.len().min(1 << 16)
    }

    /// Begins a text. `has_no_capacity` is for tests: the table is then emptied at each new transition.
    pub fn begin(&mut self, has_no_capacity: bool) {
        debug_assert!(self.depth == 0 && self.asking.is_empty());
        self.answers.clear();
        self.capacity = if has_no_capacity { 0 } else { Table::capacity(&self.program) };
    }

    #[inline]
    pub fn state(&self, id: Id) -> State<'_> {
        State::read(self.states.list((id & !FLAGS) >> self.shift))
    }

    pub fn has_threads(&self, id: Id) -> bool {
        let State { live, failed, .. } = self.state(id);
        !(live.is_empty() && failed.is_empty())
    }

    pub fn add(&mut self, state: State<'_>) -> Id {
        state.write(&mut self.list);
        self.add_list()
    }

    fn add_list(&mut self) -> Id {
        let row = self.states.number(&self.list) << self.shift;
        self.next.resize(self.states.len() << self.shift, UNKNOWN);
        debug_assert!(row & FLAGS == 0);
        let state = State::read(&self.list);
        match state.asks {
            Some(_) => row | ASKS,
            None if state.matched.is_some() => row | MATCHED | (DEAD * Id::from(state.is_dead())),
            None => row | (DEAD * Id::from(state.is_dead())),
        }
    }

    /// The state with one thread: going forward from a `Start`, or turning back at an `Accept`.
    #[inline]
    pub fn origin(&mut self, mode: Mode, instruction: u32) -> Id {
        if let Some(&id) = self.origins.get(&instruction) {
            return id;
        }
        let id = self.add(State::of(mode, &[thread(instruction, 0)]));
        self.origins.insert(instruction, id);
        id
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
        if self.symbols.bytes() > self.capacity {
            self.symbols.clear();
            id = self.clear(id, self.shift);
        }
        let symbol = self.symbols.learn(text, at);
        if self.symbols.len() > 1 << self.shift {
            id = self.clear(id, self.shift + 1);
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
        if 4 * self.next.len() + self.states.bytes + self.determinizer.bytes > self.capacity {
            id = self.clear(id, self.shift);
        }
        let state = State::read(self.states.list((id & !FLAGS) >> self.shift));
        self.determinizer.step(state, symbol, &self.symbols, &mut self.list);
        let next = self.add_list();
        self.next[((id & !FLAGS) + symbol) as usize] = next;
        next
    }

    /// Empties the table, and gives its rows a new length. Returns the new id of the state `id`.
    #[cold]
    fn clear(&mut self, id: Id, shift: u32) -> Id {
        let (old, old_shift) = (mem::take(&mut self.states), mem::replace(&mut self.shift, shift));
        self.next.clear();
        self.origins.clear();
        self.determinizer.clear();
        let (saved, mut asking) = (self.saved, mem::take(&mut self.asking));
        let mut renew = |id: Id| self.add(State::read(old.list((id & !FLAGS) >> old_shift)));
        let [_, saved, id] = [IDLE, saved, id].map(&mut renew);
        asking.iter_mut().for_each(|id| *id = renew(*id));
        (self.saved, self.asking) = (saved, asking);
        id
    }
}
