//! The engine of the `regex` crate, for what generated code declines or gives up on.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use once_cell::race::OnceBox;
use regex_automata::meta::Regex;
use regex_automata::util::captures::Captures;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input};
use regex_syntax::hir::{Hir, Look};

use super::undecided::Watcher;
use super::{Hit, Plan, Search, UNSET};

/// Why building cannot fail: the macro has parsed the same patterns with the same settings, and its
/// own limit on their size takes the place of the engine's.
pub(super) const CHECKED: &str = "the macro has checked the patterns";

/// The rules of a `rewrite!` that `regex` understands.
pub struct Fallback {
    /// The number of each rule, and its pattern.
    patterns: &'static [(usize, &'static str)],
    is_text: bool,
    /// Whether a match must end where the text does.
    to_end: bool,
    /// A matcher for the other rules: those with look-around, backreferences or atomic groups.
    pub(super) others: Option<&'static Plan>,
    regex: OnceBox<Regex>,
    watcher: OnceBox<Watcher>,
}

/// The state of a search that the fallback has taken over.
pub(super) struct Handover {
    captures: Captures,
    /// In a stream's buffer, attempts that start before here cannot reach the end.
    horizon: Option<usize>,
    /// If there are other rules: their search, and what each side found last.
    others: Search,
    ahead: [Option<Ahead>; 2],
}

/// A result that the search has not reached yet.
struct Ahead {
    hit: Hit,
    slots: Vec<usize>,
}

impl Ahead {
    fn find(slots: usize, find: impl FnOnce(&mut [usize]) -> Hit) -> Ahead {
        let mut slots = vec![UNSET; slots];
        Ahead { hit: find(&mut slots), slots }
    }

    /// The lower one wins. A side that does not know its result holds the other back.
    fn rank(&self) -> (usize, Option<usize>) {
        match self.hit {
            Hit::Match { rule } => (self.slots[0], Some(rule)),
            Hit::Undecided { at } | Hit::Exhausted { at } => (at, None),
            Hit::Nothing => (usize::MAX, None),
        }
    }
}

impl Fallback {
    pub const fn new(
        patterns: &'static [(usize, &'static str)],
        is_text: bool,
        to_end: bool,
        others: Option<&'static Plan>,
    ) -> Fallback {
        Fallback {
            patterns,
            is_text,
            to_end,
            others,
            regex: OnceBox::new(),
            watcher: OnceBox::new(),
        }
    }

    fn parse(&self) -> Vec<Hir> {
        let config = syntax::Config::new().crlf(true).unicode(self.is_text).utf8(self.is_text);
        let parse = |(_, pattern): &(usize, &str)| {
            let hir = syntax::parse_with(pattern, &config).expect(CHECKED);
            if self.to_end { Hir::concat(vec![hir, Hir::look(Look::End)]) } else { hir }
        };
        self.patterns.iter().map(parse).collect()
    }

    fn regex(&self) -> &Regex {
        self.regex.get_or_init(|| {
            let config = Regex::config().utf8_empty(self.is_text).nfa_size_limit(None);
            Box::new(
                Regex::builder()
                    .configure(config)
                    .build_many_from_hir(&self.parse())
                    .expect(CHECKED),
            )
        })
    }

    /// The leftmost match of any rule at or after `search.at`.
    #[inline(never)]
    pub(super) fn find(
        &self,
        search: &mut Search,
        anchored: bool,
        text: &[u8],
        slots: &mut [usize],
    ) -> Hit {
        let (from, partial) = (search.at, search.is_partial());
        if from > text.len() || (anchored && from > 0) {
            return Hit::Nothing;
        }
        let Handover { captures, horizon, others, ahead: [ours, theirs] } =
            &mut **search.handover.get_or_insert_with(|| self.take_over(text, from, partial));
        let input = Input::new(text).range(from..).anchored(if anchored {
            Anchored::Yes
        } else {
            Anchored::No
        });
        let Some(plan) = self.others else {
            return self.find_plain(&input, *horizon, captures, slots);
        };

        let is_passed = |ahead: &mut Ahead| ahead.rank().0 < from;
        ours.take_if(is_passed);
        theirs.take_if(is_passed);
        others.at = from;
        let ours = ours.get_or_insert_with(|| {
            Ahead::find(slots.len(), |slots| self.find_plain(&input, *horizon, captures, slots))
        });
        let theirs = theirs.get_or_insert_with(|| {
            Ahead::find(slots.len(), |slots| others.find_generated(plan, text, slots))
        });
        let first = if ours.rank() <= theirs.rank() { ours } else { theirs };
        slots.copy_from_slice(&first.slots);
        first.hit
    }

    fn take_over(&self, text: &[u8], from: usize, partial: bool) -> Box<Handover> {
        let mut others = Search::new(from, None);
        others.renew(partial);
        Box::new(Handover {
            captures: self.regex().create_captures(),
            horizon: partial.then(|| self.watcher().horizon(text, from)),
            others,
            ahead: [None, None],
        })
    }

    fn watcher(&self) -> &Watcher {
        self.watcher.get_or_init(|| Box::new(Watcher::new(&self.parse(), self.is_text)))
    }

    fn find_plain(
        &self,
        input: &Input<'_>,
        horizon: Option<usize>,
        captures: &mut Captures,
        slots: &mut [usize],
    ) -> Hit {
        self.regex().search_captures(input, captures);
        let found = captures.get_match();
        if let Some(horizon) = horizon
            && found.is_none_or(|found| found.start() >= horizon)
            && let Some(at) = self.watcher().undecided(input.haystack(), input.start().max(horizon))
        {
            return Hit::Undecided { at };
        }
        let Some(found) = found else { return Hit::Nothing };
        // `regex` leaves out groups that it knows to be absent, such as `(x){0}`.
        for (group, bounds) in slots.as_chunks_mut().0.iter_mut().enumerate() {
            *bounds = captures.get_group(group).map_or([UNSET; 2], |span| [span.start, span.end]);
        }
        Hit::Match { rule: self.patterns[found.pattern().as_usize()].0 }
    }
}
