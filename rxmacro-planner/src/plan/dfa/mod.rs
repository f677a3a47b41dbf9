//! The deterministic automaton that tells whether a short text has a match, if it is small.
//!
//! This is the subset construction. A *position* is an instruction that reads a character, and a set of
//! positions is a number with a bit for each. Bit 0 stands for both ends of the pattern: a path leaves
//! it to begin, and has matched when it comes back. So reading backwards only takes turning the edges
//! round. In `ab+` the positions are 1 for `a` and 2 for `b`, and what may follow each is:
//!
//! | 0 | 1 | 2 |
//! | --- | --- | --- |
//! | 1 | 2 | 2, or 0 |
//!
//! Assertions make those edges depend on the characters on both sides of a place. So a state is the
//! positions that have just been read, and what assertions can tell of the last character.
//!
//! A macro runs unoptimised, and this runs for nearly every rule, so it gives up early.

mod alphabet;

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use rxmacro_matcher::dfa::{Anchor, Dfa, NO, UNKNOWN, YES};
use rxmacro_matcher::lazy::Instruction;

use self::alphabet::{Alphabet, Column, Side};
use super::nfa::Nfa;
use super::rule::Rule;
use crate::tree::{self, Class, Node};

/// A bit for each position.
type Positions = u128;
const ENDS: Positions = 1;

/// Assertions and marks are no positions, but each round of finding the edges goes over them.
const MOST_INSTRUCTIONS: usize = 2048;

/// A table has at most so many entries, of two bytes each.
const MOST_ENTRIES: usize = 4096;

