//! Which bytes can stand at each of the first few offsets of a match.
//!
//! Where a part has several lengths, what follows it is spread over several offsets. For `\ba?bc`:
//!
//! | the byte before | offset 0 | offset 1 | offset 2 |
//! | --- | --- | --- | --- |
//! | no word character | `a` or `b` | `b` or `c` | any, since the match may have ended |

use alloc::vec::Vec;
use core::slice;

use crate::tree::{ByteSet, Class, Count, Look, Next, Node, Reach, last_bytes};

const DEPTH: usize = ByteSets::DEPTH;

#[derive(Clone)]
pub struct ByteSets {
    /// The byte before, then the first few of the match. Each says what a byte must be if the text
    /// has one there.
    pub sets: [ByteSet; 1 + DEPTH],
    /// How many bytes the text must have.
    pub shortest: usize,
    /// The class of the first character, if that has one.
    pub first: Option<Class>,
}

impl ByteSets {
    pub const DEPTH: usize = 15;

    /// For a path of nodes that follows a byte of `before`. If it `is_cut`, more nodes may follow.
    pub fn of(before: ByteSet, path: &[&Node], is_cut: bool) -> ByteSets {
        let mut offsets = ByteSets::own(path, is_cut);
        offsets.sets[0] = before;
        offsets.first = match path.iter().find(|node| !node.is_zero_width()) {
            Some(Node::Run(run)) if run.count.min > 0 => Some(run.class.clone()),
            _ => None,
        };
        for node in path.iter().take_while(|node| node.is_zero_width()) {
            if let Node::Around { body, behind: false, negated: false } = node {
                let ahead = ByteSets::own(&Vec::from_iter(body), false);
                offsets.sets.iter_mut().zip(ahead.sets).for_each(|(a, b)| *a = *a & b);
                offsets.shortest = offsets.shortest.max(ahead.shortest);
            }
            offsets.sets[0] = offsets.sets[0] & byte_before(node, path);
        }
        offsets
    }

    pub fn or(&self, other: &ByteSets) -> ByteSets {
        let sets = core::array::from_fn(|at| self.sets[at] | other.sets[at]);
        ByteSets { sets, shortest: self.shortest.min(other.shortest), first: None }
    }

    fn own(path: &[&Node], is_cut: bool) -> ByteSets {
        let mut sets = [ByteSet::EMPTY; DEPTH];
        let ends =
            path.iter().fold(1, |ends, &node| spread(slice::from_ref(node), ends, &mut sets));
        add(&mut sets, ends, if is_cut { ByteSet::ALL } else { byte_after(path) });
        let shortest = DEPTH.min(ends.trailing_zeros() as usize);
        let mut offsets = ByteSets { sets: [ByteSet::ALL; 1 + DEPTH], shortest, first: None };
        let known = DEPTH.min(shortest + 1);
        offsets.sets[1..=known].copy_from_slice(&sets[..known]);
        offsets
    }
}

/// What the assertions at the end of a path say about the byte after it.
fn byte_after(path: &[&Node]) -> ByteSet {
    let word = Class::word(false).narrow();
    let (rest, assertions) =
        path.split_at(path.iter().rposition(|node| !node.is_zero_width()).map_or(0, |at| at + 1));
    let ends_with_word = |unicode| match rest.last() {
        Some(Node::Run(run)) => run.count.min > 0 && run.class.is_subset(Class::word(unicode)),
        Some(&last) => last_bytes(slice::from_ref(last)).is_some_and(|last| !last.overlaps(!word)),
        None => false,
    };
    let allowed = |assertion: &&Node| match assertion {
        Node::Look(Look::End) => ByteSet::EMPTY,
        Node::Look(Look::EndLF) => ByteSet::of(b"\n"),
        Node::Look(Look::EndCRLF) => ByteSet::of(b"\r\n"),
        Node::Look(Look::WordEndAscii | Look::WordEndUnicode) => !word,
        Node::Look(Look::WordAscii) if ends_with_word(false) => !word,
        Node::Look(Look::WordUnicode) if ends_with_word(true) => !word,
        Node::Around { body, behind: false, negated: false } => {
            Next::Nodes(body, &Next::Accept).first().bytes
        }
        _ => ByteSet::ALL,
    };
    assertions.iter().map(allowed).fold(ByteSet::ALL, |all, one| all & one)
}

/// What an assertion at the start of a path says about the byte before.
fn byte_before(assertion: &Node, path: &[&Node]) -> ByteSet {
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
            if starts_with_word(path, *look == Look::WordUnicode) =>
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

fn starts_with_word(path: &[&Node], unicode: bool) -> bool {
    let word = Class::word(unicode);
    let mut is_word = true;
    let mut meet = |leaf: &Node| {
        is_word &= match leaf {
            Node::Run(run) => run.class.is_subset(word),
            Node::Literal(literal) => word.starts(literal),
            leaf => leaf.is_zero_width(),
        };
        Reach::of_node(leaf).min == 0
    };
    let can_be_empty =
        path.iter().all(|&node| crate::tree::visit_first(slice::from_ref(node), &mut meet));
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
            Node::Repeat { body, count, .. } => spread_repeat(body, *count, offsets, sets),
            Node::Backref { reach, .. } => spread_loosely(reach.bytes, offsets, sets),
            Node::Call { reach, first, .. } if reach.min > 0 => {
                add(sets, offsets, first.bytes);
                spread_loosely(reach.bytes, shifted(offsets, 1), sets)
            }
            Node::Call { reach, .. } => spread_loosely(reach.bytes, offsets, sets),
            Node::Look(_)
            | Node::Open(_)
            | Node::Close(_)
            | Node::Clear(_)
            | Node::Around { .. } => offsets,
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
    if !class.wide_starts().is_empty() {
        let later = class.later_bytes();
        for len in lens().filter(|&len| len > 1) {
            (1..len).for_each(|at| add(sets, shifted(starts, at), later[len - 2][at - 1]));
        }
    }
    ends
}

/// The rounds that are needed are followed exactly, unless loops nest, which would multiply the work.
fn spread_repeat(
    body: &[Node],
    count: Count,
    offsets: Offsets,
    sets: &mut [ByteSet; DEPTH],
) -> Offsets {
    let is_nested = crate::tree::any(body, &|node| matches!(node, Node::Repeat { .. }));
    let rounds = if is_nested { 1 } else { count.min.clamp(1, DEPTH as u32) };
    let ends = (0..rounds).fold(offsets, |offsets, _| spread(body, offsets, sets));
    let ends = match count.max {
        Some(max) if max == rounds => ends,
        _ => spread_loosely(Reach::of(body).bytes, ends, sets),
    };
    ends | if count.min == 0 { offsets } else { 0 }
}

/// For any number of the bytes, in any order.
fn spread_loosely(bytes: ByteSet, offsets: Offsets, sets: &mut [ByteSet; DEPTH]) -> Offsets {
    let onward = shifted(Offsets::MAX, offsets.trailing_zeros() as usize);
    add(sets, onward, bytes);
    onward
}
