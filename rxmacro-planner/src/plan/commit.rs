//! Taking away the choices that backtracking could never turn into a match.
//!
//! PCRE2 calls this auto-possessification. There are two reasons to commit to a choice: what follows
//! never fails, or the next byte rules out every other choice.
//!
//! | written | becomes | because |
//! | --- | --- | --- |
//! | `\d+px` | `\d++px` | a digit that is given back is no `p` |
//! | `=\w+` | `=\w++` | nothing follows that could fail |
//! | `(?:cat\|dog\|hen)s` | a switch on the next byte | no two branches start with the same byte |
//! | `\w+s` | itself | the run may have to give back an `s` |
//!
//! A pattern with no choice left needs no stack, and compiles to straight code.
//!
//! # Preconditions
//! - The [`Next`] of a node is all that must match after it, on every path. It ends in `Accept` only
//!   where the first way to get there is final: the end of a rule, a look-ahead or an atomic group.
//! - First bytes may be too many, never too few; and `never_fails` may say no where it could say yes.
//! - A run that stops early stops before one of its own members, so at a character boundary.

use alloc::vec::Vec;

use crate::tree::{self, Branching, ByteSet, Class, Count, First, Greed, Look, Next, Node, Run};

pub fn commit(nodes: &[Node], after: &Next<'_>) -> Vec<Node> {
    sequence(nodes, after, false)
}

/// If `is_test`, it matters only whether the nodes match. Lazy runs find that out sooner: `(?=.*x)` stops at
/// the first `x`, not at the end of the line.
fn sequence(nodes: &[Node], after: &Next<'_>, is_test: bool) -> Vec<Node> {
    let mut committed = Vec::with_capacity(nodes.len());
    for (at, node) in nodes.iter().enumerate() {
        let next = Next::Nodes(&nodes[at + 1..], after);
        committed.push(match node {
            Node::Run(run) if is_test && run.count.max.is_none() => {
                Node::Run(commit_run(&Run { greed: Greed::Lazy, ..run.clone() }, &next))
            }
            Node::Run(run) => Node::Run(commit_run(run, &next)),
            Node::Alternation { branches, .. } => Node::Alternation {
                branching: branching(branches, &next),
                branches: branches.iter().map(|branch| commit(branch, &next)).collect(),
            },
            Node::Repeat { body, count, greed } => commit_repeat(body, *count, *greed, &next),
            &Node::Around { ref body, behind, negated } => {
                // Before a call, lazy runs would recur more deeply than the pattern asks, which no memo
                // makes up for.
                let is_test = !tree::any(body, &|node| node.is_group_mark() || node.is_call());
                let after = if behind { &Next::Unknown } else { &Next::Accept };
                Node::Around { body: sequence(body, after, is_test), behind, negated }
            }
            Node::Atomic(body) => match &body[..] {
                [Node::Run(run)] => Node::Run(commit_run(run, &Next::Accept)),
                _ => Node::Atomic(commit(body, &Next::Accept)),
            },
            _ => node.clone(),
        });
    }
    committed
}

fn branching(branches: &[Vec<Node>], next: &Next<'_>) -> Branching {
    match disjoint_firsts(branches, next) {
        Some(firsts) => Branching::Predictive(firsts),
        None if next.never_fails() => Branching::FirstMatch,
        None => Branching::Backtracking,
    }
}

/// Where each branch can match, if no two can at the same place.
pub fn disjoint_firsts(branches: &[Vec<Node>], next: &Next<'_>) -> Option<Vec<First>> {
    let mut taken = First::NONE;
    let select = |branch: &Vec<Node>| {
        let first = Next::Nodes(branch, next).first();
        let is_free = !first.overlaps(taken);
        taken = taken.or(first);
        is_free.then_some(first)
    };
    branches.iter().map(select).collect()
}

