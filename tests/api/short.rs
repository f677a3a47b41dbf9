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

#[test]
fn a_scan_tells_the_letters_of_an_alphabet_apart() {
    let patterns: [AnyPattern; 6] = [
        pattern!(r"\p{Lu}").into(),
        pattern!(r"\b\p{Lu}\p{Ll}").into(),
        pattern!("(?i)ё").into(),
        pattern!("[ЁёЪъΩ]+").into(),
        pattern!("[A-ZА-Я—😀]{2}").into(),
        pattern!("[бπ]").into(),
    ];
    let letters = ('\0'..'\u{600}').chain(['—', 'Ḁ', 'Ａ', '𐐀', '😀']);
    let all = String::from_iter(letters.flat_map(|c| [c, c, 'a', ' ', c, 'я']));
    let lower = "все сказки стары, но не стерты ".repeat(100);
    for pattern in patterns {
        let reference = regex::Regex::new(pattern.as_str()).unwrap();
        let expected = reference.find_iter(&all).map(|it| it.range());
        assert!(pattern.find_iter(&all).map(|it| it.range()).eq(expected), "{pattern:?}");

        let (count, work) = counted(|| pattern.find_iter(&lower).count());
        assert!(count == 0 && work <= lower.len() + 64, "{pattern:?}: {work}");
    }
}

#[test]
fn a_counted_run_is_tried_only_near_the_end_of_a_long_word() {
    let (pattern, reference) = (pattern!(r"\w{20}-\d"), regex::Regex::new(r"\w{20}-\d").unwrap());
    for letter in ["a", "ж", "aж日"] {
        let text = String::from_iter((1..90).map(|len| letter.repeat(len) + "-1 "));
        let expected = reference.find_iter(&text).map(|it| it.range());
        assert!(pattern.find_iter(&text).map(|it| it.range()).eq(expected), "{letter}");
    }
    let words = ("ж".repeat(50) + " ").repeat(100);
    let (found, work) = counted(|| pattern!(r"\w{20}\s\w{60}").is_match(&words));
    assert!(!found && work < 6 * words.len(), "{work}");
}
