//! One type for any rule, and one for any pattern.

mod pattern;
mod rewriter;
mod searcher;

pub use self::pattern::AnyPattern;
pub use self::rewriter::AnyRewriter;
