//! The generated cases, and the calls that they can be asked to make.

#![allow(deprecated, reason = "random rules may never match")]

use std::fmt::{self, Write};

use rxmacro::__private::with_budget;
use rxmacro::{AnyRewriter, ErrorKind, MayFail, Span};
use rxmacro_ways::{ALL, Streamed, cut};

pub struct Case<Call> {
    pub patterns: &'static [&'static str],
    pub is_bytes: bool,
    /// `None` if an extended pattern backtracked too much.
    pub run: fn(&Call) -> Option<Vec<u8>>,
}

pub fn describe(rule: usize, index: usize, spans: &[Option<Span>]) -> String {
    let mut text = format!("<{rule}#{index}");
    for span in spans {
        match span {
            Some(span) => write!(text, " {:?}", span.range()).unwrap(),
            None => text.push_str(" -"),
        }
    }
    text + ">"
}

pub struct Text(Vec<u8>);

impl From<Vec<u8>> for Text {
    fn from(bytes: Vec<u8>) -> Text {
        Text(bytes)
    }
}

impl Text {
    fn text(&self) -> &str {
        str::from_utf8(&self.0).unwrap()
    }

    fn bytes(&self) -> &[u8] {
        &self.0
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match str::from_utf8(&self.0) {
            Ok(text) => text.fmt(f),
            Err(_) => write!(f, "b\"{}\"", self.0.escape_ascii()),
        }
    }
}

#[derive(Debug)]
pub struct RewriteCall {
    pub text: Text,
    pub limit: usize,
    pub way: Way,
}

#[derive(Clone, Copy, Debug)]
pub enum Way {
    Whole,
    Budget(u32),
    /// The seed picks the cuts, and one way of streaming or now and then all four.
    Stream {
        longest_read: usize,
        seed: u64,
        budget: Option<u32>,
    },
    /// Gives the name of the engine.
    Engine,
}

impl RewriteCall {
    /// Erases the rule's type at once, so that all that follows is compiled twice, not for each case.
    fn run<T>(&self, rule: impl Into<AnyRewriter<T, MayFail>>, text: &T) -> Option<Vec<u8>>
    where
        T: rxmacro::Text + ?Sized,
    {
        self.run_erased(&rule.into(), text)
    }

    fn run_erased<T>(&self, rule: &AnyRewriter<T, MayFail>, text: &T) -> Option<Vec<u8>>
    where
        T: rxmacro::Text + ?Sized,
    {
        let mut rewriter = rule.rewriter().limit(self.limit);
        if let Way::Budget(budget) | Way::Stream { budget: Some(budget), .. } = self.way {
            rewriter = with_budget(rewriter, budget);
        }
        let output = match self.way {
            Way::Engine => Ok(format!("{:?}", rewriter.engine()).into()),
            Way::Stream { longest_read, seed, .. } => {
                let pieces = cut(text.as_ref(), longest_read, seed);
                let ways = ALL.get((seed % 13) as usize / 3).map_or(ALL, std::slice::from_ref);
                let Streamed { output, result } =
                    rxmacro_ways::stream(ways, rewriter, &pieces, seed);
                result.map(|_| output).map_err(|(kind, ..)| kind)
            }
            Way::Whole | Way::Budget(_) => rewriter
                .try_replace_all(text)
                .map(|replaced| (*replaced).as_ref().to_vec())
                .map_err(|error| error.kind()),
        };
        output.inspect_err(|&kind| assert_eq!(kind, ErrorKind::Budget)).ok()
    }
}

#[derive(Debug)]
pub struct SearchCall {
    pub text: Text,
    pub method: Method,
}

#[derive(Clone, Copy, Debug)]
pub enum Method {
    Whole,
    Start,
    At(usize),
    Split,
}

pub fn join<'t, T: AsRef<[u8]> + ?Sized + 't>(pieces: Vec<&'t T>) -> Vec<u8> {
    pieces.into_iter().map(T::as_ref).collect::<Vec<_>>().join(&b'<')
}

macro_rules! search {
    ($call:ident, $input:ident, $pattern:literal, $describe:expr) => {{
        let (pattern, text) = (pattern!($pattern), $call.text.$input());
        let found = match $call.method {
            Method::Whole => pattern.try_match_whole(text),
            Method::Start => pattern.try_match_start(text),
            Method::At(offset) => pattern.try_find_at(text, offset),
            Method::Split => {
                return pattern.try_split(text).collect::<Result<_, _>>().map(join).ok();
            }
        };
        Some(found.ok()?.map($describe).unwrap_or_default().into_bytes())
    }};
}

/// Some lints look into expansions, and these hold every kind.
#[warn(clippy::pedantic, clippy::unwrap_used, clippy::indexing_slicing)]
#[allow(clippy::useless_conversion, reason = "the cases do not know which groups are optional")]
mod generated {
    use rxmacro::{pattern, rewrite};

    use super::{Case, Method, RewriteCall, SearchCall, describe, join};

    include!(concat!(env!("OUT_DIR"), "/cases.rs"));
}

pub use self::generated::{REWRITES, SEARCHES, SEED};
