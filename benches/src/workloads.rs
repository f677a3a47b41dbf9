//! The same replacements on the same texts, by every engine.

use std::fmt::Write;

use rxmacro::{Engine, rewrite};
use rxmacro_harness::Result;
use rxmacro_harness::timing::{CAP, heading, mean, show};

use crate::peers::{self, Groups, Replacer};
use crate::texts::{self, Texts};

pub struct Workload {
    pub name: &'static str,
    text: String,
    engine: Engine,
    /// rxmacro, the usual way, the tuned way, PCRE2 and the floor.
    contenders: [Replacer<'static>; 5],
}

pub struct Row {
    pub name: &'static str,
    pub is_extended: bool,
    /// How many times as long each peer takes: usual, tuned, PCRE2 and the floor.
    pub ratios: [f64; 4],
}

/// `$peer` and `$usual` are how the users of `regex` or `fancy-regex` write it, and `$write` is the
/// body of a manual loop.
macro_rules! workload {
    ($name:literal, $text:expr, $pattern:literal, [$($rules:tt)*], $peer:ident($usual:expr), |$g:pat_param, $out:pat_param| $write:expr) => {{
        let (text, regex) = (String::from($text), peers::$peer($pattern)?);
        let write = |$g: &Groups<'_>, $out: &mut String| $write;
        let rule = rewrite!($($rules)*);
        let contenders: [Replacer<'static>; 5] = [
            Box::new(move |text| rule.try_replace_all(text).expect("the text is ordinary")),
            Box::new(move |text| regex.replace_all(text, $usual)),
            peers::tuned($pattern, write)?,
            peers::pcre2($pattern, write)?,
            peers::floor($pattern, &text, write)?,
        ];
        Workload { name: $name, text, engine: rule.engine(), contenders }
    }};
    ($name:literal, $text:expr, $pattern:literal => $template:literal, $peer:ident, |$g:pat_param| [$($part:expr),*]) => {
        workload!($name, $text, $pattern, [$pattern => $template], $peer($template), |$g, _out| { $(_out.push_str($part);)* })
    };
}

fn variable(name: &str) -> &'static str {
    match name {
        "HOME" => "/home/ada",
        "USER" => "ada",
        _ => "",
    }
}

fn entity(text: &str) -> &'static str {
    match text {
        "&" => "&amp;",
        "<" => "&lt;",
        ">" => "&gt;",
        "\"" => "&quot;",
        _ => "&#39;",
    }
}

fn tripled(digits: &str) -> u64 {
    digits.parse::<u64>().map_or(0, |number| number.wrapping_mul(3))
}

fn tag(stars: &str) -> &'static str {
    if stars.is_empty() { "em" } else { "strong" }
}

