//! Runs a text through the rules in a file, and then through some that are built in.
//!
//! `cargo run --example filters [RULES [FILE]]` reads the file, or else standard input. Each line of
//! the rules is `pattern => template`, a comment that starts with `#`, or blank. Spaces around a
//! pattern or a template do not count.

mod common;

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::process::ExitCode;
use std::{char, env};

use rxmacro::{AnyPattern, AnyRewriter, pattern, rewrite};

const SAMPLE_RULES: &str = r"
# Dates as in ISO 8601.
(?<day>\d\d)/(?<month>\d\d)/(?<year>\d{4}) => $year-$month-$day
(?i)\bvery\b =>
";
const SAMPLE: &str = "On 31/12/2025 it was very cold, says ada@example.org.  \n";

/// These come last, so they also see what the file's rules write.
static BUILT_IN: [AnyRewriter; 2] = [
    AnyRewriter::new(rewrite!(r"[\w.+-]+@(?<host>[\w-]+(?:\.[\w-]+)+)" => "…@$host")),
    AnyRewriter::new(rewrite!(r"(?m)[ \t]+$" => "", r"\b {2,}\b" => " ")),
];

/// An arrow in a pattern is part of it unless there is a space on either side.
static RULE: AnyPattern = AnyPattern::new(pattern!(r"(.+?)\s+=>(?:\s+(.*))?"));

fn rule(line: &str) -> common::Result<AnyRewriter> {
    let c = RULE.match_whole(line).ok_or("expected `pattern => template`")?;
    let [pattern, template] = [1, 2].map(|group| c.get(group).unwrap_or_default());
    Ok(AnyRewriter::parse(pattern, template)?)
}

/// The rules in turn, or else the mistakes of all bad lines.
fn rules(name: &str, text: &str) -> Result<AnyRewriter, String> {
    let (mut rules, mut mistakes) = (Vec::new(), Vec::new());
    for (line, number) in pattern!(r"\r\n?|\n").split(text).map(str::trim).zip(1..) {
        if !line.is_empty() && !line.starts_with('#') {
            match rule(line) {
                Ok(rule) => rules.push(rule),
                Err(error) => mistakes.push(format!("{name}, line {number}: {error}")),
            }
        }
    }
    if !mistakes.is_empty() {
        return Err(mistakes.join("\nerror: "));
    }
    Ok(rules.into_iter().chain(BUILT_IN.clone()).collect())
}

/// A file in UTF-8, or in UTF-16 with a byte-order mark.
fn read(path: &Path) -> common::Result<String> {
    let bytes = fs::read(path)?;
    let utf16 = |unit: fn([u8; 2]) -> u16| match bytes.as_chunks() {
        (units, []) => {
            char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok).collect()
        }
        _ => None,
    };
    let text: Option<String> = match bytes[..] {
        [0xFF, 0xFE, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8(bytes).ok(),
    };
    let text =
        text.filter(|text| !text.contains('\0')).ok_or("this is not UTF-8; save it as that")?;
    Ok(text.trim_start_matches('\u{FEFF}').to_owned())
}

fn run() -> common::Result {
    let mut arguments = env::args_os().skip(1);
    let (filters, input): (_, Box<dyn Read>) = match arguments.next() {
        None => (rules("the sample", SAMPLE_RULES)?, Box::new(SAMPLE.as_bytes())),
        Some(path) => {
            let name = path.display().to_string();
            let text = read(path.as_ref()).map_err(|error| format!("{name}: {error}"))?;
            let input: Box<dyn Read> = match arguments.next().filter(|path| path != "-") {
                None => Box::new(io::stdin()),
                Some(path) => Box::new(
                    File::open(&path).map_err(|error| format!("{}: {error}", path.display()))?,
                ),
            };
            (rules(&name, &text)?, input)
        }
    };
    filters.rewriter().stream(input, io::stdout().lock())?;
    Ok(())
}

fn main() -> ExitCode {
    common::exit(run())
}
