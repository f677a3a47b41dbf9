//! The time that it takes to parse a pattern, and lists of a thousand rules.

use std::collections::HashSet;

use rxmacro::{AnyPattern, AnyRewriter};
use rxmacro_harness::Result;
use rxmacro_harness::timing::{heading, mean, race, show};

use crate::peers::{self, Replacer};
use crate::texts::Texts;

/// From a plain word, for which `regex` builds no automaton, to the Unicode classes that cost it most.
const PATTERNS: [&str; 14] = [
    "error",
    "foo|bar|baz",
    "^[a-z][a-z0-9_-]*$",
    "[0-9a-f]{8}-[0-9a-f]{4}",
    "<[^>]+>",
    r"\$\{(.*?)\}",
    r"(?m)\s+$",
    r"(?i)\.(?:jpe?g|png|gif)$",
    r#""(?:[^"\\]|\\.)*""#,
    r"\[([^\]]+)\]\(([^)]+)\)",
    r"(\d{4})-(\d{2})-(\d{2})",
    r"^(\S+) (\S+) (WARN|ERROR) \[(.*?)\]",
    r"(?i)\b(user|uid)=\w+",
    r"[\w.+-]+@[\w-]+(?:\.[\w-]+)+",
];

pub fn run(texts: &Texts) -> Result<()> {
    patterns()?;
    words(&texts.english)
}

fn patterns() -> Result<()> {
    heading("pattern | to parse | to build a `Regex` | ratio");
    let mut ratios = Vec::new();
    for pattern in PATTERNS {
        AnyPattern::parse(pattern)?;
        let [ours, regex] = race([&mut || AnyPattern::parse(pattern).is_ok(), &mut || {
            peers::regex(pattern).is_ok()
        }]);
        let (name, ratio) = (pattern.replace('|', r"\|"), ours / regex);
        println!("| `{name}` | {} | {} | {ratio:.2} |", show(ours), show(regex));
        ratios.push(ratio);
    }
    println!("| **geometric mean** | | | **{:.2}** |", mean(ratios));
    Ok(())
}

/// The first thousand different words of five letters or more, on the first 200 kB of their text.
fn words(text: &str) -> Result<()> {
    let mut seen = HashSet::new();
    let words = text.split(|c: char| !c.is_ascii_alphabetic());
    let words = words.filter(|word| word.len() >= 5 && seen.insert(word.to_lowercase()));
    let (words, text) =
        (Vec::from_iter(words.take(1000)), &text[..text.floor_char_boundary(200_000)]);

    heading(
        "1,000 rules such as | `parse_all` | one alternation in regex | to parse | to build that",
    );
    for (before, after) in [("", ""), (r"(?i)\b", r"\b")] {
        let parse =
            || AnyRewriter::parse_all(words.iter().map(|it| (format!("{before}{it}{after}"), "#")));
        let build = || peers::regex(&format!("{before}(?:{}){after}", words.join("|")));
        let (name, ours, regex) = (format!("`{before}word{after}`"), parse()?, build()?);
        let mut contenders: [Replacer<'_>; 2] = [
            Box::new(|text| ours.replace_all(text)),
            Box::new(|text| regex.replace_all(text, "#")),
        ];
        let searching = peers::agree_and_race(&name, &mut contenders, text)?;
        let building = race([&mut || parse().is_ok(), &mut || build().is_ok()]);
        println!(
            "| {name} | {} |",
            [searching, building]
                .as_flattened()
                .iter()
                .map(|&it| show(it))
                .collect::<Vec<_>>()
                .join(" | ")
        );
    }
    Ok(())
}
