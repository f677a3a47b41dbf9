//! Deciding how to match. Patterns go in and plain data comes out; no token is involved.
//!
//! For each rule, [`factor`] and [`commit`] take away choices that cannot matter, [`linear`] tries to
//! prove a bound on the work, and [`compile`] turns the result into [`Step`]s. For the rules
//! together, [`seek`] picks how to find the places worth trying.

mod class;
mod commit;
mod compile;
mod factor;
mod frequency;
mod linear;
mod machine;
mod nibbles;
mod places;
mod seek;
mod step;

pub use self::class::Layout;
pub use self::seek::{Probe, Seek};
pub use self::step::{Arm, Step};
use crate::check::Pattern;
use crate::tree::{self, ByteSet, Count, First, Look, Node, Reach};

/// A plain pattern with more nodes than this is left to `regex`, which then runs it about as fast
/// and costs far less to build.
const MOST_NODES: usize = 500;

/// The same for all the plain patterns of a `rewrite!` together.
const MOST_NODES_IN_ALL: usize = 5_000;

/// With more [`bulk`] than this in all, steps are called rather than inlined.
const MOST_INLINED: usize = 500;

pub struct Matcher {
    pub search: Search,
    /// If some rules have extensions and some may need the fallback: a search for the former.
    pub others: Option<Search>,
    /// The steps of each rule that [`Step::Rules`] names.
    pub rules: Vec<(usize, Vec<Step>)>,
    /// The rules that `regex` may have to run, with their patterns.
    pub fallback: Vec<(usize, String)>,
    /// Whether a match must be the whole text.
    pub is_whole: bool,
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
    pub starts: ByteSet,
    pub required: Option<u8>,
    pub budget: Budget,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Budget {
    Unneeded,
    Small,
    Large,
    Zero,
}

struct Rule<'a> {
    number: usize,
    pattern: &'a Pattern,
    /// As the user wrote them, and as they are matched.
    written: &'a [Node],
    nodes: Vec<Node>,
}

/// A matcher that searches for all the patterns at once.
pub fn search(patterns: &[&Pattern]) -> Matcher {
    plan(patterns.iter().map(|&pattern| (pattern, &pattern.nodes[..])).collect(), false)
}

/// A matcher for the whole of a text.
pub fn whole(pattern: &Pattern) -> Matcher {
    let nodes = [&[Node::Look(Look::Start)], &pattern.nodes[..], &[Node::Look(Look::End)]].concat();
    plan(vec![(pattern, &nodes)], true)
}

fn plan(patterns: Vec<(&Pattern, &[Node])>, is_whole: bool) -> Matcher {
    let is_alone = patterns.len() == 1;
    let rule = |(number, (pattern, written))| {
        let mut nodes = commit::commit(&factor::factor(Vec::from(written)));
        if is_alone {
            commit::mark_leading_run(&mut nodes);
        }
        Rule { number, pattern, written, nodes }
    };
    let rules: Vec<Rule<'_>> = patterns.into_iter().enumerate().map(rule).collect();
    let (extended, plain): (Vec<_>, Vec<_>) =
        rules.iter().partition(|rule| rule.pattern.is_extended);
    let budget = if plain.is_empty() {
        Budget::Large
    } else if plain.iter().any(|rule| is_declined(&rule.nodes))
        || plain.iter().map(|rule| size(&rule.nodes)).sum::<usize>() > MOST_NODES_IN_ALL
    {
        Budget::Zero
    } else if extended.is_empty() && plain.iter().all(|rule| linear::is_proven(&rule.nodes)) {
        Budget::Unneeded
    } else {
        Budget::Small
    };

    let all: Vec<_> = rules.iter().collect();
    let generated = if budget == Budget::Zero { &extended } else { &all };
    let slots = rules.iter().map(|rule| 2 * rule.pattern.groups.len()).max().unwrap_or(2);
    let mut totals = compile::Totals { slots, points: 0 };
    let compile =
        |rule: &&Rule<'_>| (rule.number, compile::compile(&rule.nodes, rule.pattern, &mut totals));
    let mut compiled: Vec<_> = generated.iter().map(compile).collect();

    let mut search = search_for(&all, budget);
    if is_alone && let Some((_, steps)) = compiled.pop() {
        search.attempt = steps;
    }
    let has_fallback = matches!(budget, Budget::Small | Budget::Zero);
    Matcher {
        search,
        others: (has_fallback && !extended.is_empty())
            .then(|| search_for(&extended, Budget::Large)),
        rules: compiled,
        fallback: plain
            .iter()
            .filter(|_| has_fallback)
            .map(|rule| (rule.number, rule.pattern.source.clone()))
            .collect(),
        is_whole,
        is_bytes: rules.iter().any(|rule| rule.pattern.is_bytes),
        is_large: generated.iter().map(|rule| bulk(&rule.nodes)).sum::<usize>() > MOST_INLINED,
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
    let can_spin =
        |node: &Node| matches!(node, Node::Repeat { body, count, .. } if count.can_spin(body));
    size(nodes) > MOST_NODES || tree::any(nodes, &can_spin)
}

fn search_for(rules: &[&Rule<'_>], budget: Budget) -> Search {
    let written: Vec<_> = rules.iter().map(|rule| rule.written).collect();
    if budget == Budget::Zero {
        let seek = if seek::is_anchored(&written) { Seek::Start } else { Seek::Everywhere };
        return Search { attempt: Vec::new(), seek, starts: ByteSet::ALL, required: None, budget };
    }
    let firsts: Vec<_> = rules.iter().map(|rule| (rule.number, First::of(rule.written))).collect();
    let mut starts = firsts.iter().fold(First::NONE, |all, (_, first)| all.or(*first)).bytes;
    if !rules.iter().any(|rule| rule.pattern.is_bytes) {
        starts = starts & !ByteSet::CONTINUATION;
    }
    let (seek, required) = seek::choose(&written);
    Search { attempt: vec![dispatch(&firsts)], seek, starts, required, budget }
}

/// Tries, in order, only those rules that can start with the next byte.
fn dispatch(firsts: &[(usize, First)]) -> Step {
    let numbers = || firsts.iter().map(|&(number, _)| number).collect();
    if firsts.len() == 1 {
        return Step::Rules(numbers());
    }
    let mut parts = vec![(First::ANY, Vec::new())];
    for &(number, first) in firsts {
        let split = parts.into_iter().flat_map(|(part, rules): (First, Vec<usize>)| {
            [(part.and(first), [&rules[..], &[number]].concat()), (part.without(first), rules)]
        });
        parts = split.filter(|(part, _)| *part != First::NONE).collect();
    }
    // A rule is named once for each part that it is in, which must not get out of hand.
    if parts.iter().map(|(_, rules)| rules.len()).sum::<usize>() > 4 * firsts.len() {
        return Step::Rules(numbers());
    }
    let used = parts.into_iter().filter(|(_, rules)| !rules.is_empty());
    Step::Switch(used.map(|(part, rules)| (part, vec![Step::Rules(rules)])).collect())
}

/// Look-behinds can nest, so their lengths add up.
fn context(rules: &[&Rule<'_>]) -> Reach {
    let mut context = Reach::EMPTY;
    for rule in rules {
        tree::walk(rule.written, &mut |node| {
            if let Node::Around { body, behind: true, .. } = node {
                context = context.then(Reach::of(body));
            }
        });
    }
    context
}

#[cfg(test)]
mod tests;
