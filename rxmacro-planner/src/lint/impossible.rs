//! Patterns that can never match, such as `$(\w+)`, where a dollar sign was meant.

use crate::tree::{Count, Look, Node, Run};

/// Why the nodes cannot match, and what may have been meant.
pub fn reason(nodes: &[Node]) -> Option<(&'static str, &'static str)> {
    const DOLLAR: &str =
        r"to match a dollar sign write `\$`; for the end of each line, turn on `(?m)`";
    const CARET: &str = r"to match a caret write `\^`; for the start of each line, turn on `(?m)`";
    // Each anchor is weighed against the whole sequence, which must not become quadratic.
    nodes.iter().enumerate().take(100).find_map(|(at, node)| {
        let (before, after) = (&nodes[..at], &nodes[at + 1..]);
        match node {
            Node::Look(Look::End) if needs_text(after) => {
                Some(("it needs text after the end of the text", DOLLAR))
            }
            Node::Look(Look::Start) if needs_text(before) => {
                Some(("it needs text before the start of the text", CARET))
            }
            Node::Look(Look::EndLF | Look::EndCRLF) if Side::Start.of(after) == Edge::Other => {
                Some(("only a line end can follow `$`", r"to match a dollar sign, write `\$`"))
            }
            Node::Look(Look::StartLF | Look::StartCRLF) if Side::End.of(before) == Edge::Other => {
                Some(("only a line end can come before `^`", r"to match a caret, write `\^`"))
            }
            Node::Run(Run { class, count: Count { min: 1.., .. }, .. })
                if class.edges().is_empty() =>
            {
                Some((
                    "one of its classes is empty",
                    "in a class, `^` negates, `&&` intersects and `--` subtracts",
                ))
            }
            Node::Alternation { branches, .. } => {
                branches.iter().map(|branch| reason(branch)).reduce(|a, b| b.and(a))?
            }
            Node::Repeat { body, count: Count { min: 1.., .. }, .. } | Node::Atomic(body) => {
                reason(body)
            }
            _ => None,
        }
    })
}

fn needs_text(nodes: &[Node]) -> bool {
    nodes.iter().any(|node| match node {
        Node::Literal(_) | Node::Run(Run { count: Count { min: 1.., .. }, .. }) => true,
        Node::Alternation { branches, .. } => branches.iter().all(|branch| needs_text(branch)),
        Node::Repeat { body, count: Count { min: 1.., .. }, .. } | Node::Atomic(body) => {
            needs_text(body)
        }
        _ => false,
    })
}

/// What can stand at one side of a match. Each allows all that those before it do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Edge {
    /// A byte other than `\r` and `\n`.
    Other,
    Nothing,
    LineEnd,
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Start,
    End,
}

impl Side {
    fn of(self, nodes: &[Node]) -> Edge {
        let mut edges = nodes.iter().map(|node| self.of_node(node));
        let decides = |edge: &Edge| *edge != Edge::Nothing;
        let edge = if self == Side::Start { edges.find(decides) } else { edges.rfind(decides) };
        edge.unwrap_or(Edge::Nothing)
    }

    fn of_node(self, node: &Node) -> Edge {
        let byte = |has: &dyn Fn(u8) -> bool| match has(b'\r') || has(b'\n') {
            true => Edge::LineEnd,
            false => Edge::Other,
        };
        let times = |edge: Edge, count: &Count| match count.min {
            0 => edge.max(Edge::Nothing),
            _ => edge,
        };
        match node {
            Node::Literal(text) if self == Side::Start => byte(&|byte| text.starts_with(&[byte])),
            Node::Literal(text) => byte(&|byte| text.ends_with(&[byte])),
            Node::Run(run) => times(byte(&|byte| run.class.narrow().contains(byte)), &run.count),
            Node::Repeat { body, count, .. } => times(self.of(body), count),
            Node::Alternation { branches, .. } => {
                branches.iter().fold(Edge::Other, |edge, branch| edge.max(self.of(branch)))
            }
            Node::Atomic(body) => self.of(body),
            Node::Around { body, behind: false, negated: false } if self == Side::Start => {
                self.of(body)
            }
            _ if node.is_zero_width() => Edge::Nothing,
            _ => Edge::LineEnd,
        }
    }
}
