//! `where`.

use std::fmt::Display;
use std::net::Ipv4Addr;
use std::str::FromStr;

use rxmacro::{ErrorKind, pattern, rewrite};

#[test]
fn any_from_str_type_serves() {
    let rule = rewrite!(r"(?<ip>[\d.]+)(?:/(?<share>[\d.]+))?" where ip: Ipv4Addr, share: f64
        => |c| (c.ip.octets()[0], ':', c.share.unwrap_or(1.0) * 2.0));
    assert_eq!(rule.try_replace_all("10.0.0.1/0.25 127.0.0.1").unwrap(), "10:0.5 127:2");
    let error = rule.try_replace_all("é\né 1.2.3").unwrap_err();
    assert_eq!(
        (error.kind(), error.offset(), error.line(), error.column()),
        (ErrorKind::Parse, 6, 2, 3)
    );
    assert!(
        error.to_string().contains("group `ip` is `1.2.3`, which does not parse as `Ipv4Addr`")
    );
}

#[test]
fn a_proven_parse_cannot_fail() {
    let rule = rewrite!(r"(?<n>-?\d{1,2}) (?<c>\pL) (?<s>\w+)(?: (?<b>25[0-5]))?" where n: i8, c: char, s: String, b: u8
        => |c| format!("{:?}", (c.n, c.c, c.s, c.b)));
    assert_eq!(rule.replace_all("-٩9 é yes 255"), r#"(-99, 'é', "yes", Some(255))"#);
}

#[test]
fn integers_read_any_digits_under_any_name_and_other_types_do_not() {
    type Id = u64;
    fn first<T: FromStr<Err: Display>>(text: &str) -> Option<T> {
        pattern!(r"(?<n>\d+)" where n: T).try_find(text).ok()?.map(|c| c.n)
    }
    assert_eq!(
        rewrite!(r"(?<n>\d+)" where n: Id => |c| c.n).try_replace_all("१२𝟑").unwrap(),
        "123"
    );
    assert_eq!(first::<i32>("a ４２"), Some(42));
    assert_eq!(first::<String>("a ４２").unwrap(), "４２");
    assert_eq!(first::<f32>("a ４２"), None);
}

#[test]
fn a_group_must_parse_even_if_it_is_not_read() {
    assert!(rewrite!(r"(?<n>\d+)" where n: u8 => "$n").try_replace_all("256").is_err());
    assert!(rewrite!(r"(?<n>\d+)" where n: u8 => |_| "").try_replace_all("256").is_err());
    assert!(
        rewrite!("x" => "y", r"(?<n>\d+)" where n: u8 => "$n").try_replace_all("x 256").is_err()
    );
}

#[test]
fn a_type_need_not_be_clone_or_debug() {
    struct Opaque(usize);
    impl FromStr for Opaque {
        type Err = &'static str;
        fn from_str(text: &str) -> Result<Opaque, &'static str> {
            Ok(Opaque(text.len()))
        }
    }
    pattern!(struct Word = r"(?<w>\w+)" where w: Opaque;);
    assert_eq!(rewrite!(Word => |c| c.w.0).try_replace_all("four").unwrap(), "4");
    assert_eq!(
        rewrite!(r"(?<w>\w+)" where w: Opaque => |c| c.w.0).try_replace_all("one").unwrap(),
        "3"
    );
}

#[test]
fn a_name_in_several_branches_is_one_field() {
    pattern! {
        macro length = r"(?<n>\d{1,2})(?<unit>px)|#(?<n>[1-9])|(?<unit>em)(?<n>\d)";
        struct Length = length!() where n: u8;
    }
    let rule = rewrite!(length!() where n: u8
        => |c| (c.n + 1, c.unit.unwrap_or("-"), c.spans().n.start, c.3.unwrap_or("")));
    assert_eq!(rule.replace_all("10px #2 em3"), "11px0 3-62 4em10");
    assert_eq!(rewrite!(Length => "$unit$n").replace_all("10px #2 em3"), "px10 2 em3");
    let length = Length::pattern().find("em3").unwrap();
    assert_eq!((length.n, length.unit, length.spans().unit.unwrap().end), (3, Some("em"), 2));
}

#[test]
fn a_shared_name_is_proven_only_if_each_of_its_groups_is() {
    let rule = rewrite!(r"a(?<n>\d)|b(?<n>\d+)" where n: u8 => |c| c.n);
    assert_eq!(rule.try_replace_all("a1 b300").unwrap_err().kind(), ErrorKind::Parse);
}
