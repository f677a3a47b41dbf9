//! From the value of a literal to a checked pattern.
//!
//! `regex-syntax` does the parsing, and the modules here teach it the rest. For `(?<a>\R)\k<a>`:
//!
//! 1. `token` cuts it into `(?<a>`, `\R`, `)` and `\k<a>`, and [`groups`] finds that `a` is group 1.
//! 2. `respell` puts it in the syntax of `regex`: `\R` becomes the line breaks that it stands
//!    for, and the backreference a group that stands in for it.
//! 3. That is parsed, and `marks` notes what each group of the tree means: group 1, and a
//!    backreference to it.
//! 4. `branches`, `calls` and `bounded` check shared names and recursion, and whether a budget is needed.
//!
//! `hints` words the mistakes. [`warnings`] are for what other dialects read differently.

mod bounded;
mod branches;
mod calls;
mod cost;
mod grapheme;
pub mod groups;
mod hints;
mod marks;
mod respell;
mod token;
pub mod warnings;

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{Ast, ErrorKind};
use regex_syntax::hir::Hir;
use regex_syntax::hir::translate::TranslatorBuilder;

use self::cost::Cost;
use self::groups::{Group, Mark};
use self::respell::Respelling;
use crate::limits;
use crate::message::Problem;
use crate::message::spelling::Spelling;

#[derive(Debug)]
pub struct Pattern {
    /// As it was written, for showing.
    pub source: String,
    pub is_bytes: bool,
    /// Whether it has look-around, a backreference, an atomic group or a call.
    pub has_extensions: bool,
    /// Whether it needs a budget for those. If not it is *plain*, as with bounded look-around alone.
    pub is_extended: bool,
    /// The whole match comes first.
    pub groups: Vec<Group>,
    /// The index of each capture in it is that of one of the `marks`.
    pub hir: Hir,
    pub marks: Vec<Mark>,
    /// In the unit of [`limits`].
    pub size: u64,
}

#[derive(Default)]
pub struct Parsed {
    /// `None` exactly if there are problems.
    pub pattern: Option<Pattern>,
    /// Known in spite of most problems, so that a template can still be checked.
    pub groups: Option<Vec<Group>>,
    pub problems: Vec<Problem>,
    /// What compiles, but is unlikely to be meant. Those of a template, which are to be reported in
    /// the same way, come from [`template::warnings`](crate::template::warnings).
    pub warnings: Vec<Problem>,
}

/// Reads the pattern of a macro.
pub fn parse(value: &[u8], is_bytes: bool) -> Parsed {
    read(value, is_bytes, None)
}

/// Reads the patterns of one pass at run time. They share the limits on what that may cost.
pub struct RunTime {
    is_bytes: bool,
    takes_extended: bool,
    cost: Cost,
}

impl RunTime {
    pub fn new(is_bytes: bool, takes_extended: bool) -> RunTime {
        RunTime { is_bytes, takes_extended, cost: Cost::default() }
    }

    /// The next pattern with its warnings, or its first mistake.
    pub fn parse(&mut self, value: &[u8]) -> Result<(Pattern, Vec<Problem>), Problem> {
        let Parsed { pattern, mut problems, warnings, .. } = read(value, self.is_bytes, Some(self));
        Ok((pattern.ok_or_else(|| problems.swap_remove(0))?, warnings))
    }
}

fn read(value: &[u8], is_bytes: bool, run_time: Option<&mut RunTime>) -> Parsed {
    let mut parsed = Parsed::default();
    // A text of any length may come here, and its spelling is no shorter.
    let source = Spelling::of_pattern(&value[..value.len().min(limits::LENGTH + 1)], is_bytes);
    match check(&source, is_bytes, run_time, &mut parsed) {
        Ok(pattern) => parsed.pattern = Some(pattern).filter(|_| parsed.problems.is_empty()),
        Err(problem) => parsed.problems.push(problem),
    }
    for problem in parsed.problems.iter_mut().chain(&mut parsed.warnings) {
        problem.place = problem.place.take().map(|place| source.in_value(place));
    }
    // They are few, and a sort of `core` would take longer to compile than all this file.
    for problem in mem::take(&mut parsed.problems) {
        let at = parsed.problems.partition_point(|other| other.start() <= problem.start());
        parsed.problems.insert(at, problem);
    }
    parsed
}

