//! The feature `serde`.

use std::collections::BTreeMap;

use rxmacro::{AnyPattern, AnyRewriter};
use serde::Deserialize;

#[test]
fn patterns_and_rules_come_from_toml_and_json() {
    #[derive(Deserialize)]
    struct Config {
        only: AnyPattern,
        rules: Vec<Named>,
    }

    #[derive(Deserialize)]
    struct Named {
        name: String,
        #[serde(flatten)]
        rule: AnyRewriter,
    }

    let toml = "only = '\\.css$'\n[[rules]]\nname = 'em'\npattern = '(\\d)px'\ntemplate = '$1$&'";
    let json = r#"{"only": "\\.css$", "rules": [{"template": "$1$&", "name": "em", "pattern": "(\\d)px"}]}"#;
    for config in [toml::from_str::<Config>(toml).unwrap(), serde_json::from_str(json).unwrap()] {
        let [Named { name, rule }] = &config.rules[..] else { panic!() };
        assert!(config.only.is_match("a.css") && !config.only.is_match("acss"));
        assert_eq!((&**name, &*rule.replace_all("2px"), rule.warnings().len()), ("em", "2$&", 1));
    }
}

#[test]
fn the_error_has_our_message() {
    let error = serde_json::from_str::<AnyPattern>(r#""(a""#).unwrap_err().to_string();
    assert!(error.starts_with(&AnyPattern::parse("(a").unwrap_err().to_string()), "{error}");

    for (json, expected) in [
        (r#"{"pattern": "(a)", "template": "$1px"}"#, "there is no group `1px`"),
        (r#"{"pattern": "a"}"#, "missing field `template`"),
        (r#"{"pattern": "a", "template": "", "flags": "i"}"#, "unknown field `flags`"),
        (r#""a""#, "expected a rule with a `pattern` and a `template`"),
    ] {
        let error = serde_json::from_str::<AnyRewriter>(json).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn the_error_lies_at_the_wrong_rule() {
    let rules = "[[rule]]\npattern = 'a'\ntemplate = ''\n[[rule]]\npattern = '('\ntemplate = ''";
    let error = toml::from_str::<BTreeMap<String, Vec<AnyRewriter>>>(rules).unwrap_err();
    assert_eq!(error.span().map(|span| span.start), rules.rfind("[[rule]]"));

    let patterns = "skip = ['a', '(']";
    let error = toml::from_str::<BTreeMap<String, Vec<AnyPattern>>>(patterns).unwrap_err();
    assert_eq!(&patterns[error.span().unwrap()], "'('");
}
