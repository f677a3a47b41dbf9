//! Warnings about rules that can never apply. Each is given only where it is certain.

mod hidden;
mod impossible;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use rxmacro_syntax::message::Problem;

use self::hidden::{Comparer, EarlierRule};
use crate::Pattern;

/// The warning for a pattern that can never match.
pub fn alone(pattern: &Pattern) -> Option<Problem> {
    let (reason, help) = impossible::reason(&pattern.nodes)?;
    Some(Problem::whole(format!("this pattern can never match: {reason}"), help))
}

/// The rules so far, as far as they can hide a later one.
#[derive(Default)]
pub struct Earlier {
    /// Each with the start of its source.
    rules: Vec<(String, EarlierRule)>,
    comparer: Comparer,
}

impl Earlier {
    /// The warning for the next rule, if it deserves one. `rule` is what to call it.
    pub fn lint(&mut self, pattern: &Pattern, rule: &str) -> Option<Problem> {
        if let Some(warning) = alone(pattern) {
            return Some(warning);
        }
        let starts =
            if self.rules.is_empty() { Vec::new() } else { hidden::starts(&pattern.nodes) };
        let hides = |(_, rule): &&(_, _)| self.comparer.hides(rule, &pattern.nodes, &starts);
        let winner = self.rules.iter().find(hides);
        let warning = winner.map(|(source, _)| {
            Problem::whole(
                format!("this {rule} never applies: wherever it matches, the earlier `{source}` matches too, and wins"),
                format!("put this {rule} first, or remove it"),
            )
        });
        let source = pattern.source.lines().flat_map(str::chars).take(60).collect();
        self.rules.push((source, EarlierRule::new(&pattern.nodes)));
        warning
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn warns(patterns: &[&str]) -> bool {
        let mut earlier = Earlier::default();
        let parse = |source: &&str| Pattern::parse(source, false);
        patterns.iter().map(parse).any(|pattern| earlier.lint(&pattern, "rule").is_some())
    }

    #[test]
    fn only_impossible_patterns_get_a_warning() {
        for pattern in [r"$(\w+)", "a^b", "(?m)$x", "(?m)x^", "[a&&b]", "($a|b^)", "(?:$a)+"] {
            assert!(warns(&[pattern]), "{pattern}");
        }
        for pattern in
            [r"$\w*", "a?^b", r"(?m)$\s", r"(?m)\n^", "$a|b", "(?:$a)*", "(?<=^a)b", "(?!$a)", "$^"]
        {
            assert!(!warns(&[pattern]), "{pattern}");
        }
    }

    #[test]
    fn only_hidden_rules_get_a_warning() {
        let hidden = [
            ["a", "ab"],
            [r"\w+", "if|else"],
            [r"\d", r"\d+px"],
            [r"\ba\b", r"\b(a)\b"],
            ["x*", "y"],
            ["(?i)a", "A"],
        ];
        for rules in hidden {
            assert!(warns(&rules), "{rules:?}");
        }
        let visible = [
            ["ab", "a"],
            ["b", "ab"],
            [r"a\b", "ab"],
            ["a+b", "a+"],
            ["a", "a|b"],
            ["a", "a?b"],
            ["(?>a+)a", "aa"],
            [r"\d{2}", r"\d+"],
        ];
        for rules in visible {
            assert!(!warns(&rules), "{rules:?}");
        }
    }
}
