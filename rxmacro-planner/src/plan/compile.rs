//! From nodes to steps. What is deterministic becomes straight code here; a sequence that has
//! choices goes to [`machine`](super::machine), and comes back as one step.
//!
//! After `commit`, `(\d+)(?:px|em)` is deterministic, and its steps are `Mark(2)`, `Some(\d)` inside a
//! `Skipping`, `Mark(3)` and a `FirstOf` with a `Literal` for each unit. In `a(\w+)s` the run must give back:
//! the literal and the first mark are straight code, and all from the run on is one `Machine`.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use rxmacro_syntax::pattern::groups::Group;

use super::rule::Rule;
use super::step::{Resume, Step};
use crate::tree::{
    self, Branching, ByteSet, Class, Count, First, Greed, Next, Node, Reach, Run, Skip,
};

/// What the rules of one matcher use together.
pub struct Totals {
    pub slots: usize,
    /// The machines and choices that have a number in the memo.
    pub points: usize,
}

/// The steps of one rule.
pub fn compile(rule: &Rule<'_>, totals: &mut Totals) -> Vec<Step> {
    let pattern = rule.pattern;
    let has_backrefs = tree::any(&rule.nodes, &Node::is_backref);
    let is_volatile =
        |group: &Group| has_backrefs && (group.is_optional || !rule.called.is_empty());
    let groups =
        pattern.groups.iter().map(|group| Slots { is_volatile: is_volatile(group), pending: None });
    let lists = pattern.lists.iter().map(|_| Slots { is_volatile: true, pending: None });
    let mut compiler = Compiler {
        is_bytes: pattern.is_bytes,
        called: &rule.called,
        groups: groups.chain(lists).collect(),
        first_list: pattern.groups.len(),
        slots: 2 * pattern.width(),
        points: pattern.is_extended.then_some(totals.points),
    };
    compiler.groups[0].is_volatile = true;
    compiler.find_volatile(&rule.nodes, false, &mut vec![false; pattern.width()]);

    let mut steps = Vec::new();
    // A `Clear` node serves the other groups that can be absent.
    let may_be_stale = |&group: &usize| {
        let Slots { is_volatile, pending } = compiler.groups[group];
        let is_optional =
            pattern.groups[group].is_optional && (pattern.reads_groups || has_backrefs);
        pending.is_some()
            || (is_optional && (is_volatile || tree::group_body(&rule.nodes, group).is_none()))
    };
    for group in (1..pattern.groups.len()).filter(may_be_stale) {
        match steps.last_mut() {
            Some(Step::Clear(groups)) if groups.end == group => groups.end += 1,
            _ => steps.push(Step::Clear(group..group + 1)),
        }
    }
    steps.extend(rule.moves_start().then_some(Step::Mark(0)));
    steps.extend(compiler.atomic(&rule.nodes, &Next::Accept));
    steps.extend(rule.moves_start().then_some(Step::MoveStart));
    totals.slots = totals.slots.max(compiler.slots);
    totals.points = compiler.points.unwrap_or(totals.points);
    steps
}

pub(super) struct Compiler<'a> {
    pub is_bytes: bool,
    pub called: &'a [(usize, Vec<Node>)],
    groups: Vec<Slots>,
    /// The groups from this one on are those of lists.
    first_list: usize,
    slots: usize,
    /// `None` for a plain pattern, which has the automaton instead of a memo.
    points: Option<usize>,
}

/// How a group is recorded.
struct Slots {
    /// Whether a value from an abandoned path could be seen, and so must be undone. Any other group
    /// is simply written or cleared again.
    is_volatile: bool,
    /// If a backreference may read the group before it closes: the slot for its start until then.
    pending: Option<usize>,
}

