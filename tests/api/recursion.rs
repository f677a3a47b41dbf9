//! `recursive`.

use rxmacro::{AnyRewriter, Dictionary, ErrorKind, MayFail, Rewriter, SharedRule, rewrite};

/// `$n` becomes `copies` of `$n-1`, and `$0` becomes `leaf`.
fn countdown(
    copies: usize,
    leaf: &str,
) -> Rewriter<rxmacro::Recursive<impl SharedRule<Input = str, Outcome = MayFail> + Copy>> {
    rewrite!(r"\$(?<n>\d+)" where n: u32 => move |c| match c.n {
        0 => leaf.to_owned(),
        n => format!("${}", n - 1).repeat(copies),
    })
    .recursive()
}

#[test]
fn the_same_name_side_by_side_is_no_cycle() {
    assert_eq!(countdown(2, "x").try_replace_all("$2 $2").unwrap(), "xxxx xxxx");
}

#[test]
fn a_kept_match_is_no_cycle() {
    let mut is_first = true;
    let rule = rewrite!("a" => |_| std::mem::take(&mut is_first).then_some("(a)")).recursive();
    assert_eq!(rule.try_replace_all("a").unwrap(), "(a)");
}

#[test]
fn a_replacement_is_a_text_of_its_own() {
    let rule = rewrite!("x" => "a", "ab" => "!", "^a" => "A").recursive();
    assert_eq!(rule.try_replace_all("-xb").unwrap(), "-Ab");
    assert_eq!(rule.recursive().try_replace_all("-xb").unwrap(), "-Ab");
}

#[test]
fn depth_is_limited_to_64_and_needs_no_stack() {
    assert_eq!(countdown(1, "x").try_replace_all("$63").unwrap(), "x");
    let error = countdown(1, "x").try_replace_all("$64").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::RecursionLimit);
    assert!(error.to_string().contains("more than 64 deep"), "{error}");

    let deep = std::thread::Builder::new().stack_size(128 << 10);
    let deep =
        deep.spawn(|| countdown(1, "x").max_depth(usize::MAX).try_replace_all("$20000").unwrap());
    assert_eq!(deep.unwrap().join().unwrap(), "x");
}

#[test]
fn doubling_is_refused_even_if_it_writes_nothing() {
    let error = countdown(2, "").try_replace_all("$50").unwrap_err();
    assert!(error.to_string().contains("more than 1000000 nested replacements"), "{error}");
}

#[test]
fn the_limits_are_for_each_outer_match() {
    assert_eq!(countdown(2, "").max_nested(6).try_replace_all("$2$2$2").unwrap(), "");
    assert!(countdown(2, "").max_nested(5).try_replace_all("$2").is_err());
    assert_eq!(countdown(1, "abc").max_bytes(5).try_replace_all("$1$1").unwrap(), "abcabc");
    assert!(countdown(1, "abc").max_bytes(4).try_replace_all("$1").is_err());
}

#[test]
fn a_stage_keeps_its_limits_under_another_recursive() {
    let (inner, other) = (countdown(2, "x"), rewrite!("z" => ""));
    for (tight, name) in [
        (inner.max_depth(2), "max_depth"),
        (inner.max_nested(2), "max_nested"),
        (inner.max_bytes(5), "max_bytes"),
    ] {
        let erased: AnyRewriter<str, MayFail> = [other.into(), tight.into()].into_iter().collect();
        for result in [
            tight.recursive().try_replace_all("$3"),
            other.then(tight).recursive().try_replace_all("$3"),
            erased.rewriter().recursive().try_replace_all("$3"),
        ] {
            assert!(result.unwrap_err().to_string().contains(name));
        }
        let set_again = tight.recursive().max_depth(9).max_nested(99).max_bytes(99);
        assert_eq!(set_again.try_replace_all("$3").unwrap(), "xxxxxxxx");
    }

    let deep = countdown(1, "x").max_depth(200);
    assert_eq!(deep.then(other).recursive().try_replace_all("$100").unwrap(), "x");
    assert!(deep.recursive().max_depth(50).try_replace_all("$100").is_err());
    // The limit of one stage is not that of the next.
    let shallow = other.recursive().max_depth(1);
    assert_eq!(shallow.then(inner).recursive().try_replace_all("$2").unwrap(), "xxxx");
}

#[test]
fn size_is_limited_to_64_mib() {
    let leaf = "x".repeat(1 << 20);
    assert_eq!(countdown(63, &leaf).try_replace_all("$1").unwrap().len(), 63 << 20);
    assert_eq!(
        countdown(64, &leaf).try_replace_all("$1").unwrap_err().kind(),
        ErrorKind::RecursionLimit
    );
}

#[test]
fn limits_counts_and_indexes_see_outer_matches_only() {
    let rule = rewrite!("a" => "bb", "b" => |c| c.index()).recursive().limit(2);
    let mut out = String::new();
    assert_eq!((rule.try_replace_into("a a a", &mut out).unwrap(), &*out), (2, "00 11 a"));
}

#[test]
fn an_inner_error_lies_at_the_outer_match() {
    let rule = rewrite!("a" => "\n\nb", "b" => |_| Err::<&str, _>("no b")).recursive();
    assert_eq!(
        rule.try_replace_all("--a").unwrap_err().to_string(),
        "line 1, column 3, at `b`: no b"
    );
}

#[test]
fn a_dictionary_recurses_too() {
    let words = Dictionary::new([("a", "b c"), ("b", "d"), ("x", "y"), ("y", "x")]).unwrap();
    assert_eq!(words.rewriter().recursive().try_replace_all("a").unwrap(), "d c");
    assert_eq!(
        words.rewriter().recursive().try_replace_all("x").unwrap_err().kind(),
        ErrorKind::Cycle
    );
}
