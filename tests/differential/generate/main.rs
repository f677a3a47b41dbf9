//! Writes the random cases as Rust. `RXMACRO_SEED` and `RXMACRO_CASES` choose which and how many.

#[allow(dead_code, reason = "the uncompiled plans use the rest")]
mod pattern;

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use fastrand::Rng;

use crate::pattern::{Pattern, Scope};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=generate");
    let (seed, count) = (setting("RXMACRO_SEED", 1)?, setting("RXMACRO_CASES", 100)?);
    let mut rng = Rng::with_seed(seed);
    let (mut rewrites, mut searches) = (String::new(), String::new());
    for number in 0..count {
        let is_bytes = rng.u8(..5) == 0;
        let rules = match number % 125 {
            // So many that their steps are called rather than inlined.
            1 => 40,
            _ if number % 5 == 1 => rng.usize(2..5),
            _ => 1,
        };
        let patterns: Vec<_> =
            std::iter::repeat_with(|| Pattern::random(&mut rng, is_bytes, Scope::Shared))
                .filter(|pattern| rules < 40 || !pattern.can_be_empty)
                .take(rules)
                .collect();
        let sources: Vec<_> = patterns.iter().map(|pattern| &pattern.source).collect();
        let (prefix, input) = if is_bytes { ("b", "bytes") } else { ("", "text") };
        let spans = |pattern: &Pattern| {
            let spans: String =
                (0..=pattern.groups).map(|group| format!("c.spans().{group}.into(),")).collect();
            format!("&[{spans}]")
        };
        let case = format!("Case {{ patterns: &{sources:?}, is_bytes: {is_bytes}, run: |call|");
        if number % 5 == 0 {
            let (source, spans) = (sources[0], spans(&patterns[0]));
            writeln!(
                searches,
                "{case} search!(call, {input}, {prefix}{source:?}, |c| describe(0, 0, {spans})) }},"
            )?;
        } else {
            let rule = |(rule, pattern): (usize, &Pattern)| {
                format!(
                    "{prefix}{:?} => |c| describe({rule}, c.index(), {}),",
                    pattern.source,
                    spans(pattern)
                )
            };
            let rules: String = patterns.iter().enumerate().map(rule).collect();
            writeln!(rewrites, "{case} call.run(rewrite!({rules}), call.text.{input}()) }},")?;
        }
    }
    let code = format!(
        "pub const SEED: u64 = {seed};\n\
         pub static REWRITES: &[Case<RewriteCall>] = &[\n{rewrites}];\n\
         pub static SEARCHES: &[Case<SearchCall>] = &[\n{searches}];\n"
    );
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(folder.join("cases.rs"), code)?;
    Ok(fs::write(folder.join("twins.rs"), twins(&mut rng, count / 3))?)
}

/// Rules that are also parsed. Their templates show the rule and all its groups.
fn twins(rng: &mut Rng, count: u64) -> String {
    let mut twin = |number: u64| {
        let is_bytes = number.is_multiple_of(5);
        let (prefix, kind) = if is_bytes { ("b", "Bytes") } else { ("", "Text") };
        let is_sound = |pattern: &Pattern| {
            rxmacro_syntax::pattern::parse(pattern.source.as_bytes(), is_bytes).pattern.is_some()
        };
        let rules = std::iter::repeat_with(|| Pattern::random(rng, is_bytes, Scope::All))
            .filter(is_sound)
            .take([1, 1, 2, 1, 3, 6][number as usize % 6])
            .enumerate()
            .map(|(rule, Pattern { source, groups, .. })| {
                let groups: String = (0..=groups).map(|group| format!("|${group}")).collect();
                format!("{prefix}{source:?} => {prefix}\"<{rule}{groups}>\"")
            });
        format!("|| twin!({kind}: {}),\n", rules.collect::<Vec<_>>().join(", "))
    };
    format!("&[\n{}]\n", (0..count).map(&mut twin).collect::<String>())
}

fn setting(name: &str, default: u64) -> Result<u64, Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed={name}");
    Ok(env::var(name).map_or(Ok(default), |value| value.parse())?)
}
