//! Expansions in unfriendly surroundings. Clippy sees these too.

#![forbid(
    unsafe_code,
    missing_docs,
    missing_debug_implementations,
    unused_qualifications,
    unreachable_pub,
    unused_results,
    unused_lifetimes,
    single_use_lifetimes,
    trivial_casts,
    elided_lifetimes_in_paths,
    non_snake_case,
    non_camel_case_types,
    unused_imports,
    unused_variables,
    unused_parens,
    unused_braces,
    unused_mut,
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic
)]
#![deny(warnings, clippy::pedantic)]

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;
use core::str::FromStr;

use crate::{pattern, rewrite};

pattern! {
    /// A public struct, with groups that nobody reads.
    pub struct Setting = r"(?<camelCase>\w+)=(?<Unused>\d{1,2})?(?<type>!)?" where Unused: u8;

    #[derive(Clone, Debug)]
    #[allow(deprecated)]
    struct Unused = "(?<never>$x)";

    /// On its way out.
    #[deprecated]
    pub struct Old = "(?<x>x)";

    struct Private = r"(?<never_read>x)(?:a|ab)+(?<=(b)|c+)\2";

    /// A public fragment.
    pub macro number = r"\d+";
    /// One that is made of others.
    pub macro range = concat!("(?<from>", number!(), ")", dots!(), "(?<to>", number!(), ")");
    macro dots = r"\.\.";
    macro unused = "x";
    /// On its way out.
    #[deprecated]
    pub macro old = "x";

    /// A struct of a fragment.
    pub struct Range = range!() where from: String;

    /// A public enum, with variants that are named like the runtime's own types.
    #[non_exhaustive]
    pub enum Token {
        /// With lists.
        Input = r"(?:(?<n>[0-7]{2})(?<sign>\X)?,)+" where n: Vec<u8 as oct>, sign: Vec<&str>,
        /// With a fragment.
        Captures = range!(),
        /// On its way out.
        #[deprecated]
        Outcome = "(a)(b)(c)(d)(e)(f)(g)(h)",
    }

    enum Unread { First = r"(?:(?<x>x)\1)+" where x: Vec<char>, Second = "y" }
}

/// With an enum, rounds and other bases.
#[must_use]
pub fn typed(text: &str) -> String {
    let tokens = rewrite!(Token => |token| match token {
        Token::Input(c) => c.n.into_iter().map(usize::from).sum(),
        other => other.start(),
    });
    let letters =
        rewrite!("(?:%(?<c>[0-9a-f]{2}))+" where c: Vec<char> as hex => |c| String::from_iter(c.c));
    let words = pattern!(r"(?:(?<word>\w+) ?)+" where word: Vec<&str>);
    let text = tokens.then(letters).replace_all(text);
    words.find(&text).map(|c| c.word.join("+")).unwrap_or_default()
}

/// With fragments, and with a struct's template and fields.
#[must_use]
pub fn shared(text: &str) -> String {
    let fields = rewrite!(Range => |Range { to, .. }| to);
    let rule =
        rewrite!(Range => "$to..$from").then(fields).then(rewrite!(number!() => |c| (c.0, '!')));
    rule.replace_all(text).into_owned()
}

/// Uses every kind of step, and every form of rule.
#[must_use]
pub fn everything(text: &str) -> String {
    let rule = rewrite!(
        r"(?i)(?<unusedGroup>one|two|three)(?:-(\w))*\b" => "1",
        r"<(?:a|ab){2,3}?.*?>(?:(x)|y)?" => |_| 2,
        r"(?<n>\d+)(?!\d)(?<=\d+)" where n: u8 => |c| format!("{}", c.n + 1),
        r"(?:\+|)*=" => |c| { let text = c.as_str(); format!("[{text}]") },
        r"(?>(q\1?)+)" => |c| c.1.parse::<u8>(),
    );
    let named = rewrite!(Setting => |c| c.camelCase).then(rewrite!(Private => |_| ""));
    rule.then(named).try_replace_all(text).unwrap_or_default().into_owned()
}

/// In a generic function.
#[must_use]
pub fn generic<T: FromStr<Err: Display> + Display>(text: &str) -> Option<(T, String)> {
    let first = pattern!(r"(?<n>\d+)" where n: T).try_find(text).ok()??;
    let rule = rewrite!(r"(?<n>\d+)" where n: T => |c| format!("<{}>", c.n));
    Some((first.n, rule.try_replace_all(text).ok()?.into_owned()))
}

macro_rules! wrap {
    ($pattern:literal, $name:ident: $type:ty, $closure:expr) => {
        rewrite!(concat!("<", $pattern, ">") where $name: $type => $closure, "(?<own>_)" => |c| (c.own, c.own))
    };
}

/// Inside `macro_rules!`, and inside one another.
#[must_use]
pub fn nested(text: &str) -> String {
    let rule = wrap!(r"(?<n>\d):(?<rest>\w+)", n: u8, |c| {
        rewrite!("(?<rest>[aeiou])" => |inner| (inner.rest, c.n)).replace_all(c.rest)
    });
    rule.replace_all(text).into_owned()
}

/// Beside variables with the names of the expansion's own.
#[must_use]
pub fn variables(text: &str) -> String {
    let (found, out, value, state, stack) = (1, 2, 3, 4, 5);
    let rule = rewrite!("a" => |_| format!("{found}{out}{value}"), "b" => |c| (c.0, state, stack));
    rule.replace_all(text).into_owned()
}

/// With no prelude, and other things under the standard names.
#[no_implicit_prelude]
#[allow(dead_code)]
pub mod shadowed {
    mod core {}
    mod std {}
    mod rxmacro {}
    struct Option;
    struct Result;
    struct String;
    struct Captures;
    struct Matcher;
    struct Span;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    trait Clone {}
    trait Debug {}
    const PLAN: u8 = 7;
    #[allow(non_upper_case_globals)]
    static out: u8 = 0;

    crate::pattern!(struct Pair = r"(?<key>\w)=(?<n>\d+)?" where n: u8;);

    /// The closures see the names of this module, not those of the expansion.
    #[must_use]
    pub fn run(text: &str) -> ::alloc::string::String {
        let own = crate::rewrite!(r"(?<x>a)(?:b|bc)*d" => |c| { let (Captures, Matcher) = (Captures, Matcher); (c.x, PLAN) }, "z" => "$0$0");
        let chain = own.then(crate::rewrite!(Pair => |c| c.n));
        let text = chain.try_replace_all(text).unwrap_or_default();
        let found = crate::pattern!(r"(?<all>.+)(x)?").find(&text);
        ::alloc::borrow::ToOwned::to_owned(found.map_or("", |c| c.all))
    }
}

#[test]
fn the_expansions_also_work() {
    assert_eq!(everything("TWO-a <aab> 8 +="), "1 2 9 [+=]");
    assert_eq!(generic::<u8>("a 07"), Some((7, "a <7>".into())));
    assert_eq!(nested("<2:hello> _"), "he2llo2 __");
    assert_eq!(typed("10,01, 1..2 %61%62"), "9+7+ab");
    assert_eq!(shared("1..2"), "1!");
    assert_eq!(variables("ab"), "123b45");
    assert_eq!(shadowed::run("abcd z k=5"), "a7 zz 5");
}