/// `nfa` is that of the rules, which are plain.
pub fn of(rules: &[&Rule<'_>], nfa: &Nfa, anchor: Anchor, max_len: usize) -> Option<Dfa> {
    let is_wide = |it: &Instruction| matches!(it, Instruction::Byte(0x80.., _));
    let most = Positions::BITS as usize;
    let by_characters = (!nfa.is_bytes && nfa.instructions.iter().any(is_wide))
        .then(|| by_characters(rules))
        .flatten();
    let nfa = by_characters.as_ref().unwrap_or(nfa);
    let instructions = &nfa.instructions[..nfa.entries.last()?.end as usize];
    let reads =
        |&at: &usize| matches!(instructions[at], Instruction::Byte(..) | Instruction::Class(..));
    let positions = Vec::from_iter((0..instructions.len()).filter(reads).take(most));
    if positions.len() == most || instructions.len() > MOST_INSTRUCTIONS {
        return None;
    }
    let alphabet = Alphabet::of(nfa, &positions)?;
    let mut edges = Edges { nfa, instructions, positions: &positions, anchor, known: Vec::new() };
    let next = Vec::from_iter(table(&alphabet, &mut edges)?.into_iter().map(u16::to_le_bytes));
    Some(Dfa {
        columns: alphabet.by_byte,
        trie: alphabet.trie.into(),
        next: next.into_flattened().into(),
        anchor,
        max_len,
    })
}

/// The NFA with a class for each character of a literal beyond ASCII, unless that is too long.
fn by_characters(rules: &[&Rule<'_>]) -> Option<Nfa> {
    let mut room = 4 * Positions::BITS as usize;
    let mut spell = |node: Node| match &node {
        Node::Literal(literal) if !literal.is_ascii() && room > 0 => {
            room = room.saturating_sub(literal.len());
            let characters = literal.chunk_by(|_, next| matches!(next, 0x80..0xC0));
            let classes: Option<_> = characters.map(|c| Class::single(c).map(Node::one)).collect();
            classes.unwrap_or_else(|| vec![node.clone()])
        }
        _ => vec![node],
    };
    let rules = Vec::from_iter(rules.iter().map(|&rule| {
        let mut rule = rule.clone();
        tree::edit(&mut rule.simple, &mut |nodes| {
            *nodes = nodes.drain(..).flat_map(&mut spell).collect()
        });
        rule
    }));
    (room > 0).then(|| Nfa::of(&Vec::from_iter(&rules)))
}

fn table(alphabet: &Alphabet, edges: &mut Edges<'_>) -> Option<Vec<u16>> {
    let (width, restart) = (alphabet.columns.len(), Positions::from(edges.anchor == Anchor::None));
    let mut states = vec![(ENDS, Side::EDGE)];
    let (mut rows, mut next) = (BTreeMap::from([(states[0], 0)]), Vec::new());
    // Look-around is let pass, and then only a "no" is certain.
    let matched = if edges.nfa.arounds.is_empty() { YES } else { UNKNOWN };
    while let Some(&(read, last)) = states.get(next.len() / width) {
        if states.len() * width > MOST_ENTRIES {
            return None;
        }
        // Most columns are alike to the assertions, and many lead to the same state.
        let (own_row, mut onward, mut latest) = (next.len() as u16, (None, 0), None);
        for column in &alphabet.columns {
            let (side, readers) = match *column {
                Column::Character(side, readers) => (side, readers),
                Column::End => (Side::EDGE, 0),
                Column::Inside | Column::Unknown => {
                    next.push(if *column == Column::Inside { own_row } else { UNKNOWN });
                    continue;
                }
            };
            if onward.0 != Some(side) {
                onward = (Some(side), edges.after(read, last, side));
            }
            let state = (onward.1 & readers | restart, side);
            next.push(match latest {
                _ if onward.1 & ENDS != 0 => matched,
                _ if state.0 == 0 || *column == Column::End => NO,
                Some((same, row)) if same == state => row,
                _ => {
                    let row = *rows.entry(state).or_insert_with(|| {
                        states.push(state);
                        ((states.len() - 1) * width) as u16
                    });
                    latest.insert((state, row)).1
                }
            });
        }
    }
    Some(next)
}

/// Which positions can follow which, in the direction of reading.
struct Edges<'a> {
    nfa: &'a Nfa,
    instructions: &'a [Instruction],
    /// The instruction of each position from 1 on.
    positions: &'a [usize],
    anchor: Anchor,
    /// For each set of assertions that hold, what follows each position.
    known: Vec<(u32, Vec<Positions>)>,
}

impl Edges<'_> {
    /// What can follow some positions, between the character that was read `last` and the `next`.
    fn after(&mut self, mut read: Positions, last: Side, next: Side) -> Positions {
        let (before, after) = if self.anchor == Anchor::End { (next, last) } else { (last, next) };
        let holding = alphabet::holding(&self.nfa.assertions, before, after);
        let known =
            self.known.iter().position(|(known, _)| *known == holding).unwrap_or_else(|| {
                self.known.push((holding, self.follow(holding)));
                self.known.len() - 1
            });
        let (follow, mut all) = (&self.known[known].1[..], 0);
        while read != 0 {
            all |= follow[read.trailing_zeros() as usize];
            read &= read - 1;
        }
        all
    }

    fn follow(&self, holding: u32) -> Vec<Positions> {
        let reached = self.closures(holding);
        let first = self.nfa.entries.iter().fold(0, |all, rule| all | reached[rule.start as usize]);
        let after = self.positions.iter().map(|&at| match self.instructions[at] {
            Instruction::Byte(_, next) | Instruction::Class(_, next) => reached[next as usize],
            _ => 0,
        });
        let forward = Vec::from_iter([first].into_iter().chain(after));
        if self.anchor != Anchor::End {
            return forward;
        }
        let mut backward = vec![0; forward.len()];
        for (from, mut onward) in forward.into_iter().enumerate() {
            while onward != 0 {
                backward[onward.trailing_zeros() as usize] |= 1 << from;
                onward &= onward - 1;
            }
        }
        backward
    }

    /// The positions that each instruction reaches with nothing read. Other look-around is let pass.
    fn closures(&self, holding: u32) -> Vec<Positions> {
        let mut reached = vec![0; self.instructions.len()];
        self.positions.iter().zip(1..).for_each(|(&at, bit)| reached[at] = 1 << bit);
        // Only the head of a loop leads to a later instruction, so few rounds are needed.
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            for (at, instruction) in self.instructions.iter().enumerate() {
                let now = match *instruction {
                    Instruction::Byte(..) | Instruction::Class(..) => continue,
                    Instruction::Assert(assertion, _) if holding >> assertion & 1 == 0 => continue,
                    Instruction::Accept(_) => ENDS,
                    Instruction::Either(a, b) => reached[a as usize] | reached[b as usize],
                    Instruction::Assert(_, next)
                    | Instruction::Around(_, next)
                    | Instruction::Mark(_, next)
                    | Instruction::Start(next) => reached[next as usize],
                };
                has_changed |= core::mem::replace(&mut reached[at], now) != now;
            }
        }
        reached
    }
}
