//! Look-behind whose length varies, and the text that a stream must keep for it.

use super::{ByteSet, Cursor, IN, Reach};

/// How far before its start a match may look.
pub struct Context(pub Reach);

impl Context {
    pub const NONE: Context = Context(Reach { min: 0, max: 0, bytes: &[0; 256] });

    /// The first byte that a match at `at` or later can depend on.
    #[cfg(feature = "std")]
    pub(crate) fn start(&self, text: &[u8], at: usize) -> usize {
        // A word boundary looks at one character more. This also keeps `\A` from holding at the
        // front of a stream's buffer.
        self.0.step_back(text, at, 0).saturating_sub(4)
    }
}

/// The places at which the body of a look-behind may start.
pub struct Behind {
    end: usize,
    /// How far back the next one is, until there are no more.
    distance: Option<usize>,
    farthest_first: bool,
}

impl Cursor<'_> {
    /// Starts a look-behind. The nearest start is the quickest to find; the farthest gives groups
    /// the text they have in `fancy-regex`.
    #[cfg_attr(optimized, inline(always))]
    pub fn behind(&mut self, reach: &Reach, farthest_first: bool) -> Behind {
        let end = self.at;
        let distance = if farthest_first { end - reach.step_back(self.text, end, 0) } else { 0 };
        self.charge_scan(distance, 8);
        Behind { end, distance: Some(distance), farthest_first }
    }
}

impl Behind {
    /// Moves the cursor to the next place.
    #[cfg_attr(optimized, inline(always))]
    pub fn next(&mut self, c: &mut Cursor<'_>, reach: &Reach, starts: &ByteSet) -> bool {
        while let Some(distance) = self.distance {
            let at = self.end - distance;
            self.distance = if self.farthest_first {
                distance.checked_sub(1)
            } else {
                let reachable = at > 0 && reach.bytes[c.text[at - 1] as usize] == IN;
                (reachable && distance < reach.max).then_some(distance + 1)
            };
            c.charge_scan(usize::from(distance % 4 == 3), 1);
            if distance >= reach.min && (distance == 0 || starts[c.text[at] as usize] == IN) {
                return c.may_go_back() && c.rewind(at);
            }
        }
        false
    }
}
