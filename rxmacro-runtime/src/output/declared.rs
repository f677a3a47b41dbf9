//! A template on a `pattern!` struct, whose groups the macro cannot see.
//!
//! Each reference is looked up in a constant, so a panic here is an error at compile time. The macro
//! words each `mistake` up to its help, which depends on the groups.

use core::marker::PhantomData;

use crate::captures::found::Found;
use crate::output::value::Output;
use crate::text::Text;

/// A `pattern!` struct or enum.
pub trait Declared {
    /// `None` for an enum.
    const GROUPS: Option<GroupTable>;
}

pub struct GroupTable {
    /// Each number and each name, with the groups that it stands for.
    pub entries: &'static [(&'static str, &'static [usize])],
    /// What to tell someone who gives a wrong name, and a wrong number.
    pub names: &'static str,
    pub numbers: &'static str,
}

/// Groups of which at most one takes part in a match, and the text after them.
pub struct Reference(&'static [usize], &'static str);

const DOLLAR: &str = "\nhelp: for a dollar sign, write `$$`";

impl GroupTable {
    #[track_caller]
    pub const fn of<P: Declared>(_: PhantomData<P>) -> GroupTable {
        P::GROUPS.expect(
            "a `pattern!` enum takes no template: each variant has groups of its own\n\
             help: write a closure with an arm for each variant, `|token| match token { … }`",
        )
    }

    /// `${name}`
    pub const fn braced(&self, name: &'static str, mistake: &str) -> Reference {
        match self.longest_prefix(name) {
            Some(reference) if reference.1.is_empty() => reference,
            _ => fail(&[mistake, self.help(name), DOLLAR]),
        }
    }

    /// `$word`. Letters beyond ASCII belong to the name only if a group has that name.
    pub const fn bare(&self, word: &'static str, mistake: &str) -> Reference {
        match self.longest_prefix(word) {
            Some(reference) if reference.ends_word() => reference,
            Some(Reference(_, rest)) => {
                let name = word.split_at(word.len() - rest.len()).0;
                let help = "for a group and then more text, write `${";
                fail(&[mistake, help, name, "}", rest, "`", DOLLAR])
            }
            None => fail(&[mistake, self.help(word), DOLLAR]),
        }
    }

    /// A `$` and a word that starts beyond ASCII, which are plain text unless a group has that name.
    pub const fn maybe(&self, text: &'static str) -> Reference {
        let word = text.split_at(1).1;
        match self.longest_prefix(word) {
            Some(_) => self.bare(word, "this name runs into the text after it\nhelp: "),
            None => Reference(&[], text),
        }
    }

    /// What would be a mistake if there were such a group.
    pub const fn absent(&self, name: &'static str, mistake: &str) -> Reference {
        if self.has(name) { fail(&[mistake]) } else { Reference(&[], "") }
    }

    pub const fn has(&self, name: &'static str) -> bool {
        matches!(self.longest_prefix(name), Some(Reference(_, rest)) if rest.is_empty())
    }

    const fn longest_prefix(&self, word: &'static str) -> Option<Reference> {
        let (mut entries, mut best, mut longest) = (self.entries, None, 0);
        while let [(name, groups), others @ ..] = entries {
            if name.len() > longest && starts_with(word.as_bytes(), name.as_bytes()) {
                (best, longest) =
                    (Some(Reference(groups, word.split_at(name.len()).1)), name.len());
            }
            entries = others;
        }
        best
    }

    const fn help(&self, name: &str) -> &'static str {
        if let [b'0'..=b'9', ..] = name.as_bytes() { self.numbers } else { self.names }
    }
}

impl Reference {
    const fn ends_word(&self) -> bool {
        !matches!(self.1.as_bytes(), [0..0x80, ..])
    }
}

const fn starts_with(mut text: &[u8], mut prefix: &[u8]) -> bool {
    while let ([a, more_text @ ..], [b, more_prefix @ ..]) = (text, prefix)
        && *a == *b
    {
        (text, prefix) = (more_text, more_prefix);
    }
    prefix.is_empty()
}

/// Panics with the parts joined, as far as they fit.
#[track_caller]
const fn fail(mut parts: &[&str]) -> ! {
    let (mut buffer, mut len) = ([0; 2048], 0);
    while let [part, others @ ..] = parts {
        if let Some((room, _)) = buffer.split_at_mut(len).1.split_at_mut_checked(part.len()) {
            room.copy_from_slice(part.as_bytes());
            len += part.len();
        }
        parts = others;
    }
    match str::from_utf8(buffer.split_at(len).0) {
        Ok(message) => panic!("{}", message),
        Err(_) => unreachable!(),
    }
}

impl<T: Text + ?Sized> Output<'_, T> {
    #[cfg_attr(optimized, inline(always))]
    pub fn reference(&mut self, found: &Found<'_, '_, T>, Reference(groups, rest): &Reference) {
        for &group in *groups {
            self.group(found, group);
        }
        self.text(rest);
    }
}
