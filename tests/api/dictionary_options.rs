//! `Dictionary::builder`, and every kind of dictionary against a naive model.

use std::iter;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};

use fastrand::Rng;
use rxmacro::{Dictionary, DictionaryBuilder, Encoding, rewrite, with_case_of};

use crate::support::counting::memory;
use crate::support::{regex, streamed};

#[derive(Clone, Copy, Debug)]
struct Options {
    whole_words: bool,
    ignore_case: bool,
    keep_case: bool,
}

impl Options {
    fn all() -> impl Iterator<Item = Options> {
        let cases = [(false, false), (true, false), (false, true)].into_iter();
        cases.flat_map(|(ignore_case, keep_case)| {
            [false, true].map(|whole_words| Options { whole_words, ignore_case, keep_case })
        })
    }

    fn builder(self) -> DictionaryBuilder {
        let builder = Dictionary::builder();
        let builder = if self.whole_words { builder.whole_words() } else { builder };
        let builder = if self.ignore_case { builder.ignore_case() } else { builder };
        if self.keep_case { builder.keep_case() } else { builder }
    }
}

#[test]
fn the_options_add_up() {
    let outputs = Options::all().map(|options| {
        let pets = options.builder().build([("cat", "dog"), ("CAT", "cow")]).unwrap();
        pets.replace_all("cat Cat CAT category")
    });
    let expected = [
        "dog Cat cow dogegory",
        "dog Cat cow category",
        "dog dog dog dogegory",
        "dog dog dog category",
        "dog Dog DOG dogegory",
        "dog Dog DOG category",
    ];
    assert_eq!(Vec::from_iter(outputs), expected);
}

