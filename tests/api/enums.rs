//! `enum` in `pattern!`.

use rxmacro::__private::with_budget;
use rxmacro::{AnyPattern, AnyRewriter, Engine, ErrorKind, pattern, rewrite};

use crate::support::{assert_linear, streamed};

pattern! {
    macro part = r"(?<part>\d{1,4})";

    /// A comment.
    #[derive(Clone, Debug)]
    pub enum Token {
        /// And another.
        Colour = r"#(?<rgb>[0-9a-f]{6})" where rgb: u32 as hex,
        Version = concat!("v", part!(), "(?<beta>b)?") where part: u16,
        List = r"\[(?:(?<n>\d{1,4}),?)*\](?<mark>!)?" where n: Vec<u16>, mark: char,
        Word = r"\w+",
    }
    enum Single { Input = "x" };
    struct After = "y";
}

fn describe(token: Token<'_>) -> String {
    match token {
        Token::Colour(c) => format!("colour {}", c.rgb),
        Token::Version(c) => format!("version {} {:?}", c.part, c.beta),
        Token::List(c) => format!("list {:?} {:?}", c.n, c.mark),
        Token::Word(c) => format!("word {}", c.0),
    }
}

const TEXT: &str = "#0000ff v12b [1,2]! év1 []";

#[test]
fn the_leftmost_match_wins_and_then_the_earlier_variant() {
    assert_eq!(
        Vec::from_iter(Token::pattern().find_iter(TEXT).map(describe)),
        [
            "colour 255",
            "version 12 Some(\"b\")",
            "list [1, 2] Some('!')",
            "word év1",
            "list [] None"
        ],
    );
    assert!(matches!(Token::pattern().match_at(TEXT, 9), Some(Token::Word(c)) if c.0 == "12b"));
    assert!(matches!(Token::pattern().match_start("v1x"), Some(Token::Version(_))));
    assert!(matches!(Token::pattern().match_whole("v1x"), Some(Token::Word(_))));
    assert!(matches!(Token::pattern().match_whole("v1"), Some(Token::Version(_))));
    assert!(Token::pattern().match_whole("v1 ").is_none() && !Token::pattern().is_match("- -"));
    assert_eq!(Vec::from_iter(Token::pattern().split("a, [1]")), ["", ", ", ""]);
    assert!(Single::pattern().is_match("x") && After::pattern().is_match("y"));
}

#[test]
fn an_enum_has_the_methods_of_the_whole_match() {
    let token = Token::pattern().find_iter(TEXT).nth(1).unwrap();
    assert_eq!((token.as_str(), token.range(), token.index()), ("v12b", 8..12, 1));
    assert_eq!((token.clone().start(), token.end()), (8, 12));
    assert!(format!("{token:?}").starts_with("Version(Captures { part: 12, beta: Some(\"b\"),"));
    let Token::Version(c) = token else { panic!() };
    assert_eq!((c.1, c.spans().part.range()), ("12", 9..11));
}

#[test]
fn it_goes_wherever_a_struct_does() {
    let bump =
        rewrite!(Token => |token| match token { Token::Version(c) => Some(c.part + 1), _ => None });
    assert_eq!(AnyRewriter::<str>::new(bump).replace_all("v1 a v9"), "2 a 10");
    let all = rewrite!(Token => |token| describe(token));
    assert_eq!(with_budget(all, 0).replace_all(TEXT), all.replace_all(TEXT));
    assert_eq!(streamed(all, TEXT, 1).unwrap(), all.replace_all(TEXT).as_bytes());

    let mut editor = Token::pattern().editor("a v1");
    while let Some(token) = editor.next_match() {
        editor.replace(matches!(token, Token::Word(_)).then_some("w"));
    }
    assert_eq!(editor.finish(), "w v1");

    static ERASED: AnyPattern = AnyPattern::new(Token::pattern());
    let groups = ERASED.find_iter("#0000ff v1 a").map(|c| (c.get("rgb"), c.get("part"), c.get(1)));
    assert_eq!(
        Vec::from_iter(groups),
        [(Some("0000ff"), None, Some("0000ff")), (None, Some("1"), Some("1")), (None, None, None)],
    );
}

