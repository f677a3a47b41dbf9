//! The other engines, each in the tightest loop that it allows.

use std::borrow::Cow;
use std::hint::black_box;

use rxmacro_harness::Result;
use rxmacro_harness::timing::race;

/// The groups of one match. No workload has more than three.
pub type Bounds = [(usize, usize); 4];

pub struct Groups<'t>(&'t str, Bounds);

impl<'t> Groups<'t> {
    #[inline(always)]
    pub fn get(&self, group: usize) -> &'t str {
        &self.0[self.1[group].0..self.1[group].1]
    }
}

pub type Replacer<'a> = Box<dyn for<'t> FnMut(&'t str) -> Cow<'t, str> + 'a>;

/// The seconds that each takes, if they all give the same output.
pub fn agree_and_race<const N: usize>(
    name: &str,
    contenders: &mut [Replacer<'_>; N],
    text: &str,
) -> Result<[f64; N]> {
    let outputs = contenders.each_mut().map(|replace| replace(text));
    if let Some(other) = outputs.iter().position(|output| *output != outputs[0]) {
        return Err(format!("{name}: contender {other} gives another output").into());
    }
    let mut calls = contenders.each_mut().map(|replace| || replace(black_box(text)).len());
    Ok(race(calls.each_mut().map(|call| call as &mut dyn FnMut() -> usize)))
}

/// One output buffer, and no allocation for a match. `find` searches from an offset.
fn manual<'a>(
    mut find: impl FnMut(&str, usize) -> Option<Bounds> + 'a,
    write: impl Fn(&Groups<'_>, &mut String) + 'a,
) -> Replacer<'a> {
    Box::new(move |text| {
        let (mut out, mut copied, mut at) = (String::new(), 0, 0);
        while let Some(bounds) = (at <= text.len()).then(|| find(text, at)).flatten() {
            let (start, end) = bounds[0];
            if at == 0 {
                out.reserve(text.len() + text.len() / 8);
            }
            out.push_str(&text[copied..start]);
            write(&Groups(text, bounds), &mut out);
            (copied, at) = (end, end + usize::from(start == end));
        }
        if at == 0 {
            return Cow::Borrowed(text);
        }
        out.push_str(&text[copied..]);
        Cow::Owned(out)
    })
}

fn bounds(get: impl Fn(usize) -> Option<(usize, usize)>) -> Bounds {
    std::array::from_fn(|group| get(group).unwrap_or_default())
}

pub fn regex(pattern: &str) -> Result<regex::Regex> {
    Ok(regex::RegexBuilder::new(pattern).crlf(true).build()?)
}

pub fn fancy(pattern: &str) -> Result<fancy_regex::Regex> {
    Ok(fancy_regex::RegexBuilder::new(pattern).crlf(true).backtrack_limit(usize::MAX).build()?)
}

/// `regex` where it takes the pattern, else `fancy-regex`.
pub fn tuned<'a>(
    pattern: &str,
    write: impl Fn(&Groups<'_>, &mut String) + 'a,
) -> Result<Replacer<'a>> {
    let Ok(regex) = regex(pattern) else {
        let fancy = fancy(pattern)?;
        let find = move |text: &str, at| {
            let captures = fancy.captures_from_pos(text, at).expect("there is no limit")?;
            Some(bounds(|group| captures.get(group).map(|found| (found.start(), found.end()))))
        };
        return Ok(manual(find, write));
    };
    let mut locations = regex.capture_locations();
    let find = move |text: &str, at| {
        regex.captures_read_at(&mut locations, text, at)?;
        Some(bounds(|group| locations.get(group)))
    };
    Ok(manual(find, write))
}

fn pcre2_finder(pattern: &str) -> Result<impl FnMut(&str, usize) -> Option<Bounds> + use<>> {
    let regex = pcre2::bytes::RegexBuilder::new()
        .utf(true)
        .ucp(true)
        .crlf(true)
        .jit(true)
        .build(pattern)?;
    let mut locations = regex.capture_locations();
    Ok(move |text: &str, at| {
        regex.captures_read_at(&mut locations, text.as_bytes(), at).expect("PCRE2 has room")?;
        Some(bounds(|group| locations.get(group)))
    })
}

pub fn pcre2<'a>(
    pattern: &str,
    write: impl Fn(&Groups<'_>, &mut String) + 'a,
) -> Result<Replacer<'a>> {
    Ok(manual(pcre2_finder(pattern)?, write))
}

/// The same loop, with the matches in `text` found beforehand.
pub fn floor<'a>(
    pattern: &str,
    text: &str,
    write: impl Fn(&Groups<'_>, &mut String) + 'a,
) -> Result<Replacer<'a>> {
    let mut find = pcre2_finder(pattern)?;
    let first = find(text, 0);
    let after = |&[(start, end), ..]: &Bounds| find(text, end + usize::from(start == end));
    let matches: Vec<Bounds> = std::iter::successors(first, after).collect();
    let mut next = 0;
    let replay = move |_: &str, at| {
        next = if at == 0 { 0 } else { next + 1 };
        matches.get(next).copied()
    };
    Ok(manual(replay, write))
}
