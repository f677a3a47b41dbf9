//! `then`.

use std::borrow::Cow;

use rxmacro::{Dictionary, ErrorKind, Rewriter, Rule, rewrite};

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
