//! Turns plain text with `[thumb2]` markers into HTML with images.
//!
//! `cargo run --example thumbnails [FILE]`

mod common;

use std::io;
use std::process::ExitCode;

use rxmacro::rewrite;

use crate::common::escape;

const SAMPLE: &str = "Our cat [thumb0] met the dogs [thumb1] & fled. No photo of that: [thumb9].\n";
const PHOTOS: [&str; 3] = ["cat.jpg", "rex & fido.jpg", "garden.jpg"];

fn run() -> common::Result {
    let html = rewrite!(
        // Four digits always fit, so the rule cannot fail. `None` keeps an unknown marker.
        r"\[thumb(?<id>\d{1,4})\]" where id: usize
            => |c| PHOTOS.get(c.id).map(|file| ("<img src=\"thumbs/", escape(file), "\">")),
        "[&<>]" => |c| escape(c.as_str()),
    );
    html.stream(common::input(SAMPLE.as_bytes())?, io::stdout().lock())?;
    Ok(())
}

fn main() -> ExitCode {
    common::exit(run())
}
