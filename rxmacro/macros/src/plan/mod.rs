//! Deciding how to match. Patterns go in and plain data comes out; no token is involved.
//!
//! For each [`rule`], [`simplify`], [`factor`], [`commit`] and [`atomic`] take away choices that
//! cannot matter, and [`skip`] finds starts that need no attempt. [`linear`] tries to prove a bound on
//! the work, and [`compile`] turns the result into [`Step`]s. For the rules together, [`prefilter`] picks
//! how to find the places worth trying. Plain rules also become a [`program`], which the runtime's lazy
//! DFA runs where there is no proof, and of which [`dfa`] makes a table if it is small. A rule
//! that collects the rounds of a group also gets a [`replay`].

mod atomic;
mod class;
mod commit;
mod compile;
mod dfa;
mod dfa_cost;
mod dispatch;
mod factor;
mod filter;
mod linear;
mod machine;
mod prefilter;
mod program;
mod replay;
mod rule;
mod simplify;
mod skip;
mod step;

pub use self::class::Layout;
pub use self::dfa::{Anchor, Dfa};
pub use self::dfa_cost::DfaCost;
use self::dispatch::{dispatch, most_tried};
pub use self::filter::Filter;
pub use self::prefilter::{Method, Prefilter, Probe, Scan, Test};
pub use self::program::{Around, Assertion, Entry, Program, index};
pub use self::replay::{Replay, replay};
use self::rule::Rule;
pub use self::step::{Arm, Goto, Resume, Step};
use crate::check::Pattern;
use crate::tree::{self, Count, Look, Node, Reach};

/// A plain pattern with more nodes than this is left to the automaton, which then runs it about as
/// fast and costs far less to build.
const MOST_NODES: usize = 500;

/// The same for all the plain patterns of a `rewrite!` together.
const MOST_NODES_IN_ALL: usize = 5_000;

/// The automaton asks about each look-around by itself. With more different ones than this it is so much
/// slower that rules get code whatever their size.
const MOST_AROUNDS: usize = 16;

/// With more [`bulk`] than this in all, steps are called rather than inlined.
const MOST_INLINED: usize = 500;

/// Code for more nodes than this may be slower than the automaton, if its candidates are [`DENSE`].
const MANY_NODES: usize = 60;

/// So may code that tries more rules than this at one place.
const MOST_TRIED: usize = 12;

/// Candidates are dense if they are more than this share of a text's places.
const DENSE: f64 = 0.05;

/// The runtime's `Plan` says what its parts mean.
pub struct Matcher {
    pub filter: Filter,
    pub strategy: Strategy,
    pub context: Reach,
    /// The steps of each rule that [`Step::Rules`] names.
    pub rules: Vec<(usize, Vec<Step>)>,
    pub is_bytes: bool,
    /// Whether the bulkier steps are called rather than inlined.
    pub is_outlined: bool,
    pub slots: usize,
}

pub enum Strategy {
    Linear(Code),
    Guarded { code: Code, dfa_cost: DfaCost, fallback: Fallback },
    Backtracking(Code),
    Automaton(Fallback),
}

pub struct Code {
    pub attempt: Vec<Step>,
    pub prefilter: Prefilter,
}

pub struct Fallback {
    pub plain: Automaton,
    pub extended: Option<Code>,
    pub segments: Vec<Automaton>,
}

pub struct Automaton {
    pub program: Program,
    pub prefilter: Prefilter,
}

/// A matcher that searches for all the patterns at once.
pub fn search(patterns: &[&Pattern]) -> Matcher {
    search_within(patterns, MOST_NODES_IN_ALL)
}

/// [`search`], with no code for the plain patterns unless they have fewer nodes than this in all.
pub fn search_within(patterns: &[&Pattern], most_nodes: usize) -> Matcher {
    let rules = patterns
        .iter()
        .enumerate()
        .map(|(number, pattern)| Rule::new(number, pattern, &pattern.nodes));
    plan(rules.collect(), most_nodes)
}

/// A matcher for the whole of a text. Each `pattern!` has one and few use it, so its code is small.
pub fn whole(patterns: &[&Pattern]) -> Matcher {
    let rules = patterns.iter().enumerate().map(|(number, pattern)| {
        let nodes = [&[Node::Look(Look::Start)], &pattern.nodes[..], &[Node::Look(Look::End)]];
        Rule::new(number, pattern, &nodes.concat())
    });
    Matcher { is_outlined: true, ..plan(rules.collect(), MOST_NODES_IN_ALL) }
}

