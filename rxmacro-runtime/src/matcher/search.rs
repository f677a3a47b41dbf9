//! The successive matches in a text, and the budget for finding them.

use alloc::boxed::Box;

use super::cursor::Purse;
use super::fallback::Handover;
use super::memo::{Memo, PATIENCE};
use super::pause::Pause;
use super::seek::Candidates;
use super::{Budget, Cursor, Plan, UNSET};

/// The result of looking for a match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Hit {
    /// The groups are in the slots.
    Match {
        rule: usize,
    },
    Nothing,
    /// No match starts before `at`, and whether one starts there depends on text yet to come.
    Undecided {
        at: usize,
    },
    /// No match starts before `at`, and there the budget ran out.
    Exhausted {
        at: usize,
    },
}

/// The state of one call, or of one buffer of a stream.
pub(crate) struct Search {
    /// Where the next match may start. After an empty match at the end, this is past the text.
    pub at: usize,
    /// For a search by `regex` in a stream's buffer: attempts that start before here cannot reach
    /// its end.
    pub horizon: Option<usize>,
    /// If not, the slots of all groups but the whole match may be left with any values.
    pub reads_groups: bool,
    is_anchored: bool,
    last_end: usize,
    pub(super) pause: Pause,
    candidates: Candidates,
    account: Option<Account>,
    memo: Option<Box<Memo>>,
    /// For tests: a small budget that does not grow, and a memo from the start.
    fixed_budget: Option<u32>,
    pub(super) handover: Option<Box<Handover>>,
}

/// A budget that grows with the text that is passed, up to a cap.
#[derive(Clone, Copy)]
struct Account {
    credit: isize,
    cap: isize,
    /// The text before here has been paid for.
    paid: usize,
}

impl Budget {
    #[cfg_attr(optimized, inline(always))]
    fn purse(self, credit: isize) -> Purse {
        let (rate, depth) = match self {
            Budget::Small { rules, .. } => (3 + rules as isize, 1 << 12),
            Budget::Large => (2048, 1 << 25),
            Budget::Unneeded | Budget::Zero { .. } => (0, usize::MAX),
        };
        Purse { credit, rate, depth, wary: isize::MIN, exhausted: false }
    }
}

impl Search {
    #[inline]
    pub fn new(at: usize, fixed_budget: Option<u32>) -> Search {
        Search {
            at,
            horizon: None,
            reads_groups: true,
            is_anchored: false,
            last_end: UNSET,
            pause: Pause::default(),
            candidates: Candidates::NEW,
            account: None,
            memo: None,
            fixed_budget,
            handover: None,
        }
    }

    /// Makes the search try only the start of the text.
    #[inline]
    pub fn anchor(&mut self) {
        self.is_anchored = true;
    }

    /// Whether more text may come.
    pub fn is_partial(&self) -> bool {
        self.pause.partial
    }

    /// Starts over on a stream's buffer, which has grown since the last search.
    pub fn renew(&mut self, partial: bool) {
        *self = Search { last_end: self.last_end, ..Search::new(self.at, self.fixed_budget) };
        self.pause.partial = partial;
    }

    /// Accounts for `len` bytes dropped from the front of the text. A `renew` must follow.
    pub fn shift(&mut self, len: usize) {
        self.at -= len;
        if self.last_end != UNSET {
            self.last_end = self.last_end.checked_sub(len).unwrap_or(UNSET);
        }
    }

    /// What the last undecided attempt was waiting for.
    pub fn wait(&mut self) -> Option<&mut super::Wait> {
        self.pause.wait.as_mut()
    }

    /// The next match that `find` gives, under the rule of `regex`: an empty match never touches
    /// the end of the match before it.
    #[cfg_attr(optimized, inline(always))]
    pub fn next(
        &mut self,
        text: &[u8],
        slots: &mut [usize],
        find: impl Fn(&mut Search, &[u8], &mut [usize]) -> Hit,
    ) -> Hit {
        loop {
            let hit = find(self, text, slots);
            match hit {
                Hit::Match { .. } => {
                    let (start, end) = (slots[0], slots[1]);
                    self.at = end + usize::from(start == end);
                    if start == end && end == self.last_end {
                        continue;
                    }
                    self.last_end = end;
                }
                Hit::Nothing => self.at = self.at.max(text.len()),
                Hit::Undecided { at } | Hit::Exhausted { at } => self.at = at,
            }
            return hit;
        }
    }

    /// The leftmost match at or after `self.at`.
    #[cfg_attr(optimized, inline(always))]
    pub fn find(&mut self, plan: &Plan, text: &[u8], slots: &mut [usize]) -> Hit {
        let anchored = Plan { seek: super::Seek::Start, required: None, ..*plan };
        let plan = if self.is_anchored { &anchored } else { plan };
        let fallback = match plan.budget {
            Budget::Unneeded | Budget::Large => return self.find_generated(plan, text, slots),
            Budget::Small { fallback, .. } if self.handover.is_none() => {
                match self.find_generated(plan, text, slots) {
                    Hit::Exhausted { at } => self.at = at,
                    hit => return hit,
                }
                fallback
            }
            Budget::Small { fallback, .. } | Budget::Zero { fallback } => fallback,
        };
        fallback.find(self, matches!(plan.seek, super::Seek::Start), text, slots)
    }

