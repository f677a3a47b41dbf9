//! The warning for `\p{Emoji}`, which also has the ASCII characters that a keycap starts with.

use alloc::format;
use alloc::string::String;

use regex_syntax::hir::Hir;

use crate::message::Problem;
use crate::message::spelling::Spelling;
use crate::pattern::respell::Respelling;
use crate::pattern::token::{self, Kind, Token};

/// A whole class, or one token.
type Part<'a> = &'a [Token<'a>];

/// The first such property whose digits, `#` and `*` make a difference to the pattern.
pub fn keycap_bases(parts: &[Part<'_>]) -> Option<Problem> {
    parts.iter().enumerate().find_map(|(at, part)| {
        let token = part.iter().find(|token| has_keycap_bases(token))?;
        let narrowed = |token: &Token<'_>| match has_keycap_bases(token) {
            true => with(token, r"--\p{ASCII}"),
            false => token.text.into(),
        };
        if meaning(part, &narrowed) == as_written(part)
            || is_guarded(&parts[..at], &parts[at + 1..])
        {
            return None;
        }
        let verb = if is_negated(token) { "does not match" } else { "also matches" };
        Some(Problem::at(
            token.place(),
            format!(
                "`{}` {verb} the digits, `#` and `*`, since keycaps start with them",
                token.text
            ),
            format!(
                "if those are not to count as emoji, write `{}`; to keep the meaning, `{}`\n\
                 help: a flag or a joined emoji is several characters, which `\\X` matches as one",
                narrowed(token),
                with(token, r"0-9\#*")
            ),
        ))
    })
}

/// The name of a property is matched loosely, as in UAX #44.
fn has_keycap_bases(token: &Token<'_>) -> bool {
    let Some(name) = token.text.strip_prefix(r"\p").or(token.text.strip_prefix(r"\P")) else {
        return false;
    };
    let name = name.replace(|c: char| !c.is_ascii_alphanumeric(), "").to_ascii_lowercase();
    matches!(name.strip_prefix("is").unwrap_or(&name), "emoji" | "emojicomponent" | "ecomp")
}

fn is_negated(property: &Token<'_>) -> bool {
    property.text.starts_with(r"\P")
}

/// A class of the property and more items, which is negated if the property is.
fn with(property: &Token<'_>, items: &str) -> String {
    let negation = if is_negated(property) { "^" } else { "" };
    format!(r"[{negation}\p{}{items}]", &property.text[2..])
}

/// What a part matches alone, with each token spelt in this way.
fn meaning(part: Part<'_>, spell: &dyn Fn(&Token<'_>) -> String) -> Option<Hir> {
    let text = String::from_iter(part.iter().filter(|token| !token.is_ignored()).map(spell));
    let source = Spelling::of_pattern(text.as_bytes(), false);
    let tokens = token::tokens(&source.text, false).ok()?;
    regex_syntax::parse(&Respelling::new(&source, &tokens, &[], false).text).ok()
}

fn as_written(part: Part<'_>) -> Option<Hir> {
    meaning(part, &|token| token.text.into())
}

/// Whether the neighbours of a class may rule a bare digit out: by a second look at the same
/// character, or by asking for more than ASCII after it, as in `\p{Emoji}\x{FE0F}`.
fn is_guarded(before: &[Part<'_>], after: &[Part<'_>]) -> bool {
    let is_ahead = |kind| matches!(kind, Kind::Around { behind: false, .. });
    let mut before = before.iter().rev().filter(|part| !part[0].is_ignored()).map(|it| it[0].kind);
    let after = after.iter().filter(|part| !part[0].is_ignored());
    let is_condition = before.clone().next()
        == Some(Kind::Around { behind: false, negated: false })
        && after.clone().nth(1).is_some_and(|part| !matches!(part[0].text, "|" | ")"));

    // `(?!\d)\p{Emoji}`, and `\p{Emoji}(?<!\d)`.
    let follows_look_ahead = before.find(|&kind| !opens(kind)) == Some(Kind::Close)
        && opener(before).is_some_and(is_ahead);
    let mut after = after.skip_while(|part| matches!(part[0].text, ")" | "+"));
    let Some(next) = after.next() else { return follows_look_ahead };
    let precedes_look_behind = matches!(next[0].kind, Kind::Around { behind: true, .. });

    let starts_sequence = as_written(next)
        .is_some_and(|hir| hir.properties().minimum_len() > Some(1))
        && after.next().is_none_or(|part| !matches!(part[0].text, "?" | "*" | "{"));
    is_condition || follows_look_ahead || precedes_look_behind || starts_sequence
}

fn opens(kind: Kind<'_>) -> bool {
    matches!(kind, Kind::Open | Kind::Group(_) | Kind::Atomic | Kind::Around { .. })
}

/// The start of a group, given what comes before its `)` from last to first.
fn opener<'a>(mut backwards: impl Iterator<Item = Kind<'a>>) -> Option<Kind<'a>> {
    let mut depth = 1;
    backwards.find(|&kind| {
        depth += i32::from(kind == Kind::Close) - i32::from(opens(kind));
        depth == 0
    })
}

#[cfg(test)]
mod tests {
    use crate::pattern::parse;

    fn is_warned(pattern: &str) -> bool {
        let parsed = parse(pattern.as_bytes(), false);
        assert!(parsed.pattern.is_some(), "{pattern}");
        !parsed.warnings.is_empty()
    }

    #[test]
    fn every_spelling_gets_a_warning() {
        for pattern in [
            r"\p{Emoji}+",
            r"\p{ e-MOJI }",
            r"\p{Is_Emoji}",
            r"\P{Emoji}",
            r"[^\p{Emoji}\h]",
            r"[\p{ExtPict}\p{Emoji_Component}]",
            r"\p{EComp}",
            r"[\p{Emoji}--\d]",
            r"[\w\p{Emoji}]",
            r"(?x)[\p{Emoji}\x20 a]",
            r"\p{Emoji}\x{FE0F}?",
            r"\p{Emoji}\p{Emoji}",
            r"(?<!\w)\p{Emoji}(?!\w)",
            r"(?:(?=a)a)\p{Emoji}",
            r"\s(?=\p{Emoji})",
            r"\p{Emoji}|é",
        ] {
            assert!(is_warned(pattern), "{pattern}");
        }
    }

    #[test]
    fn a_pattern_that_deals_with_the_digits_gets_none() {
        for pattern in [
            r"[\p{Emoji}--\p{ASCII}]",
            r"[\p{Emoji}0-9\#*]",
            r"[^\p{Emoji}--\p{ASCII}]",
            r"[^\p{Emoji}0-9\#*]",
            r"[\p{Emoji}--[\d#*]]",
            r"[\p{Emoji}&&[^\x00-\x7F]]",
            r"[^\P{Emoji}\d#*]",
            r"(?![0-9#*])\p{Emoji}",
            r"(?x) (?! (?:\d|\#|\*) ) (\p{Emoji})",
            r"(\p{Emoji})(?<![0-9#*])",
            r"(?=\p{Emoji})[^\d#*]",
            r"\p{Emoji_Presentation}|\p{Emoji}\x{FE0F}",
            r"\p{Emoji}\p{Emoji_Modifier}",
            r"\Q\p{Emoji}\E",
        ] {
            assert!(!is_warned(pattern), "{pattern}");
        }
    }
}
