//! Warnings about rules that can never apply. Each is given only where it is certain.

use rxmacro_syntax::problem::Problem;

use super::Pattern;
use crate::tree::{ByteSet, Class, Count, First, Look, Node, Reach, last_bytes};

/// The rules so far, as far as they can hide a later one.
#[derive(Default)]
pub struct Earlier(Vec<(String, ByteSet, Vec<Node>)>);

impl Earlier {
    /// The warning for the next rule, if it deserves one. `rule` is what to call it.
    pub fn lint(&mut self, pattern: &Pattern, rule: &str) -> Option<Problem> {
        if let Some(reason) = impossible(&pattern.nodes) {
            return Some(Problem::whole(
                format!("this pattern can never match: {}", reason.0),
                reason.1,
            ));
        }
        let first = First::of(&pattern.nodes).bytes;
        let mut rivals = self.0.iter().filter(|(_, theirs, _)| !first.overlaps(!*theirs));
        let warning = rivals.find(|(.., theirs)| hides(theirs, &pattern.nodes)).map(|(source, ..)| {
            let source: String = source.lines().flat_map(str::chars).take(60).collect();
            Problem::whole(
                format!("this {rule} never applies: wherever it matches, the earlier `{source}` matches too, and wins"),
                format!("put this {rule} first, or remove it"),
            )
        });
        self.0.push((pattern.source.clone(), first, pattern.nodes.clone()));
        warning
    }
}

/// Why the nodes cannot match, and what may have been meant.
fn impossible(nodes: &[Node]) -> Option<(&'static str, &'static str)> {
    const DOLLAR: &str =
        r"to match a dollar sign write `\$`; for the end of each line, turn on `(?m)`";
    const CARET: &str = r"to match a caret write `\^`; for the start of each line, turn on `(?m)`";
    let line_ends = ByteSet::of(b"\r\n");
    // Each anchor is weighed against the whole sequence, which must not become quadratic.
    nodes.iter().enumerate().take(100).find_map(|(at, node)| {
        let (before, after) = (&nodes[..at], &nodes[at + 1..]);
        match node {
            Node::Look(Look::End) if Reach::of(after).min > 0 => {
                Some(("it needs text after the end of the text", DOLLAR))
            }
            Node::Look(Look::Start) if Reach::of(before).min > 0 => {
                Some(("it needs text before the start of the text", CARET))
            }
            Node::Look(Look::EndLF | Look::EndCRLF) => {
                let first = First::of(after);
                (!first.at_end && !first.bytes.overlaps(line_ends)).then_some((
                    "only a line end can follow `$`",
                    r"to match a dollar sign, write `\$`",
                ))
            }
            Node::Look(Look::StartLF | Look::StartCRLF) => (!last_bytes(before)?
                .overlaps(line_ends))
            .then_some(("only a line end can come before `^`", r"to match a caret, write `\^`")),
            Node::Run(run) if run.count.min > 0 && run.class.edges().is_empty() => Some((
                "one of its classes is empty",
                "in a class, `^` negates, `&&` intersects and `--` subtracts",
            )),
            Node::Alternation { branches, .. } => {
                branches.iter().map(|branch| impossible(branch)).reduce(|a, b| b.and(a))?
            }
            Node::Repeat { body, count: Count { min: 1.., .. }, .. } | Node::Atomic(body) => {
                impossible(body)
            }
            _ => None,
        }
    })
}

/// Whether `earlier` matches at every place where `later` does.
fn hides(mut earlier: &[Node], mut later: &[Node]) -> bool {
    fn unmarked(nodes: &[Node]) -> impl Iterator<Item = &Node> {
        nodes.iter().filter(|node| !node.is_group_mark())
    }
    // What a call matches depends on the rest of its own pattern.
    if crate::tree::any(earlier, &Node::is_call) {
        return earlier == later;
    }
    if crate::tree::any(earlier, &Node::is_backref) {
        return later.starts_with(earlier);
    }
    if unmarked(earlier).eq(unmarked(later).take(unmarked(earlier).count())) {
        return true;
    }
    while let ([Node::Look(a), earlier_rest @ ..], [Node::Look(b), later_rest @ ..]) =
        (earlier, later)
        && a == b
    {
        (earlier, later) = (earlier_rest, later_rest);
    }
    let mut starts = vec![Start { units: Vec::new(), is_whole: true }];
    extend(&mut starts, later);
    starts.iter().all(|start| ends(earlier, &start.units, 1) != 0)
}

/// One byte or one character of a match.
#[derive(Clone)]
enum Unit<'a> {
    Byte(u8),
    Class(&'a Class),
}

/// One way in which a match can start.
#[derive(Clone)]
struct Start<'a> {
    units: Vec<Unit<'a>>,
    /// Whether the units are all of the match so far, so that more can be added.
    is_whole: bool,
}

/// Of units in a start, and of starts.
const MOST: usize = 63;

