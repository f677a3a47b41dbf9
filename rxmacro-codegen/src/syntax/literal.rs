//! A pattern or a template as it is written: a string, a byte string, a fragment, or `concat!` of
//! those and other literals.

use std::ops::Range;

use proc_macro2::{Group, Span, TokenTree};
use rxmacro_syntax::message::Problem;
use rxmacro_syntax::message::carets;
use syn::Lit;

use super::{Fragments, is_punct, is_word, unwrapped};
use crate::diagnostic::Diagnostic;

pub struct Literal {
    pub parts: Vec<Part>,
    pub is_bytes: bool,
    first: Span,
    last: Span,
}

pub struct Part {
    pub value: Vec<u8>,
    origin: Origin,
}

enum Origin {
    String(proc_macro2::Literal),
    /// With the first and the last span of its call.
    Fragment(Span, Span),
    Other,
}

impl Part {
    pub fn is_fragment(&self) -> bool {
        matches!(self.origin, Origin::Fragment(..))
    }
}

impl Literal {
    /// Whether the tokens begin with a string or with `concat!`.
    pub fn starts(tokens: &[TokenTree]) -> bool {
        match &unwrapped(&tokens[..tokens.len().min(1)])[..] {
            [TokenTree::Literal(token)] => {
                token.to_string().trim_start_matches(['b', 'c', 'r', '#']).starts_with('"')
            }
            [word, rest @ ..] => {
                let next = rest.first().or(tokens.get(1));
                is_word(word, "concat") && next.is_some_and(|next| is_punct(next, '!'))
            }
            [] => false,
        }
    }

    /// `None` if the tokens are something else. A template has no `fragments`.
    pub fn parse(
        tokens: &[TokenTree],
        mut fragments: Option<&mut Fragments<'_>>,
    ) -> Option<Result<Literal, Diagnostic>> {
        let is_one = match tokens {
            [TokenTree::Literal(token)] => {
                misspelt(token).is_some()
                    || matches!(Lit::new(token.clone()), Lit::Str(_) | Lit::ByteStr(_))
            }
            _ => {
                concat_arguments(tokens).is_some()
                    || (fragments.is_some() && Fragments::call(tokens).is_some())
            }
        };
        let (first, last) = (tokens.first()?.span(), tokens.last()?.span());
        let mut literal = Literal { parts: Vec::new(), is_bytes: false, first, last };
        is_one.then(|| literal.append(tokens, &mut fragments).map(|()| literal))
    }

    fn append(
        &mut self,
        tokens: &[TokenTree],
        fragments: &mut Option<&mut Fragments<'_>>,
    ) -> Result<(), Diagnostic> {
        let tokens = &unwrapped(tokens)[..];
        if let Some(arguments) = concat_arguments(tokens) {
            let arguments = Vec::from_iter(arguments.stream());
            let mut parts =
                arguments.split(|token| is_punct(token, ',')).filter(|part| !part.is_empty());
            return parts.try_for_each(|part| self.append(part, fragments));
        }
        let refusal = || {
            let help = "the text must be known while this macro runs, which is before constants \
                        and other macros have values; a shared part of a pattern is declared as \
                        `pattern! { macro name = r\"…\"; }`";
            Diagnostic::over(tokens, "expected a literal", help)
        };
        let (token, origin) = match (tokens, fragments, Fragments::call(tokens)) {
            ([TokenTree::Literal(token)], ..) => (token, Origin::String(token.clone())),
            ([first, .., last], Some(fragments), Some(path)) => {
                let Some(text) = fragments.text(path) else { return Ok(()) };
                (text, Origin::Fragment(first.span(), last.span()))
            }
            ([word], ..) if is_word(word, "true") || is_word(word, "false") => {
                self.parts.push(Part { value: word.to_string().into(), origin: Origin::Other });
                return Ok(());
            }
            _ => return Err(refusal()),
        };
        if let Some((is_bytes, value)) = misspelt(token) {
            self.is_bytes |= is_bytes;
            self.parts.push(Part { value: value.into(), origin: Origin::Other });
            return Ok(());
        }
        let lit = Lit::new(token.clone());
        let (value, origin) = match &lit {
            Lit::Str(_) | Lit::ByteStr(_) if !lit.suffix().is_empty() => {
                let help = "flags go inside the pattern, as in `(?i)`";
                return Err(Diagnostic::over(tokens, "a string takes no suffix", help));
            }
            Lit::Str(string) => (string.value().into(), origin),
            Lit::ByteStr(bytes) => (bytes.value(), origin),
            Lit::Char(c) => (c.value().to_string().into(), Origin::Other),
            Lit::Int(number) => (number.base10_digits().into(), Origin::Other),
            Lit::Float(number) => (number.base10_digits().into(), Origin::Other),
            _ => return Err(refusal()),
        };
        self.is_bytes |= matches!(lit, Lit::ByteStr(_));
        self.parts.push(Part { value, origin });
        Ok(())
    }

