//! Spelling a pattern in the syntax of `regex`, for a parser that knows no more.
//!
//! A shorthand such as `\R` becomes what it stands for. An extension that has no such spelling
//! becomes a group with a [`Mark`]. All else is copied, and so is checked exactly as
//! `regex` checks it.
//!
//! So `(?<=\$)\d+` is parsed as `(?:\$)\d+`, with a note that this group is a look-behind. Each change
//! is recorded, so that a mistake is shown at its place in what the user wrote.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;
use core::ops::Range;

use regex_syntax::ast::Span;

use crate::message::spelling::Spelling;
use crate::message::{self, Problem};
use crate::pattern::groups::{self, Group, Mark};
use crate::pattern::token::{Kind, Token};
use crate::pattern::{grapheme, hints};

pub struct Respelling {
    pub text: String,
    /// The mark of each group of `text` that has one, with its offset there, in order.
    pub sites: Vec<(usize, Mark)>,
    /// Each part of `text` that is not copied, and the part of the source that it stands for.
    edits: Vec<(Range<usize>, Range<usize>)>,
    /// How many shorthands for a class there are.
    pub shorthands: usize,
    /// Mistakes within a token. Each has a stand-in, so that the rest is still checked.
    pub problems: Vec<Problem>,
    /// References to no group. They count only if the pattern parses, since its groups are not
    /// certain until then.
    pub unresolved: Vec<Problem>,
}

