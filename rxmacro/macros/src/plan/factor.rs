//! Letting the next byte decide as much of an alternation as it can.
//!
//! Common beginnings are taken out: `cat|dog|cow` becomes `c(?:at|ow)|dog`. Branches that start alike
//! in some other way, as `(cat)` and `(cow)` do, become an alternation of their own. So do those in a
//! row that one byte tells apart, if it does not tell all apart.
//!
//! # Preconditions
//! A branch moves ahead only of those that cannot match where it does, and a beginning is taken out
//! only if it matches in one way. So the paths that can match keep their order.

use crate::tree::{self, Class, Count, First, Look, Node};

/// Bounds how much deeper than the pattern the result can be.
const DEEPEST: usize = 12;

/// Fewer branches than this are as quickly tried in turn.
const FEWEST_SWITCHED: usize = 3;

pub fn factor(nodes: &mut Vec<Node>) {
    tree::edit(nodes, &mut |nodes| {
        if nodes.iter().any(|node| matches!(node, Node::Alternation { .. })) {
            let factored = std::mem::take(nodes).into_iter().flat_map(|node| match node {
                Node::Alternation { branches, .. } => join(branches, 0),
                node => vec![node],
            });
            *nodes = factored.collect();
        }
    });
}

/// The beginning of a branch, if that matches in only one way.
#[derive(Clone, PartialEq)]
enum Head {
    Byte(u8),
    Class(Class),
    Look(Look),
}

impl Head {
    fn of(branch: &[Node]) -> Option<Head> {
        match branch.first()? {
            Node::Literal(literal) => Some(Head::Byte(literal[0])),
            Node::Run(run) if run.count == Count::ONCE => Some(Head::Class(run.class.clone())),
            Node::Look(look) => Some(Head::Look(*look)),
            _ => None,
        }
    }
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
    while let Some(head) = Head::of(&branches[0])
        && branches.iter().all(|branch| Head::of(branch).as_ref() == Some(&head))
    {
        for branch in &mut branches {
            match &mut branch[0] {
                Node::Literal(literal) if literal.len() > 1 => drop(literal.remove(0)),
                _ => drop(branch.remove(0)),
            }
        }
        match (head, nodes.last_mut()) {
            (Head::Byte(byte), Some(Node::Literal(literal))) => literal.push(byte),
            (Head::Byte(byte), _) => nodes.push(Node::Literal(vec![byte])),
            (Head::Class(class), _) => nodes.push(Node::one(class)),
            (Head::Look(look), _) => nodes.push(Node::Look(look)),
        }
    }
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
        return std::mem::take(&mut only.branches);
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
