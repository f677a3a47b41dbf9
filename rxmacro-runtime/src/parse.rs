//! From patterns that come at run time to a plan, by the stages that a macro's go through.
//!
//! Only `parse` and its relatives lead here, so a program that calls none of them links no planner. For
//! that, all of this is `#[inline]`: a linker keeps the unwind tables of whatever an object of this crate
//! refers to, even where it drops the code.

use alloc::vec::Vec;

use regex_syntax::hir::Hir;
use rxmacro_matcher::Plan;
use rxmacro_planner::lint::{self, Earlier};
use rxmacro_planner::{Pattern, plan};
use rxmacro_syntax::pattern::{self as syntax, RunTime};

use crate::failure::syntax::{Source, SyntaxError, Warning};

/// The patterns of one pass, as far as they have been read.
pub(crate) struct Patterns {
    syntax: RunTime,
    /// Each with whether its rule reads any group.
    read: Vec<(syntax::Pattern, bool)>,
    pub warnings: Vec<Warning>,
}

impl Patterns {
    #[inline]
    pub fn new(is_bytes: bool, takes_extended: bool) -> Patterns {
        let syntax = RunTime::new(is_bytes, takes_extended);
        Patterns { syntax, read: Vec::new(), warnings: Vec::new() }
    }

    /// Checks the next pattern, which is then to be [pushed](Self::push).
    #[inline]
    pub fn read(&mut self, text: &[u8]) -> Result<syntax::Pattern, SyntaxError> {
        let source = Source { text, rule: self.read.len(), is_template: false };
        let (pattern, doubts) = self.syntax.parse(text).map_err(|problem| source.error(problem))?;
        self.warnings.extend(doubts.into_iter().map(|doubt| source.warning(doubt)));
        Ok(pattern)
    }

    #[inline]
    pub fn push(&mut self, pattern: syntax::Pattern, reads_groups: bool) {
        self.read.push((pattern, reads_groups));
    }

    /// The plan that searches for them all, and all warnings. There must be at least one.
    #[inline]
    pub fn search(self) -> (Plan, Vec<Warning>) {
        let Patterns { read, mut warnings, .. } = self;
        with_lowered(read, &mut |patterns| {
            let mut earlier = Earlier::default();
            for (rule, pattern) in patterns.iter().enumerate() {
                let lint = match patterns {
                    [only] => lint::alone(only),
                    _ => earlier.lint(pattern, "rule"),
                };
                if let Some(problem) = lint {
                    let is_before =
                        |it: &Warning| (it.rule(), it.is_in_template()) <= (rule, false);
                    let warning = Source { text: b"", rule, is_template: false }.warning(problem);
                    warnings.insert(warnings.partition_point(is_before), warning);
                }
            }
            drop(earlier);
            (plan::search(patterns).assembled(), core::mem::take(&mut warnings))
        })
    }

    /// The plan that matches one of them against a whole text.
    #[inline]
    pub fn whole(self) -> Plan {
        with_lowered(self.read, &mut |patterns| plan::whole(patterns).assembled())
    }
}

/// Does the work that recurs as deep as the patterns nest.
fn with_lowered<V: Send>(
    mut read: Vec<(syntax::Pattern, bool)>,
    work: &mut (dyn FnMut(&[&Pattern]) -> V + Send),
) -> V {
    let is_deep = read.iter().any(|(pattern, _)| is_deeper(&pattern.hir, SHALLOW));
    let mut run = || {
        let lower = |(pattern, reads_groups)| Pattern { reads_groups, ..Pattern::lower(pattern) };
        let patterns = Vec::from_iter(read.drain(..).map(lower));
        work(&Vec::from_iter(&patterns))
    };
    let mut done = None;
    if is_deep {
        on_large_stack(&mut || done = Some(run()));
    }
    done.unwrap_or_else(run)
}

/// So many levels are planned on the caller's stack.
const SHALLOW: usize = 16;

#[inline]
fn is_deeper(hir: &Hir, levels: usize) -> bool {
    levels == 0 || hir.kind().subs().iter().any(|part| is_deeper(part, levels - 1))
}

/// Does nothing if no thread can be had.
#[inline]
fn on_large_stack(_work: &mut (dyn FnMut() + Send)) {
    #[cfg(feature = "std")]
    std::thread::scope(|scope| {
        drop(std::thread::Builder::new().stack_size(4 << 20).spawn_scoped(scope, _work));
    });
}
