//! Sending short texts straight to the automaton while generated code keeps running out on them.
//!
//! In a long text, what generated code spends before it hands over hardly counts. Line by line it
//! would double the time. So after two such lines in a row the automaton gets a stint of its own, and
//! that doubles for as long as the line after it runs out too. This changes no result, so threads may
//! race; and it is written only when it changes.

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// How to begin the search of a short text.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::matcher) enum Advice {
    Generated,
    /// With generated code, although the last search of a short text ended in the automaton.
    Probation,
    Automaton,
}

pub(in crate::matcher) struct Habit(AtomicU8);

/// How many searches the automaton has been given, and how many of those are left.
#[derive(Default)]
pub(super) struct Stint {
    len: u8,
    left: u8,
}

impl Stint {
    const LONGEST: u8 = 63;
}

impl Habit {
    pub(super) const fn new() -> Habit {
        Habit(AtomicU8::new(Advice::Generated as u8))
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn advise(&self) -> Advice {
        match self.0.load(Relaxed) {
            0 => Advice::Generated,
            1 => {
                self.0.store(Advice::Generated as u8, Relaxed);
                Advice::Probation
            }
            _ => Advice::Automaton,
        }
    }

    pub(super) fn note(&self, advice: Advice, stint: &mut Stint) {
        let longer = Stint::LONGEST.min(2 * stint.len + 1);
        *stint = match advice {
            Advice::Generated => Stint::default(),
            Advice::Probation => Stint { len: longer, left: longer },
            Advice::Automaton => Stint { left: stint.left.saturating_sub(1), ..*stint },
        };
        if stint.left == 0 {
            self.0.store(Advice::Probation as u8, Relaxed);
        } else if advice == Advice::Probation {
            self.0.store(Advice::Automaton as u8, Relaxed);
        }
    }
}
