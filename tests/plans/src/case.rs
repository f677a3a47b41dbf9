//! One set of rules, and all that is checked on it.

#![allow(unsafe_code)]

use fastrand::Rng;
use rxmacro_runtime::__private::prelude::Plan;
use rxmacro_runtime::__private::prelude::testing::{Trial, counted};
use rxmacro_syntax::pattern::{self, Pattern};

use crate::check;
use crate::interpret::Attempts;
use crate::load::Constants;
use crate::model::is_boundary;
use crate::plan::{self, Matcher};
use crate::reference::{Found, Reference};
use crate::texts::{Pump, Texts};

/// The stated bound: with plain rules of size *m*, a pass over *n* bytes takes at most
/// `(PER_SIZE * m + PER_BYTE) * n + FIXED` work. The last two are what the budget allows, spent on
/// `memchr`, whose bytes it charges least for.
const PER_SIZE: usize = 16;
const PER_BYTE: usize = 1 << 11;
const FIXED: usize = 1 << 21;
/// Four times the text may take this many times the work.
const MOST_GROWTH: usize = 6;

pub struct Case {
    patterns: Vec<Pattern>,
    pub matcher: Matcher,
    is_whole: bool,
    reads_groups: bool,
    plan: &'static Plan,
    attempts: Attempts,
    /// What the two fields before it point into.
    _constants: Constants,
}

/// How much a check has covered.
#[derive(Default)]
pub struct Tally {
    pub compared: usize,
    pub matched: usize,
    /// Texts on which extended rules ran out of budget, though the model, which tries the starts of a
    /// look-behind in another order, did not.
    pub given_up: usize,
    /// The most work, as a share of the stated bound.
    pub nearest: f64,
}

impl Case {
    /// `None` if a pattern is refused.
    pub fn new(
        sources: &[&str],
        is_bytes: bool,
        is_whole: bool,
        reads_groups: bool,
    ) -> Option<Case> {
        let parse = |source: &&str| pattern::parse(source.as_bytes(), is_bytes).pattern;
        let patterns: Vec<_> = sources.iter().map(parse).collect::<Option<_>>()?;
        let lower = |pattern| check::Pattern { reads_groups, ..check::Pattern::lower(pattern) };
        let lowered: Vec<_> = sources.iter().filter_map(parse).map(lower).collect();
        let matcher = match is_whole {
            true => plan::whole(&lowered[0]),
            false => plan::search(&Vec::from_iter(&lowered)),
        };
        // SAFETY: all that it gives stays in this case, and no search outlives `run`.
        let constants = unsafe { Constants::new(is_bytes) };
        let (plan, attempts) = (constants.plan(&matcher), Attempts::of(&matcher, &constants));
        Some(Case {
            patterns,
            matcher,
            is_whole,
            reads_groups,
            plan,
            attempts,
            _constants: constants,
        })
    }

    fn texts<'a>(&'a self, rng: &'a mut Rng) -> Texts<'a> {
        let patterns = self.patterns.iter().map(|pattern| &pattern.hir).collect();
        Texts { rng, patterns, is_bytes: self.matcher.is_bytes }
    }

    /// `None` if the budget runs out.
    pub fn run(&self, trial: Trial<'_>, text: &[u8]) -> Option<Vec<Found>> {
        let mut matches = Vec::new();
        let found = |rule: usize, slots: &mut dyn Iterator<Item = Option<usize>>| {
            let mut span = |_| slots.next()?.zip(slots.next()?);
            matches.push((rule, (0..self.groups(rule, trial)).map(&mut span).collect()));
        };
        self.attempts
            .during(|| trial.run(self.plan, self.matcher.slots, text, found))
            .then_some(matches)
    }

    /// How many groups of a rule have values that count.
    fn groups(&self, rule: usize, trial: Trial<'_>) -> usize {
        if self.reads_groups && !trial.ignores_groups {
            self.patterns[rule].groups.len()
        } else {
            1
        }
    }

