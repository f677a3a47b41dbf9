//! Rules and patterns over bytes.

use rxmacro::{ErrorKind, pattern, rewrite};

use crate::support::streamed;

#[test]
fn unicode_is_off_unless_asked_for() {
    let text = "é1４".as_bytes();
    assert_eq!(*rewrite!(b"[^;]" => "_").replace_all(text), *b"______");
    assert_eq!(*rewrite!(br"\w" => "_").replace_all(text), *"é_４".as_bytes());
    assert_eq!(*rewrite!(br"(?u)\w" => "_").replace_all(text), *b"___");
    assert_eq!(*rewrite!(b"" => "-").replace_all(b"\xC3\xA9"), *b"-\xC3-\xA9-");
}

#[test]
fn a_byte_in_the_literal_is_that_byte() {
    assert_eq!(
        *rewrite!(b"[\xC3\xA9]\xE9+" => b"\xFF$0").replace_all(b"\xA9\xE9\xE9"),
        *b"\xFF\xA9\xE9\xE9"
    );
    assert_eq!(*rewrite!(b"(?u)(?i)\xC3\xA9+" => "_").replace_all("éÉ".as_bytes()), *b"_");
    assert_eq!(pattern!(b"\xE9").as_str(), r"\xE9");
}

#[test]
fn closures_return_bytes_or_text() {
    let rule = rewrite!(br"(?<key>\w+)=(?<n>\d{1,2})" where n: u8
        => |c| (c.key, b"\xB7", c.key.to_ascii_uppercase(), 'é', c.n, "!", &c.as_bytes()[..1]));
    let mut out = vec![0];
    assert_eq!(rule.replace_into(b"k=07", &mut out), 1);
    assert_eq!(out, b"\0k\xB7K\xC3\xA97!k");
}

#[test]
fn a_typed_group_must_be_utf_8() {
    let error = rewrite!(b"<(?<s>.*)>" where s: String => |c| c.s)
        .try_replace_all(b"\xE9\n\xE9<\xE9>")
        .unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Parse, 2, 2));
}

#[test]
fn patterns_search_split_and_edit() {
    let comma = pattern!(b",");
    assert_eq!(Vec::from_iter(comma.split(b"\xE9,b")), [b"\xE9", b"b"]);
    let mut editor = comma.editor(b"\xE9,b");
    editor.next_match();
    editor.replace(b"\xFF");
    assert_eq!(*editor.finish(), *b"\xE9\xFFb");
}

#[test]
fn a_stream_takes_marks_as_bytes() {
    assert_eq!(streamed(rewrite!(b"^." => "_"), b"\xFF\xFEa\0", 1).unwrap(), b"_\xFEa\0");
}
