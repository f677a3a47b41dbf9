//! Any bytes, cut in any way and streamed in every way, against decoding them whole.

#![no_main]

use rxmacro::{ErrorKind, rewrite};
use rxmacro_ways::{ALL, Streamed, cut};

/// The text after the mark, and how to encode a text in the same way.
fn decode(bytes: &[u8]) -> Option<(String, impl Fn(&str) -> Vec<u8>)> {
    if bytes.starts_with(b"\xFF\xFE\0\0") {
        return None;
    }
    let big_endian = bytes.starts_with(b"\xFE\xFF");
    let is_utf16 = big_endian || bytes.starts_with(b"\xFF\xFE");
    let text = match bytes.as_chunks() {
        _ if !is_utf16 => String::from_utf8(bytes.to_vec()).ok()?,
        (pairs, []) => {
            let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
            String::from_utf16(&Vec::from_iter(pairs.iter().copied().map(unit))).ok()?
        }
        _ => return None,
    };
    let mark = if text.starts_with('\u{FEFF}') { "\u{FEFF}" } else { "" };
    let encode = move |text: &str| match [mark, text].concat() {
        text if is_utf16 => text
            .encode_utf16()
            .flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes })
            .collect(),
        text => text.into_bytes(),
    };
    Some((text[mark.len()..].to_owned(), encode))
}

libfuzzer_sys::fuzz_target!(|input: (u64, &[u8])| {
    let (seed, bytes) = input;
    let rule = rewrite!(r"(?m)^\w+\b" => |c| (c.start(), '😀'), r"(?<=é\s*)." => "", "<(?:.|)+?>" => |c| c.index())
        .then(rewrite!(r"\d\d|(?m)$" => "$0é"));
    let [whole, streamed] = [1 << 16, 8]
        .map(|longest| rxmacro_ways::stream(ALL, rule, &cut(bytes, longest, seed), seed));
    assert_eq!(streamed, whole);
    let Streamed { output, result } = streamed;
    match (decode(bytes), result) {
        (Some((text, encode)), Ok(count)) => {
            let mut expected = String::new();
            assert_eq!(count, rule.try_replace_into(&text, &mut expected).unwrap());
            assert_eq!(output, encode(&expected));
        }
        (None, result) => assert_eq!(result.unwrap_err().0, ErrorKind::Encoding),
        // Valid UTF-8 is refused only for looking like UTF-16, which takes control characters.
        (Some(_), Err((kind, _, message))) => {
            assert!(kind == ErrorKind::Encoding && message.contains("looks like UTF-16"));
            assert!(bytes.iter().any(|byte| matches!(byte, 0 | 3..=6 | 0x0E)));
        }
    }
});
