//! A `tracing-subscriber` logger that hides passwords and tokens.
//!
//! `cargo run -p rxmacro-streaming --example logger`
//!
//! A field of an event or a span with `password` or `token` in its name is hidden whole, whatever it
//! holds. That is the sure way to log a secret. In messages and other fields, a rule looks for a key with
//! such a name, as in a URL, JSON, a command line or `Debug` output, and hides what follows. Where it
//! cannot tell the end of the value, it hides the rest of that field.
//!
//! It does not find a secret under another name (`api_key`, `Authorization`, `-p`), in prose (`the token
//! is …`), or with no key before it (`https://ada:…@host`).

use std::{fmt, io};

use rxmacro::{pattern, rewrite};
use tracing::Subscriber;
use tracing::field::{Field, Visit};
use tracing_subscriber::field::{MakeExt, MakeVisitor};
use tracing_subscriber::fmt::MakeWriter;
use tracing_subscriber::fmt::format::{DefaultFields, Writer, debug_fn};

pattern! {
    // With what may close it, as in `user[password]` and its form in a URL.
    macro name = r"(?i:password|token)[\w.%\[\]-]*";
    macro key = concat!(
        // `token=`, `"token":` and `["token"] =>`, but not the path `token::Kind`.
        name!(), r#"[\\"'\]]*\s*(?:=>?|:(?!:))[ \t]*|"#,
        // `("token", …)`, `Token(…)`, `Token { … }` and `<token>`.
        name!(), r#"(?:\\*["'],[ \t]*|\(| \{|>)|"#,
        // `--token …` and `-token …`, also in a list of quoted arguments.
        r"\B--?[\w-]*", name!(), r#"\\*["']?\s+"#,
    );
    macro string = r#""(?:[^"\\]|\\.)*""#;
}

fn write_field(out: &mut Writer<'_>, field: &Field, value: &dyn fmt::Debug) -> fmt::Result {
    if pattern!(name!()).is_match(field.name()) {
        return write!(out, "{field}=***");
    }
    // As the default logger writes it, which escapes a terminal's control codes in a message.
    let mut text = String::new();
    DefaultFields::new().make_visitor(Writer::new(&mut text)).record_debug(field, value);

    let hide = rewrite!(
        concat!(r"[?&][\w.%\[-]*", name!(), r#"=\K[\w%.~+/=-]+(?=[\s&]|"[,}]|"?$)"#) => "***",
        concat!(key!(), r"\K(?:", string!(), r"|Some\(", string!(), r"\))(?=,|\s?[})]|$)") => "***",
        // Nothing tells where any other value ends, so too much is hidden rather than too little.
        concat!(key!(), r"\K(?s:.+)") => "***",
    );
    out.write_str(&hide.replace_all(&text))
}

fn logger(
    output: impl for<'a> MakeWriter<'a> + Send + Sync + 'static,
) -> impl Subscriber + Send + Sync {
    tracing_subscriber::fmt()
        .with_ansi(false)
        .fmt_fields(debug_fn(write_field).delimited(" "))
        .with_writer(output)
        .finish()
}

fn work() {
    tracing::info!(user = "ada", password = "correct \"horse\" battery", "logged in");
    tracing::warn!("GET /export?access_token={} was slow", "8f3a1c");
}

fn main() {
    tracing::subscriber::set_global_default(logger(io::stdout)).expect("there is no other");
    work();
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::sync::atomic::{AtomicUsize, Ordering};

    use tracing::{info, info_span};

    use super::*;

    /// What is out, after each event's target, while the logger still runs. The first `failures` events
    /// cannot be written.
    fn logged(failures: usize, work: impl FnOnce()) -> Vec<String> {
        let log = log(failures, work);
        log.split_inclusive('\n').map(|line| line.split_once(": ").unwrap().1.into()).collect()
    }

    fn log(failures: usize, work: impl FnOnce()) -> String {
        let file = tempfile::NamedTempFile::new().unwrap();
        let (log, events) = (file.reopen().unwrap(), AtomicUsize::new(0));
        let _logger = tracing::subscriber::set_default(logger(move || -> Box<dyn Write> {
            match events.fetch_add(1, Ordering::Relaxed) < failures {
                true => Box::new(io::Cursor::new([0; 0])),
                false => Box::new(log.try_clone().unwrap()),
            }
        }));
        work();
        std::fs::read_to_string(&file).unwrap()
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
    fn a_field_is_hidden_by_its_name_wherever_it_stands() {
        let events = logged(0, || {
            info!(token = %"\"a\" b", id = 1);
            info!("api-token" = "a", user.PASSWORD = 1, "token of ada" = %"\u{FFFF}a", id = 1);
        });
        let expected =
            ["token=*** id=1\n", "api-token=*** user.PASSWORD=*** token of ada=*** id=1\n"];
        assert_eq!(events, expected);

        let log = log(0, || {
            let span = info_span!("login", token = %"\"a\" b", password = tracing::field::Empty);
            span.record("password", "c d").in_scope(|| info!(target: "app", "done"));
        });
        assert!(log.ends_with(" login{token=*** password=***}: app: done\n"), "{log}");
    }

    #[test]
    fn the_name_of_a_span_or_a_target_is_no_key() {
        let events = logged(0, || {
            info!(target: "token", id = 1, "renewed");
            info_span!("refresh_token").in_scope(|| info!(target: "tokenizer", "done"));
        });
        assert_eq!(events, ["renewed id=1\n", "tokenizer: done\n"]);
    }

    #[test]
    fn a_key_is_found_in_any_notation() {
        for (text, hidden) in [
            (r#"{"api-token": "a b", "id": 1}"#, r#"{"api-token": ***, "id": 1}"#),
            (r#"{"url":"/?token=a","password":"b c"}"#, r#"{"url":"/?token=***","password":***}"#),
            (r#"{"password": {"old": "a", "new": "b"}}"#, r#"{"password": ***"#),
            ("{'X-Auth-Token': 'a b'}", "{'X-Auth-Token': ***"),
            ("user[password]=a b", "user[password]=***"),
            ("/?user%5Bpassword%5D=a&id=1", "/?user%5Bpassword%5D=***&id=1"),
            ("/?token='a b'&id=1", "/?token=***"),
            (r#"env["TOKEN"] => "a""#, r#"env["TOKEN"] => ***"#),
            ("psql --password a b", "psql --password ***"),
            (r#""psql" "--db-password" "a b""#, r#""psql" "--db-password" ***"#),
            (r#"[("token", "a"), ("id", "1")]"#, r#"[("token", ***), ("id", "1")]"#),
            (r#"Token("a") Token { value: "b" }"#, "Token(***) Token {***"),
            ("<password>a</password>", "<password>***"),
            ("password: |\r\n  a\r\n  b", "password: ***"),
            ("password = \"\"\"\na\"\"\"", "password = ***"),
            (r#"password="a" b"#, "password=***"),
            ("a one-time-token failed in token::renew", "a one-time-token failed in token::renew"),
            ("\x1B[2J", r"\x1b[2J"),
        ] {
            assert_eq!(logged(0, || info!("{text}")), [format!("{hidden}\n")]);
        }
    }

    #[test]
    fn neither_a_failed_write_nor_nuls_end_the_logging() {
        assert_eq!(logged(1, work), ["GET /export?access_token=*** was slow\n"]);
        let events = logged(0, || (0..2).for_each(|_| info!("{}", "a\0".repeat(20))));
        assert_eq!(events, vec!["a\0".repeat(20) + "\n"; 2]);
    }
}
