//! Random rules, each both compiled and parsed: generated code beside the interpreter.

#![allow(deprecated, reason = "random rules may never match")]

use fastrand::Rng;
use rxmacro::__private::with_budget;
use rxmacro::{AnyCaptures, AnyPattern, AnyRewriter, MayFail, Text, pattern, rewrite};
use rxmacro_ways::{ALL, cut};

use crate::case::SEED;
use crate::text;

/// Some rules, and the first of their patterns. Of each the compiled one comes first.
struct Twin<T: Text + ?Sized> {
    source: &'static str,
    rules: [AnyRewriter<T, MayFail>; 2],
    patterns: [AnyPattern<T, MayFail>; 2],
}

enum Kind {
    Text(Twin<str>),
    Bytes(Twin<[u8]>),
}

macro_rules! twin {
    (Text: $($rules:tt)*) => { twin!(Text parse_extended parse_all_extended: $($rules)*) };
    (Bytes: $($rules:tt)*) => { twin!(Bytes parse_extended_bytes parse_all_extended_bytes: $($rules)*) };
    ($Kind:ident $one:ident $all:ident: $first:tt => $shown:tt $(, $left:tt => $right:tt)*) => {
        Kind::$Kind(Twin {
            source: stringify!($first $(, $left)*),
            rules: [
                rewrite!($first => $shown $(, $left => $right)*).into(),
                AnyRewriter::$all([(&$first[..], &$shown[..]), $((&$left[..], &$right[..])),*]).unwrap(),
            ],
            patterns: [pattern!($first).into(), AnyPattern::$one($first).unwrap()],
        })
    };
}

static TWINS: &[fn() -> Kind] = include!(concat!(env!("OUT_DIR"), "/twins.rs"));

impl<T: Text + ?Sized> Twin<T> {
    /// Gives whether anything was replaced.
    fn compare(&self, text: &T, rng: &mut Rng) -> bool {
        let bytes: &[u8] = text.as_ref();
        let context = format!("seed {SEED}: {} on \"{}\"", self.source, bytes.escape_ascii());
        let [compiled, parsed] = self.rules.each_ref().map(|rule| rule.rewriter().engine());
        assert_eq!(parsed, compiled, "{context}");
        // The same steps spend the same budget, so even where that runs out they agree.
        let budget = [2048 + rng.u32(..64), rng.u32(..40)][rng.usize(..2)];
        let [compiled, parsed] = self.rules.each_ref().map(|rule| {
            let short = with_budget(rule.rewriter(), budget).try_replace_all(text);
            [rule.try_replace_all(text), short].map(|replaced| {
                replaced.map(|it| (*it).as_ref().to_vec()).map_err(|error| error.offset())
            })
        });
        assert_eq!(parsed, compiled, "{context}, also with a budget of {budget}");
        let [Ok(expected), _] = compiled else { return false };

        let seed = rng.u64(..);
        let pieces = cut(bytes, [1, 3, 9][rng.usize(..3)], seed);
        let streamed = rxmacro_ways::stream(ALL, self.rules[1].rewriter(), &pieces, seed);
        assert!(streamed.result.is_ok() && streamed.output == expected, "{context}, streamed");

        let offset = rng.usize(..bytes.len() + 2);
        let [compiled, parsed] = self.patterns.each_ref().map(|pattern| {
            let spans = |c: AnyCaptures<'_, T>| {
                Vec::from_iter((0..=pattern.group_count()).map(|group| c.span(group)))
            };
            let first = pattern.try_find(text).unwrap().and_then(|c| c.get(0)).unwrap_or(text);
            let some = [
                pattern.try_match_whole(text),
                pattern.try_match_whole(first),
                pattern.try_match_at(text, offset),
                pattern.try_find_at(text, offset),
            ];
            let all = Vec::from_iter(pattern.try_find_iter(text).map(|c| spans(c.unwrap())));
            let some = some.map(|c| c.unwrap().map(spans));
            (pattern.engine(), pattern.try_is_match(text).unwrap(), all, some)
        });
        assert_eq!(parsed, compiled, "{context}, at {offset}");
        expected != bytes
    }
}

#[test]
fn a_parsed_rule_agrees_with_the_same_rule_compiled() {
    const TEXTS: usize = 40;
    let (mut rng, mut replaced) = (Rng::with_seed(SEED), 0);
    for twin in TWINS.iter().map(|build| build()) {
        for _ in 0..TEXTS {
            let text = text::random(&mut rng, matches!(twin, Kind::Bytes(_)));
            replaced += usize::from(match &twin {
                Kind::Text(twin) => twin.compare(str::from_utf8(&text).unwrap(), &mut rng),
                Kind::Bytes(twin) => twin.compare(&text, &mut rng),
            });
        }
    }
    assert!(replaced * 4 > TWINS.len() * TEXTS, "only {replaced} texts had a match");
}
