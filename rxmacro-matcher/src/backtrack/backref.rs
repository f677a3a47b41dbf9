//! Backreferences: comparing the text with that of a group.

use super::cursor::Cursor;
use crate::unicode::{Decoded, decode, fold};
use crate::work;

impl<'a> Cursor<'a> {
    /// The text of a group again.
    #[cfg_attr(optimized, inline(always))]
    pub fn backref(&mut self, group: usize) -> bool {
        let (Some(wanted), rest) = (self.group(group), self.rest()) else { return false };
        // Most comparisons fail at once, and are not worth a call.
        if wanted.first().zip(rest.first()).is_some_and(|(a, b)| a != b)
            || (wanted.len() > rest.len() && !self.is_partial)
        {
            return false;
        }
        let same = common_prefix(wanted, rest);
        if same == rest.len() && same < wanted.len() {
            self.scratch.partial.hit_end();
        }
        self.head.leap(same, same.div_ceil(4));
        same == wanted.len()
    }

    /// The text of a group again, in any letter case. As in `fancy-regex`, it must have the same
    /// length, so `k` does not repeat as the Kelvin sign.
    #[cfg_attr(optimized, inline(always))]
    pub fn backref_folded(&mut self, group: usize, unicode: bool) -> bool {
        let Some(wanted) = self.group(group) else { return false };
        let (is_same, len) = folded(self.rest(), wanted, unicode);
        if is_same.is_none() && self.is_partial {
            self.scratch.partial.hit_end();
        }
        work::count(len);
        self.advance(len) && is_same == Some(true) && len == wanted.len()
    }

    #[cfg_attr(optimized, inline(always))]
    fn group(&self, group: usize) -> Option<&'a [u8]> {
        self.text.get(self.slots[2 * group]..self.slots[2 * group + 1])
    }
}

#[inline(never)]
fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let chunks = a.as_chunks::<16>().0.iter().zip(b.as_chunks::<16>().0);
    let whole = 16 * chunks.take_while(|(a, b)| a == b).count();
    let same = whole + a[whole..].iter().zip(&b[whole..]).take_while(|(a, b)| a == b).count();
    work::count(same);
    same
}

/// Whether the text starts with `wanted` but for case, unless it ends too soon to tell; and how much
/// of it does.
fn folded(text: &[u8], mut wanted: &[u8], unicode: bool) -> (Option<bool>, usize) {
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
                return (None, at);
            }
            _ => byte.eq_ignore_ascii_case(&text[at]).then_some((1, 1)),
        };
        let Some((taken, given)) = lens else { return (Some(false), at) };
        (wanted, at) = (&wanted[taken..], at + given);
    }
    (Some(true), at)
}
