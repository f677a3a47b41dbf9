//! Gives each IPv4 address in a log a pseudonym, the same wherever the address occurs.
//!
//! `cargo run --example scrub [FILE]` reads the file, or else standard input. It works behind
//! `tail -f`, and on logs of any size in UTF-8, Latin-1 and the like, or UTF-16 with a mark. It
//! stops at the first address in UTF-16 without one, or in another encoding than a mark announced,
//! and does not pass that on.
//!
//! An address is the first four numbers below 256 in a row with dots, so a version such as `1.2.3.4`
//! is one too. It does not find IPv6, `ip-10-0-0-1`, or an address that touches other digits, as in
//! `%2010.0.0.1`.

mod common;

use std::collections::HashMap;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use rxmacro::{pattern, rewrite};

const UNMARKED: &str =
    "this address is in UTF-32, or UTF-16 without a byte-order mark; save the log as UTF-8";
const MIXED: &str =
    "the log starts as UTF-16, but this address is in another encoding; scrub each part by itself";

pattern! {
    macro octet = "25[0-5]|2[0-4][0-9]|[01]?[0-9]?[0-9]";
    // Read as UTF-16, two bytes of ASCII are one character: a dot and a digit, or two digits.
    macro dot_and_digit = r"[\u2E30-\u2E39\u302E\u312E\u322E\u332E\u342E\u352E\u362E\u372E\u382E\u392E]";
    macro two_digits = r"[\u3030-\u3939]";
    // UTF-16 in the other byte order, or after an odd number of bytes.
    macro swapped = r"[\u3000-\u39FF]{1,3}\u2E00";
}

fn scrub(mut input: impl Read, output: impl Write) -> common::Result {
    let mut head = Vec::new();
    input.by_ref().take(2).read_to_end(&mut head)?;
    let input = head.chain(input);

    let mut numbers = HashMap::new();
    let mut pseudonym = |address: [u8; 4]| {
        let next = numbers.len() + 1;
        ("host-", *numbers.entry(address).or_insert(next))
    };
    // Not `\b`, which would miss `ip_10.0.0.1`.
    macro_rules! scrub {
        ($kind:literal, $($guard:tt)*) => {
            rewrite!(
                concat!(
                    $kind, "(?<![0-9])(?<a>", octet!(), r")\.(?<b>", octet!(), r")\.(?<c>", octet!(),
                    r")\.(?<d>", octet!(), ")(?![0-9])"
                ) where a: u8, b: u8, c: u8, d: u8 => |ip| pseudonym([ip.a, ip.b, ip.c, ip.d]),
                $($guard)*
            )
        };
    }
    // Only a text rule knows UTF-16, and only a byte rule takes any code page, and any damage.
    if matches!(head[..], [0xFF, 0xFE] | [0xFE, 0xFF]) {
        scrub!(
            "",
            concat!("(?:", two_digits!(), "?", dot_and_digit!(), "){3}|", swapped!(), "{3}")
                => |_| Err::<&str, _>(MIXED)
        )
        .stream(input, output)?;
    } else {
        scrub!(b"", br"(?:(?:\d\x00{1,3}){1,3}\.\x00{1,3}){3}\d" => |_| Err::<&str, _>(UNMARKED))
            .stream(input, output)?;
    }
    Ok(())
}

fn main() -> ExitCode {
    common::exit(common::input(io::stdin()).and_then(|input| scrub(input, io::stdout().lock())))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scrubbed(log: &[u8]) -> (bool, Vec<u8>) {
        let mut output = Vec::new();
        (scrub(log, &mut output).is_ok(), output)
    }

    #[test]
    fn nuls_and_latin_1_pass() {
        for start in [&b"\0caf\xE9 "[..], b"\xE9\0", b"a\0b\0", &[0; 100], &b"a\0".repeat(100)] {
            let log = [start, b"10.0.0.1 \xFC 10.0.0.2\x0010.0.0.1"].concat();
            assert_eq!(scrubbed(&log), (true, [start, b"host-1 \xFC host-2\0host-1"].concat()));
        }
    }

    #[test]
    fn no_address_in_utf_16_gets_through() {
        for encode in [u16::to_le_bytes, u16::to_be_bytes] {
            let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(encode));
            assert_eq!(scrubbed(&utf16("\u{FEFF}é 10.0.0.1")), (true, utf16("\u{FEFF}é host-1")));

            let (is_ok, output) = scrubbed(&utf16("日本語 from 192.168.0.1\n"));
            assert!(!is_ok && !output.iter().any(u8::is_ascii_digit), "{output:?}");
        }
    }

    #[test]
    fn no_address_that_is_appended_in_another_encoding_gets_through() {
        for encode in [u16::to_le_bytes, u16::to_be_bytes] {
            let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(encode));
            let (log, clean) =
                (utf16("\u{FEFF}ㄱㄱㄱ 10.0.0.1\n"), utf16("\u{FEFF}ㄱㄱㄱ host-1\n"));
            assert_eq!(scrubbed(&log), (true, clean.clone()));

            for address in ["1.2.3.4", "10.20.30.40", "192.168.100.200", "192.168.0.1"] {
                let ascii = |before| format!("{before}{address} up\r\n").into_bytes();
                let shifted = [&b"odd"[..], &utf16(&format!(" {address}\n")), b"\n"].concat();
                for tail in [ascii("to "), ascii("via "), shifted] {
                    let (is_ok, output) = scrubbed(&[&log[..], &tail].concat());
                    let rest = output.strip_prefix(&clean[..]).unwrap();
                    assert!(!is_ok && !rest.contains(&b'.'), "{address}: {rest:?}");
                }
            }
        }
    }

    #[test]
    fn a_number_that_is_too_large_shields_no_address() {
        let log = b"999.1.2.3.4 1.2.3.4.443 001.002.003.004 1.2.3.256 1.2.999.255.0.0.1";
        let clean = b"999.host-1 host-1.443 host-1 1.2.3.256 1.2.999.host-2";
        assert_eq!(scrubbed(log), (true, clean.into()));
    }
}
