//! Taking away atomic groups that cost time, and putting in some that save it.
//!
//! # Preconditions
//! As for [`commit`](super::commit): each `Next` is all that must match after its node.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::commit::{can_stop_early, disjoint_firsts};
use crate::tree::{self, Branching, First, Greed, Next, Node, Reach};

/// Each has a stack of its own, in the frame of one function.
const MOST_ISOLATED: usize = 8;

/// Makes each branch of a last alternation that has choices an atomic group. Then a machine is set up
/// only when such a branch is tried, and the others stay straight code.
///
/// The nodes must have been through `commit`. Nothing after the alternation can fail, so no branch
/// that has matched is ever gone back into.
pub fn isolate_branches(nodes: &mut [Node]) {
    let Some(last) = nodes.iter().position(|node| !node.is_deterministic()) else { return };
    let mut isolated = nodes[last].clone();
    if Next::Nodes(&nodes[last + 1..], &Next::Accept).never_fails()
        && !tree::any(nodes, &Node::is_call)
        && isolate(&mut isolated).is_some_and(|count| count <= MOST_ISOLATED)
    {
        nodes[last] = isolated;
    }
}

/// Gives how many groups that took, if the node is an alternation.
fn isolate(node: &mut Node) -> Option<usize> {
    let Node::Alternation { branches, branching } = node else { return None };
    if *branching == Branching::Backtracking {
        return None;
    }
    let open = branches.iter_mut().filter(|branch| !branch.iter().all(Node::is_deterministic));
    let counts = open.map(|branch| {
        let nested = if let [only] = &mut branch[..] { isolate(only) } else { None };
        nested.unwrap_or_else(|| {
            *branch = vec![Node::Atomic(mem::take(branch))];
            1
        })
    });
    Some(counts.sum())
}

/// Unwraps each atomic group with a call in it, if going back into it could not help anyway. In
/// `\((?:[^()]++|(?0))*+\)` that leaves no choice at all to keep and to cut.
///
/// Every called group must [have one way](has_one_way), whatever follows it.
pub fn unwrap_forced(nodes: &[Node], after: &Next<'_>) -> Vec<Node> {
    let mut unwrapped = Vec::new();
    for (at, node) in nodes.iter().enumerate() {
        let next = Next::Nodes(&nodes[at + 1..], after);
        match node {
            Node::Atomic(body) if tree::any(body, &Node::is_call) && has_one_way(body, &next) => {
                unwrapped.extend(unwrap_forced(body, &next));
            }
            Node::Alternation { branches, .. } => {
                let branches = branches.iter().map(|branch| unwrap_forced(branch, &next)).collect();
                unwrapped.push(Node::alternation(branches));
            }
            &Node::Repeat { ref body, count, greed } => {
                let again = Next::Loop { body, may_leave: count.min <= 1, after: &next };
                unwrapped.push(Node::Repeat { body: unwrap_forced(body, &again), count, greed });
            }
            _ => unwrapped.push(node.clone()),
        }
    }
    unwrapped
}

/// Whether no way to match but the first can be followed by what comes after, given that each call has
/// only one. That is so if each choice prefers to read, and the byte that it reads rules out the rest.
pub fn has_one_way(nodes: &[Node], after: &Next<'_>) -> bool {
    nodes.iter().enumerate().all(|(at, node)| {
        let next = Next::Nodes(&nodes[at + 1..], after);
        let reads = |nodes: &[Node]| Reach::of(nodes).min > 0;
        match node {
            Node::Run(run) => {
                run.count.is_fixed() || (run.greed == Greed::Greedy && !can_stop_early(run, &next))
            }
            Node::Alternation { branches, .. } => {
                disjoint_firsts(branches, &next).is_some()
                    && branches.iter().rev().skip(1).all(|branch| reads(branch))
                    && branches.iter().all(|branch| has_one_way(branch, &next))
            }
            Node::Repeat { body, count, greed } => {
                *greed == Greed::Greedy
                    && reads(body)
                    && !First::of(body).overlaps(next.first())
                    && has_one_way(
                        body,
                        &Next::Loop { body, may_leave: count.min <= 1, after: &next },
                    )
            }
            _ => true,
        }
    })
}
