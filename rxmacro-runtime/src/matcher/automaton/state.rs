//! The states of the deterministic automaton, and what a symbol makes of each.
//!
//! A state is a set of threads. Going forward they are in order of preference, and some are
//! *doomed*: the last search followed them past the end of its match, and none of them led to
//! another. A thread that meets a doomed one is dropped. Without that, a search that must read far
//! beyond its match, as that for `.*[^A-Z]|[A-Z]` does in a line of capitals, would read the same
//! text again for each match. With it, a search reads a place again only with a thread that no
//! earlier search had there, so at most once for each thread of the program.

use alloc::vec;
use alloc::vec::Vec;

use super::program::{Instruction, Program, Thread, after_byte, parts, thread};
use super::sets::Visited;
use super::symbols::{Meaning, PENDING, RESTART, RESTART_EARLY, Symbols};
use crate::scan::work;

/// A state, which is stored as a list of numbers.
#[derive(Clone, Copy)]
pub(super) struct State<'a> {
    pub mode: Mode,
    /// Forward: the entry whose match ended before the last symbol. Backward: whether one starts.
    pub matched: Option<u32>,
    pub doomed: &'a [Thread],
    pub live: &'a [Thread],
    /// How many of the live threads stem from the last place at which there was none, and whether the
    /// match does. Then there is no need to go back for its start.
    pub eldest: u32,
    pub is_eldest_match: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    /// Forward, with new threads at each place.
    Seeking,
    /// `Seeking`, and the doomed threads are those of the next place.
    SeekingEarly,
    /// Forward, with no new threads.
    Finishing,
    /// Backward, before the symbol at the end of the match, which is not part of it.
    Turning,
    Backward,
}

const NONE: u32 = u32::MAX;

