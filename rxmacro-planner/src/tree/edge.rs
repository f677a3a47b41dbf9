//! What a sequence can start and end with, and what follows a node.
//!
//! In the terms of parsing, [`First`] is a FIRST set, and [`Next`] is the continuation from which a FOLLOW
//! set is read. In `(?:a+b?)*c`, what follows `a+` is `b?`, then another round or `c`; so its first bytes
//! are `b`, `a` and `c`.

use super::{ByteSet, Case, Look, Node, Reach};

/// How many nodes of what follows a question looks at. It is asked at every node, so without a bound
/// `a?a?a?…` would take quadratic time.
const HORIZON: usize = 600;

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
    Visit { backward: false, left: usize::MAX, meet }.passes(nodes)
}

struct Visit<'a> {
    backward: bool,
    /// How many more nodes lie before the horizon.
    left: usize,
    meet: &'a mut dyn FnMut(&Node) -> bool,
}

impl Visit<'_> {
    fn passes(&mut self, nodes: &[Node]) -> bool {
        let last = nodes.len().wrapping_sub(1);
        for at in 0..nodes.len() {
            if !take_one(&mut self.left) {
                return (self.meet)(&ANYTHING);
            }
            if !self.passes_one(&nodes[if self.backward { last - at } else { at }]) {
                return false;
            }
        }
        true
    }

    fn passes_one(&mut self, node: &Node) -> bool {
        match node {
            Node::Open(_) | Node::Close(_) | Node::Clear(_) => true,
            Node::Alternation { branches, .. } if branches.len() <= self.left => {
                // Every branch must be visited, even after one has let matching through.
                self.left -= branches.len();
                branches.iter().filter(|branch| self.passes(branch)).count() > 0
            }
            Node::Alternation { .. } => (self.meet)(&ANYTHING),
            Node::Repeat { body, count, .. } => self.passes(body) || count.min == 0,
            Node::Atomic(body) => self.passes(body),
            leaf => (self.meet)(leaf),
        }
    }
}

fn take_one(left: &mut usize) -> bool {
    left.checked_sub(1).map(|less| *left = less).is_some()
}

impl Next<'_> {
    /// [`visit_first`], through all that follows.
    pub fn visit_first(&self, meet: &mut dyn FnMut(&Node) -> bool) -> bool {
        let (mut next, mut visit) = (self, Visit { backward: false, left: HORIZON, meet });
        loop {
            next = match *next {
                Next::Accept | Next::Unknown => return true,
                Next::Nodes(nodes, _) if !visit.passes(nodes) => return false,
                Next::Nodes(_, after) => after,
                Next::Loop { body, after, .. } => {
                    visit.passes(body);
                    after
                }
            };
        }
    }

    /// Whether this matches at any place in any text.
    pub fn never_fails(&self) -> bool {
        let (mut next, mut left) = (self, HORIZON);
        loop {
            next = match *next {
                Next::Accept => return true,
                Next::Nodes(nodes, after) if never_fails(nodes, &mut left) => after,
                Next::Loop { may_leave: true, after, .. } => after,
                _ => return false,
            };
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

/// It looks at no more nodes than are `left`.
fn never_fails(nodes: &[Node], left: &mut usize) -> bool {
    nodes.iter().all(|node| match node {
        _ if !take_one(left) => false,
        Node::Open(_) | Node::Close(_) | Node::Clear(_) => true,
        Node::Run(run) => run.count.min == 0,
        Node::Repeat { count, .. } => count.min == 0,
        Node::Alternation { branches, .. } => {
            branches.iter().take(*left).any(|branch| never_fails(branch, left))
        }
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
        let mut first = First::NONE;
        if visit_first(nodes, &mut |leaf| first.meet(leaf)) { First::ANY } else { first }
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
    let meet = &mut |leaf: &Node| {
        let (bytes, passes) = match leaf {
            Node::Literal(literal) => (ByteSet::of(&literal[literal.len() - 1..]), false),
            Node::Run(run) => (run.class.last_bytes(), run.count.min == 0),
            Node::Backref { reach, .. } | Node::Call { reach, .. } => (reach.bytes, reach.min == 0),
            _ => (ByteSet::EMPTY, true),
        };
        last |= bytes;
        passes
    };
    let can_be_empty = Visit { backward: true, left: usize::MAX, meet }.passes(nodes);
    (!can_be_empty).then_some(last)
}
