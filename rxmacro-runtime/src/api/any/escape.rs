//! Making a pattern of a text.

use alloc::string::String;
use core::fmt::Write;

/// A pattern that matches exactly this text.
///
/// It can be a part of a larger pattern, also under `(?x)`. In a class it stands for each of its
/// characters.
///
/// ```
/// use rxmacro::{AnyPattern, escape};
///
/// assert_eq!(escape("c++"), r"c\+\+");
/// let typed = AnyPattern::parse(&format!(r"(?xi) \b {}", escape("c++ 2.0")))?;
/// assert!(typed.is_match("C++ 2.0") && !typed.is_match("cc 210"));
/// # Ok::<(), rxmacro::SyntaxError>(())
/// ```
#[doc(alias("quote", "quotemeta", "preg_quote"))]
#[must_use]
#[inline]
pub fn escape(text: &str) -> String {
    let mut pattern = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        // Inside another class, `[:digit:]` would be a name.
        let is_special = regex_syntax::is_meta_character(c) || (at, c) == (0, ':');
        let _ = match c {
            _ if is_special => write!(pattern, r"\{c}"),
            _ if !c.is_whitespace() => pattern.write_char(c),
            '\0'..='\x7F' => write!(pattern, r"\x{:02X}", u32::from(c)),
            // With braces it is a character also where Unicode is off.
            _ => write!(pattern, r"\x{{{:X}}}", u32::from(c)),
        };
    }
    pattern
}