impl Compiler<'_> {
    fn find_volatile(&mut self, nodes: &[Node], is_unsure: bool, closed: &mut [bool]) {
        for node in nodes {
            match *node {
                Node::Close(group) => {
                    closed[group] = true;
                    self.groups[group].is_volatile |= is_unsure;
                }
                Node::Backref { group, .. }
                    if (!closed[group] || !self.called.is_empty())
                        && self.groups[group].pending.is_none() =>
                {
                    self.groups[group] =
                        Slots { is_volatile: true, pending: Some(self.register()) };
                }
                _ => {}
            }
            let unsettles =
                matches!(node, Node::Repeat { .. } | Node::Around { negated: true, .. });
            for child in node.children() {
                self.find_volatile(child, is_unsure || unsettles, closed);
            }
        }
    }

    /// A new slot.
    pub(super) fn register(&mut self) -> usize {
        self.slots += 1;
        self.slots - 1
    }

    /// A new number in the memo, if there is one.
    pub(super) fn point(&mut self) -> Option<usize> {
        self.points = Some(self.points? + 1);
        self.points
    }

    /// The groups that backreferences among the nodes read: each with its slots, and whether it is sure
    /// to be set by these nodes, so that no earlier value matters.
    pub(super) fn referenced(&self, nodes: &[Node]) -> Vec<(usize, Vec<usize>, bool)> {
        let mut groups: Vec<(usize, _, _)> = Vec::new();
        tree::walk(nodes, &mut |node| match *node {
            Node::Backref { group, .. } if groups.iter().all(|known| known.0 != group) => {
                let Slots { is_volatile, pending } = self.groups[group];
                let slots = [2 * group, 2 * group + 1].into_iter().chain(pending).collect();
                groups.push((
                    group,
                    slots,
                    !is_volatile && tree::group_body(nodes, group).is_some(),
                ));
            }
            _ => {}
        });
        groups
    }

    /// The slots that a called group may write.
    pub(super) fn callers(&self) -> Range<usize> {
        let has_marks = self.called.iter().any(|(_, body)| tree::any(body, &Node::is_group_mark));
        2 * if has_marks { 1 } else { self.groups.len() }..self.slots
    }

    /// The slots of the groups inside a node, as far as any must be undone.
    fn inner_slots(&self, node: &Node) -> Range<usize> {
        let is_volatile = |group: usize| self.groups[group].is_volatile;
        let groups = tree::group_range(core::slice::from_ref(node), &is_volatile);
        2 * groups.start..2 * groups.end
    }

    /// The slots that a deterministic node may write, and that backtracking past it must undo.
    pub(super) fn volatile_slots(&self, node: &Node) -> Range<usize> {
        match *node {
            Node::Open(group) | Node::Close(group) if !self.groups[group].is_volatile => 0..0,
            Node::Open(group) => {
                let slot = self.groups[group].pending.unwrap_or(2 * group);
                slot..slot + 1
            }
            Node::Close(group) => {
                2 * group + usize::from(self.groups[group].pending.is_none())..2 * group + 2
            }
            _ => self.inner_slots(node),
        }
    }

    /// The first way in which the nodes match. What is unknown after them is a look-behind's end.
    fn atomic(&mut self, nodes: &[Node], after: &Next<'_>) -> Vec<Step> {
        let (head, tail) =
            nodes.split_at(nodes.iter().take_while(|node| node.is_deterministic()).count());
        let mut steps = self.straight(head, &Next::Nodes(tail, after));
        if !tail.is_empty() {
            steps.push(self.machine(tail, after));
        } else if let Next::Unknown = after {
            steps.push(Step::Arrive);
        }
        steps
    }

    fn straight(&mut self, nodes: &[Node], after: &Next<'_>) -> Vec<Step> {
        let mut steps = Vec::new();
        for (at, node) in nodes.iter().enumerate() {
            self.deterministic(node, &Next::Nodes(&nodes[at + 1..], after), &mut steps);
        }
        steps
    }

    pub(super) fn deterministic(&mut self, node: &Node, next: &Next<'_>, steps: &mut Vec<Step>) {
        match node {
            Node::Literal(literal) => steps.push(Step::Literal(literal.clone())),
            Node::Look(look) => steps.push(Step::Look(*look)),
            &Node::Backref { group, case, .. } => steps.push(Step::Backref { group, case }),
            &Node::Open(group) => {
                steps.push(Step::Mark(self.groups[group].pending.unwrap_or(2 * group)))
            }
            &Node::Close(group) if group >= self.first_list => {
                steps.push(Step::Round { list: group - self.first_list, slot: 2 * group })
            }
            &Node::Close(group) => {
                steps.extend(
                    self.groups[group].pending.map(|from| Step::Copy { from, to: 2 * group }),
                );
                steps.push(Step::Mark(2 * group + 1));
            }
            Node::Clear(groups) => steps.push(Step::Clear(groups.clone())),
            Node::Run(run) if run.greed == Greed::Shortest => {
                let least = take(&run.class, Count::exactly(run.count.min));
                steps.extend(skipping(run, [least, vec![until(&run.class, next)]].concat()));
            }
            Node::Run(run) => steps.extend(skipping(run, take(&run.class, run.count))),
            Node::Call { .. } => unreachable!("a call is not deterministic"),
            Node::Alternation { branches, branching } => {
                let compiled =
                    branches.iter().map(|branch| self.straight(branch, next)).collect::<Vec<_>>();
                // A branch that consumes nothing matches even where the next byte selects another.
                let is_switch = branches.len() > 2 || Reach::of(&branches[0]).min == 0;
                steps.push(match branching {
                    Branching::Predictive(firsts) if is_switch => {
                        Step::Switch(firsts.iter().copied().zip(compiled).collect())
                    }
                    _ => Step::FirstOf { branches: compiled, slots: self.inner_slots(node) },
                });
            }
            Node::Repeat { body, count, .. } => {
                let body = self
                    .straight(body, &Next::Loop { body, may_leave: count.min <= 1, after: next });
                steps.push(Step::Loop { body, count: *count, slots: self.inner_slots(node) });
            }
            Node::Atomic(body) => steps.extend(self.atomic(body, &Next::Accept)),
            Node::Around { body, behind, negated } => {
                let slots = self.inner_slots(node);
                let body = if *behind {
                    self.behind(body, slots.clone())
                } else {
                    self.atomic(body, &Next::Accept)
                };
                steps.push(Step::Around { body, negated: *negated, slots });
            }
        }
    }

    fn behind(&mut self, nodes: &[Node], slots: Range<usize>) -> Vec<Step> {
        let (reach, body) = (Reach::of(nodes), self.atomic(nodes, &Next::Unknown));
        let back = match (reach.exact(), tree::characters(nodes)) {
            (Some(bytes), _) => Step::BackBytes(bytes),
            (_, Some(characters)) if !self.is_bytes => Step::BackCharacters(characters),
            _ => {
                let inside = if self.is_bytes { ByteSet::EMPTY } else { ByteSet::CONTINUATION };
                let starts = First::of(nodes).bytes & !inside;
                let farthest_first = tree::any(nodes, &Node::is_group_mark);
                return vec![Step::Behind { body, reach, starts, farthest_first, slots }];
            }
        };
        [vec![back], body].concat()
    }
}

