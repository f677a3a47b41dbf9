//! Partial matching: how an attempt tells a stream that its result depends on text yet to come.
//!
//! A step that would have read past the end of the buffer notes that it has *hit the end*, as
//! `Matcher.hitEnd` does in Java, and goes on as if the text ended there. Whatever the attempt then
//! gives, it is undecided, and the stream keeps the text from its start.
//!
//! For `<[^>]+>` on a buffer that ends in `<a hre`, the step that hit the end is a run, so it also leaves
//! an [`OpenRun`]. While new pieces only lengthen that run, the stream need not try the match again.

use crate::class::Class;
use crate::look::Look;
use crate::shared::Shared;

/// Whether an attempt has hit the end, and in which run.
///
/// Its methods are for a text to which more may come, and are not to be called for any other.
pub(super) struct Partial {
    pub has_hit_end: bool,
    pub open_run: Option<OpenRun>,
}

/// A run that reached the end of the text. While it goes on, trying the match again is pointless.
pub struct OpenRun {
    class: Shared<Class>,
    /// What ends a lazy run, if not empty.
    literal: Shared<[u8]>,
    at: usize,
}

impl OpenRun {
    /// Follows the run through a longer text, and tells whether it still reaches the end.
    pub fn goes_on(&mut self, text: &[u8]) -> bool {
        let unseen = &text[self.at.saturating_sub(self.literal.len())..];
        self.at = self.class.run(text, self.at);
        self.class.is_cut_off(text, self.at)
            && (self.literal.is_empty() || memchr::memmem::find(unseen, &self.literal).is_none())
    }

    /// Accounts for `len` bytes dropped from the front of the text.
    pub fn shift(&mut self, len: usize) {
        self.at = self.at.saturating_sub(len);
    }
}

impl Partial {
    #[cfg_attr(optimized, inline(always))]
    pub fn hit_end(&mut self) {
        self.has_hit_end = true;
    }

    /// Notes the run that was the first to hit the end.
    #[cold]
    pub fn wait_for(&mut self, class: &Shared<Class>, literal: &Shared<[u8]>, at: usize) {
        self.open_run = Some(OpenRun { class: class.clone(), literal: literal.clone(), at });
    }

    #[cold]
    pub fn hit_end_if_prefix(&mut self, rest: &[u8], wanted: &[u8]) {
        if wanted.starts_with(rest) {
            self.hit_end();
        }
    }

    #[cold]
    pub fn hit_end_if_cut_off(&mut self, class: &Class, text: &[u8], at: usize) {
        if class.is_cut_off(text, at) {
            self.hit_end();
        }
    }

    #[cold]
    pub fn hit_end_if_unsure(&mut self, look: Look, text: &[u8], at: usize) {
        if look.is_cut_off(text, at) {
            self.hit_end();
        }
    }

    /// For a run that has stopped at `at`.
    pub fn hit_end_if_open(&mut self, class: &Shared<Class>, text: &[u8], at: usize) {
        if !self.has_hit_end && class.is_cut_off(text, at) {
            self.hit_end();
            self.wait_for(class, &Shared::Static(&[]), at);
        }
    }
}
