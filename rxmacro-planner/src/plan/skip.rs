//! Finding the run whose failure rules out later starts too.
//!
//! If `<[^>]+>` fails at one `<`, it fails at each later one up to where its run ended: those attempts
//! would try only ends of the run that the first has tried. So the search may go on from there.
//!
//! If `\w{5}\s` fails in a long word, for a sixth letter, the search may go on from its last five letters.
//!
//! # Preconditions
//! - The rule is the only one, and its nodes have been through `commit`.
//! - All before the run has one length in bytes and matches in one way, so a later attempt enters the
//!   run at a later place.
//! - A later attempt is in step with the first. In bytes it may start inside a character, where only
//!   a run that needs a member is sure to fail.
//! - What follows the run depends only on the place. A backreference to a group that opens before it
//!   can tell two attempts apart, unless a word boundary rules out the later one anyway.
//! - A run with a bound counts only if it has ended before that, which the runtime checks; or if the
//!   match starts with it and what follows cannot match before a member, so that a match must start near
//!   the end of the members.

use alloc::vec::Vec;

use super::commit::can_stop_early;
use crate::tree::{self, Class, Greed, Look, Next, Node, Reach, Skip};

/// A run with a lower bound than this is not worth skipping.
const SHORTEST: u32 = 4;

pub fn mark_skip(nodes: &mut [Node], is_bytes: bool) {
    let mut referenced = Vec::new();
    tree::walk(nodes, &mut |node| {
        if let Node::Backref { group, .. } = *node {
            referenced.push(group);
        }
    });
    let is_fixed = |node: &&Node| {
        (node.is_zero_width() || matches!(node, Node::Literal(_) | Node::Run(_)))
            && node.is_deterministic()
            && Reach::of_node(node).exact().is_some()
    };
    let (before, rest) = nodes.split_at_mut(nodes.iter().take_while(is_fixed).count());
    let [Node::Run(run), after @ ..] = rest else { return };
    let distance = Reach::of(before).min;

    let is_long = run.count.max.is_none_or(|max| max >= SHORTEST && run.greed != Greed::Lazy);
    let can_fail = run.count.min > 1 || !Next::Nodes(after, &Next::Accept).never_fails();
    let is_in_step = !is_bytes || run.count.min > 0 || run.class.wide_starts().is_empty();
    let is_told_apart =
        tree::any(before, &|node| matches!(node, Node::Open(group) if referenced.contains(group)));
    let is_placed = !is_told_apart
        || (distance == 0 && before.iter().any(|node| starts_word(node, &run.class)));
    let must_end = distance == 0 && !can_stop_early(run, &Next::Nodes(after, &Next::Accept));
    let skip = Skip { before: distance, must_end };
    run.skip = (is_long && can_fail && is_in_step && is_placed).then_some(skip);
}

/// Whether the node is a word boundary that no two members of the class have between them.
pub fn starts_word(node: &Node, class: &Class) -> bool {
    match node {
        Node::Look(Look::WordAscii | Look::WordStartAscii) => class.is_subset(Class::word(false)),
        Node::Look(Look::WordUnicode | Look::WordStartUnicode) => {
            class.is_subset(Class::word(true))
        }
        _ => false,
    }
}
