//! Deciding how to match. Patterns go in and plain data comes out; no token is involved.
//!
//! For each [`rule`], [`simplify`], [`factor`], [`commit`] and [`atomic`] take away choices that
//! cannot matter, and [`skip`] finds starts that need no attempt. [`linear`] tries to prove a bound on the work, and
//! [`compile`] turns the result into [`Step`]s. Plain rules without that proof also get a
//! [`program`]. For the rules together, [`seek`] picks how to find the places worth trying.

mod atomic;
mod class;
mod commit;
mod compile;
mod factor;
mod linear;
mod machine;
mod program;
mod rule;
mod seek;
mod simplify;
mod skip;
mod step;

pub use self::class::Layout;
pub use self::program::{Entry, Program, index};
use self::rule::Rule;
pub use self::seek::{Probe, Scan, Seek, Test, Way};
pub use self::step::{Arm, Goto, Step};
use crate::check::Pattern;
use crate::tree::{self, Count, First, Look, Node, Reach};

/// A plain pattern with more nodes than this is left to the automaton, which then runs it about as
/// fast and costs far less to build.
const MOST_NODES: usize = 500;

/// The same for all the plain patterns of a `rewrite!` together.
const MOST_NODES_IN_ALL: usize = 5_000;

/// With more [`bulk`] than this in all, steps are called rather than inlined.
const MOST_INLINED: usize = 500;

/// Rules with more nodes than this, which are tried at more than this share of a text's places, may
/// be linear and still slower than the automaton. A budget finds out.
const CROWDED: (usize, f64) = (60, 0.05);

pub struct Matcher {
    pub search: Search,
    /// If some rules have extensions and some may need the automaton: a search for the former.
    pub extended: Option<Search>,
    /// The steps of each rule that [`Step::Rules`] names.
    pub rules: Vec<(usize, Vec<Step>)>,
    /// The plain rules, if the automaton may have to run them.
    pub program: Option<Program>,
    pub is_bytes: bool,
    pub is_large: bool,
    pub slots: usize,
    /// How far before its start a match may look.
    pub context: Reach,
}

