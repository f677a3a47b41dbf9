//! Showing a place inside a string literal, as the literal is written.

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;
use core::ops::Range;

use unicode_width::UnicodeWidthStr;

/// How many characters are shown on either side of the place, and of the place itself.
const CONTEXT: usize = 40;

/// The part of a literal's source that spells a part of its value.
pub fn source_range(source: &str, value: Range<usize>) -> Range<usize> {
    let (open, close) =
        (source.find('"').map_or(0, |at| at + 1), source.rfind('"').unwrap_or(source.len()));
    let (is_raw, is_bytes) = (source[..open].contains('r'), source.starts_with('b'));
    let (mut at, mut offset, mut start) = (open, 0, None);
    while at < close && (start.is_none() || offset < value.end) {
        let (spelt, meant) = unit(&source[at..close], is_raw, is_bytes);
        offset += meant;
        if offset > value.start {
            start = start.or(Some(at));
        }
        at += spelt;
    }
    start.map_or(close..source.len(), |start| start..at)
}

/// The length of the first character or escape, and the length of what it stands for.
fn unit(rest: &str, is_raw: bool, is_bytes: bool) -> (usize, usize) {
    match rest.as_bytes() {
        [b'\\', b'x', ..] if !is_raw => (4, 1),
        [b'\\', b'u', ..] if !is_raw && !is_bytes => {
            let end = rest.find('}').unwrap_or(rest.len() - 1);
            let c = u32::from_str_radix(&rest[3..end].replace('_', ""), 16)
                .ok()
                .and_then(char::from_u32);
            (end + 1, c.map_or(1, char::len_utf8))
        }
        [b'\\', b'\n' | b'\r', ..] if !is_raw => {
            (rest.len() - rest[1..].trim_start_matches([' ', '\t', '\n', '\r']).len(), 0)
        }
        [b'\\', ..] if !is_raw => (2, 1),
        _ => {
            let len = rest.chars().next().map_or(1, char::len_utf8);
            (len, len)
        }
    }
}

/// The line that holds the start of the range, and carets under it.
pub fn draw(source: &str, range: Range<usize>) -> String {
    let line_start = source[..range.start].rfind('\n').map_or(0, |at| at + 1);
    let line_end = source[range.start..].find('\n').map_or(source.len(), |at| range.start + at);
    let end = range.end.min(line_end);

    let before = source[line_start..range.start].trim_start();
    let before = match before.char_indices().nth_back(CONTEXT) {
        Some((cut, _)) => format!("…{}", &before[cut..]),
        None => before.to_owned(),
    };
    let shorten = |text: &str| match text.char_indices().nth(CONTEXT) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    };
    // The compiler prints a tab as four spaces.
    let [before, marked, after] =
        [before, shorten(&source[range.start..end]), shorten(&source[end..line_end])]
            .map(|text| text.replace('\t', "    "));
    format!(
        "    {before}{marked}{after}\n    {}{}",
        " ".repeat(before.width()),
        "^".repeat(marked.width().max(1))
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn marked(source: &str, value: Range<usize>) -> &str {
        &source[source_range(source, value)]
    }

    #[test]
    fn a_place_in_the_value_is_found_in_the_source() {
        assert_eq!(marked(r##"r#"a\h"b"#"##, 1..3), r"\h");
        assert_eq!(marked(r#""\t\\h""#, 1..3), r"\\h");
        assert_eq!(marked(r#""\u{1F6_00}\x41(""#, 5..6), "(");
        assert_eq!(marked(r#""\u{e9}(""#, 0..2), r"\u{e9}");
        assert_eq!(marked(r#"b"\xE9\xE9(""#, 2..3), "(");
        assert_eq!(marked("\"a\\\n    (\"", 1..2), "(");
        assert_eq!(marked(r#""ab""#, 2..2), "\"");
        assert_eq!(marked(r#""ab""#, 1..1), "b");
    }

    #[test]
    fn carets_line_up_under_wide_characters_and_in_later_lines() {
        assert_eq!(draw("\"日本(\"", 7..8), "    \"日本(\"\n         ^");
        assert_eq!(draw("r\"(?x)\n   a\t(b\n  c\"", 12..18), "    a    (b\n         ^^");
    }
}
