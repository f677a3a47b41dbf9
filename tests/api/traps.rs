//! Where other libraries have let people down. T1, T2 and T17 are compile errors, in `tests/ui`; T19
//! and T20 are in `tests/hygiene`.

use rxmacro::{ErrorKind, pattern, rewrite};

use crate::support::{prose, regex, streamed};

#[test]
fn t03_windows_line_ends() {
    assert_eq!(rewrite!(r"(\w+)=(.*)" => "$2=$1").replace_all("k=v\r\n"), "v=k\r\n");
    assert_eq!(rewrite!("(?m)x$" => "Y").replace_all("x\r\n"), "Y\r\n");
    assert_eq!(rewrite!("(?m-R)x$" => "Y").replace_all("x\r\n"), "x\r\n");
}

#[test]
fn t04_a_byte_order_mark_streamed() {
    for size in 1..8 {
        assert_eq!(
            streamed(rewrite!("(?m)^a" => "b"), "\u{FEFF}a\na", size).unwrap(),
            "\u{FEFF}b\nb".as_bytes()
        );
    }
}

#[test]
fn t05_absent_is_not_empty() {
    let setting = pattern!(r"k(?:=(?<v>\w*))?");
    assert_eq!(["k", "k="].map(|text| setting.find(text).unwrap().v), [None, Some("")]);
}

#[test]
fn t06_a_group_repeated_zero_times() {
    assert_eq!(rewrite!("(?<g>x){0}y" => |c| format!("{:?}", c.g)).replace_all("y"), "None");
    // Also on the automaton, which does not know of the group.
    assert_eq!(
        rewrite!("(?<g>x){0}(y|)*(z)(w){0}" => |c| format!("{:?}", (c.g, c.3, c.4)))
            .replace_all("yz"),
        r#"(None, "z", None)"#
    );
}

#[test]
fn t07_digits_of_other_scripts() {
    assert_eq!(rewrite!(r"(?<n>\d{1,4})" where n: u16 => |c| c.n).replace_all("４２"), "42");
}

#[test]
fn t08_overflow() {
    let error =
        rewrite!(r"%(?<n>\d+)" where n: u32 => |c| c.n).try_replace_all("%5000000000").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Parse);
    let message = error.to_string();
    assert!(
        message.contains("group `n` is `5000000000`, which does not parse as `u32`"),
        "{message}"
    );
}

#[test]
fn t09_returning_a_borrow() {
    assert_eq!(rewrite!(r"<(?<tag>\w+)>" => |c| c.tag).replace_all("<a>"), "a");
}

#[test]
fn t10_a_closure_with_state() {
    let mut words = Vec::new();
    rewrite!(r"\w+" => |c| { words.push(c.as_str().to_owned()); "" }).replace_all("a b");
    assert_eq!(words, ["a", "b"]);
}

#[test]
fn t11_empty_matches() {
    assert_eq!(rewrite!("a*" => "X").replace_all("baaac"), "XbXcX");
    assert_eq!(rewrite!("" => "-").replace_all("é"), "-é-");
}

#[test]
fn t12_look_ahead_keeps_its_context() {
    assert_eq!(
        rewrite!(r"(\d)(?=(\d{3})+$)" => "$1,").try_replace_all("1234567").unwrap(),
        "1,234,567"
    );
}

#[test]
fn t13_look_behind_on_a_long_text() {
    let text = prose(6_000_000);
    assert_eq!(rewrite!("(?<![a-z])zzz" => "").try_replace_all(&text).unwrap(), text);
}

#[test]
fn t14_a_match_across_reads() {
    let mut out = Vec::new();
    let reads = crate::support::Reads([&b"ca"[..], b"tca", b"t"].into_iter());
    assert_eq!(rewrite!("cat" => "X").stream(reads, &mut out).unwrap(), 2);
    assert_eq!(out, b"XX");
    assert_eq!(streamed(rewrite!("(?<!x)x" => "y"), "xxxx", 2).unwrap(), b"yxxx");
}

#[test]
fn t15_a_variable_that_names_itself() {
    let rule = rewrite!(r"\$(?<v>\w+)" => |c| if c.v == "A" { "$B" } else { "$A" }).recursive();
    let error = rule.try_replace_all("$A").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cycle);
    assert!(error.to_string().ends_with("`$A` -> `$B` -> `$A`"), "{error}");
}

#[test]
fn t16_rules_that_undo_each_other() {
    assert_eq!(rewrite!("x" => "y", "y" => "x").replace_all("xy"), "yx");
}

#[test]
fn t18_nested_empty_repetition() {
    for text in ["", "x", "axxb", "xxyx"] {
        let expected = regex("(?:(x|)+)+").replace_all(text, "<$1>");
        assert_eq!(rewrite!("(?:(x|)+)+" => "<$1>").replace_all(text), expected);
    }
}

#[test]
fn t21_a_secret_in_a_latin_1_file() {
    assert_eq!(*rewrite!(b"pw=.*" => "pw=?").replace_all(b"pw=s\xE9cret"), *b"pw=?");
}
