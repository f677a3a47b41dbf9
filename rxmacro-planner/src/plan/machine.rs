//! From nodes that have choices to a state machine, which backtracks without recursion.
//!
//! A state has arms, which are tried in order. An arm is a chain of steps and the state to go to if
//! they match. If none does, the machine pops the last `Fork` and goes on in the state that it names.
//! In `(?:ab)*a[a-z]*x` both the loop and the run may have to give back:
//!
//! | state | steps | next | |
//! | --- | --- | --- | --- |
//! | 0 | | 1 | enters the loop |
//! | 1 | `Fork(3)` | 2 | prefers another round, and notes the way out |
//! | 2 | `Literal("ab")` | 1 | a round |
//! | 3 | `Literal("a")`, `Floor`, `Any([a-z])` | 5 | the run takes all that it can |
//! | 4 | `GiveBack({x})` | 5 | and then less, up to an `x`, but not below the floor |
//! | 5 | `Fork(4)`, `Literal("x")` | accept | |
//!
//! On `abaxy`, states 1 and 2 take `ab` and fail on `ax`, which pops `Fork(3)` at offset 2. State 3
//! takes `axy`, and 5 finds no `x`, which pops `Fork(4)`. That gives back `xy`, and 5 accepts.
//!
//! A called group is a further part of the one machine, so calls nest on its stack. A look-around or
//! an atomic group with a call in it must be part of that machine too; `Cut` drops its choices.

use alloc::vec;
use alloc::vec::Vec;
use core::{mem, slice};

use super::compile::{Compiler, skipping, take, until};
use super::step::{Arm, Goto, Step};
use crate::tree::{self, Branching, ByteSet, Count, First, Greed, Next, Node, Reach, Run};

impl Compiler<'_> {
    pub(super) fn machine(&mut self, nodes: &[Node], after: &Next<'_>) -> Step {
        let called = if tree::any(nodes, &Node::is_call) { self.called } else { &[] };
        // The memo knows only places and slots: not where a look-behind must arrive, nor the calls
        // that are open.
        let is_behind = matches!(after, Next::Unknown);
        let number = if is_behind || !called.is_empty() { None } else { self.point() };
        let (mut values, mut unopened) = (Vec::new(), Vec::new());
        for (group, slots, is_set_here) in self.referenced(nodes) {
            let slots = slots.into_iter().map(|slot| (slot, None));
            if is_set_here { unopened.push((group, slots.collect())) } else { values.extend(slots) }
        }
        let mut machine = Machine {
            compiler: self,
            number,
            values,
            unopened,
            arms: Vec::new(),
            states: 1 + called.len() as u32,
            state: 0,
            steps: Vec::new(),
        };
        machine.sequence(nodes, after);
        machine.steps.extend(is_behind.then_some(Step::Arrive));
        machine.steps.extend(number.map(|machine| Step::Forget { machine }));
        machine.end_arm(Goto::Accept, 1);
        for (state, (_, body)) in (1..).zip(called) {
            machine.sequence(body, &Next::Unknown);
            machine.end_arm(Goto::Return, state + 1);
        }
        let arms = machine.arms;
        let callers = if called.is_empty() { 0..0 } else { self.callers() };
        let needs_stack = |step: &Step| matches!(step, Step::Fork(_) | Step::PushUndo(_));
        let is_bare = !called.is_empty()
            && callers.is_empty()
            && !arms.iter().flat_map(|arm| &arm.steps).any(needs_stack);
        Step::Machine { arms, callers: (!is_bare).then_some(callers) }
    }
}

type Values = Vec<(usize, Option<u32>)>;

struct Machine<'a, 'r> {
    compiler: &'a mut Compiler<'r>,
    /// Its number in the memo, if it uses that.
    number: Option<usize>,
    /// The slots on which all that follows depends, beside the place.
    values: Values,
    /// The groups whose slots are added to those once they have opened.
    unopened: Vec<(usize, Values)>,
    arms: Vec<Arm>,
    /// How many there are. The called groups start in those from 1 on.
    states: u32,
    /// The arm that is being written.
    state: u32,
    steps: Vec<Step>,
}

impl Machine<'_, '_> {
    fn new_state(&mut self) -> u32 {
        self.states += 1;
        self.states - 1
    }

