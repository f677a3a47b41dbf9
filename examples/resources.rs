//! Fills in `@string/key` references, whose values may hold more of them. A missing key is an error,
//! and so is a cycle: try `@string/chicken`.
//!
//! `cargo run --example resources [FILE]`

mod common;

use std::collections::HashMap;
use std::io;
use std::process::ExitCode;

use rxmacro::rewrite;

const SAMPLE: &str = "@string/welcome\n@string/footer\n";

fn run() -> common::Result {
    let strings = HashMap::from([
        ("app", "Notebook"),
        ("title", "@string/app 2.0"),
        ("welcome", "Welcome to @string/title!"),
        ("footer", "@string/app is free, and @string/app always will be."),
        ("chicken", "what laid @string/egg"),
        ("egg", "what hatched @string/chicken"),
    ]);
    let fill = rewrite!(r"@string/(?<key>[\w-]+)" => |c| strings.get(c.key).ok_or("there is no such string"));
    fill.recursive().stream(common::input(SAMPLE.as_bytes())?, io::stdout().lock())?;
    Ok(())
}

fn main() -> ExitCode {
    common::exit(run())
}
