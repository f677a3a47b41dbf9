//! The steps that generated matchers are made of.
//!
//! Each step gives whether it matched, so that a sequence is a chain of `&&`. After `false` the
//! cursor is left anywhere; whoever tries something else rewinds it first.

use alloc::boxed::Box;

use super::memo::{Memo, Run};
use super::pause::{Pause, Wait};
use super::{Class, Look, UNSET};
use crate::text::is_continuation;

/// One attempt at a match.
///
/// In an optimised build this lives in registers. So the methods that are not inlined never take it
/// by reference.
pub struct Cursor<'a> {
    pub(super) text: &'a [u8],
    pub(super) slots: &'a mut [usize],
    pub(super) pause: &'a mut Pause,
    pub(super) memo: &'a mut Option<Box<Memo>>,
    pub(super) start: usize,
    pub(super) at: usize,
    /// If the attempt fails, no match starts before here.
    pub(super) resume: usize,
    pub(super) rule: usize,
    pub(super) purse: Purse,
}

/// What an attempt may spend. The unit is one step of backtracking.
#[derive(Clone, Copy)]
pub(super) struct Purse {
    pub credit: isize,
    /// What each byte of progress earns.
    pub rate: isize,
    /// How many choices may be open at once.
    pub depth: usize,
    /// With less credit than this, the attempt starts a memo.
    pub wary: isize,
    pub exhausted: bool,
}

