//! Expands environment variables in a configuration file: `$NAME`, `${NAME}` and `${NAME:-default}`.
//! As in a shell, the default stands in for a variable that is empty or not set, and may have variables
//! of its own. `$$` is a dollar sign. Any other variable that is not set is an error with its line and
//! column.
//!
//! `cargo run --example config [FILE]`

mod common;

use std::env::{self, VarError};
use std::io;
use std::process::ExitCode;

use rxmacro::{Fails, Rewriter, Rule, rewrite};

const SAMPLE: &str = "search = $PATH\nport = ${PORT:-${HTTP_PORT:-8080}}\nprice = $$5\n";

/// Each default within a default takes a call, and so some of the stack.
const MAX_DEPTH: usize = 16;

type Lookup = fn(&str) -> Result<String, VarError>;

/// A default is expanded only if it is needed, and a variable's value never is.
fn variable(
    name: &str,
    default: Option<&str>,
    lookup: Lookup,
    depth: usize,
) -> Result<String, String> {
    let value = lookup(name);
    let is_blank = matches!(value.as_deref(), Ok("") | Err(VarError::NotPresent));
    match default.filter(|_| is_blank) {
        Some(_) if depth == MAX_DEPTH => Err(format!("defaults nest more than {MAX_DEPTH} deep")),
        Some(default) => {
            let expanded = expand(lookup, depth + 1).try_replace_all(default).map_err(|error| {
                let message = error.to_string();
                error.into_inner().unwrap_or(message)
            });
            Ok(expanded?.into_owned())
        }
        None => value.map_err(|error| format!("{name}: {error}")),
    }
}

fn expand(
    lookup: Lookup,
    depth: usize,
) -> Rewriter<impl Rule<Input = str, Outcome = Fails<String>>> {
    rewrite!(
        r"\$\$" => "$$",
        r"\$(?<name>[A-Za-z_][A-Za-z0-9_]*)" => move |c| variable(c.name, None, lookup, depth),
        // `(?0)` is this pattern again, so a `}` that belongs to an inner variable ends no default.
        r"\$\{(?<name>\w+)(?::-(?<default>(?:[^$}\r\n]++|\$\$|(?0)|\$(?!\{))*+))?\}"
            => move |c| variable(c.name, c.default, lookup, depth),
        r"\$\{" => move |_| Err::<&str, _>("expected `${NAME}` or `${NAME:-default}`".to_owned()),
    )
}

fn run() -> common::Result {
    expand(|name| env::var(name), 0)
        .stream(common::input(SAMPLE.as_bytes())?, io::stdout().lock())?;
    Ok(())
}

fn main() -> ExitCode {
    common::exit(run())
}

#[test]
fn a_default_stands_in_as_in_a_shell() {
    let lookup: Lookup = |name| match name {
        "EMPTY" => Ok(String::new()),
        "SET" => Ok("$value".into()),
        _ => Err(VarError::NotPresent),
    };
    let expanded = |text| expand(lookup, 0).try_replace_all(text).map_err(|error| error.column());
    assert_eq!(expanded("${EMPTY:-a} ${UNSET:-b} ${SET:-$UNSET}").unwrap(), "a b $value");
    assert_eq!(expanded("${UNSET:-${EMPTY:-$$5}}").unwrap(), "$5");
    assert_eq!(expanded("[$EMPTY${EMPTY}${EMPTY:-}]").unwrap(), "[]");
    assert_eq!(expanded("a ${EMPTY:-$UNSET}"), Err(3));
}
