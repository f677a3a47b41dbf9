//! What a `where` clause means for each group: how it is read, and whether that can fail.

use proc_macro2::TokenTree;
use rxmacro_planner::tree;
use rxmacro_syntax::pattern::groups::{self, Group};

use super::{Pattern, proof, radix};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{self, Base, Binding, List, is_punct, unwrapped};

pub struct GroupType {
    /// The first group with the name.
    pub group: usize,
    /// That of one value.
    pub ty: Vec<TokenTree>,
    pub reading: Reading,
    /// If the field has a value for each round: the path of `Vec` as it is written.
    pub list: Option<Vec<TokenTree>>,
    /// Whether all that each group with the name can match parses.
    pub is_proven: bool,
}

impl GroupType {
    /// Whether its values have a type of the user's choice.
    pub fn is_parsed(&self) -> bool {
        !matches!(self.reading, Reading::Text)
    }
}

/// How a text becomes a value.
#[derive(Clone, Copy)]
pub enum Reading {
    /// It stays as it is, in a list.
    Text,
    FromStr,
    Digits(Base),
    /// By `FromStr`, though the type is named `Vec`: the group cannot repeat. That is a mistake unless
    /// the type is the user's own, so the message is left to the compiler.
    Unrepeated,
}

/// Also tells the pattern, if it is sound, which lists it has.
pub fn check(
    bindings: Vec<Binding>,
    groups: &[Group],
    mut pattern: Option<&mut Pattern>,
    diagnostics: &mut Diagnostics,
) -> Vec<GroupType> {
    let (mut types, mut seen) = (Vec::new(), Vec::new());
    for binding in bindings {
        let (name, span) = (binding.group.to_string(), binding.group.span());
        let namesakes = groups::find_all(groups, &name);
        if namesakes.is_empty() {
            let message = format!("the pattern has no group named `{name}`");
            let help = groups::suggest(groups, &name, str::to_owned);
            diagnostics.errors.push(Diagnostic::at(span, &message, &help));
        } else if seen.contains(&name) {
            let message = format!("group `{name}` is given a type twice");
            diagnostics.errors.push(Diagnostic::at(span, &message, "keep one of them"));
        } else if let Some(pattern) = pattern.as_deref_mut()
            && let Some(ty) = diagnostics.ok(group_type(&binding, &namesakes, pattern))
        {
            let lint = |&group: &usize| match ty.reading {
                Reading::FromStr => radix::lint(pattern, group, &binding.group, &spelt(&ty.ty)),
                Reading::Digits(base) => radix::lint_digits(pattern, group, &binding.group, base),
                Reading::Text | Reading::Unrepeated => None,
            };
            diagnostics.warnings.extend(namesakes.iter().find_map(lint));
            pattern.lists.extend(ty.list.is_some().then_some(namesakes));
            types.push(ty);
        }
        seen.push(name);
    }
    types
}

fn group_type(
    Binding { group: name, ty, list, base }: &Binding,
    namesakes: &[usize],
    pattern: &Pattern,
) -> Result<GroupType, Diagnostic> {
    let group = namesakes[0];
    let item = list.as_ref().map_or(ty, |list| &list.item);
    let spelling = spelt(item);
    let reading = match base {
        Some(Base { name: base, .. }) if spelling.starts_with("Option<") => {
            return Err(Diagnostic::over(
                item,
                &format!("`as {base}` reads an integer or a `char`, not `{spelling}`"),
                "drop the `Option`: if the group can be absent, the macro adds it",
            ));
        }
        Some(base) if proof::is_no_number(&spelling) => {
            return Err(Diagnostic::over(
                item,
                &format!("`as {}` reads an integer or a `char`, not `{spelling}`", base.name),
                &format!("read an integer, as in `{name}: u64 as {}`, and convert it", base.name),
            ));
        }
        Some(base) => Reading::Digits(*base),
        None if list.is_some() && spelling.starts_with('&') => Reading::Text,
        None => Reading::FromStr,
    };
    if let Some(List { path, .. }) = list
        && !namesakes.iter().any(|&group| tree::can_repeat(&pattern.nodes, group))
    {
        if path.len() == 1 && base.is_none() {
            let (ty, reading) = (ty.clone(), Reading::Unrepeated);
            return Ok(GroupType { group, ty, reading, list: None, is_proven: false });
        }
        return Err(Diagnostic::over(
            ty,
            &format!("`Vec` is for every round of a group, but group `{name}` cannot repeat"),
            &format!(
                "for one value, write its type without the `Vec`; for a list, put the group inside \
                 a repeat, as in `(?:(?<{name}>…),?)+`"
            ),
        ));
    }
    let is_proven = match reading {
        Reading::Text => check_text(item, pattern.is_bytes).map(|()| true)?,
        _ => namesakes.iter().all(|&group| match base {
            Some(base) => proof::parses_in_radix(pattern, group, &spelling, base.radix),
            None => proof::parses(pattern, group, &spelling),
        }),
    };
    let list = list.as_ref().map(|list| list.path.clone());
    Ok(GroupType { group, ty: item.clone(), reading, list, is_proven })
}

/// The only reference that a round can be is one to the input.
fn check_text(item: &[TokenTree], is_bytes: bool) -> Result<(), Diagnostic> {
    let (text, kind) = if is_bytes { ("[u8]", "byte") } else { ("str", "text") };
    let tokens = unwrapped(item);
    let referent = match &tokens[1..] {
        [quote, _, referent @ ..] if is_punct(quote, '\'') => referent,
        referent => referent,
    };
    if spelt(referent) == text {
        return Ok(());
    }
    let message = format!("in a {kind} pattern, the text of a round is a `&{text}`");
    Err(Diagnostic::over(item, &message, &format!("write `Vec<&{text}>`, or `Vec<String>`")))
}

fn spelt(ty: &[TokenTree]) -> String {
    syntax::spelling(&ty.iter().cloned().collect())
}
