//! One type for any rule, and one for any pattern.

mod closure;
#[cfg(feature = "serde")]
mod deserialize;
mod escape;
mod pattern;
mod replace;
mod rewriter;
mod searcher;

pub use self::closure::WithClosure;
pub use self::escape::escape;
pub use self::pattern::AnyPattern;
pub use self::replace::SureClosure;
pub use self::rewriter::{AnyRewriter, Constant};
