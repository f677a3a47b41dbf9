//! Finding the mistakes in rules, and giving what is sound a meaning.
//!
//! This file ties the checks to the user's tokens. `rxmacro-syntax` reads the strings, and the
//! modules under this one see only trees.

mod lint;
mod lower;
mod proof;

use proc_macro2::{Span, TokenTree};
use quote::ToTokens;
pub use rxmacro_syntax::groups::Group;
use rxmacro_syntax::problem::Problem;
pub use rxmacro_syntax::template::Piece;
use rxmacro_syntax::{groups, limits, pattern, template};

pub use self::lower::Pattern;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{self, Binding, Closure, Left, Literal, Right, Source};

/// A `rewrite!`. If there were errors, it holds what is still worth showing to the compiler.
pub struct Rewrite {
    pub rules: Vec<Rule>,
    pub is_bytes: bool,
    pub move_keyword: Option<Span>,
}

pub struct Rule {
    pub subject: Subject,
    pub action: Action,
}

pub enum Subject {
    Pattern(Typed),
    /// The path of a `pattern!` struct.
    Name(Vec<TokenTree>),
    Broken,
}

pub enum Action {
    Template(Vec<Piece>),
    Closure(Closure),
}

/// A pattern with the types of its groups.
pub struct Typed {
    pub pattern: Pattern,
    pub types: Vec<GroupType>,
}

pub struct GroupType {
    pub group: usize,
    pub ty: syn::Type,
    /// Whether all that the group can match parses.
    pub is_proven: bool,
}

impl Typed {
    pub fn can_fail(&self) -> bool {
        self.pattern.is_extended || self.types.iter().any(|ty| !ty.is_proven)
    }
}

pub fn rewrite(rules: Vec<syntax::Rule>, diagnostics: &mut Diagnostics) -> Rewrite {
    let lefts = || rules.iter().filter_map(|rule| rule.left.as_ref());
    let is_bytes = lefts().find_map(literal_of).is_some_and(|literal| literal.is_bytes);
    let move_keyword = move_keyword(&rules, diagnostics);
    let is_alone = rules.len() == 1;
    if let Some(problem) = limits::rules(rules.len()) {
        diagnostics.errors.push(Diagnostic::at(Span::call_site(), &problem.message, &problem.help));
        return Rewrite { rules: Vec::new(), is_bytes, move_keyword };
    }

    let mut checker = Checker {
        diagnostics,
        is_bytes,
        is_mixed: false,
        earlier: lint::Earlier::default(),
        size: 0,
    };
    let rules = rules.into_iter().filter_map(|rule| checker.rule(rule, is_alone)).collect();
    Rewrite { rules, is_bytes, move_keyword }
}

/// The pattern of a `pattern!`.
pub fn lone_pattern(left: Option<Left>, diagnostics: &mut Diagnostics) -> Option<Typed> {
    let Left { source, bindings } = left?;
    match source {
        Source::Literal(literal) => {
            let earlier = lint::Earlier::default();
            let mut checker = Checker {
                diagnostics,
                is_bytes: literal.is_bytes,
                is_mixed: false,
                earlier,
                size: 0,
            };
            checker.pattern(&literal, bindings).0
        }
        Source::Name(path) => diagnostics.ok(Err(Source::not_a_literal(&path))),
    }
}

fn literal_of(left: &Left) -> Option<&Literal> {
    match &left.source {
        Source::Literal(literal) => Some(literal),
        Source::Name(_) => None,
    }
}

/// The rules become one closure, which either moves or does not.
fn move_keyword(rules: &[syntax::Rule], diagnostics: &mut Diagnostics) -> Option<Span> {
    let closures = || {
        rules.iter().filter_map(|rule| match &rule.right {
            Some(Right::Closure(closure)) => Some(closure),
            _ => None,
        })
    };
    let keyword = closures().find_map(|closure| closure.move_keyword)?;
    if let Some(closure) = closures().find(|closure| closure.move_keyword.is_none()) {
        diagnostics.errors.push(Diagnostic::at(
            closure.bar,
            "this closure is not `move`, but another in this `rewrite!` is",
            "write `move` on all of them or on none: they share what they capture",
        ));
    }
    Some(keyword)
}

struct Checker<'a> {
    diagnostics: &'a mut Diagnostics,
    is_bytes: bool,
    /// Whether a rule of the other kind has been reported.
    is_mixed: bool,
    earlier: lint::Earlier,
    /// Of the patterns so far.
    size: u64,
}

