//! `Dictionary`.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rxmacro::__private::prelude::testing::counted;
use rxmacro::Dictionary;

use crate::support::streamed;

#[test]
fn the_leftmost_and_then_the_longest_key_wins() {
    let words =
        Dictionary::new([("b", "1"), ("bc", "2"), ("abx", "3"), ("bcd", "$0"), ("b", "again")])
            .unwrap();
    let text = "abcd bc b abx ab";
    assert_eq!(words.replace_all(text), "a$0 2 1 3 a1");
    for size in 1..6 {
        assert_eq!(streamed(words.rewriter(), text, size).unwrap(), b"a$0 2 1 3 a1");
    }
}

#[test]
fn an_empty_key_never_matches() {
    let words = Dictionary::new([("", "x")]).unwrap();
    assert!(matches!(words.replace_all("é"), Cow::Borrowed("é")));
    assert_eq!(streamed(words.rewriter(), "é", 1).unwrap(), "é".as_bytes());
}

#[test]
fn pairs_may_be_owned_or_borrowed() {
    let map = BTreeMap::from([("é".to_owned(), "e".to_owned())]);
    assert_eq!(Dictionary::new(&map).unwrap().replace_all("été"), "ete");
    assert_eq!(Dictionary::new(map).unwrap().rewriter().replace_first("été"), "eté");
}

#[test]
fn long_keys_and_many_keys_match_as_few_short_ones_do() {
    for (count, len) in [(3, 5), (3, 2_000), (3_000, 20)] {
        let key = |number: usize| format!("{number}:{}", "é".repeat(len));
        let pairs = (0..count).map(|number| (key(number), number.to_string()));
        let words = Dictionary::new(pairs.chain([("1:é".into(), "short ".into())])).unwrap();
        let text = format!("{} {}! {}", key(2), key(1).strip_suffix('é').unwrap(), key(1));
        let expected = format!("2 short {}! 1", "é".repeat(len - 2));
        assert_eq!(words.replace_all(&text), expected);
        for size in [1, 7, 3_000] {
            assert_eq!(streamed(words.rewriter(), &text, size).unwrap(), expected.as_bytes());
        }
    }
}

#[test]
fn a_long_key_that_never_matches_costs_no_more_than_a_short_one() {
    let plain = Dictionary::builder();
    for (options, unit) in [(plain, "a"), (plain.whole_words().keep_case(), "é ")] {
        let (key, text) = (unit.repeat(2_000) + "b", unit.repeat(12_000));
        let words = options.build([(&*key, ""), ("cat", ""), ("dog", "")]).unwrap();
        let (out, work) = counted(|| words.replace_all(&text));
        assert!(out == text && (1..=2).contains(&(work / text.len())), "{options:?}: {work} steps");

        // A stream may search again what is undecided: 1 MiB, 8 for each byte and 64 for each piece.
        for size in [1, 1_000, 10_000] {
            let (out, work) = counted(|| streamed(words.rewriter(), &text, size).unwrap());
            let searched = (1 << 20) + (9 + 64 / size) * text.len();
            assert!(out == text.as_bytes() && work < 3 * searched, "{options:?}: {work} steps");
        }
    }
}

#[test]
fn a_short_key_inside_a_long_one_that_nearly_matches_takes_linear_time() {
    let plain = Dictionary::builder();
    for (options, unit) in [(plain, "a"), (plain, "aé"), (plain.whole_words().keep_case(), "a ")] {
        let words = options.build([(&*(unit.repeat(2_000) + "b"), ""), ("a", "x")]).unwrap();
        for text in [unit.repeat(12_000), (unit.repeat(1_999) + "-").repeat(6)] {
            let (expected, most) = (text.replace('a', "x"), 16 * text.len());
            let (out, work) = counted(|| words.replace_all(&text));
            assert!(out == expected && work < most, "{options:?}: {work} steps");
            let (out, work) = counted(|| words.edits(&text).apply());
            assert!(out == expected && work < most, "{options:?}: {work} steps");
            let (out, work) = counted(|| streamed(words.rewriter(), &text, 5_000).unwrap());
            assert!(out == expected.as_bytes() && work < most, "{options:?}: {work} steps");
        }
    }
}

#[test]
fn a_long_key_is_found_after_any_text_that_its_prefilter_skips() {
    let keys = ["é".repeat(40), "€zq".repeat(20), "x😀".into()];
    for count in 1..=3 {
        let words = Dictionary::new(keys[..count].iter().map(|key| (key, "#"))).unwrap();
        for (key, len) in keys[..count].iter().flat_map(|key| (0..40).map(move |len| (key, len))) {
            let (gap, miss) = ("à".repeat(len), String::from_iter(key.chars().take(1 + len % 2)));
            let miss = miss.trim_end_matches('😀');
            let text = format!("{gap}{miss}-{key}{gap}{key}{miss}");
            let expected = format!("{gap}{miss}-#{gap}#{miss}");
            assert_eq!(words.replace_all(&text), expected);
            assert_eq!(streamed(words.rewriter(), &text, 1 + len).unwrap(), expected.as_bytes());
        }
    }
}

#[test]
fn keys_that_fail_the_test_for_whole_words_cost_nothing() {
    let keys = (1..200).flat_map(|len| ["a".repeat(len), "ab ".repeat(len) + "a"]);
    let words = Dictionary::builder().whole_words().build(keys.map(|key| (key, ""))).unwrap();
    for text in ["a".repeat(9_000), "ab ".repeat(3_000)] {
        let (out, work) = counted(|| words.replace_all(&text));
        assert!(out == text && work < 2 * text.len(), "{work} steps");
    }
}
