//! `\X`: an extended grapheme cluster, spelt as the regular expression of UAX #29.
//!
//! That expression prefers the whole cluster, but would give a part back if what follows failed:
//! `\X\X` would match an `e` and its accent. An atomic group would make the pattern one that can fail.
//! Instead each place where a cluster could stop short has a *guard*, a bounded look-ahead for what
//! would continue it. Where [nothing can make it give back](is_final), the guards are left out.
//!
//! As in PCRE2, an Indic conjunct is not one cluster (GB9c).

use alloc::format;
use alloc::string::String;

use crate::pattern::token::{Kind, Token};

/// A line starts after `\r` unless `\n` follows, so this needs no guard.
const RETURN: &str = r"\r(?:\n|(?mR:^))";

/// The spelling of the `\X` at this place among the tokens. Each `(?!` in it starts a guard.
pub fn spell(tokens: &[Token<'_>], at: usize) -> String {
    if !tokens[at].flags.has('u') {
        return format!(r"(?:[^\r]|{RETURN})");
    }
    let is_guarded = !is_final(tokens, at);
    let not = |next: &str| if is_guarded { format!("(?!{next})") } else { String::new() };
    let all = |class: &str| format!("{class}*{}", not(class));

    let [l, v, t, lv, lvt, flag, prepend, extend, joiner, spacing, control] =
        ["L", "V", "T", "LV", "LVT", "RI", "Prepend", "Extend", "ZWJ", "SpacingMark", "Control"]
            .map(|value| format!(r"\p{{gcb={value}}}"));
    let (picture, control) = (r"\p{Extended_Pictographic}", format!(r"\n{control}"));
    let core = [
        format!(r"[^\r{control}{prepend}{l}{v}{t}{lv}{lvt}{flag}{picture}]"),
        format!("{picture}{}", all(&format!("(?:{extend}|{joiner}{picture})"))),
        format!("{flag}(?:{flag}|{})", not(&flag)),
        format!("(?:{l}*(?:[{v}{lv}]{}|{lvt})|{t}){}", all(&v), all(&t)),
        format!("{l}+{}", not(&format!("[{l}{v}{lv}{lvt}]"))),
    ];
    let (core, marks) = (core.join("|"), all(&format!("[{extend}{joiner}{spacing}]")));
    let lone_prepend = format!("{prepend}+{}", not(&format!(r"[^\r{control}]")));
    format!("(?-iU:{prepend}*(?:{core}){marks}|{lone_prepend}|[{control}]|{RETURN})")
}

/// Whether giving back could not lead to another match. That is so if only an end anchor follows the
/// `\X`, since none holds inside a cluster. It may be repeated by itself if one round is enough:
/// parts of clusters never reach farther than as many whole ones do.
fn is_final(tokens: &[Token<'_>], at: usize) -> bool {
    let is_extension = |token: &Token<'_>| {
        token.is_reference() || matches!(token.kind, Kind::Around { .. } | Kind::Atomic)
    };
    let opens = |token: &&Token<'_>| matches!(token.kind, Kind::Open | Kind::Group(_));
    // How many groups around it hold nothing else, as long as all that has closed is one of those.
    let mut wrappers = Some(tokens[..at].iter().rev().take_while(opens).count());
    let mut rest = tokens[at + 1..].iter().filter(|token| !token.is_ignored());
    while let Some(token) = rest.next() {
        match token.text {
            ")" => wrappers = wrappers.and_then(|count| count.checked_sub(1)),
            "*" | "+" | "?" if wrappers.is_some() => {}
            "{" if wrappers.is_some() => {
                let count = rest.by_ref().map(|token| token.text).take_while(|&text| text != "}");
                if !matches!(String::from_iter(count).split(',').next(), Some("0" | "1")) {
                    return false;
                }
            }
            "$" | r"\z" => wrappers = None,
            "|" => {
                let mut depth = 1;
                rest.find(|token| {
                    depth += i32::from(opens(token)) - i32::from(token.kind == Kind::Close);
                    depth == 0
                });
                wrappers = None;
            }
            _ => return false,
        }
    }
    !tokens.iter().any(is_extension)
}
