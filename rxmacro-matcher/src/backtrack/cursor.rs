//! The steps that read the text or the slots.
//!
//! Each method is one step, and gives whether it matched. A run is a repeat of one
//! class, and the runs here are possessive: `any`, `some` and `counted` never give back. A slot holds the
//! start or the end of a group, or a register such as a loop's counter.

use alloc::boxed::Box;
use core::ops::Range;

use super::budget::{Account, Budget, Head};
use super::memo::{Memo, RunKind};
use super::partial::Partial;
use crate::class::Class;
use crate::input::{Input, UNSET};
use crate::look::Look;
use crate::shared::Shared;
use crate::unicode::is_continuation;
use crate::work;

/// One attempt at a match.
///
/// In an optimised build this lives in registers. So the methods that are not inlined never take it
/// by reference.
pub struct Cursor<'a> {
    pub(super) text: &'a [u8],
    pub(super) is_partial: bool,
    pub(super) slots: &'a mut [usize],
    pub(super) scratch: &'a mut Scratch,
    pub(super) head: Head,
    /// If the attempt fails, no match starts before here.
    resume: usize,
    /// The rules that may be tried, and the one that is.
    rules: Range<usize>,
    rule: usize,
    /// Where the match starts, which `\K` can change.
    start: usize,
}

/// What the attempts of one search leave for each other, and for the search.
pub(super) struct Scratch {
    pub partial: Partial,
    pub account: Account,
    pub memo: Option<Box<Memo>>,
}

impl Scratch {
    #[cfg_attr(optimized, inline(always))]
    pub fn new(fixed_budget: Option<u32>) -> Scratch {
        let partial = Partial { has_hit_end: false, open_run: None };
        Scratch { partial, account: Account::new(fixed_budget), memo: None }
    }

    /// The end of the run at `at`, and how much of it the memo knew.
    #[inline(never)]
    fn recalled_run(&mut self, class: &Class, text: &[u8], at: usize) -> (usize, usize) {
        let (run, memo) = (RunKind::of(class, &[]), Memo::of(&mut self.memo, text));
        let from = memo.recall(run, text, at);
        let end = class.run(text, from);
        memo.note(run, at, end);
        (end, from - at)
    }
}

