//! The run-time half of `rxmacro`. Depend on that crate: only what it re-exports is stable.
//!
//! Functions on the path of every match are marked `#[cfg_attr(optimized, inline(always))]`. In an
//! optimised build they dissolve into each rule, whose constants then prune them. In a debug build
//! they are compiled once, here, which keeps the user's build short.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod captures;
mod dictionary;
mod error;
mod found;
mod matcher;
mod outcome;
mod parse;
mod pattern;
mod position;
mod replacement;
mod rewriter;
mod rule;
mod scan;
mod sink;
#[cfg(feature = "std")]
mod stream;
mod text;
mod value;

pub use crate::captures::{Match, Span};
pub use crate::dictionary::{Dictionary, DictionaryError};
pub use crate::error::{Error, ErrorKind};
pub use crate::matcher::Engine;
pub use crate::outcome::{Fails, MayFail, Outcome, Sure};
pub use crate::pattern::{Editor, FindIter, Pattern, Split, TryFindIter, TrySplit};
pub use crate::replacement::{Replacement, display};
pub use crate::rewriter::Rewriter;
pub use crate::rule::{Recursive, Rule, SharedRule, Then};
pub use crate::sink::Sink;
pub use crate::text::Text;

/// What expansions refer to. None of it is stable.
#[doc(hidden)]
pub mod __private {
    pub use core::clone::Clone;
    pub use core::convert::identity;
    pub use core::fmt::{Debug, Formatter, Result as FmtResult};
    pub use core::format_args;
    pub use core::marker::PhantomData;
    pub use core::ops::Deref;
    pub use core::option::Option;
    pub use core::primitive::{str, u8, usize};
    pub use core::result::Result::{self, Ok};

    pub use crate::captures::{Match, Span, debug_captures};
    pub use crate::found::{Found, Output};
    pub use crate::matcher::{Compiled, Plan};
    pub use crate::outcome::{MayFail, Sure};
    pub use crate::parse::{Parse, Proven, Unparsed, Where};
    pub use crate::pattern::{Name, Pattern, Shape, pattern, shape};
    pub use crate::rewriter::with_budget;
    pub use crate::rule::rewriter;
    pub use crate::value::{Either, outlined};

    /// What a generated matcher has in scope.
    pub mod prelude {
        pub use core::cmp::Ord;
        pub use core::option::Option::{None, Some};

        pub use crate::matcher::{
            Budget, Class, Compiled, Context, Cursor, Fallback, Look, Plan, Reach, Seek, Stack,
            unicode,
        };
        pub use crate::scan::{Kind, Probe, Scan};
    }
}
