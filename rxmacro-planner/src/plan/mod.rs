//! From patterns to a plan.
//!
//! For each `rule`, `simplify`, `factor`, `commit` and `atomic` take away choices that cannot matter, and
//! `skip` finds starts that need no attempt. `linear` tries to prove a bound on the work, and `compile`
//! turns the result into [`Step`]s. For the rules together, `prefilter` picks how to find the places
//! worth trying. Plain rules also become an `nfa`, which the lazy DFA runs where there is no proof, and of
//! which `dfa` makes a table if it is small. A rule that collects the rounds of a group also gets a
//! [`replay`].
//!
//! The steps have two back ends: a macro writes them as Rust, and [`assemble`] as bytecode.

mod assemble;
mod atomic;
mod commit;
mod compile;
mod dfa;
mod dfa_cost;
mod dispatch;
mod factor;
mod filter;
mod linear;
mod machine;
mod nfa;
mod prefilter;
mod replay;
mod rule;
mod simplify;
mod skip;
mod step;

use alloc::borrow::Cow;
use alloc::vec;
use alloc::vec::Vec;

use rxmacro_matcher::backtrack::{Bytecode, Context};
use rxmacro_matcher::{Extended, Fallback, Plan, Shared, Strategy};

pub use self::assemble::assemble;
use self::dispatch::{dispatch, most_tried};
use self::nfa::Nfa;
pub use self::replay::{Replay, replay};
use self::rule::Rule;
pub use self::step::{Arm, Goto, Resume, Step, Steps};
use crate::Pattern;
use crate::tree::{self, Count, Look, Node, Reach};

/// A plain pattern with more nodes than this is left to the automaton, which then runs it about as
/// fast and costs far less to build.
const MOST_NODES: usize = 500;

/// The same for all the plain patterns of a plan together.
const MOST_NODES_IN_ALL: usize = 5_000;

/// The automaton asks about each look-around by itself. With more different ones than this it is so much
/// slower that rules get steps whatever their size.
const MOST_AROUNDS: usize = 16;

/// With more [`bulk`] than this in all, steps are called rather than inlined.
const MOST_INLINED: usize = 500;

/// Steps for more nodes than this may be slower than the automaton, if its candidates are [`DENSE`].
const MANY_NODES: usize = 60;

/// So may steps that try more rules than this at one place.
const MOST_TRIED: usize = 12;

/// Candidates are dense if they are more than this share of a text's places.
const DENSE: f64 = 0.05;

/// A plan, and the steps that it is yet to be given as code or as bytecode.
pub struct Planned {
    pub plan: Plan,
    pub steps: Steps,
}

impl Planned {
    /// The plan with bytecode, for [`Plan::interpret`].
    pub fn assembled(self) -> Plan {
        let (bytecode, slots) = assemble(&self.steps, self.plan.slots);
        Plan { bytecode: Shared::new(bytecode), slots, ..self.plan }
    }
}

/// A search for all the patterns at once. There must be at least one.
pub fn search(patterns: &[&Pattern]) -> Planned {
    search_within(patterns, MOST_NODES_IN_ALL)
}

/// [`search`], with no steps for the plain patterns unless they have fewer nodes than this in all.
pub fn search_within(patterns: &[&Pattern], most_nodes: usize) -> Planned {
    let rules = patterns
        .iter()
        .enumerate()
        .map(|(number, pattern)| Rule::new(number, pattern, &pattern.nodes));
    plan(rules.collect(), most_nodes)
}

/// A match of the whole of a text. Each `pattern!` has one and few use it, so its code is small.
pub fn whole(patterns: &[&Pattern]) -> Planned {
    let rules = patterns.iter().enumerate().map(|(number, pattern)| {
        let nodes = [&[Node::Look(Look::Start)], &pattern.nodes[..], &[Node::Look(Look::End)]];
        Rule::new(number, pattern, &nodes.concat())
    });
    let mut planned = plan(rules.collect(), MOST_NODES_IN_ALL);
    planned.steps.is_outlined = true;
    planned
}

