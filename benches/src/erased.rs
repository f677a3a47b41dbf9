//! What it costs to hold a rule as an `AnyRewriter`, or to parse it at run time.

use std::hint::black_box;

use rxmacro::{AnyRewriter, rewrite};
use rxmacro_harness::Result;
use rxmacro_harness::timing::{heading, show};

use crate::peers::{self, Replacer};
use crate::texts::Texts;

macro_rules! row {
    ($name:literal, $text:expr, $pattern:literal => $template:literal) => {{
        let rule = rewrite!($pattern => $template);
        row($name, $text, $pattern, $template, Box::new(move |text| rule.replace_all(text)), rule.into())
    }};
}

pub fn run(texts: &Texts) -> Result<()> {
    heading("workload | `rewrite!` | erased | parsed | regex");
    row!("literal-short", "qwertyuiop__qwertyuiop__", "tyu" => "#")?;
    row!("date", &texts.job_log, r"(\d{4})-(\d{2})-(\d{2})" => "$3/$2/$1")?;
    row!("words", &texts.english, r"(\w)(\w+)" => "$2${1}ay")?;
    row!("tags", &texts.html, "<[^>]+>" => "")
}

fn row(
    name: &str,
    text: &str,
    pattern: &str,
    template: &str,
    direct: Replacer<'_>,
    erased: AnyRewriter,
) -> Result<()> {
    let (parsed, regex) = (AnyRewriter::parse(pattern, template)?, peers::regex(pattern)?);
    let mut contenders: [Replacer<'_>; 4] = [
        direct,
        Box::new(|text| black_box(&erased).replace_all(text)),
        Box::new(|text| parsed.replace_all(text)),
        Box::new(|text| regex.replace_all(text, template)),
    ];
    let times = peers::agree_and_race(name, &mut contenders, text)?.map(show).join(" | ");
    println!("| {name} | {times} |");
    Ok(())
}
