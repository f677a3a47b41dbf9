//! Reading patterns and rules with serde.
//!
//! They are parsed inside the visitors, where a format still knows the place to give an error.

use alloc::string::String;
use core::fmt;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::{AnyPattern, AnyRewriter};

/// With the feature `serde`: a string, which is given to [`AnyPattern::parse`]. The error has the
/// message of the [`SyntaxError`](crate::SyntaxError).
impl<'de> Deserialize<'de> for AnyPattern {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_string(PatternVisitor)
    }
}

/// With the feature `serde`: the strings `pattern` and `template`, which are given to
/// [`AnyRewriter::parse`]. The error has the message of the [`SyntaxError`](crate::SyntaxError). Any
/// other field is an error too; to keep your own beside these, use `#[serde(flatten)]`.
impl<'de> Deserialize<'de> for AnyRewriter {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct("AnyRewriter", &["pattern", "template"], RuleVisitor)
    }
}

struct PatternVisitor;

impl Visitor<'_> for PatternVisitor {
    type Value = AnyPattern;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a pattern in a string")
    }

    fn visit_str<E: Error>(self, pattern: &str) -> Result<AnyPattern, E> {
        AnyPattern::parse(pattern).map_err(E::custom)
    }
}

struct RuleVisitor;

impl<'de> Visitor<'de> for RuleVisitor {
    type Value = AnyRewriter;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a rule with a `pattern` and a `template`")
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<AnyRewriter, A::Error> {
        rule(MapAccessDeserializer::new(fields))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, fields: A) -> Result<AnyRewriter, A::Error> {
        rule(SeqAccessDeserializer::new(fields))
    }
}

fn rule<'de, D: Deserializer<'de>>(fields: D) -> Result<AnyRewriter, D::Error> {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Rule {
        pattern: String,
        template: String,
    }

    let Rule { pattern, template } = Rule::deserialize(fields)?;
    AnyRewriter::parse(&pattern, &template).map_err(D::Error::custom)
}
