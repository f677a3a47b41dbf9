//! From the tree of `regex-syntax` to ours.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use regex_syntax::hir::{self, Hir, HirKind};
use rxmacro_syntax::pattern;
use rxmacro_syntax::pattern::groups::{Group, Mark};

use crate::tree::{self, ByteSet, Case, Class, Count, First, Greed, Look, Node, Reach};

/// A checked pattern as a tree. `rxmacro-syntax` describes the other fields.
#[derive(Debug)]
pub struct Pattern {
    pub source: String,
    pub is_bytes: bool,
    pub has_extensions: bool,
    pub is_extended: bool,
    pub groups: Vec<Group>,
    pub nodes: Vec<Node>,
    pub size: u64,
    /// False only if it is certain that the rule reads no group but the whole match.
    pub reads_groups: bool,
    /// The groups of each name whose rounds are collected.
    pub lists: Vec<Vec<usize>>,
}

impl Pattern {
    pub fn lower(checked: pattern::Pattern) -> Pattern {
        let pattern::Pattern {
            source,
            is_bytes,
            has_extensions,
            is_extended,
            groups,
            hir,
            marks,
            size,
        } = checked;
        let has_backrefs = marks.iter().any(|mark| matches!(mark, Mark::Backref(_)));
        let closed = has_backrefs.then(BTreeMap::new);
        let mut nodes = Lowering { marks: &marks, closed, classes: Vec::new() }.sequence(&hir);
        narrow_calls(&mut nodes);
        Pattern {
            source,
            is_bytes,
            has_extensions,
            is_extended,
            groups,
            nodes,
            size,
            reads_groups: true,
            lists: Vec::new(),
        }
    }

    /// How many groups have slots. Each list has one of its own, after the user's.
    pub fn width(&self) -> usize {
        self.groups.len() + self.lists.len()
    }

    /// The group that starts where the attempt did, from where a replay finds the rounds. If a `\K`
    /// moves group 0, that is the first after the user's, which a search has no other use for.
    pub fn origin(&self) -> usize {
        let is_moved = || tree::any(&self.nodes, &|node| *node == Node::Open(0));
        if !self.lists.is_empty() && is_moved() { self.groups.len() } else { 0 }
    }

    /// For tests: a pattern that is known to be sound.
    #[doc(hidden)]
    pub fn parse(source: &str, is_bytes: bool) -> Pattern {
        Pattern::lower(pattern::parse(source.as_bytes(), is_bytes).pattern.unwrap())
    }
}

/// Tells each call what its group can match. Every round starts from bounds that are safe, and so
/// gives safe ones; it takes a round for each level of calls to make them tight.
fn narrow_calls(nodes: &mut Vec<Node>) {
    const ROUNDS: usize = 8;
    let mut bounds = BTreeMap::new();
    tree::walk(nodes, &mut |node| {
        if let &Node::Call { group, reach, first } = node {
            bounds.insert(group, (reach, first));
        }
    });
    for _ in 0..ROUNDS.min(2 * bounds.len()) {
        for (&group, bounds) in &mut bounds {
            let body = tree::group_body(nodes, group).unwrap_or_default();
            *bounds = (Reach::of(body), First::of(body));
        }
        tree::edit(nodes, &mut |nodes| {
            for node in nodes {
                if let Node::Call { group, reach, first } = node {
                    (*reach, *first) = bounds[group];
                }
            }
        });
    }
}

fn look(look: hir::Look) -> Look {
    macro_rules! by_name {
        ($($name:ident)*) => {
            match look {
                $(hir::Look::$name => Look::$name,)*
            }
        };
    }
    by_name!(
        Start End StartLF EndLF StartCRLF EndCRLF
        WordAscii WordAsciiNegate WordStartAscii WordEndAscii WordStartHalfAscii WordEndHalfAscii
        WordUnicode WordUnicodeNegate WordStartUnicode WordEndUnicode WordStartHalfUnicode WordEndHalfUnicode
    )
}

