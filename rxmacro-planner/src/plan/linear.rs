//! Proving that a search examines each byte only a bounded number of times.
//!
//! An attempt must have a bounded number of paths, so the danger lies in runs without a bound. One
//! of those is safe if it never gives back, and few attempts can cross the same stretch of text:
//!
//! - nothing after it can fail, so the stretch becomes part of a match; or
//! - it has a [`skip`](super::skip), so a failure passes over the stretch; or
//! - shortly before it stands something that cannot occur in the stretch, so only attempts that come
//!   from just outside can enter.
//!
//! `=\w+` is of the first kind, `<[^>]+>` of the second, and `;\d+!` beside another rule of the third.
//! `(?:\w+\.)+com` is of none: in `a.a.a.a`, each attempt reads all the rest before it fails.
//!
//! # Preconditions
//! - The nodes have been through `commit` and `skip`, and are plain.
//! - No match starts inside an earlier one, and the search makes one attempt at each place at most.
//! - A rule that is tried after this one has failed is proven too, and no rule but a lone one skips.
//! - A loop without a bound is proven only if nothing after it can fail, so that all its rounds but
//!   the last are part of a match. Its body is proven as if nothing stood before it.

use super::skip::starts_word;
use crate::tree::{Branching, ByteSet, Class, Greed, Look, Next, Node, Reach, Run};

/// A rule that may take more steps than this for a byte is better off with a budget.
const MOST_STEPS: usize = 200;

pub fn is_proven(nodes: &[Node]) -> bool {
    cost(nodes, None, &Next::Accept).is_some()
}

#[derive(Clone, Copy)]
struct Cost {
    steps: usize,
    /// In how many ways it can match, each of which may be tried with all that follows.
    paths: usize,
}

impl Cost {
    const fn steps(steps: usize) -> Cost {
        Cost { steps, paths: 1 }
    }

    fn then(self, next: Cost) -> Option<Cost> {
        let cost =
            Cost { steps: self.steps + self.paths * next.steps, paths: self.paths * next.paths };
        (cost.steps.max(cost.paths) <= MOST_STEPS).then_some(cost)
    }
}

/// All that has matched before some node.
struct Before<'a> {
    nodes: &'a [Node],
    outer: Option<&'a Before<'a>>,
}

fn cost(nodes: &[Node], outer: Option<&Before<'_>>, after: &Next<'_>) -> Option<Cost> {
    nodes.iter().enumerate().try_fold(Cost::steps(0), |so_far, (at, node)| {
        let (before, next) =
            (Before { nodes: &nodes[..at], outer }, Next::Nodes(&nodes[at + 1..], after));
        let mut own = match node {
            Node::Open(_) | Node::Close(_) | Node::Clear(_) => Cost::steps(0),
            Node::Look(_) => Cost::steps(1),
            Node::Literal(literal) => Cost::steps(1 + literal.len() / 16),
            Node::Run(run) => run_cost(run, &before, &next)?,
            Node::Alternation { branches, branching } => {
                let combine = match branching {
                    Branching::Predictive(_) => usize::max,
                    Branching::Backtracking | Branching::FirstMatch => usize::saturating_add,
                };
                branches.iter().try_fold(Cost { steps: 0, paths: 0 }, |all, branch| {
                    let one = cost(branch, Some(&before), &next)?;
                    Some(Cost {
                        steps: combine(all.steps, one.steps),
                        paths: combine(all.paths, one.paths),
                    })
                })?
            }
            Node::Repeat { body, count, greed } => {
                let again = Next::Loop { body, may_leave: count.min <= 1, after: &next };
                let once = Cost::steps(1).then(cost(body, None, &again)?)?;
                if *greed == Greed::Possessive && again.never_fails() {
                    once
                } else {
                    let round = |all: Cost, done| {
                        all.then(Cost {
                            paths: once.paths
                                + usize::from(done >= count.min && !node.is_deterministic()),
                            ..once
                        })
                    };
                    (0..count.max?).try_fold(Cost::steps(0), round)?
                }
            }
            // It matches in one way, or the plan has put it in where nothing after it can fail.
            Node::Atomic(body) => cost(body, Some(&before), &next)?,
            // What the body reads is no part of the match. Behind, it is tried from each start.
            Node::Around { body, behind, .. } => {
                let Reach { min, max, .. } = Reach::of(body);
                let starts = if *behind { max? - min + 1 } else { 1 };
                Cost { steps: 1, paths: starts }.then(cost(body, None, &Next::Unknown)?)?
            }
            Node::Backref { .. } | Node::Call { .. } => return None,
        };
        if node.is_deterministic() {
            own.paths = 1;
        }
        so_far.then(own)
    })
}

fn run_cost(run: &Run, before: &Before<'_>, next: &Next<'_>) -> Option<Cost> {
    let (min, max) = (run.count.min as usize, run.count.max.map(|max| max as usize));
    let bounded = max.map(|max| Cost { steps: max, paths: max - min + 1 });
    if let (Greed::Possessive | Greed::Shortest, None, Some(skip)) = (run.greed, max, run.skip) {
        Some(Cost::steps(min + 1 + skip.before))
    } else if run.greed != Greed::Possessive || run.count.is_fixed() {
        bounded
    } else if next.never_fails() {
        Some(Cost::steps(min + 1))
    } else {
        barrier(&run.class, before).map(|distance| Cost::steps(min + 1 + distance)).or(bounded)
    }
}

/// How far back there must be a place at which a stretch of the class cannot go on.
fn barrier(class: &Class, before: &Before<'_>) -> Option<usize> {
    let bytes = class.first_bytes() | class.last_bytes();
    let scopes = core::iter::successors(Some(before), |before| before.outer);
    let mut distance = 0;
    for node in scopes.flat_map(|before| before.nodes.iter().rev()) {
        let reach = Reach::of_node(node);
        let is_foreign = match node {
            Node::Run(run) => !run.class.overlaps(class),
            _ => !reach.bytes.overlaps(bytes),
        };
        if !is_foreign {
            distance += reach.max?;
        }
        let stops = match node {
            Node::Literal(literal) => literal.iter().any(|&byte| !bytes.contains(byte)),
            Node::Look(Look::Start) => true,
            Node::Look(Look::StartLF | Look::StartCRLF) => !bytes.overlaps(ByteSet::of(b"\r\n")),
            Node::Look(_) => starts_word(node, class),
            _ => is_foreign && reach.min > 0,
        };
        if stops {
            return Some(distance);
        }
    }
    None
}
