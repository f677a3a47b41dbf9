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
    assert_eq!(marked!(r"(?i)\b(\w+) \1\b", "Éa éA kk K\u{212A} a b"), "<Éa éA> kk K\u{212A} a b");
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
    let text = format!("ab\n-{}", "a".repeat(200));
    let error =
        rewrite!(r"(?:(a+)(a*))+\1\2(?![a-])" => "").try_replace_all(&(text + "-")).unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Budget, 2, 2));
}

#[test]
fn a_look_ahead_does_not_make_the_rest_of_a_pattern_exponential() {
    let slug = pattern!("^(?!-+)(?:[a-z0-9]+-?)+$");
    assert!(!slug.try_is_match(&("long".repeat(100) + "!")).unwrap());
    assert!(slug.try_is_match(&"long-".repeat(100)).unwrap());
    assert!(
        !pattern!(r"^(?=.{1,999}$)(?:\w+\s?){2,50}$")
            .try_is_match(&("word ".repeat(19) + "."))
            .unwrap()
    );
    assert_eq!(marked!("(?:a|aa)+(?=b+)", &("a".repeat(500) + "-aab")), "a".repeat(500) + "-<aa>b");
    assert_eq!(
        marked!(r"(')(?:\w+\s?)+\1", &format!("'{}.'a b'", "word ".repeat(50)))
            .matches("<'a b'>")
            .count(),
        1
    );
}

#[test]
fn ordinary_text_never_exhausts_the_budget() {
    macro_rules! counts {
        ($text:expr, $($pattern:literal => $count:expr),*) => {$(
            let count = rewrite!($pattern => "").try_replace_into(&$text, &mut String::new());
            assert_eq!(count.unwrap(), $count, "{}", $pattern);
        )*};
    }
    let text = prose(300_000);
    let lines = text.lines().count();
    counts!(text, r"(\w+)(?=.*\d).*\1\1\1" => 0, r"(?:\w+\s?)+(?=:)" => 0, r"(?<!<[^>]*)\n" => lines, r"\s(?![^<]*>)" => 18 * lines);

    let one_line = text.replace("\r\n", " ") + "Watson";
    counts!(one_line, r"\b\w+\b(?=.*\d{9})" => 0, r"\bfog(?=.*Watson)" => lines, "(?s).*?(?=Thames)" => 0);
}

#[test]
fn remembered_runs_give_the_same_matches() {
    // The first line is costly, and starts the memo.
    let gap = "x".repeat(100);
    let text = format!("{}\n{gap} <{gap} {gap}> {gap} {gap}<a b> é", "-".repeat(20_000));
    let starts = |rule: &str| {
        text.match_indices(' ')
            .map(|(at, _)| at)
            .zip(rule.chars())
            .filter(|(_, c)| *c == 'y')
            .map(|(at, _)| at)
            .collect::<Vec<_>>()
    };
    macro_rules! found {
        ($pattern:literal) => {
            pattern!($pattern).try_find_iter(&text).map(|c| c.unwrap().start()).collect::<Vec<_>>()
        };
    }
    assert_eq!(found!("(?<=<[^>]*) "), starts("nynnyn"));
    assert_eq!(found!("^-(?=.*=)| (?![^<]*>)"), starts("ynyyny"));
    assert_eq!(found!("^-(?=.*=)| (?=[^é]*?<a)"), starts("yyyynn"));
}
