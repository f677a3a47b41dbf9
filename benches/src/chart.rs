//! The table of workloads as an SVG bar chart, on a logarithmic scale.

use crate::workloads::Row;

const LEFT: f64 = 110.0;
const TOP: f64 = 50.0;
const ROW: f64 = 28.0;
/// The width of a doubling.
const OCTAVE: f64 = 80.0;
const SERIES: [(&str, usize, &str); 2] =
    [("regex or fancy-regex", 0, "#2a6fb0"), ("PCRE2 JIT", 2, "#e08a1e")];

pub fn draw(rows: &[Row]) -> String {
    let bottom = TOP + ROW * rows.len() as f64;
    let x = |ratio: f64| LEFT + OCTAVE * (ratio.clamp(0.5, 128.0).log2() + 1.0);
    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="800" height="{}" font-family="sans-serif" font-size="12">"#,
            bottom + 30.0
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        format!(r#"<text x="{LEFT}" y="26" font-weight="bold">Times as fast as</text>"#),
    ];
    for ratio in (0..=7).map(|power| f64::from(1 << power)) {
        parts.push(format!(r##"<path d="M{} {TOP}V{bottom}" stroke="#ddd"/>"##, x(ratio)));
        parts.push(format!(
            r#"<text x="{}" y="{}" text-anchor="middle">{ratio}×</text>"#,
            x(ratio),
            bottom + 18.0
        ));
    }
    for (series, (label, _, colour)) in SERIES.iter().enumerate() {
        let left = LEFT + 140.0 + 180.0 * series as f64;
        parts.push(format!(r#"<rect x="{left}" y="16" width="11" height="11" fill="{colour}"/><text x="{}" y="26">{label}</text>"#, left + 16.0));
    }
    for (number, row) in rows.iter().enumerate() {
        let top = TOP + ROW * number as f64;
        parts.push(format!(
            r#"<text x="{}" y="{}" text-anchor="end">{}</text>"#,
            x(1.0) - 50.0,
            top + 16.0,
            row.name
        ));
        for (series, &(_, peer, colour)) in SERIES.iter().enumerate() {
            let (ratio, y) = (row.ratios[peer], top + 1.0 + 11.0 * series as f64);
            let (left, right) = (x(ratio.min(1.0)), x(ratio.max(1.0)));
            parts.push(format!(
                r#"<rect x="{left:.1}" y="{y}" width="{:.1}" height="10" fill="{colour}"/>"#,
                right - left
            ));
            parts.push(format!(
                r#"<text x="{:.1}" y="{}" font-size="10">{ratio:.1}</text>"#,
                right + 4.0,
                y + 9.0
            ));
        }
    }
    parts.join("\n") + "\n</svg>\n"
}