impl Cursor<'_> {
    /// Whether a character could be cut off here by the end of the text.
    #[cfg_attr(optimized, inline(always))]
    fn is_near_end(&self) -> bool {
        self.at + 4 > self.text.len()
    }

    #[cfg_attr(optimized, inline(always))]
    fn rest(&self) -> &[u8] {
        self.text.get(self.at..).unwrap_or_default()
    }

    /// The next byte, which stays unread.
    #[cfg_attr(optimized, inline(always))]
    pub fn peek(&mut self) -> Option<u8> {
        let byte = self.text.get(self.at).copied();
        if byte.is_none() {
            self.pause.starve_if_prefix(&[], &[]);
        }
        byte
    }

    #[cfg_attr(optimized, inline(always))]
    fn sees(&mut self, literal: &[u8]) -> bool {
        match self.rest().get(..literal.len()) {
            Some(next) => next == literal,
            None => {
                self.pause.starve_if_prefix(self.text.get(self.at..).unwrap_or_default(), literal);
                false
            }
        }
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn literal(&mut self, literal: &[u8]) -> bool {
        self.sees(literal) && self.rewind(self.at + literal.len())
    }

    /// One member of a class.
    #[cfg_attr(optimized, inline(always))]
    pub fn one(&mut self, class: &Class) -> bool {
        let len = class.member(self.text, self.at);
        if len == 0 && self.is_near_end() {
            self.pause.starve_if_cut_off(class, self.text, self.at);
        }
        self.at += len;
        len != 0
    }

    /// `class{min,max}`, taking all it can and giving nothing back.
    #[cfg_attr(optimized, inline(always))]
    pub fn counted(&mut self, class: &Class, min: u32, max: u32) -> bool {
        let mut count = 0;
        while count < max && self.one(class) {
            count += 1;
        }
        self.purse.credit -= count as isize / 4;
        count >= min
    }

    /// `class*`, taking all it can and giving nothing back.
    #[cfg_attr(optimized, inline(always))]
    pub fn any(&mut self, class: &'static Class) -> bool {
        if let Some(end) = class.short_run(self.text, self.at) {
            return self.rewind(end);
        }
        let (end, scanned) =
            self.pause.long_run(class, self.text, self.at, self.memo.as_deref_mut());
        self.charge_scan(scanned, if class.stops.is_some() { 32 } else { 8 });
        self.rewind(end)
    }

    /// `class+`, taking all it can and giving nothing back.
    #[cfg_attr(optimized, inline(always))]
    pub fn some(&mut self, class: &'static Class) -> bool {
        let start = self.at;
        self.any(class) && self.at != start
    }

    /// `class*?`: goes to the next place where what follows could match. That is where `literal`
    /// comes next and `skip`, a part of `class`, does not.
    #[cfg_attr(optimized, inline(always))]
    pub fn until(
        &mut self,
        class: &'static Class,
        skip: &'static Class,
        literal: &'static [u8],
    ) -> bool {
        let was_starved = self.pause.starved;
        let (start, run) = (self.at, Run::of(class, literal));
        let is_noted = !literal.is_empty() && self.memo.is_some();
        if is_noted && let Some(memo) = self.memo {
            self.at = memo.recall(run, self.text, start);
        }
        let found = loop {
            self.any(skip);
            if self.sees(literal) {
                break true;
            }
            if !self.one(class) {
                break false;
            }
            self.charge_scan(1, 1);
        };
        if is_noted && let Some(memo) = self.memo {
            memo.note(run, start, self.at);
        }
        if !found && !was_starved && self.pause.starved && !literal.is_empty() {
            self.pause.wait = Some(Wait { class, literal, at: self.at });
        }
        found
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn look(&mut self, look: Look) -> bool {
        if self.is_near_end() {
            self.pause.starve_if_unsure(look, self.text, self.at);
        }
        look.holds(self.text, self.at)
    }

    /// The text of a group again.
    #[cfg_attr(optimized, inline(always))]
    pub fn again(&mut self, group: usize) -> bool {
        let (start, end) = self.group(group);
        let Some(wanted) = self.text.get(start..end) else { return false };
        // Most comparisons fail at once, and are not worth a call.
        if wanted.first().zip(self.rest().first()).is_some_and(|(a, b)| a != b) {
            return false;
        }
        self.charge_scan(wanted.len(), 32);
        self.literal(wanted)
    }

    /// The text of a group again, in any letter case. As in `fancy-regex`, it must have the same
    /// length, so `k` does not repeat as the Kelvin sign.
    #[cfg_attr(optimized, inline(always))]
    pub fn again_folded(&mut self, group: usize, unicode: bool) -> bool {
        let (start, end) = self.group(group);
        let Some(wanted) = self.text.get(start..end) else { return false };
        self.charge_scan(wanted.len(), 4);
        let end = self.at + wanted.len();
        self.pause.folded(self.text, self.at, wanted, unicode) == Some(end) && self.rewind(end)
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn back_bytes(&mut self, count: usize) -> bool {
        self.at >= count && self.rewind(self.at - count)
    }

    /// Steps back over characters. For text only.
    #[cfg_attr(optimized, inline(always))]
    pub fn back_characters(&mut self, mut count: usize) -> bool {
        self.charge_scan(count, 4);
        while count > 0 && self.at > 0 {
            self.at -= 1;
            count -= usize::from(!is_continuation(self.text[self.at]));
        }
        count == 0
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn at(&self) -> usize {
        self.at
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn rewind(&mut self, to: usize) -> bool {
        self.at = to;
        true
    }

    /// Notes the place in a slot.
    #[cfg_attr(optimized, inline(always))]
    pub fn mark(&mut self, slot: usize) -> bool {
        self.set(slot, self.at)
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn get(&self, slot: usize) -> usize {
        self.slots[slot]
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn set(&mut self, slot: usize, value: usize) -> bool {
        self.slots[slot] = value;
        true
    }

    #[cfg_attr(optimized, inline(always))]
    fn group(&self, group: usize) -> (usize, usize) {
        (self.slots[2 * group], self.slots[2 * group + 1])
    }

    /// The values of `N` slots in a row.
    #[cfg_attr(optimized, inline(always))]
    pub fn save<const N: usize>(&self, first: usize) -> [usize; N] {
        let mut saved = [UNSET; N];
        saved.copy_from_slice(&self.slots[first..first + N]);
        saved
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn restore(&mut self, first: usize, saved: &[usize]) -> bool {
        self.slots[first..first + saved.len()].copy_from_slice(saved);
        true
    }

    /// Marks a group as having taken no part.
    #[cfg_attr(optimized, inline(always))]
    pub fn clear(&mut self, group: usize) -> bool {
        self.set(2 * group, UNSET)
    }

    /// Declares that if this attempt fails, so would all that start before here.
    #[cfg_attr(optimized, inline(always))]
    pub fn skip_on_failure(&mut self) -> bool {
        self.resume = self.resume.max(self.at);
        true
    }

    /// Begins the attempt of one rule among several.
    #[cfg_attr(optimized, inline(always))]
    pub fn rule(&mut self, rule: usize) -> bool {
        self.rule = rule;
        self.rewind(self.start)
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn charge_scan(&mut self, bytes: usize, per_step: usize) {
        self.purse.credit = self.purse.credit.saturating_sub_unsigned(bytes / per_step);
    }

    /// Whether a loop may go round again. What the attempt has covered counts in its favour, so a
    /// long match is no reason to stop.
    #[cfg_attr(optimized, inline(always))]
    pub fn may_go_on(&mut self) -> bool {
        if self.purse.credit < 0 {
            let covered = self.at.saturating_sub(self.start) as isize;
            self.purse.exhausted |= self.purse.credit + covered.saturating_mul(self.purse.rate) < 0;
        }
        !self.purse.exhausted
    }

    /// Pays for going back to an earlier choice, if that is still of any use.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn may_go_back(&mut self) -> bool {
        self.purse.credit = self.purse.credit.saturating_sub(1);
        self.purse.exhausted |= self.purse.credit < 0;
        !self.purse.exhausted && !self.pause.starved
    }
}
