//! The stages of each macro, in order.

use proc_macro2::{TokenStream, TokenTree};

use crate::diagnostic::Diagnostics;
use crate::emit::Runtime;
use crate::syntax::{Fragments, Input, Kind};
use crate::{check, emit, plan, syntax};

/// `rxmacro::rewrite!`, with `$crate` put first.
pub fn rewrite(input: TokenStream) -> TokenStream {
    let Input { krate, tokens, texts } = Input::parse(input);
    let runtime = Runtime::new(krate);
    let (mut fragments, mut diagnostics) = (Fragments::new(&texts), Diagnostics::default());
    let rules = syntax::rules(&tokens, &mut fragments, &mut diagnostics);
    emit::ask(&runtime, "expand_rewrite", &tokens, &[], &fragments.wanted()).unwrap_or_else(|| {
        let rewrite = check::rewrite(rules, &mut diagnostics);
        let plans = plan::rewrite(&rewrite, &diagnostics);
        emit::rewrite(&runtime, &rewrite, &plans, &diagnostics)
    })
}

/// `rxmacro::pattern!`, with `$crate` put first.
pub fn pattern(input: TokenStream) -> TokenStream {
    let Input { krate, tokens, texts } = Input::parse(input);
    let runtime = Runtime::new(krate);
    if let Some(declarations) = syntax::declarations(&tokens) {
        return declarations.map(|tokens| declaration(&runtime, tokens, &texts)).collect();
    }
    let (mut fragments, mut diagnostics) = (Fragments::new(&texts), Diagnostics::default());
    let left = diagnostics.ok(syntax::lone_left(&tokens, &[], &mut fragments));
    emit::ask(&runtime, "expand_pattern", &tokens, &[], &fragments.wanted()).unwrap_or_else(|| {
        let pattern = left.and_then(|left| check::lone_pattern(left, &mut diagnostics));
        let plans = plan::pattern(&pattern, &diagnostics);
        emit::pattern_value(&runtime, pattern.zip(plans), &diagnostics)
    })
}

/// Each declaration stands or falls alone.
fn declaration(runtime: &Runtime, tokens: &[TokenTree], texts: &[TokenTree]) -> TokenStream {
    let (mut fragments, mut diagnostics) = (Fragments::new(texts), Diagnostics::default());
    let Some((header, body)) = syntax::declaration(tokens, &mut diagnostics) else {
        return emit::errors(&diagnostics);
    };
    // So far the errors are about the header, and leave the item standing.
    let mut expansion = emit::errors(&std::mem::take(&mut diagnostics));
    let (mut left, mut variants) = (None, Vec::new());
    match header.kind {
        Kind::Enum => variants = syntax::variants(&header, &body, &mut fragments, &mut diagnostics),
        kind => {
            left = diagnostics.ok(syntax::definition(kind, &header.name, &body, &mut fragments))
        }
    }
    let wanted = fragments.wanted();
    if let Some(call) = emit::ask(runtime, "expand_pattern", tokens, &header.attributes, &wanted) {
        return call;
    }
    expansion.extend(match header.kind {
        Kind::Struct => {
            let pattern = left.and_then(|left| check::lone_pattern(left, &mut diagnostics));
            let plans = plan::pattern(&pattern, &diagnostics);
            emit::pattern_struct(runtime, &header, pattern.zip(plans), &diagnostics)
        }
        Kind::Enum => {
            let variants = check::variants(variants, &mut diagnostics);
            let plans = plan::pattern(variants.iter().map(|(_, typed)| typed), &diagnostics);
            emit::pattern_enum(runtime, &header, &variants, plans, &diagnostics)
        }
        Kind::Fragment => {
            let text = left.and_then(|left| check::fragment(left, &mut diagnostics));
            emit::fragment(&header, text.as_ref(), &diagnostics)
        }
    });
    expansion
}

#[cfg(test)]
mod tests {
    use std::{env, fs};

    use quote::quote;

    use super::*;

    /// Keeps expansions in view, so that a change to the generator can be reviewed. `SNAPSHOTS=overwrite`
    /// accepts new ones.
    fn assert_snapshot(name: &str, expansion: TokenStream) {
        let file = syn::parse2(quote!(fn main() { let _ = #expansion; })).unwrap();
        let (actual, path) = (prettyplease::unparse(&file), format!("snapshots/{name}.txt"));
        if env::var("SNAPSHOTS").is_ok_and(|value| value == "overwrite") {
            fs::write(&path, &actual).unwrap();
        }
        let words = |text: &str| text.split_whitespace().collect::<String>();
        assert!(
            words(&actual) == words(&fs::read_to_string(&path).unwrap()),
            "{path} is now:\n{actual}"
        );
    }

    /// The compiler shows identical errors once, but counts them all.
    #[test]
    fn each_mistake_is_one_error() {
        let errors =
            |expansion: TokenStream| expansion.to_string().matches("compile_error").count();
        assert_eq!(errors(rewrite(quote!(rxmacro "(" => |c| c.0, "[" => |c| c.0))), 2);
        assert_eq!(errors(pattern(quote!(rxmacro "("))), 1);
        assert_eq!(errors(pattern(quote!(rxmacro struct A = "("; macro a = "[";))), 2);
    }

    #[test]
    fn a_linear_rule_with_a_closure() {
        let rule =
            quote!(rxmacro r"\[thumb(?<id>\d{1,4})\]" where id: usize => |c| photos.get(c.id));
        assert_snapshot("thumb", rewrite(rule));
    }

    #[test]
    fn a_guarded_rule_with_a_template() {
        assert_snapshot(
            "host",
            rewrite(quote!(rxmacro r"((?:[a-z]+\.)+)(?:com|org)" => "${1}test")),
        );
    }
}
