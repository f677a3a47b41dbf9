//! What an extended pattern means: plain backtracking over its syntax tree, as the manual says it.
//!
//! It shares nothing with the planner or the runtime. With the feature `pcre2` it is itself held to
//! PCRE2.

use std::cell::Cell;

use regex_automata::util::look::{Look, LookMatcher};
use regex_syntax::hir::{self, Hir, HirKind};
use rxmacro_syntax::pattern::Pattern;
use rxmacro_syntax::pattern::groups::Mark;

/// The start and the end of each group. The start of group 0 is moved by `\K`.
pub type Spans = Vec<Option<(usize, usize)>>;

/// What the groups have matched on one path.
#[derive(Clone)]
pub struct Groups {
    pub last: Spans,
    /// Each group with its span, as it has closed.
    pub rounds: Vec<(usize, [usize; 2])>,
}

/// Each part that has matched stays on the thread's stack. A path with more than this uses up the fuel.
const DEEPEST: usize = 1500;

/// What must match after a part.
type Then<'a> = &'a mut dyn FnMut(usize, &mut Groups) -> bool;

pub struct Model<'a> {
    pub pattern: &'a Pattern,
    pub text: &'a [u8],
    /// How many more parts may be tried. Once it is 0, no result counts.
    pub fuel: &'a Cell<usize>,
}

