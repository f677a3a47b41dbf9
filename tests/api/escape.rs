//! Making a pattern of a text.

use fastrand::Rng;
use rxmacro::{AnyPattern, escape};

fn alphabet() -> Vec<char> {
    let wide = "é日😀\u{85}\u{A0}\u{2003}\u{2028}\u{3000}\u{FEFF}";
    (' '..='@').chain("[\\]^_`{|}~QEKabx\0\t\n\x0B\x0C\r\x1C".chars()).chain(wide.chars()).collect()
}

fn random(rng: &mut Rng, alphabet: &[char]) -> String {
    (0..rng.usize(1..6)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
}

#[test]
fn an_escaped_text_matches_itself_and_nothing_else() {
    let (mut rng, alphabet) = (Rng::with_seed(1), alphabet());
    for _ in 0..300 {
        let text = random(&mut rng, &alphabet);
        let own = Vec::from_iter(text.chars().chain(['a', ' ']));
        let others = String::from_iter((0..20).map(|_| random(&mut rng, &own)));
        let haystack = format!("{others}{text}{}", random(&mut rng, &alphabet));
        let expected =
            Vec::from_iter(haystack.match_indices(&text).map(|(at, _)| at..at + text.len()));
        for flags in ["", "(?x)", "(?x-u)"] {
            let source = format!("{flags}{}", escape(&text));
            let pattern = AnyPattern::parse(&source).unwrap();
            let bytes = AnyPattern::parse_bytes(&source).unwrap();
            assert!(
                pattern.find_iter(&haystack).map(|c| c.range()).eq(expected.clone()),
                "{source}"
            );
            let found = bytes.find_iter(haystack.as_bytes()).map(|c| c.range());
            assert!(found.eq(expected.clone()), "{source}");
            assert_eq!(pattern.warnings(), [], "{source}");
        }
    }
    assert_eq!(escape(""), "");
}

#[test]
fn in_a_class_it_stands_for_its_characters() {
    let (mut rng, alphabet) = (Rng::with_seed(2), alphabet());
    let all = String::from_iter(&alphabet);
    let traps = [":alpha:", "^a", "a-x", "a&&b", "+--", "]", r"\E"].map(String::from);
    for text in traps.into_iter().chain((0..200).map(|_| random(&mut rng, &alphabet))) {
        let (escaped, expected) = (escape(&text), all.replace(|c| text.contains(c), ""));
        for source in [format!("[{escaped}]"), format!("(?x)[{escaped}]"), format!("[[{escaped}]]")]
        {
            let class = AnyPattern::parse(&source).unwrap();
            assert_eq!(class.replace_all(&all, |_| ""), expected, "{source}");
        }
    }
}
