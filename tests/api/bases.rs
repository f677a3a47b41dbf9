//! `as hex`, `as oct` and `as bin`.

use rxmacro::{AnyPattern, ErrorKind, pattern, rewrite};

use crate::support::streamed;

#[test]
fn digits_that_fit_cannot_fail() {
    let url = rewrite!(b"%(?<b>[0-9A-Fa-f]{2})" where b: u8 as hex => |c| [c.b]);
    assert_eq!(*url.replace_all(b"a%20%e9%F"), *b"a \xE9%F");
    assert_eq!(streamed(url, b"a%20%e9", 1).unwrap(), b"a \xE9");

    let all = pattern!(r"(?<o>[0-7]{3}) (?<b>-?[01]{1,7})(?: (?<c>[0-9a-f]{2}))?"
        where o: u16 as oct, b: i8 as bin, c: char as hex);
    assert_eq!(all.find("755 -101 e9").map(|c| (c.o, c.b, c.c)), Some((0o755, -5, Some('é'))));
    assert_eq!(all.find("000 0").map(|c| (c.c, c.1)), Some((None, "000")));
    assert!(AnyPattern::<str>::new(all).is_match("777 1"));

    pattern!(struct Wide = r"(?<n>[\da-f]{1,32})" where n: u128 as hex;);
    assert_eq!(Wide::pattern().find(&"f".repeat(32)).unwrap().n, u128::MAX);
    assert_eq!(rewrite!(Wide => |c| c.n).replace_all("٣f"), "63");
}

#[test]
fn other_digits_give_an_error() {
    let escape = rewrite!(r"\\u(?<c>[0-9a-f]{4})" where c: char as hex => |c| c.c);
    assert_eq!(escape.try_replace_all(r"\u00e9").unwrap(), "é");
    assert_eq!(
        escape.try_replace_all(r" \ud800").unwrap_err().to_string(),
        "line 1, column 2, at `\\ud800`: group `c` is `d800`, which does not parse as `char as hex`: \
         no character has this code point",
    );
    let byte = pattern!(br"<(?<n>[^>]*)?>" where n: u8 as oct);
    assert_eq!(byte.try_find(b"<377>").unwrap().unwrap().n, Some(255));
    for text in [&b"<400>"[..], b"<8>", b"<>", b"<-1>", b"<\xFF>"] {
        assert_eq!(byte.try_find(text).unwrap_err().kind(), ErrorKind::Parse);
    }
}

#[test]
fn the_type_may_come_through_an_alias_or_a_macro() {
    type Mask = u32;
    macro_rules! read {
        ($ty:ty, $base:ident) => {
            pattern!(r"(?<n>\w+)" where n: $ty as $base).try_find("11").unwrap().unwrap().n
        };
    }
    assert_eq!((read!(Mask, hex), read!(i64, oct), read!(::core::primitive::u8, bin)), (17, 9, 3));
}
