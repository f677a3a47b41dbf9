//! `where n: Vec<T>`. `tests/plans` holds the rounds of random patterns to a model.

use std::str::FromStr;

use rxmacro::__private::with_budget;
use rxmacro::{AnyPattern, AnyRewriter, Engine, ErrorKind, pattern, rewrite};

use crate::support::counting::memory;
use crate::support::{assert_linear, streamed};

pattern! {
    macro number = r"(?<n>\d{1,4})";
    struct Id = concat!("id(?:-", number!(), ")*") where n: Vec<u32>;
}

#[test]
fn every_round_is_there_in_order() {
    let id = Id::pattern().find("an id-1-22-333").unwrap();
    assert_eq!((&id.n[..], id.1), (&[1, 22, 333][..], Some("333")));
    assert!(Id::pattern().find("id").unwrap().n.is_empty());
    assert!(AnyPattern::<str>::new(Id::pattern()).find("id-1").is_some());

    let sum = rewrite!(r"id(?:-(?<n>\d{1,4}))+" where n: Vec<u32> => |c| c.n.iter().sum::<u32>());
    assert_eq!(AnyRewriter::<str>::new(sum).replace_all("id-1-2-3 id-4"), "6 4");
    assert_eq!(rewrite!(Id => "$n").replace_all("id-1-2-3"), "3");
    let last = rewrite!("x" => "y", r"(?<n>\d)+" where n: std::vec::Vec<u8> => "$n");
    assert_eq!(last.replace_all("x123"), "y3");
}

#[test]
fn a_round_is_text_or_any_type() {
    let query =
        pattern!(r"(?:(?<key>\w+)(?:=(?<value>[\d.]+))?&?)+" where key: Vec<&str>, value: Vec<f32>);
    let c = query.try_find("a=1.5&é&c=2").unwrap().unwrap();
    assert_eq!((c.key, c.value), (vec!["a", "é", "c"], vec![1.5, 2.0]));
    let error = query.try_find("a=1..&b=2").unwrap_err();
    assert!(error.kind() == ErrorKind::Parse && error.to_string().contains("`1..`"), "{error}");

    let fields = pattern!(b"(?:(?<f>[^,]*),)+" where f: Vec<&[u8]>);
    assert_eq!(fields.find(b"\xFF,,a,b").unwrap().f, [&b"\xFF"[..], b"", b"a"]);
    let inside = pattern!("(?<b>[0-9a-f]{2})+" where b: Vec<u8 as hex>);
    let after = pattern!("(?<b>[0-9a-f]{2})+" where b: Vec<u8> as hex);
    assert_eq!([inside.find("0aff1").unwrap().b, after.find("0aff1").unwrap().b], [[10, 255]; 2]);

    fn all<T: FromStr<Err: std::fmt::Display>>(text: &str) -> Vec<T> {
        pattern!(r"(?:(?<v>\w+) ?)+" where v: Vec<T>).try_find(text).unwrap().unwrap().v
    }
    assert_eq!(all::<bool>("true false"), [true, false]);
}

#[test]
fn rounds_that_backtracking_undid_are_gone() {
    macro_rules! rounds {
        ($($pattern:literal on $text:literal => $expected:expr;)*) => {$({
            let found = pattern!($pattern where r: Vec<&str>).try_find($text).unwrap().unwrap();
            assert_eq!(found.r.join("|"), $expected, $pattern);
            let rule = rewrite!($pattern where r: Vec<&str> => |c| format!("<{}>", c.r.join("|")));
            let whole = rule.try_replace_all($text).unwrap();
            assert!(whole.contains(&format!("<{}>", $expected)), "{whole}");
            assert_eq!(with_budget(rule, 1).try_replace_all($text).unwrap(), whole);
            for size in 1..4 {
                assert_eq!(streamed(rule, $text, size).unwrap(), whole.as_bytes());
            }
        })*};
    }
    rounds! {
        r"(?<r>\w)+\w\w" on "- abcde" => "a|b|c";
        r"(?<r>a|ab)+c" on "aababc" => "a|ab|ab";
        r"(?<r>\d)+x|\d+y" on "12y" => "";
        r"(?:(?<r>\w)+,)+" on "ab,c,de" => "a|b|c";
        r"(?:(?<r>a*),?)*;" on "aa,a;" => "aa|a";
        r"(?<r>\d)+-|(?<r>[a-z])+" on "ab" => "a|b";
        r"(?:(?<!ab)(?<r>\w))+" on "xabc" => "x|a|b";
        r"(?<r>\d)+=\K\w" on "a 12=b" => "1|2";
        r"(?:(?<r>\w)\1)+\w" on "aabbcc" => "a|b";
        r"(?=(?<r>\w\w)+)\w" on "abcde" => "ab|cd";
        r"(?<=(?<r>\d)+)-\K-" on "a 12--" => "1|2";
        r"(?:(?<r>\w)(?&r))++" on "abcde" => "a|c";
    }
}

