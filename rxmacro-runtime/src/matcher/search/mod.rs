//! The successive matches in a text.

mod mixed;
#[cfg(feature = "__count-work")]
pub mod trial;

use alloc::boxed::Box;

use self::mixed::Mixed;
use super::automaton::{Advice, Automaton, Lease, Located, Query};
use super::plan::{Budget, Plan};
use super::rare::Rare;
use super::seek::{Candidates, SHORT, Seek};
use super::slots::{Hit, UNSET};
use super::step::{Cursor, Notes, Terms, Wait};
use crate::scan::work;

/// The state of one call, or of one buffer of a stream.
pub(crate) struct Search {
    /// Where the next match may start. After an empty match at the end, this is past the text.
    pub at: usize,
    /// For a search by `regex` in a stream's buffer: attempts that start before here cannot reach
    /// its end.
    pub horizon: Option<usize>,
    /// If not, the slots of all groups but the whole match may be left with any values.
    pub reads_groups: bool,
    has_begun: bool,
    /// For a short text, what its rules' habit has advised.
    advice: Option<Advice>,
    last_end: usize,
    candidates: Candidates,
    notes: Notes,
    /// Once the automaton has taken over.
    lease: Rare<Lease>,
    mixed: Rare<Box<Mixed>>,
}

/// What the automaton has come to.
enum Finding {
    Done(Hit),
    /// The whole match is in the slots, and its groups are yet to be found.
    Span(Located),
}

impl Search {
    /// `fixed_budget` is for tests: a small budget that does not grow, and a memo from the start.
    ///
    /// Unless every constructor under this one is inlined early, the parts are built apart and then
    /// copied, which doubles the time for a short line.
    #[cfg_attr(optimized, inline(always))]
    pub fn new(at: usize, fixed_budget: Option<u32>) -> Search {
        Search {
            at,
            horizon: None,
            reads_groups: true,
            has_begun: false,
            advice: None,
            last_end: UNSET,
            candidates: Candidates::new(),
            notes: Notes::new(at, fixed_budget),
            lease: Rare::none(),
            mixed: Rare::none(),
        }
    }

    /// Makes the search try only the start of the text.
    #[inline]
    pub fn anchor(&mut self) {
        self.candidates.is_anchored = true;
    }

    /// Whether more text may come.
    #[inline]
    pub fn is_partial(&self) -> bool {
        self.notes.pause.partial
    }

    /// Starts over on a stream's buffer, which has grown since the last search.
    pub fn renew(&mut self, partial: bool) {
        let fresh = Search::new(self.at, self.notes.account.fixed);
        *self = Search { last_end: self.last_end, ..fresh };
        self.notes.pause.partial = partial;
    }

    /// Accounts for `len` bytes dropped from the front of the text. A `renew` must follow.
    pub fn shift(&mut self, len: usize) {
        self.at -= len;
        if self.last_end != UNSET {
            self.last_end = self.last_end.checked_sub(len).unwrap_or(UNSET);
        }
    }

    /// What the last undecided attempt was waiting for.
    pub fn wait(&mut self) -> Option<&mut Wait> {
        self.notes.pause.wait.as_mut()
    }

