//! The first call of a rule, and a rule that two threads share.

use std::hint::black_box;
use std::thread;

use rxmacro::rewrite;
use rxmacro_harness::Result;
use rxmacro_harness::timing::{heading, median, show, timed};

use crate::peers;

const LINE: &str = "mail ada@example.org, or else bob@example.org";

pub fn run() -> Result<()> {
    let rule = rewrite!(r"(\w+)@((?:\w+\.)+org)" => "$1 at $2");
    let (_, ours) = timed(|| rule.replace_all(black_box(LINE)));
    let (regex, building) = timed(|| peers::regex(r"(\w+)@((?:\w+\.)+org)"));
    let regex = regex?;
    let (_, theirs) = timed(|| regex.replace_all(black_box(LINE), "$1 at $2"));

    heading("engine | first call | work of two threads ÷ one");
    println!(
        "| rxmacro | {} | {:.2} |",
        show(ours),
        scaling(&|| rule.replace_all(black_box(LINE)).len())
    );
    let shared = scaling(&|| regex.replace_all(black_box(LINE), "$1 at $2").len());
    println!("| regex | {} | {shared:.2} |", show(building + theirs));
    let alone =
        scaling(&|| black_box(LINE).split_whitespace().map(|word| word.chars().count()).sum());
    println!("| counting words, which shares nothing | | {alone:.2} |");
    Ok(())
}

fn scaling(call: &(dyn Fn() -> usize + Sync)) -> f64 {
    let work = || (0..400_000).map(|_| call()).sum::<usize>();
    let seconds = |threads| {
        timed(|| thread::scope(|scope| (0..threads).for_each(|_| drop(scope.spawn(work))))).1
    };
    median((0..15).map(|_| 2.0 * seconds(1) / seconds(2)).collect())
}
