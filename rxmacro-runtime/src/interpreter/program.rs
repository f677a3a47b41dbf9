//! One expression for all the patterns of a pass, and how to read a match of it.
//!
//! The engine can search for many patterns at once, but its last resort then keeps slots for the
//! groups of all of them in every state. So the patterns become the branches of one alternation, where
//! they share the numbers of their captures, and further captures spell the number of the rule in
//! binary. With two captures at most in a pattern, the rules `a`, `b`, `c` and `d` become
//!
//! ```text
//! a | (?<3>b) | (?<4>c | (?<3>d))
//! ```
//!
//! and a match in which capture 4 takes part, but not 3, is one of rule `0b10`.

use alloc::boxed::Box;
use alloc::vec::Vec;

use regex_automata::Input;
use regex_automata::meta::Regex;
use regex_syntax::hir::{Capture, Hir};
use rxmacro_syntax::message::Problem;
use rxmacro_syntax::pattern::cost::Cost;
use rxmacro_syntax::pattern::groups::Mark;
use rxmacro_syntax::pattern::lint::Earlier;
use rxmacro_syntax::pattern::{self, Pattern};
use smallvec::SmallVec;

use super::states::States;
use crate::matcher::UNSET;

/// The patterns so far. Each is first [read](Program::read), and then [pushed](Program::push).
pub struct Program {
    pub(super) is_text: bool,
    branches: Vec<Hir>,
    layout: Layout,
    earlier: Earlier,
    cost: Cost,
    states: States,
}

/// What the captures of the expression stand for.
pub(super) struct Layout {
    /// For each rule, and in it for each capture: a group, or `\K`.
    marks: Vec<Vec<Mark>>,
    /// The most captures that a rule has, the whole match included. Those after them are the bits.
    width: usize,
    reads_groups: bool,
    /// Whether every match needs the captures, to know its rule or its start.
    is_marked: bool,
}

impl Program {
    #[inline]
    pub fn new(is_text: bool) -> Program {
        Program {
            is_text,
            branches: Vec::new(),
            layout: Layout { marks: Vec::new(), width: 1, reads_groups: false, is_marked: false },
            earlier: Earlier::default(),
            cost: Cost::default(),
            states: States::new(),
        }
    }

    /// The next pattern and its warnings, or its first mistake.
    #[inline]
    pub fn read(&mut self, source: &[u8]) -> Result<(Pattern, Vec<Problem>), Problem> {
        let (pattern, mut warnings) =
            pattern::parse_at_run_time(source, !self.is_text, &mut self.cost)?;
        warnings.extend(self.earlier.lint(&pattern, "rule"));
        Ok((pattern, warnings))
    }

    /// Adds the next rule, unless the engine would then be too large.
    #[inline]
    pub fn push(&mut self, pattern: Pattern, reads_groups: bool) -> Result<(), Problem> {
        let (Pattern { hir, marks, .. }, layout) = (pattern, &mut self.layout);
        layout.width = layout.width.max(marks.len());
        layout.reads_groups |= reads_groups;
        layout.is_marked |= layout.rules() > 0 || marks.contains(&Mark::Keep);
        layout.marks.push(marks);
        self.states.add(&hir, layout.captures() - 1)?;
        self.branches.push(hir);
        Ok(())
    }

    #[inline]
    pub(super) fn finish(self) -> (Hir, Layout) {
        (choice(self.branches, self.layout.width), self.layout)
    }
}

/// The alternation of the branches, with the capture `lowest` for the lowest bit.
///
/// As the last of each pair is a capture, `regex-syntax` takes no common prefix out of them, which
/// could change which is preferred.
#[inline]
fn choice(mut branches: Vec<Hir>, lowest: usize) -> Hir {
    let Some(bit) = bits(branches.len()).checked_sub(1) else {
        return branches.pop().unwrap_or_else(Hir::fail);
    };
    let sub = Box::new(choice(branches.split_off(1 << bit), lowest));
    let set = Hir::capture(Capture { index: (lowest + bit) as u32, name: None, sub });
    Hir::alternation([choice(branches, lowest), set].into())
}

/// How many bits it takes to tell so many rules apart.
#[inline]
fn bits(rules: usize) -> usize {
    rules.next_power_of_two().ilog2() as usize
}

impl Layout {
    #[inline]
    pub fn rules(&self) -> usize {
        self.marks.len()
    }

    /// How many captures the engine must keep, the whole match included.
    #[inline]
    pub fn captures(&self) -> usize {
        if self.reads_groups || self.is_marked { self.width + bits(self.rules()) } else { 1 }
    }

    /// Searches, and fills the slots if there is a match. Gives its rule and the start of its attempt.
    #[inline(always)]
    pub fn fill(
        &self,
        regex: &Regex,
        input: &Input<'_>,
        slots: &mut [usize],
    ) -> Option<(usize, usize)> {
        let ([start, end], false) = (&mut *slots, self.is_marked) else {
            return self.fill_groups(regex, input, slots);
        };
        let found = regex.search(input)?;
        (*start, *end) = (found.start(), found.end());
        Some((0, found.start()))
    }

    #[inline]
    fn fill_groups(
        &self,
        regex: &Regex,
        input: &Input<'_>,
        slots: &mut [usize],
    ) -> Option<(usize, usize)> {
        let wanted = if self.is_marked { 2 * self.captures() } else { slots.len() };
        let mut offsets = SmallVec::<[_; 32]>::from_elem(None, wanted);
        // The engine has no slots for a last group that it knows to be absent, such as `(x){0}`.
        let known = wanted.min(regex.group_info().slot_len());
        regex.search_slots(input, &mut offsets[..known])?;

        let (captures, slots) = (offsets.as_chunks::<2>().0, slots.as_chunks_mut().0);
        let bits = captures.iter().skip(self.width);
        let rule = bits.rfold(0, |rule, [start, _]| 2 * rule + usize::from(start.is_some()));
        for (mark, capture) in self.marks[rule].iter().zip(captures) {
            let span = capture.map(|offset| offset.map_or(UNSET, |offset| offset.get()));
            match *mark {
                Mark::Group(group) if group < slots.len() => slots[group] = span,
                // None is in a repeat, so the last in the pattern is the last that was passed.
                Mark::Keep if span[0] != UNSET => slots[0][0] = span[0],
                _ => {}
            }
        }
        Some((rule, offsets[0]?.get()))
    }
}
