//! Which bytes can stand at each of the first few offsets of a match.

use crate::tree::{ByteSet, Class, Count, First, Look, Node, Reach, last_bytes};

const DEPTH: usize = 12;

/// The byte before the match, then its own. [`ByteSet::ALL`] means that nothing is known: there may
/// be no byte there at all.
#[derive(Clone, Copy)]
pub struct Places(pub [ByteSet; 1 + DEPTH]);

impl Places {
    /// For a match of `nodes` that follows one of `before`.
    pub fn of(before: &[Node], nodes: &[Node]) -> Places {
        let mut places = Places::own(nodes);
        places.0[0] = last_bytes(before).unwrap_or(ByteSet::ALL);

        for node in nodes.iter().take_while(|node| node.is_zero_width()) {
            if let Node::Around { body, behind: false, negated: false } = node {
                places = places.zip(Places::own(body), |a, b| a & b);
            }
            places.0[0] = places.0[0] & byte_before(node, nodes);
        }
        places
    }

    pub fn zip(mut self, other: Places, combine: fn(ByteSet, ByteSet) -> ByteSet) -> Places {
        self.0.iter_mut().zip(other.0).for_each(|(a, b)| *a = combine(*a, b));
        self
    }

    fn own(nodes: &[Node]) -> Places {
        let mut sets = [ByteSet::EMPTY; DEPTH];
        let ends = spread(nodes, 1, &mut sets);
        let mut places = Places([ByteSet::ALL; 1 + DEPTH]);
        let certain = DEPTH.min(ends.trailing_zeros() as usize);
        places.0[1..=certain].copy_from_slice(&sets[..certain]);
        places
    }
}

/// What an assertion at the start of `nodes` says about the byte before.
fn byte_before(assertion: &Node, nodes: &[Node]) -> ByteSet {
    let word = Class::word(false).narrow();
    match assertion {
        Node::Look(Look::StartLF) => ByteSet::of(b"\n"),
        Node::Look(Look::StartCRLF) => ByteSet::of(b"\r\n"),
        Node::Look(
            Look::WordStartAscii
            | Look::WordStartUnicode
            | Look::WordStartHalfAscii
            | Look::WordStartHalfUnicode,
        ) => !word,
        Node::Look(look @ (Look::WordAscii | Look::WordUnicode))
            if starts_with_word(nodes, *look == Look::WordUnicode) =>
        {
            !word
        }
        Node::Around { body, behind: true, negated: false } => {
            last_bytes(body).unwrap_or(ByteSet::ALL)
        }
        Node::Around { body, behind: true, negated: true } => match &body[..] {
            [Node::Run(run)] if run.count.min == 1 => !run.class.narrow(),
            [Node::Literal(literal)] if literal.len() == 1 => !ByteSet::of(literal),
            _ => ByteSet::ALL,
        },
        _ => ByteSet::ALL,
    }
}

fn starts_with_word(nodes: &[Node], unicode: bool) -> bool {
    let ascii = Class::word(false).narrow();
    let mut is_word = true;
    let can_be_empty = crate::tree::visit_first(nodes, &mut |leaf| {
        is_word &= match leaf {
            Node::Run(run) => {
                !run.class.first_bytes().overlaps(!ascii)
                    || (unicode && run.class.is_subset(Class::word(true)))
            }
            Node::Look(_) | Node::Around { .. } => true,
            _ => !First::of(std::slice::from_ref(leaf)).bytes.overlaps(!ascii),
        };
        Reach::of_node(leaf).min == 0
    });
    is_word && !can_be_empty
}

/// A set of offsets, one bit each. Those from `DEPTH` on are of no interest, and are dropped.
type Offsets = u16;

fn shifted(offsets: Offsets, by: usize) -> Offsets {
    if by < DEPTH { (offsets & ((1 << (DEPTH - by)) - 1)) << by } else { 0 }
}

fn add(sets: &mut [ByteSet; DEPTH], mut offsets: Offsets, bytes: ByteSet) {
    while offsets != 0 {
        sets[offsets.trailing_zeros() as usize] |= bytes;
        offsets &= offsets - 1;
    }
}

/// Adds the bytes of the nodes, starting at any of the offsets, and gives the offsets after them.
fn spread(nodes: &[Node], mut offsets: Offsets, sets: &mut [ByteSet; DEPTH]) -> Offsets {
    for node in nodes {
        offsets = match node {
            _ if offsets == 0 => break,
            Node::Literal(literal) => {
                for at in 0..literal.len().min(DEPTH) {
                    add(sets, shifted(offsets, at), ByteSet::of(&literal[at..=at]));
                }
                shifted(offsets, literal.len())
            }
            Node::Run(run) => spread_run(&run.class, run.count, offsets, sets),
            Node::Alternation { branches, .. } => {
                branches.iter().fold(0, |ends, branch| ends | spread(branch, offsets, sets))
            }
            Node::Atomic(body) => spread(body, offsets, sets),
            Node::Repeat { body, count, .. } => {
                let once = spread(body, offsets, sets);
                spread_loosely(Reach::of(body).bytes, once, sets)
                    | if count.min == 0 { offsets } else { 0 }
            }
            Node::Backref { reach, .. } => spread_loosely(reach.bytes, offsets, sets),
            Node::Look(_) | Node::Open(_) | Node::Close(_) | Node::Around { .. } => offsets,
        };
    }
    offsets
}

fn spread_run(
    class: &Class,
    count: Count,
    mut offsets: Offsets,
    sets: &mut [ByteSet; DEPTH],
) -> Offsets {
    let (mut starts, mut ends) = (0, 0);
    let lens = || (1..=4).filter(|len| !class.first_by_len()[len - 1].is_empty());
    let longest = lens().next_back().unwrap_or(1);
    for done in 0.. {
        if done >= count.min {
            ends |= offsets;
        }
        if offsets == 0 || Some(done) == count.max {
            break;
        }
        starts |= offsets;
        offsets = lens().fold(0, |after, len| after | shifted(offsets, len));
    }
    add(sets, starts, class.first_bytes());
    add(
        sets,
        (1..longest).fold(0, |inside, at| inside | shifted(starts, at)),
        ByteSet::CONTINUATION,
    );
    ends
}

/// For any number of the bytes, in any order.
fn spread_loosely(bytes: ByteSet, offsets: Offsets, sets: &mut [ByteSet; DEPTH]) -> Offsets {
    let onward = shifted(Offsets::MAX, offsets.trailing_zeros() as usize);
    add(sets, onward, bytes);
    onward
}
