//! `RXMACRO_SEED` and `RXMACRO_CASES` choose which patterns, and how many.

use std::collections::BTreeMap;
use std::env;

use fastrand::Rng;
use rxmacro_matcher::Strategy;
use rxmacro_matcher::prefilter::Method;
use rxmacro_planner::plan::Planned;
use rxmacro_plans::case::{Case, Tally};
use rxmacro_plans::generate::{Pattern, Scope};
use rxmacro_plans::rounds;

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |value| value.parse().expect(name))
}

/// What the random patterns must reach, as [`paths`] names it or as it shows in the `Debug` form of steps.
const PATHS: &[&str] = &[
    "Linear",
    "Guarded",
    "Backtracking",
    "Automaton",
    "Table(None)",
    "Table(Start)",
    "Table(End)",
    "Asks",
    "at_start: true",
    "is_run: true",
    "Mixed",
    "Between",
    "Everywhere",
    "FromStart",
    "AnchoredScan",
    "FromEnd",
    "StepBack",
    "margin: 1",
    "is_bucketed: true",
    "ByteProbe",
    "AtEnd",
    "IfEnded",
    "AtLastMembers",
    "Until",
    "Clear",
    "MoveStart",
    "Switch",
    "FirstOf",
    "Loop",
    "Behind",
    "GiveBack",
    "IsUntried",
    "Call",
    "Cut",
    "callers: None",
    "Rewind",
    "Copy",
];

fn paths(case: &Case) -> String {
    let Planned { plan, steps } = &case.planned;
    let (name, prefilter, fallback) = match &plan.strategy {
        Strategy::Linear(prefilter) => ("Linear", prefilter, None),
        Strategy::Guarded { prefilter, fallback, .. } => ("Guarded", prefilter, Some(fallback)),
        Strategy::Backtracking(prefilter) => ("Backtracking", prefilter, None),
        Strategy::Automaton(_) => return "Automaton".into(),
    };
    let method = match &prefilter.method {
        Method::Everywhere => "Everywhere".into(),
        Method::Start => "FromStart".into(),
        Method::End { at_start, .. } => format!("FromEnd at_start: {at_start}"),
        Method::Scan { scan, margin, before, .. } => {
            let has_byte = scan.probes().list().iter().any(|probe| probe.byte.is_some());
            let marks =
                [has_byte.then_some("ByteProbe"), (!before.is_empty()).then_some("StepBack")];
            format!("margin: {margin} is_bucketed: {} {marks:?}", scan.probes().is_bucketed)
        }
    };
    let table = plan.filter.dfa.as_ref().map(|dfa| format!("Table({:?})", dfa.anchor));
    let marks = [
        fallback.is_some_and(|fallback| fallback.extended.is_some()).then_some("Mixed"),
        fallback.is_some_and(|fallback| !fallback.segments.is_empty()).then_some("Between"),
        fallback
            .is_some_and(|fallback| !fallback.plain.program.arounds.is_empty())
            .then_some("Asks"),
        matches!(plan.filter.prefilter, Some((_, ..usize::MAX))).then_some("AnchoredScan"),
    ];
    format!("{name} {table:?} {marks:?} {method} {steps:?}")
}

#[test]
fn plans_agree_with_their_references_and_keep_the_bound() {
    let (seed, count) = (setting("RXMACRO_SEED", 1), setting("RXMACRO_CASES", 500));
    let (mut tally, mut failures, mut reached) = (Tally::default(), Vec::new(), BTreeMap::new());
    let (mut cases, mut patterns) = (0, 0);
    for number in setting("RXMACRO_FIRST", 0).. {
        if cases == count || failures.len() == 10 {
            break;
        }
        // Each case has a seed of its own, so that `RXMACRO_FIRST` can repeat it.
        let mut rng = Rng::with_seed((seed << 32 | number).wrapping_mul(0x9E37_79B9_7F4A_7C15));
        let (is_bytes, rules) = (rng.u8(..4) == 0, [1, 1, 1, 1, 1, 1, 1, 2, 3, 6][rng.usize(..10)]);
        let sources: Vec<_> =
            (0..rules).map(|_| Pattern::random(&mut rng, is_bytes, Scope::All).source).collect();
        let sources: Vec<_> = sources.iter().map(String::as_str).collect();
        let (is_whole, reads_groups) = (rules == 1 && rng.u8(..16) == 0, rng.u8(..4) > 0);
        // Some calls could recur for ever, and are refused.
        let Some(mut case) = Case::new(&sources, is_bytes, is_whole, reads_groups) else {
            continue;
        };
        (cases, patterns) = (cases + 1, patterns + rules);

        case.begin_history(&mut rng);
        let given_up = tally.given_up;
        let checked = case
            .compare(&mut rng, 4, &mut tally)
            .and_then(|()| case.measure(&mut rng, 2, &mut tally))
            .and_then(|()| case.check_history());
        if tally.given_up > given_up {
            println!("case {number} ran out of budget: {sources:?}");
        }
        if let Err(why) = checked {
            let kind = format!("bytes: {is_bytes}, whole: {is_whole}, groups: {reads_groups}");
            failures.push(format!("case {number}: {sources:?} ({kind}) {why}"));
        }
        if cases <= 1500 {
            let paths = paths(&case);
            PATHS.iter().for_each(|&path| {
                *reached.entry(path).or_insert(0) += usize::from(paths.contains(path))
            });
        }
    }
    let Tally { compared, matched, filtered, given_up, nearest } = tally;
    println!(
        "{cases} cases of {patterns} patterns; {compared} texts compared, {matched} with a match"
    );
    println!("{filtered} texts were decided by a filter");
    println!("{given_up} texts gave a budget error");
    println!("the most work was {:.0}% of the bound", 100.0 * nearest);
    #[cfg(feature = "pcre2")]
    println!("{:?} texts compared with PCRE2", rxmacro_plans::pcre::COMPARED);
    assert!(failures.is_empty(), "seed {seed}:\n{}", failures.join("\n"));
    assert!(given_up <= compared / 100_000, "too many budget errors");
    if count >= 1500 {
        assert!(compared as u64 > 3 * cases && 2 * matched > compared && 5 * filtered > compared);
        assert!(
            reached.values().all(|&times| times > 0),
            "some paths were never taken: {reached:?}"
        );
    }
}

#[test]
fn the_rounds_of_a_group_are_those_of_the_model() {
    let (seed, count) = (setting("RXMACRO_SEED", 1), setting("RXMACRO_CASES", 500));
    let mut tally = rounds::Tally::default();
    for number in (setting("RXMACRO_FIRST", 0)..).take(count as usize) {
        let mut rng = Rng::with_seed((seed << 32 | number).wrapping_mul(0x9E37_79B9_7F4A_7C15));
        let is_bytes = rng.u8(..4) == 0;
        let mut source = Pattern::random(&mut rng, is_bytes, Scope::All).source;
        // Few random patterns have a group that repeats, so most are put in a loop.
        let repeat = ["+", "*?", "{2,4}", "{1,3}?", "++", "{2}", "", ""][rng.usize(..8)];
        if !repeat.is_empty() {
            let tail = ["", "", ".", "$", "(?s:..)"][rng.usize(..5)];
            source = format!("(?:{source}(.)??){repeat}{tail}");
        }
        if let Err(why) = rounds::compare(&source, is_bytes, &mut rng, &mut tally) {
            panic!("seed {seed}, case {number}: {source:?} (bytes: {is_bytes}), {why}");
        }
    }
    println!("matches with several rounds: {tally:?}");
    assert!(count < 1500 || tally.walked.min(tally.rerun) as u64 > count / 4, "{tally:?}");
}