impl<'a> Cursor<'a> {
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn new(
        input: &Input<'a>,
        slots: &'a mut [usize],
        scratch: &'a mut Scratch,
        budget: Budget,
        rules: Range<usize>,
    ) -> Cursor<'a> {
        let Input { text, first: start, is_partial, .. } = *input;
        debug_assert!(start <= text.len());
        let head = Head::new(&scratch.account, budget, start, text.len());
        Cursor { text, is_partial, slots, scratch, head, resume: start + 1, rules, rule: 0, start }
    }

    /// Gives the rule that has matched, or else the first place at which one still may.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn finish(mut self, matched: bool) -> Result<usize, usize> {
        self.head.finish(&mut self.scratch.account, (!matched).then_some(self.resume));
        if !matched {
            return Err(self.resume);
        }
        (self.slots[0], self.slots[1]) = (self.start, self.at());
        Ok(self.rule)
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn at(&self) -> usize {
        self.head.at()
    }

    /// Goes to a place, to try something else from there. Fails only if the budget has run out.
    #[cfg_attr(optimized, inline(always))]
    pub fn rewind(&mut self, to: usize) -> bool {
        self.head.rewind(&mut self.scratch.account, to, 0)
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn advance(&mut self, len: usize) -> bool {
        self.head.advance(len);
        true
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn memo(&mut self) -> Option<&mut Memo> {
        let wants_memo = self.head.wants_memo(&self.scratch.account);
        wants_memo.then(|| Memo::of(&mut self.scratch.memo, self.text))
    }

    /// Whether a character could be cut off here by the end of a stream's buffer.
    #[cfg_attr(optimized, inline(always))]
    fn is_near_end(&self) -> bool {
        self.at() + 4 > self.text.len() && self.is_partial
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn rest(&self) -> &'a [u8] {
        self.text.get(self.at()..).unwrap_or_default()
    }

    /// The next byte, which stays unread.
    #[cfg_attr(optimized, inline(always))]
    pub fn peek(&mut self) -> Option<u8> {
        work::count(1);
        let byte = self.text.get(self.at()).copied();
        if byte.is_none() && self.is_partial {
            self.scratch.partial.hit_end();
        }
        byte
    }

    #[cfg_attr(optimized, inline(always))]
    fn sees(&mut self, literal: &[u8]) -> bool {
        work::count(literal.len().min(self.rest().len() + 1));
        match self.rest().get(..literal.len()) {
            Some(next) => next == literal,
            None => {
                if self.is_partial {
                    self.scratch.partial.hit_end_if_prefix(self.rest(), literal);
                }
                false
            }
        }
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn literal(&mut self, literal: &[u8]) -> bool {
        self.sees(literal) && self.advance(literal.len())
    }

    /// [`literal`](Self::literal) for the first `len` bytes of a word, where that is no constant.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn short_literal(&mut self, word: &[u8; 8], len: usize) -> bool {
        let Some(next) = self.rest().first_chunk() else { return self.literal(&word[..len]) };
        work::count(len);
        let different = u64::from_le_bytes(*next) ^ u64::from_le_bytes(*word);
        different.trailing_zeros() as usize >= 8 * len && self.advance(len)
    }

    /// [`literal`](Self::literal) for a longer one. Its first word spares most failures a call.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn long_literal(&mut self, literal: &[u8]) -> bool {
        let differs =
            self.rest().first_chunk::<8>().is_some_and(|next| Some(next) != literal.first_chunk());
        !differs && self.literal(literal)
    }

    /// One member of a class.
    #[cfg_attr(optimized, inline(always))]
    pub fn one(&mut self, class: &Shared<Class>) -> bool {
        let len = class.member(self.text, self.at());
        if len == 0 && self.is_near_end() {
            self.scratch.partial.hit_end_if_cut_off(class, self.text, self.head.at());
        }
        self.advance(len) && len != 0
    }

    /// `class{min,max}`, taking all it can and giving nothing back.
    #[cfg_attr(optimized, inline(always))]
    pub fn counted(&mut self, class: &Shared<Class>, min: u32, max: u32) -> bool {
        let (start, max) = (self.at(), max as usize);
        let narrow = class.narrow_prefix(self.text, start, max);
        let (mut end, mut left) = (start + narrow, max - narrow);
        if left > 0 && class.may_start(self.text, end) {
            (end, left) = class.take(self.text, end, left);
        }
        self.advance(end - start);
        if left > 0 && self.is_near_end() {
            self.scratch.partial.hit_end_if_cut_off(class, self.text, end);
        }
        max - left >= min as usize
    }

    /// `class*`, taking all it can and giving nothing back.
    #[cfg_attr(optimized, inline(always))]
    pub fn any(&mut self, class: &Shared<Class>) -> bool {
        let at = self.at();
        if let Some(len) = class.short_run(self.text, at) {
            return self.advance(len);
        }
        let (end, known) = match self.head.wants_memo(&self.scratch.account) {
            true => self.scratch.recalled_run(class, self.text, at),
            false => (class.run(self.text, at), 0),
        };
        let read = end - at - known;
        self.head.leap(end - at, if class.stops.is_some() { read.div_ceil(4) } else { read });
        if self.is_near_end() {
            self.scratch.partial.hit_end_if_open(class, self.text, end);
        }
        true
    }

    /// `class+`, taking all it can and giving nothing back.
    #[cfg_attr(optimized, inline(always))]
    pub fn some(&mut self, class: &Shared<Class>) -> bool {
        let start = self.at();
        self.any(class) && self.at() != start
    }

    /// `class*?`: goes to the next place where what follows could match. That is where `literal`
    /// comes next and `skip`, a part of `class`, does not.
    #[cfg_attr(optimized, inline(always))]
    pub fn until(
        &mut self,
        class: &Shared<Class>,
        skip: &Shared<Class>,
        literal: &Shared<[u8]>,
    ) -> bool {
        let had_hit_end = self.scratch.partial.has_hit_end;
        let (text, start, run) = (self.text, self.at(), RunKind::of::<Class>(class, literal));
        if let Some(memo) = self.memo().filter(|_| !literal.is_empty()) {
            let known = memo.recall(run, text, start) - start;
            self.head.leap(known, 0);
        }
        let found = loop {
            self.any(skip);
            if self.sees(literal) {
                break true;
            }
            if !self.one(class) {
                break false;
            }
        };
        let at = self.at();
        if let Some(memo) = self.memo().filter(|_| !literal.is_empty()) {
            memo.note(run, start, at);
        }
        if !found && !had_hit_end && self.scratch.partial.has_hit_end && !literal.is_empty() {
            self.scratch.partial.wait_for(class, literal, at);
        }
        found
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn look(&mut self, look: Look) -> bool {
        work::count(1);
        if self.is_near_end() {
            self.scratch.partial.hit_end_if_unsure(look, self.text, self.head.at());
        }
        look.holds(self.text, self.at())
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn back_bytes(&mut self, count: usize) -> bool {
        self.at() >= count && self.rewind(self.at() - count)
    }

    /// Steps back over characters. For text only.
    #[cfg_attr(optimized, inline(always))]
    pub fn back_characters(&mut self, mut count: usize) -> bool {
        let mut at = self.at();
        while count > 0 && at > 0 {
            at -= 1;
            count -= usize::from(!is_continuation(self.text[at]));
        }
        count == 0 && self.rewind(at)
    }

    /// Notes the place in a slot.
    #[cfg_attr(optimized, inline(always))]
    pub fn mark(&mut self, slot: usize) -> bool {
        self.set(slot, self.at())
    }

    /// `\K`, once the rule has matched: the match starts at the place in a slot.
    #[cfg_attr(optimized, inline(always))]
    pub fn move_start(&mut self, slot: usize) -> bool {
        self.start = self.get(slot);
        true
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

    /// Marks the groups `first..end` as having taken no part.
    #[cfg_attr(optimized, inline(always))]
    pub fn clear(&mut self, first: usize, end: usize) -> bool {
        self.slots[2 * first..2 * end].fill(UNSET);
        true
    }

    /// Declares that if this attempt fails, so would all that start more than `before` bytes before
    /// here. It gives `matched` back, since this holds whether the step before it matched or not.
    #[cfg_attr(optimized, inline(always))]
    pub fn skip_on_failure(&mut self, matched: bool, before: usize) -> bool {
        self.resume = self.resume.max(self.at().saturating_sub(before));
        matched
    }

    /// [`skip_on_failure`](Self::skip_on_failure), if a run of the class cannot go on from here.
    #[cfg_attr(optimized, inline(always))]
    pub fn skip_if_ended(&mut self, matched: bool, before: usize, class: &Shared<Class>) -> bool {
        if !self.is_near_end() && class.member(self.text, self.at()) == 0 {
            self.skip_on_failure(matched, before);
        }
        matched
    }

    /// [`skip_if_ended`](Self::skip_if_ended) for a first run of at most `max` members, which nothing can
    /// follow while another comes next. If one does, a match can start only among the last `max`.
    #[cfg_attr(optimized, inline(always))]
    pub fn skip_to_last(&mut self, matched: bool, class: &Shared<Class>, max: u32) -> bool {
        if !self.is_near_end() {
            let entry = match class.may_start(self.text, self.at()) {
                true => class.last_members(self.text, self.at(), max as usize),
                false => self.at(),
            };
            self.resume = self.resume.max(entry);
        }
        matched
    }

    /// Fails if the machine is known to have failed from here before.
    #[cfg_attr(optimized, inline(always))]
    pub fn is_untried(&mut self, machine: usize, point: usize, values: [usize; 3]) -> bool {
        let at = self.at();
        self.memo().is_none_or(|memo| memo.is_untried(machine, point, at, values))
    }

    /// Notes that the machine has matched.
    #[cfg_attr(optimized, inline(always))]
    pub fn forget(&mut self, machine: usize) -> bool {
        if let Some(memo) = &mut self.scratch.memo {
            memo.matched(machine);
        }
        true
    }

    /// Begins the attempt of one rule among several. Unless it `is_first`, another has failed.
    #[cfg_attr(optimized, inline(always))]
    pub fn rule(&mut self, rule: usize, is_first: bool) -> bool {
        self.rule = rule;
        self.rules.contains(&rule) && (is_first || self.rewind(self.head.start()))
    }
}
