//! The alphabet of the deterministic automaton.
//!
//! A symbol is all that a program can learn at one place: which of its literal bytes is there, which
//! classes have a member there and how long it is, and which assertions hold. So Unicode and word
//! boundaries need no states of their own, and both directions read the same symbols. They are
//! numbered as they turn up.
//!
//! For `\b\d+x`, `0` to `9` after a space are one symbol ("a digit, at a boundary"), the same after a
//! letter another, and `x` has its own. This takes the place of the byte classes of `regex`.

use alloc::vec;
use alloc::vec::Vec;

use super::program::{Instruction, Program};
use super::sets::Interner;
use crate::set::DECODE;
use crate::shared::Shared;
use crate::unicode::is_continuation;
use crate::unicode::{Decoded, decode};

/// Stands for a symbol that has yet to be looked up.
pub(super) const UNKNOWN: u32 = 0;

// These symbols are no places of the text. Through them a search steers the automaton.
/// The end of a stream's buffer, after which anything may come.
pub(super) const PENDING: u32 = 1;
/// No match may start from here on.
pub(super) const STOP: u32 = 2;
/// A new search begins: here, or at the place that was read last.
pub(super) const RESTART: u32 = 3;
pub(super) const RESTART_EARLY: u32 = 4;
/// The answers to a state that asks whether a look-around holds.
pub(super) const NO: u32 = 5;
pub(super) const YES: u32 = 6;

/// In place of a byte: the end of the text, or a byte that no instruction names.
const NO_BYTE: usize = 256;
const WIDE_ENTRIES: usize = 1 << 13;
/// What a key leaves for the symbol, after the 21 bits of a character and those of the assertions.
const SYMBOL_BITS: u32 = 64 - 21 - Program::MOST_ASSERTIONS;

/// The symbol for each byte, and for the end, as far as that and the byte before decide it.
pub(super) type Row = [u32; NO_BYTE + 1];

pub(super) struct Symbols {
    program: Shared<Program>,
    /// The row for the places after each byte. Bytes that no assertion tells apart share one. Row 0
    /// is for the start of the text.
    rows: [u8; 256],
    by_byte: Vec<Row>,
    /// A cache of the symbols that no row has. Each entry is a [`key`](Self::key) with the symbol in its low bits.
    by_character: Vec<u64>,
    is_literal: [bool; 256],
    has_wide_assertions: bool,
    meanings: Interner,
}

/// What a symbol says.
#[derive(Clone, Copy)]
pub(super) struct Meaning<'a>(&'a [u32]);

impl Meaning<'_> {
    pub fn is_byte(self, byte: u8) -> bool {
        self.0[0] == byte.into()
    }

    pub fn is_continuation(self) -> bool {
        self.0[1] != 0
    }

    pub fn holds(self, assertion: u32) -> bool {
        self.0[2] >> assertion & 1 == 1
    }

    /// The length of the class's member, or 0.
    pub fn member(self, class: u32) -> u32 {
        self.0[3 + class as usize]
    }
}

impl Symbols {
    pub fn new(program: &Shared<Program>) -> Symbols {
        debug_assert!(program.assertions.len() <= Program::MOST_ASSERTIONS as usize);
        let has_wide_assertions = program.assertions.iter().any(|assertion| assertion.is_wide());
        let mut kinds = Interner::default();
        kinds.number(&[]);
        let rows = core::array::from_fn(|byte| {
            let [a, b, c] = b"a \n".map(|next| assertions(program, &[byte as u8, next], 1));
            match has_wide_assertions && byte >= 0x80 {
                true => kinds.number(&[0]) as u8,
                false => kinds.number(&[a, b, c]) as u8,
            }
        });
        let mut is_literal = [false; 256];
        for instruction in 0..program.len() as u32 {
            if let Instruction::Byte(byte, _) = program.get(instruction) {
                is_literal[usize::from(byte)] = true;
            }
        }
        Symbols {
            program: program.clone(),
            rows,
            by_byte: vec![[UNKNOWN; NO_BYTE + 1]; kinds.len()],
            by_character: Vec::new(),
            is_literal,
            has_wide_assertions,
            meanings: reserved(),
        }
    }

    /// Forgets all symbols that have turned up.
    pub fn clear(&mut self) {
        self.by_byte.as_flattened_mut().fill(UNKNOWN);
        self.by_character.clear();
        self.meanings = reserved();
    }

    /// Roughly the memory that those take. With thousands of classes, it is much for each.
    pub fn bytes(&self) -> usize {
        self.meanings.bytes
    }

    pub fn len(&self) -> usize {
        self.meanings.len()
    }

