//! All the accounting that keeps steps from taking too long.
//!
//! # Invariant
//! Steps read the text only at the [`Head`], and whatever they read beyond a length fixed by the
//! pattern, they move it over. So to read a byte twice the head must go back, and to go on without
//! reading, a matcher must come back to a choice. Both happen only in [`Head::rewind`], since the
//! place is private to this file. That charges for the distance and for the choice. Hence
//!
//! > work ≤ O(*m*) × (the length of the text + the units charged),
//!
//! whatever the steps are: a new step, or a new kind of loop, has nothing to remember. The two
//! steps that read backwards, giving back and looking behind, pay through [`Head::read_back`].
//!
//! The units charged exceed a starting sum and a fixed rate for each byte by one rewind at most. From
//! then on every rewind fails, so the attempt unwinds at once, and the account stays exhausted.
//!
//! # Example
//! In `a.a.a.a.…`, each attempt of `(?:\w+\.)+com` reads to the end of the text and rewinds from there.
//! The first earns for those bytes, as no attempt had reached them. The later ones earn only for the two
//! bytes that their start has moved, and pay for all the rest. After a few the account is exhausted, and
//! the lazy DFA takes over.
//!
//! # Rates
//! | event | units |
//! | --- | --- |
//! | a byte is read again | 1 |
//! | a return to a choice | 2, or 8 if it was on the stack |
//! | a failed attempt | 16 more |
//! | the large budget starts with, and never holds more than | 80 million, and 32 for each byte of the text |
//! | it earns for a byte | 16,384 when an attempt first reaches it, and again when the starts pass it |
//!
//! The small budget earns what the lazy DFA would need for the same byte, by its [`DfaCost`].

use crate::work;

// A unit is about the time of reading one byte again.
const CHOICE: isize = 2;
/// On top of `CHOICE`, if it comes from the stack.
pub(super) const STACKED_CHOICE: usize = 6;
const FAILED_ATTEMPT: usize = 16;
/// What a match earns: the automaton would have had to stop for it too.
const MATCH: isize = 48;

/// What a byte costs the automaton: if it knows the transition, and else for each thread.
const LOOKUP: isize = 3;
const THREAD: isize = 4;
/// With fewer than these, all states fit its table.
const FEW_THREADS: usize = 12;
/// The most that count for an attempt which has come further than its counted repeats can reach. That
/// one is costly for another reason, such as a `.*`, which a larger budget would keep quadratic for longer.
const SOME_THREADS: usize = 32;
/// The most bytes that a bounded look-around reads.
const AROUND: usize = 1024;

/// The credit that every search starts with.
const FIRST_CREDIT: isize = 256;
/// Credit is handed out in these. An attempt that needs more than one is costly.
const INSTALMENT: isize = 2048;

/// Added to the credit of an exhausted account, so that no move forward can make up for it.
const SPENT: isize = isize::MIN / 2;

/// What a search may spend.
#[derive(Clone, Copy)]
pub(crate) enum Budget {
    /// Nothing is charged.
    Unlimited,
    /// The first credit alone, so that the account can live in registers.
    Brief,
    /// About what the automaton, which takes over afterwards, would need for the same text.
    Small(DfaCost),
    /// Much, since to run out is an error.
    Large,
}

/// What the automaton of some rules needs for a byte.
#[derive(Clone, Copy, Debug)]
pub struct DfaCost {
    /// One, and as many more as it takes to answer all look-around at a place.
    pub lookups: u32,
    /// The most rounds of counted repeats on one path. Attempts that overlap inside those, as in
    /// `e.{200}\d`, give it too many states to keep, so an attempt that has come far earns more.
    pub rounds: u32,
}

/// What a budget grants, in units.
struct Terms {
    /// The sum to start with, and the most that can be saved up.
    sum: isize,
    most: isize,
    /// What a byte earns: once when an attempt first reaches it, and once when the attempts' starts pass it.
    rate: isize,
}

