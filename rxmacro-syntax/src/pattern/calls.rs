//! Refusing calls that could recur for ever.
//!
//! Matching ends if each way from a group back into itself moves forward in the text. So there must
//! be no cycle of calls that are all made before anything is read, and no cycle through a
//! look-behind, which moves back.
//!
//! `\((?0)?\)` reads a bracket first, and is fine. `(?0)?a` is left recursion, and is refused.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use regex_syntax::hir::{Hir, HirKind};

use crate::message::Problem;
use crate::pattern::groups::Mark;
use crate::pattern::hints;
use crate::pattern::marks::Marks;

/// A way from one group into another: a call, or a group that stands in it.
#[derive(Clone, Copy)]
struct Edge {
    to: usize,
    /// The index of its mark.
    mark: usize,
    /// Whether it can be taken with nothing read since the start of the group.
    is_first: bool,
    is_behind: bool,
}

pub fn check(hir: &Hir, marks: &Marks, groups: usize) -> Result<(), Problem> {
    let Marks { marks, places, .. } = marks;
    if !marks.iter().any(|mark| matches!(mark, Mark::Call(_))) {
        return Ok(());
    }
    if marks.contains(&Mark::Call(0))
        && let Some(keep) = marks.iter().position(|&mark| mark == Mark::Keep)
    {
        return Err(hints::called_keep(places[keep].clone()));
    }

    // Whether a call can be empty depends on its group, so this goes on until nothing more is found.
    let mut walk = Walk { marks, can_be_empty: vec![false; groups], edges: Vec::new() };
    loop {
        let before = walk.can_be_empty.clone();
        walk.edges = vec![Vec::new(); groups];
        walk.can_be_empty[0] = walk.visit(hir, 0, true, false);
        if walk.can_be_empty == before {
            break;
        }
    }

    for (from, edges) in walk.edges.iter().enumerate() {
        for edge in edges {
            let place = || places[edge.mark].clone();
            if edge.is_behind && walk.reaches(edge.to, from, |_| true) {
                return Err(hints::call_behind(place()));
            }
            // Each cycle has a call, which is the place to show.
            let is_call = matches!(marks[edge.mark], Mark::Call(_));
            if is_call && edge.is_first && walk.reaches(edge.to, from, |edge| edge.is_first) {
                return Err(hints::endless_call(place()));
            }
        }
    }
    Ok(())
}

struct Walk<'a> {
    marks: &'a [Mark],
    /// For each group.
    can_be_empty: Vec<bool>,
    edges: Vec<Vec<Edge>>,
}

impl Walk<'_> {
    /// Notes the edges in a part of `group`, and tells whether that part can be empty.
    fn visit(&mut self, hir: &Hir, group: usize, is_first: bool, is_behind: bool) -> bool {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => true,
            HirKind::Literal(_) | HirKind::Class(_) => false,
            HirKind::Repetition(repetition) => {
                self.visit(&repetition.sub, group, is_first, is_behind) || repetition.min == 0
            }
            HirKind::Concat(parts) => {
                let mut is_empty = true;
                for part in parts {
                    is_empty &= self.visit(part, group, is_first && is_empty, is_behind);
                }
                is_empty
            }
            HirKind::Alternation(branches) => {
                let mut is_empty = false;
                for branch in branches {
                    is_empty |= self.visit(branch, group, is_first, is_behind);
                }
                is_empty
            }
            HirKind::Capture(capture) => {
                let mark = capture.index as usize;
                if let Mark::Group(to) | Mark::Call(to) = self.marks[mark] {
                    self.edges[group].push(Edge { to, mark, is_first, is_behind });
                }
                match self.marks[mark] {
                    Mark::Group(inner) => {
                        self.can_be_empty[inner] = self.visit(&capture.sub, inner, true, false);
                        self.can_be_empty[inner]
                    }
                    Mark::Call(other) | Mark::Backref(other) => self.can_be_empty[other],
                    Mark::Around { behind, .. } => {
                        self.visit(&capture.sub, group, is_first, is_behind || behind);
                        true
                    }
                    Mark::Atomic => self.visit(&capture.sub, group, is_first, is_behind),
                    Mark::Keep => true,
                }
            }
        }
    }

    fn reaches(&self, from: usize, to: usize, may_take: fn(&Edge) -> bool) -> bool {
        let (mut seen, mut pending) = (vec![false; self.edges.len()], vec![from]);
        while let Some(group) = pending.pop() {
            if !mem::replace(&mut seen[group], true) {
                let edges = self.edges[group].iter().filter(|edge| may_take(edge));
                pending.extend(edges.map(|edge| edge.to));
            }
        }
        seen[to]
    }
}
