//! An `enum` of `pattern!` as a lexer of Rust source, beside logos.

use std::fs;
use std::path::Path;

use logos::Logos;
use rxmacro::pattern;
use rxmacro_harness::Result;
use rxmacro_harness::timing::{heading, race, show};

pattern! {
    enum Token {
        Space = r"[ \t\r\n]+",
        Comment = r"//[^\n]*",
        Word = "[A-Za-z_][A-Za-z0-9_]*",
        Number = r"[0-9][0-9a-z_]*",
        Text = r#""(?:[^"\\]|\\(?s:.))*""#,
        Character = r"'(?:[^'\\]|\\[^\n])'",
        Lifetime = "'[a-z_]+",
        Operator = r"::|->|=>|==|&&|\|\||\.\.",
        Bracket = r"[()\[\]{}]",
        Sign = r"[-+*/%^!&|=<>@.,;:#$?~\\']",
    }
}

#[derive(Logos)]
enum Peer {
    #[regex(r"[ \t\r\n]+")]
    Space,
    #[regex(r"//[^\n]*")]
    Comment,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Word,
    #[regex(r"[0-9][0-9a-z_]*")]
    Number,
    #[regex(r#""(?:[^"\\]|\\(?s:.))*""#)]
    Text,
    #[regex(r"'(?:[^'\\]|\\[^\n])'")]
    Character,
    #[regex("'[a-z_]+")]
    Lifetime,
    #[regex(r"::|->|=>|==|&&|\|\||\.\.")]
    Operator,
    #[regex(r"[()\[\]{}]")]
    Bracket,
    #[regex(r"[-+*/%^!&|=<>@.,;:#$?~\\']")]
    Sign,
}

/// How many bytes the tokens of each kind have.
type Tally = [usize; 10];

fn kind(token: &Token<'_>) -> Peer {
    match token {
        Token::Space(_) => Peer::Space,
        Token::Comment(_) => Peer::Comment,
        Token::Word(_) => Peer::Word,
        Token::Number(_) => Peer::Number,
        Token::Text(_) => Peer::Text,
        Token::Character(_) => Peer::Character,
        Token::Lifetime(_) => Peer::Lifetime,
        Token::Operator(_) => Peer::Operator,
        Token::Bracket(_) => Peer::Bracket,
        Token::Sign(_) => Peer::Sign,
    }
}

#[inline(never)]
fn by_match_at(source: &str) -> Tally {
    let (mut tally, mut at) = (Tally::default(), 0);
    while let Some(token) = Token::pattern().match_at(source, at) {
        tally[kind(&token) as usize] += token.range().len();
        at = token.end();
    }
    tally
}

#[inline(never)]
fn by_find_iter(source: &str) -> Tally {
    let mut tally = Tally::default();
    for token in Token::pattern().find_iter(source) {
        tally[kind(&token) as usize] += token.range().len();
    }
    tally
}

#[inline(never)]
fn by_logos(source: &str) -> Tally {
    let (mut tally, mut lexer) = (Tally::default(), Peer::lexer(source));
    while let Some(Ok(token)) = lexer.next() {
        tally[token as usize] += lexer.span().len();
    }
    tally
}

/// The runtime's own source, in a fixed order.
fn read(folder: &Path, source: &mut String) -> Result<()> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        paths.push(entry?.path());
    }
    paths.sort();
    for path in paths {
        if path.is_dir() {
            read(&path, source)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            source.push_str(&fs::read_to_string(path)?);
        }
    }
    Ok(())
}

pub fn run() -> Result<()> {
    let mut source = String::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../rxmacro-runtime/src"), &mut source)?;
    let lexers = [by_match_at, by_find_iter, by_logos];
    let tallies = lexers.map(|lexer| lexer(&source));
    if tallies != [tallies[0]; 3] || tallies[0].iter().sum::<usize>() != source.len() {
        return Err(format!("on {} bytes, the lexers find {tallies:?}", source.len()).into());
    }
    let [mut a, mut b, mut c] = lexers.map(|lexer| {
        let source = &source;
        move || lexer(source)
    });
    let times = race([&mut a, &mut b, &mut c]);
    let [at, iter] =
        [0, 1].map(|ours| format!("{} ({:.2}×)", show(times[ours]), times[ours] / times[2]));
    heading("Rust source | `match_at` | `find_iter` | logos");
    println!("| {} kB | {at} | {iter} | {} |", source.len() / 1000, show(times[2]));
    Ok(())
}
