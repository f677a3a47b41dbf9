//! Running [`Bytecode`]: the twin of generated code. Both call the same steps of the [`Cursor`], so they
//! have the same matches, run out of budget at the same place, and tell a stream the same. Only the
//! automaton may take over sooner here: see `RULE`.

use super::behind::Behind;
use super::bytecode::{Bytecode, Label, Op, Point};
use super::cursor::Cursor;
use super::stack::Stack;
use crate::rounds::Log;

/// The units that it takes to go from one rule to the next here, beyond what it takes generated code. They
/// are charged among plain rules only, where the budget decides the engine and never the result.
const RULE: usize = 20;

impl Bytecode {
    /// An attempt of all the rules.
    #[cfg_attr(optimized, inline(always))]
    pub fn attempt(&self, c: &mut Cursor<'_>) -> bool {
        self.run(self.all, c, None)
    }

    /// An attempt of the extended rules alone.
    #[inline]
    pub fn attempt_extended(&self, c: &mut Cursor<'_>) -> bool {
        self.run_shared(self.extended, c, None)
    }

    /// An attempt that logs its rounds, for a [`Rerun`](super::Rerun).
    #[inline]
    pub fn rerun(&self, c: &mut Cursor<'_>, log: &mut Log) -> bool {
        self.run_shared(self.all, c, Some(log))
    }

    #[inline(never)]
    fn run_shared(&self, start: Label, c: &mut Cursor<'_>, log: Option<&mut Log>) -> bool {
        self.run(start, c, log)
    }

    #[cfg_attr(optimized, inline(always))]
    fn run(&self, mut label: Label, c: &mut Cursor<'_>, mut log: Option<&mut Log>) -> bool {
        let (instructions, mut stack) = (&*self.instructions, Stack::empty());
        let mut next_rule = Bytecode::FAIL;
        while let Some(instruction) = instructions.get(label as usize) {
            macro_rules! step {
                ($matched:expr) => {
                    if $matched {
                        instruction.then
                    } else {
                        branch();
                        instruction.otherwise
                    }
                };
            }
            c.mark(instruction.mark as usize);
            label = match instruction.op {
                Op::Byte(byte) => step!(c.literal(&[byte])),
                Op::Short { len, ref bytes } => step!(c.short_literal(bytes, len.into())),
                Op::Literal(ref literal) => step!(c.long_literal(literal)),
                Op::One(ref class) => step!(c.one(class)),
                Op::Counted { min, max, ref class } => step!(c.counted(class, min, max)),
                Op::Any(ref class) => step!(c.any(class)),
                Op::Some(ref class) => step!(c.some(class)),
                Op::Until(ref it) => step!(c.until(&it.class, &it.skip, &it.literal)),
                Op::Look(look) => step!(c.look(look)),
                Op::Backref { group } => step!(c.backref(group as usize)),
                Op::BackrefFolded { unicode, group } => {
                    step!(c.backref_folded(group as usize, unicode))
                }
                Op::BackBytes(count) => step!(c.back_bytes(count as usize)),
                Op::BackCharacters(count) => step!(c.back_characters(count as usize)),
                Op::SkipOnFailure { before } => step!(c.skip_on_failure(true, before as usize)),
                Op::SkipIfEnded { before, ref class } => {
                    step!(c.skip_if_ended(true, before as usize, class))
                }
                Op::SkipToLast { max, ref class } => step!(c.skip_to_last(true, class, max)),

                Op::Clear { first, end } => step!(c.clear(first as usize, end as usize)),
                Op::Round { list, slot } => {
                    step!(log.as_mut().is_some_and(|log| c.round(
                        log,
                        list as usize,
                        slot as usize
                    )))
                }
                Op::MoveStart => step!(c.move_start(0)),
                Op::Copy { from, to, len } => {
                    c.slots.copy_within(from as usize..(from + len) as usize, to as usize);
                    instruction.then
                }
                Op::Zero(slot) => step!(c.set(slot as usize, 0)),
                Op::Increment { slot, limit } => {
                    let count = c.get(slot as usize) + 1;
                    step!(c.set(slot as usize, count) && count < limit)
                }
                Op::HasCounted { slot, count } => step!(c.get(slot as usize) >= count as usize),
                Op::IsAt(slot) => step!(c.at() == c.get(slot as usize)),
                Op::Rewind(slot) => step!(c.rewind(c.get(slot as usize))),

                Op::Jump => instruction.then,
                Op::Switch(ref switch) => match c.peek() {
                    Some(byte) => switch.labels[usize::from(switch.cases[usize::from(byte)])],
                    None => switch.at_end,
                },
                Op::Rule { is_first, rule } => {
                    next_rule = instruction.otherwise;
                    if !is_first && self.extended == Bytecode::FAIL {
                        c.head.charge_if_guarded(RULE);
                    }
                    step!(c.rule(rule as usize, is_first))
                }
                Op::NextRule => next_rule,
                Op::Behind(ref starts) => {
                    let behind = c.behind(&starts.reach, starts.farthest_first);
                    step!(c.set(starts.next as usize, behind.next))
                }
                Op::NextStart(ref starts) => {
                    let (end, next) = (c.get(starts.origin as usize), c.get(starts.next as usize));
                    let mut behind = Behind { end, next, farthest_first: starts.farthest_first };
                    let has_moved = behind.next(c, &starts.reach, &starts.bytes);
                    step!(c.set(starts.next as usize, behind.next) && has_moved)
                }

                Op::Fork(label) => step!(stack.fork(c, label)),
                Op::PushUndo { base, first, end } => step!(
                    stack.is_at(c, base as usize)
                        || stack.push_undo(c, first as usize, end as usize)
                ),
                Op::Backtrack { base } => {
                    stack.backtrack_to(c, c.get(base as usize)).unwrap_or(instruction.otherwise)
                }
                Op::Floor => step!(stack.floor(c)),
                Op::GiveBack(ref follow) => step!(stack.give_back(c, follow)),
                Op::GiveBackTo(byte) => step!(stack.give_back_to(c, byte)),
                Op::Depth(slot) => step!(stack.depth(c, slot as usize)),
                Op::Cut(slot) => step!(stack.cut(c, slot as usize)),
                Op::Call { first, end, back } => {
                    step!(stack.call(c, first as usize, end as usize, back))
                }
                Op::Return { kept } => stack.leave(c, kept as usize),
                Op::IsUntried(ref point) => step!(is_untried(c, &stack, point)),
                Op::Forget { machine } => step!(c.forget(machine as usize)),
            };
        }
        debug_assert!(matches!(label, Bytecode::ACCEPT | Bytecode::FAIL));
        label == Bytecode::ACCEPT
    }
}

/// Keeps the compiler from computing a label without a branch. Then the next instruction could not be
/// read until this one had finished.
#[cold]
#[inline(always)]
fn branch() {}

#[cfg_attr(optimized, inline(always))]
fn is_untried(c: &mut Cursor<'_>, stack: &Stack, point: &Point) -> bool {
    let Point { is_run, machine, point, values } = *point;
    c.memo().is_none() || {
        let values = values.map(|(slot, most)| c.get(slot).min(most));
        match is_run {
            true => stack.is_untried(c, machine, point, values),
            false => c.is_untried(machine, point, values),
        }
    }
}
