//! `Edits`: examples, and properties on random rules, chains and texts.

use std::borrow::Cow;
use std::ops::Range;

use fastrand::Rng;
use rxmacro::__private::with_budget;
use rxmacro::{AnyRewriter, Dictionary, Edits, ErrorKind, MayFail, Text, rewrite};

use crate::support::assert_linear;
use crate::support::counting::{allocated, memory};

fn list<'e>(edits: &'e Edits) -> Vec<(Range<usize>, &'e str)> {
    edits.iter().map(|edit| (edit.range(), edit.replacement())).collect()
}

#[test]
fn a_dry_run_has_lines_and_columns() {
    let edits = AnyRewriter::parse(r"\Bpx", "em").unwrap().edits("2px\r\né 3px\n\n4px px");
    let places = Vec::from_iter(edits.iter().map(|edit| (edit.line(), edit.column())));
    assert_eq!(places, [(1, 2), (2, 4), (4, 2)]);

    let edits = rewrite!(br"\xA9" => b"\xFF\xFF").edits(b"\n\xC3\xA9");
    let edit = edits.iter().next().unwrap();
    assert_eq!((edit.line(), edit.column(), edit.matched()), (2, 2, &b"\xA9"[..]));
    assert_eq!(*edits.apply(), *b"\n\xC3\xFF\xFF");
}

#[test]
fn a_kept_match_is_no_edit_and_the_same_text_is_one() {
    let rule = rewrite!(r"\w" => |c| (c.0 != "a").then_some("b"));
    assert_eq!(list(&rule.edits("abc")), [(1..2, "b"), (2..3, "b")]);
    assert!(rule.edits("a a").is_empty());
    assert!(matches!(rule.edits("a a").apply(), Cow::Borrowed("a a")));
}

#[test]
fn every_kind_of_rule_has_edits() {
    assert_eq!(list(&rewrite!(r"a\Kb*" => "-").edits("abba")), [(1..3, "-"), (4..4, "-")]);
    assert_eq!(list(&rewrite!("x*" => "-").edits("éx")), [(0..0, "-"), (2..3, "-")]);
    assert_eq!(list(&rewrite!("a" => "").limit(2).edits("aaa")), [(0..1, ""), (1..2, "")]);
    let nested = rewrite!("BIN" => "HOME/bin", "HOME" => "/ada").recursive();
    assert_eq!(list(&nested.try_edits("=BIN").unwrap()), [(1..4, "/ada/bin")]);
    let pets = Dictionary::new([("cat", "dog")]).unwrap();
    assert_eq!(list(&pets.edits("a cat")), [(2..5, "dog")]);
    assert_eq!(list(&pets.try_edits("a cat").unwrap()), [(2..5, "dog")]);
}

#[test]
fn closures_run_once_for_each_match() {
    let mut calls = 0;
    let edits = rewrite!("#" => |c| { calls += 1; (c.index(), '/', calls) }).edits("# #");
    assert_eq!([edits.apply(), edits.clone().apply()], ["0/1 1/2"; 2]);
    assert_eq!(calls, 2);
}

#[test]
fn an_error_is_that_of_the_real_run() {
    let rule = rewrite!("x" => "\n").then(rewrite!(r"(?<n>\d+)" where n: u8 => |c| c.n));
    let error = rule.try_edits("1x 300").unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Parse, 2, 2));
}

#[test]
fn in_a_chain_edits_that_overlap_become_one_and_those_that_touch_do_not() {
    let chain = |first: [&str; 2], second: [&str; 2], text| {
        let rules = [first, second].map(|[from, to]| AnyRewriter::parse(from, to).unwrap());
        AnyRewriter::from_iter(rules).edits(text)
    };
    assert_eq!(list(&chain(["b+", "XY"], ["Yc|e", "_"], "abbbcde")), [(1..5, "X_"), (6..7, "_")]);
    assert_eq!(list(&chain(["a", "X"], ["b", "Y"], "ab")), [(0..1, "X"), (1..2, "Y")]);
    assert_eq!(list(&chain(["a", "XY"], ["YX", "_"], "aaa")), [(0..3, "X__Y")]);
    assert_eq!(list(&chain(["-", ""], ["ab", "X"], "-a-b")), [(0..1, ""), (1..4, "X")]);
    assert_eq!(list(&chain(["a", "XY"], [r"\B", "-"], "a")), [(0..1, "X-Y")]);
    assert_eq!(list(&chain(["^", "X"], ["^", "Y"], "a")), [(0..0, "YX")]);
    assert_eq!(list(&chain(["a", ""], ["^", "Y"], "a")), [(0..1, ""), (1..1, "Y")]);
}

