//! A `tracing-subscriber` logger that hides what follows a key with `password` or `token` in its name:
//! in a field, a message, a URL, JSON, or the `Debug` form of a struct. A secret with no such key before
//! it is not found.
//!
//! `cargo run -p rxmacro-streaming --example logger`

use std::io::{self, Write};

use rxmacro::{Encoding, pattern, rewrite};
use tracing::Subscriber;
use tracing_subscriber::field::MakeExt;
use tracing_subscriber::fmt::format::DefaultFields;

/// Put between the fields of an event, to show the rule where a value ends. It is a noncharacter.
const BOUNDARY: &str = "\u{FFFF}";

pattern! {
    macro name = r"(?i:password|token)[\w.-]*";
    // A name after `::` and before `:` is that of a module.
    macro key = concat!(r"(?:", name!(), r#"\\*["']?\s*=|(?<!::)\b\w*"#, name!(), r#"\\*["']?\s*:)[ \t]*"#);
    macro string = r#""(?:[^"\\\x{FFFF}]|\\.)*""#;
    macro rest_of_field = r"[^\x{FFFF}]*[^\x{FFFF}\n]";
}

/// Each event gets a writer of its own, since one that has failed takes no more text.
fn logger<W: Write + 'static>(
    output: impl Fn() -> W + Send + Sync + 'static,
) -> impl Subscriber + Send + Sync {
    let hide = rewrite!(
        concat!(r"\x{FFFF}(?<key> [\w.]*", name!(), "=)", rest_of_field!()) => "$key***",
        concat!(r"(?<key>[?&][\w.-]*", name!(), r#"=)[^\s&"\x{FFFF}]+"#) => "$key***",
        concat!("(?<key>", key!(), ")(?:", string!(), r"|Some\(", string!(), r"\))") => "$key***",
        // Nothing tells where any other value ends, so too much is hidden rather than too little.
        concat!("(?<key>", key!(), ")", rest_of_field!()) => "$key***",
        r"\x{FFFF}" => "",
    )
    .encoding(Encoding::Utf8);

    tracing_subscriber::fmt()
        // Colours would come between a field's name and its `=`.
        .with_ansi(false)
        .fmt_fields(DefaultFields::new().delimited(BOUNDARY))
        .with_writer(move || hide.writer(output()))
        .finish()
}

fn work() {
    tracing::info!(user = "ada", password = "correct \"horse\" battery", "logged in");
    tracing::warn!("GET /export?access_token={} was slow", "8f3a1c");
}

fn main() {
    // With the lock, the events of other threads cannot come between the parts of one.
    let logger = logger(|| io::stdout().lock());
    tracing::subscriber::set_global_default(logger).expect("there is no other");
    work();
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use tracing::info;

    use super::*;

    /// What is out, after each event's target, while the logger still runs. The first `failures` events
    /// cannot be written.
    fn logged(failures: usize, work: fn()) -> Vec<String> {
        let file = tempfile::NamedTempFile::new().unwrap();
        let (log, events) = (file.reopen().unwrap(), AtomicUsize::new(0));
        let _logger = tracing::subscriber::set_default(logger(move || -> Box<dyn Write> {
            match events.fetch_add(1, Ordering::Relaxed) < failures {
                true => Box::new(io::Cursor::new([0; 0])),
                false => Box::new(log.try_clone().unwrap()),
            }
        }));
        work();
        let log = std::fs::read_to_string(&file).unwrap();
        log.split_inclusive('\n').map(|line| line.split_once(": ").unwrap().1.into()).collect()
    }

    #[test]
    fn each_event_is_scrubbed_and_out_before_the_logger_ends() {
        assert_eq!(
            logged(0, work),
            ["logged in user=\"ada\" password=***\n", "GET /export?access_token=*** was slow\n"]
        );
    }

    #[test]
    fn a_secret_is_hidden_in_any_form() {
        #[derive(Debug)]
        #[expect(dead_code, reason = "it is only logged")]
        struct Login {
            password: &'static str,
            api_token: Option<&'static str>,
            user: &'static str,
        }
        const LOGIN: Login = Login { password: "a \" b", api_token: Some("c d"), user: "ada" };

        let events = logged(0, || {
            info!(password = %"two x=words\nand a line", user = "ada");
            info!(id = 1, token = %"\"a\" b", tokens = ?["c", "d"], user = "ada");
            info!(password = ?Some("a b"), user = "ada");
            info!(login = ?LOGIN);
            info!(login = format!("{LOGIN:?}"), id = 1);
            info!(id = 1, "Password: {}", "two words");
            info!(r#"{{"password": "a b", "user": "ada"}}"#);
            info!("/?token=a&user=b");
            info!(target: "app::token", "renewed");
        });
        let expected = [
            "password=*** user=\"ada\"\n",
            "id=1 token=*** tokens=*** user=\"ada\"\n",
            "password=*** user=\"ada\"\n",
            "login=Login { password: ***, api_token: ***, user: \"ada\" }\n",
            "login=\"Login { password: *** id=1\n",
            "Password: *** id=1\n",
            "{\"password\": ***, \"user\": \"ada\"}\n",
            "/?token=***&user=b\n",
            "renewed\n",
        ];
        assert_eq!(events, expected);
        assert_eq!(logged(0, || info!("token: {:#?}", Some("a b"))), ["token: ***\n"]);
    }

    #[test]
    fn neither_a_failed_write_nor_nuls_end_the_logging() {
        assert_eq!(logged(1, work), ["GET /export?access_token=*** was slow\n"]);
        let events = logged(0, || (0..2).for_each(|_| info!("{}", "a\0".repeat(20))));
        assert_eq!(events, vec!["a\0".repeat(20) + "\n"; 2]);
    }
}
