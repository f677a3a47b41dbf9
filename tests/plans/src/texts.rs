//! Texts made of a pattern's own pieces, which come much nearer to matching than random ones do.

use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

const CHARACTERS: &[char] = &[
    'a', 'a', 'b', 'c', 'A', 'k', '\u{212A}', '1', '４', ' ', '-', '_', '\n', '\r', 'é', 'É', 'ж',
    '日', '😀', '\u{A0}',
];

/// Latin-1, characters that are cut off, and the ends of characters.
const INVALID: &[&[u8]] = &[b"\xE9", b"\xC3", b"\xE6\x97", b"\xA9", b"\xA5", b"\xFF\xA9"];

pub struct Texts<'a> {
    pub rng: &'a mut Rng,
    pub patterns: Vec<&'a Hir>,
    pub is_bytes: bool,
}

/// A text that can be made as long as need be.
#[derive(Debug)]
pub struct Pump {
    before: Vec<u8>,
    unit: Vec<u8>,
    after: Vec<u8>,
}

impl Pump {
    pub fn text(&self, len: usize) -> Vec<u8> {
        [&self.before[..], &self.unit.repeat(len / self.unit.len()), &self.after].concat()
    }
}

impl Texts<'_> {
    /// Mostly short, and now and then longer than several vector registers.
    pub fn mixed(&mut self) -> Vec<u8> {
        let mut text = Vec::new();
        for _ in 0..[1, 2, 3, 8][self.rng.usize(..4)] {
            let mut pieces = self.pieces();
            for _ in 0..self.rng.usize(..3) {
                let at = self.rng.usize(..=pieces.len());
                match self.rng.u8(..4) {
                    0 => pieces.truncate(at),
                    1 => pieces.extend_from_within(at..),
                    2 if at < pieces.len() => drop(pieces.remove(at)),
                    _ => pieces.insert(at, self.stray()),
                }
            }
            text.extend(pieces.concat());
            if self.rng.u8(..6) == 0 {
                // Filler shifts what follows to every alignment.
                text.extend(self.stray().repeat(self.rng.usize(..70)));
            }
        }
        text
    }

    /// A part of a match, over and over, and then something that ends the match or spoils it.
    pub fn pump(&mut self) -> Pump {
        let mut pieces = self.pieces();
        pieces.retain(|piece| !piece.is_empty());
        pieces.push(self.stray());
        let start = self.rng.usize(..pieces.len());
        let end = self.rng.usize(start + 1..=pieces.len().min(start + 4));
        let (start, before) = if self.rng.u8(..3) == 0 { (0, 0) } else { (start, start) };
        let after = match self.rng.u8(..4) {
            0 => pieces[end..].concat(),
            1 => [&self.stray()[..], &pieces[end..].concat()].concat(),
            _ => [&self.stray()[..], &self.pieces().concat()].concat(),
        };
        Pump { before: pieces[..before].concat(), unit: pieces[start..end].concat(), after }
    }

    fn stray(&mut self) -> Vec<u8> {
        match self.is_bytes && self.rng.u8(..4) == 0 {
            true => INVALID[self.rng.usize(..INVALID.len())].into(),
            false => CHARACTERS[self.rng.usize(..CHARACTERS.len())].to_string().into(),
        }
    }

    /// Those of one path through a pattern.
    fn pieces(&mut self) -> Vec<Vec<u8>> {
        let (mut pieces, hir) = (Vec::new(), self.patterns[self.rng.usize(..self.patterns.len())]);
        self.follow(hir, &mut pieces);
        pieces
    }

    fn follow(&mut self, hir: &Hir, pieces: &mut Vec<Vec<u8>>) {
        match hir.kind() {
            _ if pieces.len() > 60 => {}
            HirKind::Literal(literal) => pieces.push(literal.0.to_vec()),
            HirKind::Class(class) => pieces.extend(self.member(class)),
            HirKind::Alternation(branches) => {
                let branch = &branches[self.rng.usize(..branches.len())];
                self.follow(branch, pieces);
            }
            HirKind::Repetition(repetition) => {
                let more = [0, 1, 1, 2, 3, 18][self.rng.usize(..6)];
                let rounds = (repetition.min + more).min(repetition.max.unwrap_or(u32::MAX));
                (0..rounds).for_each(|_| self.follow(&repetition.sub, pieces));
            }
            kind => kind.subs().iter().for_each(|sub| self.follow(sub, pieces)),
        }
    }

    fn member(&mut self, class: &Class) -> Option<Vec<u8>> {
        let first = self.rng.usize(..CHARACTERS.len()) * self.rng.usize(..2);
        let mut usual = CHARACTERS.iter().cycle().skip(first).take(CHARACTERS.len()).copied();
        Some(match class {
            Class::Unicode(class) => {
                let has = |&c: &char| {
                    let after = class.ranges().partition_point(|range| range.end() < c);
                    class.ranges().get(after).is_some_and(|range| range.start() <= c)
                };
                usual
                    .find(has)
                    .unwrap_or(self.rng.choice(class.ranges())?.start())
                    .to_string()
                    .into()
            }
            Class::Bytes(class) => {
                let has = |byte: &u8| {
                    class.iter().any(|range| (range.start()..=range.end()).contains(byte))
                };
                let mut bytes =
                    usual.map(|c| c.to_string().into_bytes()).filter_map(|mut bytes| bytes.pop());
                vec![bytes.find(has).unwrap_or(self.rng.choice(class.ranges())?.start())]
            }
        })
    }
}