#[test]
#[expect(clippy::reversed_empty_ranges)]
fn any_range_can_be_mapped() {
    let mut edits = rewrite!(r"\d+" => "<n>").edits("a1 b2345");
    assert_eq!((edits.to_input(6..9), edits.to_input(7..7)), (4..8, 4..8));
    assert_eq!((edits.to_input(6..6), edits.to_input(9..9)), (4..4, 8..8));
    assert_eq!((edits.to_input(5..usize::MAX), edits.to_output(99..100)), (3..8, 9..9));
    assert_eq!((edits.to_input(5..0), edits.to_output(usize::MAX..0)), (3..3, 9..9));
    edits.retain(|edit| edit.matched() != "1");
    assert_eq!((edits.to_input(4..7), edits.to_output(1..2)), (4..8, 1..2));
}

fn random_text(rng: &mut Rng, longest: usize) -> String {
    let len = rng.usize(..=longest);
    (0..len).map(|_| rng.choice(['a', 'a', 'b', 'b', 'é', ' ', '\n']).unwrap()).collect()
}

fn random_pair(rng: &mut Rng) -> (String, &'static str) {
    let atoms = ["a", "b", "é", ".", r"\s", "(?:ab|b)", r"(?:\b)", "(?:^)", "(?m:$)"];
    let len = rng.usize(1..=3);
    let part = |_| [rng.choice(atoms).unwrap(), rng.choice(["", "", "*", "+", "??"]).unwrap()];
    let pattern = (0..len).flat_map(part).collect();
    (pattern, rng.choice(["", "", "a", "éb", "$0", "$0$0", "b$0\n"]).unwrap())
}

fn random_rule(rng: &mut Rng) -> AnyRewriter<str, MayFail> {
    let rule: AnyRewriter<str, MayFail> = match rng.u8(..12) {
        0 => rewrite!(r"a\Kb*" => "é", " " => "").into(),
        1 => rewrite!(r"\w" => |c| (c.index() % 2 == 1).then_some((c.0, c.start()))).into(),
        2 => rewrite!(r"(\w)\1|(?<=b+) " => "$1").into(),
        3 => rewrite!("é" => "ab", "ab" => "", "\n\n" => "b\n\n").recursive().into(),
        4 => with_budget(rewrite!("(?:a|ab)+é|b" => "<$0>"), 1).into(),
        5 => rewrite!("(?:a*)*" => "b").into(),
        _ => {
            let (pattern, template) = random_pair(rng);
            AnyRewriter::parse(&pattern, template).unwrap().into()
        }
    };
    if rng.u8(..4) == 0 { rule.into_rewriter().limit(rng.usize(..3)).into() } else { rule }
}

/// Holds the edits to their own output, and gives that.
fn check<T: Text + ?Sized>(edits: &Edits<T>, text: &T) -> Vec<u8> {
    let (input, mut output, mut copied) = (text.as_ref(), Vec::<u8>::new(), 0);
    // Each edit and each byte between them, as a range of the input and one of the output.
    let mut pieces = Vec::new();
    for edit in edits.iter().map(Some).chain([None]) {
        let next = edit.map_or(input.len(), |edit| edit.range().start);
        assert!(copied <= next, "{edits:?} overlap");
        for (at, &byte) in input.iter().enumerate().take(next).skip(copied) {
            pieces.push([at..at + 1, output.len()..output.len() + 1]);
            output.push(byte);
        }
        let Some(edit) = edit else { break };
        assert_eq!(edit.matched().as_ref(), &input[edit.range()]);
        assert_eq!(edit.line(), input[..next].split(|&byte| byte == b'\n').count());
        assert!(pieces.last().is_none_or(|[old, _]| *old != edit.range()), "{edits:?}");
        let start = output.len();
        output.extend(edit.replacement().as_ref());
        assert_eq!(edit.new_range(), start..output.len());
        pieces.push([edit.range(), edit.new_range()]);
        copied = edit.range().end;
    }
    assert_eq!((*edits.apply()).as_ref(), output);

    let maps = [Edits::to_output, Edits::to_input];
    for (from, to, len) in [(0, 1, input.len()), (1, 0, output.len())] {
        let ends = || (0..=len).step_by(1 + len / 16).chain([len]);
        for range in ends().flat_map(|end| (0..=end).rev().take(5).map(move |start| start..end)) {
            let there = maps[from](edits, range.clone());
            let back = maps[to](edits, there.clone());
            assert!(back.start <= range.start && range.end <= back.end, "{range:?} in {edits:?}");

            let mut met = pieces.iter().filter(|piece| match &piece[from] {
                part if part.is_empty() => (range.start..=range.end).contains(&part.start),
                part => part.start < range.end && range.start < part.end,
            });
            let hull = met.next().map(|it| it[to].start..met.next_back().unwrap_or(it)[to].end);
            let place = pieces.iter().rfind(|piece| piece[from].end <= range.start);
            let place = place.map_or(0, |piece| piece[to].end);
            assert_eq!(there, hull.unwrap_or(place..place), "{range:?} in {edits:?}");
        }
    }
    output
}

