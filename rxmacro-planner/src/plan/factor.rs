//! Letting the next byte decide as much of an alternation as it can.
//!
//! Common beginnings are taken out: `cat|dog|cow` becomes `c(?:at|ow)|dog`. Branches that start alike
//! in some other way, as `(cat)` and `(cow)` do, become an alternation of their own. So do those in a
//! row that one byte tells apart, if it does not tell all apart.
//!
//! # Preconditions
//! A branch moves ahead only of those that cannot match where it does, and a beginning is taken out
//! only if it matches in one way. So the paths that can match keep their order.

use alloc::vec;
use alloc::vec::Vec;

use crate::tree::{self, Class, Count, First, Look, Node};

/// How many times the branches of one alternation are split up. Each adds two levels at most.
const DEEPEST: usize = 12;

/// An alternation around more levels than this gets no further ones, so that they do not add up.
const HIGHEST: usize = 2 * DEEPEST;

/// Fewer branches than this are as quickly tried in turn.
const FEWEST_SWITCHED: usize = 3;

pub fn factor(nodes: &mut Vec<Node>) {
    tree::edit(nodes, &mut |nodes| {
        if nodes.iter().any(|node| matches!(node, Node::Alternation { .. })) {
            let factored = core::mem::take(nodes).into_iter().flat_map(|node| match node {
                Node::Alternation { branches, .. } => {
                    let is_high = branches.iter().any(|branch| tree::is_deeper(branch, HIGHEST));
                    join(branches, if is_high { DEEPEST } else { 0 })
                }
                node => vec![node],
            });
            *nodes = factored.collect();
        }
    });
}

/// A piece of the beginning of a branch, which matches in only one way.
#[derive(PartialEq)]
enum Head<'a> {
    Byte(u8),
    Class(&'a Class),
    Look(Look),
}

/// The pieces of a branch, as far as it matches in only one way.
fn heads(branch: &[Node]) -> impl Iterator<Item = Head<'_>> {
    let (mut node, mut byte) = (0, 0);
    core::iter::from_fn(move || {
        let (head, len) = match branch.get(node)? {
            Node::Literal(literal) => (Head::Byte(literal[byte]), literal.len()),
            Node::Run(run) if run.count == Count::ONCE => (Head::Class(&run.class), 1),
            Node::Look(look) => (Head::Look(*look), 1),
            _ => return None,
        };
        (node, byte) = if byte + 1 == len { (node + 1, 0) } else { (node, byte + 1) };
        Some(head)
    })
}

/// Takes so many of its [`heads`] off a branch.
fn behead(branch: &mut Vec<Node>, mut count: usize) {
    let mut whole = 0;
    while count > 0 {
        match &mut branch[whole] {
            Node::Literal(literal) if literal.len() > count => {
                literal.drain(..count);
                break;
            }
            Node::Literal(literal) => count -= literal.len(),
            _ => count -= 1,
        }
        whole += 1;
    }
    branch.drain(..whole);
}

/// Branches that can match at the same places.
struct Family {
    first: First,
    branches: Vec<Vec<Node>>,
}

/// The nodes for an alternation.
fn join(mut branches: Vec<Vec<Node>>, depth: usize) -> Vec<Node> {
    if branches.len() == 1 {
        return branches.remove(0);
    }
    let mut nodes = Vec::new();
    let common = branches[1..].iter().fold(usize::MAX, |common, branch| {
        heads(&branches[0]).zip(heads(branch)).take(common).take_while(|(a, b)| a == b).count()
    });
    for head in heads(&branches[0]).take(common) {
        match (head, nodes.last_mut()) {
            (Head::Byte(byte), Some(Node::Literal(literal))) => literal.push(byte),
            (Head::Byte(byte), _) => nodes.push(Node::Literal(vec![byte])),
            (Head::Class(class), _) => nodes.push(Node::one(class.clone())),
            (Head::Look(look), _) => nodes.push(Node::Look(look)),
        }
    }
    branches.iter_mut().for_each(|branch| behead(branch, common));
    nodes.push(Node::alternation(if depth < DEEPEST {
        arrange(branches, depth)
    } else {
        branches
    }));
    nodes
}

fn arrange(branches: Vec<Vec<Node>>, depth: usize) -> Vec<Vec<Node>> {
    let mut families: Vec<Family> = Vec::new();
    for branch in branches {
        let first = First::of(&branch);
        match families.iter_mut().rfind(|family| family.first.overlaps(first)) {
            Some(family) if family.first == first && first != First::ANY => {
                family.branches.push(branch);
            }
            _ => families.push(Family { first, branches: vec![branch] }),
        }
    }
    if let [only] = &mut families[..] {
        return core::mem::take(&mut only.branches);
    }

    // Rows of families that do not overlap.
    let mut rows: Vec<Family> = Vec::new();
    for Family { first, branches } in families {
        let joined = join(branches, depth + 1);
        match rows.last_mut() {
            Some(row) if !row.first.overlaps(first) => {
                row.first = row.first.or(first);
                row.branches.push(joined);
            }
            _ => rows.push(Family { first, branches: vec![joined] }),
        }
    }
    let is_whole = rows.len() == 1;
    let nested = rows.into_iter().flat_map(|Family { branches, .. }| match branches.len() {
        FEWEST_SWITCHED.. if !is_whole => vec![vec![Node::alternation(branches)]],
        _ => branches,
    });
    nested.collect()
}
