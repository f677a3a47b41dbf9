//! Choosing what to scan for: the part of a pattern that is likely to be rarest, wherever it stands.
//!
//! This generalises the extraction of literals in `regex`: a part need not be a literal, only a few
//! offsets with rare sets of bytes. For `\w+@\w+\.org`:
//!
//! 1. [`pivots`] lists the places that every match must pass, each with what comes before it: the start,
//!    the `@` after `\w+`, and `.org` after `\w+@\w+`.
//! 2. [`offsets`] says which bytes can stand at each offset from such a pivot.
//! 3. [`probes`] picks the offsets to test, and reckons the cost from the guesses of [`frequency`]. The
//!    cheapest pivot wins.
//!
//! A wrong guess costs time, never a match.

mod alphabets;
mod nibbles;
mod offsets;
mod pivots;
mod probes;

use alloc::vec;
use alloc::vec::Vec;

use rxmacro_matcher::Shared;
use rxmacro_matcher::prefilter::{Method, Prefilter};

use self::pivots::Prefix;
use super::rule::Rule;
use crate::tree::{self, ByteSet, First, Look, Node, Reach, frequency, is_anchored, rarest};

/// A prefilter, and what the rest of the plan wants to know of it.
pub struct Picked {
    pub prefilter: Shared<Prefilter>,
    pub starts: ByteSet,
    /// A guess at the share of places that are candidates.
    pub share: f64,
}

/// A scan before an anchored attempt pays only if it hits fewer than this share of places.
const RARE: f64 = 0.002;

pub fn choose(rules: &[&Rule<'_>]) -> Picked {
    let ((everywhere, starts), rules) = (everywhere(rules), &simple(rules)[..]);
    let picked = |method, required, share| Picked {
        prefilter: Shared::new(Prefilter { method, required, ..everywhere }),
        starts,
        share,
    };
    if rules.iter().all(|nodes| is_anchored(nodes, Look::Start)) {
        return picked(Method::Start, None, 0.0);
    }
    let (at_start, others): (Vec<_>, Vec<_>) = rules
        .iter()
        .flat_map(|nodes| branches(nodes))
        .partition(|nodes| is_anchored(nodes, Look::Start));
    if others.iter().all(|nodes| is_anchored(nodes, Look::End)) {
        let before = Prefix::merged(&Vec::from_iter(others.into_iter().map(Prefix::of)));
        let before = before.into_iter().map(Into::into).collect();
        return picked(Method::End { before, at_start: !at_start.is_empty() }, None, 0.0);
    }

    let Some(choice) = pivots::best(rules) else {
        return picked(Method::Everywhere, None, frequency(starts));
    };
    // A scan may stop at a long stretch that holds no match. The last literal can show that sooner.
    let required = match rules {
        [nodes] if Reach::of(nodes).max.is_none() => {
            nodes.iter().rev().find_map(|node| match node {
                Node::Literal(literal) => rarest(literal),
                _ => None,
            })
        }
        _ => None,
    };
    let (share, (method, _)) = (choice.share, choice.into_method());
    let is_sought = |&byte: &u8| {
        matches!(&method, Method::Scan { scan, .. }
            if scan.probes().list().iter().any(|probe| probe.byte == Some(byte)))
    };
    let required = required.filter(|byte| !is_sought(byte));
    picked(method, required, share)
}

/// For anchored rules, whose search does not scan: a scan that rejects most lines, if there is one and
/// an attempt may go far before it fails.
pub fn for_anchored(rules: &[&Rule<'_>]) -> Option<Shared<Prefilter>> {
    let goes_far = |node: &Node| {
        matches!(node, Node::Run(run)
            if run.count.max.is_none_or(|max| max > 32) && frequency(run.class.first_bytes()) > 0.5)
    };
    if !rules.iter().any(|rule| tree::any(&rule.simple, &goes_far)) {
        return None;
    }
    let (method, share) = pivots::best(&simple(rules))?.into_method();
    (share < RARE).then(|| Shared::new(Prefilter { method, ..everywhere(rules).0 }))
}

/// With the bytes at which a match can start.
fn everywhere(rules: &[&Rule<'_>]) -> (Prefilter, ByteSet) {
    let is_bytes = rules.iter().any(|rule| rule.pattern.is_bytes);
    let first = rules.iter().fold(First::NONE, |all, rule| all.or(First::of(&rule.simple)));
    let starts = if is_bytes { first.bytes } else { first.bytes & !ByteSet::CONTINUATION };
    let shortest = rules.iter().map(|rule| Reach::of(&rule.simple).min).min().unwrap_or(0);
    let method = Method::Everywhere;
    (Prefilter { method, starts: starts.table(), shortest, required: None }, starts)
}

fn simple<'a>(rules: &[&'a Rule<'_>]) -> Vec<&'a [Node]> {
    rules.iter().map(|rule| &rule.simple[..]).collect()
}

/// Those of a pattern that is one alternation, and else the pattern.
fn branches(nodes: &[Node]) -> Vec<&[Node]> {
    let mut parts = nodes.iter().filter(|node| !node.is_group_mark());
    match (parts.next(), parts.next()) {
        (Some(Node::Alternation { branches, .. }), None) => {
            branches.iter().map(Vec::as_slice).collect()
        }
        _ => vec![nodes],
    }
}