    pub fn meaning(&self, symbol: u32) -> Meaning<'_> {
        Meaning(self.meanings.list(symbol))
    }

    /// The row and the column of a place.
    #[cfg_attr(optimized, inline(always))]
    fn index(&self, text: &[u8], at: usize) -> (usize, usize) {
        let row = text.get(at.wrapping_sub(1)).map_or(0, |&byte| self.rows[usize::from(byte)]);
        (row.into(), text.get(at).map_or(NO_BYTE, |&byte| byte.into()))
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn row_at(&self, text: &[u8], at: usize) -> &Row {
        &self.by_byte[self.index(text, at).0]
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn row_after(&self, byte: u8) -> &Row {
        &self.by_byte[usize::from(self.rows[usize::from(byte)])]
    }

    /// The symbol at a place, or [`UNKNOWN`].
    #[cfg_attr(optimized, inline(always))]
    pub fn recall(&self, text: &[u8], at: usize) -> u32 {
        let (row, column) = self.index(text, at);
        match self.by_byte[row][column] {
            UNKNOWN => self.recall_wide(text, at),
            symbol => symbol,
        }
    }

    /// [`recall`](Self::recall), where no row has the symbol.
    #[inline(never)]
    pub fn recall_wide(&self, text: &[u8], at: usize) -> u32 {
        let (index, key) = self.key(text, at);
        match self.by_character.get(index) {
            Some(entry) if entry >> SYMBOL_BITS == key >> SYMBOL_BITS => (entry ^ key) as u32,
            _ => UNKNOWN,
        }
    }

    /// The character and the assertions at a place: their index in the cache, and their key.
    #[cfg_attr(optimized, inline(always))]
    fn key(&self, text: &[u8], at: usize) -> (usize, u64) {
        let value = match decode(&text[at..]) {
            Decoded::Char(c, _) => c,
            _ => 0x11_0000 + text.get(at).map_or(NO_BYTE as u32, |&byte| byte.into()),
        };
        let holding = assertions(&self.program, text, at);
        let index = (value ^ holding.wrapping_mul(0x9E5)) as usize % WIDE_ENTRIES;
        let key = u64::from(value) << Program::MOST_ASSERTIONS | u64::from(holding);
        (index, key << SYMBOL_BITS)
    }

    /// The symbol at a place, which [`recall`](Self::recall) will know from now on.
    #[inline(never)]
    pub fn learn(&mut self, text: &[u8], at: usize) -> u32 {
        let (classes, byte) = (&self.program.classes, text.get(at).copied());
        let continues = byte.is_some_and(is_continuation);
        // Nothing asserts anything inside a character of a text.
        let is_inside = continues && self.program.is_text;
        let literal = byte.filter(|&byte| self.is_literal[usize::from(byte)]);
        let holding = if is_inside { 0 } else { assertions(&self.program, text, at) };
        let mut meaning =
            vec![literal.map_or(NO_BYTE as u32, u32::from), continues.into(), holding];
        meaning.extend(classes.iter().map(|class| class.member(text, at) as u32));
        let symbol = self.meanings.number(&meaning);

        let is_decoded =
            |byte: u8| classes.iter().any(|class| class.bytes[byte as usize] == DECODE);
        let sides = &text[at.saturating_sub(1)..text.len().min(at + 1)];
        if byte.is_some_and(is_decoded)
            || (self.has_wide_assertions && !is_inside && !sides.is_ascii())
        {
            let (index, key) = self.key(text, at);
            self.by_character.resize(WIDE_ENTRIES, 0);
            if symbol >> SYMBOL_BITS == 0 {
                self.by_character[index] = key | u64::from(symbol);
            }
        } else {
            let (row, column) = self.index(text, at);
            self.by_byte[row][column] = symbol;
        }
        symbol
    }

    /// Where the symbols of a stream's buffer stop being certain: at its end, or at a character that
    /// the end cuts off, if the program can tell characters.
    pub fn certain(&self, text: &[u8]) -> usize {
        let last = crate::unicode::last_start(text);
        let is_cut_off = last < text.len()
            && decode(&text[last..]) == Decoded::Short
            && (self.has_wide_assertions
                || self.program.classes.iter().any(|class| class.is_cut_off(text, last)));
        if is_cut_off { last } else { text.len() }
    }
}

fn reserved() -> Interner {
    let mut meanings = Interner::default();
    (UNKNOWN..=YES).for_each(|reserved| _ = meanings.number(&[reserved]));
    meanings
}

/// A bit for each assertion that holds at a place.
#[cfg_attr(optimized, inline(always))]
fn assertions(program: &Program, text: &[u8], at: usize) -> u32 {
    program.assertions.iter().rfold(0, |bits, one| bits << 1 | u32::from(one.holds(text, at)))
}