    /// The next match that `find` gives, under the rule of `regex`: an empty match never touches
    /// the end of the match before it. One that is empty only because of `\K` does not count as such.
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
                    let end = slots[1];
                    let is_empty = slots[0] == end && self.attempt_start(slots) == end;
                    self.at = end + usize::from(is_empty);
                    if is_empty && end == self.last_end {
                        continue;
                    }
                    self.last_end = end;
                }
                Hit::Nothing => self.stop_at(self.at.max(text.len())),
                Hit::Undecided { at } | Hit::Exhausted { at } => self.stop_at(at),
            }
            return hit;
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn stop_at(&mut self, at: usize) {
        self.at = at;
        if self.is_partial() {
            self.release();
        }
    }

    /// A stream may now wait for long, and will [`renew`](Self::renew) the search anyway.
    #[inline(never)]
    fn release(&mut self) {
        (self.lease, self.mixed) = (Rare::none(), Rare::none());
        self.notes.forget_memo();
    }

    /// Where the attempt began that has just matched. Only `\K` makes that differ from the match.
    #[cfg_attr(optimized, inline(always))]
    fn attempt_start(&self, slots: &[usize]) -> usize {
        match self.notes.kept {
            (start, end) if end == slots[1] && start >= self.at => start,
            _ => slots[0],
        }
    }

    /// The leftmost match at or after `self.at`.
    #[cfg_attr(optimized, inline(always))]
    pub fn find(&mut self, plan: &Plan, text: &[u8], slots: &mut [usize]) -> Hit {
        if (plan.required.is_some() || matches!(plan.budget, Budget::Small(_)))
            && !self.has_begun
            && !self.begin(plan, text)
        {
            return Hit::Nothing;
        }
        if let Budget::Zero(automaton) = plan.budget {
            return self.find_by_automaton(automaton, plan.seek, plan.extended, text, slots);
        }
        let mut from = self.at;
        loop {
            let mut span = None;
            let start = match plan.budget {
                Budget::Small(automaton) if self.lease.is_some() => {
                    match self.locate(automaton, plan.seek, plan.extended, text, slots) {
                        Finding::Done(hit) => return hit,
                        Finding::Span(located) => span.insert(located).start,
                    }
                }
                _ => match self.candidates.next(plan.seek, text, from, self.is_partial()) {
                    Some(start) => start,
                    None => return Hit::Nothing,
                },
            };

            work::count(1);
            let terms = plan.budget.terms();
            let mut c = Cursor::new(text, slots, &mut self.notes, terms, start);
            let matched = (plan.attempt)(&mut c);
            let outcome = c.finish(matched);
            if self.notes.pause.starved {
                return Hit::Undecided { at: start };
            }
            if !matches!(terms, Terms::Free) && self.notes.account.is_exhausted {
                match (plan.budget, span) {
                    (Budget::Small(_), Some(span)) => return self.fill_groups(span, text, slots),
                    (Budget::Small(automaton), None) => self.hand_over(automaton, start),
                    _ => return Hit::Exhausted { at: start },
                }
                continue;
            }
            match outcome {
                Ok(rule) => return Hit::Match { rule },
                Err(next) => from = next,
            }
        }
    }

    /// Does what is done once for a text, and tells whether there can be a match.
    #[cfg_attr(optimized, inline(always))]
    fn begin(&mut self, plan: &Plan, text: &[u8]) -> bool {
        self.has_begun = true;
        let rest = text.get(self.at..).unwrap_or_default();
        if rest.len() > SHORT {
            return plan.required.is_none_or(|byte| self.is_partial() || contains(rest, byte));
        }
        if let Budget::Small(automaton) = plan.budget
            && *self.advice.insert(automaton.habit.advise()) == Advice::Automaton
        {
            self.hand_over(automaton, self.at);
        }
        true
    }

    #[cold]
    fn hand_over(&mut self, automaton: &'static Automaton, at: usize) {
        let lease = self.lease.insert(automaton.lease(self.notes.account.is_cramped()));
        if let Some(advice) = self.advice {
            lease.note_short_text(automaton, advice);
        }
        self.at = at;
    }

    /// [`find`](Self::find) with no generated code for the plain rules.
    #[inline(never)]
    fn find_by_automaton(
        &mut self,
        automaton: &'static Automaton,
        seek: &Seek,
        extended: Option<&Plan>,
        text: &[u8],
        slots: &mut [usize],
    ) -> Hit {
        match extended {
            Some(plan) => self.find_mixed(automaton, seek, plan, text, slots),
            None => self.find_plain(automaton, seek, text, slots),
        }
    }

    fn find_plain(
        &mut self,
        automaton: &'static Automaton,
        seek: &Seek,
        text: &[u8],
        slots: &mut [usize],
    ) -> Hit {
        match self.find_span(automaton, seek, text, slots) {
            Finding::Done(hit) => hit,
            Finding::Span(span) => self.fill_groups(span, text, slots),
        }
    }

    /// Leaves the groups to generated code, which finds them fastest, as long as that can pay.
    #[inline(never)]
    fn locate(
        &mut self,
        automaton: &'static Automaton,
        seek: &Seek,
        extended: Option<&Plan>,
        text: &[u8],
        slots: &mut [usize],
    ) -> Finding {
        if let Some(plan) = extended {
            return Finding::Done(self.find_mixed(automaton, seek, plan, text, slots));
        }
        match self.find_span(automaton, seek, text, slots) {
            Finding::Span(span) if !self.notes.account.reopen(span.end - span.start) => {
                Finding::Done(self.fill_groups(span, text, slots))
            }
            finding => finding,
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn find_span(
        &mut self,
        automaton: &'static Automaton,
        seek: &Seek,
        text: &[u8],
        slots: &mut [usize],
    ) -> Finding {
        let (mut from, partial) = (self.at, self.is_partial());
        let lease = match &mut *self.lease {
            Some(lease) => lease,
            // A text without a candidate should cost no more than the scan.
            empty => match self.candidates.next(seek, text, from, partial) {
                Some(start) => {
                    from = start;
                    empty.insert(automaton.lease(self.notes.account.is_cramped()))
                }
                None => return Finding::Done(Hit::Nothing),
            },
        };
        let query = Query { text, from, partial, seek, candidates: &mut self.candidates };
        let span = match lease.find(query) {
            Ok(span) => span,
            Err(hit) => return Finding::Done(hit),
        };
        (slots[0], slots[1]) = (span.start, span.end);
        let entry = lease.entry(span);
        if entry.moves_start || (self.reads_groups && entry.slots > 2) {
            return Finding::Span(span);
        }
        Finding::Done(Hit::Match { rule: entry.rule })
    }

    #[inline(never)]
    fn fill_groups(&mut self, span: Located, text: &[u8], slots: &mut [usize]) -> Hit {
        let Some(lease) = &mut *self.lease else { return Hit::Nothing };
        lease.fill_groups(span, text, slots);
        self.notes.kept = (span.start, span.end);
        Hit::Match { rule: lease.entry(span).rule }
    }
}

#[inline(never)]
fn contains(text: &[u8], byte: u8) -> bool {
    let found = memchr::memchr(byte, text);
    work::count(found.unwrap_or(text.len()));
    found.is_some()
}
