//! What it may cost to read patterns that come at run time, beyond the [`limits`] of all patterns.
//! They may come from anyone.

use alloc::format;

use regex_syntax::ast::{self, Ast, ClassSetItem, Visitor};
use regex_syntax::hir::translate::Translator;
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::limits;
use crate::message::Problem;
use crate::pattern::groups::Mark;
use crate::pattern::respell::Respelling;
use crate::pattern::token::{self, Token};

const LENGTH: usize = 10 * limits::LENGTH;
const TABLES: usize = 10_000;
/// In characters that are looked up, or ranges that are moved.
const TRANSLATION: u64 = 100_000_000;

const ALL_CHARACTERS: u64 = 0x11_0000;

/// What the patterns of one pass have cost so far. They share the limits, so that a long list is
/// refused about as soon as one large pattern.
#[derive(Default)]
pub struct Cost {
    rules: usize,
    length: usize,
    tables: usize,
    translation: u64,
    size: u64,
}

impl Cost {
    /// Adds a pattern, before its classes are given their meaning. Under `(?i)` each character of a
    /// class is then looked up, and in any class each item may move all ranges before it.
    pub(crate) fn add_syntax(
        &mut self,
        ast: &Ast,
        respelling: &Respelling,
        tokens: &[Token<'_>],
        tables: usize,
    ) -> Result<(), Problem> {
        self.rules += 1;
        self.length += tokens.last().map_or(0, |last| last.place().end);
        self.tables += tables;
        at_most(self.rules, limits::RULES, "rules")?;
        at_most(self.length, LENGTH, "bytes of patterns")?;
        at_most(self.tables, TABLES, limits::TABLE_NAMES)?;
        let work = &mut self.translation;
        ast::visit(ast, Classes { respelling, tokens, work, is_folded: false, width: 0, ranges: 0 })
    }

    /// Adds the groups that are called, each of which is planned once more. They can lie inside each other.
    pub(crate) fn add_calls(
        &mut self,
        ast: &Ast,
        respelling: &Respelling,
        marks: &[Mark],
    ) -> Result<(), Problem> {
        if !marks.iter().any(|mark| matches!(mark, Mark::Call(_))) {
            return Ok(());
        }
        let length =
            if marks.contains(&Mark::Call(0)) { respelling.place(ast.span()).len() } else { 0 };
        let length = ast::visit(ast, Called { respelling, marks, length })?;
        limits::called(length)?;
        self.length += length;
        at_most(self.length, LENGTH, "bytes of patterns")
    }

    pub(crate) fn add_size(&mut self, size: u64) -> Result<(), Problem> {
        self.size += size;
        at_most(self.size as usize, limits::TOTAL_SIZE as usize, "units of size")
    }
}

fn at_most(count: usize, limit: usize, what: &str) -> Result<(), Problem> {
    if count <= limit {
        return Ok(());
    }
    Err(Problem::whole(
        format!("with this rule the list has more than {limit} {what}, which is the limit"),
        "split it into several lists that run in turn; for fixed strings, use `Dictionary`",
    ))
}

/// Sums the lengths of the groups that are called.
struct Called<'a> {
    respelling: &'a Respelling,
    marks: &'a [Mark],
    length: usize,
}

impl Visitor for Called<'_> {
    type Output = usize;
    type Err = Problem;

    fn finish(self) -> Result<usize, Problem> {
        Ok(self.length)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Problem> {
        if let Ast::Group(group) = ast
            && let Some(index) = group.capture_index()
            && let Mark::Group(number) = self.marks[index as usize]
            && self.marks.contains(&Mark::Call(number))
        {
            self.length += self.respelling.place(&group.span).len();
        }
        Ok(())
    }
}

struct Classes<'a> {
    respelling: &'a Respelling,
    tokens: &'a [Token<'a>],
    work: &'a mut u64,
    /// Of the class that is being visited, so far.
    is_folded: bool,
    width: u64,
    ranges: u64,
}

impl Classes<'_> {
    fn spend(&mut self, work: u64) -> Result<(), Problem> {
        *self.work += work;
        if *self.work <= TRANSLATION {
            return Ok(());
        }
        Err(Problem::whole(
            "the classes of this pattern are too large to be parsed at run time, alone or with \
             those of earlier rules",
            r"turn `(?i)` off for wide classes, as in `(?-i:[\w.])`, and write long lists as ranges",
        ))
    }

    fn fold(&mut self) -> Result<(), Problem> {
        self.spend(if self.is_folded { self.width.min(ALL_CHARACTERS) } else { 0 })
    }

    /// Adds a class such as `\w`. If there is no such class, the translation will say so.
    fn add_table(&mut self, table: &Ast) {
        if let Ok(HirKind::Class(Class::Unicode(class))) =
            Translator::new().translate(&self.respelling.text, table).map(Hir::into_kind)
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
            let start = self.respelling.place(ast.span()).start;
            let has = |flag| token::has_flag(self.tokens, start, flag);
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