fn extend<'a>(starts: &mut Vec<Start<'a>>, nodes: &'a [Node]) {
    fn add<'a>(
        starts: &mut [Start<'a>],
        units: impl Iterator<Item = Unit<'a>> + Clone,
        is_whole: bool,
    ) {
        for start in starts.iter_mut().filter(|start| start.is_whole) {
            start.units.extend(units.clone().take(MOST - start.units.len()));
            start.is_whole = is_whole && start.units.len() < MOST;
        }
    }
    for node in nodes {
        match node {
            Node::Literal(literal) => {
                add(starts, literal.iter().map(|&byte| Unit::Byte(byte)), true)
            }
            Node::Run(run) => {
                add(
                    starts,
                    std::iter::repeat_n(Unit::Class(&run.class), run.count.min as usize),
                    run.count.is_fixed(),
                );
            }
            Node::Alternation { branches, .. } if starts.len() * branches.len() <= MOST => {
                let before = std::mem::take(starts);
                for branch in branches {
                    let mut copy = before.clone();
                    extend(&mut copy, branch);
                    starts.append(&mut copy);
                }
            }
            // An assertion only takes matches away.
            Node::Look(_)
            | Node::Around { .. }
            | Node::Open(_)
            | Node::Close(_)
            | Node::Clear(_) => {}
            _ => add(starts, std::iter::empty(), false),
        }
    }
}

/// Offsets into `units` are bits. Gives those at which the nodes are sure to have a match that
/// begins at one of `from`.
fn ends(nodes: &[Node], units: &[Unit<'_>], from: u64) -> u64 {
    let step = |from: u64, fits: &dyn Fn(&Unit<'_>) -> bool| {
        (0..units.len())
            .filter(|&at| from >> at & 1 == 1 && fits(&units[at]))
            .fold(0, |ends, at| ends | 2 << at)
    };
    let repeat = |from: u64, count: Count, once: &dyn Fn(u64) -> u64| {
        let least = (0..count.min)
            .try_fold(from, |from, _| Some(once(from)).filter(|&ends| ends != 0))
            .unwrap_or(0);
        if count.is_fixed() { least } else { least | once(least) }
    };
    nodes.iter().fold(from, |from, node| match node {
        _ if from == 0 => 0,
        Node::Open(_) | Node::Close(_) | Node::Clear(_) => from,
        Node::Literal(literal) => literal.iter().fold(from, |from, byte| {
            step(from, &|unit| matches!(unit, Unit::Byte(b) if b == byte))
        }),
        Node::Run(run) => repeat(from, run.count, &|from| {
            step(from, &|unit| match unit {
                Unit::Byte(byte) => run.class.narrow().contains(*byte),
                Unit::Class(class) => class.is_subset(&run.class),
            })
        }),
        Node::Alternation { branches, .. } => {
            branches.iter().fold(0, |all, branch| all | ends(branch, units, from))
        }
        Node::Repeat { count: Count { min: 0, .. }, .. } => from,
        Node::Repeat { body, count, .. } => {
            repeat(from, Count::exactly(count.min), &|from| ends(body, units, from))
        }
        Node::Look(_)
        | Node::Around { .. }
        | Node::Atomic(_)
        | Node::Backref { .. }
        | Node::Call { .. } => 0,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn warns(patterns: &[&str]) -> bool {
        let mut earlier = Earlier::default();
        let parse = |pattern: &&str| Pattern::parse(pattern, false);
        patterns.iter().map(parse).any(|pattern| earlier.lint(&pattern, "rule").is_some())
    }

    #[test]
    fn only_impossible_patterns_get_a_warning() {
        for pattern in [r"$(\w+)", "a^b", "(?m)$x", "(?m)x^", "[a&&b]", "($a|b^)", "(?:$a)+"] {
            assert!(warns(&[pattern]), "{pattern}");
        }
        for pattern in
            [r"$\w*", "a?^b", r"(?m)$\s", r"(?m)\n^", "$a|b", "(?:$a)*", "(?<=^a)b", "(?!$a)", "$^"]
        {
            assert!(!warns(&[pattern]), "{pattern}");
        }
    }

    #[test]
    fn only_hidden_rules_get_a_warning() {
        let hidden = [
            ["a", "ab"],
            [r"\w+", "if|else"],
            [r"\d", r"\d+px"],
            [r"\ba\b", r"\b(a)\b"],
            ["x*", "y"],
            ["(?i)a", "A"],
        ];
        for rules in hidden {
            assert!(warns(&rules), "{rules:?}");
        }
        let visible = [
            ["ab", "a"],
            ["b", "ab"],
            [r"a\b", "ab"],
            ["a+b", "a+"],
            ["a", "a|b"],
            ["a", "a?b"],
            ["(?>a+)a", "aa"],
            [r"\d{2}", r"\d+"],
        ];
        for rules in visible {
            assert!(!warns(&rules), "{rules:?}");
        }
    }
}
