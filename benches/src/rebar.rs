//! Rebar's curated benchmarks. Our patterns must be literals, so this writes a program that has
//! them, and builds and runs it.

use std::fmt::Write;
use std::path::{self, Path};

use rxmacro_harness::Result;
use rxmacro_harness::rebar::definition::{self, Definition, Model};
use rxmacro_harness::rebar::peers;

use crate::project::{Project, local};

/// The counters follow, one on each line, so that a compile error tells whose it is.
const HEAD: &str = "#![allow(warnings)]
use rxmacro::{Span, pattern, rewrite};
use rxmacro_harness::rebar::race::{self, Counter};
fn part(span: impl Into<Option<Span>>) -> usize { span.into().is_some().into() }
const COUNTERS: &[(&str, Counter)] = &[
";

/// Runs those whose names contain one of `only`, or all if there is none.
pub fn run(checkout: &Path, only: &[String]) -> Result<()> {
    let mut definitions = definition::curated(checkout)?;
    definitions.retain(|it| only.is_empty() || only.iter().any(|part| it.name.contains(part)));
    if definitions.is_empty() {
        return Err("no curated benchmark has such a name".into());
    }
    let (mut counters, mut skipped) = (Vec::new(), Vec::new());
    for definition in &definitions {
        match definition.absent_file() {
            Some(file) => skipped.push((&definition.name, format!("{} is absent", file.display()))),
            None => counters.push((&definition.name, counter(definition)?)),
        }
    }

    let dependencies = local("rxmacro", "../rxmacro") + &local("rxmacro-harness", "harness");
    let project = Project::new("rebar", &dependencies)?;
    eprintln!("Compiling the patterns, which takes a few minutes.");
    loop {
        project.write(&program(&path::absolute(checkout)?, &counters)?)?;
        let Some((index, message)) = first_refusal(&project, counters.len())? else { break };
        skipped.push((counters.remove(index).0, format!("rxmacro refuses it: {message}")));
    }
    project.run(&["run", "--release"])?;
    if !skipped.is_empty() {
        println!("\nSkipped:\n");
        skipped.iter().for_each(|(name, reason)| println!("- {name}: {reason}"));
    }
    Ok(())
}

fn program(checkout: &Path, counters: &[(&String, String)]) -> Result<String> {
    let mut program = HEAD.to_owned();
    for (name, counter) in counters {
        writeln!(program, "({name:?}, {counter}),")?;
    }
    let main = format!("rxmacro_harness::exit(race::run({checkout:?}.as_ref(), COUNTERS))");
    Ok(format!("{program}];\nfn main() -> std::process::ExitCode {{ {main} }}\n"))
}

/// Builds the program, or tells which counter does not compile, and why.
fn first_refusal(project: &Project, counters: usize) -> Result<Option<(usize, String)>> {
    let built = project.cargo(&["build", "--release", "--message-format=short"]).output()?;
    if built.status.success() {
        return Ok(None);
    }
    let errors = String::from_utf8_lossy(&built.stderr);
    // The macro's errors, unlike the compiler's own, have no code.
    let error = rxmacro::pattern!(
        r"(?m)^src.main\.rs:(?<line>[0-9]{1,4}):\d+: error: (?<message>.*)" where line: usize
    );
    let refusal = error.find(&errors).and_then(|error| {
        let index = error.line.checked_sub(HEAD.lines().count() + 1)?;
        (index < counters).then(|| (index, error.message.to_owned()))
    });
    refusal.map(Some).ok_or_else(|| errors.into())
}

/// The Rust for a `Counter`.
fn counter(definition: &Definition) -> Result<String> {
    let (patterns, groups) = (definition.patterns()?, peers::groups(definition)?);
    let literal = |pattern: &str| {
        // To rebar, only `\n` ends a line.
        let flags = if definition.case_insensitive { "(?i-R)" } else { "(?-R)" };
        match [flags, pattern].concat() {
            pattern if definition.unicode => format!("{pattern:?}"),
            pattern => format!("b\"{}\"", pattern.as_bytes().escape_ascii()),
        }
    };
    let score = |rule: usize| match definition.model {
        Model::Count | Model::Grep | Model::Other => "|_| { count += 1;".to_owned(),
        Model::CountSpans => "|c| { count += c.range().len();".to_owned(),
        Model::CountCaptures | Model::GrepCaptures => {
            let parts: Vec<_> =
                (0..groups[rule]).map(|group| format!("part(spans.{group})")).collect();
            format!("|c| {{ let spans = c.spans(); count += {};", parts.join(" + "))
        }
    };
    let body = match (&*patterns, definition.model) {
        ([pattern], Model::Grep) => format!("pattern!({}).is_match(text).into()", literal(pattern)),
        ([pattern], _) => format!(
            "let mut count = 0; pattern!({}).find_iter(text).for_each({} }}); count",
            literal(pattern),
            score(0)
        ),
        // Only `rewrite!` takes several. Each match is kept, so nothing is copied.
        (_, model) => {
            let rule = |(rule, pattern): (usize, &String)| {
                format!("{} => {} None::<&str> }},", literal(pattern), score(rule))
            };
            let rules: String = patterns.iter().enumerate().map(rule).collect();
            let count = if model == Model::Grep { "count.min(1)" } else { "count" };
            format!("let mut count = 0usize; rewrite!({rules}).replace_all(text); {count}")
        }
    };
    Ok(format!(
        "Counter::{}(|text| {{ {body} }})",
        if definition.unicode { "Text" } else { "Bytes" }
    ))
}
