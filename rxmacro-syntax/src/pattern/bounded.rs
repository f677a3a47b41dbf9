//! Telling the extensions that only test the neighbourhood of a place from those that need a budget.
//!
//! Which methods a rule has depends on this, so it reads the syntax tree and no simplified form.
//!
//! `(?<=\d{3})` is bounded. `(?=\s+x)` is not, for its length; nor is `(?=(x))`, for its group.

use regex_syntax::ast::{Ast, Group, GroupKind};

use crate::message::range;
use crate::pattern::groups::Mark;
use crate::pattern::marks::count;

/// The most characters that the body of a bounded look-around can match.
const LONGEST: u32 = 255;

/// Whether each extension of a marked tree is a bounded look-around or a possessive repeat of one
/// class, and no endless loop has a body that can be empty. `text` is what the tree was parsed from.
pub fn is_bounded(ast: &Ast, text: &str, marks: &[Mark]) -> bool {
    Walk { text, marks }.part(ast).is_some()
}

/// What a part can match, in characters.
#[derive(Clone, Copy)]
struct Part {
    can_be_empty: bool,
    longest: u32,
    captures: bool,
}

const EMPTY: Part = Part { can_be_empty: true, longest: 0, captures: false };

struct Walk<'a> {
    text: &'a str,
    marks: &'a [Mark],
}

impl Walk<'_> {
    /// `None` if it is not bounded.
    fn part(&self, ast: &Ast) -> Option<Part> {
        match ast {
            Ast::Empty(_) | Ast::Flags(_) | Ast::Assertion(_) => Some(EMPTY),
            Ast::Concat(concat) => self.all(&concat.asts, EMPTY, |a, b| Part {
                can_be_empty: a.can_be_empty && b.can_be_empty,
                longest: a.longest.saturating_add(b.longest),
                captures: a.captures || b.captures,
            }),
            Ast::Alternation(alternation) => {
                self.all(&alternation.asts, Part { can_be_empty: false, ..EMPTY }, |a, b| Part {
                    can_be_empty: a.can_be_empty || b.can_be_empty,
                    longest: a.longest.max(b.longest),
                    captures: a.captures || b.captures,
                })
            }
            Ast::Repetition(repetition) => {
                let (body, (min, max)) = (self.part(&repetition.ast)?, count(repetition));
                let (can_be_empty, longest) =
                    (body.can_be_empty || min == 0, body.longest.saturating_mul(max));
                (max < u32::MAX || !body.can_be_empty).then_some(Part {
                    can_be_empty,
                    longest,
                    ..body
                })
            }
            Ast::Group(group) => self.group(group, self.part(&group.ast)?),
            _ => Some(Part { can_be_empty: false, longest: 1, captures: false }),
        }
    }

    fn all(&self, asts: &[Ast], mut all: Part, join: fn(Part, Part) -> Part) -> Option<Part> {
        for ast in asts {
            all = join(all, self.part(ast)?);
        }
        Some(all)
    }

    fn group(&self, group: &Group, body: Part) -> Option<Part> {
        let GroupKind::CaptureIndex(index) = group.kind else { return Some(body) };
        match (self.marks[index as usize], &*group.ast) {
            (Mark::Group(_) | Mark::Keep, _) => Some(Part { captures: true, ..body }),
            (Mark::Around { .. }, _) => {
                (body.longest <= LONGEST && !body.captures).then_some(EMPTY)
            }
            // The group that stands for a possessive repeat has the place of its `+`.
            (Mark::Atomic, Ast::Repetition(repetition))
                if &self.text[range(&group.span)] == "+" =>
            {
                is_class(&repetition.ast).then_some(body)
            }
            _ => None,
        }
    }
}

/// Whether it is one character or class, perhaps in groups that capture nothing.
fn is_class(mut ast: &Ast) -> bool {
    while let Ast::Group(group) = ast
        && !group.is_capturing()
    {
        ast = &group.ast;
    }
    use Ast::{ClassBracketed, ClassPerl, ClassUnicode, Dot, Literal};
    matches!(ast, Literal(_) | Dot(_) | ClassUnicode(_) | ClassPerl(_) | ClassBracketed(_))
}
