//! How to go over a match once more, to find every round of the groups that `Vec` collects.
//!
//! Each list gets a group of its own, just inside those of its name. So `(?:(?<n>\d),)+` is replayed as
//! `(?:((\d)),)+`, where the end of group 2 ends a round, and group 1 is dropped unless a
//! backreference reads it. A call is made to the pattern as it was written, and so has no rounds.

use alloc::vec::Vec;
use core::ops::Range;

use rxmacro_matcher::Shared;
use rxmacro_matcher::lazy::Automaton;

use super::compile::{Totals, compile};
use super::nfa::Nfa;
use super::rule::Rule;
use super::{Step, prefilter};
use crate::Pattern;
use crate::tree::{self, Look, Next, Node};

/// The matcher's types of these names say what the parts mean.
pub enum Replay {
    Walk { automaton: Shared<Automaton>, first_slot: usize },
    Rerun { attempts: Vec<Vec<Step>>, lists: Range<usize>, slots: usize },
}

/// It `may_be_whole` if the match can be one of [`whole`](super::whole).
pub fn replay(pattern: &Pattern, may_be_whole: bool) -> Replay {
    let (nodes, lists) = (with_lists(pattern), 2 * pattern.groups.len()..2 * pattern.width());
    let is_list = |group| group >= pattern.groups.len();
    if !pattern.is_extended {
        let rule = Rule::reading(0, pattern, &nodes, &is_list, &Next::Unknown);
        let automaton = Nfa::of(&[&rule]).into_automaton(prefilter::choose(&[&rule]).prefilter);
        return Replay::Walk { automaton, first_slot: lists.start };
    }
    let whole = may_be_whole.then(|| [&nodes[..], &[Node::Look(Look::End)]].concat());
    let mut totals = Totals { slots: 0, points: 0 };
    let attempt = |nodes: Vec<Node>| {
        let mut rule = Rule::reading(0, pattern, &nodes, &is_list, &Next::Accept);
        rule.commit(false);
        compile(&rule, &mut totals)
    };
    let attempts = [nodes].into_iter().chain(whole).map(attempt).collect();
    Replay::Rerun { attempts, lists, slots: totals.slots }
}

fn with_lists(pattern: &Pattern) -> Vec<Node> {
    let list = |group: usize| {
        Some(pattern.groups.len() + pattern.lists.iter().position(|list| list.contains(&group))?)
    };
    let marked = |node: Node| match node {
        Node::Open(group) => [Some(node), list(group).map(Node::Open)],
        Node::Close(group) => [list(group).map(Node::Close), Some(node)],
        _ => [Some(node), None],
    };
    let mut nodes = pattern.nodes.clone();
    tree::edit(&mut nodes, &mut |nodes| {
        *nodes = nodes.drain(..).flat_map(marked).flatten().collect();
    });
    nodes
}
