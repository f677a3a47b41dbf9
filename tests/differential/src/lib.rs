//! Random patterns, expanded by the real macros and compared with `regex` and `fancy-regex`.
//!
//! Each match is replaced with a description of itself, so comparing outputs compares every group.

#![cfg(test)]

mod case;
mod parsed;
mod reference;
mod text;

use std::sync::LazyLock;

use fastrand::Rng;
use rxmacro::Engine;

use crate::case::{Case, Method, REWRITES, RewriteCall, SEARCHES, SEED, SearchCall, Way};
use crate::reference::Reference;

fn references<Call>(cases: &[Case<Call>]) -> Vec<Option<Reference>> {
    cases.iter().map(|case| Reference::new(case.patterns, case.is_bytes)).collect()
}

/// Runs `check` on each case with many texts. It gives a call, and what the call should give.
fn compare<Call: std::fmt::Debug>(
    cases: &[Case<Call>],
    references: &[Option<Reference>],
    texts: usize,
    check: impl Fn(&Reference, Vec<u8>, &mut Rng) -> Option<(Call, Vec<u8>)>,
) {
    let mut rng = Rng::with_seed(SEED);
    let (mut failures, mut compared, mut matched) = (Vec::new(), 0, 0);
    for (case, reference) in cases.iter().zip(references) {
        for _ in 0..texts {
            let text = text::random(&mut rng, case.is_bytes);
            let Some((call, expected)) =
                reference.as_ref().and_then(|reference| check(reference, text, &mut rng))
            else {
                continue;
            };
            let Some(actual) = (case.run)(&call) else { continue };
            compared += 1;
            matched += usize::from(expected.contains(&b'<'));
            if actual != expected {
                let [actual, expected] =
                    [actual, expected].map(|output| output.escape_ascii().to_string());
                failures.push(format!(
                    "{:?} {call:?}\n  gives {actual}\n  not   {expected}",
                    case.patterns
                ));
                break;
            }
        }
    }
    assert!(
        failures.is_empty(),
        "seed {SEED}: {} cases differ\n{}",
        failures.len(),
        failures.join("\n")
    );
    assert!(compared * 100 > cases.len() * texts * 95, "only {compared} comparisons could be made");
    // Among a few patterns, most may be of the kind that seldom matches.
    let share = if cases.len() < 50 { 10 } else { 4 };
    assert!(matched * share > compared, "only {matched} of {compared} texts had a match");
}

fn compare_rewrites(texts: usize, way: fn(&mut Rng) -> Way) {
    static REFERENCES: LazyLock<Vec<Option<Reference>>> = LazyLock::new(|| references(REWRITES));
    compare(REWRITES, &REFERENCES, texts, |reference, text, rng| {
        let limit = if rng.u8(..8) == 0 { rng.usize(..3) } else { usize::MAX };
        let expected = reference.replace(&text, limit)?;
        Some((RewriteCall { text: text.into(), limit, way: way(rng) }, expected))
    });
}

#[test]
fn whole_texts_agree() {
    compare_rewrites(60, |_| Way::Whole);
}

#[test]
fn running_out_of_budget_in_the_middle_changes_nothing() {
    compare_rewrites(20, |rng| Way::Budget(rng.u32(..12)));
}

#[test]
fn streams_agree_however_they_are_cut() {
    compare_rewrites(50, |rng| Way::Stream {
        longest_read: [1, 1, 3, 9, 90][rng.usize(..5)],
        seed: rng.u64(..),
        budget: (rng.u8(..4) == 0).then(|| rng.u32(..4)),
    });
}

#[test]
fn search_methods_agree() {
    compare(SEARCHES, &references(SEARCHES), 150, |reference, mut text, rng| {
        let methods =
            [Method::Whole, Method::Start, Method::At(rng.usize(..text.len() + 3)), Method::Split];
        let method = methods[rng.usize(..4)];
        if let Method::Whole = method {
            text = reference.first_match(&text).unwrap_or(text);
        }
        let expected = reference.search(&text, method)?;
        Some((SearchCall { text: text.into(), method }, expected))
    });
}

#[test]
fn most_rules_run_on_generated_code() {
    let call = RewriteCall { text: Vec::new().into(), limit: 0, way: Way::Engine };
    let engines: Vec<_> = REWRITES.iter().filter_map(|case| (case.run)(&call)).collect();
    let percent = |engine: Engine| {
        100 * engines.iter().filter(|name| **name == format!("{engine:?}").as_bytes()).count()
            / engines.len()
    };
    assert!((1..10).contains(&percent(Engine::Automaton)), "{}%", percent(Engine::Automaton));
    for engine in [Engine::Linear, Engine::Guarded, Engine::Backtracking] {
        assert!(percent(engine) >= 10, "{engine:?}: {}%", percent(engine));
    }
}
