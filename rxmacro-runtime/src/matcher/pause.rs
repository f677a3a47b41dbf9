//! The steps that can meet the end of the text, and what they tell a stream when they do.

use super::memo::{Memo, Run};
use super::{Class, Look};
use crate::text::unicode::{Decoded, decode, fold};

/// How an attempt tells a stream that its result depends on text that has not come yet.
#[derive(Default)]
pub(super) struct Pause {
    /// Whether more text may come.
    pub partial: bool,
    pub starved: bool,
    pub wait: Option<Wait>,
}

/// A run that reached the end of the text. While it goes on, trying the match again is pointless.
#[derive(Clone, Copy)]
pub(crate) struct Wait {
    pub(super) class: &'static Class,
    /// What ends a lazy run, if not empty.
    pub(super) literal: &'static [u8],
    pub(super) at: usize,
}

impl Wait {
    /// Follows the run through a longer text, and tells whether it still reaches the end.
    pub fn goes_on(&mut self, text: &[u8]) -> bool {
        let unseen = &text[self.at.saturating_sub(self.literal.len())..];
        self.at = self.class.run(text, self.at);
        self.class.is_cut_off(text, self.at)
            && (self.literal.is_empty() || memchr::memmem::find(unseen, self.literal).is_none())
    }

    /// Accounts for `len` bytes dropped from the front of the text.
    pub fn shift(&mut self, len: usize) {
        self.at = self.at.saturating_sub(len);
    }
}

impl Pause {
    fn starve(&mut self, wait: Option<Wait>) {
        if self.partial && !self.starved {
            (self.starved, self.wait) = (true, wait);
        }
    }

    #[cold]
    pub fn starve_if_prefix(&mut self, rest: &[u8], wanted: &[u8]) {
        if self.partial && wanted.starts_with(rest) {
            self.starve(None);
        }
    }

    #[cold]
    pub fn starve_if_cut_off(&mut self, class: &Class, text: &[u8], at: usize) {
        if self.partial && class.is_cut_off(text, at) {
            self.starve(None);
        }
    }

    #[cold]
    pub fn starve_if_unsure(&mut self, look: Look, text: &[u8], at: usize) {
        if self.partial && look.is_cut_off(text, at) {
            self.starve(None);
        }
    }

    /// The end of the run at `at`, and how many bytes it took to find.
    #[inline(never)]
    pub fn long_run(
        &mut self,
        class: &'static Class,
        text: &[u8],
        at: usize,
        memo: Option<&mut Memo>,
    ) -> (usize, usize) {
        let from = memo.as_ref().map_or(at, |memo| memo.recall(Run::of(class, &[]), text, at));
        let end = class.run(text, from);
        if let Some(memo) = memo {
            memo.note(Run::of(class, &[]), at, end);
        }
        if self.partial && class.is_cut_off(text, end) {
            self.starve(Some(Wait { class, literal: &[], at: end }));
        }
        (end, end - from)
    }

    /// The end of the text at `at` that equals `wanted` but for case.
    pub fn folded(
        &mut self,
        text: &[u8],
        mut at: usize,
        mut wanted: &[u8],
        unicode: bool,
    ) -> Option<usize> {
        while let [byte, ..] = wanted {
            let (taken, given) = match (decode(wanted), decode(&text[at..])) {
                (Decoded::Char(a, taken), Decoded::Char(b, given)) if unicode => {
                    (fold(a) == fold(b)).then_some((taken, given))?
                }
                (ours, theirs)
                    if at == text.len()
                        || (unicode
                            && theirs == Decoded::Short
                            && matches!(ours, Decoded::Char(..))) =>
                {
                    self.starve(None);
                    return None;
                }
                _ => byte.eq_ignore_ascii_case(&text[at]).then_some((1, 1))?,
            };
            (wanted, at) = (&wanted[taken..], at + given);
        }
        Some(at)
    }
}
