//! Learning the text of the fragments that a pattern calls.
//!
//! A procedural macro cannot read another macro. So a fragment is a `macro_rules!` with a hidden arm,
//! which adds its text to its input and passes that to the macro named first:
//!
//! ```text
//! a! { MARK [b] [expand_rewrite] { input } }
//! b! { MARK [expand_rewrite] { input } "text of a" }
//! expand_rewrite! { MARK { input } "text of a" "text of b" }
//! ```
//!
//! The input is read twice: first to list the fragments, and then, in the same order, with their texts.

use proc_macro2::{Literal, TokenStream, TokenTree};

use super::{is_path, is_punct, spelling, unwrapped};

/// Any other macro has no arm for this token, and the compiler's error quotes it.
pub const MARK: &str = "only a fragment can stand here: pattern! { macro name = …; }";

/// What one of the two macros is given.
pub struct Input {
    /// The `$crate` that the wrapping macro puts first.
    pub krate: TokenStream,
    pub tokens: Vec<TokenTree>,
    /// What fragments have added.
    pub texts: Vec<TokenTree>,
}

impl Input {
    pub fn parse(input: TokenStream) -> Input {
        let mut tokens = Vec::from_iter(input);
        if let [TokenTree::Literal(_), TokenTree::Group(input), texts @ ..] = &tokens[..] {
            return Input { texts: texts.to_vec(), ..Input::parse(input.stream()) };
        }
        let krate = tokens.drain(..tokens.len().min(1)).collect();
        Input { krate, tokens, texts: Vec::new() }
    }
}

/// The fragments that have been met.
pub struct Fragments<'a> {
    texts: &'a [TokenTree],
    /// Each with its spelling.
    paths: Vec<(String, Vec<TokenTree>)>,
}

impl<'a> Fragments<'a> {
    pub fn new(texts: &'a [TokenTree]) -> Fragments<'a> {
        Fragments { texts, paths: Vec::new() }
    }

    /// The path, if the tokens are `path!()`.
    pub fn call(tokens: &[TokenTree]) -> Option<Vec<TokenTree>> {
        let [path @ .., bang, TokenTree::Group(arguments)] = tokens else { return None };
        let path = unwrapped(path);
        (is_punct(bang, '!') && arguments.stream().is_empty() && is_path(&path)).then_some(path)
    }

    /// `None` in the first reading.
    pub fn text(&mut self, path: Vec<TokenTree>) -> Option<&'a Literal> {
        // Each call is a level of macro recursion, so none is made twice. But `$crate` is spelt alike
        // for every crate.
        let spelt = spelling(&path.iter().cloned().collect());
        let known = self.paths.iter().position(|(known, _)| *known == spelt);
        let number = known.filter(|_| !spelt.starts_with('$')).unwrap_or_else(|| {
            self.paths.push((spelt, path));
            self.paths.len() - 1
        });
        match self.texts.get(number)? {
            TokenTree::Literal(text) => Some(text),
            _ => None,
        }
    }

    /// The paths of those whose texts have yet to be asked for.
    pub fn wanted(&self) -> Vec<&[TokenTree]> {
        self.paths.iter().filter(|_| self.texts.is_empty()).map(|(_, path)| &path[..]).collect()
    }
}
