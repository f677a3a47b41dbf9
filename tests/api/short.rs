//! Words and lines, most of which a filter answers before any search.

use rxmacro::__private::prelude::testing::counted;
use rxmacro::{AnyPattern, pattern};

#[test]
fn a_table_tells_characters_of_any_length_apart() {
    let patterns: [AnyPattern; 5] = [
        pattern!(r"^\w$").into(),
        pattern!(r"[\s\d]$").into(),
        pattern!(r"\b\p{Lu}|[“”]").into(),
        pattern!("(?i)^(?:ё|ſ|ǆ|東|😀|[ก-ฮ])").into(),
        pattern!(r"[^\x{7FF}\x{800}\x{FFFF}\x{10000}\x{10FFFF}]").into(),
    ];
    let edges = ['東', '杲', '\u{FFFF}', '\u{10000}', '😀', '😁', char::MAX];
    let characters = ('\0'..'\u{3100}').chain(('\u{3100}'..char::MAX).step_by(997)).chain(edges);
    for pattern in patterns {
        let reference = regex::Regex::new(pattern.as_str()).unwrap();
        for text in characters.clone().map(String::from) {
            assert_eq!(pattern.is_match(&text), reference.is_match(&text), "{pattern:?} {text:?}");
        }
    }
}

#[test]
fn a_few_characters_at_the_telling_end_reject_a_text() {
    let line = "a/line/of/a/log ".repeat(10);
    let cases: [(AnyPattern, &str); 4] = [
        (pattern!("(?i)(ыми|ими|ого|его|ому|ему|ая|яя|ый|ий|ой)$").into(), "человеку"),
        (pattern!(r"(\p{L}+)(?:ться|тся|ешь)$").into(), "электричество"),
        (pattern!("(?i)^(и|в|во|не|что|он|на|я)$").into(), "был"),
        (pattern!(r"^(?:.*/)?([^/]*)\.(?:rs|toml)$").into(), &line),
    ];
    for (pattern, text) in cases {
        let (found, work) = counted(|| pattern.find(text));
        assert!(found.is_none() && work <= 8, "{pattern:?}: {work}");
    }
}
