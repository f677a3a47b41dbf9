//! Cutting a pattern into tokens, which tells an escape or a group from the same characters in a
//! class or a comment.
//!
//! This takes the same steps as the parser of `regex-syntax`, so the two agree on every pattern that
//! is valid. It finds no mistakes but one of size: what it does not know is passed on, for that parser to refuse.

use alloc::vec::Vec;
use core::ops::Range;

use crate::limits;
use crate::message::Problem;

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub text: &'a str,
    pub start: usize,
    /// Those that hold before it.
    pub flags: Flags,
    pub in_class: bool,
    /// Whether it is an end of a range such as `a-z`.
    pub in_range: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind<'a> {
    Char,
    Escape,
    /// `\Q…\E`, with what it quotes.
    Quote(&'a str),
    /// What `(?x)` ignores.
    Space,
    /// `(?#…)`, and an `\E` or a `\Q\E` that quotes nothing.
    Comment,
    /// The start of a capturing group, with its name.
    Group(Option<&'a str>),
    /// The start of a look-around.
    Around {
        behind: bool,
        negated: bool,
    },
    /// The start of an atomic group.
    Atomic,
    /// The start of any other group.
    Open,
    Close,
    /// `(?i)`
    Flags,
    /// With the number or the name of the group.
    Backref(&'a str),
    Call(&'a str),
    /// `[` or `[^`
    ClassOpen,
    ClassClose,
    /// `--`, `&&` or `~~` in a class.
    Operator,
}

/// A bit for each of [`Flags::LETTERS`].
#[derive(Clone, Copy, Debug)]
pub struct Flags(u8);

impl Flags {
    const LETTERS: &str = "imsRUux";

    fn bit(letter: char) -> u8 {
        Flags::LETTERS.find(letter).map_or(0, |at| 1 << at)
    }

    pub fn has(self, letter: char) -> bool {
        self.0 & Flags::bit(letter) != 0
    }

    /// After a change such as `i-u`.
    fn changed(self, change: &str) -> Flags {
        let (on, off) = change.split_once('-').unwrap_or((change, ""));
        let bits = |letters: &str| letters.chars().fold(0, |bits, c| bits | Flags::bit(c));
        Flags((self.0 | bits(on)) & !bits(off))
    }
}

impl Token<'_> {
    pub fn place(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub fn is_reference(&self) -> bool {
        matches!(self.kind, Kind::Backref(_) | Kind::Call(_))
    }

    pub fn is_ignored(&self) -> bool {
        matches!(self.kind, Kind::Space | Kind::Comment)
    }
}

/// Whether the flag is on for the token that starts at this offset.
pub fn has_flag(tokens: &[Token<'_>], offset: usize, flag: char) -> bool {
    let at = tokens.partition_point(|token| token.start < offset);
    tokens.get(at).is_some_and(|token| token.flags.has(flag))
}

pub fn tokens(source: &str, is_bytes: bool) -> Result<Vec<Token<'_>>, Problem> {
    let flags = Flags(0).changed(if is_bytes { "R" } else { "Ru" });
    let mut lexer =
        Lexer { rest: source, at: 0, flags, outer: Vec::new(), classes: 0, tokens: Vec::new() };
    let mut clusters = 0;
    loop {
        lexer.skip();
        // Each stands for a kilobyte of pattern, so too many are refused before any is spelt out.
        if lexer.rest.starts_with(r"\X") && lexer.classes == 0 && lexer.flags.has('u') {
            clusters += 1;
            limits::clusters(clusters)?;
        }
        match (lexer.rest.as_bytes(), lexer.classes) {
            ([], _) => return Ok(lexer.tokens),
            ([b'[', ..], _) => lexer.open_class(),
            ([b'(', ..], 0) => lexer.open_group(),
            ([b')', ..], 0) => {
                lexer.take(Kind::Close, 1);
                lexer.flags = lexer.outer.pop().unwrap_or(lexer.flags);
            }
            (_, 0) => lexer.item(),
            ([b']', ..], _) => {
                lexer.take(Kind::ClassClose, 1);
                lexer.classes -= 1;
            }
            ([b'-', b'-', ..] | [b'&', b'&', ..] | [b'~', b'~', ..], _) => {
                lexer.take(Kind::Operator, 2);
            }
            _ => lexer.range(),
        }
    }
}

struct Lexer<'a> {
    rest: &'a str,
    at: usize,
    flags: Flags,
    /// The flags outside each open group.
    outer: Vec<Flags>,
    /// How many classes are open.
    classes: usize,
    tokens: Vec<Token<'a>>,
}

impl<'a> Lexer<'a> {
    fn take(&mut self, kind: Kind<'a>, len: usize) {
        let (text, rest) = self.rest.split_at(len);
        let (start, flags, in_class) = (self.at, self.flags, self.classes > 0);
        self.tokens.push(Token { kind, text, start, flags, in_class, in_range: false });
        (self.rest, self.at) = (rest, start + len);
    }

    /// What follows the spaces and the `#` comments at the start of `text`.
    fn after_space(&self, mut text: &'a str) -> &'a str {
        while text.starts_with(|c: char| c == '#' || c.is_whitespace()) && self.flags.has('x') {
            text = match text.strip_prefix('#') {
                Some(comment) => comment.split_once('\n').map_or("", |(_, rest)| rest),
                None => text.trim_start(),
            };
        }
        text
    }

    /// Takes all that is ignored.
    fn skip(&mut self) {
        loop {
            match (self.rest.len() - self.after_space(self.rest).len(), self.rest.as_bytes()) {
                (0, [b'\\', b'E', ..]) => self.take(Kind::Comment, 2),
                (0, [b'\\', b'Q', b'\\', b'E', ..]) => self.take(Kind::Comment, 4),
                (0, [b'(', b'?', b'#', ..]) if self.classes == 0 => {
                    let end = self.rest.find(')').map_or(self.rest.len(), |at| at + 1);
                    self.take(Kind::Comment, end);
                }
                (0, _) => return,
                (len, _) => self.take(Kind::Space, len),
            }
        }
    }

    fn open_group(&mut self) {
        let inside = self.after_space(&self.rest[1..]);
        let around = |behind, negated| Kind::Around { behind, negated };
        let name = |open| enclosed(inside, open, '>', is_name);
        let target = |open| enclosed(inside, open, ')', is_name);
        let is_flag = |c| c == '-' || Flags::LETTERS.contains(c);

        let (kind, len) = match inside.as_bytes() {
            [b'?', sign @ (b'=' | b'!'), ..] => Some((around(false, *sign == b'!'), 2)),
            [b'?', b'<', sign @ (b'=' | b'!'), ..] => Some((around(true, *sign == b'!'), 3)),
            [b'?', b'>', ..] => Some((Kind::Atomic, 2)),
            [b'?', b'<', ..] | [b'?', b'P', b'<', ..] => {
                name("?<").or(name("?P<")).map(|(name, len)| (Kind::Group(Some(name)), len))
            }
            [b'?', b'P', b'=', ..] => target("?P=").map(|(name, len)| (Kind::Backref(name), len)),
            [b'?', b'&', ..] | [b'?', b'P', b'>', ..] => {
                target("?&").or(target("?P>")).map(|(name, len)| (Kind::Call(name), len))
            }
            [b'?', b'0'..=b'9', ..] => target("?").map(|(number, len)| (Kind::Call(number), len)),
            [b'?', b':', ..] => Some((Kind::Open, 2)),
            [b'?', ..] => (enclosed(inside, "?", ')', is_flag).map(|(_, len)| (Kind::Flags, len)))
                .or(enclosed(inside, "?", ':', is_flag).map(|(_, len)| (Kind::Open, len))),
            _ => Some((Kind::Group(None), 0)),
        }
        .unwrap_or((Kind::Open, 0));

        self.take(kind, self.rest.len() - inside.len() + len);
        if matches!(kind, Kind::Group(_) | Kind::Around { .. } | Kind::Atomic | Kind::Open) {
            self.outer.push(self.flags);
        }
        if matches!(kind, Kind::Flags | Kind::Open) {
            self.flags = self.flags.changed(&inside[..len]);
        }
    }

    fn open_class(&mut self) {
        self.classes += 1;
        let inside = self.after_space(&self.rest[1..]).strip_prefix('^');
        self.take(Kind::ClassOpen, inside.map_or(1, |inside| self.rest.len() - inside.len()));
        self.skip();
        // At the start, a bracket or any number of hyphens stand for themselves.
        if self.rest.starts_with(']') {
            return self.item();
        }
        while self.rest.starts_with('-') {
            self.item();
            self.skip();
        }
    }

    /// An item of a class, and the rest of the range if it starts one.
    fn range(&mut self) {
        let first = self.tokens.len();
        self.item();
        self.skip();
        let Some(mut after) = self.rest.strip_prefix('-') else { return };
        if self.flags.has('x') {
            // Here `regex-syntax` looks into a comment, and not past it.
            after = after.trim_start();
            after = after.strip_prefix('#').unwrap_or(after).trim_start();
        }
        if !after.starts_with([']', '-']) {
            self.item();
            self.skip();
            self.item();
            let last = self.tokens.len() - 1;
            (self.tokens[first].in_range, self.tokens[last].in_range) = (true, true);
        }
    }

    /// A character or an escape.
    fn item(&mut self) {
        let mut chars = self.rest.chars();
        match (chars.next(), chars.next()) {
            (Some('\\'), Some(letter)) => {
                let (kind, len) = escape(self.rest, letter, chars.as_str());
                self.take(kind, 1 + letter.len_utf8() + len);
            }
            (Some(c), _) => self.take(Kind::Char, c.len_utf8()),
            (None, _) => {}
        }
    }
}

/// The escape at the start of `text`, and how much it takes of `rest`, which follows its letter.
fn escape<'a>(text: &'a str, letter: char, rest: &'a str) -> (Kind<'a>, usize) {
    let digits = |text: &str, radix| text.chars().take_while(|c| c.is_digit(radix)).count();
    let argument = |open, close| {
        enclosed(rest, open, close, |c| is_word(c) || " +-=:!^.".contains(c)).map(|(_, len)| len)
    };
    let len = match letter {
        'Q' => {
            let quoted = rest.split_once(r"\E").map_or(rest, |(quoted, _)| quoted);
            return (Kind::Quote(quoted), rest.len().min(quoted.len() + 2));
        }
        '1'..='9' => return (Kind::Backref(&text[1..2 + digits(rest, 10)]), digits(rest, 10)),
        'k' | 'g' => match enclosed(rest, "<", '>', is_name) {
            Some((name, len)) if letter == 'k' => return (Kind::Backref(name), len),
            _ => argument("<", '>').or(argument("{", '}')).or(argument("'", '\'')),
        },
        '0' => Some(rest.bytes().take(2).take_while(|byte| matches!(byte, b'0'..=b'7')).count()),
        'x' => argument("{", '}').or(Some(digits(rest, 16).min(2))),
        'u' => argument("{", '}').or(Some(digits(rest, 16).min(4))),
        'U' => argument("{", '}').or(Some(digits(rest, 16).min(8))),
        'p' | 'P' | 'c' => {
            argument("{", '}').or(Some(rest.starts_with(|c: char| c.is_ascii_alphabetic()).into()))
        }
        'o' => argument("{", '}'),
        'N' => argument("{U+", '}'),
        _ => None,
    };
    (Kind::Escape, len.unwrap_or(0))
}

fn is_word(c: char) -> bool {
    unicode_ident::is_xid_continue(c) || c.is_alphanumeric()
}

/// Whether `regex` lets it stand in the name of a group.
fn is_name(c: char) -> bool {
    is_word(c) || ".[]".contains(c)
}

/// What stands between `open` and `close` at the start of `text`, and the length with those.
fn enclosed<'a>(
    text: &'a str,
    open: &str,
    close: char,
    is_inside: fn(char) -> bool,
) -> Option<(&'a str, usize)> {
    let rest = text.strip_prefix(open)?;
    let len = rest.find(|c| !is_inside(c))?;
    (len > 0 && rest[len..].starts_with(close)).then(|| (&rest[..len], open.len() + len + 1))
}
