//! Any pattern, template and text at run time: an error with a place, or what `regex` gives, whole
//! and in a stream.

#![no_main]

use rxmacro::{AnyPattern, AnyRewriter};

/// Larger patterns are checked and built, but matching with them would only slow the fuzzer down.
const SIZE_LIMIT: usize = 1 << 18;

fn pushed(
    mut chunks: rxmacro::Chunks<impl rxmacro::Rule<Outcome = rxmacro::Sure>>,
    text: &[u8],
) -> Vec<u8> {
    let mut out = Vec::new();
    text.chunks(1).for_each(|byte| chunks.push(byte, &mut out).unwrap());
    chunks.finish(&mut out).unwrap();
    out
}

/// A `;` starts another rule of the same pass.
fn over_bytes(patterns: &[u8], template: &[u8], text: &[u8]) {
    let patterns = Vec::from_iter(patterns.split(|&byte| byte == b';'));
    match AnyRewriter::parse_all_bytes(patterns.iter().map(|pattern| (pattern, template))) {
        Ok(rule) => assert_eq!(pushed(rule.rewriter().chunks(), text), *rule.replace_all(text)),
        Err(error) => {
            let source = if error.is_in_template() { template } else { patterns[error.rule()] };
            assert!(error.offset() <= source.len());
        }
    }
}

fn over_text(source: &str, text: &str) {
    assert!(AnyPattern::parse(&rxmacro::escape(text)).unwrap().match_whole(text).is_some());
    let pattern = match AnyPattern::parse(source) {
        Ok(pattern) => pattern,
        Err(error) => return assert!(source.is_char_boundary(error.offset())),
    };
    let regex = match regex::RegexBuilder::new(source).crlf(true).size_limit(SIZE_LIMIT).build() {
        Err(regex::Error::CompiledTooBig(_)) => return,
        regex => regex,
    };
    assert_eq!(pattern.is_match(text), pattern.find(text).is_some());
    // `regex` has none of the additions, such as `\K`.
    let Ok(regex) = regex else { return };
    assert!(
        pattern.find_iter(text).map(|c| c.range()).eq(regex.find_iter(text).map(|m| m.range()))
    );

    // A stream would take a mark for its own, and zeros for a sign of UTF-16.
    if !text.starts_with('\u{FEFF}') && !text.contains('\0') {
        let rule = AnyRewriter::parse(source, "<$0>").unwrap();
        let expected = regex.replace_all(text, "<$0>");
        assert_eq!(pushed(rule.rewriter().chunks(), text.as_bytes()), expected.as_bytes());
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