impl Respelling {
    pub fn new(
        source: &Spelling,
        tokens: &[Token<'_>],
        groups: &[Group],
        is_bytes: bool,
    ) -> Respelling {
        let mut out = Respelling {
            text: String::new(),
            sites: Vec::new(),
            edits: Vec::new(),
            shorthands: 0,
            problems: Vec::new(),
            unresolved: Vec::new(),
        };
        let mut number = 0;
        for (at, token) in tokens.iter().enumerate() {
            let start = out.text.len();
            match token.kind {
                Kind::Group(name) => {
                    number += 1;
                    let is_again =
                        name.is_some_and(|name| groups::find(groups, name) < Some(number));
                    out.site(Mark::Group(number), if is_again { "(?:" } else { token.text });
                }
                Kind::Around { behind, negated } => {
                    out.site(Mark::Around { behind, negated }, "(?:")
                }
                Kind::Atomic => out.site(Mark::Atomic, "(?:"),
                Kind::Backref(_) if token.in_class => out.refuse(hints::backref_in_class(token)),
                Kind::Backref(target) | Kind::Call(target) => out.reference(token, target, groups),
                Kind::Escape if token.text == r"\X" && !token.in_class => {
                    out.cluster(token, &grapheme::spell(tokens, at));
                    continue;
                }
                Kind::Escape => out.escape(token, is_bytes),
                Kind::Quote(quoted) => out.quote(quoted, token.start + 2, source),
                Kind::Comment => out.comment(&tokens[..at], token, tokens.get(at + 1)),
                _ => out.text.push_str(token.text),
            }
            if out.text[start..] != *token.text {
                out.edits.push((start..out.text.len(), token.place()));
            }
        }
        out
    }

    /// The part of the source that a part of `text` comes from.
    pub fn place(&self, span: &Span) -> Range<usize> {
        let (start, end) = (span.start.offset, span.end.offset);
        let last = |count: usize| count.checked_sub(1).map(|at| &self.edits[at]);
        let start = match last(self.edits.partition_point(|(text, _)| text.start <= start)) {
            Some((text, source)) if start < text.end => source.start,
            Some((text, source)) => source.end + (start - text.end),
            None => start,
        };
        let end = match last(self.edits.partition_point(|(text, _)| text.start < end)) {
            Some((text, source)) => source.end + end.saturating_sub(text.end),
            None => end,
        };
        start..end.max(start)
    }

    fn site(&mut self, mark: Mark, text: &str) {
        self.sites.push((self.text.len(), mark));
        self.text.push_str(text);
    }

    fn refuse(&mut self, problem: Problem) {
        self.text.push('_');
        if self.problems.len() < message::MOST {
            self.problems.push(problem);
        }
    }

    fn reference(&mut self, token: &Token<'_>, target: &str, groups: &[Group]) {
        // An empty body would let `regex-syntax` shorten a repeat of it.
        const BODY: &str = "(a)";
        match (token.kind, &groups::find_all(groups, target)[..]) {
            (Kind::Call(_), &[first, ..]) => self.site(Mark::Call(first), BODY),
            (_, [] | [0]) => {
                self.text.push('_');
                if self.unresolved.len() < message::MOST {
                    self.unresolved.push(hints::no_group(token, target, groups));
                }
            }
            (_, &[only]) => self.site(Mark::Backref(only), BODY),
            // A backreference fails if its group took no part, and only one of these does.
            (_, several) => {
                for (at, &group) in several.iter().enumerate() {
                    self.text.push_str(if at == 0 { "(?:" } else { "|" });
                    self.site(Mark::Backref(group), BODY);
                }
                self.text.push(')');
            }
        }
    }

    fn escape(&mut self, token: &Token<'_>, is_bytes: bool) {
        let (horizontal, vertical) = spaces(token, is_bytes);
        let shorthand = match token.text {
            r"\e" => return self.text.push_str(r"\x1B"),
            r"\h" | r"\H" | r"\V" if token.in_range => {
                return self.refuse(hints::not_a_range_end(token.text, token.place()));
            }
            r"\N" | r"\R" | r"\Z" | r"\K" | r"\X" if token.in_class => {
                return self.refuse(hints::not_in_class(token.text, token.place()));
            }
            r"\K" => return self.site(Mark::Keep, "()"),
            r"\Z" => {
                let ahead = Mark::Around { behind: false, negated: false };
                return self.site(ahead, r"((?:\r?\n)?\z)");
            }
            r"\h" => format!(r"[\t\x20{horizontal}]"),
            r"\H" => format!(r"[^\t\x20{horizontal}]"),
            r"\V" => format!(r"[^\n-\r{vertical}]"),
            r"\N" => "(?-s:.)".into(),
            // A line starts after `\r` unless `\n` follows, so this gives nothing back although it
            // is no atomic group.
            r"\R" => format!(r"(?:[\n-\f{vertical}]|\r(?:\n|(?mR:^)))"),
            text if is_known(text) => return self.text.push_str(text),
            text => return self.refuse(hints::escape(text, token.place())),
        };
        self.shorthands += 1;
        self.text.push_str(&shorthand);
    }

    /// `\X`, whose guards are look-aheads.
    fn cluster(&mut self, token: &Token<'_>, spelling: &str) {
        let (start, mut parts) = (self.text.len(), spelling.split("(?!"));
        self.text.extend(parts.next());
        for part in parts {
            self.site(Mark::Around { behind: false, negated: true }, "(?:");
            self.text.push_str(part);
        }
        self.edits.push((start..self.text.len(), token.place()));
    }

    /// Every character is written as an escape, which cannot join with what comes before it.
    fn quote(&mut self, quoted: &str, start: usize, source: &Spelling) {
        let mut chars = quoted.char_indices();
        while let Some((at, c)) = chars.next() {
            // A byte that is spelt `\xNN` stays so. That may have used a backslash of the quote.
            let is_byte = c == '\\' && source.is_added(start + at + 2);
            if !is_byte || !source.is_added(start + at + 1) {
                let _ = write!(self.text, r"\x{{{:X}}}", u32::from(c));
            }
            if is_byte {
                self.text.push('\\');
                self.text.extend(chars.by_ref().take(3).map(|(_, c)| c));
            }
        }
    }

    /// A quantifier reaches over a comment. Other neighbours are kept apart by an empty group.
    fn comment(&mut self, before: &[Token<'_>], token: &Token<'_>, next: Option<&Token<'_>>) {
        if token.text.starts_with('(') && !token.text.ends_with(')') {
            let place = token.start..token.start + 3;
            return self.refuse(Problem::at(place, "this comment is never closed", "add a `)`"));
        }
        let may_be_repeated = next
            .is_some_and(|next| next.is_ignored() || next.text.starts_with(['*', '+', '?', '{']));
        let opens_group = before.last().is_some_and(|last| last.kind == Kind::Group(None));
        if !token.in_class && (opens_group || !may_be_repeated) {
            self.text.push_str("(?:)");
        }
    }
}

/// The horizontal and the vertical spaces of PCRE2 beyond ASCII, as items of a class.
pub fn spaces(token: &Token<'_>, is_bytes: bool) -> (&'static str, &'static str) {
    match (token.flags.has('u'), is_bytes) {
        (true, _) => (r"\xA0\u1680\u180E\u2000-\u200A\u202F\u205F\u3000", r"\x85\u2028\u2029"),
        (false, true) => (r"\xA0", r"\x85"),
        (false, false) => ("", ""),
    }
}

/// Whether `regex` has an escape that starts like this one.
fn is_known(escape: &str) -> bool {
    let is_sign = |c: char| c.is_ascii() && !c.is_ascii_alphanumeric();
    escape[1..].starts_with(|c| is_sign(c) || "afnrtvxuUdDsSwWpPAzbB".contains(c))
}
