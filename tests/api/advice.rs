//! What warnings and errors tell a user to write compiles in silence, and does what they say.

#![deny(deprecated)]

use rxmacro::{AnyPattern, AnyRewriter, pattern, rewrite};

#[test]
fn a_fragment_as_a_whole_class_or_a_whole_quote() {
    pattern! {
        macro digits = "0-9a-f";
        macro hex = "[0-9a-f]";
        macro dotted = r"\Qa.b\E";
    }
    #[expect(deprecated)]
    let warned = rewrite!(concat!("[", digits!(), "]+") => "#");
    assert_eq!(warned.replace_all("f(x) ? a : z"), "#x# # # # z");
    let advised = rewrite!(concat!("(?:", hex!(), "|_)+") => "#");
    assert_eq!(advised.replace_all("f_(x) ? a : z"), "#(x) ? # : z");
    assert_eq!(rewrite!(concat!(dotted!(), "!") => "#").replace_all("a.b! axb!"), "# axb!");
}

#[test]
fn hexadecimal_digits_as_hex() {
    #[expect(deprecated)]
    let warned = rewrite!("%(?<h>[0-9a-f]{2})" where h: u8 => |c| c.h);
    assert_eq!(warned.try_replace_all("%10").unwrap(), "10");
    assert!(warned.try_replace_all("%1f").is_err());

    let text = rewrite!("%(?<h>[0-9a-f]{2})" where h: u8 as hex => |c| c.h);
    assert_eq!(text.replace_all("%10 %1f"), "16 31");
    let bytes = rewrite!(b"%(?<h>[0-9a-f]{2})" where h: u8 as hex => |c| c.h);
    assert_eq!(*bytes.replace_all(b"%1f"), *b"31");
}

#[test]
fn emoji_without_ascii() {
    let text = "#1 *🦀©";
    assert_eq!(rewrite!(r"[\p{Emoji}--\p{ASCII}]" => "").replace_all(text), "#1 *");
    assert_eq!(rewrite!(r"[^\p{Emoji}--\p{ASCII}]" => "").replace_all(text), "🦀©");
    #[expect(deprecated)]
    let warned = rewrite!(r"\p{Emoji}" => "");
    assert_eq!(warned.replace_all(text), " ");
    assert_eq!(rewrite!(r"(?x)[\p{Emoji}0-9\#*]" => "").replace_all(text), " ");
}

#[test]
fn a_rule_that_keeps_its_match_for_skip() {
    let error = AnyPattern::parse("'.*?'(*SKIP)(*FAIL)|a").unwrap_err();
    assert!(error.to_string().contains("=> |_| None::<&str>`"), "{error}");
    let rule = rewrite!("'.*?'" => |_| None::<&str>, "a" => "b");
    assert_eq!(rule.replace_first("'a' a a"), "'a' b a");
}

#[test]
fn a_closure_for_a_condition_in_a_template() {
    macro_rules! advised {
        ($($pattern:literal, $template:literal => $closure:expr, $expected:literal;)*) => {$(
            let error = AnyRewriter::parse($pattern, $template).unwrap_err().to_string();
            assert!(error.contains(stringify!($closure)), "{error}");
            assert_eq!(rewrite!($pattern => $closure).replace_all("xy y"), $expected);
        )*};
    }
    advised! {
        "(x)?y", "${1:-a}" => |c| c.1.unwrap_or("a"), "x a";
        "(x)?y", "${1:+a:b}" => |c| if c.1.is_some() { "a" } else { "b" }, "a b";
        "(?<n>x*)y", "${n:-a:b}" => |c| if c.1.is_empty() { "a:b" } else { c.1 }, "x a:b";
        "(x*)y", "${1:+a}" => |c| if c.1.is_empty() { "" } else { "a" }, "a ";
    }
}