/// Gives the problem that ends the checking, and notes the others.
fn check(
    spelling: &Spelling,
    is_bytes: bool,
    mut run_time: Option<&mut RunTime>,
    parsed: &mut Parsed,
) -> Result<Pattern, Problem> {
    let source = &spelling.text;
    limits::length(source)?;
    let tokens = token::tokens(source, is_bytes)?;
    let (mut groups, name_places) = groups::list(&tokens)?;
    limits::extensions(tokens.iter().filter(|token| token.is_reference()).count())?;
    let mut respelling = Respelling::new(spelling, &tokens, &groups, is_bytes);
    limits::tables(respelling.shorthands)?;
    parsed.problems.append(&mut respelling.problems);

    let mut ast = syntax_tree(source, &respelling, &mut parsed.problems)?;
    let mut marks = marks::mark(&mut ast, source, &tokens, &respelling, &mut groups);
    parsed.problems.append(&mut respelling.unresolved);
    parsed.problems.append(&mut marks.problems);
    // Only a macro makes fields of the names.
    if run_time.is_none() {
        parsed.problems.extend(groups::check_names(&groups, &name_places));
    }
    if groups::names(&groups).iter().any(|name| name.numbers.len() > 1) {
        parsed
            .problems
            .extend(branches::check(&ast, &marks.marks, &mut groups, &name_places).err());
    }
    let extensions = marks.marks.iter().filter(|mark| mark.is_extension()).count();
    limits::extensions(extensions)?;
    limits::tables(marks.tables)?;
    parsed.groups = Some(groups.clone());

    let has_extensions = extensions > 0;
    let unbounded = has_extensions
        .then(|| bounded::check(&ast, &respelling.text, &marks.marks).err())
        .flatten();
    if let Some(run_time) = &mut run_time {
        // Only the first mistake is wanted, and the cost is known only for a sound pattern.
        if let Some(problem) = parsed.problems.pop() {
            return Err(problem);
        }
        if let Some((what, span)) = unbounded.filter(|_| !run_time.takes_extended) {
            return Err(hints::extended(what, respelling.place(&span)));
        }
        run_time.cost.add_syntax(&ast, &respelling, &tokens, marks.tables)?;
        run_time.cost.add_calls(&ast, &respelling, &marks.marks)?;
    }
    let mut translator =
        TranslatorBuilder::new().crlf(true).unicode(!is_bytes).utf8(!is_bytes).build();
    let hir = translator
        .translate(&respelling.text, &ast)
        .map_err(|error| hints::meaning(source, error.kind(), respelling.place(error.span())))?;
    let size = limits::size(&hir)?;
    run_time.map_or(Ok(()), |run_time| run_time.cost.add_size(size))?;
    calls::check(&hir, &marks, groups.len())?;
    if parsed.problems.is_empty() {
        parsed.warnings = warnings::of(&tokens, is_bytes);
    }
    let (source, marks, is_extended) = (source.clone(), marks.marks, unbounded.is_some());
    Ok(Pattern { source, is_bytes, has_extensions, is_extended, groups, hir, marks, size })
}

/// If the pattern does not parse, this drops the `problems` that may only follow from that.
fn syntax_tree(
    source: &str,
    respelling: &Respelling,
    problems: &mut Vec<Problem>,
) -> Result<Ast, Problem> {
    let mut parser = ParserBuilder::new().nest_limit(limits::NESTING).build();
    parser.parse(&respelling.text).map_err(|error| {
        let place = respelling.place(error.span());
        if *error.kind() != ErrorKind::GroupUnclosed {
            problems.retain(|problem| problem.start() < place.end);
        }
        // An error that takes in a stand-in, as that of `[a-\y]` does, is not the user's.
        let cause = problems.pop_if(|problem| place.contains(&problem.start()));
        cause.unwrap_or_else(|| hints::syntax(source, error.kind(), place))
    })
}

#[cfg(test)]
mod tests;
