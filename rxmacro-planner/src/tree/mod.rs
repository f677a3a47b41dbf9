//! A pattern as plain data, with its flags applied.
//!
//! A pattern is a sequence of nodes. Groups are marks in that sequence rather than levels, so that
//! what comes before and after a node is in plain sight.

mod bytes;
mod class;
mod edge;
mod frequency;
mod layout;
mod reach;

use alloc::vec::Vec;
use core::ops::Range;

pub use rxmacro_matcher::Look;

pub use self::bytes::ByteSet;
pub use self::class::Class;
pub use self::edge::{First, Next, is_anchored, last_bytes, visit_first};
pub(crate) use self::frequency::{frequency, rarest};
pub use self::reach::{Reach, characters};

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// Never empty.
    Literal(Vec<u8>),
    Run(Run),
    Look(Look),
    /// That of group 0 is `\K`, and has no `Close`.
    Open(usize),
    Close(usize),
    /// These groups took no part. Only the plan puts this in.
    Clear(Range<usize>),
    Alternation {
        branches: Vec<Vec<Node>>,
        branching: Branching,
    },
    Repeat {
        body: Vec<Node>,
        count: Count,
        greed: Greed,
    },
    Around {
        body: Vec<Node>,
        behind: bool,
        negated: bool,
    },
    Atomic(Vec<Node>),
    Backref {
        group: usize,
        case: Case,
        reach: Reach,
    },
    /// What the group can match is known only roughly, since it may hold this call.
    Call {
        group: usize,
        reach: Reach,
        first: First,
    },
}

/// A class, once or repeated.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub class: Class,
    pub count: Count,
    pub greed: Greed,
    /// If the failure of an attempt rules out others that would enter this run further on.
    pub skip: Option<Skip>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Skip {
    /// How many bytes come before the run in every match.
    pub before: usize,
    /// Whether the run starts the match, and nothing can follow it while another member comes next.
    pub must_end: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Count {
    pub min: u32,
    pub max: Option<u32>,
}

/// The first two are the user's; the plan puts the others in where they give the same matches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Greed {
    Greedy,
    Lazy,
    /// Takes all it can, and never gives back.
    Possessive,
    /// Stops at the first place where the literal after it matches, and never goes on.
    Shortest,
}

/// How an alternation picks its branch. `plan::commit` decides, and all later stages follow it.
#[derive(Clone, Debug, PartialEq)]
pub enum Branching {
    /// Each in turn, and a later one also if what follows the alternation fails.
    Backtracking,
    /// Each in turn, until one matches. What follows cannot fail, so that one is final.
    FirstMatch,
    /// By the next byte. These are the FIRST sets of the branches, and no two overlap.
    Predictive(Vec<First>),
}

/// How a backreference compares letters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Case {
    Exact,
    FoldAscii,
    FoldUnicode,
}

impl Count {
    pub const ONCE: Count = Count::exactly(1);

    pub const fn exactly(count: u32) -> Count {
        Count { min: count, max: Some(count) }
    }

    /// Whether a loop over this body could go round for ever without consuming anything.
    pub fn can_spin(self, body: &[Node]) -> bool {
        self.max.is_none() && Reach::of(body).min == 0
    }

    pub fn is_fixed(self) -> bool {
        self.max == Some(self.min)
    }
}

impl Node {
    pub fn run(class: Class, count: Count, greed: Greed) -> Node {
        Node::Run(Run { class, count, greed, skip: None })
    }

    pub fn alternation(branches: Vec<Vec<Node>>) -> Node {
        Node::Alternation { branches, branching: Branching::Backtracking }
    }

    pub fn one(class: Class) -> Node {
        Node::run(class, Count::ONCE, Greed::Possessive)
    }

    pub fn is_group_mark(&self) -> bool {
        matches!(self, Node::Open(_) | Node::Close(_) | Node::Clear(_))
    }

    /// Whether it never consumes anything.
    pub fn is_zero_width(&self) -> bool {
        self.is_group_mark() || matches!(self, Node::Look(_) | Node::Around { .. })
    }

