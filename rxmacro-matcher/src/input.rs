//! What every engine takes and gives: an [`Input`], a [`SearchResult`], and the groups of a match in slots.

/// What to search. Assertions and look-around see all of the text, wherever a match may start.
#[derive(Clone, Copy)]
pub struct Input<'t> {
    pub text: &'t [u8],
    /// The first and the last place at which a match may start. Either may be past the text.
    pub first: usize,
    pub last: usize,
    /// Whether the text is the buffer of a stream, and more may come.
    pub is_partial: bool,
    /// If not, the slots of all groups but the whole match may be left with any values.
    pub reads_groups: bool,
}

impl Input<'_> {
    /// A whole text, in which a match may start at one place only.
    #[cfg_attr(optimized, inline(always))]
    pub fn at(text: &[u8], at: usize) -> Input<'_> {
        Input { text, first: at, last: at, is_partial: false, reads_groups: true }
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn is_anchored(&self) -> bool {
        // The first test is one that the compiler can often settle.
        self.last != usize::MAX && self.first == self.last
    }
}

/// The result of looking for the leftmost match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SearchResult {
    /// The groups are in the slots. `start` is that of the attempt, which only `\K` makes differ
    /// from that of the match.
    Match {
        rule: usize,
        start: usize,
    },
    Nothing,
    /// No match starts before `at`, and whether one starts there depends on text yet to come.
    Undecided {
        at: usize,
    },
    /// No match starts before `at`, and there the budget ran out.
    Exhausted {
        at: usize,
    },
}

/// The start of a group that took no part.
pub const UNSET: usize = usize::MAX;
