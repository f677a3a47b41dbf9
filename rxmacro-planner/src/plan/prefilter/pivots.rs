//! The parts of a pattern that a scan can look for.
//!
//! A pivot is a place in a pattern, with the prefix that comes before it. Every path through the rules
//! passes one of the pivots of a [`Choice`]: just one for a sequence, and one for each branch of an
//! alternation. So `\d+(?:px|em)` can be scanned for with one pivot, at the first digit; or with two, at
//! `px` and at `em`, each with the prefix `\d+` to step back over.

use alloc::vec;
use alloc::vec::Vec;

use rxmacro_matcher::prefilter::Method;

use super::offsets::ByteSets;
use super::probes::{self, Estimate};
use crate::tree::{ByteSet, Node, Reach, frequency, last_bytes};

// Rough costs in cycles.
const ATTEMPT: f64 = 25.0;
const STEP_BACK: f64 = 20.0;
const BYTE_BACK: f64 = 4.0;
/// How far back a part goes that nothing stops. Each place on the way may be tried.
const WHOLE_TEXT: f64 = 10_000.0;
/// For each byte: a scan that costs less than this is not worth improving on.
const GOOD_ENOUGH: f64 = 0.035;

/// How many parts of a long sequence are weighed, from each end.
const NEAR_ENDS: usize = 8;
/// How many pivots a choice may have.
const MOST_PIVOTS: usize = 256;
/// How many levels of alternations and loops are looked into.
const DEEPEST: usize = 2;
/// How many nodes after a pivot can matter to it.
const HORIZON: usize = 32;

/// What comes before a pivot, in order, as parts that can each be stepped back over.
#[derive(Clone, Default)]
pub struct Prefix(Vec<Reach>);

impl Prefix {
    const MOST_PARTS: usize = 3;

    pub fn of(nodes: &[Node]) -> Prefix {
        let mut prefix = Prefix::default();
        nodes.iter().for_each(|node| prefix.push(Reach::of_node(node)));
        prefix
    }

    fn push(&mut self, part: Reach) {
        match self.0.last_mut() {
            _ if part.max == Some(0) => {}
            Some(last) if last.max.is_some() && part.max.is_some() => *last = last.then(part),
            _ => self.0.push(part),
        }
        if self.0.len() > Prefix::MOST_PARTS {
            let first = self.0.remove(0);
            self.0[0] = first.then(self.0[0]);
        }
    }

    /// Parts, the nearest first, that reach as far back as those of any of the prefixes.
    pub fn merged<'a>(prefixes: impl IntoIterator<Item = &'a Prefix>) -> Vec<Reach> {
        let prefixes: Vec<_> = prefixes.into_iter().map(Prefix::parts).collect();
        let part = |at: usize| {
            let parts = prefixes.iter().map(|parts| parts.get(at).copied().unwrap_or(Reach::EMPTY));
            parts.reduce(Reach::or).filter(|part| part.max != Some(0))
        };
        (0..Prefix::MOST_PARTS).map_while(part).collect()
    }

    /// The nearest first. Few bytes of a text would stop a part that has all of ASCII.
    fn parts(&self) -> Vec<Reach> {
        let widened = |part: &Reach| match ByteSet::ASCII.overlaps(!part.bytes) {
            true => *part,
            false => Reach { bytes: ByteSet::ALL, ..*part },
        };
        self.0.iter().rev().map(widened).collect()
    }
}

#[derive(Clone)]
struct Pivot {
    sets: ByteSets,
    prefix: Prefix,
}

/// One way to scan.
pub struct Choice {
    pivots: Vec<Pivot>,
    estimate: Estimate,
    before: Vec<Reach>,
    /// In cycles for each byte of a usual text.
    cost: f64,
    /// The share of places that are candidates.
    pub share: f64,
}

impl Choice {
    /// `depth` is how many offsets to count on.
    fn weigh(pivots: Vec<Pivot>, depth: usize) -> Option<Choice> {
        let before = Prefix::merged(pivots.iter().map(|pivot| &pivot.prefix));
        let length = |part: &Reach| {
            let expected = match part.bytes {
                ByteSet::ALL => WHOLE_TEXT,
                bytes => 1.0 / (1.0 - frequency(bytes)).max(0.01),
            };
            part.max.map_or(expected, |max| expected.min(max as f64))
        };
        let back = before.iter().map(length).sum::<f64>();
        let hit = ATTEMPT + if before.is_empty() { 0.0 } else { STEP_BACK + BYTE_BACK * back };

        let sets: Vec<_> = pivots.iter().map(|pivot| &pivot.sets).collect();
        let estimate = probes::weigh(&sets, depth, hit)?;
        let (cost, share) = (estimate.cost, estimate.share * back.max(1.0));
        Some(Choice { pivots, estimate, before, cost, share })
    }

    /// With the share of places that are hits.
    pub fn into_method(self) -> (Method, f64) {
        let distance = |pivot: &Pivot| pivot.prefix.0.iter().map(|part| part.min).sum();
        let distance = self.pivots.iter().map(distance).min().unwrap_or(0);
        let (hits, (scan, margin)) = (self.estimate.share, self.estimate.into_scan());
        let before = self.before.into_iter().map(Into::into).collect();
        (Method::Scan { scan, margin, before, distance }, hits)
    }
}

/// Where a sequence stands in its pattern.
#[derive(Clone, Default)]
struct Context<'a> {
    prefix: Prefix,
    /// The first nodes after it, and whether there may be more.
    after: Vec<&'a Node>,
    is_cut: bool,
    level: usize,
}

