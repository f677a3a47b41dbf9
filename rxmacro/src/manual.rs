//! The manual: the whole language of rules, how it differs from others, and what it guarantees.

// These are the pages of the repository's `docs/`, each of which defines its links at its end. The first
// definition of a label counts, so those in `links.md` take their place here.

/// Patterns, captures, `where`, closures and templates.
///
#[doc = include_str!("links.md")]
#[doc = include_str!("../docs/rules.md")]
pub mod rules {}

/// The same jobs in `regex`, Java, PHP, Python and Ruby, and the real differences.
///
#[doc = include_str!("links.md")]
#[doc = include_str!("../docs/coming-from.md")]
pub mod coming_from {}

/// What is promised, the time bound, each limit, and the targets.
///
#[doc = include_str!("links.md")]
#[doc = include_str!("../docs/limits.md")]
pub mod limits {}
