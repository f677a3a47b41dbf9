//! A pattern's groups: their numbers and names, and which can be absent.

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::limits;
use crate::message::Problem;
use crate::pattern::token::{Kind, Token};

#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub name: Option<String>,
    /// Whether there can be a match in which it takes no part.
    pub is_optional: bool,
    /// Whether there can be a match in which no group of its name takes part.
    pub is_name_optional: bool,
}

/// A name, which is one field of the captures. At most one of its groups takes part in a match.
#[derive(Debug, PartialEq)]
pub struct Name<'a> {
    pub name: &'a str,
    /// In rising order. There are several if the name stands in several branches of an alternation.
    pub numbers: Vec<usize>,
    /// Whether there can be a match in which none of them takes part.
    pub is_optional: bool,
}

/// Each name once, in the order of the pattern.
pub fn names(groups: &[Group]) -> Vec<Name<'_>> {
    let mut names: Vec<Name<'_>> = Vec::new();
    for (number, group) in groups.iter().enumerate() {
        let Some(name) = group.name.as_deref() else { continue };
        match names.iter_mut().find(|known| known.name == name) {
            Some(known) => known.numbers.push(number),
            None => names.push(Name {
                name,
                numbers: vec![number],
                is_optional: group.is_name_optional,
            }),
        }
    }
    names
}

/// What a capturing group of a checked pattern stands for. Its index is its place in a list of these.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Group(usize),
    Around {
        behind: bool,
        negated: bool,
    },
    Atomic,
    /// Its body is one letter, from whose translation the flags at that place can be read.
    Backref(usize),
    /// Matches the pattern of this group here; 0 is the whole pattern. Its body means nothing.
    Call(usize),
    /// `\K`: the match starts here. Its body means nothing.
    Keep,
}

impl Mark {
    pub(crate) fn is_extension(self) -> bool {
        !matches!(self, Mark::Group(_) | Mark::Keep)
    }
}

/// The groups, none of them known to be optional yet, and the places of their names.
pub(crate) fn list(tokens: &[Token<'_>]) -> Result<(Vec<Group>, Vec<Range<usize>>), Problem> {
    let named = tokens.iter().filter_map(|token| match token.kind {
        Kind::Group(name) => Some((name, token.place().end - 1)),
        _ => None,
    });
    limits::groups(named.clone().count())?;
    let group = |(name, end): (Option<&str>, usize)| {
        let place = end - name.map_or(0, str::len)..end;
        (Group { name: name.map(Into::into), is_optional: false, is_name_optional: false }, place)
    };
    Ok([(None, 0)].into_iter().chain(named).map(group).unzip())
}

pub(crate) fn check_names(groups: &[Group], places: &[Range<usize>]) -> Vec<Problem> {
    let check = |name: &Name<'_>| check_name(name.name, places[name.numbers[0]].clone());
    names(groups).iter().filter_map(check).collect()
}

fn check_name(name: &str, place: Range<usize>) -> Option<Problem> {
    let is_fit = |(at, c): (usize, char)| match at {
        0 => c == '_' || unicode_ident::is_xid_start(c),
        _ => unicode_ident::is_xid_continue(c),
    };
    let better = match name {
        "_" => "group".to_owned(),
        "self" | "Self" | "super" | "crate" => format!("{name}_"),
        _ if name.char_indices().all(is_fit) => return None,
        _ => name.char_indices().map(|(at, c)| if is_fit((at, c)) { c } else { '_' }).collect(),
    };
    let message =
        format!("`{name}` cannot name a group, because it cannot name a field of the captures");
    Some(Problem::at(place, message, format!("use another name, such as `{better}`")))
}

/// The group with this number, or the first with this name.
pub fn find(groups: &[Group], name: &str) -> Option<usize> {
    if name.bytes().all(|byte| byte.is_ascii_digit()) {
        return name.parse().ok().filter(|&number| number < groups.len());
    }
    groups.iter().position(|group| group.name.as_deref() == Some(name))
}

/// The group with this number, or all with this name.
pub fn find_all(groups: &[Group], name: &str) -> Vec<usize> {
    let Some(first) = find(groups, name) else { return Vec::new() };
    let others = (first + 1..groups.len()).filter(|&at| groups[at].name.as_deref() == Some(name));
    [first].into_iter().chain(others).collect()
}

/// What to write for an unknown name. `spell` shows a name as it is written at that place.
pub fn suggest(groups: &[Group], unknown: &str, spell: fn(&str) -> String) -> String {
    let known = names(groups);
    let names = || known.iter().map(|known| known.name);
    let distance = |name: &&str| edit_distance(&name.to_lowercase(), &unknown.to_lowercase());
    let Some(nearest) = names().min_by_key(distance) else {
        return format!("the pattern has no named groups; name one with `(?<{unknown}>…)`");
    };
    let all: Vec<String> = names().take(12).map(|name| format!("`{name}`")).collect();
    match all.len() {
        1 => format!("did you mean `{}`?", spell(nearest)),
        _ => format!("did you mean `{}`? The named groups are {}", spell(nearest), all.join(", ")),
    }
}

pub fn count(groups: &[Group]) -> String {
    match groups.len() - 1 {
        0 => "the pattern has no groups".to_owned(),
        1 => "the pattern has only group 1".to_owned(),
        last => format!("the pattern has groups 1 to {last}"),
    }
}

/// How many characters must be added, dropped, changed or swapped to turn one name into the other.
fn edit_distance(a: &str, b: &str) -> usize {
    // A typo shows within the first few, and the work is quadratic.
    let [a, b] = [a, b].map(|name| Vec::from_iter(name.chars().take(64)));
    let mut rows = vec![Vec::from_iter(0..=b.len())];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let changed = rows[i][j] + usize::from(a[i] != b[j]);
            let is_swap = i > 0 && j > 0 && (a[i], a[i - 1]) == (b[j - 1], b[j]);
            let swapped = if is_swap { rows[i - 1][j - 1] + 1 } else { changed };
            row.push(changed.min(swapped).min(row[j] + 1).min(rows[i][j + 1] + 1));
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
