//! Expands environment variables in a configuration file: `$NAME`, `${NAME}` and `${NAME:-default}`.
//! `$$` is a dollar sign. A variable that is not set is an error with its line and column.
//!
//! `cargo run --example config [FILE]`

mod common;

use std::process::ExitCode;
use std::{env, io};

use rxmacro::rewrite;

const SAMPLE: &str = "search = $PATH\nport = ${PORT:-8080}\nprice = $$5\n";

fn variable(name: &str, default: Option<&str>) -> Result<String, String> {
    match (env::var(name), default) {
        (Err(env::VarError::NotPresent), Some(default)) => Ok(default.to_owned()),
        (value, _) => value.map_err(|error| error.to_string()),
    }
}

fn run() -> common::Result {
    let expand = rewrite!(
        r"\$\$" => "$$",
        r"\$(?<name>[A-Za-z_][A-Za-z0-9_]*)" => |c| variable(c.name, None),
        r"\$\{(?<name>\w+)(?::-(?<default>.*?))?\}" => |c| variable(c.name, c.default),
        r"\$\{" => |_| Err::<&str, _>("expected `${NAME}` or `${NAME:-default}`".to_owned()),
    );
    expand.stream(common::input(SAMPLE.as_bytes())?, io::stdout().lock())?;
    Ok(())
}

fn main() -> ExitCode {
    common::exit(run())
}
