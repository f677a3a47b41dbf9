//! Choosing among the rules of one `rewrite!` by the next byte.

use alloc::vec;
use alloc::vec::Vec;

use super::rule::Rule;
use super::step::Step;
use crate::tree::First;

/// Tries, in order, only those rules that can start with the next byte.
pub fn dispatch(rules: &[&Rule<'_>]) -> Step {
    if let [_] | [_, _] = rules {
        return Step::Rules(rules.iter().map(|rule| rule.number).collect());
    }
    let mut parts = vec![(First::ANY, Vec::new())];
    for rule in rules {
        let first = First::of(&rule.simple);
        for at in 0..parts.len() {
            let (part, numbers) = &mut parts[at];
            if part.overlaps(first) {
                let rest = Some(part.without(first)).filter(|&rest| rest != First::NONE);
                let rest = rest.map(|rest| (rest, numbers.clone()));
                *part = part.and(first);
                numbers.push(rule.number);
                parts.extend(rest);
            }
        }
    }
    // A rule is named once for each part that it is in, which must not get out of hand.
    if parts.iter().map(|(_, numbers)| numbers.len()).sum::<usize>() > 4 * rules.len() {
        let (earlier, later) = rules.split_at(rules.len() / 2);
        let branches = vec![vec![dispatch(earlier)], vec![dispatch(later)]];
        return Step::FirstOf { branches, slots: 0..0 };
    }
    let used = parts.into_iter().filter(|(_, numbers)| !numbers.is_empty());
    Step::Switch(used.map(|(part, numbers)| (part, vec![Step::Rules(numbers)])).collect())
}

/// The most rules that these steps of a dispatch try at one place.
pub fn most_tried(steps: &[Step]) -> usize {
    match steps {
        [Step::Rules(rules)] => rules.len(),
        [Step::Switch(cases)] => {
            cases.iter().map(|(_, steps)| most_tried(steps)).max().unwrap_or(0)
        }
        [Step::FirstOf { branches, .. }] => branches.iter().map(|steps| most_tried(steps)).sum(),
        _ => 0,
    }
}
