//! Gives each IPv4 address in a log a pseudonym, the same wherever the address occurs.
//!
//! `cargo run --example scrub [FILE]` reads the file, or else standard input. It works behind
//! `tail -f`, and on logs of any size in UTF-8, Latin-1 and the like, or UTF-16 with a mark.

mod common;

use std::collections::HashMap;
use std::io::{self, BufReader, Read};
use std::process::ExitCode;

use rxmacro::rewrite;

fn run() -> common::Result {
    let mut input = BufReader::new(common::input(io::stdin())?);
    let mut head = Vec::new();
    input.by_ref().take(2).read_to_end(&mut head)?;
    // Only a text rule knows UTF-16, and only a byte rule takes Latin-1.
    let may_be_wide = matches!(head[..], [0xFF, 0xFE] | [0xFE, 0xFF])
        || head.iter().chain(input.buffer()).any(|&byte| byte == 0);
    let (input, output) = (head.chain(input), io::stdout().lock());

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
        ($kind:literal) => {
            rewrite!(
                concat!($kind, r"(?-u)(?<!\d)(?<a>\d{1,3})\.(?<b>\d{1,3})\.(?<c>\d{1,3})\.(?<d>\d{1,3})(?!\d)")
                where a: u16, b: u16, c: u16, d: u16 => |ip| pseudonym([ip.a, ip.b, ip.c, ip.d])
            )
        };
    }
    if may_be_wide {
        scrub!("").stream(input, output)?;
    } else {
        scrub!(b"").stream(input, output)?;
    }
    Ok(())
}

fn main() -> ExitCode {
    common::exit(run())
}