    /// Ends the arm that is being written, and starts one for `state`.
    fn end_arm(&mut self, next: Goto, state: u32) {
        let state = mem::replace(&mut self.state, state);
        self.arms.push(Arm { state, steps: mem::take(&mut self.steps), next });
    }

    fn jump(&mut self, next: u32, state: u32) {
        self.end_arm(Goto::State(next), state);
    }

    /// Goes on in a fresh state, which can have several arms.
    fn split(&mut self) {
        let state = self.new_state();
        self.jump(state, state);
    }

    /// An arm that leaves the current state if the test holds. No step may come before it.
    fn branch(&mut self, test: Vec<Step>, next: u32) {
        self.arms.push(Arm { state: self.state, steps: test, next: Goto::State(next) });
    }

    /// Changes a register, if there is one, in a way that backtracking undoes.
    fn write(&mut self, register: Option<usize>, change: fn(usize) -> Step) {
        if let Some(slot) = register {
            self.steps.extend([Step::PushUndo(slot..slot + 1), change(slot)]);
        }
    }

    /// Fails if this point was reached before in the same way. Paths come together at choices, so
    /// that is where to ask.
    fn skip_if_tried(&mut self, is_run: bool) {
        if let Some(machine) = self.number
            && self.values.len() <= Step::MOST_VALUES
            && let Some(point) = self.compiler.point()
        {
            self.steps.push(Step::IsUntried {
                is_run,
                machine,
                point,
                values: self.values.clone(),
            });
        }
    }

    fn sequence(&mut self, nodes: &[Node], after: &Next<'_>) {
        for (at, node) in nodes.iter().enumerate() {
            let next = &Next::Nodes(&nodes[at + 1..], after);
            if !node.is_deterministic() {
                self.choice(node, next);
                continue;
            }
            self.undo_groups(node);
            self.compiler.deterministic(node, next, &mut self.steps);
            let opens =
                |group| tree::any(slice::from_ref(node), &|node| *node == Node::Open(group));
            let opened = self.unopened.extract_if(.., |(group, _)| opens(*group));
            self.values.extend(opened.flat_map(|(_, slots)| slots));
        }
    }

    fn undo_groups(&mut self, node: &Node) {
        let slots = self.compiler.volatile_slots(node);
        self.steps.extend((!slots.is_empty()).then_some(Step::PushUndo(slots)));
    }

    fn choice(&mut self, node: &Node, next: &Next<'_>) {
        match node {
            Node::Run(run) => self.run(run, next),
            Node::Alternation { branches, branching } => {
                self.alternation(branches, branching, next)
            }
            Node::Repeat { body, count, greed } => self.repeat(body, *count, *greed, next),
            Node::Call { group, .. } => {
                let before = self.compiler.called.partition_point(|(called, _)| called < group);
                let back = self.new_state();
                self.steps.push(Step::Call(back));
                self.jump(1 + before as u32, back);
            }
            Node::Atomic(body) => {
                let depth = self.begin_cut(node);
                self.sequence(body, &Next::Accept);
                self.steps.push(Step::Cut(depth));
            }
            Node::Around { body, behind, negated } => self.around(node, body, *behind, *negated),
            _ => unreachable!("any other node is deterministic"),
        }
    }

    /// Gives the slot for the `Cut`. That will also drop what would undo the node's groups.
    fn begin_cut(&mut self, node: &Node) -> usize {
        self.undo_groups(node);
        let depth = self.compiler.register();
        self.write(Some(depth), Step::Depth);
        depth
    }

    fn around(&mut self, node: &Node, body: &[Node], behind: bool, negated: bool) {
        let (origin, end) = (self.compiler.register(), self.new_state());
        self.write(Some(origin), Step::Mark);
        let depth = self.begin_cut(node);
        self.steps.extend(negated.then_some(Step::Fork(end)));
        if behind {
            self.step_back(Reach::of(body));
        }
        self.sequence(body, if behind { &Next::Unknown } else { &Next::Accept });
        self.steps.extend(behind.then_some(Step::IsAt(origin)));
        self.steps.extend([Step::Cut(depth), Step::Rewind(origin)]);
        self.end_arm(if negated { Goto::Backtrack } else { Goto::State(end) }, end);
    }

