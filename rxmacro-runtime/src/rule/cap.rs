//! A limit that the user may have set.

use core::num::NonZeroUsize;

/// An `Option<usize>` in one word, since a rule must fit into an `AnyRewriter` with all its settings.
/// It holds one more than the limit, so `usize::MAX` comes back one lower; nothing reaches either.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cap(Option<NonZeroUsize>);

impl Cap {
    pub const UNSET: Cap = Cap(None);

    pub const fn new(limit: usize) -> Cap {
        Cap(NonZeroUsize::new(limit.saturating_add(1)))
    }

    #[inline]
    pub fn or(self, other: Cap) -> Cap {
        Cap(self.0.or(other.0))
    }

    #[inline]
    pub fn unwrap_or(self, default: usize) -> usize {
        self.0.map_or(default, |above| above.get() - 1)
    }
}
