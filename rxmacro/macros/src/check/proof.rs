//! Proving that all a group can match parses as its `where` type.

use super::Pattern;
use crate::tree::{self, ByteSet, Class, Count, Node, Reach};

/// `ty` is the type as it is spelt. The runtime makes sure that the name means what it seems to.
pub fn parses(pattern: &Pattern, group: usize, ty: &str) -> bool {
    let ty = unqualified(ty);
    let Some(nodes) = tree::group_body(&pattern.nodes, group) else {
        return ["String", "char"].contains(&ty) || integer(ty).is_some();
    };
    let is_utf8 = || !pattern.is_bytes || !tree::any(nodes, &may_be_invalid);
    match ty {
        "String" => is_utf8(),
        "char" => is_utf8() && tree::characters(nodes) == Some(1),
        _ => integer(ty).is_some_and(|(max, is_signed)| fits(nodes, max, is_signed)),
    }
}

pub fn is_integer(ty: &str) -> bool {
    integer(unqualified(ty)).is_some()
}

/// A standard type without its path.
fn unqualified(ty: &str) -> &str {
    let ty = ty.strip_prefix("::").unwrap_or(ty);
    let prefixes = ["core::primitive::", "std::primitive::", "std::string::", "alloc::string::"];
    prefixes.iter().find_map(|prefix| ty.strip_prefix(prefix)).unwrap_or(ty)
}

fn may_be_invalid(node: &Node) -> bool {
    match node {
        Node::Literal(literal) => str::from_utf8(literal).is_err(),
        Node::Run(run) => run.class.is_bytes(),
        node => node.is_backref() || node.is_call(),
    }
}

/// The type's largest value, and whether it is signed. The macro does not know the target, so
/// `usize` counts as 32 bits.
fn integer(ty: &str) -> Option<(u128, bool)> {
    let (is_signed, bits) = match ty.split_at_checked(1)? {
        ("u", bits) => (false, bits),
        ("i", bits) => (true, bits),
        _ => return None,
    };
    let bits: u32 = match bits {
        "size" => 32,
        "8" | "16" | "32" | "64" | "128" => bits.parse().ok()?,
        _ => return None,
    };
    Some((u128::MAX >> (128 - bits + u32::from(is_signed)), is_signed))
}

fn fits(nodes: &[Node], max: u128, is_signed: bool) -> bool {
    let signs = ByteSet::of(if is_signed { b"+-" } else { b"+" });
    let is_sign = |node: &Node| {
        let reach = Reach::of_node(node);
        reach.max == Some(1) && !reach.bytes.overlaps(!signs)
    };
    let digits = match nodes {
        [sign, digits @ ..] if is_sign(sign) => digits,
        _ => nodes,
    };
    Reach::of(digits).min > 0 && largest(digits).is_some_and(|largest| largest.value <= max)
}

/// Bounds on a string of digits.
#[derive(Clone, Copy)]
struct Largest {
    digits: u32,
    value: u128,
}

impl Largest {
    const NONE: Largest = Largest { digits: 0, value: 0 };

    fn then(self, next: Largest) -> Option<Largest> {
        let value =
            self.value.checked_mul(10u128.checked_pow(next.digits)?)?.checked_add(next.value)?;
        Some(Largest { digits: self.digits + next.digits, value })
    }

    fn times(self, count: Count) -> Option<Largest> {
        (0..count.max?).try_fold(Largest::NONE, |all, _| all.then(self))
    }
}

/// `None` if the nodes can match anything but digits, or a huge number.
fn largest(nodes: &[Node]) -> Option<Largest> {
    let digit = |byte: u8| {
        byte.is_ascii_digit().then(|| Largest { digits: 1, value: (byte - b'0').into() })
    };
    nodes.iter().try_fold(Largest::NONE, |before, node| {
        before.then(match node {
            Node::Literal(literal) => {
                literal.iter().try_fold(Largest::NONE, |all, &byte| all.then(digit(byte)?))?
            }
            Node::Run(run) if run.class.is_subset(Class::digit()) => {
                let highest = if run.class.wide_starts().is_empty() {
                    run.class.narrow().iter().last()?
                } else {
                    b'9'
                };
                digit(highest)?.times(run.count)?
            }
            Node::Alternation { branches, .. } => {
                branches.iter().try_fold(Largest::NONE, |all, branch| {
                    let one = largest(branch)?;
                    Some(Largest {
                        digits: all.digits.max(one.digits),
                        value: all.value.max(one.value),
                    })
                })?
            }
            Node::Repeat { body, count, .. } => largest(body)?.times(*count)?,
            Node::Atomic(body) => largest(body)?,
            Node::Run(_) | Node::Backref { .. } | Node::Call { .. } => return None,
            Node::Look(_)
            | Node::Open(_)
            | Node::Close(_)
            | Node::Clear(_)
            | Node::Around { .. } => Largest::NONE,
        })
    })
}

#[cfg(test)]
mod tests {
    fn proven(group: &str, ty: &str, is_bytes: bool) -> bool {
        super::parses(&super::Pattern::parse(&format!("x({group})"), is_bytes), 1, ty)
    }

    #[test]
    fn what_always_parses_is_proven() {
        let cases = [
            (r"\d{1,4}", "u16"),
            ("[0-9]{2}", "u8"),
            (r"25[0-5]|2[0-4]\d|1?\d?\d", "u8"),
            (r"[-+]?\d{1,2}", "i8"),
            (r"[1-5]\d{4}", "::core::primitive::u16"),
            (r"\d{1,9}", "usize"),
            (r"\d{38}", "i128"),
            (r"(\d\d){1,2}", "i16"),
            (r"\w|é", "char"),
            (".*", "String"),
        ];
        for (group, ty) in cases {
            assert!(proven(group, ty, false), "{group} as {ty}");
        }
    }

    #[test]
    fn what_may_not_parse_is_not() {
        let cases = [
            (r"\d+", "u128"),
            (r"\d{1,5}", "u16"),
            (r"\d{0,2}", "u8"),
            (r"25[0-6]", "u8"),
            (r"12[0-8]", "i8"),
            (r"-?\d", "u8"),
            (r"-\d?", "i8"),
            (r"\d-?", "i8"),
            (r"\d{1,10}", "usize"),
            (r"\d{39}", "u128"),
            (r"[0-9a]", "u8"),
            (r"\d", "f32"),
            (r"\d", "u7"),
            (r"\w?", "char"),
            (r"a|bc", "char"),
        ];
        for (group, ty) in cases {
            assert!(!proven(group, ty, false), "{group} as {ty}");
        }
        assert!(!proven(".", "char", true) && !proven(".*", "String", true));
        assert!(proven(r"\w", "char", true) && proven(r"(?u:.*)", "String", true));
    }
}
