//! The steps that can meet the end of the text, and what they tell a stream when they do.

use crate::matcher::class::Class;
use crate::matcher::look::Look;

/// How an attempt tells a stream that its result depends on text that has not come yet.
///
/// Its methods are for a text to which more may come, and are not to be called for any other.
pub(super) struct Pause {
    pub is_starved: bool,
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
    pub fn starve(&mut self, wait: Option<Wait>) {
        if !self.is_starved {
            (self.is_starved, self.wait) = (true, wait);
        }
    }

    #[cold]
    pub fn starve_if_prefix(&mut self, rest: &[u8], wanted: &[u8]) {
        if wanted.starts_with(rest) {
            self.starve(None);
        }
    }

    #[cold]
    pub fn starve_if_cut_off(&mut self, class: &Class, text: &[u8], at: usize) {
        if class.is_cut_off(text, at) {
            self.starve(None);
        }
    }

    #[cold]
    pub fn starve_if_unsure(&mut self, look: Look, text: &[u8], at: usize) {
        if look.is_cut_off(text, at) {
            self.starve(None);
        }
    }

    /// For a run that has stopped at `at`.
    pub fn starve_if_open(&mut self, class: &'static Class, text: &[u8], at: usize) {
        if class.is_cut_off(text, at) {
            self.starve(Some(Wait { class, literal: &[], at }));
        }
    }
}
