//! One rule's way from its pattern to the nodes that are matched.

use alloc::vec::Vec;

use super::atomic::{has_one_way, isolate_branches, unwrap_forced};
use super::commit::commit;
use super::factor::factor;
use super::simplify::simplify;
use super::skip::mark_skip;
use crate::Pattern;
use crate::tree::{self, Next, Node};

#[derive(Clone)]
pub struct Rule<'a> {
    pub number: usize,
    pub pattern: &'a Pattern,
    /// Simplified, with all their choices.
    pub simple: Vec<Node>,
    /// For steps: with no choice that cannot matter. Empty until [`Rule::commit`].
    pub nodes: Vec<Node>,
    /// Each group that is called, by rising number.
    pub called: Vec<(usize, Vec<Node>)>,
}

impl<'a> Rule<'a> {
    /// `written` is the pattern's nodes, perhaps with anchors around them.
    pub fn new(number: usize, pattern: &'a Pattern, written: &[Node]) -> Rule<'a> {
        let origin = Some(pattern.origin()).filter(|&group| group > 0).map(Node::Open);
        let written = [origin.as_slice(), written].concat();
        let is_read = |group| group == 0 || pattern.reads_groups;
        Rule::reading(number, pattern, &written, &is_read, &Next::Accept)
    }

    /// A rule that marks only the groups that are read, unless it has backreferences.
    pub fn reading(
        number: usize,
        pattern: &'a Pattern,
        written: &[Node],
        is_read: &dyn Fn(usize) -> bool,
        after: &Next<'_>,
    ) -> Rule<'a> {
        let has_backrefs = tree::any(written, &Node::is_backref);
        let simplified = |nodes: &[Node], is_read: &dyn Fn(usize) -> bool, after: &Next<'_>| {
            let mut nodes = nodes.to_vec();
            let stays = |node: &Node| match *node {
                Node::Open(group) | Node::Close(group) => has_backrefs || is_read(group),
                _ => true,
            };
            tree::edit(&mut nodes, &mut |nodes| nodes.retain(stays));
            simplify(&mut nodes, after);
            nodes
        };

        let mut groups = Vec::new();
        tree::walk(written, &mut |node| {
            if let Node::Call { group, .. } = *node {
                groups.push(group);
            }
        });
        groups.sort_unstable();
        groups.dedup();
        // What a call puts in groups is lost when it returns.
        let called = groups.into_iter().map(|group| {
            let body = tree::group_body(&pattern.nodes, group).unwrap_or_default();
            (group, simplified(body, &|group| group == 0, &Next::Unknown))
        });
        let simple = simplified(written, is_read, after);
        Rule { number, pattern, simple, nodes: Vec::new(), called: called.collect() }
    }

    pub fn commit(&mut self, is_alone: bool) {
        let mut nodes = self.simple.clone();
        // A replay starts afresh, and the groups of its lists are not numbered in order.
        let ends_round =
            |node: &Node| matches!(*node, Node::Close(group) if group >= self.pattern.groups.len());
        if !tree::any(&nodes, &|node| node.is_backref() || ends_round(node)) {
            clear_other_branches(&mut nodes);
        }
        let are_calls_forced = !self.called.is_empty()
            && self.called.iter().all(|(_, body)| has_one_way(body, &Next::Unknown));
        let committed = |mut nodes: Vec<Node>, after: &Next<'_>| {
            if are_calls_forced {
                nodes = unwrap_forced(&nodes, after);
            }
            factor(&mut nodes);
            commit(&nodes, after)
        };
        for (_, body) in &mut self.called {
            *body = committed(core::mem::take(body), &Next::Unknown);
        }
        self.nodes = committed(nodes, &Next::Accept);
        isolate_branches(&mut self.nodes);
        if is_alone {
            mark_skip(&mut self.nodes, self.pattern.is_bytes);
        }
    }

    /// Whether it has a `\K`.
    pub fn moves_start(&self) -> bool {
        tree::any(&self.simple, &|node| *node == Node::Open(0))
    }
}

/// Has each branch that matches clear the groups of the others. Then an attempt that fails has
/// nothing to reset, however many groups there are.
///
/// That needs the alternation to be passed once at most, and no backreference to read a group early.
fn clear_other_branches(nodes: &mut [Node]) {
    for node in nodes {
        if let Node::Repeat { .. } | Node::Around { negated: true, .. } = node {
            continue;
        }
        let all = tree::group_range(core::slice::from_ref(node), &|group| group > 0);
        if all.is_empty() {
            continue;
        }
        let is_alternation = matches!(node, Node::Alternation { .. });
        for branch in node.children_mut() {
            clear_other_branches(branch);
            if is_alternation {
                let own = Some(tree::group_range(branch, &|group| group > 0));
                let own = own.filter(|own| !own.is_empty()).unwrap_or(all.end..all.end);
                let others = [all.start..own.start, own.end..all.end];
                branch.extend(
                    others.into_iter().filter(|others| !others.is_empty()).map(Node::Clear),
                );
            }
        }
    }
}
