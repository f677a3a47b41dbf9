//! Random valid patterns, over so few characters that random texts match them often.

use fastrand::Rng;

const LITERALS: &[&str] =
    &["a", "a", "b", "b", "c", "k", "ab", "abc", "ba", "1", " ", "-", r"\n", r"\r\n"];
const WIDE_LITERALS: &[&str] = &["é", "ж", "日", "😀", "éa"];
const CLASSES: &[&str] = &[
    ".", ".", r"\w", r"\w", r"\d", r"\s", r"\W", r"\S", r"\D", "[ab]", "[a-c]", "[^a]", "[^ab-]",
    r"[\w-]", r"[^\s1]", "(?s:.)", "[ack1 -]", "(?-R:.)",
];
const WIDE_CLASSES: &[&str] = &[
    "[aé]",
    "[^é]",
    "[а-я]",
    r"\pL",
    r"\p{Lu}",
    r"[\p{Ll}\d]",
    r"\P{Han}",
    r"(?-u:\w)",
    r"[\pN\pS]",
];
const BYTE_ATOMS: &[&str] = &[
    r"\xE9",
    r"\xC3",
    r"\xA9",
    r"[\xA5\xA9]",
    r"(?u:\W)",
    r"[\x80-\xFF]",
    r"(?u:\w)",
    "(?u:.)",
    r"(?u:\xE9)",
    r"(?u:[^a])",
];
const LOOKS: &[&str] =
    &["^", "$", "(?m:^)", "(?m:$)", r"\b", r"\b", r"\B", r"\A", r"\z", "(?m-R:^)", "(?m-R:$)"];
/// `fancy-regex` does not have all of these.
const RARE_LOOKS: &[&str] = &[
    r"\b{start}",
    r"\b{end}",
    r"\b{start-half}",
    r"\b{end-half}",
    r"(?-u:\b)",
    r"(?u:\b)",
    r"(?-u:\b{end})",
];
const COUNTS: &[&str] =
    &["*", "*", "+", "+", "+", "?", "?", "{2}", "{0,2}", "{1,3}", "{2,}", "{0}", "{4}", "{3,20}"];
const BOUNDED_COUNTS: &[&str] = &["?", "?", "{2}", "{0,2}", "{1,3}", "{0,5}"];
/// What comes from PCRE2, and needs no budget.
const SHORTHANDS: &[&str] = &[r"\R", r"\h", r"\H", r"\V", r"\N", r"\Qa-\E", "a(?#b)"];

/// What a pattern may hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    /// Only what `regex` or `fancy-regex` has, and gets right.
    Shared,
    All,
}

pub struct Pattern {
    pub source: String,
    pub groups: usize,
    pub can_be_empty: bool,
}

impl Pattern {
    pub fn random(rng: &mut Rng, is_bytes: bool, scope: Scope) -> Pattern {
        let is_extended = rng.u8(..4) == 0;
        let has_bounded = is_extended || rng.u8(..4) == 0;
        let flags = ["(?i)", "(?m)", "(?s)", "(?U)"].get(rng.usize(..16)).unwrap_or(&"");
        let is_shared = scope == Scope::Shared;
        let mut writer = Writer {
            rng,
            is_bytes,
            is_extended,
            is_shared,
            has_bounded,
            is_in_bounded: false,
            may_capture: true,
            groups: 0,
            closed: Vec::new(),
        };
        let (source, can_be_empty) = writer.alternation(0);
        // The forms that real patterns have, and chance would seldom write.
        let (before, after, is_empty) = match writer.rng.u8(..40) {
            0 => ("^.*", "", true),
            1 => (".*", ".*", true),
            2 => (r"\b", r"\b", true),
            3 => ("", "abababababababab-c", false),
            4 if is_extended && !is_shared => ("-(?:(?0)|a++|", ")*+1", false),
            5 => ("(?:", r")\z", true),
            6 => (r"\A\W+|(?:", r")\z", true),
            7 => ("(?s:.*)(?:", r")c|.*k", false),
            _ => ("", "", true),
        };
        let (source, can_be_empty) = (format!("{before}{source}{after}"), can_be_empty && is_empty);
        Pattern { source: format!("{flags}{source}"), groups: writer.groups, can_be_empty }
    }
}

