//! What the answers should be: each rule is run alone by `regex` or `fancy-regex`.

use std::sync::OnceLock;

use fancy_regex::BytesMode;
use rxmacro::Span;

use crate::case::{Method, describe, join};

type Spans = Vec<Option<Span>>;

enum Regex {
    Text(regex::Regex),
    Bytes(regex::bytes::Regex),
    FancyText(fancy_regex::Regex),
    FancyBytes(fancy_regex::Regex),
}

impl Regex {
    fn new(pattern: &str, is_bytes: bool) -> Option<Regex> {
        let plain = match is_bytes {
            true => regex::bytes::RegexBuilder::new(pattern)
                .crlf(true)
                .unicode(false)
                .build()
                .map(Regex::Bytes),
            false => regex::RegexBuilder::new(pattern).crlf(true).build().map(Regex::Text),
        };
        plain.ok().or_else(|| {
            let mut builder = fancy_regex::RegexBuilder::new(pattern);
            if is_bytes {
                builder.bytes_mode(BytesMode::Ascii).unicode_mode(false);
            }
            builder
                .crlf(true)
                .optimize(false)
                .build()
                .map(if is_bytes { Regex::FancyBytes } else { Regex::FancyText })
                .ok()
        })
    }

    /// The outer `None` is for a search that `fancy-regex` gave up on.
    fn find(&self, text: &[u8], at: usize, groups: usize) -> Option<Option<Spans>> {
        macro_rules! spans {
            ($captures:expr) => {
                $captures.map(|captures| {
                    let span = |group| {
                        captures
                            .get(group)
                            .map(|found| Span { start: found.start(), end: found.end() })
                    };
                    (0..groups).map(span).collect()
                })
            };
        }
        Some(match self {
            Regex::Text(regex) => spans!(regex.captures_at(str::from_utf8(text).unwrap(), at)),
            Regex::Bytes(regex) => spans!(regex.captures_at(text, at)),
            Regex::FancyText(regex) => {
                spans!(regex.captures_from_pos(str::from_utf8(text).unwrap(), at).ok()?)
            }
            Regex::FancyBytes(regex) => spans!(regex.captures_from_pos(text, at).ok()?),
        })
    }
}

struct Rule {
    search: Regex,
    pattern: &'static str,
    whole: OnceLock<Option<Regex>>,
    /// With the whole match, and with those that `regex` drops as impossible.
    groups: usize,
}

pub struct Reference {
    rules: Vec<Rule>,
    is_bytes: bool,
}

impl Reference {
    /// `None` if `fancy-regex` cannot run one of the patterns.
    pub fn new(patterns: &[&'static str], is_bytes: bool) -> Option<Reference> {
        let rule = |pattern: &&'static str| {
            Some(Rule {
                search: Regex::new(pattern, is_bytes)?,
                pattern,
                whole: OnceLock::new(),
                groups: 1 + pattern.matches('(').count() - pattern.matches("(?").count(),
            })
        };
        Some(Reference { rules: patterns.iter().map(rule).collect::<Option<_>>()?, is_bytes })
    }

    /// The leftmost match of the earliest rule.
    fn find(&self, text: &[u8], at: usize) -> Option<Option<(usize, Spans)>> {
        let is_boundary =
            |&at: &usize| self.is_bytes || text.get(at).is_none_or(|byte| byte & 0xC0 != 0x80);
        let Some(at) = (at..=text.len()).find(is_boundary) else { return Some(None) };
        let found: Vec<_> = self
            .rules
            .iter()
            .map(|rule| rule.search.find(text, at, rule.groups))
            .collect::<Option<_>>()?;
        let found = found.into_iter().enumerate().filter_map(|(rule, spans)| Some((rule, spans?)));
        Some(found.min_by_key(|(_, spans)| spans[0].unwrap().start))
    }

    fn matches(&self, text: &[u8]) -> Option<Vec<(usize, Spans)>> {
        let (mut matches, mut at, mut last_end) = (Vec::new(), 0, None);
        while let Some((rule, spans)) = self.find(text, at)? {
            let Span { start, end } = spans[0].unwrap();
            if start == end && Some(end) == last_end {
                at += 1;
            } else {
                (at, last_end) = (end, Some(end));
                matches.push((rule, spans));
            }
        }
        Some(matches)
    }

    pub fn first_match(&self, text: &[u8]) -> Option<Vec<u8>> {
        Some(text[self.find(text, 0)??.1[0]?.range()].to_vec())
    }

    pub fn replace(&self, text: &[u8], limit: usize) -> Option<Vec<u8>> {
        let (mut out, mut copied) = (Vec::new(), 0);
        for (index, (rule, spans)) in self.matches(text)?.into_iter().take(limit).enumerate() {
            out.extend(&text[copied..spans[0]?.start]);
            out.extend(describe(rule, index, &spans).bytes());
            copied = spans[0]?.end;
        }
        Some([&out, &text[copied..]].concat())
    }

    pub fn search(&self, text: &[u8], method: Method) -> Option<Vec<u8>> {
        let found = match method {
            Method::Whole => {
                let Rule { pattern, whole, groups, .. } = &self.rules[0];
                let whole =
                    whole.get_or_init(|| Regex::new(&format!(r"\A(?:{pattern})\z"), self.is_bytes));
                whole.as_ref()?.find(text, 0, *groups)?
            }
            Method::Start => self
                .find(text, 0)?
                .map(|(_, spans)| spans)
                .filter(|spans| spans[0].unwrap().start == 0),
            Method::At(at) => self.find(text, at)?.map(|(_, spans)| spans),
            Method::Split => {
                let inner = self
                    .matches(text)?
                    .into_iter()
                    .flat_map(|(_, spans)| [spans[0].unwrap().start, spans[0].unwrap().end]);
                let cuts: Vec<_> = [0].into_iter().chain(inner).chain([text.len()]).collect();
                return Some(join(cuts.chunks(2).map(|piece| &text[piece[0]..piece[1]]).collect()));
            }
        };
        Some(found.map(|spans| describe(0, 0, &spans)).unwrap_or_default().into_bytes())
    }
}
