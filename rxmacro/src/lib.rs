//! Regex rewrite rules that are checked, and compiled, at compile time.
//!
//! ```
//! let photos = ["cat.jpg", "dog.jpg"];
//! // `c.id` is a `usize`. A tuple is written part by part, and `None` keeps the match.
//! let thumbs = rxmacro::rewrite!(r"\[thumb(?<id>\d{1,4})\]" where id: usize
//!     => |c| photos.get(c.id).map(|file| ("<img src=\"thumbs/", file, "\">")));
//!
//! let html = thumbs.replace_all("[thumb1] [thumb7]");
//! assert_eq!(html, "<img src=\"thumbs/dog.jpg\"> [thumb7]");
//! ```
//!
//! A group that may be absent is an `Option`. A broken pattern, a misspelt group and a bad template
//! are compile errors. With `regex`, the template `"$1px"` silently gives nothing; here:
//!
//! ```text
//! error: there is no group `1px`
//!            "$1px"
//!             ^^^^
//!        help: for group `1` and then the text `px`, write `${1}px`
//! ```
//!
//! The matcher is generated code, with nothing to build at run time, so a rule can stand where it is used.
//!
//! # Three ways in
//! ```
//! use rxmacro::{AnyRewriter, pattern, rewrite};
//!
//! // To replace, `rewrite!`: with a template, or with a closure.
//! assert_eq!(rewrite!(r"(\d+)px" => "${1}em").replace_all("2px"), "2em");
//!
//! // To search, `pattern!`. Each group is a field of the match.
//! let size = pattern!(r"(?<n>\d{1,4})(?<unit>px|em)?" where n: u16).find("top: 12").unwrap();
//! assert_eq!((size.n, size.unit), (12, None));
//!
//! // Each of those has a type of its own. For a static, a table, or a pattern that
//! // comes at run time, there are `AnyRewriter` and `AnyPattern`.
//! static SQUEEZE: AnyRewriter = AnyRewriter::new(rewrite!(" +" => " "));
//! let filters = [SQUEEZE.clone(), AnyRewriter::parse("colour", "color")?];
//! assert_eq!(AnyRewriter::from_iter(filters).replace_all("a  colour"), "a color");
//! # Ok::<(), rxmacro::SyntaxError>(())
//! ```
//!
//! The manual has [the rule language](manual::rules), the way here
//! [from `regex`, Java, PHP, Python or Ruby](manual::coming_from), and the
//! [limits and guarantees](manual::limits). If you move a program, note that **CRLF mode is on**: `.`
//! stops at `\r`, and `(?m)$` holds before `\r\n`.
//!
//! # What to use
//! | to | use |
//! | --- | --- |
//! | replace matches | [`rewrite!`], which gives a [`Rewriter`] |
//! | see replacements before they are made, or map the output back to the input | [`Rewriter::edits`] |
//! | rewrite a file or a pipe of any size | [`Rewriter::stream`](Rewriter#method.stream) |
//! | push text through a rule, or wrap a reader or a writer | [`Rewriter::chunks`], [`Rewriter::reader`](Rewriter#method.reader), [`Rewriter::writer`](Rewriter#method.writer) |
//! | search, split, or replace from your own loop | [`pattern!`], which gives a [`Pattern`] |
//! | use one pattern in several places | a fragment or a struct, declared with [`pattern!`] |
//! | tell which of several patterns matched, or write a lexer | an enum, declared with [`pattern!`], and [`Pattern::match_at`] |
//! | keep a rule or a pattern in a `static`, a field or a `Vec` | [`AnyRewriter`], [`AnyPattern`] |
//! | use a pattern that is known only at run time | [`AnyRewriter::parse`], [`AnyRewriter::parse_all`], [`AnyPattern::parse`], [`escape`] |
//! | swap strings or whole words that are known only at run time | [`Dictionary`] |
//! | return a rule from a function | [`Rule`] |
//! | write your own type as a replacement | [`Replacement`] |
//!
//! # Features
//! `std` is on by default. Without it the crate needs only `core` and `alloc`, and has everything
//! but `Rewriter::stream`, `reader` and `writer`.
//!
//! `serde` is off by default. It implements `Deserialize` for [`AnyPattern`], from a string, and for
//! [`AnyRewriter`], from `{ pattern, template }`. It needs no `std`.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[doc(inline)]
pub use rxmacro_runtime::*;