#[rustfmt::skip]
pub fn all(texts: &Texts) -> Result<Vec<Workload>> {
    use regex::Captures;
    let Texts { english, russian, html, job_log, ssh_log } = texts;
    let env = |name, text: &str| -> Result<Workload> {
        let workload = workload!("", text, r"\$\{([A-Za-z0-9_]+)\}",
            [r"\$\{([A-Za-z0-9_]+)\}" => |c| variable(c.1)],
            regex(|c: &Captures| variable(&c[1])),
            |g, out| out.push_str(variable(g.get(1))));
        Ok(Workload { name, ..workload })
    };
    Ok(vec![
        workload!("thumb", texts.with_thumbs(), r"\[thumb(\d+)\]",
            [r"\[thumb(\d+)\]" => |c| format!("<img src=\"thumbs/{}\">", c.1)],
            regex(|c: &Captures| format!("<img src=\"thumbs/{}\">", &c[1])),
            |g, out| ["<img src=\"thumbs/", g.get(1), "\">"].into_iter().for_each(|part| out.push_str(part))),
        env("env", &texts::config())?,
        env("env-short", "path = ${HOME}/projects/${USER}/build/${TARGET}/output.log")?,
        workload!("numbers", job_log, r"(\d+)",
            [r"(\d+)" => |c| tripled(c.1)],
            regex(|c: &Captures| tripled(&c[1]).to_string()),
            |g, out| write!(out, "{}", tripled(g.get(1))).unwrap_or_default()),
        workload!("date", job_log, r"(\d{4})-(\d{2})-(\d{2})" => "$3/$2/$1", regex, |g| [g.get(3), "/", g.get(2), "/", g.get(1)]),
        workload!("ipv4", ssh_log, r"\b(\d{1,3})\.(\d{1,3})\.\d{1,3}\.\d{1,3}\b" => "$1.$2.x.x", regex, |g| [g.get(1), ".", g.get(2), ".x.x"]),
        workload!("words", english, r"(\w)(\w+)" => "$2${1}ay", regex, |g| [g.get(2), g.get(1), "ay"]),
        workload!("words-ru", russian, r"(\w)(\w+)" => "$2${1}ay", regex, |g| [g.get(2), g.get(1), "ay"]),
        workload!("tags", html, "<[^>]+>" => "", regex, |_| []),
        workload!("href", html, r#"<a href="(.*?)">(.*?)</a>"# => "[$2]($1)", regex, |g| ["[", g.get(2), "](", g.get(1), ")"]),
        workload!("literal-short", "qwertyuiop__qwertyuiop__", "tyu" => "#", regex, |_| ["#"]),
        workload!("escape", html, r#"[&<>"']"#,
            ["&" => "&amp;", "<" => "&lt;", ">" => "&gt;", "\"" => "&quot;", "'" => "&#39;"],
            regex(|c: &Captures| entity(&c[0])),
            |g, out| out.push_str(entity(g.get(0)))),
        workload!("spaces", english, r"\s{2,}" => " ", regex, |_| [" "]),
        workload!("names", english, r"(?i)\b(sherlock|holmes|watson|lestrade)\b",
            [r"(?i)\b(sherlock|holmes|watson|lestrade)\b" => |c| c.1.to_uppercase()],
            regex(|c: &Captures| c[1].to_uppercase()),
            |g, out| out.push_str(&g.get(1).to_uppercase())),
        workload!("hosts", ssh_log, r"([\w-]+)\.((?:[\w-]+\.)+)(com|net|org)\b" => "x.$2$3", regex, |g| ["x.", g.get(2), g.get(3)]),
        workload!("no-match", english, r"([\w.+-]+)@([\w-]+)\.example" => "$2", regex, |g| [g.get(2)]),
        workload!("thousands", job_log, r"(?<=\d)(?=(?:\d{3})+\b)" => ",", fancy, |_| [","]),
        workload!("doubled", english, r"\b(\w+) \1\b" => "$1", fancy, |g| [g.get(1)]),
        workload!("emphasis", texts.with_stars(), r"\*(\*?)(.*?)\1\*",
            [r"\*(\*?)(.*?)\1\*" => |c| ("<", tag(c.1), ">", c.2, "</", tag(c.1), ">")],
            fancy(|c: &fancy_regex::Captures<str>| format!("<{0}>{1}</{0}>", tag(&c[1]), &c[2])),
            |g, out| ["<", tag(g.get(1)), ">", g.get(2), "</", tag(g.get(1)), ">"].into_iter().for_each(|part| out.push_str(part))),
    ])
}

pub fn run(workloads: Vec<Workload>) -> Result<Vec<Row>> {
    heading("workload | engine | time | × regex | × tuned | × PCRE2 JIT | floor, as a share");
    let mut rows = Vec::new();
    for Workload { name, text, engine, mut contenders } in workloads {
        let [ours, peers @ ..] = peers::agree_and_race(name, &mut contenders, &text)?;
        let ratios @ [usual, tuned, pcre2, floor] = peers.map(|peer| peer / ours);
        println!(
            "| {name} | {engine:?} | {} | {usual:.1} | {tuned:.1} | {pcre2:.1} | {:.0}% |",
            show(ours),
            100.0 * floor
        );
        rows.push(Row { name, is_extended: engine == Engine::Backtracking, ratios });
    }
    let plain: Vec<_> = rows.iter().filter(|row| !row.is_extended).collect();
    if plain.len() > 1 {
        let mean = |peer: usize| mean(plain.iter().map(|row| row.ratios[peer]).collect());
        println!(
            "| **geometric mean of the first {}, no win above {CAP}** | | | **{:.1}** | **{:.1}** | **{:.1}** | |",
            plain.len(),
            mean(0),
            mean(1),
            mean(2)
        );
    }
    Ok(rows)
}