impl Checker<'_> {
    fn report(&mut self, literal: &Literal, problems: impl IntoIterator<Item = Problem>) {
        self.diagnostics
            .errors
            .extend(problems.into_iter().map(|problem| literal.report(&problem)));
    }

    fn rule(&mut self, syntax::Rule { left, right }: syntax::Rule, is_alone: bool) -> Option<Rule> {
        let is_text = left.as_ref().and_then(literal_of).is_some_and(|literal| !literal.is_bytes);
        let (subject, groups) = match left {
            Some(Left { source: Source::Literal(literal), bindings }) => {
                let (typed, groups) = self.pattern(&literal, bindings);
                (typed.map_or(Subject::Broken, Subject::Pattern), groups)
            }
            Some(Left { source: Source::Name(path), bindings }) => {
                let has_template = matches!(right, Some(Right::Template(_)));
                let name = self.diagnostics.ok(name(path, &bindings, has_template, is_alone));
                (name.map_or(Subject::Broken, Subject::Name), None)
            }
            None => (Subject::Broken, None),
        };
        let action = match right? {
            Right::Closure(closure) => Action::Closure(closure),
            Right::Template(literal) => {
                let (pieces, mut problems) = template::parse(&literal.value, groups.as_deref());
                if literal.is_bytes && is_text {
                    let help = "drop the `b`, or make the pattern a byte string too";
                    problems.push(Problem::whole(
                        "a text rule cannot have a byte string for a template",
                        help,
                    ));
                }
                let is_sound = problems.is_empty() && matches!(subject, Subject::Pattern(_));
                self.report(&literal, problems);
                is_sound.then_some(Action::Template(pieces))?
            }
        };
        Some(Rule { subject, action })
    }

    /// The pattern if it is sound, and its groups if those at least are known.
    fn pattern(
        &mut self,
        literal: &Literal,
        bindings: Vec<Binding>,
    ) -> (Option<Typed>, Option<Vec<Group>>) {
        let pattern::Parsed { pattern, groups, problems, .. } =
            pattern::parse(&literal.value, literal.is_bytes);
        let pattern = pattern.map(Pattern::lower);
        self.report(literal, problems);
        let errors = self.diagnostics.errors.len();
        let types = groups
            .as_ref()
            .map_or(Vec::new(), |groups| self.types(bindings, groups, pattern.as_ref()));
        if literal.is_bytes != self.is_bytes {
            if !std::mem::replace(&mut self.is_mixed, true) {
                let message = "text rules and byte rules cannot be mixed in one `rewrite!`";
                let help = match self.is_bytes {
                    true => "the first pattern is a byte string, so write `b` before this one too",
                    false => {
                        "the first pattern is text, so drop this `b`, or write it before every pattern"
                    }
                };
                self.report(literal, [Problem::whole(message, help)]);
            }
            return (None, groups);
        }
        let Some(pattern) = pattern else { return (None, groups) };

        self.report(literal, limits::total_size(self.size, pattern.size));
        self.size += pattern.size;
        let warning = self.earlier.lint(&pattern);
        self.diagnostics.warnings.extend(warning.map(|warning| literal.report(&warning)));
        ((self.diagnostics.errors.len() == errors).then_some(Typed { pattern, types }), groups)
    }

    fn types(
        &mut self,
        bindings: Vec<Binding>,
        groups: &[Group],
        pattern: Option<&Pattern>,
    ) -> Vec<GroupType> {
        let mut types: Vec<GroupType> = Vec::new();
        for Binding { group: name, ty } in bindings {
            let (message, help) = match groups::find(groups, &name.to_string()) {
                None => (
                    format!("the pattern has no group named `{name}`"),
                    groups::suggest(groups, &name.to_string(), str::to_owned),
                ),
                Some(group) if types.iter().any(|ty| ty.group == group) => {
                    (format!("group `{name}` is given a type twice"), "keep one of them".to_owned())
                }
                Some(group) => {
                    let spelling = syntax::spelling(&ty.to_token_stream());
                    let is_proven =
                        pattern.is_some_and(|pattern| proof::parses(pattern, group, &spelling));
                    types.push(GroupType { group, ty, is_proven });
                    continue;
                }
            };
            self.diagnostics.errors.push(Diagnostic::at(name.span(), &message, &help));
        }
        types
    }
}

/// The macro cannot see into a `pattern!` struct, which limits what a rule can do with one.
fn name(
    path: Vec<TokenTree>,
    bindings: &[Binding],
    has_template: bool,
    is_alone: bool,
) -> Result<Vec<TokenTree>, Diagnostic> {
    let (message, help) = if !is_alone {
        (
            "a `pattern!` struct must be the only rule of its `rewrite!`: rules share one matcher, \
             and the struct's is already written",
            "write the pattern here as a literal, or chain rewriters with `then`",
        )
    } else if has_template {
        (
            "a `pattern!` struct takes a closure, not a template: its groups are not visible here, \
             so a template could not be checked",
            "write a closure, such as `|c| (c.1, \"…\")`",
        )
    } else if !bindings.is_empty() {
        (
            "a `pattern!` struct takes no `where`: the types of its fields are already fixed",
            "put the `where` in the struct's declaration",
        )
    } else {
        return Ok(path);
    };
    // A name in capitals is more likely that of a constant.
    let is_constant = path
        .last()
        .map(TokenTree::to_string)
        .is_some_and(|name| name.len() > 1 && !name.contains(char::is_lowercase));
    Err(if is_constant {
        Source::not_a_literal(&path)
    } else {
        Diagnostic::over(&path, message, help)
    })
}