struct Writer<'a> {
    rng: &'a mut Rng,
    is_bytes: bool,
    /// Whether there may be look-around, backreferences and atomic groups.
    is_extended: bool,
    /// Whether there may be the look-around and the possessive repeats that leave a pattern plain.
    has_bounded: bool,
    is_in_bounded: bool,
    is_shared: bool,
    may_capture: bool,
    groups: usize,
    closed: Vec<usize>,
}

/// A part of a pattern, and whether it can match nothing.
type Part = (String, bool);

impl Writer<'_> {
    fn pick(&mut self, from: &[&str]) -> String {
        from[self.rng.usize(..from.len())].to_owned()
    }

    /// Whether `fancy-regex` is to be the reference.
    fn is_fancy(&self) -> bool {
        self.has_bounded && self.is_shared
    }

    fn alternation(&mut self, depth: usize) -> Part {
        let count = if self.rng.usize(..6) < 1 + depth.min(2) { self.rng.usize(2..5) } else { 1 };
        let (branches, empty): (Vec<_>, Vec<_>) = (0..count).map(|_| self.sequence(depth)).unzip();
        (branches.join("|"), empty.contains(&true))
    }

    fn sequence(&mut self, depth: usize) -> Part {
        let count = if self.rng.u8(..20) == 0 { 0 } else { self.rng.usize(1..=4 - depth.min(2)) };
        let (parts, empty): (Vec<_>, Vec<_>) = (0..count).map(|_| self.part(depth)).unzip();
        (parts.concat(), !empty.contains(&false))
    }

    fn part(&mut self, depth: usize) -> Part {
        match self.rng.u8(..24) {
            0 if !self.is_fancy() => (self.pick(RARE_LOOKS), true),
            1 if !self.is_shared && depth == 0 && self.rng.bool() => (r"\K".into(), true),
            0..=2 => (self.pick(LOOKS), true),
            3..=7 if self.is_extended && !self.is_in_bounded && depth < 2 => self.extension(depth),
            8..=11 if self.has_bounded && depth < 3 => (self.bounded(depth), true),
            _ => self.repeated(depth),
        }
    }

    fn repeated(&mut self, depth: usize) -> Part {
        let (atom, is_empty) = self.atom(depth);
        // Dialects differ on a loop whose body is empty, and `fancy-regex` mixes two of them.
        if self.rng.bool() || (is_empty && (self.is_fancy() || self.rng.bool())) {
            return (atom, is_empty);
        }
        // The last count, if it nested, would make patterns too large.
        let counts = if atom.starts_with('(') { &COUNTS[..COUNTS.len() - 1] } else { COUNTS };
        let counts = if self.is_in_bounded { BOUNDED_COUNTS } else { counts };
        let is_possessive =
            self.has_bounded && !self.is_shared && (self.is_extended || !atom.starts_with('('));
        let (count, greed) = match (self.pick(counts), self.rng.u8(..8)) {
            (count, 0 | 1) => (count, "?"),
            (count, 2) if is_possessive => (count, "+"),
            (count, _) => (count, ""),
        };
        let is_optional = ["*", "?"].contains(&&*count) || count.starts_with("{0");
        (format!("(?:{atom}){count}{greed}"), is_empty || is_optional)
    }

    fn atom(&mut self, depth: usize) -> Part {
        let from = match self.rng.u8(..16) {
            0..=3 if depth < 2 || (depth == 2 && self.may_capture && self.rng.u8(..4) == 0) => {
                return self.group(depth);
            }
            4 if self.rng.bool() => return (self.words(), false),
            5 if !self.is_shared && self.rng.u8(..4) == 0 => SHORTHANDS,
            6 if !self.is_shared && self.is_extended && !self.is_in_bounded => {
                return (self.call(), false);
            }
            0..=7 => LITERALS,
            8 | 9 if self.is_bytes && self.is_fancy() => CLASSES,
            8 | 9 if self.is_bytes => BYTE_ATOMS,
            8 => WIDE_LITERALS,
            9 if self.is_fancy() => &WIDE_CLASSES[..7],
            9 => WIDE_CLASSES,
            _ => CLASSES,
        };
        (self.pick(from), false)
    }

    /// A call of a group that has begun, mostly guarded so that it cannot recur for ever.
    fn call(&mut self) -> String {
        let call = format!("(?{})", self.rng.usize(..=self.groups));
        match self.rng.u8(..4) {
            0 => call,
            1 => format!("(?:{}{call}|{})", self.pick(LITERALS), self.pick(CLASSES)),
            _ => format!("(?:{}{call}{})?", self.pick(LITERALS), self.pick(LITERALS)),
        }
    }

    /// An alternation of literals, many of which start alike.
    fn words(&mut self) -> String {
        let count = self.rng.usize(2..12);
        let mut word =
            || (0..self.rng.usize(1..4)).map(|_| self.pick(&LITERALS[..9])).collect::<String>();
        format!("(?:{})", (0..count).map(|_| word()).collect::<Vec<_>>().join("|"))
    }

    fn group(&mut self, depth: usize) -> Part {
        let captures = self.may_capture && self.rng.u8(..3) > 0;
        self.groups += usize::from(captures);
        let number = self.groups;
        let (body, is_empty) = self.alternation(depth + 1);
        self.closed.extend(captures.then_some(number));
        (format!("({}{body})", if captures { "" } else { "?:" }), is_empty)
    }

    /// A look-around that reads a few characters at most, and captures nothing.
    fn bounded(&mut self, depth: usize) -> String {
        let outer = (self.is_in_bounded, self.may_capture);
        (self.is_in_bounded, self.may_capture) = (true, false);
        let kind = self.pick(&["=", "!", "<=", "<!"]);
        let body = loop {
            let (body, is_empty) = match self.rng.u8(..3) {
                0 => self.atom(3),
                _ if self.is_shared => self.sequence(3),
                _ => self.alternation(depth + 1),
            };
            // As in `extension`.
            if !(is_empty && self.is_shared) {
                break body;
            }
        };
        (self.is_in_bounded, self.may_capture) = outer;
        format!("(?{kind}{body})")
    }

    fn extension(&mut self, depth: usize) -> Part {
        match self.rng.u8(..8) {
            0..=2 if !self.closed.is_empty() && self.may_capture => {
                (format!(r"(?:\{})", self.closed[self.rng.usize(..self.closed.len())]), true)
            }
            // It may come before its group closes.
            0 if !self.is_shared && self.groups > 0 => (format!(r"(?:\{})", self.groups), true),
            1 if !self.is_shared => (r"\Z".into(), true),
            3 => {
                let (body, is_empty) = self.alternation(depth + 1);
                (format!("(?>{body})"), is_empty)
            }
            4 | 5 if !self.is_shared => {
                (format!("(?<{}{})", self.pick(&["=", "!"]), self.alternation(depth + 1).0), true)
            }
            4 | 5 => {
                // Where a look-behind can match in several ways, its groups are not well defined.
                let may_capture = std::mem::replace(&mut self.may_capture, false);
                // `fancy-regex` can end a match inside a character after one that matches nothing.
                let body = loop {
                    if let (body, false) = self.alternation(2) {
                        break body;
                    }
                };
                self.may_capture = may_capture;
                (format!("(?<{}{body})", self.pick(&["=", "!"])), true)
            }
            _ => (format!("(?{}{})", self.pick(&["=", "!"]), self.alternation(depth + 1).0), true),
        }
    }
}
