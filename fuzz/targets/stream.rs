//! Any bytes, cut in any way, against decoding them whole.

#![no_main]

use std::io::{self, Read};

use rxmacro::{ErrorKind, rewrite};

struct Cut<'a>(&'a [u8], u64);

impl Read for Cut<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 = self.1.rotate_left(3);
        self.0.read(&mut buffer[..1 + self.1 as usize % 8])
    }
}

/// The text after the mark, and how to encode a text in the same way.
fn decode(bytes: &[u8]) -> Option<(String, impl Fn(&str) -> Vec<u8>)> {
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
    let (cuts, bytes) = input;
    let rule = rewrite!(r"(?m)^\w+\b" => |c| (c.start(), '😀'), r"(?<=é\s*)." => "", "<(?:.|)+?>" => |c| c.index())
        .then(rewrite!(r"\d\d|(?m)$" => "$0é"));
    let mut out = Vec::new();
    let streamed = rule.stream(Cut(bytes, cuts), &mut out);
    match decode(bytes) {
        Some((text, encode)) => {
            streamed.unwrap();
            assert_eq!(out, encode(&rule.try_replace_all(&text).unwrap()));
        }
        None => assert_eq!(streamed.unwrap_err().kind(), ErrorKind::Encoding),
    }
});
