//! What a closure may be, and what it may return.

use std::borrow::Cow;
use std::num::ParseIntError;
use std::rc::Rc;

use rxmacro::{ErrorKind, Replacement, Sink, display, rewrite};

macro_rules! written {
    ($value:expr) => {
        rewrite!("x" => |_| $value).replace_all("x")
    };
}

#[test]
fn strings_characters_and_numbers() {
    let owned = String::from(r"$0\1");
    assert_eq!(written!(&owned), r"$0\1");
    assert_eq!(written!(&owned[..2]), "$0");
    assert_eq!(written!(owned.clone()), owned);
    assert_eq!(written!(Cow::Borrowed("a")), "a");
    assert_eq!(written!(Box::<str>::from("a")), "a");
    assert_eq!(written!(Rc::<str>::from("a")), "a");
    assert_eq!(written!('é'), "é");
    assert_eq!(written!(7), "7");
    assert_eq!(written!(&i128::MIN), i128::MIN.to_string());
    assert_eq!(written!(1.5), "1.5");
    assert_eq!(written!(display(true)), "true");
    assert_eq!(
        written!((1, 'a', "b", (2u8, 0.5f32), 5, 6, 7, 8, 9, 10, 11, &owned)),
        r"1ab20.5567891011$0\1"
    );
}

#[test]
fn a_type_of_the_users() {
    struct Twice(char);
    impl Replacement for Twice {
        fn write_to(&self, sink: &mut Sink) {
            sink.push((self.0, self.0));
        }
    }
    assert_eq!(written!(Some((Twice('a'), &Twice('b')))), "aabb");
}

#[test]
fn a_result_of_an_option() {
    let rule = rewrite!(r"\w+" => |c| -> Result<Option<u8>, ParseIntError> {
        if c.0 == "keep" {
            return Ok(None);
        }
        Ok(Some(c.0.parse::<u8>()? + 1))
    });
    assert_eq!(rule.try_replace_all("1 keep 2").unwrap(), "2 keep 3");
    let error = rule.try_replace_all("1 x").unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Closure, 2));
    assert_eq!(error.into_inner(), "x".parse::<u8>().err());
}

#[test]
fn a_question_mark_on_an_option() {
    assert_eq!(rewrite!(r"\w+" => |c| Some(c.0.parse::<u8>().ok()? * 2)).replace_all("a 2"), "a 4");
}

#[test]
fn a_borrow_of_what_the_closure_owns_or_changes() {
    let name = String::from("ada");
    assert_eq!(rewrite!("x" => move |_| &name).replace_all("x x"), "ada ada");

    let mut seen = std::collections::HashMap::new();
    let rule = rewrite!(r"\w+" => |c| {
        let next = seen.len();
        &*seen.entry(c.0.to_owned()).or_insert_with(|| format!("w{next}"))
    });
    assert_eq!(rule.replace_all("a b a"), "w0 w1 w0");
}

#[test]
fn a_body_that_ends_in_format_is_still_an_ordinary_body() {
    let width = 3;
    let rule = rewrite!(r"(?<n>\d)" => |c| -> String {
        if c.n == "0" {
            return "zero".into();
        }
        let n = c.n;
        format!("[{n:>width$}|{}|{x}]", if n == "9" { return "nine".into() } else { n }, x = 1,)
    });
    assert_eq!(rule.replace_all("a0b1c9d"), "azerob[  1|1|1]cnined");
    assert_eq!(rewrite!("x" => |_| ::std::format!("")).replace_all("axb"), "ab");
    assert_eq!(rewrite!("x" => |_| format!("{width}").len()).replace_all("x"), "1");
    assert_eq!(rewrite!("x" => |_| "a".to_owned() + &format!("{width}")).replace_all("x"), "a3");
}

#[test]
fn a_dot_that_ends_a_macros_arguments_is_not_half_typed() {
    assert_eq!(rewrite!("x" => |_| stringify!(end.)).replace_all("x"), "end.");
    assert_eq!(rewrite!("x" => |_| { stringify!(end.) }).replace_all("x"), "end.");
}

#[test]
fn commas_inside_a_closure_do_not_end_the_rule() {
    fn pair<A: Default, B: Default>() -> (A, B) {
        Default::default()
    }
    let rule = rewrite!(
        "a" => |_| pair::<u8, u16>(),
        concat!("b", 1, '+') => |_| -> Result<u8, String> { Ok(1) },
        "c" => concat!("$0", "!"),
        "d" => |_| pair::<String, i8>()
    );
    assert_eq!(rule.try_replace_all("a b11 c d").unwrap(), "00 1 c! 0");
}

#[test]
fn rules_share_state_and_mix_outcomes() {
    let mut depth = 0u32;
    let rule = rewrite!(
        r"\(" => |_| { depth += 1; ('<', depth) },
        "-" => "_",
        r"(?<n>\d+)" where n: u8 => |c| c.n,
        r"\)" => |_| depth.checked_sub(1).map(|less| { depth = less; '>' }).ok_or("unbalanced"),
        r"(?i)X" => |_| None::<char>,
    );
    assert_eq!(rule.try_replace_all("((x-07))").unwrap(), "<1<2x_7>>");
    assert_eq!(depth, 0);
}

#[test]
fn each_rule_keeps_its_own_flags_and_groups() {
    let rule = rewrite!("(?i)(?<x>a)" => "1$x", "(?<x>b)(c)?" => "2$x$2", "(?x) d # comment" => "3", "(e)\\1" => "4$1");
    assert_eq!(rule.try_replace_all("A B b bc d ee").unwrap(), "1A B 2b 2bc 3 4e");
}
