//! A pattern's groups: their numbers and names, and which can be absent.
//!
//! These are read from the syntax tree, because later forms drop a group such as `(x){0}`.

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use regex_syntax::ast::{self, Ast, GroupKind, RepetitionKind, RepetitionRange};

use crate::extension::{Extension, Sites};
use crate::problem::{Problem, range};
use crate::{hints, limits};

#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub name: Option<String>,
    /// Whether there can be a match in which it takes no part.
    pub is_optional: bool,
    /// Whether there can be a match in which no group of its name takes part.
    pub is_name_optional: bool,
}

/// A name, which is one field of the captures. At most one of its groups takes part in a match.
#[derive(Debug, PartialEq)]
pub struct Name<'a> {
    pub name: &'a str,
    /// In rising order. There are several if the name stands in several branches of an alternation.
    pub numbers: Vec<usize>,
    /// Whether there can be a match in which none of them takes part.
    pub is_optional: bool,
}

/// Each name once, in the order of the pattern.
pub fn names(groups: &[Group]) -> Vec<Name<'_>> {
    let mut names: Vec<Name<'_>> = Vec::new();
    for (number, group) in groups.iter().enumerate() {
        let Some(name) = group.name.as_deref() else { continue };
        match names.iter_mut().find(|known| known.name == name) {
            Some(known) => known.numbers.push(number),
            None => names.push(Name {
                name,
                numbers: vec![number],
                is_optional: group.is_name_optional,
            }),
        }
    }
    names
}

/// What a capturing group stands for once [`number`] has run. Its index is its place in a list of
/// these.
#[derive(Clone, Copy, Debug)]
pub enum Mark {
    Group(usize),
    Around {
        behind: bool,
        negated: bool,
    },
    Atomic,
    /// Its body is one letter, from whose translation the flags at that place can be read.
    Backref(usize),
    /// Matches the pattern of this group here; 0 is the whole pattern. Its body means nothing.
    Call(usize),
    /// `\K`: the match starts here. Its body means nothing.
    Keep,
}

/// Lists the groups, and makes each group and each extension a capturing group with a [`Mark`].
pub fn number(
    ast: &mut Ast,
    source: &str,
    sites: Sites,
    problems: &mut Vec<Problem>,
) -> Result<(Vec<Group>, Vec<Mark>), Problem> {
    let whole = Group { name: None, is_optional: false, is_name_optional: false };
    let mut walk = Walk {
        source,
        sites,
        problems,
        groups: vec![whole],
        marks: vec![Mark::Group(0)],
        backrefs: Vec::new(),
        tables: 0,
    };
    walk.visit(ast, false);
    let Walk { sites, groups, mut marks, backrefs, tables, .. } = walk;
    limits::groups(groups.len() - 1)?;
    limits::tables(tables)?;

    for (mark, target, place) in backrefs {
        match find(&groups, &target) {
            Some(0) | None => {
                let help = match target.parse::<usize>() {
                    Ok(_) => count(&groups),
                    Err(_) => suggest(&groups, &target, |name| format!(r"\k<{name}>")),
                };
                problems.push(Problem::at(
                    place,
                    format!("this refers to group `{target}`, which does not exist"),
                    help,
                ));
            }
            Some(group) => marks[mark] = Mark::Backref(group),
        }
    }
    // What the walk did not meet as a group was inside brackets.
    for (_, place) in sites.into_values() {
        let help =
            r"for any character but that of a group, write `(?!\1).`; for a character code, `\x01`";
        problems.push(Problem::at(place, "a backreference cannot stand in a class", help));
    }
    Ok((groups, marks))
}

struct Walk<'a> {
    source: &'a str,
    sites: Sites,
    problems: &'a mut Vec<Problem>,
    groups: Vec<Group>,
    marks: Vec<Mark>,
    /// The mark, the target and the place of each, to be resolved once all groups are known.
    backrefs: Vec<(usize, String, Range<usize>)>,
    /// How many classes there are that may stand for a Unicode table.
    tables: usize,
}