fn plan(mut rules: Vec<Rule<'_>>, most_nodes: usize) -> Matcher {
    let plain = Vec::from_iter(rules.iter().filter(|rule| !rule.pattern.is_extended));
    let program = Program::of(&plain);
    let (is_all_code, is_alone) = (should_generate(&plain, &program, most_nodes), rules.len() == 1);
    for rule in rules.iter_mut().filter(|rule| is_all_code || rule.pattern.is_extended) {
        rule.commit(is_alone);
    }

    let all: Vec<_> = rules.iter().collect();
    let (extended, plain): (Vec<_>, Vec<_>) = all.iter().partition(|rule| rule.pattern.is_extended);
    let generated = if is_all_code { &all } else { &extended };
    let slots = rules.iter().map(|rule| 2 * rule.pattern.width()).max().unwrap_or(2);
    let mut totals = compile::Totals { slots, points: 0 };
    let compile = |rule: &&Rule<'_>| (rule.number, compile::compile(rule, &mut totals));
    let mut compiled: Vec<_> = generated.iter().map(compile).collect();

    let prefilter = prefilter::choose(&all);
    let filter = Filter::of(&all, extended.is_empty().then_some(&program), &prefilter);
    let code = is_all_code.then(|| {
        let lone = compiled.pop_if(|_| is_alone).map(|(_, steps)| steps);
        Code { attempt: lone.unwrap_or_else(|| vec![dispatch(&all)]), prefilter: prefilter.clone() }
    });
    let fallback = || match extended.is_empty() {
        true => {
            Fallback { plain: Automaton { program, prefilter }, extended: None, segments: vec![] }
        }
        false => mixed(program, &plain, &extended),
    };
    let strategy = match code {
        Some(code) if extended.is_empty() && needs_no_budget(&plain, &code) => {
            Strategy::Linear(code)
        }
        Some(code) if plain.is_empty() => Strategy::Backtracking(code),
        Some(code) => {
            let dfa_cost = DfaCost::of(&plain, filter.dfa.is_some());
            Strategy::Guarded { code, dfa_cost, fallback: fallback() }
        }
        None => Strategy::Automaton(fallback()),
    };

    let bulks = generated
        .iter()
        .flat_map(|rule| rule.called.iter().map(|(_, body)| body).chain([&rule.nodes]));
    Matcher {
        filter,
        strategy,
        context: context(&all),
        rules: compiled,
        is_bytes: all[0].pattern.is_bytes,
        is_outlined: bulks.map(|nodes| bulk(nodes)).sum::<usize>() > MOST_INLINED,
        slots: totals.slots,
    }
}

/// Whether the plain rules, which have this program, get generated code.
fn should_generate(plain: &[&Rule<'_>], program: &Program, most_nodes: usize) -> bool {
    let sizes = || plain.iter().map(|rule| size(&rule.simple));
    let is_large = sizes().sum::<usize>() >= most_nodes || sizes().any(|size| size > MOST_NODES);
    // For an endless loop whose body can be empty, `regex` has a meaning that backtracking does not
    // reproduce.
    let can_spin = plain.iter().any(|rule| tree::any(&rule.simple, &Node::can_spin));
    plain.is_empty() || !(can_spin || (is_large && program.arounds.len() <= MOST_AROUNDS))
}

/// Whether the code of plain rules is proven linear, and is not likely to be slower than the automaton.
/// Where it may be slower, a budget finds out.
fn needs_no_budget(plain: &[&Rule<'_>], code: &Code) -> bool {
    let nodes = plain.iter().map(|rule| size(&rule.simple)).sum::<usize>();
    (nodes <= MANY_NODES || code.prefilter.share <= DENSE)
        && (plain.len() == 1 || most_tried(&code.attempt) <= MOST_TRIED)
        && plain.iter().all(|rule| linear::is_proven(&rule.nodes))
}

/// `program` is that of the plain rules.
fn mixed(program: Program, plain: &[&Rule<'_>], extended: &[&Rule<'_>]) -> Fallback {
    let automaton = |program, rules| Automaton { program, prefilter: prefilter::choose(rules) };
    let code = Code { attempt: vec![dispatch(extended)], prefilter: prefilter::choose(extended) };
    let segments = plain.chunk_by(|a, b| a.number + 1 == b.number);
    let segments = (segments.filter(|segment| segment.len() < plain.len()))
        .map(|segment| automaton(Program::of(segment), segment))
        .collect();
    Fallback { plain: automaton(program, plain), extended: Some(code), segments }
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
