//! Bounded look-around, as a question that a transition asks.
//!
//! In `a(?=b{1,9}c)`, the state after `a` cannot tell from the next symbol alone
//! where to go. So that symbol leads to a state that *asks* whether the look-ahead holds. The same
//! table answers, by running the body from that place; the answer is a symbol, which leads to a state
//! that knows it; and from there the first symbol is read again.
//!
//! A body reads 255 characters at most, so an answer takes bounded time. A look-around inside another
//! would multiply that, so its answers are remembered.

use super::state::Mode;
use super::symbols::{NO, YES};
use super::table::{ASKS, DEAD, FLAGS, Id, MATCHED, Table};
use crate::work;

/// Between two questions that are not nested, no more answers than this are kept.
const MOST_ANSWERS: usize = 1 << 14;

#[derive(Clone, Copy)]
pub(super) struct Haystack<'t> {
    pub text: &'t [u8],
    /// The symbols before this place cannot change.
    pub certain: usize,
    /// If not, nor can the one at the end of the text.
    is_partial: bool,
}

impl<'t> Haystack<'t> {
    /// `certain` is given if more text may come.
    #[cfg_attr(optimized, inline(always))]
    pub fn new(text: &'t [u8], certain: Option<usize>) -> Haystack<'t> {
        Haystack { text, certain: certain.unwrap_or(text.len()), is_partial: certain.is_some() }
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn whole(text: &'t [u8]) -> Haystack<'t> {
        Haystack::new(text, None)
    }
}

impl Table {
    /// The state after the symbol at a place. If that depends on text yet to come, the error is a
    /// state with the same threads as before. Like [`after`](Self::after), this may empty the table.
    #[cfg_attr(optimized, inline(always))]
    pub fn step(&mut self, id: Id, haystack: Haystack<'_>, at: usize) -> Result<Id, Id> {
        work::count(1);
        if haystack.is_partial && at >= haystack.certain {
            return Err(id);
        }
        match self.after_place(id, haystack.text, at) {
            asking if asking & ASKS != 0 => self.answer(asking, haystack, at),
            next => Ok(next),
        }
    }

    #[inline(never)]
    fn answer(&mut self, mut id: Id, haystack: Haystack<'_>, at: usize) -> Result<Id, Id> {
        while let Some(around) = self.state(id).asks {
            self.asking.push(id);
            let holds = self.holds(around, haystack, at);
            id = self.asking.pop().unwrap_or(id);
            let answer = if holds.ok_or(id & !FLAGS)? { YES } else { NO };
            id = self.after(id, answer);
            id = self.after_place(id, haystack.text, at);
        }
        Ok(id)
    }

    /// Whether a look-around holds at a place, unless that depends on text yet to come.
    pub fn holds(&mut self, around: u32, haystack: Haystack<'_>, at: usize) -> Option<bool> {
        let key = (around, at, haystack.is_partial);
        if self.depth == 0 && self.answers.len() > MOST_ANSWERS {
            self.answers.clear();
        }
        if let Some(&known) = self.answers.get(&key) {
            return known;
        }
        self.depth += 1;
        let holds = self.run_body(around, haystack, at);
        self.depth -= 1;
        if self.depth > 0 {
            self.answers.insert(key, holds);
        }
        holds
    }

    fn run_body(&mut self, around: u32, haystack: Haystack<'_>, mut at: usize) -> Option<bool> {
        let around = self.program.arounds[around as usize];
        let (mut id, last) = match around.behind {
            true => (self.origin(Mode::Turning, around.accept), 0),
            false => (self.origin(Mode::Finishing, around.start), haystack.text.len()),
        };
        loop {
            id = self.step(id, haystack, at).ok()?;
            if id & (MATCHED | DEAD) != 0 || at == last {
                return Some((id & MATCHED != 0) != around.negated);
            }
            at = if around.behind { at - 1 } else { at + 1 };
        }
    }
}