#[test]
fn it_can_fail_if_a_variant_can() {
    struct Unit;
    impl std::str::FromStr for Unit {
        type Err = &'static str;

        fn from_str(text: &str) -> Result<Unit, Self::Err> {
            (text == "m").then_some(Unit).ok_or("no such unit")
        }
    }
    pattern! {
        enum Part {
            Double = br"(?<byte>[^a-z])\1",
            Length = br"\d(?<unit>[a-z]+)" where unit: Unit,
        }
    }
    assert_eq!(Part::pattern().engine(), Engine::Backtracking);
    let mut parts = Part::pattern().try_find_iter(b"\xFF\xFF 1m 2x");
    assert!(matches!(parts.next(), Some(Ok(Part::Double(c))) if c.byte == b"\xFF"));
    assert_eq!(parts.next().unwrap().unwrap().as_bytes(), b"1m");
    assert_eq!(parts.next().unwrap().err().unwrap().kind(), ErrorKind::Parse);
}

#[test]
fn costly_tokens_are_found_in_linear_time() {
    pattern! {
        enum Part {
            Text = r#""(?:[^"\\]|\\.)*""#,
            Twisted = r"(?:(?<a>a|aa)+)b" where a: Vec<&str>,
            Empty = "é?\\b",
            Other = "(?s).",
        }
    }
    let reference = crate::support::regex(Part::pattern().as_str());
    assert_eq!(Part::pattern().engine(), Engine::Guarded);
    for unit in [r#"\""#, "a", "aab é\"\" "] {
        let text = |len| unit.repeat(len / unit.len());
        assert_linear(unit, text, |text| _ = Part::pattern().find_iter(text).count());
        let text = text(400) + "-b";
        let found = Part::pattern().find_iter(&text).map(|part| part.range());
        assert!(found.eq(reference.find_iter(&text).map(|it| it.range())), "{unit}");
        for at in (0..20).chain(text.len() - 2..text.len() + 2).chain([usize::MAX]) {
            let expected =
                text.is_char_boundary(at).then(|| reference.find_at(&text, at)).flatten();
            let expected = expected.filter(|it| it.start() == at).map(|it| it.range());
            assert_eq!(Part::pattern().match_at(&text, at).map(|it| it.range()), expected);
        }
    }
}

#[test]
fn a_macro_can_declare_one() {
    macro_rules! declare {
        ($vis:vis $name:ident: $($(#[$meta:meta])* $variant:ident $pattern:literal $ty:ty),*) => {
            pattern!($vis enum $name { $($(#[$meta])* $variant = $pattern where v: $ty),* });
        };
    }
    declare!(pub(crate) Value: #[doc = "Digits."] Digits r"(?<v>\d)+" Vec<u8>, Letter r"(?<v>\w)" char);
    assert!(matches!(Value::pattern().find("12"), Some(Value::Digits(c)) if c.v == [1, 2]));
    assert!(matches!(Value::pattern().find("é"), Some(Value::Letter(c)) if c.v == 'é'));
}

#[test]
fn a_group_may_have_the_name_of_a_declaration() {
    macro_rules! byte {
        () => {
            u8
        };
    }
    pattern! {
        struct Pair = r"(?<enum>\d)(?<macro>\d)" where enum: byte! {}, macro: u8;
        enum Value { Digit = r"(?<enum>\d)" where enum: u8 }
    }
    let pair = Pair::pattern().try_find("12").unwrap().unwrap();
    assert_eq!((pair.r#enum, pair.r#macro), (1, 2));
    assert!(matches!(Value::pattern().find("3"), Some(Value::Digit(c)) if c.r#enum == 3));
    let c = pattern!(r"(?<enum>\d)(?<struct>\d)" where enum: u8, struct: u8).find("45").unwrap();
    assert_eq!((c.r#enum, c.r#struct), (4, 5));
}

#[test]
fn its_pattern_is_an_alternation_whatever_a_variant_ends_in() {
    pattern! {
        enum Open { Commented = "(?x) a b # and no more", Quoted = r"\Q(", Plain = "#" }
    }
    let parsed = AnyPattern::parse(Open::pattern().as_str()).unwrap();
    assert_eq!(Vec::from_iter(parsed.find_iter("ab (#").map(|c| c.as_str())), ["ab", "(", "#"]);
}
