//! What a sequence can start and end with, and what follows a node.
//!
//! In the terms of parsing, [`First`] is a FIRST set, and [`Next`] is the continuation from which a FOLLOW
//! set is read. In `(?:a+b?)*c`, what follows `a+` is `b?`, then another round or `c`; so its first bytes
//! are `b`, `a` and `c`.

use super::{ByteSet, Case, Look, Node, Reach};

/// How far along one sequence a question is followed. It is asked at every node, so without a bound
/// `a?a?a?…` would take quadratic time.
const HORIZON: usize = 100;

/// What stands for the nodes beyond the horizon.
static ANYTHING: Node = Node::Backref { group: 0, case: Case::Exact, reach: Reach::ANYTHING };

/// All that must still match after some node.
#[derive(Clone, Copy)]
pub enum Next<'a> {
    /// Nothing: the match, the look-ahead or the atomic group has succeeded.
    Accept,
    /// Something that may fail anywhere: the end of a look-behind, or that of a called group.
    Unknown,
    Nodes(&'a [Node], &'a Next<'a>),
    /// The end of a loop's body. `may_leave` is whether one round is always enough.
    Loop {
        body: &'a [Node],
        may_leave: bool,
        after: &'a Next<'a>,
    },
}

/// Calls `meet` on each leaf that can be reached with nothing consumed. It gives whether matching
/// can get past that leaf in the same way; the result is whether it can get to the end.
pub fn visit_first(nodes: &[Node], meet: &mut dyn FnMut(&Node) -> bool) -> bool {
    visit(nodes, false, meet)
}

fn visit(nodes: &[Node], backward: bool, meet: &mut dyn FnMut(&Node) -> bool) -> bool {
    let mut passes = |node: &Node| match node {
        Node::Open(_) | Node::Close(_) | Node::Clear(_) => true,
        Node::Alternation { branches, .. } => {
            // Every branch must be visited, even after one has let matching through.
            branches.iter().filter(|branch| visit(branch, backward, meet)).count() > 0
        }
        Node::Repeat { body, count, .. } => visit(body, backward, meet) || count.min == 0,
        Node::Atomic(body) => visit(body, backward, meet),
        leaf => meet(leaf),
    };
    let passes_all = match backward {
        true => nodes.iter().rev().take(HORIZON).all(&mut passes),
        false => nodes.iter().take(HORIZON).all(&mut passes),
    };
    passes_all && (nodes.len() <= HORIZON || passes(&ANYTHING))
}

impl Next<'_> {
    /// [`visit_first`], through all that follows.
    pub fn visit_first(&self, meet: &mut dyn FnMut(&Node) -> bool) -> bool {
        match self {
            Next::Accept | Next::Unknown => true,
            Next::Nodes(nodes, next) => visit_first(nodes, meet) && next.visit_first(meet),
            Next::Loop { body, after, .. } => {
                visit_first(body, meet);
                after.visit_first(meet)
            }
        }
    }

    /// Whether this matches at any place in any text.
    pub fn never_fails(&self) -> bool {
        match self {
            Next::Accept => true,
            Next::Unknown => false,
            Next::Nodes(nodes, next) => never_fails(nodes) && next.never_fails(),
            Next::Loop { may_leave, after, .. } => *may_leave && after.never_fails(),
        }
    }

    /// The literal that must come first, if any, and what follows it.
    pub fn literal(&self) -> Option<(&[u8], Next<'_>)> {
        let Next::Nodes(nodes, next) = self else { return None };
        match nodes.iter().position(|node| !node.is_group_mark()) {
            None => next.literal(),
            Some(at) => match &nodes[at] {
                Node::Literal(literal) => Some((literal, Next::Nodes(&nodes[at + 1..], next))),
                _ => None,
            },
        }
    }

    pub fn first(&self) -> First {
        let mut first = First::NONE;
        if self.visit_first(&mut |leaf| first.meet(leaf)) { First::ANY } else { first }
    }
}

