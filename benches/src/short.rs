//! One call for each word or line, which is how most programs use a pattern.

use std::hint::black_box;

use rxmacro::{AnyPattern, AnyRewriter, pattern, rewrite};
use rxmacro_harness::Result;
use rxmacro_harness::timing::{CAP, heading, mean, race, show};

use crate::peers;
use crate::texts::Texts;

/// How many words or lines of a text are used.
const CALLS: usize = 2000;

/// Goes through the texts, and sums up what it has found.
type Contender<'a> = Box<dyn FnMut() -> usize + 'a>;

struct Workload<'a> {
    name: &'static str,
    call: &'static str,
    calls: usize,
    /// The value of the macro, the same through an `Any` type, the same parsed, and regex.
    contenders: [Contender<'a>; 4],
}

fn each<'a>(texts: &'a [&str], mut call: impl FnMut(&str) -> usize + 'a) -> Contender<'a> {
    Box::new(move || black_box(texts).iter().map(|text| call(text)).sum())
}

/// A number that tells most replaced texts apart.
fn digest(text: &str) -> usize {
    text.len() + usize::from(text.bytes().last().unwrap_or(0))
}

macro_rules! workload {
    ($name:literal, $texts:ident, is_match, $pattern:literal) => {{
        let (ours, regex) = (pattern!($pattern), peers::regex($pattern)?);
        let (erased, parsed): (AnyPattern, _) = (black_box(ours.into()), AnyPattern::parse($pattern)?);
        workload!($name, $texts, "is_match": |text| usize::from(ours.is_match(text)),
            usize::from(erased.is_match(text)), usize::from(parsed.is_match(text)),
            usize::from(regex.is_match(text)))
    }};
    // Regex reuses its capture locations, and so allocates no more than we do.
    ($name:literal, $texts:ident, find, $pattern:literal) => {{
        let (ours, regex) = (pattern!($pattern), peers::regex($pattern)?);
        let (erased, mut groups): (AnyPattern, _) = (black_box(ours.into()), regex.capture_locations());
        let parsed = AnyPattern::parse($pattern)?;
        workload!($name, $texts, "find": |text| ours.find(text).map_or(0, |c| c.spans().1.end),
            erased.find(text).and_then(|c| c.span(1)).map_or(0, |span| span.end),
            parsed.find(text).and_then(|c| c.span(1)).map_or(0, |span| span.end),
            regex.captures_read(&mut groups, text).and_then(|_| groups.get(1)).map_or(0, |span| span.1))
    }};
    ($name:literal, $texts:ident, $pattern:literal => $template:literal) => {{
        let (ours, regex) = (rewrite!($pattern => $template), peers::regex($pattern)?);
        let erased: AnyRewriter = black_box(AnyRewriter::new(ours));
        let parsed = AnyRewriter::parse($pattern, $template)?;
        workload!($name, $texts, "replace_all": |text| digest(&ours.replace_all(text)),
            digest(&erased.replace_all(text)), digest(&parsed.replace_all(text)),
            digest(&regex.replace_all(text, $template)))
    }};
    ($name:literal, $texts:ident, $call:literal: |$text:ident| $($body:expr),*) => {{
        let contenders = [$(each($texts, move |$text| $body)),*];
        Workload { name: $name, call: $call, calls: $texts.len(), contenders }
    }};
}

pub fn run(texts: &Texts) -> Result<()> {
    let Texts { english, russian, job_log, ssh_log, .. } = texts;
    let [words, russian, job_words, ssh_words] = &[english, russian, job_log, ssh_log]
        .map(|text| Vec::from_iter(text.split_whitespace().take(CALLS)));
    let [lines, job_lines, ssh_lines] =
        &[english, job_log, ssh_log].map(|text| Vec::from_iter(text.lines().take(CALLS)));

    #[rustfmt::skip]
    let mixed = vec![
        workload!("ident", words, is_match, "^[a-z][a-z0-9_-]*$"),
        workload!("version", ssh_words, is_match, r"^v?\d+\.\d+(?:\.\d+)?(?:-[0-9A-Za-z.]+)?$"),
        workload!("host", job_words, is_match, r"^(?:[a-z0-9-]+\.)+[a-z]{2,}$"),
        workload!("ending", words, is_match, "([a-z]*(?:ness|[^aeiou]ly|ment|ing))$"),
        workload!("extension", job_words, is_match, r"(?i)\.(?:jpe?g|png|gif|xml)$"),
        workload!("capital", russian, is_match, r"\p{Lu}"),
        workload!("vowels", words, is_match, "[aeiou]{2}"),
        workload!("stop", lines, is_match, r"[,;:]\s*$"),
        workload!("file-name", ssh_lines, is_match, "(?i)^(:?readme.md|.gitignore)$"),
        workload!("edges", words, r"^\W+|\W+$" => ""),
        workload!("safe", ssh_words, r"[^\w.-]" => "_"),
        workload!("past", words, r"(\w*[^aeiou])ied$" => "${1}y"),
        workload!("tabs", lines, r"\t+" => " "),
        workload!("port", ssh_lines, r"\bport (\d+)\b" => "port ?"),
        workload!("user", ssh_lines, r"(?i)\b(user|uid)=\w+" => "$1=?"),
    ];
    #[rustfmt::skip]
    let with_groups = vec![
        workload!("ending", words, find, "([a-z]*(?:ness|[^aeiou]ly|ment|ing))$"),
        workload!("address", ssh_words, find, r"^(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})$"),
        workload!("setting", ssh_words, find, r"(\w+)=(\w*)"),
        workload!("camel", job_words, find, "([a-z])([A-Z])"),
        workload!("name", russian, find, r"^(\p{Lu})\p{Ll}{3,8}\b"),
        workload!("quoted", lines, find, r#""([^"]*)""#),
        workload!("title", lines, find, r"\b(Mrs?)\. (\w+)"),
        workload!("level", job_lines, find, r"^(\S+) (\S+) (WARN|ERROR) \[(.*?)\]"),
    ];
    table(mixed)?;
    table(with_groups)
}

fn table(workloads: Vec<Workload<'_>>) -> Result<()> {
    heading("workload | call | time | × regex | as an `Any` type, × regex | parsed, × regex");
    let mut ratios = [const { Vec::new() }; 3];
    for Workload { name, call, calls, mut contenders } in workloads {
        let sums = contenders.each_mut().map(|contender| contender());
        if sums != [sums[0]; 4] {
            return Err(format!("{name}: the results differ: {sums:?}").into());
        }
        let [times @ .., regex] = race(contenders.each_mut().map(|call| &mut **call as _));
        let (time, row) = (show(times[0] / calls as f64), times.map(|time| regex / time));
        println!(
            "| {name} | `{call}` | {time} | {} |",
            row.map(|it| format!("{it:.1}")).join(" | ")
        );
        ratios.iter_mut().zip(row).for_each(|(ratios, ratio)| ratios.push(ratio));
    }
    let means = ratios.map(|ratios| format!("**{:.1}**", mean(ratios))).join(" | ");
    println!("| **geometric mean, no win above {CAP}** | | | {means} |");
    Ok(())
}
