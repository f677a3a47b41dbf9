//! Finding the mistakes in rules, and giving what is sound a meaning.
//!
//! This file ties the checks to the user's tokens, and `rxmacro-syntax` reads the strings.

mod declared;
mod fragment;
mod proof;
mod radix;
mod reads;
mod types;

use proc_macro2::{Span, TokenTree};
pub use rxmacro_planner::Pattern;
use rxmacro_planner::lint;
use rxmacro_syntax::message::Problem;
use rxmacro_syntax::pattern;
pub use rxmacro_syntax::pattern::groups::Group;
pub use rxmacro_syntax::template::Piece;
use rxmacro_syntax::{limits, template};

pub use self::declared::{Part, Template};
pub use self::fragment::enclosed;
pub use self::types::{GroupType, Reading};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{self, Binding, Closure, Left, Literal, Right, Source, Variant};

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
    /// A template on a `pattern!` struct.
    Declared(Template),
    Closure(Closure),
}

/// A pattern with the types of its groups.
pub struct Typed {
    pub pattern: Pattern,
    pub types: Vec<GroupType>,
    /// Whether the captures may be cloned or printed. Those impls take long to compile.
    pub needs_traits: bool,
}

/// Whether matching and parsing can fail. Of several rules, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Sure,
    /// `MayFail` in name only, for bounded look-around.
    NeverFails,
    MayFail,
}

impl Typed {
    /// The first type named `Vec` whose group cannot repeat. It is a mistake if that is the standard type.
    pub fn unrepeated(&self) -> Option<&GroupType> {
        self.types.iter().find(|ty| matches!(ty.reading, Reading::Unrepeated))
    }

