//! The speed of `chunks`, `writer` and `reader`, beside `stream`.

use std::io::{self, BufRead, Write};

use rxmacro::{Rewriter, Rule, Sure, rewrite};
use rxmacro_harness::Result;
use rxmacro_harness::timing::{heading, race, show};

use crate::texts::Texts;

const LARGE: usize = 64 << 10;
const SMALL: usize = 5;

pub fn run(texts: &Texts) -> Result<()> {
    heading(&format!(
        "rule | text | stream | chunks, 64 KiB each | writer, 64 KiB each | reader | \
         one write of {SMALL} bytes"
    ));
    measure(r"`\d+` | log", &texts.job_log, rewrite!(r"\d+" => "#"))?;
    measure("`<[^>]+>` | HTML", &texts.html, rewrite!("<[^>]+>" => ""))?;
    measure(r"`pw=\S+`, no match | prose", &texts.english, rewrite!(r"pw=\S+" => "pw=?"))
}

/// Speeds are given as a share of that of `stream`.
fn measure(
    name: &str,
    text: &str,
    rule: Rewriter<impl Rule<Input = str, Outcome = Sure> + Copy>,
) -> Result<()> {
    let text = text.repeat(5_000_000 / text.len() + 1);
    let expected = rule.replace_into(&text, &mut String::new());
    let text = text.as_bytes();

    let stream = || Ok(rule.stream(text, io::sink())?);
    let chunks = || {
        let (mut chunks, mut output) = (rule.chunks(), Vec::new());
        for piece in text.chunks(LARGE) {
            chunks.push(piece, &mut output)?;
            output.clear();
        }
        Ok(chunks.finish(&mut output)?)
    };
    let write = |size| {
        let mut writer = rule.writer(io::sink());
        text.chunks(size).try_for_each(|piece| writer.write_all(piece))?;
        writer.try_finish().map(|()| writer.replacements())
    };
    let reader = || {
        let mut reader = rule.reader(text);
        while let len @ 1.. = reader.fill_buf()?.len() {
            reader.consume(len);
        }
        Ok(reader.replacements())
    };
    let mut ways: [&dyn Fn() -> io::Result<usize>; 5] =
        [&stream, &chunks, &|| write(LARGE), &reader, &|| write(SMALL)];
    for way in ways {
        if way()? != expected {
            return Err(format!("{name}: the counts differ").into());
        }
    }
    let [stream, large @ .., small] = race(ways.each_mut().map(|way| way as _));
    let shares = large.map(|way| format!("{:.0}%", 100.0 * stream / way)).join(" | ");
    let speed = text.len() as f64 / stream / 1e9;
    let small = show(small / text.len().div_ceil(SMALL) as f64);
    println!("| {name} | {speed:.2} GB/s | {shares} | {small} |");
    Ok(())
}
