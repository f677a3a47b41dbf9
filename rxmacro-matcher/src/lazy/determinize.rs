//! The subset construction, one transition at a time: what a symbol makes of a state.
//!
//! A state is a list of NFA threads in order of preference. Each follows its empty edges to an
//! instruction that reads, and stays if that takes the symbol. While no match has been seen, a new
//! thread is added last at each place. A thread that accepts drops all after it, which is what makes
//! matching leftmost-first. For `ab|a`, with `·` for where a thread stands:
//!
//! | state | symbol | next state |
//! | --- | --- | --- |
//! | none | `a` | `a·b`, `a·` |
//! | `a·b`, `a·` | `b` | `ab·`, and `a` matched before this symbol |
//! | `a·b`, `a·` | `x` | none, and `a` matched before this symbol |
//!
//! A reverse search follows the same edges backwards. There order does not matter, since it wants the
//! earliest start.

use alloc::vec;
use alloc::vec::Vec;

use super::program::{Instruction, Program, Thread, after_byte, parts, thread};
use super::sets::Visited;
use super::state::{Mode, NONE, State};
use super::symbols::{Meaning, NO, PENDING, RESTART, RESTART_EARLY, STOP, Symbols, YES};
use crate::shared::Shared;
use crate::work;

/// What is known about a place.
#[derive(Clone, Copy)]
struct Place<'a> {
    /// `None` at the end of a stream's buffer.
    meaning: Option<Meaning<'a>>,
    facts: &'a [u32],
}

impl Place<'_> {
    fn holds(self, around: u32) -> Option<bool> {
        let at = self.facts.binary_search_by_key(&around, |fact| fact / 2).ok()?;
        Some(self.facts[at] % 2 == 1)
    }
}

/// A transition depends on this look-around, which has not been tested.
struct Ask(u32);

/// Threads, and the entry that has matched if one has.
type Started = (Vec<Thread>, Option<u32>);

/// Works out transitions, each in O(*m*).
pub(super) struct Determinizer {
    program: Shared<Program>,
    /// Whether some rule has no fixed length. If none has, to tell the oldest threads would only make
    /// more states.
    seeks_starts: bool,
    instructions: Visited,
    threads: Visited,
    /// Instructions to go on from, each with an untested look-around on the way to it.
    stack: Vec<(u32, Option<u32>)>,
    out: Vec<Thread>,
    /// For each symbol, what it makes of the threads that start at it. With many rules that is most
    /// of the work, and it is the same in every state.
    started: Vec<Option<Started>>,
    /// Roughly the memory of those.
    pub bytes: usize,
    /// The edges into each instruction, as linked lists. An edge is twice the instruction that it
    /// leaves, and one more if it is the second of those.
    first_edge: Vec<u32>,
    next_edge: Vec<u32>,
}

impl Determinizer {
    pub fn new(program: &Shared<Program>) -> Determinizer {
        let len = program.len();
        let (mut first_edge, mut next_edge) = (vec![NONE; len], vec![NONE; 2 * len]);
        for from in 0..len {
            let mut link = |edge: usize, to: u32| {
                next_edge[edge] = core::mem::replace(&mut first_edge[to as usize], edge as u32);
            };
            match program.get(from as u32) {
                Instruction::Byte(_, to)
                | Instruction::Class(_, to)
                | Instruction::Assert(_, to)
                | Instruction::Around(_, to)
                | Instruction::Mark(_, to)
                | Instruction::Start(to) => link(2 * from, to),
                Instruction::Either(first, second) => {
                    link(2 * from, first);
                    link(2 * from + 1, second);
                }
                Instruction::Accept(_) => {}
            }
        }
        let (instructions, threads) = (Visited::new(len), Visited::new(4 * len));
        let (stack, out, started, bytes) = Default::default();
        let seeks_starts = program.entries.iter().any(|entry| entry.len.is_none());
        let program = program.clone();
        Determinizer {
            program,
            seeks_starts,
            instructions,
            threads,
            stack,
            out,
            started,
            bytes,
            first_edge,
            next_edge,
        }
    }

    /// Forgets what it knows of symbols.
    pub fn clear(&mut self) {
        (self.started, self.bytes) = Default::default();
    }

    /// Writes the state after a symbol.
    pub fn step(&mut self, state: State<'_>, symbol: u32, symbols: &Symbols, to: &mut Vec<u32>) {
        let same = State { matched: None, is_oldest_match: false, asks: None, ..state };
        let next = match symbol {
            STOP => Ok(State { mode: Mode::Finishing, ..same }),
            RESTART | RESTART_EARLY => {
                self.begin();
                self.out.extend(state.failed.iter().chain(state.live));
                self.out.sort_unstable();
                let is_early = symbol == RESTART_EARLY && !self.out.is_empty();
                let mode = if is_early { Mode::SeekingEarly } else { Mode::Seeking };
                Ok(State { failed: &self.out, ..State::of(mode, &[]) })
            }
            NO | YES => {
                self.begin();
                self.out.extend(state.facts);
                self.out.extend(state.asks.map(|around| 2 * around + u32::from(symbol == YES)));
                self.out.sort_unstable();
                Ok(State { facts: &self.out, ..same })
            }
            _ => {
                let meaning = (symbol != PENDING).then(|| symbols.meaning(symbol));
                let place = Place { meaning, facts: state.facts };
                match (state.mode, meaning) {
                    (Mode::Turning | Mode::Backward, Some(is)) => self.backward(state, is, place),
                    _ => self.forward(state, symbol as usize, place),
                }
            }
        };
        next.unwrap_or_else(|Ask(around)| State { asks: Some(around), ..same }).write(to);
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
        symbol: usize,
        place: Place<'_>,
    ) -> Result<State<'_>, Ask> {
        let is_seeking = state.mode != Mode::Finishing;
        let started = if is_seeking { self.start(symbol, place) } else { Ok(Default::default()) };

