//! What a search gives: a [`Hit`], and the groups of a match in slots.

/// The start of a group that took no part.
pub(crate) const UNSET: usize = usize::MAX;

/// Room for the start and end of each group, and then for the matcher's own registers.
pub trait Slots: AsMut<[usize]> {
    const UNSET: Self;
}

impl<const N: usize> Slots for [usize; N] {
    const UNSET: Self = [UNSET; N];
}

/// The result of looking for a match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Hit {
    /// The groups are in the slots.
    Match {
        rule: usize,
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
