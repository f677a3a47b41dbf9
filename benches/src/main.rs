//! The benchmarks. Each part prints a Markdown table; `docs/performance.md` explains them.

mod build_cost;
mod chart;
mod erased;
mod latency;
mod lexer;
mod parsing;
mod peers;
mod project;
mod punishing;
mod pushing;
mod rebar;
mod short;
mod streams;
mod texts;
mod workloads;

use std::env;
use std::path::PathBuf;
use std::process::ExitCode;

use rxmacro_harness::{Result, exit};

use crate::texts::Texts;

const USAGE: &str =
    "usage: rxmacro-benches [CORPUS_FOLDER] [--only PART_OR_WORKLOAD]… [--chart FILE.svg]
       rxmacro-benches --rebar CHECKOUT [--only PART_OF_A_NAME]…
The parts are workloads, short, punishing, latency, streams, pushing, erased, parsing, lexer, size and
build; the last two run only when asked for. RXMACRO_CORPUS also names the folder. Without one, the texts are made up.
CHECKOUT is a clone of https://github.com/BurntSushi/rebar, or its folder `benchmarks`.";

const PARTS: &[&str] = &[
    "workloads",
    "short",
    "punishing",
    "latency",
    "streams",
    "pushing",
    "erased",
    "parsing",
    "lexer",
    "size",
    "build",
];

fn main() -> ExitCode {
    exit(run())
}

fn run() -> Result<()> {
    let (mut corpus, mut only, mut chart) =
        (env::var_os("RXMACRO_CORPUS").map(PathBuf::from), Vec::new(), None);
    let mut checkout = None;
    let mut arguments = env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match &*argument {
            "--only" => only.push(arguments.next().ok_or(USAGE)?),
            "--chart" => chart = Some(arguments.next().ok_or(USAGE)?),
            "--rebar" => checkout = Some(arguments.next().ok_or(USAGE)?),
            _ if argument.starts_with('-') => return Err(USAGE.into()),
            _ => corpus = Some(argument.into()),
        }
    }
    if let Some(checkout) = checkout {
        return rebar::run(checkout.as_ref(), &only);
    }
    let texts = corpus.map_or_else(|| Ok(Texts::made()), |folder| Texts::read(&folder))?;
    let is_named = |name: &str| only.iter().any(|only| only == name);
    let is_wanted = |name: &str| only.is_empty() || is_named(name);

    let mut workloads = workloads::all(&texts)?;
    if !only.iter().all(|name| {
        PARTS.contains(&&**name) || workloads.iter().any(|workload| workload.name == name)
    }) {
        return Err(USAGE.into());
    }
    if is_wanted("streams") {
        streams::run(&texts)?;
    }
    if is_wanted("pushing") {
        pushing::run(&texts)?;
    }
    if is_wanted("erased") {
        erased::run(&texts)?;
    }
    if is_wanted("parsing") {
        parsing::run(&texts)?;
    }
    if is_wanted("lexer") {
        lexer::run()?;
    }
    workloads.retain(|workload| is_wanted("workloads") || is_named(workload.name));
    if !workloads.is_empty() {
        let rows = workloads::run(workloads)?;
        if let Some(path) = chart {
            std::fs::write(path, chart::draw(&rows))?;
        }
    }
    if is_wanted("short") {
        short::run(&texts)?;
    }
    if is_wanted("punishing") {
        punishing::run()?;
    }
    if is_wanted("latency") {
        latency::run()?;
    }
    if is_named("size") {
        build_cost::sizes()?;
    }
    if is_named("build") {
        build_cost::times()?;
    }
    Ok(())
}
