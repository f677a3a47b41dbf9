//! Choosing what is asked before a search: lengths, a table for short texts, and a scan for the rest.

use rxmacro_matcher::Filter;
use rxmacro_matcher::dfa::Anchor;
use rxmacro_matcher::prefilter::Method;

use super::nfa::Nfa;
use super::prefilter::{self, Picked};
use super::rule::Rule;
use super::{DENSE, dfa};
use crate::tree::{self, ByteSet, Look, Reach, frequency};

/// A scan is selective if fewer than this share of places are candidates.
const SELECTIVE: f64 = 0.01;

// Lengths in bytes. The table takes about a nanosecond for each.
const WORD: usize = 32;
const LINE: usize = 256;

/// `nfa` is that of all the rules, if they are all plain, and `search` their prefilter.
pub fn of(rules: &[&Rule<'_>], nfa: Option<&Nfa>, search: &Picked) -> Filter {
    let [at_start, at_end] = [Look::Start, Look::End]
        .map(|anchor| rules.iter().all(|rule| tree::is_anchored(&rule.simple, anchor)));
    let reach = rules.iter().map(|rule| Reach::of(&rule.simple)).reduce(Reach::or);
    let Reach { min: shortest, max, .. } = reach.unwrap_or(Reach::EMPTY);

    let prefilter = match search.prefilter.method {
        Method::Scan { .. } if search.share < SELECTIVE => {
            Some((search.prefilter.clone(), usize::MAX))
        }
        // In a longer text, the attempt may fail long before the scan ends.
        Method::Start | Method::End { .. } => {
            prefilter::for_anchored(rules).map(|it| (it, 2 * LINE))
        }
        _ => None,
    };
    // A selective scan is soon faster than the table, and so are steps that have one place to try.
    let (anchor, max_len) = match (at_start, at_end) {
        (true, true) if is_end_rarer(rules, search.starts) => (Anchor::End, WORD),
        (true, _) => (Anchor::Start, WORD),
        (_, true) => (Anchor::End, WORD),
        _ if prefilter.is_some() => (Anchor::None, WORD / 2),
        _ => (Anchor::None, if search.share > DENSE { LINE } else { WORD }),
    };
    let dfa = nfa.and_then(|nfa| dfa::of(rules, nfa, anchor, max_len));
    let longest = max.filter(|_| at_start && at_end).unwrap_or(usize::MAX);
    Filter { shortest, longest, dfa, prefilter }
}

/// Whether nearly any text starts as a match does, but few end so.
fn is_end_rarer(rules: &[&Rule<'_>], starts: ByteSet) -> bool {
    let ends = rules.iter().map(|rule| tree::last_bytes(&rule.simple).unwrap_or(ByteSet::ALL));
    frequency(starts) > 0.9 && frequency(ends.fold(ByteSet::EMPTY, |all, one| all | one)) < 0.5
}
