//! Plain and extended rules in one `rewrite!`, once the automaton has taken over the plain ones.
//!
//! Each side searches on its own, and keeps its result until the search has reached or passed it.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::Search;
use crate::matcher::automaton::Automaton;
use crate::matcher::plan::Plan;
use crate::matcher::seek::Seek;
use crate::matcher::slots::{Hit, UNSET};

pub(super) struct Mixed {
    extended: Search,
    /// What the plain rules found last, and what the extended ones did.
    ahead: [Option<Ahead>; 2],
}

/// A result that the search has not reached yet.
struct Ahead {
    hit: Hit,
    slots: Vec<usize>,
    /// The lower one wins. A side that does not know its result holds the other back.
    rank: (usize, Option<usize>),
    /// For a match that has not been used: how far its search read.
    read_to: Option<usize>,
}

impl Ahead {
    fn find(
        search: &mut Search,
        slots: usize,
        find: impl FnOnce(&mut Search, &mut [usize]) -> Hit,
    ) -> Ahead {
        let mut slots = vec![UNSET; slots];
        let hit = find(search, &mut slots);
        let rank = match hit {
            Hit::Match { rule } => (search.attempt_start(&slots), Some(rule)),
            Hit::Undecided { at } | Hit::Exhausted { at } => (at, None),
            Hit::Nothing => (usize::MAX, None),
        };
        let read_to = search.lease.as_ref().map_or(slots[1], |lease| lease.read_to());
        Ahead { hit, slots, rank, read_to: matches!(hit, Hit::Match { .. }).then_some(read_to) }
    }
}

impl Search {
    pub(super) fn find_mixed(
        &mut self,
        automaton: &'static Automaton,
        seek: &Seek,
        plan: &Plan,
        text: &[u8],
        slots: &mut [usize],
    ) -> Hit {
        let from = self.at;
        let mut mixed = self.mixed.take().unwrap_or_else(|| {
            let mut extended = Search::new(from, self.notes.account.fixed);
            extended.notes.pause.partial = self.is_partial();
            extended.candidates.is_anchored = self.candidates.is_anchored;
            Box::new(Mixed { extended, ahead: [None, None] })
        });
        let Mixed { extended, ahead } = &mut *mixed;
        for side in &mut *ahead {
            // A match that the other side has cut into was read in vain, and may be read again.
            if let Some(Ahead { read_to: Some(end), .. }) =
                side.take_if(|ahead| ahead.rank.0 < from)
            {
                extended.notes.account.charge(end.saturating_sub(from), from, text.len());
            }
        }

        let [plain, others] = ahead;
        extended.at = from;
        if extended.notes.account.is_exhausted && others.is_none() {
            *self.mixed = Some(mixed);
            return Hit::Exhausted { at: from.min(text.len()) };
        }
        let plain = plain.get_or_insert_with(|| {
            Ahead::find(self, slots.len(), |plain, slots| {
                plain.find_plain(automaton, seek, text, slots)
            })
        });
        let others = others.get_or_insert_with(|| {
            Ahead::find(extended, slots.len(), |extended, slots| extended.find(plan, text, slots))
        });
        let first = if plain.rank <= others.rank { plain } else { others };
        first.read_to = None;
        slots.copy_from_slice(&first.slots);
        self.notes.kept = (first.rank.0, slots[1]);
        let hit = first.hit;
        *self.mixed = Some(mixed);
        hit
    }
}
