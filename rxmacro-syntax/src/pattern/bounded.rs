//! Telling the extensions that only test the neighbourhood of a place from those that need a budget.
//!
//! Which methods a rule has depends on this, so it reads the syntax tree and no simplified form.
//!
//! `(?<=\d{3})` is bounded. `(?=\s+x)` is not, for its length; nor is `(?=(x))`, for its group.

use alloc::vec::Vec;

use regex_syntax::ast::{self, Ast, Group, GroupKind, Span, Visitor};

use crate::message::range;
use crate::pattern::groups::Mark;
use crate::pattern::marks::count;

/// The most characters that the body of a bounded look-around can match.
const LONGEST: u32 = 255;

/// What makes a pattern extended, and where.
pub type Unbounded = (&'static str, Span);

/// Checks that each extension of a marked tree is a bounded look-around or a possessive repeat of one
/// class, and that no endless loop has a body that can be empty. `text` is what the tree was parsed from.
pub fn check(ast: &Ast, text: &str, marks: &[Mark]) -> Result<(), Unbounded> {
    ast::visit(ast, Walk { text, marks, parts: Vec::new() })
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
    /// Those that have been visited, and whose parent has not.
    parts: Vec<Part>,
}

impl Visitor for Walk<'_> {
    type Output = ();
    type Err = Unbounded;

    fn finish(self) -> Result<(), Unbounded> {
        Ok(())
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<(), Unbounded> {
        let part = match ast {
            Ast::Empty(_) | Ast::Flags(_) | Ast::Assertion(_) => EMPTY,
            Ast::Concat(concat) => self.join(concat.asts.len(), |a, b| Part {
                can_be_empty: a.can_be_empty && b.can_be_empty,
                longest: a.longest.saturating_add(b.longest),
                captures: a.captures || b.captures,
            }),
            Ast::Alternation(alternation) => self.join(alternation.asts.len(), |a, b| Part {
                can_be_empty: a.can_be_empty || b.can_be_empty,
                longest: a.longest.max(b.longest),
                captures: a.captures || b.captures,
            }),
            Ast::Repetition(repetition) => {
                let (body, (min, max)) = (self.body(), count(repetition));
                let (can_be_empty, longest) =
                    (body.can_be_empty || min == 0, body.longest.saturating_mul(max));
                if max == u32::MAX && body.can_be_empty {
                    let what = "beside an extension, an endless repeat of what can be empty";
                    return Err((what, repetition.span));
                }
                Part { can_be_empty, longest, ..body }
            }
            Ast::Group(group) => {
                let body = self.body();
                self.group(group, body)?
            }
            _ => Part { can_be_empty: false, longest: 1, captures: false },
        };
        self.parts.push(part);
        Ok(())
    }
}

impl Walk<'_> {
    fn body(&mut self) -> Part {
        self.parts.pop().expect("a body is visited first")
    }

    /// Makes one of the last so many parts.
    fn join(&mut self, count: usize, join: fn(Part, Part) -> Part) -> Part {
        self.parts.drain(self.parts.len() - count..).reduce(join).unwrap_or(EMPTY)
    }

    fn group(&self, group: &Group, body: Part) -> Result<Part, Unbounded> {
        let GroupKind::CaptureIndex(index) = group.kind else { return Ok(body) };
        let what = match (self.marks[index as usize], &*group.ast) {
            (Mark::Group(_) | Mark::Keep, _) => return Ok(Part { captures: true, ..body }),
            (Mark::Backref(_), _) => "a backreference",
            (Mark::Call(_), _) => "a call of a group",
            (Mark::Around { .. }, _) if body.captures => "look-around with a group in it",
            (Mark::Around { .. }, _) if body.longest > LONGEST => {
                "look-around that can be longer than 255 characters"
            }
            (Mark::Around { .. }, _) => return Ok(EMPTY),
            // The group that stands for a possessive repeat has the place of its `+`.
            (Mark::Atomic, Ast::Repetition(repetition))
                if &self.text[range(&group.span)] == "+" =>
            {
                if is_class(&repetition.ast) {
                    return Ok(body);
                }
                "a possessive repeat of more than one class"
            }
            (Mark::Atomic, _) => "an atomic group",
        };
        Err((what, group.span))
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
