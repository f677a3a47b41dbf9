//! One name in several branches: at most one of its groups may take part in a match.

use alloc::collections::BTreeMap;
use alloc::format;
use core::ops::Range;

use regex_syntax::ast::Ast;

use crate::groups::{Group, Mark};
use crate::marks;
use crate::problem::Problem;

/// How a part of the pattern uses a name.
#[derive(Clone, Copy)]
struct Use {
    /// Whether a group of that name takes part whenever this part does.
    is_sure: bool,
    /// The numbers of the first and the last such group in it.
    first: usize,
    last: usize,
}

type Uses<'a> = BTreeMap<&'a str, Use>;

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
    let named = groups.to_vec();
    let uses = Walk { marks, groups: &named }.uses(ast).map_err(|Clash { group, is_in_loop }| {
        let name = named[group].name.as_deref().unwrap_or_default();
        let when = if is_in_loop { ", in different rounds of a loop" } else { "" };
        Problem::at(
            places[group].clone(),
            format!("two groups are named `{name}`, and both can take part in a match{when}"),
            "a name is one field of the captures, so only the branches of an alternation can share \
             it; give this group another",
        )
    })?;
    for group in groups {
        if let Some(name) = &group.name {
            group.is_name_optional = !uses.get(&**name).is_some_and(|used| used.is_sure);
        }
    }
    Ok(())
}

struct Walk<'a> {
    marks: &'a [Mark],
    groups: &'a [Group],
}

impl<'a> Walk<'a> {
    fn uses(&self, ast: &Ast) -> Result<Uses<'a>, Clash> {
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
    fn enclose(&self, ast: &Ast, mut uses: Uses<'a>) -> Result<Uses<'a>, Clash> {
        let is_optional = match ast {
            Ast::Repetition(repetition) => {
                let (min, max) = marks::count(repetition);
                if max > 1
                    && let Some(used) = uses.values().find(|used| used.first != used.last)
                {
                    return Err(Clash { group: used.last, is_in_loop: true });
                }
                min == 0
            }
            Ast::Group(group) => match group.capture_index().map(|at| self.marks[at as usize]) {
                Some(Mark::Group(number)) => {
                    let used = Use { is_sure: true, first: number, last: number };
                    let name = self.groups[number].name.as_deref();
                    let mut own = Uses::from_iter(name.map(|name| (name, used)));
                    return both(&mut own, uses).map(|()| own);
                }
                mark => matches!(mark, Some(Mark::Around { negated: true, .. })),
            },
            _ => false,
        };
        uses.values_mut().for_each(|used| used.is_sure &= !is_optional);
        Ok(uses)
    }
}

fn both<'a>(all: &mut Uses<'a>, next: Uses<'a>) -> Result<(), Clash> {
    next.into_iter().try_for_each(|(name, used)| match all.insert(name, used) {
        Some(_) => Err(Clash { group: used.first, is_in_loop: false }),
        None => Ok(()),
    })
}

fn either<'a>(all: &mut Uses<'a>, next: Uses<'a>) {
    for (name, used) in all.iter_mut() {
        used.is_sure &= next.get(name).is_some_and(|other| other.is_sure);
    }
    for (name, used) in next {
        all.entry(name).or_insert(Use { is_sure: false, ..used }).last = used.last;
    }
}
