//! Rewriting repeats into simpler ones that have the same matches.
//!
//! # Preconditions
//! No loop of the rule can spin. The ways to match are then tried in a fixed order, and only the
//! first way to reach each place counts, as long as no group tells the ways apart. Marks are nodes of
//! the sequence, so no rewriting here reaches across one.

use alloc::vec::Vec;

use crate::tree::{self, ByteSet, Class, Count, Greed, Next, Node, Reach, Run};

pub fn simplify(nodes: &mut Vec<Node>, after: &Next<'_>) {
    if tree::any(nodes, &Node::can_spin) {
        return;
    }
    tree::edit(nodes, &mut |nodes| {
        for node in nodes.iter_mut() {
            if let Some(run) = as_run(node) {
                *node = run;
            }
        }
        nodes.dedup_by(absorb);
    });
    stop_at_first(nodes, after);
}

/// `(?:a+)+` is `a+`; and so is `(a)+`, once its group is gone.
fn as_run(node: &Node) -> Option<Node> {
    let Node::Repeat { body, count, greed } = node else { return None };
    match &body[..] {
        [Node::Literal(literal)] => Some(Node::run(Class::single(literal)?, *count, *greed)),
        [Node::Run(Run { class, count: Count::ONCE, .. })] => {
            Some(Node::run(class.clone(), *count, *greed))
        }
        [
            Node::Run(Run {
                class, count: Count { min: 1, max: None }, greed: Greed::Greedy, ..
            }),
        ] if *greed == Greed::Greedy => {
            Some(Node::run(class.clone(), Count { max: None, ..*count }, Greed::Greedy))
        }
        _ => None,
    }
}

/// `.*.*` is `.*`, and `a?a?` is `a{0,2}`: either tries the lengths from the longest down.
fn absorb(second: &mut Node, first: &mut Node) -> bool {
    let (Node::Run(first), Node::Run(second)) = (first, second) else { return false };
    let is_alike = [first.greed, second.greed] == [Greed::Greedy; 2] && first.class == second.class;
    if is_alike {
        let max = first.count.max.zip(second.count.max).map(|(a, b)| a + b);
        first.count = Count { min: first.count.min + second.count.min, max };
    }
    is_alike
}

/// `.*=.*` ends where the line does, whichever `=` it takes. So it may take the first, and need not
/// give back.
fn stop_at_first(nodes: &mut [Node], after: &Next<'_>) {
    let open_run = |node: &Node| match node {
        Node::Run(run @ Run { count: Count { max: None, .. }, greed: Greed::Greedy, .. }) => {
            Some(run.class.clone())
        }
        _ => None,
    };
    let Some(last) = nodes.iter().rposition(|node| open_run(node).is_some()) else { return };
    let class = open_run(&nodes[last]);
    let Some(first) = nodes[..last].iter().rposition(|node| open_run(node) == class) else {
        return;
    };
    let (between, rest) = (&nodes[first + 1..last], &nodes[last + 1..]);
    let members = class.map_or(ByteSet::EMPTY, |class| class.narrow());
    let is_plain = |node: &Node| matches!(node, Node::Literal(_) | Node::Run(_));
    if between.iter().all(is_plain)
        && !Reach::of(between).bytes.overlaps(!members)
        && Next::Nodes(rest, after).never_fails()
        && let Node::Run(run) = &mut nodes[first]
    {
        run.greed = Greed::Lazy;
    }
}
