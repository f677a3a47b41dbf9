//! Holding the model to PCRE2, where the two are meant to agree.

use std::cell::RefCell;

use pcre2::bytes::{Regex, RegexBuilder};
use rxmacro_syntax::pattern::Pattern;

use crate::model::Spans;

/// What PCRE2 reads otherwise, or not at all.
const DIFFERENT: &[&str] =
    &["-R", "(?u", "(?-u", r"\b{", "(?U)", "(?i)", r"\P{Han}", "(?m", "(?s)"];

thread_local!(static LAST: RefCell<(String, Option<Regex>)> = RefCell::default());

/// Checks the first match of a pattern that has something `regex` lacks.
pub fn compare(pattern: &Pattern, text: &[u8], expected: Option<&Spans>) -> Result<(), String> {
    let source = &pattern.source;
    // A plain pattern ends a loop of empty rounds as `regex` does, and so may differ from PCRE2.
    let is_new = [r"\K", r"\R", r"\h", r"\Q"].iter().any(|escape| source.contains(escape));
    let is_alike = pattern.has_extensions || (is_new && !has_empty_round(&pattern.hir));
    // PCRE2 has one kind of line end at a time, and other ideas about bytes and symbols.
    let is_plain_text = !text.contains(&b'\r') && (text.is_ascii() || !pattern.is_bytes);
    if !is_alike || !is_plain_text || DIFFERENT.iter().any(|part| source.contains(part)) {
        return Ok(());
    }
    LAST.with_borrow_mut(|(last, regex)| {
        if last != source {
            let ours =
                format!("(*NO_START_OPT)(*NO_AUTO_POSSESS)(?J){}", source.replace('$', r"\z"));
            (*last, *regex) =
                (source.clone(), RegexBuilder::new().utf(true).ucp(true).build(&ours).ok());
        }
        // It refuses a look-behind without a bound.
        let Some(regex) = regex else { return Ok(()) };
        let mut slots = regex.capture_locations();
        let Ok(found) = regex.captures_read(&mut slots, text) else { return Ok(()) };
        let theirs = found
            .map(|_| Spans::from_iter((0..pattern.groups.len()).map(|group| slots.get(group))));
        COMPARED.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        match theirs.as_ref() == expected {
            true => Ok(()),
            false => Err(format!(
                "on \"{}\" PCRE2 gives {theirs:?}, and the reference {expected:?}",
                text.escape_ascii()
            )),
        }
    })
}

/// How many texts have been compared.
pub static COMPARED: std::sync::atomic::AtomicUsize = std::sync::atomic::AtomicUsize::new(0);

fn has_empty_round(hir: &regex_syntax::hir::Hir) -> bool {
    match hir.kind() {
        regex_syntax::hir::HirKind::Repetition(repeat)
            if repeat.sub.properties().minimum_len() == Some(0) =>
        {
            true
        }
        kind => kind.subs().iter().any(has_empty_round),
    }
}
