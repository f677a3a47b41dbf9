//! How long a match of some nodes can be, and which bytes it can contain.

use rxmacro_matcher::{Shared, set};

use super::{ByteSet, Count, Node};

/// Lengths are in bytes. Look-around takes no part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reach {
    pub min: usize,
    pub max: Option<usize>,
    pub bytes: ByteSet,
}

impl Reach {
    pub const EMPTY: Reach = Reach { min: 0, max: Some(0), bytes: ByteSet::EMPTY };
    pub const ANYTHING: Reach = Reach { min: 0, max: None, bytes: ByteSet::ALL };

    pub fn of(nodes: &[Node]) -> Reach {
        nodes.iter().fold(Reach::EMPTY, |reach, node| reach.then(Reach::of_node(node)))
    }

    pub fn of_node(node: &Node) -> Reach {
        match node {
            Node::Literal(bytes) => {
                Reach { min: bytes.len(), max: Some(bytes.len()), bytes: ByteSet::of(bytes) }
            }
            Node::Run(run) => {
                let is_used = |first: &ByteSet| !first.is_empty();
                let by_len = run.class.first_by_len();
                let one = Reach {
                    min: 1 + by_len.iter().position(is_used).unwrap_or(0),
                    max: Some(1 + by_len.iter().rposition(is_used).unwrap_or(0)),
                    bytes: run.class.first_bytes() | run.class.last_bytes(),
                };
                one.times(run.count)
            }
            Node::Alternation { branches, .. } => branches
                .iter()
                .map(|branch| Reach::of(branch))
                .reduce(Reach::or)
                .unwrap_or(Reach::EMPTY),
            Node::Repeat { body, count, .. } => Reach::of(body).times(*count),
            Node::Atomic(body) => Reach::of(body),
            Node::Backref { reach, .. } | Node::Call { reach, .. } => *reach,
            Node::Look(_)
            | Node::Open(_)
            | Node::Close(_)
            | Node::Clear(_)
            | Node::Around { .. } => Reach::EMPTY,
        }
    }

    pub fn then(self, next: Reach) -> Reach {
        Reach {
            min: (self.min + next.min).min(LONGEST),
            max: self.max.zip(next.max).map(|(a, b)| a + b).filter(|&max| max <= LONGEST),
            bytes: self.bytes | next.bytes,
        }
    }

    pub fn or(self, other: Reach) -> Reach {
        Reach {
            min: self.min.min(other.min),
            max: self.max.zip(other.max).map(|(a, b)| a.max(b)),
            bytes: self.bytes | other.bytes,
        }
    }

    fn times(self, count: Count) -> Reach {
        let max = self.max.zip(count.max).map(|(len, count)| len.saturating_mul(count as usize));
        Reach {
            min: self.min.saturating_mul(count.min as usize).min(LONGEST),
            max: max.filter(|&max| max <= LONGEST),
            bytes: self.bytes,
        }
    }

    /// The length, if there is only one.
    pub fn exact(self) -> Option<usize> {
        self.max.filter(|&max| max == self.min)
    }
}

impl From<Reach> for set::Reach {
    fn from(Reach { min, max, bytes }: Reach) -> set::Reach {
        let bytes = (bytes != ByteSet::ALL && max != Some(0)).then(|| Shared::new(bytes.table()));
        set::Reach { min, max: max.unwrap_or(usize::MAX), bytes }
    }
}

/// Where lengths stop being counted, so that they fit a 32-bit target.
const LONGEST: usize = 1 << 28;

/// How many characters every match has, if that is always the same. The nodes must match UTF-8.
pub fn characters(nodes: &[Node]) -> Option<usize> {
    let times = |count: &Count, each: usize| count.is_fixed().then_some(each * count.min as usize);
    let of_node = |node: &Node| match node {
        Node::Literal(bytes) => {
            Some(bytes.iter().filter(|&&byte| !ByteSet::CONTINUATION.contains(byte)).count())
        }
        Node::Run(run) => times(&run.count, 1),
        Node::Alternation { branches, .. } => {
            branches.iter().map(|branch| characters(branch)).reduce(|a, b| a.filter(|_| a == b))?
        }
        Node::Repeat { body, count, .. } => times(count, characters(body)?),
        Node::Atomic(body) => characters(body),
        Node::Backref { .. } | Node::Call { .. } => None,
        Node::Look(_) | Node::Open(_) | Node::Close(_) | Node::Clear(_) | Node::Around { .. } => {
            Some(0)
        }
    };
    nodes.iter().map(of_node).sum()
}
