//! The methods of `Rewriter`, and its errors.

use std::borrow::Cow;
use std::error::Error as StdError;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;

use rxmacro::{Error, Rewriter, Rule, Sure, rewrite};

#[test]
fn a_limit_counts_replacements_not_matches() {
    let rule = rewrite!(r"\d" => |c| (c.0 != "0").then_some('#'));
    assert_eq!(rule.limit(2).replace_all("0 1 0 2 3"), "0 # 0 # 3");
    assert_eq!(rule.replace_first("0 1 2"), "0 # 2");
    assert_eq!(rule.limit(1).limit(5).replace_all("1 2"), "# 2");
    assert!(matches!(rule.limit(0).replace_first("1"), Cow::Borrowed("1")));
    assert!(matches!(rule.replace_all("0 0"), Cow::Borrowed("0 0")));
}

#[test]
fn no_closure_runs_past_the_limit() {
    let rule = rewrite!(r"\w" => |c| c.0.parse::<u8>());
    assert_eq!(rule.try_replace_first("1 x").unwrap(), "1 x");
}

#[test]
fn replace_into_appends_also_when_nothing_matches() {
    let (rule, mut out) = (rewrite!("a" => "b"), String::from("é"));
    assert_eq!([rule.replace_into("xy", &mut out), rule.replace_into("aa", &mut out)], [0, 2]);
    assert_eq!(out, "éxybb");
}

#[test]
fn the_buffer_survives_an_error_and_a_panic() {
    let mut out = String::from("kept");
    assert!(rewrite!(r"\w" => |c| c.0.parse::<u8>()).try_replace_into("1 2 x", &mut out).is_err());
    let rule = rewrite!(r"\w" => |c| c.0.parse::<u8>().unwrap());
    assert!(catch_unwind(AssertUnwindSafe(|| rule.replace_into("1 2 x", &mut out))).is_err());
    assert_eq!(out, "kept");
}

#[test]
fn a_rule_that_only_reads_is_copied_and_shared() {
    let suffix = String::from("!");
    let borrowing = rewrite!(r"\w+" => |c| (c.0, &suffix));
    let owned = suffix.clone();
    let owning = rewrite!(r"\w+" => move |c| (c.0, &owned)).then(rewrite!("!" => "?")).recursive();
    thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(move || assert_eq!(borrowing.replace_all("a"), "a!"));
            scope.spawn(|| assert_eq!(owning.by_ref().try_replace_all("-!").unwrap(), "-?"));
        }
    });
}

#[test]
fn a_function_takes_and_returns_rules() {
    fn twice(mut rule: Rewriter<impl Rule<Input = str, Outcome = Sure>>, text: &str) -> String {
        let once = rule.by_mut().replace_all(text);
        rule.replace_all(&once).into_owned()
    }
    fn counter(mut count: u32) -> Rewriter<impl Rule<Input = str, Outcome = Sure>> {
        rewrite!("#" => move |_| { count += 1; ('#', count) })
    }
    assert_eq!(twice(counter(0), &String::from("#")), "#21");
}

#[test]
fn errors_are_standard_errors_whatever_they_hold() {
    fn boxed<E: StdError + Send + Sync + 'static>(error: E) -> String {
        Box::<dyn StdError + Send + Sync>::from(error).to_string()
    }
    let error: Error<String> =
        rewrite!("x" => |_| Err::<&str, _>("no".to_owned())).try_replace_all("x").unwrap_err();
    assert_eq!(boxed(error), "line 1, column 1, at `x`: no");

    let rule = rewrite!(r"\w" => |c| -> Result<u8, Box<dyn StdError>> { Ok(c.0.parse()?) });
    assert!((&rule.try_replace_all("x").unwrap_err() as &dyn StdError).source().is_none());
}

#[test]
fn an_error_counts_characters_and_shortens_the_match() {
    let text = format!("a\r\n\r\n日本 <\t{}\n>", "é".repeat(100));
    let error =
        rewrite!("<[^>]*>" => |_| Err::<&str, _>("bad")).try_replace_all(&text).unwrap_err();
    assert_eq!(error.offset(), 12);
    assert_eq!(error.to_string(), format!("line 3, column 4, at `<\\t{}…`: bad", "é".repeat(38)));
}
