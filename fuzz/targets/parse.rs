//! Any pattern, template and text at run time: an error with a place, or the same matches from every
//! method, from a stream, and from `regex` if that takes the pattern.

#![no_main]

use rxmacro::__private::with_budget;
use rxmacro::{AnyCaptures, AnyPattern, AnyRewriter, MayFail, Text};

/// Larger patterns are checked and built, but matching with them would only slow the fuzzer down.
const SIZE_LIMIT: usize = 1 << 18;

/// Nor is it worth waiting for the whole budget to run out.
const BUDGET: u32 = 100_000;

/// Compares a stream of single bytes with the whole text, and gives the output unless that is costly.
fn replaced<T: Text + ?Sized>(rule: &AnyRewriter<T, MayFail>, text: &T) -> Option<Vec<u8>> {
    let short = with_budget(rule.rewriter(), BUDGET).try_replace_all(text).ok()?;
    let whole = rule.try_replace_all(text).unwrap();
    let [short, whole] = [short, whole].map(|it| (*it).as_ref().to_vec());
    assert_eq!(short, whole);

    // A stream would take a mark for its own, and control bytes for a sign of UTF-16.
    let bytes = text.as_ref();
    let is_control = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    if !bytes.starts_with("\u{FEFF}".as_bytes()) && !bytes.iter().any(is_control) {
        let (mut chunks, mut out) = (rule.rewriter().chunks(), Vec::new());
        bytes.chunks(1).for_each(|byte| chunks.push(byte, &mut out).unwrap());
        chunks.finish(&mut out).unwrap();
        assert_eq!(out, whole);
    }
    Some(whole)
}

/// A `;` starts another rule of the same pass.
fn over_bytes(patterns: &[u8], template: &[u8], text: &[u8]) {
    let patterns = Vec::from_iter(patterns.split(|&byte| byte == b';'));
    match AnyRewriter::parse_all_extended_bytes(patterns.iter().map(|pattern| (pattern, template)))
    {
        Ok(rule) => drop(replaced(&rule, text)),
        Err(error) => {
            let source = if error.is_in_template() { template } else { patterns[error.rule()] };
            assert!(error.offset() <= source.len());
        }
    }
}

fn over_text(source: &str, text: &str) {
    assert!(AnyPattern::parse(&rxmacro::escape(text)).unwrap().match_whole(text).is_some());
    let pattern = match AnyPattern::parse_extended(source) {
        Ok(pattern) => pattern,
        Err(error) => return assert!(source.is_char_boundary(error.offset())),
    };
    let is_plain = AnyPattern::parse(source).is_ok();
    assert_eq!(is_plain, pattern.engine() != rxmacro::Engine::Backtracking);
    let regex = match regex::RegexBuilder::new(source).crlf(true).size_limit(SIZE_LIMIT).build() {
        Err(regex::Error::CompiledTooBig(_)) => return,
        regex => regex,
    };
    let rule = AnyRewriter::parse_extended(source, "<$0>").unwrap();
    let Some(output) = replaced(&rule, text) else { return };
    let closure = pattern.rewriter(|c| format!("<{}>", c.as_str()));
    assert_eq!(closure.try_replace_all(text).unwrap().as_bytes(), output);

    let groups = |c: AnyCaptures<'_>| {
        Vec::from_iter((0..=pattern.group_count()).map(|at| c.span(at).map(|span| span.range())))
    };
    let all = Vec::from_iter(pattern.try_find_iter(text).map(|c| groups(c.unwrap())));
    assert_eq!(pattern.try_is_match(text).unwrap(), !all.is_empty());
    assert_eq!(pattern.try_find(text).unwrap().map(groups).as_ref(), all.first());
    let anchored = (0..=text.len()).find_map(|at| pattern.try_match_at(text, at).unwrap());
    assert_eq!(anchored.map(groups).as_ref(), all.first());
    if let Ok(Some(whole)) = pattern.try_match_whole(text) {
        assert!(whole.end() == text.len() && !all.is_empty());
    }

    // `regex` has none of the additions, and reads a possessive repeat as two.
    if let (Ok(regex), false) =
        (regex, ["*+", "++", "?+", "}+"].iter().any(|it| source.contains(it)))
    {
        let expected = regex.find_iter(text).map(|found| Some(found.range()));
        assert!(all.iter().map(|groups| groups[0].clone()).eq(expected));
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut parts = input.splitn(3, |&byte| byte == b'~');
    let [pattern, text, template] = [(); 3].map(|()| parts.next().unwrap_or_default());
    let text = &text[..text.len().min(64)];
    over_bytes(pattern, template, text);
    if let (Ok(pattern), Ok(text)) = (str::from_utf8(pattern), str::from_utf8(text)) {
        over_text(pattern, text);
    }
});
