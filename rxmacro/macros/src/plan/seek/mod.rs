//! Choosing what to scan for: the part of a pattern that is likely to be rarest, wherever it stands.
//!
//! [`clues`] lists the parts that every match must have, [`places`] says which bytes each puts where,
//! and [`probes`] picks the offsets to test, by the guesses in [`frequency`]. A wrong guess costs
//! time, never a match.

mod clues;
mod frequency;
mod nibbles;
mod places;
mod probes;

use self::clues::{Choice, Trail};
pub use self::frequency::frequency;
use self::frequency::rarest;
pub use self::probes::{Probe, Scan, Test};
use crate::tree::{ByteSet, First, Look, Node, Reach};

/// The runtime's `Seek` and `Plan` say what these mean.
#[derive(Debug)]
pub struct Seek {
    pub way: Way,
    pub starts: ByteSet,
    pub shortest: usize,
    pub required: Option<u8>,
    /// A guess at the share of places that are candidates.
    pub share: f64,
}

#[derive(Debug, PartialEq)]
pub enum Way {
    Everywhere,
    Start(Option<Scan>),
    End(Vec<Reach>),
    Scan { scan: Scan, margin: usize, before: Vec<Reach>, distance: usize },
}

/// A scan before an anchored attempt pays only if it hits fewer than this share of places.
const RARE: f64 = 0.001;

/// `backtracks` is whether an attempt may cost much more than reading its text.
pub fn choose(rules: &[&[Node]], is_bytes: bool, backtracks: bool) -> Seek {
    let first = rules.iter().fold(First::NONE, |all, nodes| all.or(First::of(nodes)));
    let starts = if is_bytes { first.bytes } else { first.bytes & !ByteSet::CONTINUATION };
    let shortest = rules.iter().map(|nodes| Reach::of(nodes).min).min().unwrap_or(0);
    let seek = |way, share| Seek { way, starts, shortest, required: None, share };
    if rules.iter().all(|nodes| is_anchored(&mut nodes.iter(), Look::Start)) {
        // An attempt that takes in nearly any text goes far before it fails.
        let is_worth_it = backtracks && frequency(starts) > 0.5;
        let filter = match is_worth_it.then(|| clues::best(rules)).flatten().map(Choice::into_way) {
            Some((Way::Scan { scan, margin, distance, .. }, ..RARE)) if margin <= distance => {
                Some(scan)
            }
            _ => None,
        };
        return seek(Way::Start(filter), 0.0);
    }
    if let [nodes] = rules
        && is_anchored(&mut nodes.iter().rev(), Look::End)
    {
        return seek(Way::End(Trail::of(nodes).parts()), 0.0);
    }

    let Some(choice) = clues::best(rules) else { return seek(Way::Everywhere, frequency(starts)) };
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
    let (share, (way, _)) = (choice.share, choice.into_way());
    let is_sought = |&byte: &u8| {
        matches!(&way, Way::Scan { scan, .. }
            if scan.probes.iter().any(|probe| probe.test == Test::Byte(byte)))
    };
    Seek { required: required.filter(|byte| !is_sought(byte)), ..seek(way, share) }
}

/// Whether every path starts with the anchor, in the direction of the nodes.
fn is_anchored(nodes: &mut dyn Iterator<Item = &Node>, anchor: Look) -> bool {
    for node in nodes {
        match node {
            Node::Look(look) if *look == anchor => return true,
            Node::Alternation { branches, .. } => {
                return branches.iter().all(|branch| match anchor {
                    Look::Start => is_anchored(&mut branch.iter(), anchor),
                    _ => is_anchored(&mut branch.iter().rev(), anchor),
                });
            }
            _ if node.is_zero_width() => {}
            _ => break,
        }
    }
    false
}
