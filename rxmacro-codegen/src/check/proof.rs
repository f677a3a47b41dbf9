//! Proving that all a group can match parses as its `where` type.
//!
//! For an integer, the proof finds the largest number that the group can spell. That of `\d{1,4}` is 9999,
//! which fits a `u16`; that of `25[0-5]|1?\d?\d` is 255. `\d+` has none, so its rule can fail.

use rxmacro_planner::tree::{self, ByteSet, Class, Count, Node, Reach};

use super::Pattern;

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
        _ => integer(ty).is_some_and(|(max, is_signed)| fits(nodes, 10, max, is_signed)),
    }
}

/// The same for a type that is read from digits in this radix.
pub fn parses_in_radix(pattern: &Pattern, group: usize, ty: &str, radix: u32) -> bool {
    const BEFORE_SURROGATES: u128 = 0xD7FF;
    let ty = unqualified(ty);
    let bounds = if ty == "char" { Some((BEFORE_SURROGATES, false)) } else { integer(ty) };
    bounds.is_some_and(|(max, is_signed)| {
        tree::group_body(&pattern.nodes, group)
            .is_none_or(|nodes| fits(nodes, radix, max, is_signed))
    })
}

/// Whether the name alone tells that it is neither an integer nor `char`.
pub fn is_no_number(ty: &str) -> bool {
    ty.starts_with('&') || ["f32", "f64", "bool", "String"].contains(&unqualified(ty))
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

fn fits(nodes: &[Node], radix: u32, max: u128, is_signed: bool) -> bool {
    let signs = ByteSet::of(if is_signed { b"+-" } else { b"+" });
    let is_sign = |node: &Node| {
        let reach = Reach::of_node(node);
        reach.max == Some(1) && !reach.bytes.overlaps(!signs)
    };
    let digits = match nodes {
        [sign, digits @ ..] if is_sign(sign) => digits,
        _ => nodes,
    };
    Reach::of(digits).min > 0 && largest(digits, radix).is_some_and(|largest| largest.value <= max)
}

/// Bounds on a string of digits.
#[derive(Clone, Copy)]
struct Largest {
    /// The largest value that any digits of its length have.
    span: u128,
    value: u128,
}

impl Largest {
    const NONE: Largest = Largest { span: 0, value: 0 };

    fn then(self, next: Largest) -> Option<Largest> {
        // The factor is `next.span + 1`, which does not fit for 32 hexadecimal digits.
        let shifted = |value: u128| value.checked_mul(next.span)?.checked_add(value);
        let span = shifted(self.span).map_or(u128::MAX, |span| span.saturating_add(next.span));
        Some(Largest { span, value: shifted(self.value)?.checked_add(next.value)? })
    }

    fn or(self, other: Largest) -> Largest {
        Largest { span: self.span.max(other.span), value: self.value.max(other.value) }
    }

    fn times(self, count: Count) -> Option<Largest> {
        (0..count.max?).try_fold(Largest::NONE, |all, _| all.then(self))
    }
}

/// `None` if the nodes can match anything but digits, or a huge number.
fn largest(nodes: &[Node], radix: u32) -> Option<Largest> {
    let digit = |byte: u8| {
        Some(Largest { span: (radix - 1).into(), value: char::from(byte).to_digit(radix)?.into() })
    };
    nodes.iter().try_fold(Largest::NONE, |before, node| {
        before.then(match node {
            Node::Literal(literal) => {
                literal.iter().try_fold(Largest::NONE, |all, &byte| all.then(digit(byte)?))?
            }
            Node::Run(run)
                if run.class.without_first(ByteSet::range(0, 0x7F)).is_subset(Class::digit()) =>
            {
                let wide = (!run.class.wide_starts().is_empty()).then_some(b'9');
                let mut digits = run.class.narrow().iter().chain(wide).map(digit);
                digits.try_fold(digit(b'0')?, |all, one| Some(all.or(one?)))?.times(run.count)?
            }
            Node::Alternation { branches, .. } => branches
                .iter()
                .try_fold(Largest::NONE, |all, branch| Some(all.or(largest(branch, radix)?)))?,
            Node::Repeat { body, count, .. } => largest(body, radix)?.times(*count)?,
            Node::Atomic(body) => largest(body, radix)?,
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
    fn other_bases_are_proven_by_their_own_digits() {
        let cases = [
            ("[0-9a-fA-F]{2}", "u8", 16, true),
            (r"(?i)[\da-f]{1,8}", "u32", 16, true),
            ("[[:xdigit:]]{32}", "u128", 16, true),
            ("-?[0-7][0-9a-f]", "i8", 16, true),
            ("[0-9a-c][0-9a-f]{3}", "char", 16, true),
            ("[0-3][0-7]{2}", "u8", 8, true),
            ("[01]{1,128}", "u128", 2, true),
            ("[0-9a-f]{3}", "u8", 16, false),
            ("[0-9a-f]{2}", "i8", 16, false),
            ("[0-9a-g]", "u8", 16, false),
            ("1[0-9a-f]{32}", "u128", 16, false),
            (r"\p{Hex_Digit}", "u8", 16, false),
            ("[0-9a-d][0-9a-f]{3}", "char", 16, false),
            ("[0-7]{3}", "u8", 8, false),
            (r"\d", "u8", 8, false),
            ("[01]{0,8}", "u8", 2, false),
        ];
        for (group, ty, radix, is_proven) in cases {
            let pattern = super::Pattern::parse(&format!("x({group})"), false);
            assert_eq!(
                super::parses_in_radix(&pattern, 1, ty, radix),
                is_proven,
                "{group} as {ty}"
            );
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
