//! Reading every round of a group into a `Vec`.

use alloc::vec::Vec;
use core::fmt::Display;
use core::marker::PhantomData;
use core::str::FromStr;

use rxmacro_matcher::{Log, Replay};

use crate::captures::found::Found;
use crate::captures::typed::{Parse, Unparsed};
use crate::text::Text;

/// The rounds of one match, before they have types.
pub struct Rounds<'t, T: ?Sized> {
    text: &'t T,
    log: Log,
}

impl<'t, T: Text + ?Sized> Found<'t, '_, T> {
    /// `origin` is the group that starts where the attempt did.
    pub fn rounds(
        &self,
        replay: &'static impl Replay,
        origin: usize,
    ) -> Result<Rounds<'t, T>, Unparsed> {
        let span = self.bounds(origin).0..self.bounds(0).1;
        match replay.replay(self.text.as_ref(), span, self.reruns) {
            Some(log) => Ok(Rounds { text: self.text, log }),
            None => {
                Err(Unparsed("to find the rounds of a group takes too much backtracking".into()))
            }
        }
    }
}

impl<'t, T: Text + ?Sized> Rounds<'t, T> {
    /// What `read` makes of each round of a list, which it is given as group 0.
    pub fn each<V>(
        &self,
        list: usize,
        read: impl Fn(&Found<'t, '_, T>) -> Result<V, Unparsed>,
    ) -> Result<Vec<V>, Unparsed> {
        let rounds = self.log.list(list);
        let mut values = Vec::with_capacity(rounds.len());
        for slots in rounds {
            values.push(read(&Found {
                text: self.text,
                slots,
                offset: 0,
                index: 0,
                rule: 0,
                reruns: None,
            })?);
        }
        Ok(values)
    }
}

/// The macro knows `Vec` only by name; this bound makes sure that the name means the standard type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has the name of the standard `Vec`, but is another type",
    label = "on a group that repeats, `Vec<…>` holds every round",
    note = "to parse the last round as this type, name it through an alias or a path such as `self::…`"
)]
pub trait List {}

#[diagnostic::do_not_recommend]
impl<V> List for Vec<V> {}

pub const fn is_list<L: List>() {}

/// A type named `Vec<…>` on a group that has one round at most. That is a mistake, unless the name is
/// that of another type, which parses. Only the compiler can tell.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is for every round of a group, but this group cannot repeat",
    label = "for one value, write its type without the `Vec`",
    note = "for a list, put the group inside a repeat, as in `(?:(?<n>\\d+),?)+`"
)]
pub trait Unrepeated<Itself = Self>: Parse {}

#[diagnostic::do_not_recommend]
impl<V: FromStr<Err: Display>> Unrepeated for V {}

// This never applies. But with two to choose from, the compiler leaves `Itself` open for a standard
// `Vec`, and says nothing about its uses.
#[diagnostic::do_not_recommend]
impl<V: List + Parse> Unrepeated<(V,)> for V {}

/// Names such a type for a `pattern!` value.
pub const fn unrepeated<V: Unrepeated<Itself>, Itself>() -> PhantomData<Itself> {
    PhantomData
}

impl<T: Text + ?Sized> Found<'_, '_, T> {
    /// [`value`](Self::value) for such a type.
    #[cfg_attr(optimized, inline(always))]
    pub fn unrepeated<V: Unrepeated>(
        &self,
        group: usize,
        name: &str,
        kind: &str,
    ) -> Result<V, Unparsed> {
        self.value(group, name, kind)
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn maybe_unrepeated<V: Unrepeated>(
        &self,
        group: usize,
        name: &str,
        kind: &str,
    ) -> Result<Option<V>, Unparsed> {
        self.maybe_value(group, name, kind)
    }
}
