//! The mistake of `${1:-default}` and `${1:+set:unset}`, as PCRE2 and shells have them.

use alloc::format;
use alloc::string::String;

use super::word;
use crate::message::Problem;
use crate::pattern::groups::{self, Group};

/// The length and the mistake, if the `${` at this offset starts a condition on a group. One on
/// another name, as in `${HOME:-/}`, is more likely meant as text.
pub fn refuse(template: &[u8], at: usize, groups: Option<&[Group]>) -> Option<(usize, Problem)> {
    let name = Some(word(&template[at + 2..])).filter(|name| !name.is_empty())?;
    let [b':', sign @ (b'-' | b'+'), rest @ ..] = &template[at + 2 + name.len()..] else {
        return None;
    };
    // A number gives the text even of a typed group, but a shared name has no one number.
    let (field, is_optional) = match groups.map(|all| (all, groups::find_all(all, name))) {
        None => (format!("c.{name}"), true),
        Some((groups, found)) => match found[..] {
            [] => return None,
            [only] => (format!("c.{only}"), groups[only].is_optional),
            [first, ..] => (format!("c.{name}"), groups[first].is_name_optional),
        },
    };
    let operands = &rest[..closing_brace(rest)?];
    let len = "${:-}".len() + name.len() + operands.len();

    let operands = String::from_utf8_lossy(operands);
    // References and escapes have no spelling in a string.
    let operands = if operands.contains(['$', '\\']) { "…" } else { &operands };
    let (set, unset) = operands.split_once(':').unwrap_or((operands, ""));
    let body = match (sign, is_optional) {
        (b'-', true) => format!("{field}.unwrap_or({operands:?})"),
        (b'-', false) => format!("if {field}.is_empty() {{ {operands:?} }} else {{ {field} }}"),
        (_, true) => format!("if {field}.is_some() {{ {set:?} }} else {{ {unset:?} }}"),
        (_, false) => format!("if {field}.is_empty() {{ {unset:?} }} else {{ {set:?} }}"),
    };
    let problem = Problem::at(
        at..at + len,
        format!("a template has no conditions such as `${{{name}:{}…}}`", char::from(*sign)),
        format!("use a closure such as `|c| {body}`\nhelp: for these characters, write `$${{`"),
    );
    Some((len, problem))
}

/// The offset of the first `}` that closes no `${`.
fn closing_brace(text: &[u8]) -> Option<usize> {
    let mut depth = 1;
    (0..text.len()).find(|&at| {
        depth += i32::from(text[at..].starts_with(b"${")) - i32::from(text[at] == b'}');
        depth == 0
    })
}
