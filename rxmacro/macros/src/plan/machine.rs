//! From nodes that have choices to a state machine, which backtracks without recursion.

use std::mem;

use super::commit::selectors;
use super::compile::{Compiler, take, until};
use super::{Arm, Step};
use crate::tree::{ByteSet, Count, Greed, Next, Node, Run};

impl Compiler {
    pub(super) fn machine(&mut self, nodes: &[Node], after: &Next<'_>) -> Vec<Arm> {
        // Whether a look-behind can match also depends on where it must arrive, which no slot holds.
        let number = if let Next::Arrive = after { None } else { self.point() };
        let values = self.referenced_slots(nodes).into_iter().map(|slot| (slot, None)).collect();
        let mut machine = Machine {
            compiler: self,
            number,
            values,
            arms: Vec::new(),
            states: 1,
            state: 0,
            steps: Vec::new(),
        };
        machine.sequence(nodes, after);
        if let Next::Arrive = after {
            machine.steps.push(Step::Arrive);
        }
        machine.steps.extend(number.map(|machine| Step::Forget { machine }));
        machine.arms.push(Arm { state: machine.state, steps: machine.steps, next: None });
        machine.arms
    }
}

struct Machine<'a> {
    compiler: &'a mut Compiler,
    /// Its number in the memo, if it uses that.
    number: Option<usize>,
    /// The slots on which all that follows depends, beside the place.
    values: Vec<(usize, Option<u32>)>,
    arms: Vec<Arm>,
    states: u32,
    /// The arm that is being written.
    state: u32,
    steps: Vec<Step>,
}