    /// Goes on from each place that a look-behind can reach, the farthest first.
    fn step_back(&mut self, reach: Reach) {
        if let Some(len) = reach.exact() {
            return self.steps.push(Step::BackBytes(len));
        }
        let (counter, onward) = (self.compiler.register(), self.new_state());
        self.write(Some(counter), Step::Zero);
        self.split();
        if let Some(max) = reach.max {
            self.branch(vec![Step::HasCounted { slot: counter, count: max as u32 }], onward);
        }
        let back =
            if self.compiler.is_bytes { Step::BackBytes(1) } else { Step::BackCharacters(1) };
        self.steps.push(Step::Fork(onward));
        self.write(Some(counter), Step::Increment);
        self.steps.push(back);
        self.jump(self.state, onward);
    }

    fn run(&mut self, run: &Run, next: &Next<'_>) {
        let Run { class, count, .. } = run;
        if run.greed == Greed::Lazy && count.max.is_some() {
            return self.repeat(&[Node::one(class.clone())], *count, Greed::Lazy, next);
        }
        let mut first_try = take(class, Count::exactly(count.min));
        let retry = if run.greed == Greed::Lazy {
            first_try.push(until(class, next));
            skipping(run, vec![Step::One(class.clone()), until(class, next)])
        } else {
            let rest = Count { min: 0, max: count.max.map(|max| max - count.min) };
            first_try.push(Step::Floor);
            first_try.extend(take(class, rest));
            let inside = if class.is_bytes() { ByteSet::EMPTY } else { ByteSet::CONTINUATION };
            vec![Step::GiveBack(next.first().bytes & !inside)]
        };
        let (again, onward) = (self.new_state(), self.new_state());
        self.steps.extend(skipping(run, first_try));
        if run.greed == Greed::Greedy && count.max.is_none() {
            self.skip_if_tried(true);
        }
        self.jump(onward, again);
        self.steps = retry;
        self.jump(onward, onward);
        // How far a greedy run can still give back depends on where it began, so it must try anyway.
        if run.greed == Greed::Lazy {
            self.skip_if_tried(false);
            self.steps.push(Step::Fork(again));
        } else {
            self.steps.push(Step::Fork(again));
            self.skip_if_tried(false);
        }
    }

    fn alternation(&mut self, branches: &[Vec<Node>], branching: &Branching, next: &Next<'_>) {
        let end = self.new_state();
        if let Branching::Predictive(firsts) = branching {
            let cases: Vec<_> = firsts.iter().map(|&first| (first, self.new_state())).collect();
            self.end_arm(Goto::Switch(cases.clone()), end);
            for (branch, (_, state)) in branches.iter().zip(cases) {
                self.state = state;
                self.sequence(branch, next);
                self.jump(end, end);
            }
            return;
        }
        self.skip_if_tried(false);
        for (at, branch) in branches.iter().enumerate() {
            let following = if at + 1 == branches.len() { end } else { self.new_state() };
            self.steps.extend((following != end).then_some(Step::Fork(following)));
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
        let outer_values = self.values.len();
        self.values.extend(counter.map(|slot| (slot, count.max.is_none().then_some(count.min))));
        self.skip_if_tried(false);
        self.values.extend(start.map(|slot| (slot, None)));
        let again = Next::Loop { body, may_leave: count.min <= 1, after: next };
        let firsts = [Next::Nodes(body, &again).first(), next.first()];
        self.round_or_exit(firsts, [round, exit], greed == Greed::Lazy);

        self.write(counter, Step::Increment);
        self.write(start, Step::Mark);
        self.sequence(body, &again);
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

    /// Chooses between two states, given where each can match, and starts an arm for the first. No
    /// choice is kept where the next byte leaves none.
    fn round_or_exit(
        &mut self,
        [goes_on, ends]: [First; 2],
        [round, exit]: [u32; 2],
        is_lazy: bool,
    ) {
        let (first, second) = if is_lazy { (exit, round) } else { (round, exit) };
        if !goes_on.overlaps(ends) {
            return self.end_arm(Goto::Switch(vec![(goes_on, round), (ends, exit)]), round);
        }
        // A lazy loop that is sure to succeed by leaving must not wait for a stream's next byte.
        if ends == First::ANY && goes_on != First::ANY && !is_lazy {
            let both = self.new_state();
            self.end_arm(Goto::Switch(vec![(goes_on, both), (ends.without(goes_on), exit)]), both);
        }
        self.steps.push(Step::Fork(second));
        self.jump(first, round);
    }
}
