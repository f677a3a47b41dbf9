//! The rounds that a replay finds, beside those of the [`Model`].

use std::cell::Cell;
use std::ops::Range;

use fastrand::Rng;
use rxmacro_matcher::backtrack::{Cursor, Rerun};
use rxmacro_matcher::lazy::Walk;
use rxmacro_matcher::{Log, Replay as _};
use rxmacro_planner::plan::{self, Replay, Steps};
use rxmacro_planner::tree::{self, Node};
use rxmacro_syntax::pattern::{self, Pattern};

use crate::model::{Model, is_boundary};
use crate::reference::Reference;
use crate::texts::Texts;

/// How many matches with a list of several rounds have been compared.
#[derive(Debug, Default)]
pub struct Tally {
    pub walked: usize,
    pub rerun: usize,
}

/// Collects some groups of a pattern, and replays its attempts at each place of a few texts.
pub fn compare(
    source: &str,
    is_bytes: bool,
    rng: &mut Rng,
    tally: &mut Tally,
) -> Result<(), String> {
    let parse = || pattern::parse(source.as_bytes(), is_bytes).pattern;
    let (Some(pattern), Some(mut lowered)) =
        (parse(), parse().map(rxmacro_planner::Pattern::lower))
    else {
        return Ok(());
    };
    let repeated = (1..pattern.groups.len()).filter(|&at| tree::can_repeat(&lowered.nodes, at));
    lowered.lists = repeated.filter(|_| rng.u8(..4) > 0).map(|group| vec![group]).collect();
    rng.shuffle(&mut lowered.lists);
    if lowered.lists.is_empty() {
        return Ok(());
    }
    // A plain loop that can match nothing has the meaning of `regex`, and not that of the model.
    let spins = !pattern.is_extended && tree::any(&lowered.nodes, &Node::can_spin);

    let (replay, count) = match plan::replay(&lowered, true) {
        Replay::Walk { automaton, first_slot } => {
            let walk = Walk::new(automaton, first_slot);
            (boxed(move |text, span| walk.replay(text, span, None)), &mut tally.walked)
        }
        Replay::Rerun { attempts, lists, slots: first_free } => {
            let mut slots = first_free;
            let attempts = Vec::from_iter(attempts.into_iter().map(|steps| {
                let steps = Steps { all: Some(steps), is_bytes, ..Steps::default() };
                let (bytecode, needed) = plan::assemble(&steps, first_free);
                slots = slots.max(needed);
                move |c: &mut Cursor<'_>, log: &mut Log| bytecode.rerun(c, log)
            }));
            let replay = boxed(move |text, span| {
                Rerun { attempts: &attempts, lists: lists.clone(), slots }.replay(text, span, None)
            });
            (replay, &mut tally.rerun)
        }
    };

    for _ in 0..4 {
        let text = Texts { rng, patterns: vec![&pattern.hir], is_bytes }.mixed();
        let starts = (0..=text.len().min(12)).filter(|&at| is_bytes || is_boundary(&text, at));
        for (start, is_whole) in starts.map(|start| (start, false)).chain([(0, true)]) {
            let expected = match spins {
                true => last_rounds(&pattern, &lowered.lists, &text, start, is_whole),
                false => all_rounds(&pattern, &lowered.lists, &text, start, is_whole),
            };
            let Some((end, expected)) = expected else { continue };
            let log = replay(&text, start..end);
            let list = |log: &Log, list| {
                let rounds = log.list(list);
                rounds[if spins { rounds.len().saturating_sub(1) } else { 0 }..].to_vec()
            };
            let actual =
                log.map(|log| Vec::from_iter((0..expected.len()).map(|at| list(&log, at))));
            if actual.as_ref() != Some(&expected) {
                let (lists, text) = (&lowered.lists, text.escape_ascii());
                return Err(format!(
                    "groups {lists:?} on \"{text}\" at {start}..{end}\n  are {actual:?}\n  not {expected:?}"
                ));
            }
            *count += usize::from(expected.iter().any(|rounds| rounds.len() > 1));
        }
    }
    Ok(())
}

type Replayer = Box<dyn Fn(&[u8], Range<usize>) -> Option<Log>>;

fn boxed(replay: impl Fn(&[u8], Range<usize>) -> Option<Log> + 'static) -> Replayer {
    Box::new(replay)
}

/// Where the match ends, and the rounds of each list.
type Expected = Option<(usize, Vec<Vec<[usize; 2]>>)>;

fn all_rounds(
    pattern: &Pattern,
    lists: &[Vec<usize>],
    text: &[u8],
    start: usize,
    is_whole: bool,
) -> Expected {
    let fuel = &Cell::new(2_000);
    let groups =
        Model { pattern, text, fuel }.attempt(start, is_whole).filter(|_| fuel.get() > 0)?;
    let rounds = |list: &Vec<usize>| {
        groups.rounds.iter().filter(|(group, _)| list.contains(group)).map(|it| it.1).collect()
    };
    Some((groups.last[0]?.1, lists.iter().map(rounds).collect()))
}

fn last_rounds(
    pattern: &Pattern,
    lists: &[Vec<usize>],
    text: &[u8],
    start: usize,
    is_whole: bool,
) -> Expected {
    let reference = Reference::new(std::slice::from_ref(pattern), is_whole, &[text.to_vec()]);
    let (_, spans) = reference.matches(text, start, true)?.pop()?;
    let last = |list: &Vec<usize>| Vec::from_iter(spans[list[0]].map(<[usize; 2]>::from));
    Some((spans[0]?.1, lists.iter().map(last).collect()))
}
