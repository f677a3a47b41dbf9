//! What the answers should be. Each rule is run alone: by the engine of `regex` if it has no extension,
//! and else by the [`Model`].

use std::cell::{Cell, RefCell};

use regex_automata::nfa::thompson::NFA;
use regex_automata::nfa::thompson::pikevm::{Cache, PikeVM};
use regex_automata::{Anchored, Input};
use regex_syntax::hir::{self, Hir, HirKind};
use rxmacro_syntax::pattern::Pattern;
use rxmacro_syntax::pattern::groups::Mark;

use crate::model::{Model, Spans, first_character, is_boundary};

/// A rule's number, and its groups.
pub type Found = (usize, Spans);

pub struct Reference<'a> {
    rules: Vec<(&'a Pattern, Option<Regex>)>,
    is_whole: bool,
    fuel: Cell<usize>,
}

type Regex = (PikeVM, RefCell<Cache>);

impl<'a> Reference<'a> {
    /// It serves only for these texts. Classes are cut down to their characters, since to build the
    /// whole of `\w` would take far longer than all else.
    pub fn new(patterns: &'a [Pattern], is_whole: bool, texts: &[Vec<u8>]) -> Reference<'a> {
        let mut wide: Vec<_> = texts
            .iter()
            .flat_map(|text| {
                (0..text.len())
                    .filter(|&at| text[at] >= 0xC0)
                    .filter_map(|at| first_character(&text[at..]))
            })
            .collect();
        wide.sort_unstable();
        wide.dedup();
        let ranges = wide.into_iter().map(|c| (c, c)).chain([('\0', '\x7F')]);
        let alphabet = hir::ClassUnicode::new(
            ranges.map(|(low, high)| hir::ClassUnicodeRange::new(low, high)),
        );
        let regex = |pattern: &Pattern| {
            let mut hir = cut_down(&pattern.hir, &alphabet);
            if is_whole {
                hir = Hir::concat(vec![hir, Hir::look(hir::Look::End)]);
            }
            let config = NFA::config().utf8(false);
            let vm = PikeVM::new_from_nfa(
                NFA::compiler().configure(config).build_from_hir(&hir).unwrap(),
            )
            .unwrap();
            let cache = vm.create_cache().into();
            (vm, cache)
        };
        let rules = patterns
            .iter()
            .map(|pattern| (pattern, (!pattern.has_extensions).then(|| regex(pattern))));
        Reference { rules: rules.collect(), is_whole, fuel: Cell::new(0) }
    }

    /// The matches from a place on, or the one at that place; or `None` if the model would take too long.
    pub fn matches(&self, text: &[u8], mut at: usize, is_anchored: bool) -> Option<Vec<Found>> {
        self.fuel.set(20_000);
        let (mut matches, mut last_end) = (Vec::new(), None);
        let last = if is_anchored {
            at
        } else if self.is_whole {
            0
        } else {
            text.len()
        };
        // What each rule finds next, with the start of its attempt.
        let mut ahead: Vec<_> =
            (0..self.rules.len()).map(|rule| self.find(rule, text, at, last)).collect();
        while let Some((start, rule)) = ahead
            .iter()
            .enumerate()
            .filter_map(|(rule, found)| Some((found.as_ref()?.0, rule)))
            .min()
        {
            let spans = ahead[rule].clone()?.1;
            let end = spans[0]?.1;
            if start < end || Some(end) != last_end {
                matches.push((rule, spans));
            }
            if is_anchored {
                break;
            }
            (at, last_end) = (end + usize::from(start == end), Some(end));
            for (rule, found) in ahead.iter_mut().enumerate() {
                if found.as_ref().is_some_and(|found| found.0 < at) {
                    *found = self.find(rule, text, at, last);
                }
            }
        }
        (self.fuel.get() > 0).then_some(matches)
    }

    fn find(&self, rule: usize, text: &[u8], from: usize, last: usize) -> Option<(usize, Spans)> {
        let (pattern, regex) = &self.rules[rule];
        let is_start = |&at: &usize| pattern.is_bytes || is_boundary(text, at);
        let mut starts = (from..=last.min(text.len())).filter(is_start);
        let Some((vm, cache)) = regex else {
            let model = Model { pattern, text, fuel: &self.fuel };
            return starts
                .find_map(|start| Some((start, model.attempt(start, self.is_whole)?.last)));
        };

        let mut captures = vm.create_captures();
        let anchored = if last < text.len() { Anchored::Yes } else { Anchored::No };
        let mut from = starts.next()?;
        let start = loop {
            vm.search(
                &mut cache.borrow_mut(),
                &Input::new(text).range(from..).anchored(anchored),
                &mut captures,
            );
            match captures.get_match()?.start() {
                start if is_start(&start) => break start,
                inside => from = inside + 1,
            }
        };
        let mut spans = vec![None; pattern.groups.len()];
        for (index, mark) in pattern.marks.iter().enumerate() {
            match (mark, captures.get_group(index)) {
                (&Mark::Group(group), span) => {
                    spans[group] = span.map(|span| (span.start, span.end))
                }
                (Mark::Keep, Some(kept)) => spans[0].as_mut()?.0 = kept.start,
                _ => {}
            }
        }
        Some((start, spans))
    }
}

/// The same pattern for texts of this alphabet.
fn cut_down(hir: &Hir, alphabet: &hir::ClassUnicode) -> Hir {
    let sub = |sub: &Hir| Box::new(cut_down(sub, alphabet));
    let all = |parts: &[Hir]| parts.iter().map(|part| cut_down(part, alphabet)).collect();
    match hir.kind() {
        HirKind::Class(hir::Class::Unicode(class)) if class.ranges().len() > 16 => {
            let mut cut = alphabet.clone();
            cut.intersect(class);
            // Its last two ranges keep it a class of its own, which nothing is factored out of.
            class.ranges().iter().rev().take(2).for_each(|&range| cut.push(range));
            Hir::class(hir::Class::Unicode(cut))
        }
        HirKind::Repetition(repetition) => Hir::repetition(repetition.with(*sub(&repetition.sub))),
        HirKind::Capture(capture) => {
            Hir::capture(hir::Capture { sub: sub(&capture.sub), name: None, index: capture.index })
        }
        HirKind::Concat(parts) => Hir::concat(all(parts)),
        HirKind::Alternation(branches) => Hir::alternation(all(branches)),
        _ => hir.clone(),
    }
}