    /// Compares every span with the reference: for whole texts, for streams, from a given place, and
    /// with a budget that soon runs out.
    pub fn compare(&self, rng: &mut Rng, texts: usize, tally: &mut Tally) -> Result<(), String> {
        let texts: Vec<_> = (0..texts).map(|_| self.texts(rng).mixed()).collect();
        let reference = Reference::new(&self.patterns, self.is_whole, &texts);
        for text in &texts {
            let (from, is_anchored) = match rng.u8(..12) {
                0 => (rng.usize(..text.len() + 2), false),
                1 => (0, true),
                _ => (0, false),
            };
            let Some(expected) = reference.matches(text, from, is_anchored) else { continue };
            #[cfg(feature = "pcre2")]
            if let ([pattern], 0, false) = (&self.patterns[..], from, is_anchored || self.is_whole)
            {
                crate::pcre::compare(pattern, text, expected.first().map(|found| &found.1))?;
            }
            tally.compared += 1;
            tally.matched += usize::from(!expected.is_empty());

            let whole = Trial { from, is_anchored, ..Trial::default() };
            let cuts = if from == 0 && !is_anchored { self.cuts(rng, text) } else { Vec::new() };
            let mut budget = || Some(rng.u32(..2) * rng.u32(..60) + rng.u32(..2));
            let trials = [
                whole,
                Trial { cuts: &cuts, ..whole },
                Trial { fixed_budget: budget(), ignores_groups: text.len() % 8 == 0, ..whole },
                Trial { fixed_budget: budget(), cuts: &cuts, ..whole },
            ];
            for trial in trials {
                let wanted = expected
                    .iter()
                    .map(|(rule, spans)| (*rule, spans[..self.groups(*rule, trial)].to_vec()));
                let (actual, wanted) = (self.run(trial, text), Some(Vec::from_iter(wanted)));
                if actual.is_none() && self.patterns.iter().any(|pattern| pattern.is_extended) {
                    tally.given_up += 1;
                    break;
                }
                if actual != wanted {
                    let text = text.escape_ascii();
                    return Err(format!(
                        "on \"{text}\", {trial:?}\n  gives {actual:?}\n  not   {wanted:?}"
                    ));
                }
            }
        }
        Ok(())
    }

    fn cuts(&self, rng: &mut Rng, text: &[u8]) -> Vec<usize> {
        let longest = [1, 3, 9, 90][rng.usize(..4)].max(text.len() / 24);
        let cuts = std::iter::successors(Some(0), |cut| Some(cut + rng.usize(1..=longest)));
        let is_cut = |&cut: &usize| self.matcher.is_bytes || is_boundary(text, cut);
        cuts.take_while(|&cut| cut <= text.len()).filter(is_cut).collect()
    }

    pub fn work(&self, trial: Trial<'_>, text: &[u8]) -> usize {
        let run = || trial.run(self.plan, self.matcher.slots, text, |_, _| {});
        self.attempts.during(|| counted(run).1)
    }

    fn size(&self) -> usize {
        self.patterns.iter().map(|pattern| parts(&pattern.hir)).sum()
    }

    /// Counts the work on pumped texts. With plain rules it must grow linearly; with others it must be
    /// in proportion to what the budget has paid for.
    pub fn measure(&self, rng: &mut Rng, pumps: usize, tally: &mut Tally) -> Result<(), String> {
        for _ in 0..pumps {
            let pump = self.texts(rng).pump();
            if self.patterns.iter().any(|pattern| pattern.is_extended) {
                self.check_accounts(&pump)?;
            } else {
                self.check_growth(&pump, tally)?;
            }
        }
        Ok(())
    }

    fn check_growth(&self, pump: &Pump, tally: &mut Tally) -> Result<(), String> {
        let mut works = Vec::new();
        // A fixed cost, or the step from generated code to the automaton, can make one larger text
        // seem to grow too much; but not each of them.
        for len in [256, 1 << 10, 1 << 12, 1 << 14, 1 << 16, 1 << 18] {
            let text = pump.text(len);
            let work = self.work(Trial::default(), &text);
            let bound = (PER_SIZE * self.size() + PER_BYTE) * text.len() + FIXED;
            tally.nearest = tally.nearest.max(work as f64 / bound as f64);
            works.push(work);
            match works[..] {
                _ if work > bound => break,
                [.., before, now] if now <= MOST_GROWTH * before + 256 => return Ok(()),
                _ => {}
            }
        }
        Err(format!("on {pump:?} the work is {works:?}"))
    }

    fn check_accounts(&self, pump: &Pump) -> Result<(), String> {
        const UNITS: usize = 4096;
        let text = pump.text(2048);
        let work = self.work(Trial { fixed_budget: Some(UNITS as u32), ..Trial::default() }, &text);
        // Each match earns a little, and some reading is charged at an eighth.
        match work <= (self.size() + 8) * (UNITS + 8 * text.len()) {
            true => Ok(()),
            false => Err(format!("on {pump:?} the work is {work}, for {UNITS} units")),
        }
    }
}

/// The size of a pattern, with its counted repeats written out.
fn parts(hir: &regex_syntax::hir::Hir) -> usize {
    use regex_syntax::hir::HirKind;
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Repetition(repeat) => {
            (1 + parts(&repeat.sub)) * repeat.max.unwrap_or(repeat.min).max(1) as usize
        }
        kind => 1 + kind.subs().iter().map(parts).sum::<usize>(),
    }
}