        self.begin();
        for &failed in state.failed {
            match state.mode {
                // No thread is known to fail on what comes after a stream's buffer.
                _ if place.meaning.is_none() => {}
                Mode::SeekingEarly => self.add(failed),
                _ => _ = self.follow(&[failed], place)?,
            }
        }
        self.out.sort_unstable();
        let failed = self.out.len();
        let (older, younger) = state.live.split_at(state.oldest as usize);
        let mut matched = self.follow(older, place)?;
        let mut oldest = (self.out.len(), matched.is_some());
        if matched.is_none() {
            matched = self.follow(younger, place)?;
        }
        if matched.is_none() {
            let (threads, entry) = started?;
            threads.iter().for_each(|&thread| self.add(thread));
            matched = entry;
            // The search knows where it had no thread, and where it began.
            let is_floor = state.mode == Mode::SeekingEarly
                || (state.failed.is_empty() && state.live.is_empty());
            if is_floor && self.seeks_starts {
                oldest = (self.out.len(), matched.is_some());
            }
        }

        let mode = if is_seeking && matched.is_none() { Mode::Seeking } else { Mode::Finishing };
        let (oldest, is_oldest_match) = ((oldest.0 - failed) as u32, oldest.1);
        let (failed, live) = self.out.split_at(failed);
        Ok(State { matched, failed, oldest, is_oldest_match, ..State::of(mode, live) })
    }

    /// An entry of `started`, which is worked out if need be.
    fn start(&mut self, symbol: usize, place: Place<'_>) -> Result<Started, Ask> {
        self.started.resize(self.started.len().max(symbol + 1), None);
        if let Some(started) = &self.started[symbol] {
            return Ok(started.clone());
        }
        self.begin();
        let is_inside = self.program.is_text && place.meaning.is_some_and(Meaning::is_continuation);
        let entries = self.program.entries.iter().filter(|_| !is_inside);
        let matched =
            self.follow(&Vec::from_iter(entries.map(|rule| thread(rule.start, 0))), place)?;
        let started = (self.out.clone(), matched);
        if place.facts.is_empty() {
            self.bytes += 4 * started.0.len();
            self.started[symbol] = Some(started.clone());
        }
        Ok(started)
    }

    /// Adds what the threads become at a place, until one reaches a match, which drops those that are
    /// preferred less. Without a meaning, each that depends on the symbol stays as it is.
    ///
    /// A look-around is asked about only if the path through it gets past the symbol.
    fn follow(&mut self, threads: &[Thread], place: Place<'_>) -> Result<Option<u32>, Ask> {
        for (instruction, pending) in threads.iter().copied().map(parts) {
            match (self.program.get(instruction), pending) {
                (Instruction::Class(_, next), 1..) => {
                    self.add(after_byte(instruction, pending - 1, next));
                }
                _ => self.stack.push((instruction, None)),
            }
            while let Some((at, untested)) = self.stack.pop() {
                work::count(1);
                if !self.instructions.insert(at) {
                    continue;
                }
                let certain = || untested.map_or(Ok(()), |around| Err(Ask(around)));
                match (self.program.get(at), place.meaning) {
                    (Instruction::Accept(entry), _) => {
                        return certain().map(|()| Some(entry));
                    }
                    (Instruction::Either(first, second), _) => {
                        self.stack.extend([(second, untested), (first, untested)]);
                    }
                    (Instruction::Mark(_, next) | Instruction::Start(next), _) => {
                        self.stack.push((next, untested));
                    }
                    (_, None) => self.add(thread(at, 0)),
                    (Instruction::Assert(assertion, next), Some(is)) if is.holds(assertion) => {
                        self.stack.push((next, untested));
                    }
                    (Instruction::Around(around, next), _) => match place.holds(around) {
                        Some(holds) => self.stack.extend(holds.then_some((next, untested))),
                        None => self.stack.push((next, untested.or(Some(around)))),
                    },
                    (Instruction::Byte(byte, next), Some(is)) if is.is_byte(byte) => {
                        certain()?;
                        self.add(thread(next, 0));
                    }
                    (Instruction::Class(class, next), Some(is)) if is.member(class) > 0 => {
                        certain()?;
                        self.add(after_byte(at, is.member(class) - 1, next));
                    }
                    _ => {}
                }
            }
        }
        Ok(None)
    }

    /// The instructions that lead to one.
    fn sources(&self, to: u32) -> impl Iterator<Item = u32> {
        let edge = |edge: u32| Some(edge).filter(|&edge| edge != NONE);
        let next = move |&before: &u32| edge(self.next_edge[before as usize]);
        core::iter::successors(edge(self.first_edge[to as usize]), next).map(|edge| edge / 2)
    }

    /// The threads at the symbol's place from which those of the state can be reached.
    fn backward(
        &mut self,
        state: State<'_>,
        meaning: Meaning<'_>,
        place: Place<'_>,
    ) -> Result<State<'_>, Ask> {
        self.begin();
        let mut stack = Vec::new();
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
                    Instruction::Start(_) => matched = Some(0),
                    Instruction::Assert(assertion, _) if !meaning.holds(assertion) => {}
                    Instruction::Around(around, _)
                        if !place.holds(around).ok_or(Ask(around))? => {}
                    _ => stack.push(thread(at, 0)),
                }
            }
            self.out.extend(follows_byte.then_some(found));
        }
        self.out.sort_unstable();
        Ok(State { matched, ..State::of(Mode::Backward, &self.out) })
    }
}
