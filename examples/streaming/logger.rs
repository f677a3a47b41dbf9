//! A `tracing-subscriber` logger that hides passwords and tokens, wherever in an event they are.
//!
//! `cargo run -p rxmacro-streaming --example logger`

use std::io::{self, Write};
use std::sync::Mutex;

use rxmacro::rewrite;
use tracing::Subscriber;

fn logger(output: impl Write + Send + 'static) -> impl Subscriber + Send + Sync {
    // No match goes past the end of a line, so each event comes out whole and at once.
    let hide = rewrite!(r#"(?i)(?<key>password|token)=(?:"(?:[^"\\\n]|\\.)*"|\S+)"# => "$key=***");
    // Colours would come between a field's name and its `=`.
    tracing_subscriber::fmt().with_ansi(false).with_writer(Mutex::new(hide.writer(output))).finish()
}

fn work() {
    tracing::info!(user = "ada", password = "correct \"horse\" battery", "logged in");
    tracing::warn!("GET /export?access_token={} was slow", "8f3a1c");
}

fn main() {
    tracing::subscriber::set_global_default(logger(io::stdout())).expect("there is no other");
    work();
}

#[test]
fn each_event_is_scrubbed_and_out_before_the_logger_ends() -> io::Result<()> {
    let file = tempfile::NamedTempFile::new()?;
    let _logger = tracing::subscriber::set_default(logger(file.reopen()?));
    work();
    let log = std::fs::read_to_string(&file)?;
    let events: Vec<_> = log.split_inclusive('\n').filter_map(|it| it.split(": ").nth(1)).collect();
    assert_eq!(
        events,
        ["logged in user=\"ada\" password=***\n", "GET /export?access_token=*** was slow\n"]
    );
    Ok(())
}
