//! Keeping a stream's output to the characters that its encoding has.
//!
//! The last stage sees to this, and not the encoder, because only a stage knows which match a
//! character came from. Earlier stages may write anything, as long as a later one takes it away.

use alloc::format;

use super::windows1252;
use crate::failure::error::{Error, ErrorKind};
use crate::rule::{Job, Stages, replace_next};
use crate::text::Text;
use crate::text::encoding::Encoding;
use crate::text::excerpt::Excerpt;

/// The characters of an encoding that does not have all.
#[derive(Clone, Copy)]
pub(super) struct Repertoire {
    name: &'static str,
    encode: fn(char) -> Option<u8>,
}

impl Repertoire {
    pub fn of(encoding: Encoding) -> Option<Repertoire> {
        match encoding {
            Encoding::Utf8 | Encoding::Utf16Le | Encoding::Utf16Be => None,
            Encoding::Windows1252 => {
                Some(Repertoire { name: "Windows-1252", encode: windows1252::encode })
            }
        }
    }

    /// Runs a stage, and fails at the first match whose replacement does not fit. All that is written
    /// fits: after an error, the text since the last good replacement is left to the caller.
    pub fn run<T: Text + ?Sized, E>(
        self,
        rule: &mut dyn Stages<T, E>,
        stage: usize,
        job: &mut Job<'_, T>,
    ) -> Result<(), Error<E>> {
        loop {
            let before = (job.progress.copied, job.progress.replaced);
            let written = job.out.len();
            let error = match replace_next(
                &mut |job| rule.run(stage, job),
                job.text,
                job.out,
                job.progress,
            ) {
                Ok(None) => return Ok(()),
                Ok(Some(replaced)) => {
                    let new = job.out.as_text().part(written, job.out.len());
                    let Some((_, error)) = self.misfit(new, Some(replaced.matched)) else {
                        continue;
                    };
                    error
                }
                Err(error) => error,
            };
            (job.progress.copied, job.progress.replaced) = before;
            job.out.truncate(written);
            return Err(error);
        }
    }

    /// The offset of the first character that does not fit, and the error for it.
    pub fn misfit<T: Text + ?Sized, E>(
        self,
        text: &T,
        matched: Option<&T>,
    ) -> Option<(usize, Error<E>)> {
        let is_missing = |c: char| !c.is_ascii() && (self.encode)(c).is_none();
        let (offset, c) = text.lossy().char_indices().find(|&(_, c)| is_missing(c))?;
        let (name, code) = (self.name, u32::from(c));
        let message = format!("a replacement has {c:?} (U+{code:04X}), which {name} cannot hold");
        Some((offset, Error::message(ErrorKind::Encoding, message, matched.map(Excerpt::of))))
    }
}
