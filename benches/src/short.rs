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
    /// The value of the macro, the same through an `Any` type, and regex.
    contenders: [Contender<'a>; 3],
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
        let erased: AnyPattern = black_box(ours.into());
        workload!($name, $texts, "is_match": |text| usize::from(ours.is_match(text)),
            usize::from(erased.is_match(text)), usize::from(regex.is_match(text)))
    }};
    // Regex reuses its capture locations, and so allocates no more than we do.
    ($name:literal, $texts:ident, find, $pattern:literal) => {{
        let (ours, regex) = (pattern!($pattern), peers::regex($pattern)?);
        let (erased, mut groups): (AnyPattern, _) = (black_box(ours.into()), regex.capture_locations());
        workload!($name, $texts, "find": |text| ours.find(text).map_or(0, |c| c.spans().1.end),
            erased.find(text).and_then(|c| c.span(1)).map_or(0, |span| span.end),
            regex.captures_read(&mut groups, text).and_then(|_| groups.get(1)).map_or(0, |span| span.1))
    }};
    ($name:literal, $texts:ident, $pattern:literal => $template:literal) => {{
        let (ours, regex) = (rewrite!($pattern => $template), peers::regex($pattern)?);
        let erased: AnyRewriter = black_box(AnyRewriter::new(ours));
        workload!($name, $texts, "replace_all": |text| digest(&ours.replace_all(text)),
            digest(&erased.replace_all(text)), digest(&regex.replace_all(text, $template)))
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
    heading("workload | call | time | × regex | as an `Any` type, × regex");
    let mut ratios = [Vec::new(), Vec::new()];
    for Workload { name, call, calls, mut contenders } in workloads {
        let sums = contenders.each_mut().map(|contender| contender());
        if sums != [sums[0]; 3] {
            return Err(format!("{name}: the results differ: {sums:?}").into());
        }
        let [ours, erased, regex] = race(contenders.each_mut().map(|call| &mut **call as _));
        let (time, ours, erased) = (show(ours / calls as f64), regex / ours, regex / erased);
        println!("| {name} | `{call}` | {time} | {ours:.1} | {erased:.1} |");
        ratios[0].push(ours);
        ratios[1].push(erased);
    }
    let [ours, erased] = ratios.map(mean);
    println!("| **geometric mean, no win above {CAP}** | | | **{ours:.1}** | **{erased:.1}** |");
    Ok(())
}
