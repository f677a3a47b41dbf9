//! A plan that is ready to run.

#![allow(unsafe_code)]

use rxmacro_runtime::__private::prelude::testing::Trial;
use rxmacro_runtime::__private::prelude::{Filter, Plan};

use crate::interpret::{Attempts, attempt};
use crate::load::Constants;
use crate::plan::Matcher;

pub struct Loaded {
    pub matcher: Matcher,
    plan: &'static Plan,
    /// The plan's filter, with a table that reads texts of any length.
    far_filter: &'static Filter,
    attempts: Attempts,
    /// What the fields before it point into.
    _constants: Constants,
}

impl Loaded {
    pub fn new(matcher: Matcher) -> Loaded {
        // SAFETY: all that it gives stays in this value, and no search outlives `run`.
        let constants = unsafe { Constants::new(matcher.is_bytes) };
        let (plan, attempts) = (constants.plan(&matcher), Attempts::of(&matcher, &constants));
        let far_filter = constants.filter(&matcher.filter, Some(usize::MAX));
        Loaded { matcher, plan, far_filter, attempts, _constants: constants }
    }

    /// As [`Trial::run`].
    pub fn run(
        &self,
        trial: Trial<'_>,
        text: &[u8],
        found: impl FnMut(usize, &mut dyn Iterator<Item = Option<usize>>),
    ) -> bool {
        self.attempts
            .during(|| trial.run((self.plan, attempt::<false>), self.matcher.slots, text, found))
    }

    pub fn is_decided(&self, trial: Trial<'_>, text: &[u8]) -> bool {
        self.attempts
            .during(|| trial.is_decided((self.plan, attempt::<false>), self.matcher.slots, text))
    }

    /// What the filter says, with the reach that it has and with none.
    pub fn verdicts(&self, text: &[u8]) -> [Option<bool>; 2] {
        [self.plan.filter, self.far_filter].map(|filter| Trial::filter(filter, text))
    }
}