    /// The sequences directly inside.
    pub fn children(&self) -> &[Vec<Node>] {
        match self {
            Node::Alternation { branches, .. } => branches,
            Node::Repeat { body, .. } | Node::Around { body, .. } | Node::Atomic(body) => {
                core::slice::from_ref(body)
            }
            _ => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Vec<Node>] {
        match self {
            Node::Alternation { branches, .. } => branches,
            Node::Repeat { body, .. } | Node::Around { body, .. } | Node::Atomic(body) => {
                core::slice::from_mut(body)
            }
            _ => &mut [],
        }
    }

    pub fn is_backref(&self) -> bool {
        matches!(self, Node::Backref { .. })
    }

    pub fn is_call(&self) -> bool {
        matches!(self, Node::Call { .. })
    }

    /// Whether it is a loop that could go round for ever without consuming anything.
    pub fn can_spin(&self) -> bool {
        matches!(self, Node::Repeat { body, count, .. } if count.can_spin(body))
    }

    /// Whether there is at most one way to match, so that nothing need be kept to come back to.
    /// A call always needs a stack, to return.
    pub fn is_deterministic(&self) -> bool {
        match self {
            Node::Run(Run { greed, .. }) | Node::Repeat { greed, .. } => {
                matches!(greed, Greed::Possessive | Greed::Shortest)
            }
            Node::Alternation { branches, branching } => {
                *branching != Branching::Backtracking
                    && branches.iter().flatten().all(Node::is_deterministic)
            }
            Node::Around { body, .. } | Node::Atomic(body) => !any(body, &Node::is_call),
            node => !node.is_call(),
        }
    }
}

/// Calls `visit` on every node at every depth, in the order of the pattern.
pub fn walk<'a>(nodes: &'a [Node], visit: &mut dyn FnMut(&'a Node)) {
    for node in nodes {
        visit(node);
        node.children().iter().for_each(|child| walk(child, visit));
    }
}

/// The class of nodes that match just one character or byte.
pub fn lone_class(nodes: &[Node]) -> Option<Class> {
    match nodes {
        [Node::Run(Run { class, count: Count::ONCE, .. })] => Some(class.clone()),
        [Node::Literal(literal)] => Class::single(literal),
        _ => None,
    }
}

/// How many nodes there are at every depth.
pub fn size(nodes: &[Node]) -> usize {
    let mut size = 0;
    walk(nodes, &mut |_| size += 1);
    size
}

/// Calls `change` on every sequence at every depth, the inner ones first.
pub fn edit(nodes: &mut Vec<Node>, change: &mut dyn FnMut(&mut Vec<Node>)) {
    nodes.iter_mut().flat_map(Node::children_mut).for_each(|child| edit(child, change));
    change(nodes);
}

/// Whether sequences nest more than so many levels deep.
pub fn is_deeper(nodes: &[Node], levels: usize) -> bool {
    let mut children = nodes.iter().flat_map(Node::children);
    children.any(|child| levels == 0 || is_deeper(child, levels - 1))
}

/// The least range that has the numbers of all groups among the nodes that pass the test.
pub fn group_range(nodes: &[Node], test: &dyn Fn(usize) -> bool) -> Range<usize> {
    let mut range = 0..0;
    walk(nodes, &mut |node| match *node {
        Node::Open(group) if test(group) && range.is_empty() => range = group..group + 1,
        Node::Open(group) if test(group) => {
            range = range.start.min(group)..range.end.max(group + 1)
        }
        _ => {}
    });
    range
}

/// Whether any node at any depth passes the test.
pub fn any(nodes: &[Node], test: &dyn Fn(&Node) -> bool) -> bool {
    nodes.iter().any(|node| test(node) || node.children().iter().any(|child| any(child, test)))
}

/// Whether a group stands in a repeat that can have several rounds.
pub fn can_repeat(nodes: &[Node], group: usize) -> bool {
    any(nodes, &|node| match node {
        Node::Repeat { body, count, .. } => {
            count.max.is_none_or(|max| max > 1) && group_body(body, group).is_some()
        }
        _ => false,
    })
}

/// What stands between the marks of a group, unless it is repeated zero times and so is gone.
pub fn group_body(nodes: &[Node], group: usize) -> Option<&[Node]> {
    if group == 0 {
        return Some(nodes);
    }
    let Some(open) = nodes.iter().position(|node| matches!(node, Node::Open(n) if *n == group))
    else {
        return nodes.iter().flat_map(Node::children).find_map(|child| group_body(child, group));
    };
    nodes[open + 1..].split(|node| matches!(node, Node::Close(n) if *n == group)).next()
}
