//! Which plans a macro needs.

use rxmacro_planner::Pattern;
use rxmacro_planner::plan::{self, Planned, Replay};

use crate::check::{Rewrite, Subject, Typed};
use crate::diagnostic::Diagnostics;

pub struct RewritePlans {
    /// `None` after an error, and if the rule is a `pattern!` struct, which has its own.
    pub search: Option<Planned>,
    /// For each rule that collects the rounds of a group.
    pub replays: Vec<Option<Replay>>,
}

pub struct PatternPlans {
    pub search: Planned,
    pub whole: Planned,
    /// For each variant that collects the rounds of a group.
    pub replays: Vec<Option<Replay>>,
}

pub fn rewrite(rewrite: &Rewrite, diagnostics: &Diagnostics) -> RewritePlans {
    let patterns = rewrite.rules.iter().map(|rule| match &rule.subject {
        Subject::Pattern(typed) => Some(&typed.pattern),
        _ => None,
    });
    let sound = Vec::from_iter(patterns.clone().flatten());
    RewritePlans {
        search: is_sound(&sound, diagnostics).then(|| plan::search(&sound)),
        replays: patterns.map(|pattern| replay(pattern?, false)).collect(),
    }
}

/// For one pattern, or for the variants of an enum. `None` after an error.
pub fn pattern<'a>(
    variants: impl IntoIterator<Item = &'a Typed>,
    diagnostics: &Diagnostics,
) -> Option<PatternPlans> {
    let patterns = Vec::from_iter(variants.into_iter().map(|typed| &typed.pattern));
    is_sound(&patterns, diagnostics).then(|| PatternPlans {
        search: plan::search(&patterns),
        whole: plan::whole(&patterns),
        replays: patterns.iter().map(|pattern| replay(pattern, true)).collect(),
    })
}

fn is_sound(patterns: &[&Pattern], diagnostics: &Diagnostics) -> bool {
    !patterns.is_empty() && diagnostics.errors.is_empty()
}

fn replay(pattern: &Pattern, may_be_whole: bool) -> Option<Replay> {
    (!pattern.lists.is_empty()).then(|| plan::replay(pattern, may_be_whole))
}
