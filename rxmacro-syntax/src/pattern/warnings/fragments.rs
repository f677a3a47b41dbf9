//! Warnings for a fragment that stands where the `(?:…)` around it is no group.

use alloc::vec::Vec;

use crate::message::Problem;
use crate::message::spelling::Spelling;
use crate::pattern::token::{self, Kind};

/// For a pattern without mistakes. `starts` has the offset in `value` of each fragment's `(?:`.
pub fn misplaced(value: &[u8], is_bytes: bool, starts: &[usize]) -> Vec<Problem> {
    let source = Spelling::of_pattern(value, is_bytes);
    let tokens = token::tokens(&source.text, is_bytes).unwrap_or_default();
    let warning = |&start: &usize| {
        let at = source.in_text(start..start).start;
        let token = tokens.get(tokens.partition_point(|token| token.place().end <= at))?;
        let (message, help) = match token.kind {
            Kind::Open => return None,
            Kind::Quote(_) => (
                r"inside `\Q…\E`, the `(?:` and `)` around a fragment are text that must match",
                r#"move the quote into the fragment, as in `macro name = r"\Q…\E"`"#,
            ),
            Kind::Space => (
                "this fragment starts in a `#` comment",
                "end the comment with a line break before it, or remove the fragment",
            ),
            Kind::Comment => (
                "this fragment is in a `(?#…)` comment, which the `)` around a fragment ends",
                "close the comment before it, or remove the fragment",
            ),
            _ if token.in_class => (
                "inside a class, the `(?:` and `)` around a fragment add `(`, `?`, `:` and `)` to the class",
                "make the fragment a whole class, as in `macro name = \"[…]\"`, and join it to \
                 others with `|`; or write its text in this class",
            ),
            _ => (
                "the backslash before this fragment escapes the `(` of the `(?:…)` around it",
                r"move the backslash into the fragment, or write `\\` to match a backslash",
            ),
        };
        Some(Problem::at(start..start + "(?:".len(), message, help))
    };
    starts.iter().filter_map(warning).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The warning for a fragment between these two texts, or an empty one.
    fn message(before: &[u8], after: &str) -> alloc::string::String {
        let value = [before, b"(?:a)", after.as_bytes()].concat();
        assert!(crate::pattern::parse(&value, true).problems.is_empty());
        misplaced(&value, true, &[before.len()]).pop().map(|it| it.message).unwrap_or_default()
    }

    #[test]
    fn each_place_that_has_no_groups_is_named() {
        let cases: [(&[u8], _, _); 9] = [
            (b"[", "]", "a class"),
            (b"[^x[", "]]", "a class"),
            (b"[!-", "]", "a class"),
            (b"\xE9\xE9[", "]", "a class"),
            (br"\Q", "", r"\Q"),
            (br"[\Qx", r"\E]", r"\Q"),
            (b"(?x) x # and ", "", "`#` comment"),
            (b"((?#", ")", "`(?#…)` comment"),
            (br"(\", "", "backslash"),
        ];
        for (before, after, place) in cases {
            assert!(message(before, after).contains(place), "{}", before.escape_ascii());
        }
    }

    #[test]
    fn their_lookalikes_get_no_warning() {
        let cases: [&[u8]; 9] =
            [b"", b"[x]", br"\[", br"\Q[\E", br"\\", b"#", b"(?x) # [\n", b"(?#[)", b"[\xE9\xE9]"];
        for before in cases {
            assert_eq!(message(before, "]"), "", "{}", before.escape_ascii());
        }
    }
}
