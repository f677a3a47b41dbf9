//! Look-around, backreferences and atomic groups, where the random patterns do not reach.

use rxmacro::{ErrorKind, pattern, rewrite};

use crate::support::prose;

macro_rules! marked {
    ($pattern:literal, $text:expr) => {
        rewrite!($pattern => "<$0>").try_replace_all($text).unwrap()
    };
}

#[test]
fn groups_in_look_around_are_typed_by_whether_they_take_part() {
    let c = pattern!(r"(?<=(?<before>\w+) )(?!(?<never>x))(?=(?<ahead>\w+))\w")
        .try_find("ab cd")
        .unwrap()
        .unwrap();
    assert_eq!((c.before, c.never, c.ahead, c.0), ("ab", None, "cd", "c"));
    assert_eq!(pattern!("(?!(a)x)a").try_find("ab").unwrap().unwrap().1, None);
}

#[test]
fn backreferences_by_name_number_and_case() {
    assert_eq!(marked!(r#"(?<q>['"]).*?\k<q>"#, r#"'a"b' "c""#), r#"<'a"b'> <"c">"#);
    assert_eq!(marked!(r"(?P<w>\w)(?P=w)", "book"), "b<oo>k");
    assert_eq!(
        marked!(r"(?i)\b(\w+) \1\b", "Éa éA kk K\u{212A} a b"),
        "<Éa éA> <kk K\u{212A}> a b"
    );
    assert_eq!(marked!(r"(a)(?i:\1)\1", "aAa aAA"), "<aAa> aAA");
    assert_eq!(marked!(r"(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)\10", "abcdefghijj"), "<abcdefghijj>");
}

#[test]
fn a_backreference_sees_the_last_finished_match_of_its_group() {
    assert_eq!(marked!(r"(a)?b\1", "b aba"), "b <aba>");
    assert_eq!(marked!(r"(?:\2x|(a)(b))+", "abbx bx"), "<abbx> bx");
    assert_eq!(marked!(r"^(a\1?){3}", "aaaaaaa"), "<aaaaaa>a");
    assert_eq!(marked!(r"(\w)(?<=\1\1)", "abbc"), "ab<b>c");
}

#[test]
fn atomic_groups_give_nothing_back() {
    assert_eq!(marked!("(?>a|ab)c", "abc ac"), "abc <ac>");
    assert_eq!(marked!("(?>a+)a", "aaa"), "aaa");
}

#[test]
fn a_loop_ends_after_a_round_that_matches_nothing() {
    assert_eq!(marked!("(?:a*)*(?=b)", "aab"), "<aa>b");
    assert_eq!(marked!("(?:(?=a)|b)+a", "bba"), "<bba>");
    assert_eq!(marked!("(?:a|){2,}?(?=b)", "ab"), "<a>b");
    assert_eq!(marked!("(?<!a|.*?)b", "b"), "b");
}

#[test]
fn the_syntax_of_extensions_means_nothing_in_classes_escapes_and_comments() {
    assert_eq!(rewrite!(r"(?x) [(?=]+ \\1 \(?! # (?<=x) \1" => "_").replace_all(r"?=\1!"), "_");
}

#[test]
fn runaway_backtracking_is_an_error_at_its_place() {
    let text = format!("ab\n-{}", "a".repeat(60));
    let error = rewrite!("(?:a|aa)+(?=b)" => "").try_replace_all(&text).unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Budget, 2, 2));
}

#[test]
fn ordinary_text_never_exhausts_the_budget() {
    let text = prose(300_000);
    let rule = rewrite!(r"(\w+)(?=.*\d).*\1\1\1" => "");
    assert_eq!(rule.try_replace_all(&text).unwrap().len(), text.len());
}
