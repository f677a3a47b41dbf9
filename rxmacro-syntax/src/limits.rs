//! How large a pattern and a `rewrite!` may be. Each limit is checked before the work that it bounds.

use alloc::format;

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::message::Problem;

/// As in `regex`, each group, repeat, alternation, class and sequence is a level.
pub const NESTING: u32 = 250;
pub const LENGTH: usize = 100_000;
const GROUPS: usize = 500;
const EXTENSIONS: usize = 200;
pub(crate) const RULES: usize = 1_000;

/// A byte of a literal counts 1, a class its ranges, and a counted repeat multiplies.
const SIZE: u64 = 500_000;
pub(crate) const TOTAL_SIZE: u64 = 4 * SIZE;

pub(crate) const TABLE_NAMES: &str = r"classes such as `\w` and `\p{…}`";

fn at_most(count: usize, limit: usize, what: &str) -> Result<(), Problem> {
    if count <= limit {
        return Ok(());
    }
    let help = "split it into several rules; for a list of fixed strings, use `Dictionary`";
    Err(Problem::whole(
        format!("this pattern has more than {limit} {what}, which is the limit"),
        help,
    ))
}

pub fn length(source: &str) -> Result<(), Problem> {
    at_most(source.len(), LENGTH, "bytes")
}

pub(crate) fn called(length: usize) -> Result<(), Problem> {
    at_most(length, LENGTH, "bytes in groups that are called")
}

pub fn groups(count: usize) -> Result<(), Problem> {
    at_most(count, GROUPS, "groups")
}

pub fn extensions(count: usize) -> Result<(), Problem> {
    at_most(count, EXTENSIONS, "look-arounds, backreferences, atomic groups and calls")
}

pub fn rules(count: usize) -> Option<Problem> {
    let help = "chain several with `then`; for a list of fixed strings, use `Dictionary`";
    (count > RULES).then(|| {
        Problem::whole(
            format!("this `rewrite!` has more than {RULES} rules, which is the limit"),
            help,
        )
    })
}

/// Merely to translate thousands of classes such as `\w` would take long.
pub fn tables(count: usize) -> Result<(), Problem> {
    at_most(count, 2_000, TABLE_NAMES)
}

/// A `\X` has more than 25 such classes.
pub fn clusters(count: usize) -> Result<(), Problem> {
    tables(25 * count).map_err(|problem| Problem {
        help: r"each `\X` counts as about 30 of them; for several in a row, write a count such as `\X{3}`".into(),
        ..problem
    })
}

pub fn size(hir: &Hir) -> Result<u64, Problem> {
    match size_of(hir) {
        size @ ..=SIZE => Ok(size),
        size => Err(Problem::whole(
            format!("this pattern is too large: its size is {size}, and the limit is {SIZE}"),
            "a counted repeat multiplies the size of what it repeats, and a Unicode `\\w` counts about 800; \
             use `+` for a large count, or an ASCII class such as `(?-u:\\w)`",
        )),
    }
}

/// The problem, if this pattern is the one that takes its `rewrite!` past the limit.
pub fn total_size(before: u64, size: u64) -> Option<Problem> {
    (before <= TOTAL_SIZE && before + size > TOTAL_SIZE).then(|| {
        Problem::whole(
            format!("with this pattern the rules are too large together: the limit on their size is {TOTAL_SIZE}"),
            "split the rules among several `rewrite!`s, or use ASCII classes such as `(?-u:\\w)`",
        )
    })
}

fn size_of(hir: &Hir) -> u64 {
    let sum = |parts: &[Hir]| parts.iter().map(size_of).fold(0, u64::saturating_add);
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => 1,
        HirKind::Literal(literal) => literal.0.len() as u64,
        HirKind::Class(Class::Unicode(class)) => {
            class.ranges().len() as u64 + if class.is_ascii() { 1 } else { 8 }
        }
        HirKind::Class(Class::Bytes(class)) => class.ranges().len() as u64 + 1,
        HirKind::Capture(capture) => size_of(&capture.sub).saturating_add(2),
        HirKind::Concat(parts) | HirKind::Alternation(parts) => sum(parts),
        HirKind::Repetition(repetition) => {
            let copies = repetition.max.unwrap_or(repetition.min).max(1);
            // Two repeats around a part are covered by its size. More would be free to pile up.
            let is_piled = repeated(&repetition.sub).and_then(repeated).is_some();
            size_of(&repetition.sub).saturating_add(is_piled.into()).saturating_mul(copies.into())
        }
    }
}

fn repeated(hir: &Hir) -> Option<&Hir> {
    match hir.kind() {
        HirKind::Repetition(repetition) => Some(&repetition.sub),
        _ => None,
    }
}
