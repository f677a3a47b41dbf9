//! Steps as closures over the real `Cursor`. Each does what `emit/steps.rs` writes for it.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use rxmacro_runtime::__private::prelude::{Cursor, Log, Returns, Stack};

use crate::load::{Constants, look};
use crate::plan::{Arm, Goto, Matcher, Resume, Step, Strategy};
use crate::tree::{Case, First};

/// The variables that generated code has in scope.
struct Scope<'a> {
    stacks: Option<&'a mut (Stack, Returns)>,
    origin: usize,
}

type Code = Rc<dyn Fn(&mut Cursor<'_>, &mut Scope<'_>) -> bool>;

fn code(run: impl Fn(&mut Cursor<'_>, &mut Scope<'_>) -> bool + 'static) -> Code {
    Rc::new(run)
}

fn on_stack(run: impl Fn(&mut Cursor<'_>, &mut Stack) -> bool + 'static) -> Code {
    code(move |c, scope| run(c, &mut scope.stacks.as_mut().expect("the step is in a machine").0))
}

/// Runs the body, and tells `skip` whether it matched.
fn skipping(body: Code, skip: impl Fn(&mut Cursor<'_>, bool) -> bool + 'static) -> Code {
    code(move |c, scope| {
        let matched = body(c, scope);
        skip(c, matched)
    })
}

/// The attempts of a matcher: for all its rules, and for the extended ones.
pub struct Attempts([Option<Code>; 2]);

thread_local!(static CURRENT: RefCell<[Option<Code>; 2]> = RefCell::default());

/// What a plan calls. It has room for a function only, so the code is found by thread.
pub fn attempt<const IS_EXTENDED: bool>(c: &mut Cursor<'_>) -> bool {
    CURRENT.with_borrow(|current| {
        current[usize::from(IS_EXTENDED)].as_ref().unwrap()(
            c,
            &mut Scope { stacks: None, origin: 0 },
        )
    })
}

thread_local!(static LOG: RefCell<Log> = RefCell::default());

/// [`attempt`] for a replay, which has one for a search and one for a whole text.
pub fn rerun<const IS_WHOLE: bool>(c: &mut Cursor<'_>, log: &mut Log) -> bool {
    let matched = attempt::<IS_WHOLE>(c);
    *log = LOG.take();
    matched
}

impl Attempts {
    pub fn of_replay(attempts: &[Vec<Step>], constants: &Constants) -> Attempts {
        let mut builder = Builder { constants, rules: Vec::new(), callers: None };
        Attempts([0, 1].map(|at| attempts.get(at).map(|steps| builder.steps(steps))))
    }

    pub fn of(matcher: &Matcher, constants: &Constants) -> Attempts {
        let mut builder = Builder { constants, rules: Vec::new(), callers: None };
        builder.rules =
            matcher.rules.iter().map(|(rule, steps)| (*rule, builder.steps(steps))).collect();
        let codes = match &matcher.strategy {
            Strategy::Linear(code) | Strategy::Backtracking(code) => [Some(code), None],
            Strategy::Guarded { code, fallback, .. } => [Some(code), fallback.extended.as_ref()],
            Strategy::Automaton(fallback) => [None, fallback.extended.as_ref()],
        };
        Attempts(codes.map(|code| code.map(|code| builder.steps(&code.attempt))))
    }

    /// Makes these the ones that [`attempt`] runs during a call.
    pub fn during<R>(&self, call: impl FnOnce() -> R) -> R {
        CURRENT.set(self.0.clone());
        let result = call();
        CURRENT.take();
        result
    }
}

struct Builder<'a> {
    constants: &'a Constants,
    rules: Vec<(usize, Code)>,
    callers: Option<Range<usize>>,
}

fn save(c: &Cursor<'_>, slots: &Range<usize>) -> (usize, Vec<usize>) {
    (slots.start, slots.clone().map(|slot| c.get(slot)).collect())
}

fn restore(c: &mut Cursor<'_>, (first, saved): &(usize, Vec<usize>)) -> bool {
    c.restore(*first, saved)
}

fn select<'a, T>(c: &mut Cursor<'_>, cases: &'a [(First, T)]) -> Option<&'a T> {
    let next = c.peek();
    let fits = |first: &First| next.map_or(first.at_end, |byte| first.bytes.contains(byte));
    cases.iter().find(|(first, _)| fits(first)).map(|(_, value)| value)
}

impl Builder<'_> {
    fn steps(&mut self, steps: &[Step]) -> Code {
        let steps: Vec<_> = steps.iter().map(|step| self.step(step)).collect();
        code(move |c, scope| steps.iter().all(|step| step(c, scope)))
    }

    fn step(&mut self, step: &Step) -> Code {
        let constants = self.constants;
        macro_rules! with {
            ($($name:ident = $value:expr),* => |$c:ident| $run:expr) => {{
                $(let $name = $value;)*
                code(move |$c, _| $run)
            }};
        }
        match step.clone() {
            Step::Literal(literal) => code(move |c, _| c.literal(&literal)),
            Step::One(class) => with!(class = constants.class(&class) => |c| c.one(class)),
            Step::Counted { class, min, max } => {
                with!(class = constants.class(&class) => |c| c.counted(class, min, max))
            }
            Step::Any(class) => with!(class = constants.class(&class) => |c| c.any(class)),
            Step::Some(class) => with!(class = constants.class(&class) => |c| c.some(class)),
            Step::Until { class, skip, literal } => {
                let (class, skip) = (constants.class(&class), constants.class(&skip));
                with!(literal = constants.keep(literal) => |c| c.until(class, skip, literal))
            }
            Step::Look(wanted) => with!(wanted = look(wanted) => |c| c.look(wanted)),
            Step::Backref { group, case: Case::Exact } => code(move |c, _| c.backref(group)),
            Step::Backref { group, case } => {
                code(move |c, _| c.backref_folded(group, case == Case::FoldUnicode))
            }
            Step::BackBytes(count) => code(move |c, _| c.back_bytes(count)),
            Step::BackCharacters(count) => code(move |c, _| c.back_characters(count)),

            Step::Mark(slot) => code(move |c, _| c.mark(slot)),
            Step::Clear(groups) => code(move |c, _| c.clear(groups.start, groups.end)),
            Step::Round { list, slot } => {
                code(move |c, _| LOG.with_borrow_mut(|log| c.round(log, list, slot)))
            }
            Step::MoveStart => code(|c, _| c.move_start(0)),
            Step::Copy { from, to } => code(move |c, _| c.set(to, c.get(from))),
            Step::Zero(slot) => code(move |c, _| c.set(slot, 0)),
            Step::Increment(slot) => code(move |c, _| c.set(slot, c.get(slot) + 1)),
            Step::HasCounted { slot, count } => code(move |c, _| c.get(slot) >= count as usize),
            Step::IsAt(slot) => code(move |c, _| c.at() == c.get(slot)),
            Step::Rewind(slot) => code(move |c, _| c.rewind(c.get(slot))),
            Step::Arrive => code(|c, scope| c.at() == scope.origin),
            Step::Forget { machine } => code(move |c, _| c.forget(machine)),
            Step::IsUntried { is_run, machine, point, values } => code(move |c, scope| {
                let value = |&(slot, most): &(usize, Option<u32>)| {
                    c.get(slot).min(most.map_or(usize::MAX, |most| most as usize))
                };
                let values = std::array::from_fn(|at| values.get(at).map_or(0, value));
                match &scope.stacks {
                    Some((stack, _)) if is_run => stack.is_untried(c, machine, point, values),
                    _ => c.is_untried(machine, point, values),
                }
            }),

            Step::Fork(state) => on_stack(move |c, stack| stack.fork(c, state)),
            Step::PushUndo(slots) => {
                on_stack(move |c, stack| stack.push_undo(c, slots.start, slots.end))
            }
            Step::Floor => on_stack(|c, stack| stack.floor(c)),
            Step::GiveBack(follow) => match (follow.only(), constants.set(follow)) {
                (Some(byte), _) => on_stack(move |c, stack| stack.give_back_to(c, byte)),
                (None, follow) => on_stack(move |c, stack| stack.give_back(c, follow)),
            },
            Step::Depth(slot) => on_stack(move |c, stack| stack.depth(c, slot)),
            Step::Cut(slot) => on_stack(move |c, stack| stack.cut(c, slot)),
            Step::Call(state) => match self.callers {
                Some(Range { start, end }) => {
                    on_stack(move |c, stack| stack.call(c, start, end, state))
                }
                None => code(move |c, scope| scope.stacks.as_mut().unwrap().1.call(c, state)),
            },
            compound => self.compound(compound),
        }
    }

    fn compound(&mut self, step: Step) -> Code {
        match step {
            Step::Rules(numbers) => {
                let rule =
                    |&number: &usize| self.rules.iter().find(|(rule, _)| *rule == number).cloned();
                let rules: Vec<_> = numbers.iter().map(|number| rule(number).unwrap()).collect();
                code(move |c, scope| {
                    rules
                        .iter()
                        .enumerate()
                        .any(|(at, (rule, run))| c.rule(*rule, at == 0) && run(c, scope))
                })
            }
            Step::Skipping { body, resume } => {
                let body = self.steps(&body);
                match resume {
                    Resume::AtEnd { before } => {
                        skipping(body, move |c, matched| c.skip_on_failure(matched, before))
                    }
                    Resume::IfEnded { before, class } => {
                        let class = self.constants.class(&class);
                        skipping(body, move |c, matched| c.skip_if_ended(matched, before, class))
                    }
                    Resume::AtLastMembers { class, max } => {
                        let class = self.constants.class(&class);
                        skipping(body, move |c, matched| c.skip_to_last(matched, class, max))
                    }
                }
            }
            Step::Switch(branches) => {
                let cases: Vec<_> =
                    branches.iter().map(|(first, steps)| (*first, self.steps(steps))).collect();
                code(move |c, scope| select(c, &cases).is_some_and(|branch| branch(c, scope)))
            }
            Step::FirstOf { branches, slots } => {
                let branches: Vec<_> = branches.iter().map(|steps| self.steps(steps)).collect();
                code(move |c, scope| {
                    let (from, saved) = (c.at(), save(c, &slots));
                    branches.iter().enumerate().any(|(at, branch)| {
                        (at == 0 || c.rewind(from) && restore(c, &saved)) && branch(c, scope)
                    })
                })
            }
            Step::Loop { body, count, slots } => {
                let body = self.steps(&body);
                code(move |c, scope| {
                    for rounds in 0..count.max.unwrap_or(u32::MAX) {
                        let (from, saved) = (c.at(), save(c, &slots));
                        if !body(c, scope) {
                            return c.rewind(from) && restore(c, &saved) && rounds >= count.min;
                        }
                    }
                    true
                })
            }
            Step::Around { body, negated, slots } => {
                let body = self.steps(&body);
                code(move |c, _| {
                    let (origin, saved) = (c.at(), save(c, &slots));
                    body(c, &mut Scope { stacks: None, origin }) != negated
                        && c.rewind(origin)
                        && (!negated || restore(c, &saved))
                })
            }
            Step::Behind { body, reach, starts, farthest_first, slots } => {
                let (reach, starts) = (self.constants.reach(reach), self.constants.set(starts));
                let body = self.steps(&body);
                code(move |c, scope| {
                    let (mut behind, mut matched) = (c.behind(&reach, farthest_first), false);
                    let saved = save(c, &slots);
                    while !matched && restore(c, &saved) && behind.next(c, &reach, starts) {
                        matched = body(c, scope);
                    }
                    matched
                })
            }
            Step::Machine { arms, callers } => self.machine(&arms, callers),
            simple => unreachable!("{simple:?} is a simple step"),
        }
    }

    fn machine(&mut self, arms: &[Arm], callers: Option<Range<usize>>) -> Code {
        let (kept, outer) =
            (callers.as_ref().map(Range::len), std::mem::replace(&mut self.callers, callers));
        let mut states =
            vec![Vec::new(); 1 + arms.iter().map(|arm| arm.state as usize).max().unwrap()];
        for Arm { state, steps, next } in arms {
            states[*state as usize].push((self.steps(steps), next.clone()));
        }
        self.callers = outer;
        code(move |c, &mut Scope { origin, .. }| {
            let (mut stacks, mut state) = ((Stack::empty(), Returns::empty()), 0);
            loop {
                let scope = &mut Scope { stacks: Some(&mut stacks), origin };
                let arm = states[state as usize].iter().find(|(steps, _)| steps(c, scope));
                let next = match arm.map(|(_, next)| next) {
                    Some(Goto::State(state)) => Some(*state),
                    Some(Goto::Switch(cases)) => select(c, cases).copied(),
                    Some(Goto::Return) => Some(match kept {
                        Some(kept) => stacks.0.leave(c, kept),
                        None => stacks.1.leave(),
                    }),
                    Some(Goto::Accept) => return true,
                    Some(Goto::Backtrack) | None => None,
                };
                let Some(next) = next.or_else(|| stacks.0.backtrack(c)) else { return false };
                state = next;
            }
        })
    }
}