impl Walk<'_> {
    fn visit(&mut self, ast: &mut Ast, is_optional: bool) {
        match ast {
            Ast::Concat(concat) => {
                concat.asts.iter_mut().for_each(|ast| self.visit(ast, is_optional))
            }
            Ast::Alternation(alternation) => {
                alternation.asts.iter_mut().for_each(|ast| self.visit(ast, true))
            }
            Ast::Group(group) => self.group(group, is_optional),
            Ast::Repetition(repetition) => {
                if let Ast::Repetition(inner) = &*repetition.ast
                    && !matches!(*inner.ast, Ast::Repetition(_))
                {
                    self.problems.push(hints::stacked(
                        self.source,
                        range(&inner.span),
                        range(&repetition.op.span),
                    ));
                }
                use RepetitionRange::{AtLeast, Bounded, Exactly};
                let is_required = matches!(
                    repetition.op.kind,
                    RepetitionKind::OneOrMore
                        | RepetitionKind::Range(Exactly(1..) | AtLeast(1..) | Bounded(1.., _))
                );
                self.visit(&mut repetition.ast, is_optional || !is_required);
            }
            Ast::ClassUnicode(_) | Ast::ClassPerl(_) => self.tables += 1,
            Ast::ClassBracketed(class) => {
                let text = &self.source[range(&class.span)];
                self.tables += [r"\w", r"\W", r"\p", r"\P"]
                    .iter()
                    .map(|escape| text.matches(escape).count())
                    .sum::<usize>();
            }
            _ => {}
        }
    }

    fn group(&mut self, group: &mut ast::Group, mut is_optional: bool) {
        let index = self.marks.len();
        let mark = match self.sites.remove(&group.span.start.offset) {
            Some((Extension::Around { behind, negated }, _)) => {
                is_optional |= negated;
                Mark::Around { behind, negated }
            }
            Some((Extension::Atomic, _)) => Mark::Atomic,
            Some((Extension::Backref(target), place)) => {
                self.backrefs.push((index, target, place));
                *group.ast = Ast::literal(ast::Literal {
                    span: group.span,
                    kind: ast::LiteralKind::Verbatim,
                    c: 'a',
                });
                Mark::Backref(0)
            }
            None => {
                let name = match &mut group.kind {
                    GroupKind::NonCapturing(_) => return self.visit(&mut group.ast, is_optional),
                    GroupKind::CaptureIndex(_) => None,
                    GroupKind::CaptureName { name, .. } => {
                        self.problems.extend(check_name(&name.name, range(&name.span)));
                        Some(mem::take(&mut name.name))
                    }
                };
                self.groups.push(Group { name, is_optional, is_name_optional: is_optional });
                Mark::Group(self.groups.len() - 1)
            }
        };
        self.marks.push(mark);
        group.kind = GroupKind::CaptureIndex(index as u32);
        self.visit(&mut group.ast, is_optional);
    }
}

fn check_name(name: &str, place: Range<usize>) -> Option<Problem> {
    let is_fit = |(at, c): (usize, char)| match at {
        0 => c == '_' || unicode_ident::is_xid_start(c),
        _ => unicode_ident::is_xid_continue(c),
    };
    let better = match name {
        "_" => "group".to_owned(),
        "self" | "Self" | "super" | "crate" => format!("{name}_"),
        _ if name.char_indices().all(is_fit) => return None,
        _ => name.char_indices().map(|(at, c)| if is_fit((at, c)) { c } else { '_' }).collect(),
    };
    let message =
        format!("`{name}` cannot name a group, because it cannot name a field of the captures");
    Some(Problem::at(place, message, format!("use another name, such as `{better}`")))
}

/// The group with this number, or the first with this name.
pub fn find(groups: &[Group], name: &str) -> Option<usize> {
    if name.bytes().all(|byte| byte.is_ascii_digit()) {
        return name.parse().ok().filter(|&number| number < groups.len());
    }
    groups.iter().position(|group| group.name.as_deref() == Some(name))
}

/// What to write for an unknown name. `spell` shows a name as it is written at that place.
pub fn suggest(groups: &[Group], unknown: &str, spell: fn(&str) -> String) -> String {
    let names = || groups.iter().filter_map(|group| group.name.as_deref());
    let distance = |name: &&str| edits(&name.to_lowercase(), &unknown.to_lowercase());
    let Some(nearest) = names().min_by_key(distance) else {
        return format!("the pattern has no named groups; name one with `(?<{unknown}>…)`");
    };
    let all: Vec<String> = names().take(12).map(|name| format!("`{name}`")).collect();
    match all.len() {
        1 => format!("did you mean `{}`?", spell(nearest)),
        _ => format!("did you mean `{}`? The named groups are {}", spell(nearest), all.join(", ")),
    }
}

pub fn count(groups: &[Group]) -> String {
    match groups.len() - 1 {
        0 => "the pattern has no groups".to_owned(),
        1 => "the pattern has only group 1".to_owned(),
        last => format!("the pattern has groups 1 to {last}"),
    }
}

/// How many characters must be added, dropped, changed or swapped to turn one name into the other.
fn edits(a: &str, b: &str) -> usize {
    // A typo shows within the first few, and the work is quadratic.
    let [a, b] = [a, b].map(|name| Vec::from_iter(name.chars().take(64)));
    let mut rows = vec![Vec::from_iter(0..=b.len())];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let changed = rows[i][j] + usize::from(a[i] != b[j]);
            let is_swap = i > 0 && j > 0 && (a[i], a[i - 1]) == (b[j - 1], b[j]);
            let swapped = if is_swap { rows[i - 1][j - 1] + 1 } else { changed };
            row.push(changed.min(swapped).min(row[j] + 1).min(rows[i][j + 1] + 1));
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