impl<'a> State<'a> {
    pub fn of(mode: Mode, live: &'a [Thread]) -> State<'a> {
        State { mode, matched: None, doomed: &[], live, eldest: 0, is_eldest_match: false }
    }

    #[inline]
    pub fn read(list: &'a [u32]) -> State<'a> {
        use Mode::*;
        let (doomed, live) = list[5..].split_at(list[2] as usize);
        let mode = [Seeking, SeekingEarly, Finishing, Turning, Backward][list[0] as usize];
        State {
            mode,
            matched: Some(list[1]).filter(|&entry| entry != NONE),
            doomed,
            live,
            eldest: list[3],
            is_eldest_match: list[4] != 0,
        }
    }

    pub fn write(self, list: &mut Vec<u32>) {
        list.clear();
        list.extend([self.mode as u32, self.matched.unwrap_or(NONE), self.doomed.len() as u32]);
        list.extend([self.eldest, self.is_eldest_match.into()]);
        list.extend_from_slice(self.doomed);
        list.extend_from_slice(self.live);
    }

    /// Whether no later symbol can lead to a match.
    pub fn is_dead(self) -> bool {
        self.live.is_empty() && !matches!(self.mode, Mode::Seeking | Mode::SeekingEarly)
    }
}

/// Works out transitions, each in O(*m*).
pub(super) struct Stepper {
    program: &'static Program,
    instructions: Visited,
    threads: Visited,
    stack: Vec<u32>,
    out: Vec<Thread>,
    /// For each symbol, what it makes of the threads that start at it. With many rules that is most
    /// of the work, and it is the same in every state.
    started: Vec<Option<(Vec<Thread>, Option<u32>)>>,
    /// The edges into each instruction, as linked lists. An edge is twice the instruction that it
    /// leaves, and one more if it is the second of those.
    first_edge: Vec<u32>,
    next_edge: Vec<u32>,
}

impl Stepper {
    pub fn new(program: &'static Program) -> Stepper {
        let len = program.len();
        let (mut first_edge, mut next_edge) = (vec![NONE; len], vec![NONE; 2 * len]);
        for from in 0..len {
            let mut link = |edge: usize, to: u32| {
                next_edge[edge] = core::mem::replace(&mut first_edge[to as usize], edge as u32);
            };
            match program.get(from as u32) {
                Instruction::Byte(_, to) => link(2 * from, to),
                Instruction::Class(_, to) | Instruction::Look(_, to) | Instruction::Mark(_, to) => {
                    link(2 * from, to);
                }
                Instruction::Either(first, second) => {
                    link(2 * from, first);
                    link(2 * from + 1, second);
                }
                Instruction::Accept(_) => {}
            }
        }
        let (instructions, threads) = (Visited::new(len), Visited::new(4 * len));
        let (stack, out, started) = Default::default();
        Stepper { program, instructions, threads, stack, out, started, first_edge, next_edge }
    }

    /// The state after a symbol.
    pub fn step(&mut self, state: State<'_>, symbol: u32, symbols: &Symbols) -> State<'_> {
        if let RESTART | RESTART_EARLY = symbol {
            self.begin();
            self.out.extend(state.doomed.iter().chain(state.live));
            self.out.sort_unstable();
            let is_early = symbol == RESTART_EARLY && !self.out.is_empty();
            let mode = if is_early { Mode::SeekingEarly } else { Mode::Seeking };
            return State { doomed: &self.out, ..State::of(mode, &[]) };
        }
        match state.mode {
            Mode::Turning | Mode::Backward => self.backward(state, symbols.meaning(symbol)),
            _ => self.forward(state, symbol, (symbol != PENDING).then(|| symbols.meaning(symbol))),
        }
    }

    fn begin(&mut self) {
        self.instructions.clear();
        self.threads.clear();
        self.stack.clear();
        self.out.clear();
    }

    fn add(&mut self, thread: Thread) {
        work::count(1);
        if self.threads.insert(thread) {
            self.out.push(thread);
        }
    }

    fn forward(
        &mut self,
        state: State<'_>,
        symbol: u32,
        meaning: Option<Meaning<'_>>,
    ) -> State<'_> {
        let is_seeking = state.mode != Mode::Finishing;
        let started = if is_seeking { Some(self.start(symbol as usize, meaning)) } else { None };

        self.begin();
        for &doomed in state.doomed {
            match state.mode {
                // What comes after a stream's buffer has doomed nothing yet.
                _ if meaning.is_none() => {}
                Mode::SeekingEarly => self.add(doomed),
                _ => _ = self.follow(doomed, meaning),
            }
        }
        self.out.sort_unstable();
        let doomed = self.out.len();
        // A match drops the threads that are preferred less.
        let (elder, younger) = state.live.split_at(state.eldest as usize);
        let mut matched = elder.iter().find_map(|&live| self.follow(live, meaning));
        let mut eldest = (self.out.len(), matched.is_some());
        matched = matched.or_else(|| younger.iter().find_map(|&live| self.follow(live, meaning)));
        if let Some((threads, entry)) = &started
            && matched.is_none()
        {
            threads.iter().for_each(|&thread| self.add(thread));
            matched = *entry;
            // The search knows where it was idle, and where it began.
            if state.mode == Mode::SeekingEarly
                || (state.doomed.is_empty() && state.live.is_empty())
            {
                eldest = (self.out.len(), matched.is_some());
            }
        }
        if is_seeking {
            self.started[symbol as usize] = started;
        }

        let mode = if is_seeking && matched.is_none() { Mode::Seeking } else { Mode::Finishing };
        let (eldest, is_eldest_match) = ((eldest.0 - doomed) as u32, eldest.1);
        let (doomed, live) = self.out.split_at(doomed);
        State { mode, matched, doomed, live, eldest, is_eldest_match }
    }

    /// Takes an entry of `started`, working it out if need be.
    fn start(&mut self, symbol: usize, meaning: Option<Meaning<'_>>) -> (Vec<Thread>, Option<u32>) {
        self.started.resize(self.started.len().max(symbol + 1), None);
        self.started[symbol].take().unwrap_or_else(|| {
            self.begin();
            let is_inside = self.program.is_text && meaning.is_some_and(Meaning::is_continuation);
            let mut entries = self.program.entries.iter().filter(|_| !is_inside);
            let matched = entries.find_map(|entry| self.follow(thread(entry.start, 0), meaning));
            (self.out.clone(), matched)
        })
    }

    /// Adds the threads that one becomes with the symbol, until it reaches a match. Without a
    /// meaning, each that depends on the symbol stays as it is.
    fn follow(&mut self, from: Thread, meaning: Option<Meaning<'_>>) -> Option<u32> {
        let (instruction, pending) = parts(from);
        if let (Instruction::Class(_, next), 1..) = (self.program.get(instruction), pending) {
            self.add(after_byte(instruction, pending - 1, next));
            return None;
        }
        self.stack.push(instruction);
        while let Some(at) = self.stack.pop() {
            work::count(1);
            if !self.instructions.insert(at) {
                continue;
            }
            match (self.program.get(at), meaning) {
                (Instruction::Accept(entry), _) => return Some(entry as u32),
                (Instruction::Either(first, second), _) => self.stack.extend([second, first]),
                (Instruction::Mark(_, next), _) => self.stack.push(next),
                (_, None) => self.add(thread(at, 0)),
                (Instruction::Look(look, next), Some(is)) if is.holds(look) => {
                    self.stack.push(next)
                }
                (Instruction::Byte(byte, next), Some(is)) if is.is_byte(byte) => {
                    self.add(thread(next, 0));
                }
                (Instruction::Class(class, next), Some(is)) if is.member(class) > 0 => {
                    self.add(after_byte(at, is.member(class) - 1, next));
                }
                _ => {}
            }
        }
        None
    }

    /// The instructions that lead to one.
    fn sources(&self, to: u32) -> impl Iterator<Item = u32> {
        let edge = |edge: u32| Some(edge).filter(|&edge| edge != NONE);
        let next = move |&before: &u32| edge(self.next_edge[before as usize]);
        core::iter::successors(edge(self.first_edge[to as usize]), next).map(|edge| edge / 2)
    }

    /// The threads at the symbol's place from which those of the state can be reached.
    fn backward(&mut self, state: State<'_>, meaning: Meaning<'_>) -> State<'_> {
        self.begin();
        let mut stack = core::mem::take(&mut self.stack);
        // A thread that has just read a byte of the class, with so many to go, was one of these.
        let unread = |stack: &mut Vec<u32>, at: u32, pending: u32| match self.program.get(at) {
            Instruction::Byte(byte, _) if meaning.is_byte(byte) => stack.push(thread(at, 0)),
            Instruction::Class(class, _) => {
                stack.extend((meaning.member(class) == pending + 1).then(|| thread(at, 0)));
                let is_inside = meaning.is_continuation() && pending < 3;
                stack.extend(is_inside.then(|| thread(at, pending + 1)));
            }
            _ => {}
        };
        for &live in state.live {
            match parts(live) {
                _ if state.mode == Mode::Turning => stack.push(live),
                (to, 0) => self.sources(to).for_each(|at| unread(&mut stack, at, 0)),
                (at, pending) => unread(&mut stack, at, pending),
            }
        }

        let mut matched = None;
        while let Some(found) = stack.pop() {
            work::count(1);
            if !self.threads.insert(found) {
                continue;
            }
            let (to, pending) = parts(found);
            let mut follows_byte = pending > 0;
            for at in self.sources(to).filter(|_| pending == 0) {
                match self.program.get(at) {
                    Instruction::Byte(..) | Instruction::Class(..) => follows_byte = true,
                    Instruction::Look(look, _) if !meaning.holds(look) => {}
                    _ => stack.push(thread(at, 0)),
                }
            }
            let entries = self.program.entries;
            if pending == 0 && entries.binary_search_by_key(&to, |entry| entry.start).is_ok() {
                matched = Some(0);
            }
            self.out.extend(follows_byte.then_some(found));
        }
        self.stack = stack;
        self.out.sort_unstable();
        State { matched, ..State::of(Mode::Backward, &self.out) }
    }
}