    pub fn outcome(&self) -> Outcome {
        if self.pattern.is_extended || self.types.iter().any(|ty| !ty.is_proven) {
            Outcome::MayFail
        } else if self.pattern.has_extensions {
            Outcome::NeverFails
        } else {
            Outcome::Sure
        }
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

    let mut checker = Checker::new(diagnostics, is_bytes);
    let rules = rules.into_iter().filter_map(|rule| checker.rule(rule, is_alone)).collect();
    Rewrite { rules, is_bytes, move_keyword }
}

/// The pattern of a `pattern!`.
pub fn lone_pattern(left: Left, diagnostics: &mut Diagnostics) -> Option<Typed> {
    let mut literal = diagnostics.ok(left.source.into_literal())?;
    Checker::new(diagnostics, literal.is_bytes).pattern(&mut literal, left.bindings).0
}

/// The sound variants of an enum.
pub fn variants(
    variants: Vec<(Variant, Left)>,
    diagnostics: &mut Diagnostics,
) -> Vec<(Variant, Typed)> {
    if limits::rules(variants.len()).is_some() {
        let message = "this enum has more variants than a `rewrite!` may have rules";
        let help = "join patterns with `|`, and tell fixed strings apart by a `match` on the text";
        diagnostics.errors.push(Diagnostic::at(Span::call_site(), message, help));
        return Vec::new();
    }
    let is_bytes =
        variants.iter().find_map(|(_, left)| literal_of(left)).is_some_and(|it| it.is_bytes);
    let mut checker = Checker { nouns: ("variant", "enum"), ..Checker::new(diagnostics, is_bytes) };
    let check = |(variant, left): (Variant, Left)| {
        let mut literal = checker.diagnostics.ok(left.source.into_literal())?;
        Some((variant, checker.pattern(&mut literal, left.bindings).0?))
    };
    variants.into_iter().filter_map(check).collect()
}

/// The text of a fragment, if it is a sound pattern.
pub fn fragment(left: Left, diagnostics: &mut Diagnostics) -> Option<Literal> {
    if let Some(binding) = left.bindings.first() {
        diagnostics.errors.push(Diagnostic::at(
            binding.group.span(),
            "a fragment takes no `where`: it is only the text of a pattern",
            "give the types where it is used, or declare a struct",
        ));
    }
    let mut literal = diagnostics.ok(left.source.into_literal())?;
    Checker::new(diagnostics, literal.is_bytes).pattern(&mut literal, Vec::new()).0?;
    Some(literal)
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
    /// What messages call a rule, and all the rules.
    nouns: (&'static str, &'static str),
    /// Whether a rule of the other kind has been reported.
    is_mixed: bool,
    earlier: lint::Earlier,
    /// Of the patterns so far.
    size: u64,
}

impl<'a> Checker<'a> {
    fn new(diagnostics: &'a mut Diagnostics, is_bytes: bool) -> Checker<'a> {
        let (nouns, earlier) = (("rule", "`rewrite!`"), lint::Earlier::default());
        Checker { diagnostics, is_bytes, nouns, is_mixed: false, earlier, size: 0 }
    }

    fn warn(&mut self, literal: &Literal, warnings: impl IntoIterator<Item = Problem>) {
        // A fragment has had its warnings where it is declared.
        let warnings = warnings.into_iter().filter(|warning| !literal.is_in_fragment(warning));
        self.diagnostics.warnings.extend(warnings.map(|warning| literal.report(&warning)));
    }

    fn report(&mut self, literal: &Literal, problems: impl IntoIterator<Item = Problem>) {
        self.diagnostics
            .errors
            .extend(problems.into_iter().map(|problem| literal.report(&problem)));
    }

    fn rule(&mut self, syntax::Rule { left, right }: syntax::Rule, is_alone: bool) -> Option<Rule> {
        let is_text = left.as_ref().and_then(literal_of).is_some_and(|literal| !literal.is_bytes);
        let (mut subject, groups) = match left {
            Some(Left { source: Source::Literal(mut literal), bindings }) => {
                let (typed, groups) = self.pattern(&mut literal, bindings);
                (typed.map_or(Subject::Broken, Subject::Pattern), groups)
            }
            Some(Left { source: Source::Name(path), bindings }) => {
                let name = self.diagnostics.ok(name(path, &bindings, is_alone));
                (name.map_or(Subject::Broken, Subject::Name), None)
            }
            None => (Subject::Broken, None),
        };
        let action = match right? {
            Right::Closure(closure) => Action::Closure(closure),
            Right::Template(literal) if matches!(subject, Subject::Name(_)) => {
                Action::Declared(declared::template(&literal, self.diagnostics)?)
            }
            Right::Template(literal) => {
                let value = literal.value();
                let (pieces, mut problems) = template::parse(&value, groups.as_deref());
                if let (Some(groups), []) = (&groups, &problems[..]) {
                    self.warn(&literal, template::warnings(&value, groups));
                }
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
        if let Subject::Pattern(Typed { pattern, types, needs_traits }) = &mut subject {
            pattern.reads_groups = !types.is_empty() || reads::groups(&action);
            if let Action::Closure(closure) = &action {
                *needs_traits = reads::more_than_groups(closure, &pattern.groups);
            }
        }
        Some(Rule { subject, action })
    }

    /// The pattern if it is sound, and its groups if those at least are known.
    fn pattern(
        &mut self,
        literal: &mut Literal,
        bindings: Vec<Binding>,
    ) -> (Option<Typed>, Option<Vec<Group>>) {
        let misfits = fragment::enclose(literal);
        let pattern::Parsed { pattern, groups, problems, warnings } =
            pattern::parse(&literal.value(), literal.is_bytes);
        let mut pattern = pattern.filter(|_| misfits.is_empty()).map(Pattern::lower);
        let is_same_kind = literal.is_bytes == self.is_bytes;
        let (rule, rules) = self.nouns;
        let warning =
            pattern.as_ref().filter(|_| is_same_kind).and_then(|it| self.earlier.lint(it, rule));
        self.report(literal, if misfits.is_empty() { problems } else { misfits });
        self.warn(literal, warnings);
        let errors = self.diagnostics.errors.len();
        let types = groups.as_ref().map_or(Vec::new(), |groups| {
            types::check(bindings, groups, pattern.as_mut(), self.diagnostics)
        });
        if !is_same_kind {
            if !std::mem::replace(&mut self.is_mixed, true) {
                let message =
                    format!("text {rule}s and byte {rule}s cannot be mixed in one {rules}");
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

        let misplaced = fragment::misplaced(literal);
        self.diagnostics.warnings.extend(misplaced.iter().map(|warning| literal.report(warning)));
        self.report(literal, limits::total_size(self.size, pattern.size));
        self.size += pattern.size;
        self.warn(literal, warning);
        let typed = Typed { pattern, types, needs_traits: true };
        ((self.diagnostics.errors.len() == errors).then_some(typed), groups)
    }
}

/// The macro cannot see into a `pattern!` struct, which limits what a rule can do with one.
fn name(
    path: Vec<TokenTree>,
    bindings: &[Binding],
    is_alone: bool,
) -> Result<Vec<TokenTree>, Diagnostic> {
    let (message, help) = if !is_alone {
        (
            "a `pattern!` struct or enum must be the only rule of its `rewrite!`: rules share one \
             matcher, and its own is already written",
            "write the pattern here as a literal or a fragment, or chain rewriters with `then`",
        )
    } else if !bindings.is_empty() {
        (
            "a `pattern!` struct or enum takes no `where`: the types of its fields are already fixed",
            "put the `where` in its declaration",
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