fn never_fails(nodes: &[Node]) -> bool {
    nodes.len() <= HORIZON
        && nodes.iter().all(|node| match node {
            Node::Open(_) | Node::Close(_) | Node::Clear(_) => true,
            Node::Run(run) => run.count.min == 0,
            Node::Repeat { count, .. } => count.min == 0,
            Node::Alternation { branches, .. } => branches.iter().any(|branch| never_fails(branch)),
            _ => false,
        })
}

/// Where something can match: before one of the bytes, or at the end of the text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct First {
    pub bytes: ByteSet,
    pub at_end: bool,
}

impl First {
    pub const NONE: First = First { bytes: ByteSet::EMPTY, at_end: false };
    pub const ANY: First = First { bytes: ByteSet::ALL, at_end: true };

    pub fn of(nodes: &[Node]) -> First {
        Next::Nodes(nodes, &Next::Accept).first()
    }

    pub fn overlaps(self, other: First) -> bool {
        self.and(other) != First::NONE
    }

    pub fn and(self, other: First) -> First {
        First { bytes: self.bytes & other.bytes, at_end: self.at_end && other.at_end }
    }

    pub fn without(self, other: First) -> First {
        First { bytes: self.bytes & !other.bytes, at_end: self.at_end && !other.at_end }
    }

    pub fn or(self, other: First) -> First {
        First { bytes: self.bytes | other.bytes, at_end: self.at_end || other.at_end }
    }

    fn meet(&mut self, leaf: &Node) -> bool {
        let before = |bytes| First { bytes, at_end: false };
        let line_end = |bytes| First { bytes: ByteSet::of(bytes), at_end: true };
        let (first, passes) = match leaf {
            Node::Literal(literal) => (before(ByteSet::of(&literal[..1])), false),
            Node::Run(run) => (before(run.class.first_bytes()), run.count.min == 0),
            Node::Backref { reach, .. } => (before(reach.bytes), reach.min == 0),
            Node::Call { first, reach, .. } => (*first, reach.min == 0),
            Node::Look(Look::End) => (line_end(b""), false),
            Node::Look(Look::EndLF) => (line_end(b"\n"), false),
            Node::Look(Look::EndCRLF) => (line_end(b"\r\n"), false),
            Node::Around { body, behind: false, negated: false } => match First::of(body) {
                First::ANY => (First::NONE, true),
                first => (first, false),
            },
            _ => (First::NONE, true),
        };
        *self = self.or(first);
        passes
    }
}

/// Whether every path starts with `Look::Start`, or ends with `Look::End`.
pub fn is_anchored(nodes: &[Node], anchor: Look) -> bool {
    let decides = |node: &Node| match node {
        Node::Look(look) if *look == anchor => Some(true),
        Node::Alternation { branches, .. } => {
            Some(branches.iter().all(|branch| is_anchored(branch, anchor)))
        }
        _ => (!node.is_zero_width()).then_some(false),
    };
    match anchor {
        Look::Start => nodes.iter().find_map(decides) == Some(true),
        _ => nodes.iter().rev().find_map(decides) == Some(true),
    }
}

/// The bytes that a match can end with, unless it can be empty.
pub fn last_bytes(nodes: &[Node]) -> Option<ByteSet> {
    let mut last = ByteSet::EMPTY;
    let can_be_empty = visit(nodes, true, &mut |leaf| {
        let (bytes, passes) = match leaf {
            Node::Literal(literal) => (ByteSet::of(&literal[literal.len() - 1..]), false),
            Node::Run(run) => (run.class.last_bytes(), run.count.min == 0),
            Node::Backref { reach, .. } | Node::Call { reach, .. } => (reach.bytes, reach.min == 0),
            _ => (ByteSet::EMPTY, true),
        };
        last |= bytes;
        passes
    });
    (!can_be_empty).then_some(last)
}