#[test]
fn a_match_of_the_whole_text_has_its_own_rounds() {
    let plain = pattern!(r"(?<r>a|ab)+?" where r: Vec<&str>);
    assert_eq!(plain.match_whole("aaba").unwrap().r, ["a", "ab", "a"]);
    assert_eq!(plain.match_at("aaba", 1).unwrap().r, ["a"]);
    let extended = pattern!(r"(?=a.*)(?<r>a|ab)+?" where r: Vec<&str>);
    assert_eq!(extended.engine(), Engine::Backtracking);
    assert_eq!(extended.try_match_whole("aaba").unwrap().unwrap().r, ["a", "ab", "a"]);
}

#[test]
fn time_and_memory_are_in_proportion_to_the_match() {
    let ambiguous = pattern!(r"(?:(?<r>a|aa)+)+b|(?<s>a)+c" where r: Vec<&str>, s: Vec<char>);
    let text = |len| "a".repeat(len) + "c";
    assert_linear("one match", text, |text| {
        assert_eq!(ambiguous.find(text).unwrap().s.len(), text.len() - 1);
    });
    let many = |len| "id-1-2 ".repeat(len / 7);
    assert_linear("many", many, |text| {
        assert!(Id::pattern().find_iter(text).all(|c| c.n == [1, 2]))
    });

    let long = ["id", &"-1234".repeat(20_000)].concat();
    let peak = memory(|| assert_eq!(Id::pattern().find(&long).unwrap().n.len(), 20_000)).peak;
    assert!(peak < 20 * long.len(), "{peak} bytes");
}

#[test]
fn a_long_look_ahead_is_not_read_again_for_each_match() {
    pattern! {
        enum Outside {
            Number = r"(?<n>\d)+(?![^<]*>)" where n: Vec<u8>,
            Word = r"(?:(?<l>[a-z])(?![^(]*\)))+" where l: Vec<char>,
        }
    }
    let rule = rewrite!(Outside => |it| match it {
        Outside::Number(c) => c.n.len(),
        Outside::Word(c) => c.l.len(),
    });
    let text = |len| "12 abc ".repeat(len / 7) + "<34> (de)";
    let expected = |text: &str| text.replace("12 abc", "2 3");
    assert_linear("replacing", text, |text| {
        assert_eq!(rule.try_replace_all(text).unwrap(), expected(text));
    });
    assert_linear("searching", text, |text| {
        assert_eq!(
            Outside::pattern().try_find_iter(text).flatten().count(),
            2 * (text.len() / 7 - 1)
        );
    });
    assert_eq!(streamed(rule, text(7_000), 1_000).unwrap(), expected(&text(7_000)).as_bytes());
}

#[test]
fn another_type_named_vec_is_parsed() {
    mod own {
        #[derive(Debug, PartialEq)]
        pub struct Vec<T>(pub T, pub T);

        impl<T: std::str::FromStr> std::str::FromStr for Vec<T> {
            type Err = T::Err;

            fn from_str(text: &str) -> Result<Self, T::Err> {
                let (x, y) = text.split_once(',').unwrap_or((text, text));
                Ok(Vec(x.parse()?, y.parse()?))
            }
        }
    }
    let by_path = pattern!(r"(?:(?<v>\d,\d) ?)+" where v: own::Vec<u8>);
    assert_eq!(by_path.try_find("1,2 3,4").unwrap().unwrap().v, own::Vec(3, 4));

    use own::Vec;
    pattern!(struct Point = r"at(?<v>\d,\d)?" where v: Vec<u8>;);
    assert_eq!(Point::pattern().try_find("at1,2").unwrap().unwrap().v, Some(Vec(1, 2)));
    assert_eq!(pattern!(r"(?<v>\d)" where v: Vec<u8>).try_find("1").unwrap().unwrap().v, Vec(1, 1));
    let sum = rewrite!(r"(?<v>\d,\d)" where v: Vec<u8> => |c| c.v.0 + c.v.1);
    assert_eq!(sum.try_replace_all("1,2").unwrap(), "3");
}
