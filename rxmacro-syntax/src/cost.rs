//! What a pattern that comes at run time may cost, beyond the [`limits`](crate::limits) of all
//! patterns. It may come from anyone, and the engine of `regex` runs it.

use alloc::format;

use regex_syntax::ast::{self, Ast, ClassSetItem, Visitor};
use regex_syntax::hir::translate::Translator;
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::problem::Problem;
use crate::token::{self, Token};

/// In characters that are looked up, or ranges that are moved.
const TRANSLATION: u64 = 100_000_000;
const STATES: u64 = 1_100_000;
/// The engine's last resort keeps 32 bytes for each state and each group.
const STATES_TIMES_GROUPS: u64 = 4_000_000;

const ALL_CHARACTERS: u64 = 0x11_0000;

/// Bounds the work of giving the classes their meaning, before it is done. Under `(?i)` each
/// character of a class is looked up, and in any class each item may move all ranges before it.
pub(crate) fn translation(ast: &Ast, source: &str, tokens: &[Token<'_>]) -> Result<(), Problem> {
    ast::visit(ast, Classes { source, tokens, work: 0, is_folded: false, width: 0, ranges: 0 })
}

struct Classes<'a> {
    source: &'a str,
    tokens: &'a [Token<'a>],
    work: u64,
    /// Of the class that is being visited, so far.
    is_folded: bool,
    width: u64,
    ranges: u64,
}

impl Classes<'_> {
    fn spend(&mut self, work: u64) -> Result<(), Problem> {
        self.work += work;
        if self.work <= TRANSLATION {
            return Ok(());
        }
        Err(Problem::whole(
            "the classes of this pattern are too large for a pattern that is parsed at run time",
            r"turn `(?i)` off for wide classes, as in `(?-i:[\w.])`, and write long lists as ranges",
        ))
    }

    fn fold(&mut self) -> Result<(), Problem> {
        self.spend(if self.is_folded { self.width.min(ALL_CHARACTERS) } else { 0 })
    }

    /// Adds a class such as `\w`. If there is no such class, the translation will say so.
    fn add_table(&mut self, table: &Ast) {
        if let Ok(HirKind::Class(Class::Unicode(class))) =
            Translator::new().translate(self.source, table).map(Hir::into_kind)
        {
            self.width += class.iter().map(|range| range.len() as u64).sum::<u64>();
            self.ranges += class.ranges().len() as u64;
        }
    }

    /// Such a class is folded by itself, before it is negated.
    fn add_unicode(&mut self, class: &ast::ClassUnicode) -> Result<(), Problem> {
        let negated = class.negated != class.is_negated();
        self.add_table(&Ast::class_unicode(ast::ClassUnicode { negated, ..class.clone() }));
        self.fold()?;
        self.width += if class.is_negated() { ALL_CHARACTERS } else { 0 };
        Ok(())
    }
}

impl Visitor for Classes<'_> {
    type Output = ();
    type Err = Problem;

    fn finish(self) -> Result<(), Problem> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Problem> {
        if let Ast::ClassBracketed(_) | Ast::ClassUnicode(_) = ast {
            let has = |flag| token::has_flag(self.tokens, ast.span().start.offset, flag);
            (self.is_folded, self.width, self.ranges) = (has('i') && has('u'), 0, 0);
        }
        Ok(())
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<(), Problem> {
        match ast {
            Ast::ClassUnicode(class) if self.is_folded => self.add_unicode(class),
            Ast::ClassBracketed(_) => self.fold(),
            _ => Ok(()),
        }
    }

    fn visit_class_set_item_post(&mut self, item: &ClassSetItem) -> Result<(), Problem> {
        match item {
            ClassSetItem::Range(range) => self.width += range.end.c as u64 - range.start.c as u64,
            ClassSetItem::Perl(class) => self.add_table(&Ast::class_perl(class.clone())),
            ClassSetItem::Unicode(class) => self.add_unicode(class)?,
            ClassSetItem::Ascii(class) if class.negated => self.width += ALL_CHARACTERS,
            ClassSetItem::Bracketed(class) => {
                self.fold()?;
                self.width += if class.negated { ALL_CHARACTERS } else { 0 };
            }
            _ => {}
        }
        (self.width, self.ranges) = (self.width + 1, self.ranges + 1);
        self.spend(self.ranges)
    }

    fn visit_class_set_binary_op_post(&mut self, _: &ast::ClassSetBinaryOp) -> Result<(), Problem> {
        self.fold()
    }
}

/// Bounds the memory of the automaton, and of a search that finds so many groups besides the match.
pub fn automaton(hir: &Hir, groups: usize) -> Result<(), Problem> {
    let (states, limit) = (states(hir), STATES.min(STATES_TIMES_GROUPS / (groups as u64 + 1)));
    if states <= limit {
        return Ok(());
    }
    Err(Problem::whole(
        format!(
            "this pattern is too large to be parsed at run time: it needs about {states} states, \
             and with {groups} groups the limit is {limit}"
        ),
        r"write `(?:…)` for a group that is not read, `+` for a large count, or an ASCII class such as `(?-u:\w)`",
    ))
}

fn states(hir: &Hir) -> u64 {
    let mut inner: u64 = 0;
    for part in hir.kind().subs() {
        inner = inner.saturating_add(states(part));
    }
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.len() as u64,
        HirKind::Class(Class::Unicode(class)) if !class.is_ascii() => {
            class.ranges().len() as u64 / 2 + 8
        }
        HirKind::Concat(_) => inner,
        HirKind::Capture(_) | HirKind::Alternation(_) => inner.saturating_add(2),
        HirKind::Repetition(repetition) => {
            let copies = repetition.max.unwrap_or(repetition.min).max(1);
            let choices = repetition.max.map_or(2, |max| max - repetition.min);
            inner.saturating_mul(copies.into()).saturating_add(choices.into())
        }
        _ => 1,
    }
}
