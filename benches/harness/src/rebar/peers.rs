//! Counting with `regex` and with PCRE2, each built beforehand and with its buffers reused.

use regex_automata::meta::Regex;
use regex_automata::util::iter::Searcher;
use regex_automata::util::syntax;
use regex_automata::{Input, PatternID};

use super::definition::{Definition, Model};
use crate::Result;

/// The engine of the `regex` crate, in the form that also takes several patterns.
pub(super) fn regex(definition: &Definition) -> Result<Regex> {
    let Definition { unicode, case_insensitive, .. } = *definition;
    let syntax =
        syntax::Config::new().utf8(unicode).unicode(unicode).case_insensitive(case_insensitive);
    Ok(Regex::builder()
        .configure(Regex::config().utf8_empty(unicode).nfa_size_limit(None))
        .syntax(syntax)
        .build_many(&definition.patterns()?)?)
}

/// How many groups each pattern has, the whole match included.
pub fn groups(definition: &Definition) -> Result<Vec<usize>> {
    let regex = regex(definition)?;
    let groups = |pattern| regex.group_info().group_len(PatternID::must(pattern));
    Ok((0..regex.pattern_len()).map(groups).collect())
}

pub(super) fn count_with_regex(regex: &Regex, model: Model) -> impl FnMut(&[u8]) -> usize {
    let mut captures = regex.create_captures();
    move |text| match model {
        Model::Count | Model::Other => regex.find_iter(text).count(),
        Model::CountSpans => regex.find_iter(text).map(|found| found.len()).sum(),
        Model::Grep => regex.is_match(text).into(),
        Model::CountCaptures | Model::GrepCaptures => {
            let mut searcher = Searcher::new(Input::new(text));
            let groups_of_next = || {
                searcher.advance(|input| {
                    regex.search_captures(input, &mut captures);
                    Ok(captures.get_match())
                })?;
                Some(captures.iter().flatten().count())
            };
            std::iter::from_fn(groups_of_next).sum()
        }
    }
}

/// `None` if PCRE2 cannot take the patterns. Where it gives up, the count comes out short.
pub(super) fn count_with_pcre2(definition: &Definition) -> Option<impl FnMut(&[u8]) -> usize> {
    let [pattern] = &*definition.patterns().ok()? else { return None };
    let regex = pcre2::bytes::RegexBuilder::new()
        .utf(definition.unicode)
        .ucp(definition.unicode)
        .caseless(definition.case_insensitive)
        .jit(true)
        .max_jit_stack_size(Some(16 << 20))
        .build(pattern)
        .ok()?;
    let (mut groups, model) = (regex.capture_locations(), definition.model);
    Some(move |text: &[u8]| {
        let (mut at, mut count) = (0, 0);
        while at <= text.len()
            && let Ok(Some(found)) = regex.captures_read_at(&mut groups, text, at)
        {
            count += match model {
                Model::Grep => return 1,
                Model::Count | Model::Other => 1,
                Model::CountSpans => found.as_bytes().len(),
                Model::CountCaptures | Model::GrepCaptures => {
                    (0..groups.len()).filter_map(|group| groups.get(group)).count()
                }
            };
            at = found.end().max(found.start() + 1);
        }
        count
    })
}