/// The runtime's `Plan` says what each part means.
pub struct Search {
    pub attempt: Vec<Step>,
    pub seek: Seek,
    pub budget: Budget,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Budget {
    Unneeded,
    Small,
    Large,
    Zero,
}

/// A matcher that searches for all the patterns at once.
pub fn search(patterns: &[&Pattern]) -> Matcher {
    let rules = patterns
        .iter()
        .enumerate()
        .map(|(number, pattern)| Rule::new(number, pattern, &pattern.nodes));
    plan(rules.collect())
}

/// A matcher for the whole of a text.
pub fn whole(pattern: &Pattern) -> Matcher {
    let nodes = [&[Node::Look(Look::Start)], &pattern.nodes[..], &[Node::Look(Look::End)]].concat();
    plan(vec![Rule::new(0, pattern, &nodes)])
}

fn plan(mut rules: Vec<Rule<'_>>) -> Matcher {
    let plain = || rules.iter().filter(|rule| !rule.pattern.is_extended);
    let nodes = plain().map(|rule| size(&rule.simple)).sum::<usize>();
    let is_declined = nodes > MOST_NODES_IN_ALL || plain().any(|rule| is_declined(&rule.simple));
    let (is_alone, is_generated) =
        (rules.len() == 1, |rule: &Rule<'_>| rule.pattern.is_extended || !is_declined);
    rules.iter_mut().filter(|rule| is_generated(rule)).for_each(|rule| rule.commit(is_alone));

    let all: Vec<_> = rules.iter().collect();
    let (extended, plain): (Vec<_>, Vec<_>) = all.iter().partition(|rule| rule.pattern.is_extended);
    let seek = seek_for(&all);
    let budget = if plain.is_empty() {
        Budget::Large
    } else if is_declined {
        Budget::Zero
    } else if !extended.is_empty()
        || (nodes > CROWDED.0 && seek.share > CROWDED.1)
        || !plain.iter().all(|rule: &&Rule<'_>| linear::is_proven(&rule.nodes))
    {
        Budget::Small
    } else {
        Budget::Unneeded
    };

    let generated = if is_declined { &extended } else { &all };
    let slots = rules.iter().map(|rule| 2 * rule.pattern.groups.len()).max().unwrap_or(2);
    let mut totals = compile::Totals { slots, points: 0 };
    let compile = |rule: &&Rule<'_>| (rule.number, compile::compile(rule, &mut totals));
    let mut compiled: Vec<_> = generated.iter().map(compile).collect();
    let attempt = match compiled.pop_if(|_| is_alone) {
        Some((_, steps)) => steps,
        None if is_declined => Vec::new(),
        None => vec![dispatch(&all)],
    };

    let has_program = matches!(budget, Budget::Small | Budget::Zero);
    let bulks = generated
        .iter()
        .flat_map(|rule| rule.called.iter().map(|(_, body)| body).chain([&rule.nodes]));
    Matcher {
        search: Search { attempt, seek, budget },
        extended: (has_program && !extended.is_empty()).then(|| Search {
            attempt: vec![dispatch(&extended)],
            seek: seek_for(&extended),
            budget: Budget::Large,
        }),
        rules: compiled,
        program: has_program.then(|| Program::of(&plain)),
        is_bytes: rules.iter().any(|rule| rule.pattern.is_bytes),
        is_large: bulks.map(|nodes| bulk(nodes)).sum::<usize>() > MOST_INLINED,
        slots: totals.slots,
        context: context(&extended),
    }
}

fn size(nodes: &[Node]) -> usize {
    let mut size = 0;
    tree::walk(nodes, &mut |_| size += 1);
    size
}

/// Roughly how much machine code the nodes come to.
fn bulk(nodes: &[Node]) -> usize {
    let mut bulk = 0;
    tree::walk(nodes, &mut |node| {
        bulk += match node {
            Node::Alternation { .. } => 2,
            _ if !node.is_deterministic() => 12,
            Node::Run(run) if run.count != Count::ONCE => 4,
            Node::Look(_) | Node::Repeat { .. } | Node::Around { .. } | Node::Backref { .. } => 4,
            _ => 1,
        }
    });
    bulk
}

/// For an endless loop whose body can be empty, `regex` has a meaning that backtracking does not
/// reproduce.
fn is_declined(nodes: &[Node]) -> bool {
    size(nodes) > MOST_NODES || tree::any(nodes, &Node::can_spin)
}

fn seek_for(rules: &[&Rule<'_>]) -> Seek {
    let is_bytes = rules.iter().any(|rule| rule.pattern.is_bytes);
    let backtracks =
        rules.iter().any(|rule| tree::any(&rule.nodes, &|node| !node.is_deterministic()));
    seek::choose(
        &rules.iter().map(|rule| &rule.simple[..]).collect::<Vec<_>>(),
        is_bytes,
        backtracks,
    )
}

/// Tries, in order, only those rules that can start with the next byte.
fn dispatch(rules: &[&Rule<'_>]) -> Step {
    if let [_] | [_, _] = rules {
        return Step::Rules(rules.iter().map(|rule| rule.number).collect());
    }
    let mut parts = vec![(First::ANY, Vec::new())];
    for rule in rules {
        let first = First::of(&rule.simple);
        for at in 0..parts.len() {
            let (part, numbers) = &mut parts[at];
            if part.overlaps(first) {
                let rest = Some(part.without(first)).filter(|&rest| rest != First::NONE);
                let rest = rest.map(|rest| (rest, numbers.clone()));
                *part = part.and(first);
                numbers.push(rule.number);
                parts.extend(rest);
            }
        }
    }
    // A rule is named once for each part that it is in, which must not get out of hand.
    if parts.iter().map(|(_, numbers)| numbers.len()).sum::<usize>() > 4 * rules.len() {
        let (earlier, later) = rules.split_at(rules.len() / 2);
        let branches = vec![vec![dispatch(earlier)], vec![dispatch(later)]];
        return Step::FirstOf { branches, slots: 0..0 };
    }
    let used = parts.into_iter().filter(|(_, numbers)| !numbers.is_empty());
    Step::Switch(used.map(|(part, numbers)| (part, vec![Step::Rules(numbers)])).collect())
}

/// Look-behinds can nest, so their lengths add up.
fn context(rules: &[&Rule<'_>]) -> Reach {
    let mut context = Reach::EMPTY;
    for rule in rules {
        tree::walk(&rule.simple, &mut |node| {
            if let Node::Around { body, behind: true, .. } = node {
                context = context.then(Reach::of(body));
            }
        });
    }
    context
}

#[cfg(test)]
mod tests;
