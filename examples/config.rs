//! Expands environment variables in a configuration file: `$NAME`, `${NAME}` and `${NAME:-default}`.
//! A default may have variables of its own, and `$$` is a dollar sign. A variable that is not set is
//! an error with its line and column.
//!
//! `cargo run --example config [FILE]`

mod common;

use std::process::ExitCode;
use std::{env, io};

use rxmacro::{Fails, Rewriter, Rule, rewrite};

const SAMPLE: &str = "search = $PATH\nport = ${PORT:-${HTTP_PORT:-8080}}\nprice = $$5\n";

/// Each default within a default takes a call, and so some of the stack.
const MAX_DEPTH: usize = 16;

/// A default is expanded only if it is needed, and a variable's value never is.
fn variable(name: &str, default: Option<&str>, depth: usize) -> Result<String, String> {
    match (env::var(name), default) {
        (Err(env::VarError::NotPresent), Some(_)) if depth == MAX_DEPTH => {
            Err(format!("defaults nest more than {MAX_DEPTH} deep"))
        }
        (Err(env::VarError::NotPresent), Some(default)) => {
            let expanded = expand(depth + 1).try_replace_all(default).map_err(|error| {
                let message = error.to_string();
                error.into_inner().unwrap_or(message)
            });
            Ok(expanded?.into_owned())
        }
        (value, _) => value.map_err(|error| format!("{name}: {error}")),
    }
}

fn expand(depth: usize) -> Rewriter<impl Rule<Input = str, Outcome = Fails<String>>> {
    rewrite!(
        r"\$\$" => "$$",
        r"\$(?<name>[A-Za-z_][A-Za-z0-9_]*)" => move |c| variable(c.name, None, depth),
        // `(?0)` is this pattern again, so a `}` that belongs to an inner variable ends no default.
        r"\$\{(?<name>\w+)(?::-(?<default>(?:[^$}\r\n]++|\$\$|(?0)|\$(?!\{))*+))?\}"
            => move |c| variable(c.name, c.default, depth),
        r"\$\{" => move |_| Err::<&str, _>("expected `${NAME}` or `${NAME:-default}`".to_owned()),
    )
}

fn run() -> common::Result {
    expand(0).stream(common::input(SAMPLE.as_bytes())?, io::stdout().lock())?;
    Ok(())
}

fn main() -> ExitCode {
    common::exit(run())
}
