//! The warnings for a number that is not written in the base it is read in.

use proc_macro2::Ident;
use rxmacro_planner::tree::{self, ByteSet, Node, Reach};

use super::{Pattern, proof};
use crate::diagnostic::Diagnostic;
use crate::syntax::Base;

/// `name` is that of the group in `where`, and `ty` its type as it is spelt.
pub fn lint(pattern: &Pattern, group: usize, name: &Ident, ty: &str) -> Option<Diagnostic> {
    let bytes = Reach::of(tree::group_body(&pattern.nodes, group)?).bytes;
    if !proof::is_integer(ty) || !looks_hexadecimal(bytes) {
        return None;
    }
    let prefix = match bytes.overlaps(ByteSet::of(b"xX#")) {
        true => ", and leave the prefix out of the group",
        false => "",
    };
    Some(Diagnostic::at(
        name.span(),
        &format!(
            "group `{name}` looks hexadecimal, but `{ty}` reads it as decimal: `10` is ten, and `1f` fails"
        ),
        &format!(
            "for hexadecimal, write `{ty} as hex`{prefix}\n\
             help: for decimal, match only `[0-9]`"
        ),
    ))
}

/// For a group that is read in a `base`, but always holds something that is no digit, such as the `x`
/// of `0x`.
pub fn lint_digits(
    pattern: &Pattern,
    group: usize,
    name: &Ident,
    base: Base,
) -> Option<Diagnostic> {
    // A byte beyond ASCII may be a part of a digit of another script.
    let fits = |&byte: &u8| {
        !byte.is_ascii() || char::from(byte).is_digit(base.radix) || b"+-".contains(&byte)
    };
    let never_fits = |node: &Node| match node {
        Node::Literal(literal) => !literal.iter().all(fits),
        node => {
            let Reach { min, bytes, .. } = Reach::of_node(node);
            min > 0 && !bytes.iter().any(|byte| fits(&byte))
        }
    };
    tree::group_body(&pattern.nodes, group)?.iter().any(never_fits).then(|| {
        Diagnostic::at(
            name.span(),
            &format!(
                "group `{name}` never parses: `as {}` reads only a sign and digits",
                base.name
            ),
            &format!("leave a prefix or a separator out of the group, as in `0x(?<{name}>…)`"),
        )
    })
}

/// Whether there are digits and all of `a` to `f`, in either case, but no other letter than the `x`
/// of `0x`.
fn looks_hexadecimal(bytes: ByteSet) -> bool {
    let has_all = |low, high| !ByteSet::range(low, high).overlaps(!bytes);
    let others = (ByteSet::range(b'g', b'z') | ByteSet::range(b'G', b'Z')) & !ByteSet::of(b"xX");
    has_all(b'1', b'9') && (has_all(b'a', b'f') || has_all(b'A', b'F')) && !bytes.overlaps(others)
}

#[cfg(test)]
mod tests {
    use quote::format_ident;

    use super::*;

    fn is_warned(group: &str, ty: &str) -> bool {
        lint(&Pattern::parse(&format!("z({group})"), false), 1, &format_ident!("h"), ty).is_some()
    }

    #[test]
    fn hexadecimal_digits_are_known_however_they_are_spelt() {
        for group in [
            "[0-9a-f]{2}",
            r"[\dA-F]+",
            "(?i)[a-f0-9]",
            "[[:xdigit:]]{4}",
            r"\p{Hex_Digit}+",
            r"(?:\d|[a-f])+",
            "0[xX][0-9a-f]+",
            "-?[1-9a-f][0-9a-f]*",
        ] {
            assert!(
                is_warned(group, "u8") && is_warned(group, "::core::primitive::i64"),
                "{group}"
            );
        }
    }

    #[test]
    fn a_group_that_is_never_only_digits_is_known() {
        let never_parses = |group: &str, radix| {
            let (pattern, base) =
                (Pattern::parse(&format!("z({group})"), false), Base { name: "", radix });
            lint_digits(&pattern, 1, &format_ident!("h"), base).is_some()
        };
        for group in ["0x[0-9a-f]+", r"(?i)0x\w+", "#[0-9a-f]{6}", r"\d+_\d+", r"(?:0x|#)?\d[ ,]"] {
            assert!(never_parses(group, 16), "{group}");
        }
        for group in
            ["(?:0x)?[0-9a-f]+", r"\w+", r"-\d+", "٣", "0b[01]+", "x|1", r"(?!x)\b.", "_*1"]
        {
            assert!(!never_parses(group, 16), "{group}");
        }
        assert!(never_parses("0b[01]+", 2) && never_parses("0o[0-7]+", 8));
    }

    #[test]
    fn other_groups_and_other_types_get_no_warning() {
        for group in [r"\w+", r"\d+", r"\S+", ".*", "[^,]+", "[0-9a-z]+", "[0-9e]+", "[a-f]"] {
            assert!(!is_warned(group, "u8"), "{group}");
        }
        for ty in ["String", "char", "Hex", "Ipv6Addr"] {
            assert!(!is_warned("[0-9a-f]", ty), "{ty}");
        }
    }
}
