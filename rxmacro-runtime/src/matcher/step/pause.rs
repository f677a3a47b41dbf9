//! The steps that can meet the end of the text, and what they tell a stream when they do.

use crate::matcher::class::Class;
use crate::matcher::look::Look;
use crate::text::unicode::{Decoded, decode, fold};

/// How an attempt tells a stream that its result depends on text that has not come yet.
pub(in crate::matcher) struct Pause {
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

    /// For a run that has stopped at `at`.
    #[cfg_attr(optimized, inline(always))]
    pub fn starve_if_open(&mut self, class: &'static Class, text: &[u8], at: usize) {
        if self.partial && class.is_cut_off(text, at) {
            self.starve(Some(Wait { class, literal: &[], at }));
        }
    }

    /// Whether the text starts with `wanted` but for case, and how much of it does.
    pub fn folded(&mut self, text: &[u8], mut wanted: &[u8], unicode: bool) -> (bool, usize) {
        let mut at = 0;
        while let [byte, ..] = wanted {
            let lens = match (decode(wanted), decode(&text[at..])) {
                (Decoded::Char(a, taken), Decoded::Char(b, given)) if unicode => {
                    (fold(a) == fold(b)).then_some((taken, given))
                }
                (ours, theirs)
                    if at == text.len()
                        || (unicode
                            && theirs == Decoded::Short
                            && matches!(ours, Decoded::Char(..))) =>
                {
                    self.starve(None);
                    None
                }
                _ => byte.eq_ignore_ascii_case(&text[at]).then_some((1, 1)),
            };
            let Some((taken, given)) = lens else { return (false, at) };
            (wanted, at) = (&wanted[taken..], at + given);
        }
        (true, at)
    }
}
