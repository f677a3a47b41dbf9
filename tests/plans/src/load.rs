//! A plan as the runtime's own types: what the emitter writes as constants.

#![allow(unsafe_code)]

use std::any::Any;
use std::cell::RefCell;

use rxmacro_runtime::__private::prelude as rt;

use crate::interpret;
use crate::plan::{
    Anchor, Assertion, Automaton, Code, Dfa, Fallback, Filter, Layout, Matcher, Method, Prefilter,
    Program, Scan, Strategy, Test,
};
use crate::tree::{ByteSet, Class, Look, Reach};

/// Stands in for the statics of a program. Leaking a million plans would take too much memory.
pub struct Constants {
    is_bytes: bool,
    classes: RefCell<Vec<(Class, &'static rt::Class)>>,
    sets: RefCell<Vec<(ByteSet, &'static rt::ByteSet)>>,
    values: RefCell<Vec<*mut dyn Any>>,
}

impl Constants {
    /// # Safety
    /// No reference that this gives may be used once it has been dropped.
    pub unsafe fn new(is_bytes: bool) -> Constants {
        let (classes, sets, values) = Default::default();
        Constants { is_bytes, classes, sets, values }
    }

    pub fn keep<T: 'static>(&self, value: T) -> &'static T {
        let pointer = Box::into_raw(Box::new(value));
        self.values.borrow_mut().push(pointer);
        // SAFETY: it is freed only by `drop`, and the caller of `new` has promised the rest.
        unsafe { &*pointer }
    }

    pub fn set(&self, set: ByteSet) -> &'static rt::ByteSet {
        cached(&self.sets, &set, || self.keep(set.table()))
    }

    pub fn class(&self, class: &Class) -> &'static rt::Class {
        cached(&self.classes, class, || {
            let Layout { bytes, ranges, is_bytewise, stops, pairs, table, flips } =
                Layout::of(class, self.is_bytes);
            self.keep(rt::Class {
                bytes: self.keep(bytes),
                ranges: self.keep(ranges),
                is_bytewise,
                stops: stops.map(|stops| &self.keep(stops)[..]),
                pairs: self.keep(pairs),
                table: table.map(unicode_table),
                flips: self.keep(flips),
            })
        })
    }

    pub fn reach(&self, Reach { min, max, bytes }: Reach) -> rt::Reach {
        let bytes = (bytes != ByteSet::ALL).then(|| self.set(bytes));
        rt::Reach { min, max: max.unwrap_or(usize::MAX), bytes }
    }