#[cfg(all(doc, not(doctest)))]
pub mod manual;

/// The traits and types that signatures mention, but that a program never names.
///
/// This module exists only in the documentation. The compiler checks these bounds, and says what to
/// write if one does not hold.
#[cfg(doc)]
pub mod signatures {
    #[doc(inline)]
    pub use rxmacro_runtime::__private::signatures::*;
}

/// What expansions refer to. None of it is stable.
#[doc(hidden)]
pub mod __private {
    pub use core::primitive::bool;

    pub use rxmacro_macros::{pattern as expand_pattern, rewrite as expand_rewrite};
    pub use rxmacro_runtime::__private::*;
}

/// Makes a [`Rewriter`] of one or more rules.
///
/// ```text
/// rewrite!(rule, rule, …)
/// rule  = left [where group: Type [as hex], …] => right
/// left  = "…" | r"…" | b"…" | br"…" | fragment!()
///       | concat!(literals and fragments) | the name of a pattern! struct or enum
/// right = closure | "template"
/// ```
///
/// Several rules make one pass. The leftmost match wins, at the same place the earlier rule wins,
/// and no replacement is scanned again.
///
/// ```
/// let mut total = 0;
/// let tidy = rxmacro::rewrite!(
///     r"(?<d>\d\d)/(?<m>\d\d)/(?<y>\d{4})" => "$y-$m-$d",
///     r"(?<n>\d{1,6}) ?kB" where n: u32 => |c| { total += c.n; (c.n * 1000, " B") },
/// );
/// assert_eq!(tidy.replace_all("31/12/2025: 4 kB"), "2025-12-31: 4000 B");
/// assert_eq!(total, 4);
/// ```
///
/// # Patterns
/// The syntax and the matches are those of the `regex` crate, except that:
///
/// - CRLF mode is on: `.` stops at `\r`, and `(?m)$` holds before `\r\n`. `(?-R)` turns it off.
/// - `\K`, `\Q…\E`, `(?#…)`, `\R`, `\h`, `\H`, `\V`, `\N`, `\X` and `\e` work as in PCRE2, and the
///   branches of an alternation may share a group's name.
/// - So do these extensions: look-around, backreferences (`\1`, `\k<name>`), atomic groups,
///   possessive repeats (`a++`), `\Z`, and calls of a group (`(?0)`, `(?1)`, `(?&name)`).
/// - Other stacked quantifiers, such as `a**`, are an error.
///
/// Syntax that means something else in another dialect, such as `\<` in a pattern or `$&` in a
/// template, gets a warning. It comes as a deprecation, so `#[allow(deprecated)]` silences it.
///
/// A byte string makes a rule over `&[u8]`. There Unicode is off unless `(?u)` turns it on. The manual has
/// [the whole language](manual::rules).
///
/// # Closures
/// A closure gets a struct made for its pattern, with the methods of [`Match`].
///
/// | expression | type |
/// | --- | --- |
/// | `c.name` | `&str`, or `Option<&str>` if the group can be absent |
/// | `c.name` under `where name: T` | `T` or `Option<T>`, by `FromStr` |
/// | `c.name` under `where name: T as hex`, `as oct` or `as bin` | an integer, or a `char` by its code point |
/// | `c.name` under `where name: Vec<T>` | every round of a group that repeats; `T` may also be `&str`, `&[u8]` or `u8 as hex` |
/// | `c.0`, `c.1`, … | the whole match and the groups by number, always as text |
///
/// It returns a [`Replacement`]; or an `Option` of one, where `None` keeps the match; or a `Result`
/// of either, where `Err` ends the call. The closures of one `rewrite!` may all change the same
/// variable. They are all `move`, or none is.
///
/// # Templates
/// `$name`, `${name}`, `$1` and `${1}` are groups, and `$$` is a dollar sign. A `$` before anything
/// else is itself. A group that took no part is empty.
///
/// # Rules that can fail
/// A rule can fail if a closure returns `Result`, if a `where` type might not parse, if it is
/// [recursive](Rewriter::recursive), or if its pattern has one of the extensions above. Such a rule
/// has only the `try_` methods.
///
/// Three extensions do not count, unless the pattern has an endless loop whose body can be empty:
/// `\Z`; a possessive repeat of one class; and a look-around whose body matches at most 255 characters
/// and holds no capturing group, backreference, call or atomic group.
///
/// ```
/// let point = rxmacro::rewrite!(r"(?<=\d),(?=\d)" => ".");
/// assert_eq!(point.replace_all("1,5 or, 2"), "1.5 or, 2");
/// ```
///
/// ```compile_fail,E0277
/// // `\d+` may not fit. With `\d{1,4}` this would compile.
/// rxmacro::rewrite!(r"(?<n>\d+)" where n: u16 => |c| c.n / 2).replace_all("42");
/// ```
#[macro_export]
macro_rules! rewrite {
    ($($rules:tt)*) => {
        $crate::__private::expand_rewrite!($crate $($rules)*)
    };
}

