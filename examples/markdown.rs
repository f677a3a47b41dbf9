//! A little Markdown to HTML: headings, code, emphasis and links, whose brackets may nest. All
//! else is escaped.
//!
//! `cargo run --example markdown [FILE]`

mod common;

use std::borrow::Cow;
use std::io;
use std::process::ExitCode;

use rxmacro::{Fails, Rewriter, Rule, pattern, rewrite};

use crate::common::escape;

const SAMPLE: &str = "# Fish & *chips*\nSome **very *hot* oil**, `a < b`, and [a recipe [1]](https://example.org/Cod_(dish)?a&b).\n";

/// Output is never scanned again, so text that may hold more markup is converted by a call. That
/// text lacks the marker around it, and a link holds no other, which keeps the calls shallow.
fn inline(text: &str, is_in_link: bool) -> Result<Cow<'_, str>, String> {
    let tagged =
        |tag, text: &str| inline(text, is_in_link).map(|text| format!("<{tag}>{text}</{tag}>"));
    rewrite!(
        "`(?<code>[^`]+)`" => |c| ("<code>", escape(c.code), "</code>"),
        r"\*\*(?<text>[^*\s].*?)\*\*" => |c| tagged("strong", c.text),
        r"\*(?<text>[^*\s][^*]*)\*" => |c| tagged("em", c.text),
        // Each group calls itself for what stands in an inner pair.
        r"(?x) \[ (?<text> (?: [^\[\]]++ | \[ (?&text)? \] )++ ) \]
               \( (?<url>  (?: [^()\s]++ | \( (?&url)?  \) )++ ) \)"
            => |c| if is_in_link { Ok(escape(c.0).into_owned()) } else { link(c.text, c.url) },
        r#"[&<>"']"# => |c| escape(c.as_str()),
    )
    .try_replace_all(text)
    .map_err(|error| error.to_string())
}

/// A link to a script keeps only its text.
fn link(text: &str, url: &str) -> Result<String, String> {
    let text = inline(text, true)?;
    let is_safe = pattern!("(?i)https?://|mailto:|[^:]*$").match_start(url).is_some();
    Ok(if is_safe { format!("<a href=\"{}\">{text}</a>", escape(url)) } else { text.into_owned() })
}

/// Spaces at the end of a line are no part of its text, and a line of spaces is blank.
fn lines() -> Rewriter<impl Rule<Input = str, Outcome = Fails<String>>> {
    rewrite!(
        r"(?m)^(?<level>#{1,6}) +(?<text>(?:.*\S)?)"
            => |c| inline(c.text, false).map(|text| format!("<h{0}>{text}</h{0}>", c.level.len())),
        r".*\S" => |c| inline(c.as_str(), false).map(|text| ("<p>", text, "</p>")),
    )
}

fn run() -> common::Result {
    lines().stream(common::input(SAMPLE.as_bytes())?, io::stdout().lock())?;
    Ok(())
}

fn main() -> ExitCode {
    common::exit(run())
}

#[test]
fn spaces_make_no_paragraph_and_end_no_heading() {
    let html = lines().try_replace_all("# A *b* \r\n \t\r\nc \n").unwrap();
    assert_eq!(html, "<h1>A <em>b</em></h1> \r\n \t\r\n<p>c</p> \n");
}
