//! Choosing what to scan for: the part of a pattern that is likely to be rarest, wherever it stands.

use super::frequency::{frequency, rarest};
use super::nibbles::{self, widened};
use super::places::Places;
use crate::tree::{ByteSet, Look, Node, Reach};

/// The runtime's `Seek` and `Scan` say what these mean.
#[derive(Debug, PartialEq)]
pub enum Seek {
    Everywhere,
    Start,
    End(Reach),
    Scan {
        kind: ScanKind,
        probes: Vec<Probe>,
        rare: Option<(usize, u8)>,
        lead: usize,
        before: Option<Reach>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ScanKind {
    Bytes,
    Sets,
    Buckets,
}

#[derive(Debug, PartialEq)]
pub struct Probe {
    pub offset: usize,
    pub table: [u8; 32],
}

// Rough costs in cycles: of a probe for each byte scanned, and of a hit.
const BYTE_PROBE: f64 = 0.015;
const SET_PROBE: f64 = 0.04;
const HIT: f64 = 25.0;
const STEP_BACK: f64 = 20.0;

/// How many parts of a long pattern are weighed, from each end.
const PIVOTS: usize = 8;

pub fn is_anchored(rules: &[&[Node]]) -> bool {
    rules.iter().all(|nodes| {
        nodes.iter().find(|node| !node.is_group_mark()) == Some(&Node::Look(Look::Start))
    })
}

/// How to find candidates, and a byte whose absence rules out any match.
pub fn choose(rules: &[&[Node]]) -> (Seek, Option<u8>) {
    if is_anchored(rules) {
        return (Seek::Start, None);
    }
    let direct =
        Choice::weigh(rules.iter().flat_map(|nodes| branches(&[], nodes)).collect(), 0, None);
    let &[nodes] = rules else { return (direct.map_or(Seek::Everywhere, Choice::into_seek), None) };
    let reach = Reach::of(nodes);
    if nodes.iter().rfind(|node| !node.is_group_mark()) == Some(&Node::Look(Look::End)) {
        return (Seek::End(reach), None);
    }

    let is_pivot = |&at: &usize| {
        (at < PIVOTS
            || at + PIVOTS >= nodes.len()
            || matches!(nodes[at], Node::Literal(_)) && at < 8 * PIVOTS)
            && Reach::of_node(&nodes[at]).min > 0
    };
    let pivots = (0..nodes.len()).filter(is_pivot).filter_map(|at| {
        let (before, rest) = nodes.split_at(at);
        let reach = Some(Reach::of(before)).filter(|reach| reach.max != Some(0))?;
        Choice::weigh(branches(before, rest), at, Some(reach))
    });
    let best = direct.into_iter().chain(pivots).min_by(|a, b| a.cost.total_cmp(&b.cost));

    // A scan may stop at a long stretch that holds no match. The last literal can show that sooner.
    let first = best.as_ref().map_or(0, |best| best.pivot);
    let first = first + nodes[first..].iter().take_while(|node| node.is_zero_width()).count();
    let required = nodes.iter().enumerate().rev().find_map(|(at, node)| match node {
        Node::Literal(literal) if reach.max.is_none() && at != first => rarest(literal),
        _ => None,
    });
    (best.map_or(Seek::Everywhere, Choice::into_seek), required)
}

/// If the nodes start with an alternation, the places of each branch; else those of the whole.
fn branches(before: &[Node], nodes: &[Node]) -> Vec<Places> {
    let at = nodes
        .iter()
        .take_while(|node| node.is_group_mark() || matches!(node, Node::Look(_)))
        .count();
    match nodes.get(at) {
        Some(Node::Alternation { branches, .. }) if branches.len() <= 64 => {
            let with = |branch: &Vec<Node>| {
                Places::of(before, &[&nodes[..at], branch, &nodes[at + 1..]].concat())
            };
            branches.iter().map(with).collect()
        }
        _ => vec![Places::of(before, nodes)],
    }
}

/// One way to scan.
struct Choice {
    /// In cycles for each byte of a usual text, with the best probes for that. This decides what to
    /// scan for.
    cost: f64,
    /// The cost if the rarest byte proves less rare. This decides how many probes to use.
    wary_cost: f64,
    kind: ScanKind,
    /// Indexes into [`Places`], the rarest first.
    probes: Vec<usize>,
    /// One for each bucket; for the other kinds, one in all.
    places: Vec<Places>,
    /// The node that is scanned for, and what comes before it.
    pivot: usize,
    before: Option<Reach>,
}

impl Choice {
    fn weigh(branches: Vec<Places>, pivot: usize, before: Option<Reach>) -> Option<Choice> {
        let union =
            |branches: &[Places]| branches.iter().copied().reduce(|a, b| a.zip(b, |a, b| a | b));
        let all = union(&branches)?;
        let hit = HIT
            + before.map_or(0.0, |before| {
                let expected = 1.0 / (1.0 - frequency(before.bytes)).max(0.01);
                STEP_BACK + 3.0 * before.max.map_or(expected, |max| expected.min(max as f64))
            });
        let mut ranked: Vec<(usize, f64)> =
            all.0.iter().map(|&set| frequency(set)).enumerate().collect();
        ranked.retain(|&(_, share)| share < 0.95);
        ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
        let exact: Vec<_> =
            ranked.iter().copied().filter(|&(at, _)| all.0[at].len() == 1).collect();

        let (mut best, mut least): (Option<Choice>, _) = (None, f64::MAX);
        let mut consider = |kind, probes: &[(usize, f64)], rate: f64, places: &[Places]| {
            let scanning =
                probes.len() as f64 * if kind == ScanKind::Bytes { BYTE_PROBE } else { SET_PROBE };
            let (cost, wary_cost) = (
                scanning + rate * hit,
                scanning + rate * hit * (1.0 + 0.002 / probes[0].1.max(1e-5)),
            );
            least = cost.min(least);
            if best.as_ref().is_none_or(|best| wary_cost < best.wary_cost) {
                let probes = probes.iter().map(|&(at, _)| at).collect();
                best = Some(Choice {
                    cost,
                    wary_cost,
                    kind,
                    probes,
                    places: places.to_vec(),
                    pivot,
                    before,
                });
            }
        };
        for (kind, ranked) in [(ScanKind::Bytes, &exact), (ScanKind::Sets, &ranked)] {
            for probes in (1..=3).filter_map(|count| ranked.get(..count)) {
                consider(kind, probes, rate(probes.iter().map(|&(_, share)| share)), &[all]);
            }
        }
        if branches.len() > 1 && ranked.len() > 1 {
            let buckets: Vec<_> =
                branches.chunks(branches.len().div_ceil(8)).filter_map(union).collect();
            let probes = &ranked[..ranked.len().min(3)];
            let in_bucket = |bucket: &Places| {
                rate(probes.iter().map(|&(at, _)| frequency(widened(bucket.0[at]))))
            };
            consider(ScanKind::Buckets, probes, buckets.iter().map(in_bucket).sum(), &buckets);
        }
        best.map(|best| Choice { cost: least, ..best })
    }

    fn into_seek(mut self) -> Seek {
        let lead = usize::from(self.probes.contains(&0));
        let only_byte = |&at: &usize| {
            let set = self.places.iter().fold(ByteSet::EMPTY, |all, places| all | places.0[at]);
            set.iter().next().filter(|_| set.len() == 1).map(|byte| (at + lead - 1, byte))
        };
        let rare = self.probes.iter().find_map(only_byte);
        self.probes.sort_unstable();
        let probe = |&at: &usize| {
            let sets: Vec<_> = self.places.iter().map(|places| places.0[at]).collect();
            let table = match self.kind {
                ScanKind::Bytes => [sets[0].iter().next().unwrap_or(0); 32],
                ScanKind::Sets => nibbles::for_set(sets[0]),
                ScanKind::Buckets => nibbles::for_buckets(&sets),
            };
            Probe { offset: at + lead - 1, table }
        };
        Seek::Scan {
            kind: self.kind,
            probes: self.probes.iter().map(probe).collect(),
            rare,
            lead,
            before: self.before,
        }
    }
}

/// The share of places that pass all probes. Neighbouring bytes are far from independent, so later
/// probes count for less.
fn rate(mut shares: impl Iterator<Item = f64>) -> f64 {
    let first = shares.next().unwrap_or(1.0);
    shares.fold(first, |rate, share| rate * share.powf(0.7))
}
