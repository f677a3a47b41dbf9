//! Random texts: mostly short, and some longer than several vector registers.

use fastrand::Rng;

const PIECES: &[&str] = &[
    "a", "a", "a", "b", "b", "c", "ab", "abc", "A", "k", "\u{212A}", "1", "４", " ", " ", "-", "_",
    "\n", "\r\n", "\r", "é", "É", "ж", "日", "😀", "\u{A0}",
];

/// Latin-1, a character that is cut off, and a continuation byte after a whole character.
const INVALID: &[&[u8]] = &[b"\xE9", b"\xC3", b"\xE6\x97", b"\xFF\xA9"];

pub fn random(rng: &mut Rng, is_bytes: bool) -> Vec<u8> {
    // Few pieces make long runs and repeats likely.
    let kinds = [2, 4, 8, 40][rng.usize(..4)];
    let piece = |_| match rng.u8(..8) {
        0 if is_bytes => INVALID[rng.usize(..INVALID.len())],
        _ => PIECES[rng.usize(..PIECES.len())].as_bytes(),
    };
    let pieces: Vec<&[u8]> = (0..kinds).map(piece).collect();
    let mut text = Vec::new();
    for _ in 0..[1, 1, 1, 4][rng.usize(..4)] {
        if !text.is_empty() {
            // Filler shifts what follows to every alignment.
            text.extend(std::iter::repeat_n(*rng.choice(b"~z9 ").unwrap(), rng.usize(..70)));
        }
        let longest = if rng.u8(..10) == 0 { 40 } else { 14 };
        for _ in 0..rng.usize(..longest) {
            text.extend(pieces[rng.usize(..kinds)]);
        }
    }
    text
}
