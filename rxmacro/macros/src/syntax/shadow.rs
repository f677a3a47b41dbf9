//! Whether `format!` is the standard macro.
//!
//! No macro can ask the compiler what a name means, and no expansion can depend on it. So the file
//! is read, and if it defines or imports a `format` of its own, or cannot be read, the call is left
//! as it is, which is always right. A macro that gets into scope from another file, by
//! `#[macro_use]`, is not seen here. For that, the expansion has a check that does not compile.

use std::fs;

use proc_macro2::Span;

/// `name` is the span of the word `format`.
pub fn is_standard_format(name: Span) -> bool {
    let file = proc_macro::is_available().then(|| name.unwrap().local_file()).flatten();
    file.and_then(|file| fs::read_to_string(file).ok()).is_some_and(|text| !has_own_format(&text))
}

fn has_own_format(source: &str) -> bool {
    let is_in_word = |c: char| c == '_' || c.is_alphanumeric();
    source.match_indices("format").any(|(at, word)| {
        let (before, after) = (source[..at].trim_end_matches("r#"), &source[at + word.len()..]);
        if before.ends_with(is_in_word) || after.starts_with(is_in_word) {
            return false;
        }
        let is_imported = || {
            let start = before.rsplit(|c| !is_in_word(c) && !"$:{},* \t\r\n".contains(c)).next();
            start.and_then(|text| text.rsplit_once("use ")).is_some_and(|(_, path)| {
                let root = path.trim_start_matches([':', ' ']);
                path.ends_with(" as ")
                    || !(root.starts_with("std::") || root.starts_with("alloc::"))
            })
        };
        before.trim_end().ends_with("macro_rules!")
            || (after.trim_start().starts_with([';', ',', '}']) && is_imported())
    })
}

#[cfg(test)]
mod tests {
    use super::has_own_format;

    #[test]
    fn a_definition_or_an_import_is_seen() {
        let own = [
            "macro_rules! format { () => {} }",
            "pub(crate) use html::format;",
            "use crate::{\n    a::{b, format},\n};",
            "use std::concat as format;",
        ];
        for source in own {
            assert!(has_own_format(source), "{source}");
        }
    }

    #[test]
    fn other_uses_of_the_word_are_not() {
        let others = [
            "use alloc::{format, vec}; fn f() { format!(\"\"); }",
            "use a::b; fn f(format: u8) -> S { S { format, b } }",
            "use a::reformat; use a::format::B; macro_rules! format_all {}",
        ];
        for source in others {
            assert!(!has_own_format(source), "{source}");
        }
    }
}
