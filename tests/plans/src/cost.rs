//! The work and the memory that a case takes, on texts made to be costly.

use fastrand::Rng;
use rxmacro_matcher::Plan;
use rxmacro_matcher::prelude::testing::{Trial, counted};

use crate::case::{Case, Tally};
use crate::counting::memory;
use crate::texts::Pump;

/// The stated bound: with plain rules of size *m*, a pass over *n* bytes takes at most
/// `(PER_SIZE * m + PER_BYTE) * n + FIXED` work. The last two are what the budget allows, spent on
/// `memchr`, whose bytes it charges least for.
const PER_SIZE: usize = 16;
const PER_BYTE: usize = 1 << 11;
const FIXED: usize = 1 << 21;
/// Four times the text may take this many times the work.
const MOST_GROWTH: usize = 6;

fn work(plan: &Plan, trial: Trial<'_>, text: &[u8]) -> usize {
    counted(|| trial.run(plan, text, |_, _| {})).1
}

impl Case {
    fn size(&self) -> usize {
        self.patterns.iter().map(|pattern| parts(&pattern.hir)).sum()
    }

    /// With plain rules the work must grow linearly, and the memory not at all. With extended ones
    /// among them, the work must be in proportion to what the budget has paid for.
    pub fn measure(&self, rng: &mut Rng, pumps: usize, tally: &mut Tally) -> Result<(), String> {
        for plan in self.plans.iter().cycle().take(pumps) {
            let pump = self.texts(rng).pump();
            let checked = match self.is_extended() {
                true => self.check_accounts(plan, &pump),
                false if rng.u8(..32) == 0 => check_memory(plan, &pump),
                false => self.check_growth(plan, &pump, tally),
            };
            let checked =
                checked.and_then(|()| check_anchored(plan, &pump, &self.texts(rng).mixed()));
            checked.map_err(|why| format!("on {pump:?} {why}"))?;
        }
        Ok(())
    }

    fn check_growth(&self, plan: &Plan, pump: &Pump, tally: &mut Tally) -> Result<(), String> {
        let mut works = Vec::new();
        // A fixed cost, or the step from generated code to the automaton, can make one larger text
        // seem to grow too much; but not each of them. Where `memchr` reads the text again, the budget
        // of rules with long counted repeats can last for over 100 kB.
        for len in [256, 1 << 10, 1 << 12, 1 << 14, 1 << 16, 1 << 18, 1 << 20] {
            let text = pump.text(len);
            let work = work(plan, Trial::default(), &text);
            let bound = (PER_SIZE * self.size() + PER_BYTE) * text.len() + FIXED;
            tally.nearest = tally.nearest.max(work as f64 / bound as f64);
            works.push(work);
            match works[..] {
                _ if work > bound => break,
                [.., before, now] if now <= MOST_GROWTH * before + 256 => return Ok(()),
                _ => {}
            }
        }
        Err(format!("the work is {works:?}"))
    }

    fn check_accounts(&self, plan: &Plan, pump: &Pump) -> Result<(), String> {
        const UNITS: usize = 4096;
        let text = pump.text(2048);
        let work =
            work(plan, Trial { fixed_budget: Some(UNITS as u32), ..Trial::default() }, &text);
        // Each match earns a little, and some reading is charged at an eighth.
        match work <= (self.size() + 8) * (UNITS + 8 * text.len()) {
            true => Ok(()),
            false => Err(format!("the work is {work}, for {UNITS} units")),
        }
    }
}

/// A text that takes more than a full stack of choices does is tried again at a length where any
/// growth would pass the automaton's table.
fn check_memory(plan: &Plan, pump: &Pump) -> Result<(), String> {
    let peak = |len| {
        let text = pump.text(len);
        memory(|| Trial::default().run(plan, &text, |_, _| {})).peak
    };
    match (peak(1 << 15) > 320 << 10).then(|| peak(1 << 19)) {
        Some(peak) if peak > 4 << 20 => Err(format!("the peak of memory is {peak}")),
        _ => Ok(()),
    }
}

/// If a text decides an anchored search, what comes after it must cost nothing.
fn check_anchored(plan: &Plan, pump: &Pump, text: &[u8]) -> Result<(), String> {
    // A budget that is not fixed depends on the length of the text.
    let trial = Trial { is_anchored: true, fixed_budget: Some(600), ..Trial::default() };
    if !trial.is_decided(plan, text) {
        return Ok(());
    }
    // The first run also fills the table of the automaton.
    let [_, near, far] =
        [64, 64, 4096].map(|len| work(plan, trial, &[text, &pump.text(len)].concat()));
    match far <= 2 * near + 1024 {
        true => Ok(()),
        false => Err(format!(
            "after \"{}\", anchored, the work is {near} and {far}",
            text.escape_ascii()
        )),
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
