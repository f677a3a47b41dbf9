//! `then`.

use std::borrow::Cow;

use rxmacro::{AnyRewriter, Dictionary, ErrorKind, Fails, MayFail, Rewriter, Rule, rewrite};

use crate::support::{on_small_stack, streamed};

#[test]
fn any_stage_may_be_the_only_one_to_replace() {
    let chain = rewrite!("a" => "1").then(rewrite!("b" => "2")).then(rewrite!("c" => "3"));
    assert_eq!(
        ["-a", "-b", "-c", "cba"].map(|text| chain.replace_all(text)),
        ["-1", "-2", "-3", "321"]
    );
    assert!(matches!(chain.replace_all("-"), Cow::Borrowed("-")));
}

#[test]
fn limits_apply_to_each_stage_and_counts_add_up() {
    let (first, second) = (rewrite!("a" => "b"), rewrite!("b" => "c"));
    let mut out = String::new();
    assert_eq!((first.then(second).limit(2).replace_into("aaab", &mut out), &*out), (4, "ccab"));
    assert_eq!(first.limit(1).then(second).replace_all("aabb"), "cacc");
    assert_eq!(first.then(second.limit(1)).replace_all("aa"), "cb");
    assert_eq!(first.then(second).replace_first("aa"), "ca");
}

#[test]
fn positions_are_in_the_input_of_the_stage() {
    let chain = rewrite!(";" => ";\n").then(rewrite!("x" => |c| Err::<&str, _>(c.start())));
    let error = chain.try_replace_all("a;b;x").unwrap_err();
    assert_eq!((error.line(), error.column(), error.into_inner()), (3, 1, Some(6)));
}

#[test]
fn a_rule_of_any_outcome_is_chained_in_a_generic_function() {
    fn trimmed<R: Rule<Input = str>>(
        rule: Rewriter<R>,
    ) -> Rewriter<impl Rule<Input = str, Outcome = R::Outcome>> {
        rule.then(rewrite!(r"\s+$" => ""))
    }
    assert_eq!(trimmed(rewrite!("-" => " ")).replace_all("a-"), "a");
}

#[test]
fn stages_of_every_outcome_join() {
    let words = Dictionary::new([("one", "1"), ("lots", "999")]).unwrap();
    let parsed = rewrite!(r"(?<n>\d+)" where n: u8 => |c| c.n);
    let checked = rewrite!("0" => |_| Err::<&str, _>("zero"));
    let chain = words.rewriter().then(parsed.then(checked)).then(rewrite!("1" => "I"));
    assert_eq!(chain.try_replace_all("one").unwrap(), "I");
    assert_eq!(chain.try_replace_all("lots").unwrap_err().kind(), ErrorKind::Parse);
    assert_eq!(chain.try_replace_all("00").unwrap_err().into_inner(), Some("zero"));
}

/// Turns one number into the next.
fn successor(number: usize) -> AnyRewriter {
    rewrite!(r"\d+" => move |c| (c.0.parse() == Ok(number)).then_some(number + 1)).into()
}

/// Nested calls would overflow the stack, as would nested destructors.
#[test]
fn folded_rules_do_not_nest() {
    on_small_stack(|| {
        let join =
            |a: AnyRewriter, b: AnyRewriter| a.into_rewriter().then(b.into_rewriter()).into();
        let from_left = (0..1000).map(successor).reduce(join).unwrap();
        let from_right = (0..1000).rev().map(successor).reduce(|b, a| join(a, b)).unwrap();
        let with_typed = (1..1000).fold(successor(0), |all, number| {
            let next = rewrite!(r"^\d+" => move |_| number + 1);
            all.into_rewriter().then(next).into()
        });
        for all in [from_left, from_right, with_typed] {
            let mut out = String::new();
            assert_eq!((all.replace_into("0", &mut out), &*out), (1000, "1000"));
        }
    });
}

#[test]
fn folded_rules_that_recur_do_not_nest() {
    type Checked = AnyRewriter<str, MayFail>;
    on_small_stack(|| {
        let count_down: Checked = rewrite!("bb" => "b", "c" => "bbb").into();
        let all = (0..1000).fold(count_down, |all, number| -> Checked {
            let next = AnyRewriter::parse(&format!("^{number} "), &format!("{} ", number + 1));
            all.into_rewriter().then(next.unwrap().into_rewriter()).recursive().into()
        });
        assert_eq!(all.try_replace_all("0 c").unwrap(), "1000 bb");
    });

    let lone: Checked = rewrite!("a" => "b", "b" => "c").into();
    let lone: Checked = lone.into_rewriter().recursive().into();
    assert_eq!(lone.try_replace_all("a").unwrap(), "c");
    let shallow: Checked = lone.into_rewriter().recursive().max_depth(1).into();
    assert_eq!(shallow.try_replace_all("a").unwrap_err().kind(), ErrorKind::RecursionLimit);
}

#[test]
fn a_folded_rule_keeps_its_limits_and_its_errors() {
    type Checked = AnyRewriter<str, Fails<&'static str>>;
    let first: Checked = rewrite!("a" => "b").limit(3).into();
    let check: Checked = rewrite!("!" => |_| Err::<&str, _>("bang")).into();
    let sure: AnyRewriter = rewrite!("b" => "c").into();
    let inner: Checked = first.into_rewriter().then(sure.into_rewriter().limit(1)).into();
    let typed = rewrite!("a" => "d").then(inner.into_rewriter().limit(2));
    let all: Checked = typed.limit(2).then(check.into_rewriter()).into();

    assert_eq!(all.try_replace_all("aaaaaa").unwrap(), "ddcbaa");
    assert_eq!(streamed(all.rewriter(), "aaaaaa", 1).unwrap(), b"ddcbaa");
    assert_eq!(all.try_replace_all("a!").unwrap_err().into_inner(), Some("bang"));
}

#[test]
fn a_stored_rule_can_be_used_across_a_panic() {
    let rule: AnyRewriter = rewrite!("a" => "b", "!" => |_| -> &str { panic!("bang") }).into();
    assert!(std::panic::catch_unwind(|| rule.replace_all("a!")).is_err());
    assert_eq!(std::panic::catch_unwind(move || rule.replace_all("a")).unwrap(), "b");
}