impl Machine<'_> {
    fn new_state(&mut self) -> u32 {
        self.states += 1;
        self.states - 1
    }

    /// Ends the arm that is being written with a jump to `next`, and starts one for `state`.
    fn jump(&mut self, next: u32, state: u32) {
        let state = mem::replace(&mut self.state, state);
        self.arms.push(Arm { state, steps: mem::take(&mut self.steps), next: Some(next) });
    }

    /// Goes on in a fresh state, which can have several arms.
    fn split(&mut self) {
        let state = self.new_state();
        self.jump(state, state);
    }

    /// An arm that leaves the current state if the test holds. No step may come before it.
    fn branch(&mut self, test: Vec<Step>, next: u32) {
        self.arms.push(Arm { state: self.state, steps: test, next: Some(next) });
    }

    /// Changes a register, if there is one, in a way that backtracking undoes.
    fn write(&mut self, register: Option<usize>, change: fn(usize) -> Step) {
        if let Some(slot) = register {
            self.steps.extend([Step::Keep(slot..slot + 1), change(slot)]);
        }
    }

    /// Fails if this point was reached before in the same way. Paths come together at choices, so
    /// that is where to ask.
    fn skip_if_tried(&mut self) {
        if let Some(machine) = self.number
            && self.values.len() <= Step::MOST_VALUES
            && let Some(point) = self.compiler.point()
        {
            self.steps.push(Step::IsUntried { machine, point, values: self.values.clone() });
        }
    }

    fn sequence(&mut self, nodes: &[Node], after: &Next<'_>) {
        for (at, node) in nodes.iter().enumerate() {
            let next = &Next::Nodes(&nodes[at + 1..], after);
            match node {
                Node::Run(run) if !node.is_deterministic() => self.run(run, next),
                Node::Alternation { branches, .. } if !node.is_deterministic() => {
                    self.alternation(branches, next)
                }
                Node::Repeat { body, count, greed } if !node.is_deterministic() => {
                    self.repeat(body, *count, *greed, next)
                }
                _ => {
                    let slots = self.compiler.volatile_slots(node);
                    self.steps.extend((!slots.is_empty()).then_some(Step::Keep(slots)));
                    self.compiler.deterministic(node, next, &mut self.steps);
                }
            }
        }
    }

    fn run(&mut self, run: &Run, next: &Next<'_>) {
        let Run { class, count, .. } = run;
        if run.greed == Greed::Lazy && count.max.is_some() {
            return self.repeat(&[Node::one(class.clone())], *count, Greed::Lazy, next);
        }
        self.steps.extend(take(class, Count::exactly(count.min)));
        let (first_try, retry) = if run.greed == Greed::Lazy {
            (vec![until(class, next)], vec![Step::One(class.clone()), until(class, next)])
        } else {
            let mut first_try = vec![Step::Floor];
            first_try
                .extend(take(class, Count { min: 0, max: count.max.map(|max| max - count.min) }));
            first_try.extend(run.leads.then_some(Step::SkipOnFailure));
            let inside = if class.is_bytes() { ByteSet::EMPTY } else { ByteSet::CONTINUATION };
            (first_try, vec![Step::GiveBack(next.first().bytes & !inside)])
        };
        let (again, onward) = (self.new_state(), self.new_state());
        self.steps.extend(first_try);
        self.jump(onward, again);
        self.steps = retry;
        self.jump(onward, onward);
        // How far a greedy run can still give back depends on where it began, so it must try anyway.
        if run.greed == Greed::Lazy {
            self.skip_if_tried();
            self.steps.push(Step::Fork(again));
        } else {
            self.steps.push(Step::Fork(again));
            self.skip_if_tried();
        }
    }

    fn alternation(&mut self, branches: &[Vec<Node>], next: &Next<'_>) {
        let selectors = selectors(branches, next);
        if selectors.is_some() {
            self.split();
        } else {
            self.skip_if_tried();
        }
        let (start, end) = (self.state, self.new_state());
        for (at, branch) in branches.iter().enumerate() {
            let is_last = at + 1 == branches.len();
            let mut following = if is_last { end } else { start };
            match &selectors {
                _ if is_last => {}
                Some(selectors) => {
                    let own = self.new_state();
                    self.branch(vec![Step::Peek(selectors[at])], own);
                    self.state = own;
                }
                None => {
                    following = self.new_state();
                    self.steps.push(Step::Fork(following));
                }
            }
            self.sequence(branch, next);
            self.jump(end, following);
        }
    }

    fn repeat(&mut self, body: &[Node], count: Count, greed: Greed, next: &Next<'_>) {
        // As in Perl, a round that matches nothing is the last.
        let start = count.can_spin(body).then(|| self.compiler.register());
        let counter = (count.min > 1 || count.max.is_some()).then(|| self.compiler.register());
        let (head, round, exit) = (self.new_state(), self.new_state(), self.new_state());

        self.write(counter, Step::Zero);
        self.jump(if count.min > 0 { round } else { head }, head);
        let has_counted = |count: u32| counter.map(|slot| Step::HasCounted { slot, count });
        if let Some(is_done) = count.max.and_then(has_counted) {
            self.branch(vec![is_done], exit);
        }
        if count.min > 1 {
            let choose = self.new_state();
            self.branch(Vec::from_iter(has_counted(count.min)), choose);
            self.jump(round, choose);
        }
        let (first, second) = if greed == Greed::Lazy { (exit, round) } else { (round, exit) };
        let outer_values = self.values.len();
        self.values.extend(counter.map(|slot| (slot, count.max.is_none().then_some(count.min))));
        self.skip_if_tried();
        self.values.extend(start.map(|slot| (slot, None)));
        self.steps.push(Step::Fork(second));
        self.jump(first, round);

        self.write(counter, Step::Increment);
        self.write(start, Step::Mark);
        self.sequence(body, &Next::Loop { body, may_leave: count.min <= 1, after: next });
        if let Some(start) = start {
            self.split();
            self.branch(
                [Step::IsAt(start)].into_iter().chain(has_counted(count.min)).collect(),
                exit,
            );
        }
        self.jump(head, exit);
        self.values.truncate(outer_values);
    }
}