/// As many members as there are, within the count.
pub(super) fn take(class: &Class, count: Count) -> Vec<Step> {
    let class = class.clone();
    match (count.min, count.max) {
        (0, Some(0)) => vec![],
        (1, Some(1)) => vec![Step::One(class)],
        (min, Some(max)) => vec![Step::Counted { class, min, max }],
        (0, None) => vec![Step::Any(class)],
        (1, None) => vec![Step::Some(class)],
        (min, None) => {
            vec![Step::Counted { class: class.clone(), min, max: min }, Step::Any(class)]
        }
    }
}

/// A lazy run's way to the next place where what follows could match.
pub(super) fn until(class: &Class, next: &Next<'_>) -> Step {
    let literal = next.literal().map_or(Vec::new(), |(literal, _)| literal.to_vec());
    Step::Until { class: class.clone(), skip: class.without_first(next.first().bytes), literal }
}

/// Steps that move along a run, made to note how far they got if the run has a skip.
pub(super) fn skipping(run: &Run, body: Vec<Step>) -> Vec<Step> {
    let Some(Skip { before, must_end }) = run.skip else { return body };
    let resume = match run.count.max {
        None => Resume::AtEnd { before },
        Some(max) if must_end => Resume::AtLastMembers { class: run.class.clone(), max },
        Some(_) => Resume::IfEnded { before, class: run.class.clone() },
    };
    vec![Step::Skipping { body, resume }]
}
