//! Estimating what the lazy DFA needs for a byte, and so how long the steps may go on.

use rxmacro_matcher::backtrack::DfaCost;

use super::rule::Rule;
use crate::tree::{self, Count, Node, Reach, Run};

/// The lookups that it takes to ask about a look-around, beside those for its counted repeats.
const QUESTION: u32 = 4;
/// Two counted repeats in a body can overlap, and then most steps make a new state. That takes at
/// least as long as so many lookups.
const NEW_STATE: u32 = 8;

/// An automaton that could be built in full `has_few_states`, whatever it counts.
pub fn of(rules: &[&Rule<'_>], has_few_states: bool) -> DfaCost {
    let mut dfa_cost = DfaCost { lookups: 1, rounds: 0 };
    for rule in rules {
        tree::walk(&rule.simple, &mut |node| {
            if let Node::Around { body, .. } = node {
                dfa_cost.lookups = dfa_cost.lookups.saturating_add(lookups(body));
            }
        });
        if !has_few_states {
            dfa_cost.rounds = dfa_cost.rounds.max(rounds(&rule.simple));
        }
    }
    dfa_cost
}

/// What it takes to ask about a look-around with this body, but for those inside it.
fn lookups(body: &[Node]) -> u32 {
    QUESTION + rounds(body) * if counted(body) > 1 { NEW_STATE } else { 1 }
}

/// How many counted repeats there are, outside look-around.
fn counted(nodes: &[Node]) -> usize {
    let of_node = |node: &Node| match node {
        Node::Around { .. } => 0,
        Node::Run(Run { count, .. }) => usize::from(most(count) > 1),
        Node::Repeat { count, body, .. } => usize::from(most(count) > 1) + counted(body),
        _ => node.children().iter().map(|child| counted(child)).sum(),
    };
    nodes.iter().map(of_node).sum()
}

/// The most rounds of counted repeats that one path has, outside look-around.
fn rounds(nodes: &[Node]) -> u32 {
    let of_node = |node: &Node| {
        let inner = node.children().iter().map(|child| rounds(child)).max().unwrap_or(0);
        match node {
            Node::Around { .. } => 0,
            Node::Run(Run { count, .. }) if most(count) > 1 => most(count),
            // Where rounds can have any length, attempts soon fall into step, and share their states.
            Node::Repeat { count, body, .. }
                if most(count) > 1 && Reach::of(body).max.is_some() =>
            {
                most(count).saturating_mul(inner.max(Reach::of(body).min as u32))
            }
            _ => inner,
        }
    };
    nodes.iter().map(of_node).fold(0, u32::saturating_add)
}

fn most(count: &Count) -> u32 {
    count.max.unwrap_or(count.min)
}
