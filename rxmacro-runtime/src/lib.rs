//! The run-time half of `rxmacro`. Depend on that crate: only what it re-exports is stable.
//!
//! The folders are layers, and each imports only from those before it: `text`, `failure`, `parse`,
//! `captures`, `output`, `rule`, `stream`, `api`. Below them all, `rxmacro-matcher` finds the matches.
//!
//! Functions on the path of every match are marked `#[cfg_attr(optimized, inline(always))]`. In an
//! optimised build they dissolve into each rule, whose constants then prune them. In a debug build
//! they are compiled once, here, which keeps the user's build short.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod api;
mod captures;
mod failure;
mod output;
mod parse;
mod rule;
mod stream;
mod text;

pub use crate::api::any::{AnyPattern, AnyRewriter, escape};
pub use crate::api::dictionary::{Dictionary, DictionaryBuilder, DictionaryError};
pub use crate::api::edits::{Edit, Edits, EditsIter};
pub use crate::api::pattern::{Editor, FindIter, Pattern, Split, TryFindIter, TrySplit};
pub use crate::api::rewriter::Rewriter;
pub use crate::api::streams::Chunks;
#[cfg(feature = "std")]
pub use crate::api::streams::{Reader, Writer};
pub use crate::captures::any::AnyCaptures;
pub use crate::captures::matched::{Match, Span};
pub use crate::failure::error::{Error, ErrorKind};
pub use crate::failure::outcome::{Fails, MayFail, Outcome, Sure};
pub use crate::failure::syntax::{SyntaxError, Warning};
pub use crate::output::case::with_case_of;
pub use crate::output::replacement::{Replacement, display};
pub use crate::output::sink::Sink;
pub use crate::rule::{Engine, Recursive, Rule, SharedRule, Then};
pub use crate::text::Text;
pub use crate::text::encoding::Encoding;

/// What expansions refer to. None of it is stable.
#[doc(hidden)]
pub mod __private {
    pub use alloc::vec::Vec;
    pub use core::clone::Clone;
    pub use core::convert::identity;
    pub use core::fmt::{Debug, Formatter, Result as FmtResult};
    pub use core::marker::PhantomData;
    pub use core::ops::{Deref, Range};
    pub use core::option::Option;
    pub use core::primitive::{str, u8, usize};
    pub use core::result::Result::{self, Ok};

    pub use rxmacro_matcher::backtrack::Attempt;
    pub use rxmacro_matcher::{Plan, prelude};

    pub use crate::api::pattern::{
        CompiledPattern, Name, NamedGroups, Pattern, pattern, pattern_type,
    };
    pub use crate::api::rewriter::{rewriter, with_budget};
    pub use crate::captures::found::Found;
    pub use crate::captures::matched::{Match, Span, debug_captures};
    pub use crate::captures::rounds::{List, Unrepeated, is_list, unrepeated};
    pub use crate::captures::typed::{Number, Parse, Proven, Unparsed, Where};
    pub use crate::failure::outcome::{MayFail, NeverFails, Sure, SureIfWanted, type_of};
    pub use crate::output::declared::{Declared, GroupTable, Reference};
    pub use crate::output::value::{Either, Output, Replaced, Written, outlined};
    pub use crate::rule::{Compiled, unit};

    /// What public signatures mention. `rxmacro` gives these pages in its documentation.
    pub mod signatures {
        pub use crate::api::any::{Constant, SureClosure, WithClosure};
        pub use crate::api::pattern::{CompiledPattern, Finder};
        pub use crate::captures::any::GroupKey;
        pub use crate::failure::outcome::{Fits, Join, PatternFits, SurePattern, SureRule};
        pub use crate::output::case::Cased;
        pub use crate::output::replacement::Displayed;
        pub use crate::output::value::{ClosureValue, MaybeReplacement};
        pub use crate::rule::{Compiled, SharedStages, Stages};
    }
}