impl<'a> Context<'a> {
    /// The context of a branch that these nodes follow.
    fn inner(&self, prefix: &Prefix, rest: &'a [Node]) -> Context<'a> {
        let after: Vec<_> = rest.iter().chain(self.after.iter().copied()).take(HORIZON).collect();
        let is_cut = self.is_cut || rest.len() + self.after.len() > HORIZON;
        Context { prefix: prefix.clone(), after, is_cut, level: self.level + 1 }
    }
}

/// The cheapest way to scan for any of the rules.
pub fn best(rules: &[&[Node]]) -> Option<Choice> {
    let context = Context::default();
    if let [nodes] = rules {
        return in_sequence(&with_short_literals(nodes), &context, ByteSets::DEPTH);
    }
    let first = rules.iter().flat_map(|nodes| at_start(&[], ByteSet::ALL, nodes, &context));
    let mut best = Choice::weigh(first.collect(), ByteSets::DEPTH);
    if rules.len() <= MOST_PIVOTS && is_worth_improving(&best) {
        improve(&mut best, in_each(rules.iter().copied(), &context, ByteSets::DEPTH));
    }
    best
}

/// Cuts up the literals that probes cannot span, so that a pivot can lie inside one.
fn with_short_literals(nodes: &[Node]) -> Vec<Node> {
    let pieces = |node: &Node| match node {
        Node::Literal(literal) if literal.len() > ByteSets::DEPTH => literal
            .rchunks(ByteSets::DEPTH)
            .rev()
            .map(|piece| Node::Literal(piece.to_vec()))
            .collect(),
        _ => vec![node.clone()],
    };
    nodes.iter().flat_map(pieces).collect()
}

fn is_worth_improving(best: &Option<Choice>) -> bool {
    best.as_ref().is_none_or(|best| best.cost > GOOD_ENOUGH)
}

fn improve(best: &mut Option<Choice>, other: Option<Choice>) {
    // What needs no stepping back wins a close race.
    if other
        .as_ref()
        .is_some_and(|other| best.as_ref().is_none_or(|best| other.cost < 0.9 * best.cost))
    {
        *best = other;
    }
}

/// The best pivots of each branch together. They will share their probes, so each must be rare within
/// its first few bytes.
fn in_each<'a>(
    branches: impl Iterator<Item = &'a [Node]>,
    context: &Context<'a>,
    depth: usize,
) -> Option<Choice> {
    let mut pivots = Vec::new();
    for branch in branches {
        pivots.extend(in_sequence(branch, context, 4)?.pivots);
    }
    Choice::weigh(pivots, depth)
}

fn in_sequence<'a>(nodes: &'a [Node], context: &Context<'a>, depth: usize) -> Option<Choice> {
    let (mut best, mut prefix) = (None, context.prefix.clone());
    // Where the assertions and marks before the current node begin.
    let mut from = 0;
    for (at, node) in nodes.iter().enumerate().filter(|(_, node)| !node.is_zero_width()) {
        let reach = Reach::of_node(node);
        let is_near = at < NEAR_ENDS
            || at + NEAR_ENDS >= nodes.len()
            || (matches!(node, Node::Literal(_)) && at < 8 * NEAR_ENDS);
        if (from == 0 || (is_near && reach.min > 0)) && is_worth_improving(&best) {
            let here = Context { prefix: prefix.clone(), ..context.clone() };
            let before = last_bytes(&nodes[..from]).unwrap_or(ByteSet::ALL);
            improve(&mut best, Choice::weigh(at_start(&[], before, &nodes[from..], &here), depth));
            if reach.min > 0 && context.level < DEEPEST && is_worth_improving(&best) {
                improve(&mut best, inside(node, context.inner(&prefix, &nodes[at + 1..]), depth));
            }
        }
        prefix.push(reach);
        from = at + 1;
    }
    match from {
        0 => Choice::weigh(at_start(&[], ByteSet::ALL, nodes, context), depth),
        _ => best,
    }
}

fn inside<'a>(node: &'a Node, context: Context<'a>, depth: usize) -> Option<Choice> {
    match node {
        Node::Alternation { branches, .. } if branches.len() <= MOST_PIVOTS => {
            in_each(branches.iter().map(Vec::as_slice), &context, depth)
        }
        // The pivot is in the first round.
        Node::Repeat { body, .. } => {
            in_sequence(body, &Context { after: Vec::new(), is_cut: true, ..context }, depth)
        }
        _ => None,
    }
}

/// The pivots at the start of the nodes, which follow some `assertions` and a byte of `before`: one
/// for each branch if they start with an alternation, and else one.
fn at_start<'a>(
    assertions: &[&'a Node],
    before: ByteSet,
    nodes: &'a [Node],
    context: &Context<'a>,
) -> Vec<Pivot> {
    let at = nodes.iter().take_while(|node| node.is_zero_width()).count();
    if let Some(Node::Alternation { branches, .. }) = nodes.get(at)
        && branches.len() <= MOST_PIVOTS >> (4 * context.level)
    {
        let assertions: Vec<_> = assertions.iter().copied().chain(&nodes[..at]).collect();
        let inner = context.inner(&context.prefix, &nodes[at + 1..]);
        return branches
            .iter()
            .flat_map(|branch| at_start(&assertions, before, branch, &inner))
            .collect();
    }
    let Context { after, is_cut, prefix, .. } = context.inner(&context.prefix, nodes);
    let path = [assertions, &after].concat();
    vec![Pivot { sets: ByteSets::of(before, &path, is_cut), prefix }]
}