impl Budget {
    /// The terms for a text and an attempt of these lengths.
    ///
    /// It `is_far` if the text has been read further ahead than a bounded look-around reaches. Then
    /// something else is costly, and may not spend what was meant for that.
    fn terms(self, len: usize, attempt: usize, is_far: bool) -> Terms {
        const MOST: isize = isize::MAX / 2;
        match self {
            Budget::Unlimited => Terms { sum: MOST, most: MOST, rate: MOST },
            Budget::Brief => Terms { sum: 0, most: 0, rate: 0 },
            Budget::Small(DfaCost { lookups, rounds }) => {
                let threads = match attempt {
                    ..FEW_THREADS => 0,
                    _ if attempt.saturating_sub(AROUND) / 4 > rounds as usize => SOME_THREADS,
                    _ => attempt,
                };
                let threads = threads.min(rounds as usize);
                let rate = |lookups, threads| {
                    times(lookups, LOOKUP).saturating_add(times(threads, THREAD))
                };
                let (lookups, most) = match is_far {
                    false => (lookups as usize, MOST),
                    true => (1, times(len, 4 * rate(1, rounds as usize)).min(MOST)),
                };
                let sum = times(lookups.saturating_mul(len.min(1024)), 8);
                Terms { sum, most, rate: rate(lookups, threads) }
            }
            Budget::Large => {
                let sum = times(len, 32).saturating_add(80_000_000).min(MOST);
                Terms { sum, most: sum, rate: 1 << 14 }
            }
        }
    }

    /// How many choices may be open at once.
    #[cfg_attr(optimized, inline(always))]
    fn depth(self) -> usize {
        match self {
            Budget::Unlimited => usize::MAX,
            Budget::Brief | Budget::Small(_) => 1 << 12,
            Budget::Large => 1 << 25,
        }
    }
}

fn times(bytes: usize, rate: isize) -> isize {
    isize::try_from(bytes).unwrap_or(isize::MAX).saturating_mul(rate)
}

/// What one search has left of its budget.
pub(super) struct Account {
    /// What the next attempt has in hand.
    credit: isize,
    /// What is not handed out yet.
    savings: isize,
    /// The starts and the head have earned for the text before these places.
    passed: usize,
    reached: usize,
    is_open: bool,
    /// For tests: all the credit that there is. Under the large budget, a sum of less than an instalment
    /// only makes every attempt count as costly.
    pub fixed: Option<u32>,
    /// Whether some attempt has been costly.
    pub is_costly: bool,
    pub is_exhausted: bool,
}

impl Account {
    #[cfg_attr(optimized, inline(always))]
    pub fn new(fixed: Option<u32>) -> Account {
        Account {
            credit: fixed.map_or(FIRST_CREDIT, |units| units as isize),
            savings: 0,
            passed: 0,
            reached: 0,
            is_open: false,
            fixed,
            is_costly: fixed.is_some(),
            is_exhausted: false,
        }
    }

    /// Settles a debt of an attempt at `start` whose head has been at `far`, and gives its new
    /// credit. That is negative if the account is exhausted.
    #[cold]
    #[inline(never)]
    fn settle(
        &mut self,
        budget: Budget,
        debt: isize,
        start: usize,
        far: usize,
        len: usize,
    ) -> isize {
        debug_assert!(debt > 0);
        if self.is_exhausted {
            return SPENT;
        }
        let is_far = self.reached.max(far).saturating_sub(start) > AROUND;
        let Terms { sum, most, rate } = budget.terms(len, far.saturating_sub(start), is_far);
        let is_large = matches!(budget, Budget::Large);
        self.is_costly |= debt > INSTALMENT || (self.is_open && start == self.passed);
        if self.fixed.is_none_or(|units| is_large && units < INSTALMENT as u32) {
            if !self.is_open {
                (self.savings, self.passed, self.reached) = (sum, start, start);
            }
            let new = start.saturating_sub(self.passed) + far.saturating_sub(self.reached);
            self.savings = self.savings.saturating_add(times(new, rate)).min(most);
        }
        (self.passed, self.reached) = (self.passed.max(start), self.reached.max(far));
        (self.is_open, self.savings) = (true, self.savings.saturating_sub(debt));
        if self.savings < 0 {
            self.is_exhausted = true;
            return SPENT;
        }
        let credit = self.savings.min(INSTALMENT);
        self.savings -= credit;
        credit
    }
}