    pub fn plan(&self, matcher: &Matcher) -> &'static rt::Plan {
        let code =
            |code: &Code, attempt| rt::Code { attempt, prefilter: self.prefilter(&code.prefilter) };
        let first = |first: &Code| self.prefilter(&first.prefilter);
        let automaton = |automaton: &Automaton| self.automaton(automaton);
        let fallback = |Fallback { plain, extended, segments }: &Fallback| rt::Fallback {
            plain: automaton(plain),
            segments: self.keep(Vec::from_iter(segments.iter().map(automaton))),
            extended: extended
                .as_ref()
                .map(|rest| self.keep(code(rest, interpret::attempt::<true> as rt::Attempt))),
        };
        let strategy = match &matcher.strategy {
            Strategy::Linear(code) => rt::Strategy::Linear(first(code)),
            Strategy::Guarded { code, dfa_cost, fallback: rest } => rt::Strategy::Guarded {
                prefilter: first(code),
                dfa_cost: rt::DfaCost { lookups: dfa_cost.lookups, rounds: dfa_cost.rounds },
                fallback: fallback(rest),
            },
            Strategy::Backtracking(code) => rt::Strategy::Backtracking(first(code)),
            Strategy::Automaton(rest) => rt::Strategy::Automaton(fallback(rest)),
        };
        let context = self.keep(rt::Context(self.reach(matcher.context)));
        self.keep(rt::Plan { filter: self.filter(&matcher.filter, None), strategy, context })
    }

    pub fn automaton(
        &self,
        Automaton { program, prefilter }: &Automaton,
    ) -> &'static rt::Automaton {
        self.keep(rt::Automaton::new(self.program(program), self.prefilter(prefilter)))
    }

    /// `max_len` takes the place of the table's own.
    pub fn filter(&self, filter: &Filter, max_len: Option<usize>) -> &'static rt::Filter {
        let dfa = filter.dfa.as_ref().map(|dfa: &Dfa| rt::Dfa {
            columns: self.keep(dfa.columns),
            trie: self.keep(dfa.trie.clone()),
            next: self.keep(dfa.next.clone()),
            anchor: match dfa.anchor {
                Anchor::None => rt::Anchor::None,
                Anchor::Start => rt::Anchor::Start,
                Anchor::End => rt::Anchor::End,
            },
            max_len: max_len.unwrap_or(dfa.max_len),
        });
        let longest = filter.longest.unwrap_or(usize::MAX);
        let prefilter = filter
            .prefilter
            .as_ref()
            .map(|(prefilter, max_len)| (self.prefilter(prefilter), max_len.unwrap_or(usize::MAX)));
        self.keep(rt::Filter { shortest: filter.shortest, longest, dfa, prefilter })
    }

    fn classes(&self, classes: &[Class]) -> &'static [&'static rt::Class] {
        self.keep(Vec::from_iter(classes.iter().map(|class| self.class(class))))
    }

    fn prefilter(
        &self,
        &Prefilter { ref method, starts, shortest, required, .. }: &Prefilter,
    ) -> &'static rt::Prefilter {
        self.keep(rt::Prefilter {
            method: self.method(method),
            starts: self.set(starts),
            shortest,
            required,
        })
    }

    fn program(&self, program: &Program) -> rt::Program {
        let entries = program.entries.iter().map(|entry| rt::Entry {
            rule: entry.rule,
            accept: entry.accept,
            end: entry.end,
            start: entry.start,
            slots: entry.slots,
            moves_start: entry.moves_start,
        });
        let assertions = program.assertions.iter().map(|assertion| match *assertion {
            Assertion::Look(wanted) => rt::Assertion::Look(look(wanted)),
            Assertion::Neighbour { ref class, behind, negated } => {
                rt::Assertion::Neighbour { class: self.class(class), behind, negated }
            }
        });
        let arounds = program.arounds.iter().map(|around| rt::Around {
            accept: around.accept,
            start: around.start,
            behind: around.behind,
            negated: around.negated,
        });
        rt::Program {
            code: self.keep(program.code()),
            classes: self.classes(&program.classes),
            assertions: self.keep(Vec::from_iter(assertions)),
            arounds: self.keep(Vec::from_iter(arounds)),
            entries: self.keep(Vec::from_iter(entries)),
            is_text: !self.is_bytes,
        }
    }

    fn method(&self, method: &Method) -> rt::Method {
        let parts =
            |parts: &[Reach]| self.keep(Vec::from_iter(parts.iter().map(|&part| self.reach(part))));
        match method {
            Method::Everywhere => rt::Method::Everywhere,
            Method::Start => rt::Method::Start,
            Method::End { before, at_start } => {
                rt::Method::End { before: parts(before), at_start: *at_start }
            }
            Method::Scan { scan, margin, before, distance } => rt::Method::Scan {
                scan: self.scan(scan),
                margin: *margin,
                before: parts(before),
                distance: *distance,
            },
        }
    }

    fn scan(&self, &Scan { ref probes, eager, is_bucketed, shortest }: &Scan) -> rt::Scan {
        let probes = probes.iter().map(|probe| match probe.test {
            Test::Byte(byte) => rt::Probe::byte(probe.offset, byte),
            Test::Table(table) => rt::Probe::table(probe.offset, &table),
        });
        rt::Scan::new(self.keep(Vec::from_iter(probes)), eager, is_bucketed, shortest)
    }
}

impl Drop for Constants {
    fn drop(&mut self) {
        for pointer in self.values.take().into_iter().rev() {
            // SAFETY: it came from a box, and nothing uses it any more.
            drop(unsafe { Box::from_raw(pointer) });
        }
    }
}

fn cached<K: Clone + PartialEq, V: Copy>(
    known: &RefCell<Vec<(K, V)>>,
    key: &K,
    make: impl FnOnce() -> V,
) -> V {
    let found = known.borrow().iter().find(|(known, _)| known == key).map(|&(_, value)| value);
    found.unwrap_or_else(|| {
        let value = make();
        known.borrow_mut().push((key.clone(), value));
        value
    })
}

fn unicode_table(name: &str) -> &'static rt::unicode::Table {
    macro_rules! by_name {
        ($($name:ident)*) => {
            match name {
                $(stringify!($name) => &rt::unicode::$name,)*
                _ => panic!("the runtime has no table {name}"),
            }
        };
    }
    by_name!(WORD ND L LU LL M N P S ALPHABETIC LOWERCASE UPPERCASE)
}

pub fn look(look: Look) -> rt::Look {
    macro_rules! by_name {
        ($($name:ident)*) => {
            match look {
                $(Look::$name => rt::Look::$name,)*
            }
        };
    }
    by_name!(
        Start End StartLF EndLF StartCRLF EndCRLF
        WordAscii WordAsciiNegate WordStartAscii WordEndAscii WordStartHalfAscii WordEndHalfAscii
        WordUnicode WordUnicodeNegate WordStartUnicode WordEndUnicode WordStartHalfUnicode WordEndHalfUnicode
    )
}