#[test]
fn random_chains_have_the_edits_of_their_real_run() {
    let mut rng = Rng::with_seed(1);
    let rules = Vec::from_iter((0..80).map(|_| random_rule(&mut rng)));
    let (mut failed, mut edited) = (0, 0);
    for _ in 0..3_000 {
        let stages = (0..rng.usize(..5)).map(|_| rng.choice(&rules).unwrap().clone());
        let (chain, text) = (AnyRewriter::from_iter(stages), random_text(&mut rng, 10));
        let chain = chain.rewriter().limit(rng.choice([2, usize::MAX, usize::MAX]).unwrap());
        let (mut edits, real) = match (chain.try_edits(&text), chain.try_replace_all(&text)) {
            (Ok(edits), Ok(real)) => (edits, real),
            (dry, real) => {
                assert_eq!(dry.unwrap_err().to_string(), real.unwrap_err().to_string());
                failed += 1;
                continue;
            }
        };
        assert_eq!(check(&edits, &*text), real.as_bytes());
        assert_eq!(edits.is_empty(), matches!(real, Cow::Borrowed(_)));
        for edit in &edits {
            let line = text[..edit.range().start].rsplit('\n').next().unwrap();
            assert_eq!(edit.column(), line.chars().count() + 1);
        }
        edited += usize::from(edits.len() > 1);

        let (all, mut kept) = (edits.clone(), Vec::new());
        edits.retain(|_| {
            kept.push(rng.bool());
            kept[kept.len() - 1]
        });
        let left = list(&all).into_iter().zip(kept).filter_map(|(edit, it)| it.then_some(edit));
        assert_eq!(list(&edits), Vec::from_iter(left));
        check(&edits, &*text);
    }
    assert!(failed > 5 && edited > 1_000, "{failed} failed, and {edited} had several edits");
}

#[test]
fn so_have_random_chains_over_bytes() {
    let mut rng = Rng::with_seed(2);
    let rules = Vec::from_iter((0..40).map(|_| {
        let (pattern, template) = random_pair(&mut rng);
        AnyRewriter::parse_bytes(pattern.replace('é', r"\xA9"), template).unwrap()
    }));
    for _ in 0..500 {
        let stages = (0..rng.usize(1..4)).map(|_| rng.choice(&rules).unwrap().clone());
        let (chain, text) = (AnyRewriter::from_iter(stages), random_text(&mut rng, 8));
        let text = text.as_bytes();
        assert_eq!(check(&chain.edits(text), text), *chain.replace_all(text));
    }
}

#[test]
fn time_and_memory_are_in_proportion_to_the_text() {
    // Each match of the first is known only at the end, and the last makes all edits one.
    let chain = rewrite!(".*[^A-Z]|[A-Z]" => "xy").then(rewrite!("yx" => "-"));
    let text = |len| "A".repeat(len);
    assert_linear("a chain", text, |text| assert_eq!(chain.edits(text).len(), 1));
    let [short, long] = [6_000, 24_000].map(text).map(|text| allocated(|| chain.edits(&text)));
    assert!(long < 5 * short, "{short} and then {long} bytes");

    let text = text(100_000);
    let used = memory(|| rewrite!("A" => "bb").edits(&text));
    assert!(used.peak < 128 * text.len(), "{used:?}");
    assert_eq!(allocated(|| rewrite!("B" => "").edits(&text)), 0);
}