/// The place of one attempt, and its credit. In an optimised build this lives in registers.
pub(super) struct Head {
    at: usize,
    start: usize,
    len: usize,
    credit: isize,
    budget: Budget,
}

impl Head {
    #[cfg_attr(optimized, inline(always))]
    pub fn new(account: &Account, budget: Budget, start: usize, len: usize) -> Head {
        Head { at: start, start, len, credit: account.credit, budget }
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn at(&self) -> usize {
        self.at
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn start(&self) -> usize {
        self.start
    }

    /// Whether searches under this budget keep a memo, and it is time to.
    #[cfg_attr(optimized, inline(always))]
    pub fn wants_memo(&self, account: &Account) -> bool {
        matches!(self.budget, Budget::Large) && account.is_costly
    }

    /// Moves over bytes that have been read.
    #[cfg_attr(optimized, inline(always))]
    pub fn advance(&mut self, len: usize) {
        work::count(1);
        self.at += len;
        debug_assert!(self.at <= self.len);
    }

    /// Moves over bytes that took only so many `units` to get past: a memo knew some of them, or
    /// `memchr` read them. Going back over them will be charged in full, so the rest is credited now.
    #[cfg_attr(optimized, inline(always))]
    pub fn leap(&mut self, len: usize, units: usize) {
        self.at += len;
        debug_assert!(self.at <= self.len);
        self.credit = self.credit.saturating_add_unsigned(len.saturating_sub(units));
    }

    /// Pays for reading before the head. The next rewind settles it.
    #[cfg_attr(optimized, inline(always))]
    pub fn read_back(&mut self, units: usize) {
        self.credit = self.credit.saturating_sub_unsigned(units);
    }

    /// Pays for time that the automaton would save, if there is one to take over.
    #[cfg_attr(optimized, inline(always))]
    pub fn charge_if_guarded(&mut self, units: usize) {
        self.read_back(if let Budget::Small(_) = self.budget { units } else { 0 });
    }

    /// Goes to any place, to try something else from there. Fails if the account is exhausted.
    #[cfg_attr(optimized, inline(always))]
    pub fn rewind(&mut self, account: &mut Account, to: usize, extra: usize) -> bool {
        work::count(1);
        let from = core::mem::replace(&mut self.at, to);
        if let Budget::Unlimited = self.budget {
            return true;
        }
        // A move forward reads nothing, and so makes up for as long a move back.
        let units = (from.wrapping_sub(to) as isize).wrapping_add(CHOICE + extra as isize);
        self.credit = self.credit.saturating_sub(units);
        self.credit >= 0 || {
            if let Budget::Brief = self.budget {
                (account.is_exhausted, self.credit) = (true, SPENT);
                return false;
            }
            let debt = self.credit.saturating_neg();
            self.credit = account.settle(self.budget, debt, self.start, from, self.len);
            self.credit >= 0
        }
    }

    /// Whether so many choices may be open. If not, the account is exhausted.
    #[cfg_attr(optimized, inline(always))]
    pub fn may_hold(&mut self, account: &mut Account, choices: usize) -> bool {
        if choices > self.budget.depth() {
            (account.is_exhausted, self.credit) = (true, SPENT);
        }
        choices <= self.budget.depth()
    }

    /// The same for values that backtracking would restore. The large budget counts them only when
    /// a choice is added, since there is no automaton to spare it the memory.
    #[cfg_attr(optimized, inline(always))]
    pub fn may_undo(&mut self, account: &mut Account, frames: usize) -> bool {
        matches!(self.budget, Budget::Large) || self.may_hold(account, frames)
    }

    /// Ends an attempt. Unless it has matched, the next will start at `next` or later.
    #[cfg_attr(optimized, inline(always))]
    pub fn finish(&mut self, account: &mut Account, next: Option<usize>) {
        match (self.budget, next) {
            (Budget::Unlimited, _) => return,
            (_, Some(next)) => _ = self.rewind(account, next, FAILED_ATTEMPT),
            (_, None) if self.credit < 0 => _ = self.rewind(account, self.at, 0),
            (_, None) => self.credit = self.credit.saturating_add(MATCH),
        }
        account.credit = self.credit;
    }
}
