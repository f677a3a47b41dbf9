//! Timing our counters beside the peers, and the table of the results.

use std::hint::black_box;
use std::path::Path;

use super::definition::{self, Definition, Model};
use super::peers;
use crate::Result;
use crate::timing::{CAP, heading, mean, median, race, show};

/// Counts in one text, or in one line, with rxmacro.
pub enum Counter {
    Text(fn(&str) -> usize),
    Bytes(fn(&[u8]) -> usize),
}

/// Runs each benchmark that has a counter, and prints the table.
pub fn run(checkout: &Path, counters: &[(&str, Counter)]) -> Result<()> {
    heading("benchmark | time | × regex | × PCRE2 JIT");
    let (mut to_regex, mut to_pcre2) = (Vec::new(), Vec::new());
    for definition in definition::curated(checkout)? {
        let name = &definition.name;
        let Some((_, counter)) = counters.iter().find(|counter| counter.0 == name) else {
            continue;
        };
        let (ours, regex, pcre2) =
            time(&definition, counter).map_err(|error| format!("{name}: {error}"))?;
        let pcre2 = pcre2.map(|pcre2| pcre2 / ours);
        println!("| {name} | {} | {:.2} | {} |", show(ours), regex / ours, cell(pcre2));
        to_regex.push(regex / ours);
        to_pcre2.extend(pcre2);
    }
    let summary = |label: &str, of: fn(Vec<f64>) -> f64| {
        let [regex, pcre2] = [&to_regex, &to_pcre2]
            .map(|ratios| cell((!ratios.is_empty()).then(|| of(ratios.clone()))));
        println!("| **{label}** | | **{regex}** | **{pcre2}** |");
    };
    summary("geometric mean", mean);
    summary("median", median);
    summary("worst", |ratios| ratios.into_iter().fold(f64::INFINITY, f64::min));
    println!(
        "\n{} benchmarks ran, {} of them also with PCRE2, which is left out where it cannot take \
         the patterns or gives another count. In the mean no win counts for more than {CAP}.",
        to_regex.len(),
        to_pcre2.len()
    );
    Ok(())
}

fn cell(ratio: Option<f64>) -> String {
    ratio.map_or("–".into(), |ratio| format!("{ratio:.2}"))
}

/// The seconds for rxmacro, `regex` and perhaps PCRE2, once their counts are known to be right.
fn time(definition: &Definition, counter: &Counter) -> Result<(f64, f64, Option<f64>)> {
    let text = definition.text()?;
    let texts: Vec<&[u8]> = match definition.model {
        Model::Grep | Model::GrepCaptures => lines(&text).collect(),
        _ => vec![&text],
    };
    let ours: &mut dyn FnMut() -> usize = match *counter {
        Counter::Bytes(count) => &mut total(texts.clone(), count),
        Counter::Text(count) => {
            let texts = texts.iter().map(|text| str::from_utf8(text));
            &mut total(texts.collect::<std::result::Result<_, _>>()?, count)
        }
    };
    let regex = peers::regex(definition)?;
    let mut regex = total(texts.clone(), peers::count_with_regex(&regex, definition.model));
    let pcre2 = peers::count_with_pcre2(definition).map(|count| total(texts, count));

    let expected = definition.count()?;
    for (engine, count) in [("rxmacro", ours()), ("regex", regex())] {
        if count != expected {
            return Err(format!("{engine} counts {count}, and rebar expects {expected}").into());
        }
    }
    if let Some(mut pcre2) = pcre2
        && pcre2() == expected
    {
        let [ours, regex, pcre2] = race([ours, &mut regex, &mut pcre2]);
        return Ok((ours, regex, Some(pcre2)));
    }
    let [ours, regex] = race([ours, &mut regex]);
    Ok((ours, regex, None))
}

fn total<T: ?Sized>(texts: Vec<&T>, mut count: impl FnMut(&T) -> usize) -> impl FnMut() -> usize {
    move || black_box(&texts).iter().map(|text| count(text)).sum()
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = text.split_inclusive(|&byte| byte == b'\n');
    lines.map(|line| line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line))
}
