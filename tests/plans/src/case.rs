//! One set of rules, whose results on each engine are compared with the reference.

use fastrand::Rng;
use rxmacro_matcher::prelude::testing::Trial;
use rxmacro_matcher::{Filter, Plan, Strategy};
use rxmacro_planner::plan::{self, Planned};
use rxmacro_syntax::pattern::{self, Pattern};

use crate::model::is_boundary;
use crate::reference::{Found, Reference};
use crate::texts::Texts;

pub struct Case {
    pub(crate) patterns: Vec<Pattern>,
    /// The usual plan; and, if that has steps for plain rules, one that leaves them to the automaton.
    /// Both get the same texts.
    pub(crate) plans: Vec<Plan>,
    /// The first of those with its steps, and with a table that reads texts of any length.
    pub planned: Planned,
    is_whole: bool,
    reads_groups: bool,
    /// The first whole text, and what it gave while the rules were fresh.
    first: Option<(Vec<u8>, Vec<Results>)>,
}

/// The matches, or `None` if the budget has run out.
type Results = Option<Vec<Found>>;

/// How much a check has covered.
#[derive(Default)]
pub struct Tally {
    pub compared: usize,
    pub matched: usize,
    /// Texts that a filter has decided.
    pub filtered: usize,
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
        let lower = |pattern| rxmacro_planner::Pattern {
            reads_groups,
            ..rxmacro_planner::Pattern::lower(pattern)
        };
        let lowered: Vec<_> = sources.iter().filter_map(parse).map(lower).collect();
        let lowered = Vec::from_iter(&lowered);
        let usual = || if is_whole { plan::whole(&lowered) } else { plan::search(&lowered) };
        let mut planned = usual();
        planned.plan.filter.dfa.iter_mut().for_each(|dfa| dfa.max_len = usize::MAX);
        let has_plain_steps =
            matches!(planned.plan.strategy, Strategy::Linear(_) | Strategy::Guarded { .. });
        let lazy = (has_plain_steps && !is_whole).then(|| plan::search_within(&lowered, 0));
        let plans = [usual()].into_iter().chain(lazy).map(Planned::assembled).collect();
        Some(Case { patterns, plans, planned, is_whole, reads_groups, first: None })
    }

    pub(crate) fn is_extended(&self) -> bool {
        self.patterns.iter().any(|pattern| pattern.is_extended)
    }

    pub(crate) fn texts<'a>(&'a self, rng: &'a mut Rng) -> Texts<'a> {
        let patterns = self.patterns.iter().map(|pattern| &pattern.hir).collect();
        Texts { rng, patterns, is_bytes: self.planned.steps.is_bytes }
    }

    fn run(&self, plan: &Plan, trial: Trial<'_>, text: &[u8]) -> Results {
        let mut matches = Vec::new();
        let found = |rule: usize, slots: &mut dyn Iterator<Item = Option<usize>>| {
            let mut span = |_| slots.next()?.zip(slots.next()?);
            matches.push((rule, (0..self.groups(rule, trial)).map(&mut span).collect()));
        };
        trial.run(plan, text, found).then_some(matches)
    }

    /// How many groups of a rule have values that count.
    fn groups(&self, rule: usize, trial: Trial<'_>) -> usize {
        if self.reads_groups && !trial.ignores_groups {
            self.patterns[rule].groups.len()
        } else {
            1
        }
    }

    /// Notes what a costly text gives, on a budget that it may well use up. Call it before all else.
    pub fn begin_history(&mut self, rng: &mut Rng) {
        let text = self.texts(rng).pump().text(200);
        let results = self.with_little_budget(&text);
        self.first = Some((text, results));
    }

    /// Checks that the same text gives the same again, errors included.
    pub fn check_history(&self) -> Result<(), String> {
        match &self.first {
            Some((text, fresh)) if self.with_little_budget(text) != *fresh => {
                Err(format!("on \"{}\" the result depends on earlier calls", text.escape_ascii()))
            }
            _ => Ok(()),
        }
    }

    fn with_little_budget(&self, text: &[u8]) -> Vec<Results> {
        let trial = Trial { fixed_budget: Some(2048), ..Trial::default() };
        self.plans.iter().map(|plan| self.run(plan, trial, text)).collect()
    }

    /// Compares every span with the reference: for whole texts, for streams, from a given place or at
    /// it, and with a budget that soon runs out.
    pub fn compare(&self, rng: &mut Rng, texts: usize, tally: &mut Tally) -> Result<(), String> {
        let texts: Vec<_> = (0..texts).map(|_| self.texts(rng).mixed()).collect();
        let reference = Reference::new(&self.patterns, self.is_whole, &texts);
        for text in &texts {
            let (from, is_anchored) = match rng.u8(..12) {
                0 => (rng.usize(..text.len() + 2), false),
                1 => (0, true),
                2 if !self.is_whole => (rng.usize(..text.len() + 2), true),
                _ => (0, false),
            };
            let Some(expected) = reference.matches(text, from, is_anchored) else { continue };
            tally.compared += 1;
            tally.matched += usize::from(!expected.is_empty());
            let is_plain_call = from == 0 && !is_anchored;
            #[cfg(feature = "pcre2")]
            if let ([pattern], true) = (&self.patterns[..], is_plain_call && !self.is_whole) {
                crate::pcre::compare(pattern, text, expected.first().map(|found| &found.1))?;
            }
            let failure = |what: String| Err(format!("on \"{}\", {what}", text.escape_ascii()));

            let verdict = |filter: &Filter| filter.check(text).answer().filter(|_| is_plain_call);
            let verdicts = [&self.plans[0].filter, &self.planned.plan.filter].map(verdict);
            tally.filtered += usize::from(verdicts[1].is_some());
            if verdicts.contains(&Some(expected.is_empty())) {
                return failure(format!("the filter says {verdicts:?}"));
            }

            let whole = Trial { from, is_anchored, ..Trial::default() };
            let cuts = if is_plain_call { self.cuts(rng, text) } else { Vec::new() };
            let mut budget = || Some(rng.u32(..2) * rng.u32(..60) + rng.u32(..2));
            let trials = [
                whole,
                Trial { cuts: &cuts, ..whole },
                Trial { fixed_budget: budget(), ignores_groups: text.len() % 8 == 0, ..whole },
                Trial { fixed_budget: budget(), cuts: &cuts, ..whole },
            ];
            let runs =
                self.plans.iter().enumerate().flat_map(|plan| trials.map(|trial| (plan, trial)));
            for ((number, plan), trial) in runs {
                let wanted = expected
                    .iter()
                    .map(|(rule, spans)| (*rule, spans[..self.groups(*rule, trial)].to_vec()));
                let (actual, wanted) = (self.run(plan, trial, text), Some(Vec::from_iter(wanted)));
                if actual.is_none() && self.is_extended() {
                    tally.given_up += 1;
                    break;
                }
                if actual != wanted {
                    return failure(format!(
                        "plan {number}, {trial:?}\n  gives {actual:?}\n  not   {wanted:?}"
                    ));
                }
            }
        }
        Ok(())
    }

    fn cuts(&self, rng: &mut Rng, text: &[u8]) -> Vec<usize> {
        let longest = [1, 3, 9, 90][rng.usize(..4)].max(text.len() / 24);
        let cuts = std::iter::successors(Some(0), |cut| Some(cut + rng.usize(1..=longest)));
        let is_cut = |&cut: &usize| self.planned.steps.is_bytes || is_boundary(text, cut);
        cuts.take_while(|&cut| cut <= text.len()).filter(is_cut).collect()
    }
}
