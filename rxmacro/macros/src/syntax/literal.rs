//! A pattern or a template as it is written: a string, a byte string, or `concat!` of literals.

use proc_macro2::{Span, TokenTree};
use rxmacro_syntax::carets;
use rxmacro_syntax::problem::Problem;
use syn::Lit;

use super::{is_punct, is_word, trailing_macro, unwrapped};
use crate::diagnostic::Diagnostic;

pub struct Literal {
    pub value: Vec<u8>,
    pub is_bytes: bool,
    /// The string tokens, each with the offset in `value` at which it starts.
    strings: Vec<(usize, proc_macro2::Literal)>,
    first: Span,
    last: Span,
}

impl Literal {
    /// Whether the tokens begin with one.
    pub fn starts(tokens: &[TokenTree]) -> bool {
        match &unwrapped(&tokens[..tokens.len().min(1)])[..] {
            [TokenTree::Literal(token)] => token.to_string().contains('"'),
            [word, ..] => is_word(word, "concat"),
            [] => false,
        }
    }

    /// `None` if the tokens are something else.
    pub fn parse(tokens: &[TokenTree]) -> Option<Result<Literal, Diagnostic>> {
        let is_one = match tokens {
            [TokenTree::Literal(token)] => {
                misspelt(token).is_some()
                    || matches!(Lit::new(token.clone()), Lit::Str(_) | Lit::ByteStr(_))
            }
            _ => matches!(trailing_macro(tokens, "concat"), Some((0, _))),
        };
        let (first, last) = (tokens.first()?.span(), tokens.last()?.span());
        let mut literal =
            Literal { value: Vec::new(), is_bytes: false, strings: Vec::new(), first, last };
        is_one.then(|| literal.append(tokens).map(|()| literal))
    }

    fn append(&mut self, tokens: &[TokenTree]) -> Result<(), Diagnostic> {
        let tokens = &unwrapped(tokens)[..];
        if let Some((0, arguments)) = trailing_macro(tokens, "concat") {
            let arguments = Vec::from_iter(arguments.stream());
            let mut parts =
                arguments.split(|token| is_punct(token, ',')).filter(|part| !part.is_empty());
            return parts.try_for_each(|part| self.append(part));
        }
        let refusal = || {
            let help = "the text must be known while this macro runs, which is before \
                        constants and other macros have values";
            Diagnostic::over(tokens, "expected a literal", help)
        };
        let token = match tokens {
            [TokenTree::Literal(token)] => token,
            [word] if is_word(word, "true") || is_word(word, "false") => {
                self.value.extend(word.to_string().bytes());
                return Ok(());
            }
            _ => return Err(refusal()),
        };
        if let Some((is_bytes, value)) = misspelt(token) {
            self.is_bytes |= is_bytes;
            self.value.extend(value.bytes());
            return Ok(());
        }
        let (start, lit) = (self.value.len(), Lit::new(token.clone()));
        match &lit {
            Lit::Str(string) => self.value.extend(string.value().bytes()),
            Lit::ByteStr(bytes) => self.value.extend(bytes.value()),
            Lit::Char(c) => self.value.extend(c.value().to_string().bytes()),
            Lit::Int(number) => self.value.extend(number.base10_digits().bytes()),
            Lit::Float(number) => self.value.extend(number.base10_digits().bytes()),
            _ => return Err(refusal()),
        }
        if matches!(lit, Lit::Str(_) | Lit::ByteStr(_)) {
            if !lit.suffix().is_empty() {
                let help = "flags go inside the pattern, as in `(?i)`";
                return Err(Diagnostic::over(tokens, "a string takes no suffix", help));
            }
            self.is_bytes |= matches!(lit, Lit::ByteStr(_));
            self.strings.push((start, token.clone()));
        }
        Ok(())
    }

    /// Points at the problem's place: with a span inside the literal where the compiler has those,
    /// and else with carets in the message.
    pub fn report(&self, problem: &Problem) -> Diagnostic {
        let Problem { place, message, help } = problem;
        let string = |place: &std::ops::Range<usize>| {
            self.strings.iter().rfind(|(start, _)| *start <= place.start)
        };
        let Some((place, (start, token))) =
            place.as_ref().and_then(|place| Some((place, string(place)?)))
        else {
            return Diagnostic { last: self.last, ..Diagnostic::at(self.first, message, help) };
        };
        let source = token.to_string();
        let range = carets::source_range(&source, place.start - start..place.end - start);
        // A literal that another macro made may have the span of other text.
        let is_as_written = token.span().source_text().is_some_and(|text| text == source);
        match token.subspan(range.clone()).filter(|_| is_as_written) {
            Some(span) => Diagnostic::at(span, message, help),
            None => Diagnostic::at(
                token.span(),
                &format!("{message}\n{}", carets::draw(&source, range)),
                help,
            ),
        }
    }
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
