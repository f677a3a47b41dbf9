//! Telling UTF-16 that lacks a byte-order mark from UTF-8, as which much of it is valid.
//!
//! In UTF-16 every other byte names the script, and for alphabets that byte is a control character.
//! So the sign is a long streak of controls at every other place, near the start. Bytes are judged one
//! by one, so that the verdict does not depend on how they are cut, and they are held back only
//! once a streak looks like no text.

/// A streak this long is UTF-16. It is longer than the ten digits with a NUL after each.
const LONG_STREAK: usize = 12;
/// So is a streak that the input ends in, if it is this long or is all of the input.
const LONG_LAST_STREAK: usize = 6;
/// After this many bytes without a telling one, the input is not UTF-16.
const LONG_GAP: usize = 64;
/// Nor is it if this many bytes have had no long streak.
const HEAD: usize = 1024;

#[derive(Default)]
pub(super) struct Sniffer {
    seen: usize,
    /// The bytes since the last telling one.
    gap: usize,
    /// The NULs that the input so far ends in.
    nuls: usize,
    /// The streaks at even and at odd offsets.
    streaks: [Streak; 2],
}

#[derive(Clone, Copy, Default)]
struct Streak {
    controls: usize,
    telling: usize,
    /// The offset from which bytes are held back.
    suspect: Option<usize>,
}

/// Whether a control tells of Latin, Greek, Cyrillic, Hebrew, Arabic or Thai. Others, such as the
/// tab of Devanagari, also separate the fields of ordinary text.
fn is_telling(byte: u8) -> bool {
    matches!(byte, 0 | 3..=6 | 0x0E)
}

impl Sniffer {
    pub fn see(&mut self, byte: u8) {
        let offset = self.seen;
        self.seen += 1;
        self.gap = if is_telling(byte) { 0 } else { self.gap + 1 };
        self.nuls = if byte == 0 { self.nuls + 1 } else { 0 };
        let streak = &mut self.streaks[offset % 2];
        if self.nuls > 3 {
            // UTF-32 has three in a row; more are padding.
            self.streaks = Default::default();
        } else if byte >= b' ' {
            *streak = Streak::default();
        } else {
            streak.controls += 1;
            streak.telling += usize::from(is_telling(byte));
            if is_telling(byte) && (streak.telling > 1 || offset < 2) {
                streak.suspect.get_or_insert(offset);
            }
        }
    }

    pub fn is_utf16(&self) -> bool {
        self.streaks.iter().any(|streak| streak.controls >= LONG_STREAK && streak.telling > 0)
    }

    /// [`Self::is_utf16`], for an input that ends here.
    pub fn ends_as_utf16(&self) -> bool {
        let enough = (self.seen / 2).clamp(2, LONG_LAST_STREAK);
        self.seen.is_multiple_of(2)
            && self.streaks.iter().any(|streak| streak.controls >= enough && streak.telling > 1)
    }

    pub fn is_over(&self) -> bool {
        self.gap >= LONG_GAP || self.seen >= HEAD
    }

    /// How many of the last bytes must wait for the verdict.
    pub fn suspects(&self) -> usize {
        self.streaks
            .iter()
            .filter_map(|streak| streak.suspect)
            .min()
            .map_or(0, |first| self.seen - first)
    }
}
