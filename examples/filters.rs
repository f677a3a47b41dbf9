//! Runs a text through the rules in a file, and then through some that are built in.
//!
//! `cargo run --example filters -- [--dry-run] [RULES [FILE]]` reads the file, or else standard input.
//! The rules are in TOML, as in `SAMPLE_RULES`. With `--dry-run` it lists the edits instead of making
//! them, each as `line:column old -> new`.

mod common;

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::process::ExitCode;
use std::{char, env};

use rxmacro::{AnyRewriter, rewrite};
use serde::Deserialize;
use toml::Spanned;

const USAGE: &str = "usage: filters [--dry-run] [RULES [FILE]]";

const SAMPLE_RULES: &str = r"
# Dates as in ISO 8601.
[[rule]]
pattern = '(?<day>\d\d)/(?<month>\d\d)/(?<year>\d{4})'
template = '$year-$month-$day'

[[rule]]
pattern = '(?i)\bvery\b'
template = ''
";
const SAMPLE: &str = "On 31/12/2025 it was very cold, says ada@example.org.  \n";

/// These come last, so they also see what the file's rules write.
static BUILT_IN: [AnyRewriter; 2] = [
    AnyRewriter::new(rewrite!(r"[\w.+-]+@(?<host>[\w-]+(?:\.[\w-]+)+)" => "…@$host")),
    AnyRewriter::new(rewrite!(r"(?m)[ \t]+$" => "", r"\b {2,}\b" => " ")),
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Config {
    #[serde(default, rename = "rule")]
    rules: Vec<Spanned<AnyRewriter>>,
}

/// The rules in turn. Their warnings go to the `log`.
fn rules(name: &str, text: &str, mut log: impl Write) -> common::Result<AnyRewriter> {
    let Config { rules } = toml::from_str(text).map_err(|error| format!("{name}: {error}"))?;
    for rule in &rules {
        for warning in rule.get_ref().warnings() {
            let line = text[..rule.span().start].split('\n').count();
            writeln!(log, "warning: {name}, line {line}: {warning}")?;
        }
    }
    Ok(rules.into_iter().map(Spanned::into_inner).chain(BUILT_IN.clone()).collect())
}

/// A text in UTF-8, or in UTF-16 with a byte-order mark.
fn read(mut input: impl Read) -> common::Result<String> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes)?;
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
    Ok(text.strip_prefix('\u{FEFF}').unwrap_or(&text).to_owned())
}

fn list_edits(filters: &AnyRewriter, text: &str, mut out: impl Write) -> io::Result<()> {
    let one_line = rewrite!("\n" => r"\n", "\r" => r"\r");
    for edit in &filters.edits(text) {
        let [old, new] = [edit.matched(), edit.replacement()].map(|it| one_line.replace_all(it));
        writeln!(out, "{}:{} {old} -> {new}", edit.line(), edit.column())?;
    }
    out.flush()
}

fn run() -> common::Result {
    let (options, paths): (Vec<_>, Vec<_>) =
        env::args_os().skip(1).partition(|argument| argument.as_encoded_bytes().starts_with(b"--"));
    let is_dry_run = !options.is_empty();
    if options.iter().any(|option| option != "--dry-run") {
        return Err(USAGE.into());
    }
    let (filters, input): (_, Box<dyn Read>) = match &paths[..] {
        [] => (rules("the sample", SAMPLE_RULES, io::stderr())?, Box::new(SAMPLE.as_bytes())),
        [path, rest @ ..] => {
            let name = path.display().to_string();
            let text = File::open(path).map_err(Into::into).and_then(read);
            let text = text.map_err(|error| format!("{name}: {error}"))?;
            let input: Box<dyn Read> = match rest {
                [path] if path != "-" => Box::new(
                    File::open(path).map_err(|error| format!("{}: {error}", path.display()))?,
                ),
                [] | [_] => Box::new(io::stdin()),
                _ => return Err(USAGE.into()),
            };
            (rules(&name, &text, io::stderr())?, input)
        }
    };
    if is_dry_run {
        let text = read(input).map_err(|error| format!("the input: {error}"))?;
        list_edits(&filters, &text, BufWriter::new(io::stdout().lock()))?;
    } else {
        filters.rewriter().stream(input, io::stdout().lock())?;
    }
    Ok(())
}

fn main() -> ExitCode {
    common::exit(run())
}

#[test]
fn a_dry_run_lists_the_edits_and_a_doubtful_rule_gets_a_warning() {
    let config = r"rule = [
        { pattern = '\Bpx', template = 'em' },
        { pattern = ';\R', template = '$&' },
    ]";
    let (mut log, mut out) = (Vec::new(), Vec::new());
    let filters = rules("css.toml", config, &mut log).unwrap();
    list_edits(&filters, "2px\n1;\r\n", &mut out).unwrap();
    assert_eq!(str::from_utf8(&out).unwrap(), "1:2 px -> em\n2:2 ;\\r\\n -> $&\n");
    assert!(log.starts_with(b"warning: css.toml, line 3: `$&` is written as it is"));
}
