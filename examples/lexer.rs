//! Cuts a small language into tokens, and lists each with its line, its column and its value. What is
//! no token, or a number that does not fit, is an error that says where it is.
//!
//! `cargo run --example lexer [FILE]`

mod common;

use std::io::{self, Read, Write};
use std::process::ExitCode;

use rxmacro::pattern;

const SAMPLE: &str = "# A palette.\nlet café = 0xC0FFEE;\nserve(\"tea\\n\", 10.0.0.1, 80);\n";

pattern! {
    macro byte = r"25[0-5]|2[0-4]\d|1?\d?\d";

    /// At the same place the earlier variant wins, so a keyword comes before a name.
    enum Token {
        Space = r"\s+|#.*",
        Keyword = r"(?:let|if|else)\b",
        Name = r"[_\p{XID_Start}]\p{XID_Continue}*",
        Address = concat!(r"(?:(?<part>", byte!(), r")\.){3}(?<last>", byte!(), r")\b")
            where part: Vec<u8>, last: u8,
        Hex = r"0x(?<value>\w+)" where value: u64 as hex,
        Decimal = r"(?<value>\d\w*)" where value: u64,
        Text = r#""(?<body>(?:[^"\\\r\n]|\\.)*)""#,
        Sign = r"[=!<>]=|[-+*/=<>(){},;]",
    }
}

fn lex(source: &str, out: &mut impl Write) -> common::Result {
    let (mut at, mut line, mut column) = (0, 1, 1);
    // If a value does not parse, the error has its own line and column.
    while let Some(token) = Token::pattern().try_match_at(source, at)? {
        let described = match &token {
            Token::Space(_) => None,
            Token::Keyword(c) => Some(format!("keyword {}", c.0)),
            Token::Name(c) => Some(format!("name {}", c.0)),
            Token::Address(c) => Some(format!("network {:?} host {}", c.part, c.last)),
            Token::Hex(c) => Some(format!("number {}", c.value)),
            Token::Decimal(c) => Some(format!("number {}", c.value)),
            Token::Text(c) => Some(format!("text {}", c.body)),
            Token::Sign(c) => Some(format!("sign {}", c.0)),
        };
        if let Some(described) = described {
            writeln!(out, "{line}:{column} {described}")?;
        }
        for c in token.as_str().chars() {
            (line, column) = if c == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        at = token.end();
    }
    let problem = match pattern!(r"\X").match_at(source, at).map(|c| c.as_str()) {
        None => return Ok(()),
        Some("\"") => "this text is not closed on its line".to_owned(),
        Some(other) => format!("no token starts with {other:?}"),
    };
    Err(format!("line {line}, column {column}: {problem}").into())
}

/// The text, less a byte-order mark.
fn decode(bytes: &[u8]) -> Result<&str, String> {
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    str::from_utf8(bytes).map_err(|error| {
        let before = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
        let line = before.split('\n').count();
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        format!("line {line}, column {column}: this is not UTF-8; save the file as that")
    })
}

fn run() -> common::Result {
    let mut bytes = Vec::new();
    common::input(SAMPLE.as_bytes())?.read_to_end(&mut bytes)?;
    lex(decode(&bytes)?, &mut io::stdout().lock())
}

fn main() -> ExitCode {
    common::exit(run())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lexed(source: &str) -> Result<String, String> {
        let mut out = Vec::new();
        lex(source, &mut out).map_err(|error| error.to_string())?;
        Ok(String::from_utf8(out).unwrap())
    }

    #[test]
    fn tokens_have_places_and_values() {
        assert_eq!(
            lexed("let é #!\r\n lets 0x1f 10.0.0.1").unwrap(),
            "1:1 keyword let\n1:5 name é\n2:2 name lets\n2:7 number 31\n\
             2:12 network [10, 0, 0] host 1\n",
        );
    }

    #[test]
    fn errors_have_a_line_and_a_column() {
        assert_eq!(lexed("a\né 🇩🇪").unwrap_err(), "line 2, column 3: no token starts with \"🇩🇪\"");
        assert!(lexed("a \"b\n\"").unwrap_err().starts_with("line 1, column 3: this text is not"));
        assert!(lexed("\né 0xZ").unwrap_err().starts_with("line 2, column 3, at `0xZ`: group"));
        assert!(decode(b"a\ncaf\xE9").unwrap_err().starts_with("line 2, column 4: this is not"));
    }
}
