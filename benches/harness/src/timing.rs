//! Timing contenders side by side.

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 15;
const BATCH: Duration = Duration::from_millis(6);

/// The seconds that one call of each takes: the median over batches. The contenders take turns, so
/// that a slow moment of the machine is shared among them.
pub fn race<R, const N: usize>(mut contenders: [&mut dyn FnMut() -> R; N]) -> [f64; N] {
    let batch = |contender: &mut dyn FnMut() -> R, calls: u32| {
        let start = Instant::now();
        for _ in 0..calls {
            black_box(contender());
        }
        start.elapsed()
    };
    let calls = contenders.each_mut().map(|contender| {
        (0..24)
            .map(|power| 1 << power)
            .find(|&calls| batch(contender, calls) > BATCH)
            .unwrap_or(1 << 24)
    });
    let mut samples = [(); N].map(|()| Vec::new());
    for _ in 0..ROUNDS {
        for ((contender, calls), samples) in contenders.iter_mut().zip(calls).zip(&mut samples) {
            samples.push(batch(contender, calls).as_secs_f64() / f64::from(calls));
        }
    }
    samples.map(median)
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[(samples.len() - 1) / 2].midpoint(samples[samples.len() / 2])
}

/// No win counts for more than this in a mean, so that none rests on one outlier.
pub const CAP: f64 = 20.0;

/// The geometric mean of ratios, each of [`CAP`] at most.
pub fn mean(ratios: Vec<f64>) -> f64 {
    (ratios.iter().map(|ratio| ratio.min(CAP).ln()).sum::<f64>() / ratios.len() as f64).exp()
}

/// The result of one call, and its seconds.
pub fn timed<R>(call: impl FnOnce() -> R) -> (R, f64) {
    let start = Instant::now();
    (black_box(call()), start.elapsed().as_secs_f64())
}

pub fn show(seconds: f64) -> String {
    match seconds {
        ..1e-6 => format!("{:.0} ns", seconds * 1e9),
        ..1e-3 => format!("{:.1} µs", seconds * 1e6),
        _ => format!("{:.2} ms", seconds * 1e3),
    }
}

/// The head of a Markdown table whose columns are separated by `|`.
pub fn heading(columns: &str) {
    println!("\n| {columns} |\n|{}", " --- |".repeat(columns.split('|').count()));
}
