//! The stages of each macro, in order.

use proc_macro2::TokenStream;

use crate::diagnostic::Diagnostics;
use crate::syntax::PatternInput;
use crate::{check, emit, syntax};

pub fn rewrite(input: TokenStream) -> TokenStream {
    let mut diagnostics = Diagnostics::default();
    let (krate, tokens) = syntax::split_crate(input);
    let rules = syntax::rules(&tokens, &mut diagnostics);
    let rewrite = check::rewrite(rules, &mut diagnostics);
    emit::rewrite(&emit::Runtime::new(krate), &rewrite, &diagnostics)
}

pub fn pattern(input: TokenStream) -> TokenStream {
    let (krate, tokens) = syntax::split_crate(input);
    let runtime = emit::Runtime::new(krate);
    let mut diagnostics = Diagnostics::default();
    match syntax::pattern_input(&tokens, &mut diagnostics) {
        PatternInput::Value(left) => {
            let pattern = check::lone_pattern(left, &mut diagnostics);
            emit::pattern_value(&runtime, pattern.as_ref(), &diagnostics)
        }
        PatternInput::Structs(items) => {
            let structs = items.into_iter().map(|(header, left, mut diagnostics)| {
                let pattern = check::lone_pattern(left, &mut diagnostics);
                emit::pattern_struct(&runtime, &header, pattern.as_ref(), &diagnostics)
            });
            structs.chain([emit::errors(&diagnostics)]).collect()
        }
    }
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
