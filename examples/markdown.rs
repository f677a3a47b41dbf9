//! A little Markdown to HTML: headings, code, emphasis and links. All else is escaped.
//!
//! `cargo run --example markdown [FILE]`

mod common;

use std::borrow::Cow;
use std::io;
use std::process::ExitCode;

use rxmacro::{pattern, rewrite};

use crate::common::escape;

const SAMPLE: &str = "# Fish & *chips*\nSome **very *hot* oil**, `a < b`, and [a recipe](https://example.org/?a&b).\n";

/// Output is never scanned again, so text that may hold more markup is converted by a call. That
/// text lacks the marker around it, which keeps the calls shallow.
fn inline(text: &str) -> Cow<'_, str> {
    rewrite!(
        "`(?<code>[^`]+)`" => |c| ("<code>", escape(c.code), "</code>"),
        r"\*\*(?<text>[^*\s].*?)\*\*" => |c| ("<strong>", inline(c.text), "</strong>"),
        r"\*(?<text>[^*\s][^*]*)\*" => |c| ("<em>", inline(c.text), "</em>"),
        r"\[(?<text>[^\[\]]+)\]\((?<url>[^()\s]+)\)" => |c| link(c.text, c.url),
        r#"[&<>"']"# => |c| escape(c.as_str()),
    )
    .replace_all(text)
}

/// A link to a script keeps only its text.
fn link(text: &str, url: &str) -> String {
    let is_safe = pattern!("(?i)https?://|mailto:|[^:]*$").match_start(url).is_some();
    if is_safe {
        format!("<a href=\"{}\">{}</a>", escape(url), inline(text))
    } else {
        inline(text).into_owned()
    }
}

fn run() -> common::Result {
    let lines = rewrite!(
        "(?m)^(?<level>#{1,6}) +(?<text>.*)" => |c| format!("<h{0}>{1}</h{0}>", c.level.len(), inline(c.text)),
        ".+" => |c| ("<p>", inline(c.as_str()), "</p>"),
    );
    lines.stream(common::input(SAMPLE.as_bytes())?, io::stdout().lock())?;
    Ok(())
}

fn main() -> ExitCode {
    common::exit(run())
}