fn commit_run(run: &Run, next: &Next<'_>) -> Run {
    let mut run = run.clone();
    if run.greed == Greed::Lazy && next.never_fails() {
        run.count = Count::exactly(run.count.min);
    }
    if run.count.is_fixed() || next.never_fails() || !can_stop_early(&run, next) {
        run.greed = Greed::Possessive;
    } else if run.greed == Greed::Lazy
        && run.count.max.is_none()
        && let Some((literal, rest)) = next.literal()
        && rest.never_fails()
    {
        run.greed = Greed::Shortest;
        // `.*?"` is `[^"\r\n]*"`.
        if let (&[byte @ ..0x80], 0) = (literal, run.count.min) {
            (run.class, run.greed) =
                (run.class.without_first(ByteSet::of(&[byte])), Greed::Possessive);
        }
    }
    run
}

/// Whether what follows can match where the run could go on.
pub fn can_stop_early(run: &Run, next: &Next<'_>) -> bool {
    let mut fits = false;
    let reaches_end = next.visit_first(&mut |leaf| passes_inside(run, leaf, &mut fits));
    reaches_end || fits
}

/// Whether matching can get past the leaf, at a place inside the run, with nothing consumed. If the
/// leaf can consume there, `fits` is set.
fn passes_inside(run: &Run, leaf: &Node, fits: &mut bool) -> bool {
    let class = &run.class;
    // With at least one member behind, both sides of the place are in the class.
    let is_word = |unicode| run.count.min > 0 && class.is_subset(Class::word(unicode));
    let is_no_word = |unicode| run.count.min > 0 && !class.overlaps(Class::word(unicode));
    match leaf {
        Node::Literal(literal) => {
            *fits |= class.overlaps_literal(literal);
            false
        }
        Node::Run(other) => {
            *fits = *fits || class.overlaps(&other.class);
            other.count.min == 0
        }
        Node::Look(Look::End) => false,
        Node::Look(Look::EndLF) => class.narrow().contains(b'\n'),
        Node::Look(Look::EndCRLF) => class.narrow().overlaps(ByteSet::of(b"\r\n")),
        Node::Look(Look::WordAscii | Look::WordEndAscii) => !is_word(false) && !is_no_word(false),
        Node::Look(Look::WordUnicode | Look::WordEndUnicode) => !is_word(true) && !is_no_word(true),
        Node::Look(_) | Node::Around { behind: true, .. } => true,
        Node::Around { body, negated: false, .. } => {
            can_stop_early(run, &Next::Nodes(body, &Next::Accept))
        }
        Node::Around { body, .. } => match &body[..] {
            [Node::Run(other)] => other.count.min != 1 || !class.is_subset(&other.class),
            _ => true,
        },
        Node::Call { first, reach, .. } => {
            *fits |= first.bytes.overlaps(class.first_bytes());
            reach.min == 0
        }
        _ => {
            *fits = true;
            true
        }
    }
}

fn commit_repeat(body: &[Node], mut count: Count, greed: Greed, next: &Next<'_>) -> Node {
    if greed == Greed::Lazy && next.never_fails() {
        count = Count::exactly(count.min);
    }
    let again = Next::Loop { body, may_leave: count.min <= 1, after: next };
    let can_spin = count.can_spin(body);
    let is_forced = count.is_fixed()
        || next.never_fails()
        || !Next::Nodes(body, &again).first().overlaps(next.first());

    let mut body = commit(body, &again);
    if can_spin || !is_forced || !body.iter().all(Node::is_deterministic) {
        return Node::Repeat { body, count, greed };
    }
    // In `(?:[^"\\]|\\.)*`, the first branch might as well take a whole run at once.
    if let ([Node::Alternation { branches, branching: Branching::Predictive(_) }], 0 | 1, None) =
        (&mut body[..], count.min, count.max)
    {
        for branch in branches {
            if let [Node::Run(run @ Run { count: Count::ONCE, .. })] = &mut branch[..] {
                run.count.max = None;
            }
        }
    }
    Node::Repeat { body, count, greed: Greed::Possessive }
}
