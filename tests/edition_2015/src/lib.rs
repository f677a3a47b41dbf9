//! The macros in edition 2015.

#![cfg(test)]
#![deny(warnings)]

#[macro_use]
extern crate rxmacro;
extern crate rustversion;
extern crate trybuild;

mod sizes {
    pattern! {
        macro digits = r"\d{1,4}";
        pub(crate) macro size = concat!("(?<w>", digits!(), ")x(?<h>", digits!(), ")");
        pub struct Size = size!() where w: u32, h: u32;
    }
}

#[test]
fn rules_and_patterns_work() {
    let rule = rewrite!(
        r"(?<async>\d+)%" where async: u8 => |c| format!("{}", c.async + 1),
        r"((?:[a-z]+\.)+)(?:com|org)" => "${1}test",
        r"(\w)\1(?=!+)" => |c| c.1,
    );
    assert_eq!(rule.try_replace_all("9% a.com oo!").unwrap(), "10 a.test o!");
    assert_eq!(*rewrite!(b"a(?=b)" => b"\xFF").replace_all(b"ab"), *b"\xFFb");
    assert_eq!(pattern!(r"(?<n>\d)(?!\d)" where n: u8).find("12").unwrap().n, 2);
}

#[test]
fn fragments_and_structs_work() {
    use sizes::Size;

    static SIZE: rxmacro::AnyPattern = rxmacro::AnyPattern::new(Size::pattern());
    assert!(SIZE.is_match("4x3"));
    assert_eq!(rewrite!(Size => |c| c.w * c.h).replace_all("4x3"), "12");
    assert_eq!(rewrite!(Size => "$h,${w}").replace_all("4x3"), "3,4");
    assert_eq!(rewrite!(concat!("<", ::sizes::size!(), ">") => "$w").replace_all("<4x3>"), "4");
}

#[rustversion::attr(not(stable(1.95)), ignore = "the snapshots are those of Rust 1.95")]
#[test]
fn mistakes_are_explained() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}
