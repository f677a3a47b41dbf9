//! Taking common beginnings out of alternations: `cat|dog|cow` becomes `c(?:at|ow)|dog`, whose
//! branches one byte tells apart.

use crate::tree::{ByteSet, Class, Count, Node};

/// Bounds how much deeper than the pattern the result can be.
const DEEPEST: usize = 12;

pub fn factor(mut nodes: Vec<Node>) -> Vec<Node> {
    for node in &mut nodes {
        match node {
            Node::Alternation { branches, .. } => {
                *branches = merge(std::mem::take(branches).into_iter().map(factor).collect(), 0);
            }
            Node::Repeat { body, .. } | Node::Around { body, .. } | Node::Atomic(body) => {
                *body = factor(std::mem::take(body));
            }
            _ => {}
        }
    }
    nodes
}

/// The beginning of a branch, if that matches in only one way.
#[derive(Clone, PartialEq)]
enum Head {
    Byte(u8),
    Class(Class),
}

impl Head {
    fn of(branch: &[Node]) -> Option<Head> {
        match branch.first()? {
            Node::Literal(literal) => Some(Head::Byte(literal[0])),
            Node::Run(run) if run.count == Count::ONCE => Some(Head::Class(run.class.clone())),
            _ => None,
        }
    }

    fn bytes(&self) -> ByteSet {
        match self {
            Head::Byte(byte) => ByteSet::range(*byte, *byte),
            Head::Class(class) => class.first_bytes(),
        }
    }
}

struct Family {
    head: Option<Head>,
    bytes: ByteSet,
    branches: Vec<Vec<Node>>,
}

fn merge(branches: Vec<Vec<Node>>, depth: usize) -> Vec<Vec<Node>> {
    if depth == DEEPEST {
        return branches;
    }
    let mut families: Vec<Family> = Vec::new();
    for branch in branches {
        let head = Head::of(&branch);
        let bytes = head.as_ref().map_or(ByteSet::ALL, Head::bytes);
        // A branch may move ahead only of those that cannot match where it does.
        match families.iter_mut().rfind(|family| family.bytes.overlaps(bytes)) {
            Some(family) if head.is_some() && family.head == head => family.branches.push(branch),
            _ => families.push(Family { head, bytes, branches: vec![branch] }),
        }
    }
    families.into_iter().map(|family| join(family.branches, depth)).collect()
}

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
        }
    }
    nodes.push(Node::Alternation { branches: merge(branches, depth + 1), committed: false });
    nodes
}
