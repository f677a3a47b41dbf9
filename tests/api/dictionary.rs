//! `Dictionary`.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rxmacro::__private::prelude::testing::counted;
use rxmacro::Dictionary;

use crate::dictionary_options::Options;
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
    for (options, unit) in Options::all().flat_map(|options| [(options, "a"), (options, "é ")]) {
        let (key, text) = (unit.repeat(4_000) + "b", unit.repeat(24_000));
        let words = options.builder().build([(&*key, ""), ("cat", ""), ("dog", "")]).unwrap();
        let (out, work) = counted(|| words.replace_all(&text));
        assert!(out == text && (1..=2).contains(&(work / text.len())), "{options:?}: {work} steps");

        // A stream may search again what is undecided: 1 MiB, 8 for each byte and 64 for each piece.
        for size in [1, 100, 10_000] {
            let (out, work) = counted(|| streamed(words.rewriter(), &text, size).unwrap());
            let searched = (1 << 20) + (9 + 64 / size) * text.len();
            assert!(out == text.as_bytes() && work < 3 * searched, "{options:?}: {work} steps");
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
