//! What the examples share: where the input comes from, and how they end.

#![allow(dead_code, reason = "each example uses a part")]

use std::error::Error;
use std::fs::File;
use std::io::{self, Read};
use std::process::ExitCode;

pub type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

/// The file that the first argument names, standard input for `-`, or else `default`.
pub fn input(default: impl Read + 'static) -> Result<Box<dyn Read>> {
    Ok(match std::env::args_os().nth(1) {
        None => Box::new(default),
        Some(path) if path == "-" => Box::new(io::stdin()),
        Some(path) => {
            Box::new(File::open(&path).map_err(|error| format!("{}: {error}", path.display()))?)
        }
    })
}

/// Reports an error, unless it is only that the reader of the output has gone, as `head` does.
pub fn exit(result: Result) -> ExitCode {
    let Err(error) = result else { return ExitCode::SUCCESS };
    let io_error = error.source().unwrap_or(&*error).downcast_ref::<io::Error>();
    if io_error.is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    eprintln!("error: {error}");
    ExitCode::FAILURE
}

/// Makes text safe to stand in HTML, also in an attribute.
pub fn escape(text: &str) -> std::borrow::Cow<'_, str> {
    rxmacro::rewrite!("&" => "&amp;", "<" => "&lt;", ">" => "&gt;", "\"" => "&quot;", "'" => "&#39;").replace_all(text)
}
