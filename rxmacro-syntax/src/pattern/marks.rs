//! Giving each capturing group of the syntax tree its [`Mark`], and finding which can be absent.
//!
//! This reads the syntax tree, because later forms drop a group such as `(x){0}`.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use regex_syntax::ast::{self, Ast, GroupKind, RepetitionKind, RepetitionRange};

use crate::message::{self, Problem, range};
use crate::pattern::groups::{Group, Mark};
use crate::pattern::hints;
use crate::pattern::respell::Respelling;
use crate::pattern::token::{self, Token};

pub struct Marks {
    /// By the index of the capturing group in the tree.
    pub marks: Vec<Mark>,
    /// Where each stands in the source.
    pub places: Vec<Range<usize>>,
    /// How many classes there are that may stand for a Unicode table.
    pub tables: usize,
    pub problems: Vec<Problem>,
}

pub fn mark(
    ast: &mut Ast,
    source: &str,
    tokens: &[Token<'_>],
    respelling: &Respelling,
    groups: &mut [Group],
) -> Marks {
    let out = Marks {
        marks: vec![Mark::Group(0)],
        places: vec![Range { start: 0, end: source.len() }],
        tables: respelling.shorthands,
        problems: Vec::new(),
    };
    let has_calls = respelling.sites.iter().any(|(_, mark)| matches!(mark, Mark::Call(_)));
    let mut walk = Walk { source, tokens, respelling, groups, has_calls, out };
    walk.visit(ast, Within { is_optional: false, is_nested: false });
    walk.out
}

/// The least and the most rounds of a repeat.
pub fn count(repetition: &ast::Repetition) -> (u32, u32) {
    match repetition.op.kind {
        RepetitionKind::ZeroOrOne => (0, 1),
        RepetitionKind::ZeroOrMore => (0, u32::MAX),
        RepetitionKind::OneOrMore => (1, u32::MAX),
        RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, count),
        RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, u32::MAX),
        RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, max),
    }
}

/// What the parts around a part of the pattern mean for it.
#[derive(Clone, Copy)]
struct Within {
    is_optional: bool,
    /// Whether one of them is a repeat, or a group with a mark.
    is_nested: bool,
}

struct Walk<'a> {
    source: &'a str,
    tokens: &'a [Token<'a>],
    respelling: &'a Respelling,
    groups: &'a mut [Group],
    has_calls: bool,
    out: Marks,
}

// Only `visit` recurs. It leaves all work to the others, which keeps its frame small.
impl Walk<'_> {
    fn visit(&mut self, ast: &mut Ast, mut within: Within) {
        self.make_possessive(ast);
        let parts = match ast {
            Ast::Concat(concat) => &mut concat.asts[..],
            Ast::Alternation(alternation) => {
                within.is_optional = true;
                &mut alternation.asts[..]
            }
            Ast::Group(group) => {
                self.group(group, &mut within);
                core::slice::from_mut(&mut *group.ast)
            }
            Ast::Repetition(repetition) => {
                self.repetition(repetition, &mut within);
                core::slice::from_mut(&mut *repetition.ast)
            }
            _ => return self.count_tables(ast),
        };
        for part in parts {
            self.visit(part, within);
        }
    }

    fn count_tables(&mut self, ast: &Ast) {
        self.out.tables += match ast {
            Ast::ClassUnicode(_) | Ast::ClassPerl(_) => 1,
            Ast::ClassBracketed(class) => {
                let text = &self.respelling.text[range(&class.span)];
                [r"\w", r"\W", r"\p", r"\P"].iter().map(|escape| text.matches(escape).count()).sum()
            }
            _ => 0,
        };
    }

    fn push(&mut self, mark: Mark, span: &ast::Span) -> GroupKind {
        self.out.marks.push(mark);
        self.out.places.push(self.respelling.place(span));
        GroupKind::CaptureIndex(self.out.marks.len() as u32 - 1)
    }

    fn group(&mut self, group: &mut ast::Group, within: &mut Within) {
        let (sites, start) = (&self.respelling.sites, group.span.start.offset);
        let mark = match sites[sites.partition_point(|site| site.0 < start)..] {
            [(site, mark), ..] if site == start => mark,
            // After a `\p[`, which the translation will refuse, the tokens may have missed a group.
            _ if group.is_capturing() => Mark::Atomic,
            _ => return,
        };
        match mark {
            Mark::Group(number) => {
                let group = &mut self.groups[number];
                (group.is_optional, group.is_name_optional) =
                    (within.is_optional, within.is_optional);
            }
            Mark::Around { negated, .. } => within.is_optional |= negated,
            Mark::Keep if within.is_nested && self.out.problems.len() < message::MOST => {
                self.out.problems.push(hints::nested_keep(self.respelling.place(&group.span)));
            }
            _ => {}
        }
        within.is_nested = true;
        group.kind = self.push(mark, &group.span);
    }

    fn repetition(&mut self, repetition: &mut ast::Repetition, within: &mut Within) {
        if let Ast::Repetition(inner) = &*repetition.ast
            && (!matches!(*inner.ast, Ast::Repetition(_)) || is_possessive(inner))
            && self.out.problems.len() < message::MOST
        {
            let place = |span| self.respelling.place(span);
            let problem =
                hints::stacked(self.source, place(&inner.span), place(&repetition.op.span));
            self.out.problems.push(problem);
        }
        let (min, max) = count(repetition);
        *within = Within { is_optional: within.is_optional || min == 0, is_nested: true };
        if max == 0 && self.has_calls {
            keep_for_calls(repetition);
        }
    }

    /// Turns `a*+`, which `regex-syntax` reads as a repeat of a repeat, into `(?>a*)`.
    fn make_possessive(&mut self, ast: &mut Ast) {
        let Ast::Repetition(outer) = ast else { return };
        let (span, plus) = (outer.span, outer.op.span);
        let (true, Ast::Repetition(inner)) = (is_possessive(outer), &mut *outer.ast) else {
            return;
        };
        let place = self.respelling.place(&plus);
        // It is greedy even under `(?U)`, which will swap this.
        inner.greedy = !token::has_flag(self.tokens, place.start, 'U');
        let body = mem::replace(&mut outer.ast, Box::new(Ast::empty(span)));
        // With the span of the `+`, where no site is.
        *ast =
            Ast::group(ast::Group { span: plus, kind: self.push(Mark::Atomic, &span), ast: body });
    }
}

/// Whether this is the `+` after a greedy repeat.
fn is_possessive(outer: &ast::Repetition) -> bool {
    let Ast::Repetition(inner) = &*outer.ast else { return false };
    let is_plus = outer.op.kind == RepetitionKind::OneOrMore && outer.greedy;
    is_plus && inner.greedy && !matches!(*inner.ast, Ast::Repetition(_))
}

/// `(…){0}` is the way to define a group only to call it. This turns it into an optional part that
/// starts with an empty class: one that never matches, but is not dropped.
fn keep_for_calls(repetition: &mut ast::Repetition) {
    let span = repetition.span;
    let kind = ast::ClassSet::Item(ast::ClassSetItem::Empty(span));
    let never = Ast::class_bracketed(ast::ClassBracketed { span, negated: false, kind });
    let body = mem::replace(&mut *repetition.ast, Ast::empty(span));
    *repetition.ast = Ast::concat(ast::Concat { span, asts: vec![never, body] });
    repetition.op.kind = RepetitionKind::ZeroOrOne;
}