struct Lowering<'a> {
    marks: &'a [Mark],
    /// If there are backreferences: what each group so far can match.
    closed: Option<BTreeMap<usize, Reach>>,
    /// The latest classes, since most patterns use the same few again.
    classes: Vec<(&'a hir::Class, Class)>,
}

impl<'a> Lowering<'a> {
    fn sequence(&mut self, hir: &'a Hir) -> Vec<Node> {
        let mut nodes = Vec::new();
        self.append(hir, &mut nodes);
        nodes
    }

    fn append(&mut self, hir: &'a Hir, nodes: &mut Vec<Node>) {
        match hir.kind() {
            HirKind::Empty => {}
            HirKind::Literal(literal) => nodes.push(Node::Literal(literal.0.to_vec())),
            HirKind::Class(class) => nodes.push(Node::one(self.class(class))),
            HirKind::Look(assertion) => nodes.push(Node::Look(look(*assertion))),
            HirKind::Concat(parts) => parts.iter().for_each(|part| self.append(part, nodes)),
            HirKind::Alternation(branches) => {
                let branches = branches.iter().map(|branch| self.sequence(branch)).collect();
                nodes.push(Node::alternation(branches));
            }
            HirKind::Repetition(repetition) => nodes.push(self.repetition(repetition)),
            HirKind::Capture(capture) => {
                self.marked(self.marks[capture.index as usize], &capture.sub, nodes)
            }
        }
    }

    fn class(&mut self, class: &'a hir::Class) -> Class {
        if let Some((_, known)) =
            self.classes.iter().rev().take(32).find(|(known, _)| *known == class)
        {
            return known.clone();
        }
        let new = Class::from_hir(class);
        self.classes.push((class, new.clone()));
        new
    }

    fn repetition(&mut self, repetition: &'a hir::Repetition) -> Node {
        let count = Count { min: repetition.min, max: repetition.max };
        let greed = if repetition.greedy { Greed::Greedy } else { Greed::Lazy };
        let body = self.sequence(&repetition.sub);
        match (tree::lone_class(&body), count, greed) {
            (Some(class), ..) => Node::run(class, count, greed),
            (None, Count { min: 0, max: Some(1) }, Greed::Greedy) => {
                Node::alternation(vec![body, Vec::new()])
            }
            (None, Count { min: 0, max: Some(1) }, _) => Node::alternation(vec![Vec::new(), body]),
            (None, ..) => Node::Repeat { body, count, greed },
        }
    }

    fn marked(&mut self, mark: Mark, body: &'a Hir, nodes: &mut Vec<Node>) {
        let node = match mark {
            Mark::Group(group) => {
                nodes.push(Node::Open(group));
                let start = nodes.len();
                self.append(body, nodes);
                if let Some(closed) = &mut self.closed {
                    closed.insert(group, Reach::of(&nodes[start..]));
                }
                Node::Close(group)
            }
            Mark::Around { behind, negated } => {
                Node::Around { body: self.sequence(body), behind, negated }
            }
            Mark::Atomic => Node::Atomic(self.sequence(body)),
            Mark::Backref(group) => {
                let case = match body.kind() {
                    HirKind::Class(hir::Class::Unicode(_)) => Case::FoldUnicode,
                    HirKind::Class(hir::Class::Bytes(_)) => Case::FoldAscii,
                    _ => Case::Exact,
                };
                let known = self.closed.as_ref().and_then(|closed| closed.get(&group).copied());
                let reach = match known {
                    Some(reach) if case == Case::Exact => reach,
                    Some(reach) => Reach { bytes: ByteSet::ALL, ..reach },
                    None => Reach::ANYTHING,
                };
                Node::Backref { group, case, reach }
            }
            Mark::Call(group) => Node::Call { group, reach: Reach::ANYTHING, first: First::ANY },
            Mark::Keep => Node::Open(0),
        };
        nodes.push(node);
    }
}
