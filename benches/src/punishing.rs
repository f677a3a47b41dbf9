//! Inputs on which a plain backtracking matcher takes quadratic or exponential time.

use std::hint::black_box;

use rxmacro::rewrite;
use rxmacro_harness::Result;
use rxmacro_harness::timing::{heading, race, show};

use crate::peers;

macro_rules! cases {
    ($($pattern:literal on $unit:literal then $end:literal,)*) => {
        [$(($pattern, $unit, $end, (|text| rewrite!($pattern => "").replace_all(text).len()) as fn(&str) -> usize)),*]
    };
}

pub fn run() -> Result<()> {
    // The later ones end in what the pattern needs, so that no search for a literal rules them out.
    let cases = cases![
        "<[^>]+>" on "<" then "",
        r"\$\{(.*?)\}" on "${" then "",
        r"\s+$" on " " then "x",
        "(a+)+b" on "a" then "",
        "(a|aa)+b" on "a" then "",
        r"(\w+)\s*=\s*(\w+);" on "a" then "=",
        r"(?:\w+\.)+com" on "a." then "",
        r"\$\{(.*?)\}" on "${" then "\n}",
        r"(?m)\s+$" on " " then "x",
        "(a+)+b" on "a" then "cab",
        "(a|aa)+b" on "aaaaaaaaaaaac" then "ab",
        r"(?:\w+\.)+com" on "a." then ".a.com",
    ];
    heading(
        "pattern | text | 100 kB | 1 MB | 10 MB | worst growth for 10 × the text | worst time ÷ regex",
    );
    for (pattern, unit, end, ours) in cases {
        let regex = peers::regex(pattern)?;
        let mut times = Vec::new();
        for size in [100_000, 1_000_000, 10_000_000] {
            let text = unit.repeat(size / unit.len()) + end;
            let mut theirs = || regex.replace_all(black_box(&text), "").len();
            if ours(&text) != theirs() {
                return Err(format!("{pattern}: the outputs differ").into());
            }
            times.push(race([&mut || ours(black_box(&text)), &mut theirs]));
        }
        let growth = times.windows(2).map(|pair| pair[1][0] / pair[0][0]).fold(0.0, f64::max);
        let against = times.iter().map(|[ours, theirs]| ours / theirs).fold(0.0, f64::max);
        let shown: Vec<_> = times.iter().map(|[ours, _]| show(*ours)).collect();
        let end =
            if end.is_empty() { String::new() } else { format!(", then `{}`", end.escape_debug()) };
        println!(
            "| `{}` | `{unit}`…{end} | {} | {growth:.1} | {against:.2} |",
            pattern.replace('|', r"\|"),
            shown.join(" | ")
        );
    }
    Ok(())
}