/// Makes a [`Pattern`] for searching, or declares structs, enums and fragments.
///
/// Patterns, `where` and captures are as in [`rewrite!`].
///
/// ```
/// let words = rxmacro::pattern!(r"\w+");
/// assert_eq!(words.find_iter("to be").map(|c| c.as_str()).collect::<Vec<_>>(), ["to", "be"]);
/// ```
///
/// # Structs
/// A declared struct gives the captures a name that functions can take. It has one lifetime, that of
/// the text, and an associated function `pattern()`. In `rewrite!` it must be the only rule, with no
/// `where`.
///
/// ```
/// use rxmacro::{pattern, rewrite};
///
/// pattern! {
///     /// A size such as `640x480`.
///     pub struct Size = r"(?<w>\d{1,4})x(?<h>\d{1,4})" where w: u32, h: u32;
/// }
///
/// fn area(size: Size<'_>) -> u32 {
///     size.w * size.h
/// }
///
/// assert_eq!(Size::pattern().find("a 4x3 screen").map(area), Some(12));
/// assert_eq!(rewrite!(Size => |c| area(c)).replace_all("4x3 px"), "12 px");
/// assert_eq!(rewrite!(Size => "${w}×$h").replace_all("4x3 px"), "4×3 px");
/// ```
///
/// # Enums
/// An enum searches for several patterns in one pass: the leftmost match wins, and at the same place the
/// earlier variant. Each variant holds the captures of its own pattern. The enum has one lifetime,
/// `pattern()`, and the methods of the whole match: `as_str` or `as_bytes`, `range`, `start`, `end` and
/// `index`. It goes wherever a struct does, but takes no template.
///
/// ```
/// rxmacro::pattern! {
///     pub enum Colour {
///         Hex = "#(?<byte>[0-9a-f]{2}){3}" where byte: Vec<u8 as hex>,
///         Grey = r"grey\((?<level>\d{1,2})\)" where level: u8,
///         Named = r"\w+",
///     }
/// }
///
/// let colours = Colour::pattern().find_iter("#0080ff grey(5) pink").map(|colour| match colour {
///     Colour::Hex(c) => Ok(c.byte),
///     Colour::Grey(c) => Ok(vec![c.level; 3]),
///     Colour::Named(c) => Err(c.as_str()),
/// });
/// assert!(colours.eq([Ok(vec![0, 128, 255]), Ok(vec![5, 5, 5]), Err("pink")]));
/// ```
///
/// # Fragments
/// A fragment is checked where it is declared, and is imported with `use`, also from another crate.
/// It stands wherever a pattern's literal can. In `concat!` it is one unit, as if in `(?:…)`, and its
/// numbered backreferences and calls stay with its own groups. Elsewhere it is a string literal.
///
/// ```
/// use rxmacro::{pattern, rewrite};
///
/// pattern! {
///     macro unit = "px|em";
///     macro length = concat!(r"(?<n>\d{1,4})", unit!());
/// }
///
/// let double = rewrite!(length!() where n: u32 => |c| c.n * 2, unit!() => "?");
/// assert_eq!(double.replace_all("4em px"), "8 ?");
/// assert_eq!(unit!(), "px|em");
/// ```
#[macro_export]
macro_rules! pattern {
    ($($input:tt)*) => {
        $crate::__private::expand_pattern! { $crate $($input)* }
    };
}