    #[cfg_attr(optimized, inline(always))]
    pub(super) fn find_generated(&mut self, plan: &Plan, text: &[u8], slots: &mut [usize]) -> Hit {
        let metered = !matches!(plan.budget, Budget::Unneeded);
        let has_memo = matches!(plan.budget, Budget::Large);
        if (metered || plan.required.is_some()) && self.account.is_none() && !self.open(plan, text)
        {
            return Hit::Nothing;
        }
        let mut from = self.at;
        while let Some(start) = self.candidates.next(plan, text, from, self.pause.partial) {
            let mut purse = plan.budget.purse(isize::MAX);
            if metered && let Some(account) = &mut self.account {
                purse.credit = account.earn(start, purse.rate);
                if purse.credit < 0 {
                    return Hit::Exhausted { at: start };
                }
            }
            if has_memo {
                let is_eager = self.memo.is_some() || self.fixed_budget.is_some();
                purse.wary = if is_eager { isize::MAX } else { purse.credit - PATIENCE };
            }
            let (pause, memo) = (&mut self.pause, &mut self.memo);
            let mut c =
                Cursor { text, slots, pause, memo, start, at: start, resume: 0, rule: 0, purse };
            let matched = (plan.attempt)(&mut c);
            let Cursor { at: end, resume, rule, purse, .. } = c;
            if self.pause.starved {
                return Hit::Undecided { at: start };
            }
            if metered && let Some(account) = &mut self.account {
                if purse.exhausted {
                    return Hit::Exhausted { at: start };
                }
                account.credit = purse.credit - 1;
            }
            if has_memo && purse.credit < purse.wary && self.memo.is_none() {
                self.memo = Some(Memo::new(text));
            }
            if matched {
                (slots[0], slots[1]) = (start, end);
                return Hit::Match { rule };
            }
            from = resume.max(start + 1);
        }
        Hit::Nothing
    }

    /// Opens the account, unless there can be no match.
    #[cfg_attr(optimized, inline(always))]
    fn open(&mut self, plan: &Plan, text: &[u8]) -> bool {
        let rest = text.get(self.at..).unwrap_or_default();
        // Worth a scan of its own only if the text is long.
        if let Some(byte) = plan.required
            && rest.len() > 256
            && !self.pause.partial
            && memchr::memchr(byte, rest).is_none()
        {
            return false;
        }
        self.account = Some(match (plan.budget, self.fixed_budget) {
            (Budget::Small { .. }, Some(steps)) => {
                Account { credit: steps as isize, cap: steps as isize, paid: usize::MAX }
            }
            (Budget::Small { .. }, None) => {
                Account { credit: 1 << 12, cap: 1 << 18, paid: self.at }
            }
            _ => {
                let cap = (rest.len() as isize).saturating_mul(4).saturating_add(10_000_000);
                Account { credit: cap, cap, paid: self.at }
            }
        });
        true
    }
}

impl Account {
    /// The credit for an attempt at `start`.
    #[cfg_attr(optimized, inline(always))]
    fn earn(&mut self, start: usize, rate: isize) -> isize {
        let passed = start.saturating_sub(self.paid);
        self.paid += passed;
        self.credit.saturating_add((passed as isize).saturating_mul(rate)).min(self.cap)
    }
}

#[cfg(test)]
mod tests {
    use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use super::*;
    use crate::matcher::{Context, Fallback, IN, Seek, Stack};

    static STEPS: AtomicUsize = AtomicUsize::new(0);
    static FALLBACK: Fallback = Fallback::new(&[(0, "(?:a|aa)+b")], true, false, None);

    /// `(?:a|aa)+b`, which takes exponential time unguarded.
    fn attempt(c: &mut Cursor<'_>) -> bool {
        let (mut stack, mut state) = (Stack::empty(), 0);
        loop {
            STEPS.fetch_add(1, Relaxed);
            state = match state {
                0 if stack.fork(c, 1) && c.literal(b"a") => 2,
                1 if c.literal(b"aa") => 2,
                2 if stack.fork(c, 3) => 0,
                3 if c.literal(b"b") => return true,
                _ => match stack.backtrack(c) {
                    Some(state) => state,
                    None => return false,
                },
            };
        }
    }

    #[test]
    fn the_guard_bounds_the_work_for_each_byte() {
        let plan = Plan {
            attempt,
            seek: Seek::Everywhere,
            starts: &[IN; 256],
            required: None,
            budget: Budget::Small { rules: 1, fallback: &FALLBACK },
            context: &Context::NONE,
        };
        for run in [1, 3, 5, 8, 30, 100, 100_000] {
            let text = ("a".repeat(run) + "c").repeat(100_000 / run) + "ab";
            let (mut search, mut slots) = (Search::new(0, None), [UNSET; 2]);
            STEPS.store(0, Relaxed);
            assert_eq!(search.find(&plan, text.as_bytes(), &mut slots), Hit::Match { rule: 0 });
            assert_eq!(slots, [text.len() - 2, text.len()]);
            assert!(STEPS.load(Relaxed) < 12 * text.len(), "runs of {run}: {STEPS:?} steps");
            assert_eq!(search.handover.is_some(), run >= 3, "runs of {run}");
        }
    }
}