impl Model<'_> {
    /// The match of an attempt at a place.
    pub fn attempt(&self, start: usize, must_end: bool) -> Option<Groups> {
        let mut groups = Groups { last: vec![None; self.pattern.groups.len()], rounds: Vec::new() };
        groups.last[0] = Some((start, start));
        let mut accept = |end, groups: &mut Groups| {
            let is_end = !must_end || end == self.text.len();
            is_end && groups.last[0].as_mut().map(|whole| whole.1 = end).is_some()
        };
        self.part(&self.pattern.hir, start, &mut groups, &mut accept).then_some(groups)
    }

    /// After `false`, the groups are as they were.
    fn part(&self, hir: &Hir, at: usize, groups: &mut Groups, then: Then<'_>) -> bool {
        thread_local!(static DEPTH: Cell<usize> = const { Cell::new(0) });
        let depth = DEPTH.get();
        let fuel = self.fuel.get().checked_sub(1).filter(|_| depth < DEEPEST);
        self.fuel.set(fuel.unwrap_or(0));
        DEPTH.set(depth + 1);
        let matches = fuel.is_some() && self.try_part(hir, at, groups, then);
        DEPTH.set(depth);
        matches
    }

    fn try_part(&self, hir: &Hir, at: usize, groups: &mut Groups, then: Then<'_>) -> bool {
        let rest = &self.text[at..];
        match hir.kind() {
            HirKind::Empty => then(at, groups),
            HirKind::Literal(hir::Literal(bytes)) => {
                rest.starts_with(bytes) && then(at + bytes.len(), groups)
            }
            HirKind::Class(hir::Class::Bytes(class)) => {
                let has = |&byte: &u8| {
                    class.iter().any(|range| (range.start()..=range.end()).contains(&byte))
                };
                rest.first().is_some_and(has) && then(at + 1, groups)
            }
            HirKind::Class(hir::Class::Unicode(class)) => first_character(rest).is_some_and(|c| {
                let after = class.ranges().partition_point(|range| range.end() < c);
                class.ranges().get(after).is_some_and(|range| range.start() <= c)
                    && then(at + c.len_utf8(), groups)
            }),
            HirKind::Look(look) => {
                LookMatcher::new().matches(Look::from_repr(look.as_repr()).unwrap(), self.text, at)
                    && then(at, groups)
            }
            HirKind::Concat(parts) => self.sequence(parts, at, groups, then),
            HirKind::Alternation(branches) => {
                branches.iter().any(|branch| self.part(branch, at, groups, then))
            }
            HirKind::Repetition(repetition) => self.rounds(repetition, 0, at, groups, then),
            HirKind::Capture(capture) => self.marked(
                self.pattern.marks[capture.index as usize],
                &capture.sub,
                at,
                groups,
                then,
            ),
        }
    }

    fn sequence(&self, parts: &[Hir], at: usize, groups: &mut Groups, then: Then<'_>) -> bool {
        let [first, rest @ ..] = parts else { return then(at, groups) };
        self.part(first, at, groups, &mut |at, groups| self.sequence(rest, at, groups, then))
    }

    fn rounds(
        &self,
        repeat: &hir::Repetition,
        done: u32,
        at: usize,
        groups: &mut Groups,
        then: Then<'_>,
    ) -> bool {
        let may_leave = done >= repeat.min;
        (may_leave && !repeat.greedy && then(at, groups))
            || (Some(done) != repeat.max
                && self.part(&repeat.sub, at, groups, &mut |end, groups| {
                    // In an endless loop, a round that matches nothing is the last.
                    match end == at && repeat.max.is_none() && done + 1 >= repeat.min {
                        true => then(end, groups),
                        false => self.rounds(repeat, done + 1, end, groups, then),
                    }
                }))
            || (may_leave && repeat.greedy && then(at, groups))
    }

    fn marked(
        &self,
        mark: Mark,
        body: &Hir,
        at: usize,
        groups: &mut Groups,
        then: Then<'_>,
    ) -> bool {
        let mut go_on = |end, mut changed: Groups, groups: &mut Groups| {
            then(end, &mut changed) && {
                *groups = changed;
                true
            }
        };
        let with = |groups: &Groups, group: usize, span: (usize, usize)| {
            let mut groups = groups.clone();
            groups.last[group] = Some(span);
            groups.rounds.push((group, [span.0, span.1]));
            groups
        };
        match mark {
            Mark::Group(group) => self.part(body, at, groups, &mut |end, groups| {
                go_on(end, with(groups, group, (at, end)), groups)
            }),
            Mark::Keep => go_on(at, with(groups, 0, (at, at)), groups),
            Mark::Atomic => self
                .first(body, at, None, groups)
                .is_some_and(|(end, inner)| go_on(end, inner, groups)),
            Mark::Around { behind, negated } => {
                let is_start =
                    |&start: &usize| self.pattern.is_bytes || is_boundary(self.text, start);
                let found = match behind {
                    true => (0..=at)
                        .filter(is_start)
                        .find_map(|start| self.first(body, start, Some(at), groups)),
                    false => self.first(body, at, None, groups),
                };
                found.is_some() != negated
                    && go_on(at, found.map_or(groups.clone(), |found| found.1), groups)
            }
            Mark::Backref(group) => groups.last[group].is_some_and(|(start, end)| {
                let wanted = &self.text[start..end];
                self.text
                    .get(at..at + wanted.len())
                    .is_some_and(|given| is_same(wanted, given, body))
                    && go_on(at + wanted.len(), groups.clone(), groups)
            }),
            Mark::Call(group) => {
                let (called, outer) =
                    (self.group(&self.pattern.hir, group).unwrap(), groups.clone());
                self.part(called, at, groups, &mut |end, groups| go_on(end, outer.clone(), groups))
            }
        }
    }

    /// The first way in which a part matches, if need be up to a given place.
    fn first(
        &self,
        hir: &Hir,
        at: usize,
        to: Option<usize>,
        groups: &Groups,
    ) -> Option<(usize, Groups)> {
        let (mut groups, mut end) = (groups.clone(), at);
        let mut accept = |at, _: &mut Groups| {
            end = at;
            to.is_none_or(|to| to == at)
        };
        self.part(hir, at, &mut groups, &mut accept).then_some((end, groups))
    }

    fn group<'h>(&self, hir: &'h Hir, group: usize) -> Option<&'h Hir> {
        match hir.kind() {
            _ if group == 0 => Some(hir),
            HirKind::Capture(capture)
                if self.pattern.marks[capture.index as usize] == Mark::Group(group) =>
            {
                Some(&capture.sub)
            }
            kind => kind.subs().iter().find_map(|sub| self.group(sub, group)),
        }
    }
}

/// Whether a backreference matches. `letter` is its stand-in, which shows its flags.
fn is_same(wanted: &[u8], given: &[u8], letter: &Hir) -> bool {
    let folded = |c: char| {
        let mut class = hir::ClassUnicode::new([hir::ClassUnicodeRange::new(c, c)]);
        class.case_fold_simple();
        class.ranges()[0].start()
    };
    match (letter.kind(), str::from_utf8(wanted), str::from_utf8(given)) {
        (HirKind::Class(hir::Class::Unicode(_)), Ok(wanted), Ok(given)) => {
            wanted.chars().map(folded).eq(given.chars().map(folded))
        }
        (HirKind::Class(_), ..) => wanted.eq_ignore_ascii_case(given),
        _ => wanted == given,
    }
}

pub fn first_character(bytes: &[u8]) -> Option<char> {
    bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

pub fn is_boundary(text: &[u8], at: usize) -> bool {
    text.get(at).is_none_or(|byte| byte & 0xC0 != 0x80)
}
