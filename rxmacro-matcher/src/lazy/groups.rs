//! Finding the groups of a match whose rule, start and end are known.
//!
//! These are the two engines that `regex` uses for groups. Depth first is its bounded backtracker: it is
//! faster, but needs a bit for each pair of an instruction and a place. Breadth first is the Pike VM,
//! whose memory does not grow with the match, but which copies the slots of each thread at each place.

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use super::program::{Entry, Instruction, Program, Thread, after_byte, parts, thread};
use super::sets::Visited;
use crate::input::UNSET;
use crate::work;

/// Beyond this many pairs of an instruction and a place, or this many places, the search is breadth
/// first.
const MOST_PAIRS: usize = 1 << 21;
const MOST_PLACES: usize = 1 << 12;

/// If the threads at one place have more slots than this together, fewer groups are found at a time.
const MOST_SLOTS: usize = 1 << 21;

/// Room to work in.
#[derive(Default)]
pub(super) struct Groups {
    stack: Vec<Task>,
    visited: Vec<u64>,
}

enum Task {
    Follow { instruction: u32, at: usize },
    Undo { slot: usize, value: usize },
}

/// The threads at one place, in order of preference, and the slots of each.
#[derive(Default)]
struct Threads {
    threads: Vec<Thread>,
    slots: Vec<usize>,
}

/// The slots that are being found, which are those from the `first` on.
struct Window<'a> {
    first: usize,
    slots: &'a mut [usize],
}

/// One search. Nothing is read beyond the match, but assertions see the whole text.
pub(super) struct Search<'a> {
    pub program: &'a Program,
    pub entry: &'a Entry,
    pub text: &'a [u8],
    pub span: Range<usize>,
    /// Whether a look-around holds at a place.
    pub holds: &'a mut dyn FnMut(u32, usize) -> bool,
    /// For tests: makes it breadth first, with few slots at a time.
    pub has_no_capacity: bool,
}

impl Groups {
    pub fn fill(&mut self, search: &mut Search<'_>, slots: &mut [usize]) {
        let slots = &mut slots[..search.entry.slots];
        slots.fill(UNSET);
        (slots[0], slots[1]) = (search.span.start, search.span.end);
        let instructions = (search.entry.end - search.entry.accept) as usize;
        match instructions.checked_mul(search.span.len() + 1) {
            Some(pairs @ ..=MOST_PAIRS)
                if search.span.len() < MOST_PLACES && !search.has_no_capacity =>
            {
                self.visited.clear();
                self.visited.resize(pairs.div_ceil(64), 0);
                self.depth_first(search, instructions, slots);
            }
            _ => {
                let (mut first, mut len) = (0, slots.len());
                while first < slots.len() {
                    len = len.min(slots.len() - first);
                    let window = Window { first, slots: &mut slots[first..first + len] };
                    match self.breadth_first(search, instructions, window) {
                        Some(()) => first += len,
                        None => len = len.div_ceil(4),
                    }
                }
            }
        }
    }

    fn depth_first(&mut self, search: &mut Search<'_>, instructions: usize, slots: &mut [usize]) {
        let (entry, start, visited) = (search.entry, search.span.start, &mut self.visited);
        explore(
            search,
            &mut self.stack,
            entry.start,
            start,
            Window { first: 0, slots },
            |instruction, at| {
                let pair = (at - start) * instructions + (instruction - entry.accept) as usize;
                let (word, bit) = (&mut visited[pair / 64], 1 << (pair % 64));
                mem::replace(word, *word | bit) & bit == 0
            },
            |_, len, _, _| Some(len),
        );
    }

    /// Gives up if there are too many slots.
    fn breadth_first(
        &mut self,
        search: &mut Search<'_>,
        instructions: usize,
        Window { first, slots }: Window<'_>,
    ) -> Option<()> {
        let most = match slots.len() {
            1 => usize::MAX,
            _ if search.has_no_capacity => 4,
            _ => MOST_SLOTS,
        };
        let (entry, mut visited) = (search.entry, Visited::new(instructions));
        let mut now = Threads { threads: [thread(entry.start, 0)].into(), slots: slots.into() };
        let (mut next, mut best) = (Threads::default(), Vec::from(&*slots));
        for at in search.span.start..=search.span.end {
            visited.clear();
            for (&from, own) in now.threads.iter().zip(now.slots.chunks_mut(slots.len())) {
                let mut add = |instruction, len: usize, then, slots: &[usize]| {
                    next.threads.push(after_byte(instruction, len as u32 - 1, then));
                    if next.slots.len() <= most {
                        next.slots.extend_from_slice(slots);
                    }
                    None
                };
                let (instruction, pending) = parts(from);
                if let (Instruction::Class(_, then), 1..) =
                    (search.program.get(instruction), pending)
                {
                    add(instruction, pending as usize, then, own);
                    continue;
                }
                let is_new = |instruction, _| visited.insert(instruction - entry.accept);
                // A match drops the threads that are preferred less, and the last one is the best.
                if explore(
                    search,
                    &mut self.stack,
                    instruction,
                    at,
                    Window { first, slots: own },
                    is_new,
                    add,
                ) {
                    best.copy_from_slice(own);
                    break;
                }
            }
            if next.slots.len() < next.threads.len() * slots.len() {
                return None;
            }
            mem::swap(&mut now, &mut next);
            next.threads.clear();
            next.slots.clear();
        }
        slots.copy_from_slice(&best);
        Some(())
    }
}

/// Follows the paths from an instruction, in order of preference, until one accepts; the slots are
/// then those of that path. `on_read` is told of each instruction that can read, with the length and
/// the next instruction, and gives how far to go on, if at all.
#[cfg_attr(optimized, inline(always))]
fn explore(
    search: &mut Search<'_>,
    stack: &mut Vec<Task>,
    instruction: u32,
    at: usize,
    Window { first, slots }: Window<'_>,
    mut is_new: impl FnMut(u32, usize) -> bool,
    mut on_read: impl FnMut(u32, usize, u32, &[usize]) -> Option<usize>,
) -> bool {
    stack.clear();
    stack.push(Task::Follow { instruction, at });
    while let Some(task) = stack.pop() {
        let (mut instruction, mut at) = match task {
            Task::Follow { instruction, at } => (instruction, at),
            Task::Undo { slot, value } => {
                slots[slot] = value;
                continue;
            }
        };
        while is_new(instruction, at) {
            work::count(1);
            instruction = match search.program.get(instruction) {
                Instruction::Accept(_) => return true,
                Instruction::Either(one, other) => {
                    stack.push(Task::Follow { instruction: other, at });
                    one
                }
                Instruction::Mark(slot, next) => {
                    let slot = (slot as usize).wrapping_sub(first);
                    if let Some(value) = slots.get_mut(slot) {
                        stack.push(Task::Undo { slot, value: mem::replace(value, at) });
                    }
                    next
                }
                Instruction::Start(next) => next,
                Instruction::Assert(assertion, next)
                    if search.program.assertions[assertion as usize].holds(search.text, at) =>
                {
                    next
                }
                Instruction::Around(around, next) if (search.holds)(around, at) => next,
                other => {
                    let matched = &search.text[..search.span.end];
                    let (len @ 1.., next) = search.program.read(other, matched, at) else { break };
                    let Some(len) = on_read(instruction, len, next, slots) else { break };
                    at += len;
                    next
                }
            };
        }
    }
    false
}