#[test]
fn a_dictionary_can_be_shared() {
    fn shared(_: impl Clone + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static) {}
    let pets = Dictionary::new([("dog", "cat"), ("cat", "dog")]).unwrap();
    assert_eq!(format!("{pets:?}"), r#"{"cat": "dog", "dog": "cat"}"#);
    shared(pets);
}

#[test]
fn case_is_folded_as_by_regex() {
    let has_cases = |c: &char| !c.to_lowercase().eq([*c]) || !c.to_uppercase().eq([*c]);
    let letters = Vec::from_iter(('\0'..'\u{20000}').filter(has_cases).map(String::from));
    let pairs = letters.iter().map(|letter| (letter, letter));
    let first = Dictionary::builder().whole_words().ignore_case().build(pairs).unwrap();
    let all = letters.concat();
    for letter in letters.iter().step_by(11).map(String::as_str).chain(["\u{212A}", "ſ", "ẞ", "ı"])
    {
        let expected = regex(&format!("(?i){letter}")).find(&all).unwrap().as_str();
        assert_eq!(first.replace_all(letter), expected);
    }
}

/// Characters that are the same but for case. In the first three, their lengths differ.
const LETTERS: [&str; 9] = ["kK\u{212A}", "sSſ", "ⱥȺ", "aA", "éÉ", "_", " ", "+", "—"];

/// Tries each key at each place. Of a partial text, it gives only what no further text can change.
fn model(options: Options, pairs: &[(String, String)], text: &str, is_partial: bool) -> String {
    let is_word = |c: Option<char>| options.whole_words && c.is_some_and(|c| !" +—".contains(c));
    let is_in_word =
        |at: usize| is_word(text[..at].chars().next_back()) && is_word(text[at..].chars().next());
    let letter = |c| LETTERS.iter().position(|cases| cases.contains(c));
    let is_same = |a: char, b: char| {
        a == b || (options.ignore_case || options.keep_case) && letter(a) == letter(b)
    };
    let (mut out, mut at) = (String::new(), 0);
    while let Some(next) = text[at..].chars().next() {
        let mut best: Option<(usize, &str)> = None;
        for (key, value) in pairs.iter().filter(|(key, _)| !key.is_empty() && !is_in_word(at)) {
            if !iter::zip(key.chars(), text[at..].chars()).all(|(a, b)| is_same(a, b)) {
                continue;
            }
            let part = String::from_iter(text[at..].chars().take(key.chars().count()));
            let (end, is_cut) = (at + part.len(), part.chars().count() < key.chars().count());
            if is_partial && (is_cut || end == text.len() && is_word(key.chars().next_back())) {
                return out;
            }
            if !is_cut && !is_in_word(end) && best.is_none_or(|(best, _)| end > best) {
                best = Some((end, value));
            }
        }
        let (end, value) = best.unwrap_or((at + next.len_utf8(), &text[at..][..next.len_utf8()]));
        let case = if options.keep_case && best.is_some() { &text[at..end] } else { "" };
        rewrite!("^" => |_| with_case_of(case, value)).replace_into("", &mut out);
        at = end;
    }
    out
}

/// Compares with the model, on the whole text and after each piece of a stream. Tells whether the text
/// was changed.
fn check(
    options: Options,
    words: &Dictionary,
    pairs: &[(String, String)],
    text: &str,
    longest_piece: usize,
    seed: u64,
) -> bool {
    let case = format!("{options:?} with {pairs:?} on {text:?}");
    let expected = model(options, pairs, text, false);
    assert_eq!(words.replace_all(text), expected, "{case}");
    assert_eq!(words.edits(text).apply(), expected, "{case}");

    let stream = words.rewriter().encoding(Encoding::Utf8);
    let (mut chunks, mut out, mut pushed) = (stream.chunks(), Vec::new(), 0);
    for piece in rxmacro_ways::cut(text.as_bytes(), longest_piece, seed) {
        chunks.push(piece, &mut out).unwrap();
        pushed += piece.len();
        let so_far = text.as_bytes()[..pushed].utf8_chunks().next().unwrap().valid();
        let decided = model(options, pairs, so_far, true);
        assert_eq!(str::from_utf8(&out).unwrap(), decided, "{case} after {so_far:?}");
    }
    chunks.finish(&mut out).unwrap();
    assert_eq!(out, expected.as_bytes(), "{case}");
    expected != text
}

#[test]
fn random_dictionaries_agree_with_the_model_on_texts_and_after_each_piece_of_a_stream() {
    let (mut rng, mut changed) = (Rng::with_seed(1), 0);
    for (round, options) in iter::repeat_with(Options::all).flatten().take(900).enumerate() {
        let letters = rng.choose_multiple(LETTERS, 3).concat() + " ";
        let letters = Vec::from_iter(letters.chars());
        let word = |rng: &mut Rng, longest| -> String {
            (0..rng.usize(..=longest)).map(|_| *rng.choice(&letters).unwrap()).collect()
        };
        let pair = |number| (word(&mut rng, 4), format!("v{number}w"));
        let mut pairs = Vec::from_iter((0..round % 7).map(pair));
        let keys = Vec::from_iter(pairs.iter().map(|(key, _)| key.clone()));
        // A long key changes the prefilter, and a very long one takes away the table.
        pairs.push(("_".repeat(rng.choice([0, 0, 0, 100, 1_100]).unwrap()), "long".into()));
        let words = options.builder().build(pairs.iter().cloned()).unwrap();

        for _ in 0..4 {
            let part = |_| word(&mut rng, 2) + rng.choice(&keys).map_or("", |key| key);
            let text = String::from_iter((0..5).map(part));
            changed += usize::from(check(options, &words, &pairs, &text, 8, rng.u64(..)));
        }
    }
    assert!(changed > 2_000, "{changed}");
}

#[test]
fn keys_inside_long_ones_that_nearly_match_agree_with_the_model() {
    let mut rng = Rng::with_seed(2);
    for options in iter::repeat_with(Options::all).flatten().take(240) {
        let letters = Vec::from_iter((rng.choose_multiple(LETTERS, 2).concat() + " ").chars());
        let mut letter = || *rng.choice(&letters).unwrap();
        // All keys and the text are made of its parts, so that they overlap in many ways.
        let unit = [(); 7].map(|()| letter());
        let unit = &unit[..rng.usize(1..=7)];
        let mut part = |lengths: Range<usize>| {
            let run = unit.iter().cycle().skip(rng.usize(..7)).take(rng.usize(lengths));
            String::from_iter(run.chain(rng.choice(&letters).filter(|_| rng.bool())))
        };
        let keys = [1..3, 1..6, 1..20, 40..120, 70..120, 70..120].map(&mut part);
        let text = String::from_iter([0..9, 60..200, 0..9, 60..200].map(&mut part));
        let pairs = Vec::from_iter(keys.into_iter().zip(('1'..).map(String::from)));
        let words = options.builder().build(pairs.iter().cloned()).unwrap();
        check(options, &words, &pairs, &text, 300, rng.u64(..));
    }
}

#[test]
fn a_hundred_thousand_words_work_with_every_option() {
    let word = |number: usize| {
        let digits = [1, 20, 400, 8_000].map(|unit| char::from(b'a' + (number / unit % 20) as u8));
        String::from_iter(digits) + ["", "é"][number % 2]
    };
    let numbers = || (0..100_000).step_by(97);
    let line = |number| format!("{0} {1} z{0},\n", word(number), word(number).to_uppercase());
    let text = String::from_iter(numbers().map(line));
    for options in Options::all().filter(|options| options.whole_words != options.ignore_case) {
        let pairs = (0..100_000).map(|number| (word(number), format!("v{number}")));
        let words = options.builder().build(pairs).unwrap();
        let expected = String::from_iter(numbers().map(|number| {
            let value = format!("v{number}");
            let capitals = match options {
                Options { keep_case: true, .. } => value.to_uppercase(),
                Options { ignore_case: true, .. } => value.clone(),
                _ => word(number).to_uppercase(),
            };
            let inside = if options.whole_words { word(number) } else { value.clone() };
            format!("{value} {capitals} z{inside},\n")
        }));
        assert_eq!(words.replace_all(&text), expected, "{options:?}");
        for size in [1, 7, 4_000] {
            assert_eq!(streamed(words.rewriter(), &text, size).unwrap(), expected.as_bytes());
        }
    }
}

#[test]
fn a_dictionary_past_a_limit_is_refused_at_once() {
    let builder = Dictionary::builder().whole_words().keep_case();
    let key = String::from_utf8(vec![0; 64 << 20]).unwrap();
    let used = memory(|| {
        assert_eq!(
            builder.build([("a", ""), (&*key, "")]).unwrap_err().to_string(),
            "the dictionary is too large: its keys have more than 67108864 bytes",
        );
    });
    assert!(used.peak < 1_000, "{used:?}");

    assert!(builder.build(iter::repeat_n(("", ""), 4_000_000)).is_ok());
    assert_eq!(
        builder.build(iter::repeat(("", ""))).unwrap_err().to_string(),
        "the dictionary is too large: it has more than 4000000 keys",
    );
}
