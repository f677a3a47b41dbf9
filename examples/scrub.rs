//! Gives each IPv4 address in a log a pseudonym, the same wherever the address occurs.
//!
//! `cargo run --example scrub [FILE]` reads the file, or else standard input. It works behind
//! `tail -f`, and on logs of any size in UTF-8, Latin-1 and the like, or UTF-16 with a mark. It
//! stops at the first address in UTF-16 without one, and does not pass that on.

mod common;

use std::collections::HashMap;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use rxmacro::rewrite;

const UNMARKED: &str =
    "this address is in UTF-32, or UTF-16 without a byte-order mark; save the log as UTF-8";

fn scrub(mut input: impl Read, output: impl Write) -> common::Result {
    let mut head = Vec::new();
    input.by_ref().take(2).read_to_end(&mut head)?;
    let input = head.chain(input);

    let mut numbers = HashMap::new();
    let mut pseudonym = |address: [u16; 4]| {
        let next = numbers.len() + 1;
        // `999.1.1.1` is no address, and `None` keeps it.
        address
            .iter()
            .all(|&part| part < 256)
            .then(|| ("host-", *numbers.entry(address).or_insert(next)))
    };
    // Not `\b`, which would miss `ip_10.0.0.1`.
    macro_rules! scrub {
        ($kind:literal $(, $($more:tt)*)?) => {
            rewrite!(
                concat!($kind, r"(?-u)(?<!\d)(?<a>\d{1,3})\.(?<b>\d{1,3})\.(?<c>\d{1,3})\.(?<d>\d{1,3})(?!\d)")
                where a: u16, b: u16, c: u16, d: u16 => |ip| pseudonym([ip.a, ip.b, ip.c, ip.d]),
                $($($more)*)?
            )
        };
    }
    // Only a text rule knows UTF-16, and only a byte rule takes any code page, and any damage.
    if matches!(head[..], [0xFF, 0xFE] | [0xFE, 0xFF]) {
        scrub!("").stream(input, output)?;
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
}
