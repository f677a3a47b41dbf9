//! The speed and the memory of `stream`, beside `replace_all`.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Read};
use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed};

use rxmacro::{Rewriter, Rule, Sure, rewrite};
use rxmacro_harness::Result;
use rxmacro_harness::timing::{heading, median, timed};

use crate::texts::Texts;

/// The system's allocator, which tracks the peak while `WATCHING` is set.
struct Watched;

#[global_allocator]
static ALLOCATOR: Watched = Watched;
static WATCHING: AtomicBool = AtomicBool::new(false);
static IN_USE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

#[inline]
fn count(bytes: isize) {
    if WATCHING.load(Relaxed) {
        PEAK.fetch_max(IN_USE.fetch_add(bytes, Relaxed) + bytes, Relaxed);
    }
}

// SAFETY: each call goes on to `System` unchanged.
unsafe impl GlobalAlloc for Watched {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    #[inline]
    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }

    #[inline]
    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { System.realloc(pointer, layout, size) }
    }
}

/// Gives a text several times over.
struct Repeated<'a> {
    text: &'a [u8],
    rest: &'a [u8],
    times: usize,
}

impl Read for Repeated<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() && self.times > 0 {
            (self.rest, self.times) = (self.text, self.times - 1);
        }
        self.rest.read(buffer)
    }
}

pub fn run(texts: &Texts) -> Result<()> {
    heading(
        "rule | text | size | stream | ÷ replace_all | ÷ replace_into, buffer reused | peak heap",
    );
    let one_line = |text: &str| text.replace(['\r', '\n'], " ");
    for (name, text) in
        [("log", texts.job_log.clone()), ("log, no line ends", one_line(&texts.job_log))]
    {
        measure(r"`\d+`", name, &text, rewrite!(r"\d+" => "#"))?;
    }
    for (name, text) in
        [("HTML", texts.html.clone()), ("HTML, no line ends", one_line(&texts.html))]
    {
        measure("`<[^>]+>`", name, &text, rewrite!("<[^>]+>" => ""))?;
    }
    Ok(())
}

fn measure(
    rule_name: &str,
    name: &str,
    text: &str,
    rule: Rewriter<impl Rule<Input = str, Outcome = Sure> + Copy>,
) -> Result<()> {
    for (size, label) in [(100_000_000, "100 MB"), (1_000_000_000, "1 GB")] {
        let times = size / text.len();
        let (whole, mut buffer) = (text.repeat(times), String::new());
        let expected = rule.replace_into(&whole, &mut buffer);
        let mut samples = [(); 3].map(|()| Vec::new());
        for _ in 0..3 {
            [&IN_USE, &PEAK].into_iter().for_each(|counter| counter.store(0, Relaxed));
            WATCHING.store(true, Relaxed);
            let (count, seconds) = timed(|| {
                rule.stream(Repeated { text: text.as_bytes(), rest: &[], times }, io::sink())
            });
            WATCHING.store(false, Relaxed);
            if count? != expected {
                return Err(format!("{rule_name}: the stream's count differs").into());
            }
            buffer.clear();
            samples[0].push(seconds);
            samples[1].push(timed(|| rule.replace_all(&whole)).1);
            samples[2].push(timed(|| rule.replace_into(&whole, &mut buffer)).1);
        }
        let [stream, all, into] = samples.map(median);
        let (speed, peak) = (whole.len() as f64 / stream / 1e9, PEAK.load(Relaxed) / 1000);
        println!(
            "| {rule_name} | {name} | {label} | {speed:.2} GB/s | {:.0}% | {:.0}% | {peak} kB |",
            100.0 * all / stream,
            100.0 * into / stream
        );
    }
    Ok(())
}