    pub fn value(&self) -> Vec<u8> {
        self.parts.iter().flat_map(|part| &part.value).copied().collect()
    }

    /// The offset in the value at which a part starts.
    pub fn start_of(&self, part: usize) -> usize {
        self.parts[..part].iter().map(|part| part.value.len()).sum()
    }

    /// The string or the fragment in which a problem starts, and the problem's place in that.
    fn locate(&self, problem: &Problem) -> Option<(&Part, Range<usize>)> {
        let place = problem.place.as_ref()?;
        let (mut start, mut found) = (0, None);
        for part in &self.parts {
            if start <= place.start && !matches!(part.origin, Origin::Other) {
                found = Some((part, place.start - start..place.end - start));
            }
            start += part.value.len();
        }
        found
    }

    pub fn is_in_fragment(&self, problem: &Problem) -> bool {
        self.locate(problem).is_some_and(|(part, _)| part.is_fragment())
    }

    /// Points at the problem's place: with a span inside the literal where the compiler has those,
    /// and else with carets in the message.
    pub fn report(&self, problem: &Problem) -> Diagnostic {
        let Problem { message, help, .. } = problem;
        let (source, place, first, last) = match self.locate(problem) {
            Some((Part { origin: Origin::String(token), .. }, place)) => {
                let source = token.to_string();
                // A literal that another macro made may have the span of other text.
                if token.span().source_text().is_some_and(|text| text == source)
                    && let Some(span) = token.subspan(carets::source_range(&source, place.clone()))
                {
                    return Diagnostic::at(span, message, help);
                }
                (source, place, token.span(), token.span())
            }
            Some((Part { origin: Origin::Fragment(first, last), value }, place)) => {
                let source = match str::from_utf8(value) {
                    Ok(text) => format!("r\"{text}\""),
                    Err(_) => proc_macro2::Literal::byte_string(value).to_string(),
                };
                (source, place, *first, *last)
            }
            _ => {
                return Diagnostic { last: self.last, ..Diagnostic::at(self.first, message, help) };
            }
        };
        let carets = carets::draw(&source, carets::source_range(&source, place));
        Diagnostic { last, ..Diagnostic::at(first, &format!("{message}\n{carets}"), help) }
    }
}

/// The arguments, if the tokens are a call of `concat!`, by that name or by its path.
fn concat_arguments(tokens: &[TokenTree]) -> Option<&Group> {
    let [path @ .., name, bang, TokenTree::Group(arguments)] = tokens else { return None };
    let path = String::from_iter(path.iter().map(TokenTree::to_string));
    let is_standard = path.is_empty()
        || ["std::", "core::", "alloc::"].contains(&path.strip_prefix("::").unwrap_or(&path));
    (is_standard && is_word(name, "concat") && is_punct(bang, '!')).then_some(arguments)
}

/// For a string with an escape that Rust does not have, such as `"\d"`: whether it is a byte string,
/// and what was meant. The compiler has reported it already, so to go on is to add no error.
fn misspelt(token: &proc_macro2::Literal) -> Option<(bool, String)> {
    let source = token.to_string();
    let quoted =
        source.strip_prefix('b').unwrap_or(&source).strip_prefix('"')?.strip_suffix('"')?;
    matches!(Lit::new(token.clone()), Lit::Verbatim(_))
        .then(|| (source.starts_with('b'), quoted.replace(r"\\", r"\")))
}