fn plan(mut rules: Vec<Rule<'_>>, most_nodes: usize) -> Planned {
    let plain = Vec::from_iter(rules.iter().filter(|rule| !rule.pattern.is_extended));
    let nfa = Nfa::of(&plain);
    let (all_have_steps, is_alone) = (gets_steps(&plain, &nfa, most_nodes), rules.len() == 1);
    for rule in rules.iter_mut().filter(|rule| all_have_steps || rule.pattern.is_extended) {
        rule.commit(is_alone);
    }

    let all: Vec<_> = rules.iter().collect();
    let (extended, plain): (Vec<_>, Vec<_>) = all.iter().partition(|rule| rule.pattern.is_extended);
    let stepped = if all_have_steps { &all } else { &extended };
    let slots = rules.iter().map(|rule| 2 * rule.pattern.width()).max().unwrap_or(2);
    let mut totals = compile::Totals { slots, points: 0 };
    let compile = |rule: &&Rule<'_>| (rule.number, compile::compile(rule, &mut totals));
    let mut compiled: Vec<_> = stepped.iter().map(compile).collect();
    let attempt = all_have_steps.then(|| {
        let lone = compiled.pop_if(|_| is_alone).map(|(_, steps)| steps);
        lone.unwrap_or_else(|| vec![dispatch(&all)])
    });

    let picked = prefilter::choose(&all);
    let filter = filter::of(&all, extended.is_empty().then_some(&nfa), &picked);
    let (prefilter, share) = (picked.prefilter, picked.share);
    let fallback = |prefilter| match extended.is_empty() {
        true => Fallback {
            plain: nfa.into_automaton(prefilter),
            extended: None,
            segments: Cow::Borrowed(&[]),
        },
        false => mixed(nfa, &plain, &extended),
    };
    let strategy = match &attempt {
        Some(attempt) if extended.is_empty() && needs_no_budget(&plain, attempt, share) => {
            Strategy::Linear(prefilter)
        }
        Some(_) if plain.is_empty() => Strategy::Backtracking(prefilter),
        Some(_) => {
            let dfa_cost = dfa_cost::of(&plain, filter.dfa.is_some());
            Strategy::Guarded { fallback: fallback(prefilter.clone()), prefilter, dfa_cost }
        }
        None => Strategy::Automaton(fallback(prefilter)),
    };

    let bulks = stepped
        .iter()
        .flat_map(|rule| rule.called.iter().map(|(_, body)| body).chain([&rule.nodes]));
    let is_mixed = !plain.is_empty() && !extended.is_empty();
    let steps = Steps {
        all: attempt,
        extended: is_mixed.then(|| vec![dispatch(&extended)]),
        rules: compiled,
        is_bytes: all[0].pattern.is_bytes,
        is_outlined: bulks.map(|nodes| bulk(nodes)).sum::<usize>() > MOST_INLINED,
    };
    let (context, slots) = (Context(context(&all).into()), totals.slots);
    Planned { plan: Plan { filter, strategy, context, bytecode: Bytecode::NONE, slots }, steps }
}

/// Whether the plain rules, which have this NFA, get steps.
fn gets_steps(plain: &[&Rule<'_>], nfa: &Nfa, most_nodes: usize) -> bool {
    let sizes = || plain.iter().map(|rule| tree::size(&rule.simple));
    let is_large = sizes().sum::<usize>() >= most_nodes || sizes().any(|size| size > MOST_NODES);
    // For an endless loop whose body can be empty, `regex` has a meaning that backtracking does not
    // reproduce.
    let can_spin = plain.iter().any(|rule| tree::any(&rule.simple, &Node::can_spin));
    plain.is_empty() || !(can_spin || (is_large && nfa.arounds.len() <= MOST_AROUNDS))
}

/// Whether the steps of plain rules are proven linear, and are not likely to be slower than the automaton.
/// Where they may be slower, a budget finds out.
fn needs_no_budget(plain: &[&Rule<'_>], attempt: &[Step], share: f64) -> bool {
    let nodes = plain.iter().map(|rule| tree::size(&rule.simple)).sum::<usize>();
    (nodes <= MANY_NODES || share <= DENSE)
        && (plain.len() == 1 || most_tried(attempt) <= MOST_TRIED)
        && plain.iter().all(|rule| linear::is_proven(&rule.nodes))
}

/// `nfa` is that of the plain rules.
fn mixed(nfa: Nfa, plain: &[&Rule<'_>], extended: &[&Rule<'_>]) -> Fallback {
    let automaton = |nfa: Nfa, rules| nfa.into_automaton(prefilter::choose(rules).prefilter);
    let prefilter = prefilter::choose(extended).prefilter;
    let segments = plain.chunk_by(|a, b| a.number + 1 == b.number);
    let segments = (segments.filter(|segment| segment.len() < plain.len()))
        .map(|segment| automaton(Nfa::of(segment), segment))
        .collect();
    let extended = Some(Extended { attempt: Bytecode::attempt_extended, prefilter });
    Fallback { plain: automaton(nfa, plain), extended, segments }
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
