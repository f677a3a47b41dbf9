//! One name in several branches: at most one of its groups may take part in a match.
//!
//! `(?<n>\d+)px|#(?<n>\w+)` is fine, and `n` is never absent. In `(?<n>a)(?<n>b)` both groups take part,
//! and in `(?:(?<n>a)|(?<n>b))+` both can, in different rounds.

use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use regex_syntax::ast::Ast;

use crate::message::Problem;
use crate::pattern::groups::{self, Group, Mark};
use crate::pattern::marks;

/// How a part of the pattern uses a name.
#[derive(Clone, Copy)]
struct Use {
    /// The number of the first group with that name in the whole pattern.
    name: usize,
    /// Whether a group of that name takes part whenever this part does.
    is_sure: bool,
    /// The numbers of the first and the last such group in it.
    first: usize,
    last: usize,
}

type Uses = Vec<Use>;

/// A group that can take part along with an earlier one of its name.
struct Clash {
    group: usize,
    is_in_loop: bool,
}

/// Finds which names can be absent. `places` has those of the groups' names.
pub fn check(
    ast: &Ast,
    marks: &[Mark],
    groups: &mut [Group],
    places: &[Range<usize>],
) -> Result<(), Problem> {
    let uses = Walk { marks, groups }.uses(ast).map_err(|Clash { group, is_in_loop }| {
        let name = groups[group].name.as_deref().unwrap_or_default();
        let when = if is_in_loop { ", in different rounds of a loop" } else { "" };
        Problem::at(
            places[group].clone(),
            format!("two groups are named `{name}`, and both can take part in a match{when}"),
            "a name is one field of the captures, so only the branches of an alternation can share \
             it; give this group another",
        )
    })?;
    for used in uses {
        let name = groups[used.name].name.clone();
        for group in groups.iter_mut().filter(|group| group.name == name) {
            group.is_name_optional = !used.is_sure;
        }
    }
    Ok(())
}

struct Walk<'a> {
    marks: &'a [Mark],
    groups: &'a [Group],
}

impl Walk<'_> {
    fn uses(&self, ast: &Ast) -> Result<Uses, Clash> {
        let parts = match ast {
            Ast::Concat(concat) => &concat.asts[..],
            Ast::Alternation(alternation) => &alternation.asts[..],
            Ast::Group(group) => core::slice::from_ref(&*group.ast),
            Ast::Repetition(repetition) => core::slice::from_ref(&*repetition.ast),
            _ => &[],
        };
        let mut all = Uses::new();
        for (at, part) in parts.iter().enumerate() {
            match ast {
                Ast::Alternation(_) if at > 0 => either(&mut all, self.uses(part)?),
                _ => both(&mut all, self.uses(part)?)?,
            }
        }
        self.enclose(ast, all)
    }

    /// The uses of a group or a repeat, given those of its body.
    fn enclose(&self, ast: &Ast, mut uses: Uses) -> Result<Uses, Clash> {
        let is_optional = match ast {
            Ast::Repetition(repetition) => {
                let (min, max) = marks::count(repetition);
                if max > 1
                    && let Some(used) = uses.iter().find(|used| used.first != used.last)
                {
                    return Err(Clash { group: used.last, is_in_loop: true });
                }
                min == 0
            }
            Ast::Group(group) => match group.capture_index().map(|at| self.marks[at as usize]) {
                Some(Mark::Group(number)) => {
                    let mut own = Uses::new();
                    if let Some(name) = &self.groups[number].name
                        && let Some(name) = groups::find(self.groups, name)
                    {
                        own.push(Use { name, is_sure: true, first: number, last: number });
                    }
                    return both(&mut own, uses).map(|()| own);
                }
                mark => matches!(mark, Some(Mark::Around { negated: true, .. })),
            },
            _ => false,
        };
        uses.iter_mut().for_each(|used| used.is_sure &= !is_optional);
        Ok(uses)
    }
}

fn position(uses: &[Use], name: usize) -> Option<usize> {
    uses.iter().position(|used| used.name == name)
}

fn both(all: &mut Uses, next: Uses) -> Result<(), Clash> {
    for used in next {
        if position(all, used.name).is_some() {
            return Err(Clash { group: used.first, is_in_loop: false });
        }
        all.push(used);
    }
    Ok(())
}

fn either(all: &mut Uses, next: Uses) {
    for used in all.iter_mut() {
        used.is_sure &= position(&next, used.name).is_some_and(|at| next[at].is_sure);
    }
    for used in next {
        match position(all, used.name) {
            Some(at) => all[at].last = used.last,
            None => all.push(Use { is_sure: false, ..used }),
        }
    }
}
