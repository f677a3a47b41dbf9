//! Quoting an input in a message.

use alloc::string::String;
use core::fmt::{self, Display, Write};

use crate::text::Text;

/// The start of a text, fit for a one-line message.
pub(crate) struct Excerpt(String);

impl Excerpt {
    const CHARACTERS: usize = 40;

    #[cold]
    pub fn of<T: Text + ?Sized>(text: &T) -> Excerpt {
        let bytes = text.as_ref();
        let head = String::from_utf8_lossy(&bytes[..bytes.len().min(4 * Self::CHARACTERS + 4)]);
        let mut characters = head.chars();
        let mut excerpt: String = characters.by_ref().take(Self::CHARACTERS).collect();
        excerpt.extend(characters.next().map(|_| '…'));
        Excerpt(excerpt)
    }
}

impl Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('`')?;
        for c in self.0.chars() {
            if c.is_control() {
                write!(f, "{}", c.escape_debug())?;
            } else {
                f.write_char(c)?;
            }
        }
        f.write_char('`')
    }
}
