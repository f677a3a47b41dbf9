//! Reading patterns and rules with serde.

use alloc::string::String;

use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::{AnyPattern, AnyRewriter};

/// With the feature `serde`: a string, which is given to [`AnyPattern::parse`]. The error has the
/// message of the [`SyntaxError`](crate::SyntaxError).
impl<'de> Deserialize<'de> for AnyPattern {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        AnyPattern::parse(&String::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

/// With the feature `serde`: the strings `pattern` and `template`, which are given to
/// [`AnyRewriter::parse`]. The error has the message of the [`SyntaxError`](crate::SyntaxError). Any
/// other field is an error too; to keep your own beside these, use `#[serde(flatten)]`.
impl<'de> Deserialize<'de> for AnyRewriter {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields, expecting = "a rule with a `pattern` and a `template`")]
        struct Rule {
            pattern: String,
            template: String,
        }

        let Rule { pattern, template } = Rule::deserialize(deserializer)?;
        AnyRewriter::parse(&pattern, &template).map_err(D::Error::custom)
    }
}
