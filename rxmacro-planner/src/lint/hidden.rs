//! Rules that an earlier one hides, by matching at every place where they do.
//!
//! The later rule is reduced to the ways in which it can start: `if|else` has two, and `\d+px` has
//! one, a digit. It is hidden if the earlier rule is sure to match within each, as `\w+` is.

use alloc::vec;
use alloc::vec::Vec;
use core::cell::Cell;
use core::{iter, mem, slice};

use crate::tree::{self, Class, Count, Node, Run};

/// Of units in a start, and of starts.
const MOST: usize = 63;

/// Each rule is compared with all before it. After so many steps in all, no more are found hidden.
const STEPS: usize = 20_000_000;

/// An earlier rule.
pub struct EarlierRule {
    nodes: Vec<Node>,
    has_calls: bool,
    has_backrefs: bool,
}

impl EarlierRule {
    pub fn new(nodes: &[Node]) -> EarlierRule {
        let [has_calls, has_backrefs] =
            [Node::is_call, Node::is_backref].map(|test| tree::any(nodes, &test));
        EarlierRule { nodes: nodes.to_vec(), has_calls, has_backrefs }
    }
}

/// One byte or one character of a match.
#[derive(Clone, Copy)]
enum Unit<'a> {
    Byte(u8),
    Class(&'a Class),
}

/// One way in which a match can start.
#[derive(Clone)]
pub struct Start<'a> {
    units: Vec<Unit<'a>>,
    /// Whether the units are all of the match so far, so that more can be added.
    is_whole: bool,
}

pub fn starts(nodes: &[Node]) -> Vec<Start<'_>> {
    let mut starts = vec![Start { units: Vec::new(), is_whole: true }];
    extend(&mut starts, nodes);
    starts
}

fn extend<'a>(starts: &mut Vec<Start<'a>>, nodes: &'a [Node]) {
    fn add<'a>(
        starts: &mut [Start<'a>],
        units: impl Iterator<Item = Unit<'a>> + Clone,
        is_whole: bool,
    ) {
        for start in starts.iter_mut().filter(|start| start.is_whole) {
            start.units.extend(units.clone().take(MOST - start.units.len()));
            start.is_whole = is_whole && start.units.len() < MOST;
        }
    }
    for node in nodes {
        match node {
            Node::Literal(literal) => add(starts, literal.iter().copied().map(Unit::Byte), true),
            Node::Run(Run { class, count, .. }) => {
                add(
                    starts,
                    iter::repeat_n(Unit::Class(class), count.min as usize),
                    count.is_fixed(),
                );
            }
            Node::Alternation { branches, .. } if starts.len() * branches.len() <= MOST => {
                let before = mem::take(starts);
                for branch in branches {
                    let mut copy = before.clone();
                    extend(&mut copy, branch);
                    starts.append(&mut copy);
                }
            }
            // An assertion only takes matches away.
            _ if node.is_zero_width() => {}
            _ => add(starts, iter::empty(), false),
        }
    }
}

/// Compares rules, and counts its steps.
#[derive(Default)]
pub struct Comparer {
    steps: Cell<usize>,
}

impl Comparer {
    /// Whether the rule matches at every place where `later` does, which has these `starts`.
    pub fn hides(&self, rule: &EarlierRule, later: &[Node], starts: &[Start<'_>]) -> bool {
        fn unmarked(nodes: &[Node]) -> impl Iterator<Item = &Node> {
            nodes.iter().filter(|node| !node.is_group_mark())
        }
        if !self.spend(1) {
            return false;
        }
        let earlier = &rule.nodes[..];
        let starts_with_it = || {
            earlier.len() <= later.len()
                && earlier.iter().zip(later).all(|(a, b)| self.is_same(a, b))
        };
        // What a call matches depends on the rest of its own pattern.
        if rule.has_calls {
            return earlier.len() == later.len() && starts_with_it();
        }
        if rule.has_backrefs {
            return starts_with_it();
        }
        let mut theirs = unmarked(later);
        if unmarked(earlier)
            .all(|node| theirs.next().is_some_and(|other| self.is_same(node, other)))
        {
            return true;
        }
        let is_same_look = |(a, b): &(&Node, &Node)| matches!(a, Node::Look(_)) && a == b;
        let shared = earlier.iter().zip(later).take_while(is_same_look).count();
        self.spend(shared)
            && starts.iter().all(|start| self.ends(&earlier[shared..], &start.units, 1) != 0)
    }

    fn is_same(&self, node: &Node, other: &Node) -> bool {
        let is_alike = mem::discriminant(node) == mem::discriminant(other);
        self.spend(1)
            && is_alike
            && self.spend(tree::size(slice::from_ref(node)) - 1)
            && node == other
    }

    fn spend(&self, steps: usize) -> bool {
        self.steps.set(self.steps.get().saturating_add(steps));
        self.steps.get() <= STEPS
    }

    /// Offsets into `units` are bits. Gives those at which the nodes are sure to have a match that
    /// begins at one of `from`.
    fn ends(&self, nodes: &[Node], units: &[Unit<'_>], from: u64) -> u64 {
        let step = |from: u64, fits: &dyn Fn(Unit<'_>) -> bool| {
            let reached = from.trailing_zeros()..u64::BITS - from.leading_zeros();
            let is_fit = |&at: &u32| units.get(at as usize).is_some_and(|&unit| fits(unit));
            (reached.filter(|at| from >> at & 1 == 1 && self.spend(1)).filter(is_fit))
                .fold(0, |ends, at| ends | 2 << at)
        };
        let through = |from: u64, node: &Node| match node {
            _ if node.is_group_mark() => from,
            Node::Literal(literal) => chain(from, literal.iter(), |from, &byte| {
                step(from, &|unit| matches!(unit, Unit::Byte(other) if other == byte))
            }),
            Node::Run(Run { class, count, .. }) => {
                let fits = |unit: Unit<'_>| match unit {
                    Unit::Byte(byte) => class.narrow().contains(byte),
                    Unit::Class(other) if other == class => true,
                    Unit::Class(other) => {
                        self.spend(other.edges().len() / 2) && other.is_subset(class)
                    }
                };
                let least = chain(from, 0..count.min, |from, _| step(from, &fits));
                if count.is_fixed() { least } else { least | step(least, &fits) }
            }
            Node::Alternation { branches, .. } => {
                branches.iter().fold(0, |all, branch| all | self.ends(branch, units, from))
            }
            Node::Repeat { body, count: Count { min, .. }, .. } => {
                chain(from, 0..*min, |from, _| self.ends(body, units, from))
            }
            _ => 0,
        };
        chain(from, nodes.iter(), |from, node| if self.spend(1) { through(from, node) } else { 0 })
    }
}

/// Takes a set of offsets through the parts in turn, until none is left.
fn chain<P>(from: u64, mut parts: impl Iterator<Item = P>, step: impl Fn(u64, P) -> u64) -> u64 {
    parts.try_fold(from, |from, part| Some(step(from, part)).filter(|&ends| ends != 0)).unwrap_or(0)
}
