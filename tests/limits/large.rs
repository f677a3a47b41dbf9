//! Large rules and long matches, within the limits. `tests/ui` goes just past them.

use rxmacro::__private::prelude::testing::counted;
use rxmacro::{Engine, rewrite};

use crate::support::on_small_stack;

/// Calls the macro with every combination of one literal from each list.
macro_rules! product {
    ($then:ident [$([$($done:literal)*])*]) => { $then!($([$($done)*])*) };
    ($then:ident [$($done:tt)*] [$a:literal $b:literal $c:literal $d:literal $e:literal] $($rest:tt)*) => {
        product!(@add $then [$($done)*] $a $b $c $d $e $($rest)*)
    };
    (@add $then:ident [$([$($done:literal)*])*] $a:literal $b:literal $c:literal $d:literal $e:literal $($rest:tt)*) => {
        product!($then [$([$($done)* $a] [$($done)* $b] [$($done)* $c] [$($done)* $d] [$($done)* $e])*] $($rest)*)
    };
}

pub(crate) use product;

#[test]
fn two_hundred_and_fifty_rules() {
    macro_rules! rules {
        ($([$($part:literal)*])*) => {
            rewrite!($(concat!($($part,)* r"(?<n>\d+)") => |c| (concat!($($part),*).to_uppercase(), c.n)),*)
        };
    }
    let rule = product!(rules [["x"] ["y"]] ["a" "b" "c" "d" "e"] ["f" "g" "h" "i" "j"] ["k" "l" "m" "n" "o"]);
    assert_eq!(rule.replace_all("xafk1 yejo22 ycgz3"), "XAFK1 YEJO22 ycgz3");
}

#[test]
fn an_alternation_of_thousands_of_words() {
    macro_rules! rules {
        ($([$($part:literal)*])*) => {(
            rewrite!(concat!(r"\b(?:", $($($part,)* "|",)* r"end)\b") => "#"),
            rewrite!(concat!(r"(?<!\w)(?:", $($($part,)* "|",)* r"end)(?!\w)") => "#"),
            rewrite!(concat!(r"(?<!\w)(?:", $($($part,)* "|",)* r"end)(?!\w+)") => "#"),
        )};
    }
    let (plain, bounded, extended) = product!(rules [["b"] ["d"] ["f"] ["g"]]
        ["a" "e" "i" "o" "u"] ["l" "m" "n" "r" "st"] ["a" "e" "i" "o" "u"] ["" "n" "nd" "s" "th"]);
    let text = "bala gustuth balan balax fund dimend end";
    assert_eq!(
        (plain.engine(), &*plain.replace_all(text)),
        (Engine::Automaton, "# # # balax fund # #")
    );
    // No code is written for it, so it is as quick to build as the first.
    assert_eq!(
        (bounded.engine(), bounded.replace_all(text)),
        (plain.engine(), plain.replace_all(text))
    );
    assert_eq!(extended.try_replace_all(text).unwrap(), "# # # balax fund # #");
}

#[test]
fn a_ten_megabyte_match_on_a_small_stack() {
    on_small_stack(|| {
        let text = format!("<{}>", "ab".repeat(5_000_000));
        assert_eq!(rewrite!("<[^>]+>" => "#").replace_all(&text), "#");
        assert_eq!(rewrite!("<(?:ab)+>" => "#").replace_all(&text), "#");
        assert_eq!(rewrite!("<(?:ab)*ab>" => "#").replace_all(&text), "#");
        assert_eq!(rewrite!("<(?:ab)*(?=ab>)" => "#").replace_all(&text), "#ab>");
        assert_eq!(rewrite!("<(?:ab)*(?=ab>+)" => "#").try_replace_all(&text).unwrap(), "#ab>");
    });
}

#[test]
fn a_large_count_within_the_size_limit() {
    let text = "é".repeat(601);
    assert_eq!(rewrite!(r"\w{600}" => "#").replace_all(&text), "#é");
}

#[test]
fn groups_nested_nearly_to_the_limit() {
    macro_rules! nested {
        ($($open:literal $close:literal)*) => {
            rewrite!(concat!($($open,)* "a", $($close),*) => "<$1$120>")
        };
    }
    let rule = nested!(
        "((((((((((((((((((((" ")+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+"
        "((((((((((((((((((((" ")+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+"
        "((((((((((((((((((((" ")+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+"
        "((((((((((((((((((((" ")+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+"
        "((((((((((((((((((((" ")+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+"
        "((((((((((((((((((((" ")+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+)+"
    );
    assert_eq!(rule.replace_all("baab"), "b<aaa>b");
}

#[test]
fn brackets_nested_a_hundred_thousand_deep_on_a_small_stack() {
    on_small_stack(|| {
        let text = "(a".repeat(100_000) + &")".repeat(100_000);
        let possessive = rewrite!(r"\((?:[^()]++|(?0))*+\)" => "#");
        assert_eq!(possessive.try_replace_all(&text).unwrap(), "#");
        assert_eq!(crate::support::streamed(possessive, &text, 50_000).unwrap(), b"#");
        assert_eq!(rewrite!(r"(\((?:[^()]|(?1))*\))" => "#").try_replace_all(&text).unwrap(), "#");
    });
}

#[test]
fn many_rules_that_start_alike_are_not_tried_in_turn() {
    macro_rules! rules {
        ($([$($part:literal)*])*) => {
            rewrite!($(concat!(r"\{\{\s*", $($part,)* r"\s*\}\}") => concat!($($part),*)),*)
        };
    }
    let rule = product!(rules [["x"] ["y"]] ["a" "b" "c" "d" "e"] ["f" "g" "h" "i" "j"] ["k" "l" "m" "n" "o"]);
    let text = "{{ yejo }}{{ychm}} {{ yejz }} ".repeat(2000);
    let (replaced, work) = counted(|| rule.replace_all(&text));
    assert_eq!(replaced, "yejoychm {{ yejz }} ".repeat(2000));
    assert!(work < 5 * text.len(), "{work} steps");
}
