//! Sharing patterns: fragments, and templates on a declared struct.

use rxmacro::{ErrorKind, pattern, rewrite};
use rxmacro_hygiene::cases::{Setting, number, range};

mod net {
    rxmacro::pattern! {
        /// Four numbers with dots.
        pub macro ipv4 = r"\d{1,3}(?:\.\d{1,3}){3}";
        pub macro socket = concat!("(?<host>", ipv4!(), r"):(?<port>\d{1,5})");
        pub struct Socket = socket!() where port: u32;
    }
}

use net::{Socket, ipv4, socket};

#[test]
fn a_fragment_stands_wherever_a_literal_can() {
    let rule = rewrite!(socket!() where port: u32 => |c| (c.host, ':', c.port + 1), ipv4!() => "x");
    assert_eq!(rule.replace_all("10.0.0.1:80 10.0.0.2"), "10.0.0.1:81 x");
    let rule = rewrite!("a" => "b", self::net::ipv4![] => "x", concat!("<", ipv4!(), ">") => "y");
    assert_eq!(rule.replace_all("a <1.1.1.1> 1.1.1.1"), "b y x");
    assert!(pattern!(ipv4!()).is_match("1.2.3.4"));
    assert_eq!(Socket::pattern().find("1.2.3.4:5").map(|c| (c.host, c.port)), Some(("1.2.3.4", 5)));
}

#[test]
fn elsewhere_it_is_a_string_literal() {
    assert_eq!(concat!("^", ipv4!()), r"^\d{1,3}(?:\.\d{1,3}){3}");
    assert_eq!(socket!(), r"(?<host>(?:\d{1,3}(?:\.\d{1,3}){3})):(?<port>\d{1,5})");
}

#[test]
fn from_another_crate() {
    let rule = rewrite!(range!() => "$to-$from", concat!("#", number!()) => "n");
    assert_eq!(rule.replace_all("1..2 #3"), "2-1 n");
    assert_eq!(rewrite!(Setting => "$camelCase$type").replace_all("a=1!"), "a!");
}

#[test]
fn in_concat_it_is_one_unit() {
    pattern! {
        macro either = "a|b";
        macro any_case = "(?i)a";
        macro commented = "(?x) a b # the end";
        macro hash = "#a";
    }
    assert_eq!(rewrite!(concat!("<", either!(), "+>") => "!").replace_all("<ab> <a b"), "! <a b");
    assert_eq!(rewrite!(concat!(any_case!(), "b") => "!").replace_all("Ab AB"), "! AB");
    assert_eq!(rewrite!(concat!(commented!(), " c") => "!").replace_all("ab c abc"), "! abc");
    assert_eq!(pattern!(concat!(hash!(), "b")).as_str(), "(?:#a)b");
}

#[test]
fn its_backreferences_stay_with_its_groups() {
    pattern! {
        macro doubled = r"(\w)\1";
        macro two = concat!(doubled!(), doubled!());
        macro escaped = r"(\\1)";
    }
    let rule = rewrite!(concat!(r"(\d)", two!(), escaped!(), r"\1") => "$1$2$3");
    assert_eq!(rule.try_replace_all(r"7aabb\17 7a7b7\17").unwrap(), r"7ab 7a7b7\17");
    let rule = rewrite!(concat!("()()()()()()()()()", doubled!(), "0") => "${10}");
    assert_eq!(rule.try_replace_all("aa0").unwrap(), "a");
}

#[test]
fn a_fragment_of_bytes() {
    pattern!(macro accented = b"caf\xE9|x";);
    assert_eq!(accented!(), b"caf\xE9|x");
    assert_eq!(*rewrite!(concat!(accented!(), "s") => "!").replace_all(b"caf\xE9s"), *b"!");
}

#[test]
fn the_same_name_in_two_modules_and_through_a_macro() {
    macro_rules! declare {
        ($module:ident, $text:literal) => {
            mod $module {
                rxmacro::pattern! {
                    pub(super) macro word = $text;
                    #[cfg(any())]
                    struct Absent = nowhere!();
                }
            }
        };
    }
    declare!(one, "a");
    declare!(two, "b");
    macro_rules! doubling {
        ($pattern:expr, $e:expr) => {
            rewrite!(concat!($pattern, two::word!()) => |_| $e * 2)
        };
    }
    assert_eq!(doubling!(one::word!(), 1 + 2).replace_all("ab"), "6");
}

#[test]
fn a_struct_takes_the_templates_that_its_pattern_does() {
    pattern! {
        macro size = r"(?<w>\d+)x(?<año>\d+)(?<名>px)?";
        struct Size = size!() where w: u8;
        struct BYTES = br"(?<all>\xE9)";
    }
    macro_rules! same {
        ($($template:literal),*) => {$(assert_eq!(
            rewrite!(Size => $template).try_replace_all("04x3 1x2px").unwrap(),
            rewrite!(size!() => $template).replace_all("04x3 1x2px"),
        );)*};
    }
    same!(
        "",
        "${w}×$año ${0}$0 $2.$01 $3|$名",
        "$$w $$$w $ $-$",
        r"$w年 $1年 $0年 $元 \4 \g<h> $<h>"
    );
    let error = rewrite!(Size => "$w").try_replace_all("256x1").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Parse);
    assert_eq!(*rewrite!(BYTES => b"$all\xFF").replace_all(b"\xE9"), *b"\xE9\xFF");
    assert_eq!(*rewrite!(BYTES => "é$1").replace_all(b"\xE9"), *b"\xC3\xA9\xE9");
}

#[test]
fn quotes_comments_and_calls_stay_inside() {
    pattern! {
        macro quoted = r"\Q(a|";
        macro noted = r"b(?#note)|c";
        macro nested = r"(<(?:[^<>]|(?1))*>)[(?1)]";
        macro value = r"=\K\w+";
    }
    assert_eq!(rewrite!(concat!(quoted!(), noted!(), "+") => "!").replace_all("(a|bcb"), "!");
    let rule = rewrite!(concat!("(x)", nested!()) => "$2");
    assert_eq!(rule.try_replace_all("x<<>>1 x<<>1").unwrap(), "<<>> x<<>1");
    assert_eq!(rewrite!(concat!("a", value!(), ";") => "?").replace_all("a=b; c=d;"), "a=? c=d;");
}
