//! Call-by-need evaluation to weak head normal form: a Krivine machine that remembers the value of
//! each argument.

use rustc_hash::FxHashMap;
use typed_arena::Arena;

use super::heap::{Cell, Heap, Ref};
use super::{Abandoned, Watcher};
use crate::reduce::{Limits, Obstacle, rules};
use crate::term::{Index, Kind, Node, Operator, Term};

/// Below this, what the heap holds is never taken for a large term.
const SMALL_HEAP: u64 = 1_000_000;

/// What is to be done with the value that is being worked out.
#[derive(Clone, Copy)]
enum Frame {
    Apply(Ref),
    Remember(Ref),
    /// It is the left operand; this is the right one.
    Left(Operator, Ref),
    /// It is the right operand; this is the value of the left one.
    Right(Operator, Ref),
    Branches(Ref, Ref),
}

#[derive(Clone, Copy)]
enum State<'t> {
    Evaluate(&'t Node, Ref),
    Force(Ref),
    Return(Cell<'t>),
}

pub(super) struct Machine<'t, 'w> {
    pub(super) heap: Heap<'t>,
    /// Cells that the caller will come back to.
    pub(super) waiting: Vec<Ref>,
    /// The nodes that the caller has made so far, which count towards the size limit.
    pub(super) output_size: u64,
    stack: Vec<Frame>,
    /// By address, so that each definition is evaluated once.
    definitions: FxHashMap<*const Node, Ref>,
    encodings: Encodings<'t>,
    limits: Limits,
    steps: u64,
    watcher: Watcher<'w>,
}

impl<'t, 'w> Machine<'t, 'w> {
    pub(super) fn new(arena: &'t Arena<Term>, limits: Limits, watcher: Watcher<'w>) -> Self {
        Machine {
            heap: Heap::new(),
            waiting: Vec::new(),
            output_size: 0,
            stack: Vec::new(),
            definitions: FxHashMap::default(),
            encodings: Encodings { arena, made: FxHashMap::default(), numeral_bodies: Vec::new() },
            limits,
            steps: 0,
            watcher,
        }
    }

    #[inline(always)]
    pub(super) fn force(&mut self, place: Ref) -> Result<Cell<'t>, Abandoned> {
        match self.heap.get(place) {
            Cell::Delayed(..) | Cell::DelayedFix(_) => self.run(State::Force(place)),
            value => Ok(value),
        }
    }

    #[inline(always)]
    pub(super) fn evaluate(
        &mut self,
        node: &'t Node,
        environment: Ref,
    ) -> Result<Cell<'t>, Abandoned> {
        self.run(State::Evaluate(node, environment))
    }

    fn run(&mut self, mut state: State<'t>) -> Result<Cell<'t>, Abandoned> {
        loop {
            state = match state {
                State::Evaluate(node, environment) => self.descend(node, environment)?,
                State::Force(place) => self.enter(place)?,
                State::Return(value) => match self.stack.pop() {
                    None => return Ok(value),
                    Some(Frame::Remember(place)) => {
                        self.heap.set(place, value);
                        state
                    }
                    Some(Frame::Apply(argument)) => self.apply(value, argument)?,
                    Some(Frame::Left(operator, right)) => {
                        self.go_to_right(operator, value, right)?
                    }
                    Some(Frame::Right(operator, left)) => self.operate(operator, left, value)?,
                    Some(Frame::Branches(then, otherwise)) => {
                        self.branch(value, then, otherwise)?
                    }
                },
            };
        }
    }

    /// Goes down the head of a term, taking each β step that it meets on the way.
    #[inline(always)]
    fn descend(
        &mut self,
        mut node: &'t Node,
        mut environment: Ref,
    ) -> Result<State<'t>, Abandoned> {
        if self.heap.is_full() {
            self.collect(&mut environment)?;
        }
        loop {
            node = match &node.kind {
                Kind::App(function, argument) => {
                    let argument = self.delay(argument, environment);
                    self.stack.push(Frame::Apply(argument));
                    function.node()
                }
                Kind::Lam(_, body) => {
                    let Some(&Frame::Apply(argument)) = self.stack.last() else {
                        return Ok(State::Return(Cell::Closure(node, environment)));
                    };
                    self.stack.pop();
                    self.count_step()?;
                    environment = self.heap.add(Cell::Binding(argument, environment));
                    body.node()
                }
                Kind::Bound(index) => return self.enter(self.heap.look_up(environment, *index)),
                _ => return Ok(self.descend_other(node, environment)),
            };
        }
    }

    #[inline(never)]
    fn descend_other(&mut self, node: &'t Node, environment: Ref) -> State<'t> {
        let (first, frame) = match &node.kind {
            Kind::Operation(operator, left, right) => {
                (left, Frame::Left(*operator, self.delay(right, environment)))
            }
            Kind::If(parts) => {
                let [then, otherwise] = [1, 2].map(|part| self.delay(&parts[part], environment));
                (&parts[0], Frame::Branches(then, otherwise))
            }
            Kind::Defined(definition) => {
                let delayed = || self.heap.add(Cell::Delayed(definition.body.node(), Ref::EMPTY));
                return State::Force(*self.definitions.entry(node).or_insert_with(delayed));
            }
            Kind::Integer(value) => return self.give(Term::integer((**value).clone())),
            Kind::Boolean(value) => return self.give(Term::boolean(*value)),
            Kind::Fix => return self.give(Term::fix()),
            Kind::Free(name) => return State::Return(Cell::Free(*name)),
            Kind::Atom(_) | Kind::Bound(_) | Kind::Lam(..) | Kind::App(..) => {
                unreachable!("`descend` takes these, and only the stepper makes atoms")
            }
        };
        self.stack.push(frame);
        State::Evaluate(first.node(), environment)
    }

    fn give(&mut self, constant: Term) -> State<'t> {
        State::Return(self.heap.add_constant(constant))
    }

    #[inline(always)]
    fn delay(&mut self, term: &'t Term, environment: Ref) -> Ref {
        // A closed term keeps no environment alive.
        let environment = if term.reach() == 0 { Ref::EMPTY } else { environment };
        match term.kind() {
            Kind::Bound(index) => self.heap.look_up(environment, *index),
            Kind::Lam(..) => self.heap.add(Cell::Closure(term.node(), environment)),
            _ => self.heap.add(Cell::Delayed(term.node(), environment)),
        }
    }

    #[inline(always)]
    fn enter(&mut self, place: Ref) -> Result<State<'t>, Abandoned> {
        match self.heap.get(place) {
            Cell::Delayed(node, environment) => {
                self.start_on(place);
                Ok(State::Evaluate(node, environment))
            }
            Cell::DelayedFix(function) => {
                self.start_on(place);
                self.unfold_fix(function)
            }
            value => Ok(State::Return(value)),
        }
    }

    /// No cell can need its own value, since `fix` makes a new one each time it unfolds.
    #[inline(always)]
    fn start_on(&mut self, place: Ref) {
        self.heap.set(place, Cell::Running);
        self.stack.push(Frame::Remember(place));
    }

    #[inline(always)]
    fn apply(&mut self, function: Cell<'t>, argument: Ref) -> Result<State<'t>, Abandoned> {
        match function {
            Cell::Closure(lam, environment) => {
                self.stack.push(Frame::Apply(argument));
                Ok(State::Evaluate(lam, environment))
            }
            Cell::Constant(number) => self.apply_constant(number, argument),
            stuck => Ok(State::Return(Cell::Applied(self.heap.add(stuck), argument))),
        }
    }

    #[inline(never)]
    fn apply_constant(&mut self, number: u32, argument: Ref) -> Result<State<'t>, Abandoned> {
        let constant = self.heap.constant(number).clone();
        match constant.kind() {
            Kind::Fix => return self.unfold_fix(argument),
            Kind::Integer(value) if value.sign() == num_bigint::Sign::Minus => {
                return Err(Abandoned::Stuck(Obstacle::NegativeApplied));
            }
            _ if rules::encoding_size(&constant) > self.limits.size => {
                return Err(Abandoned::SizeLimit);
            }
            _ => self.count_step()?,
        }
        self.stack.push(Frame::Apply(argument));
        Ok(State::Evaluate(self.encodings.of(&constant), Ref::EMPTY))
    }

    fn unfold_fix(&mut self, mut function: Ref) -> Result<State<'t>, Abandoned> {
        self.count_step()?;
        // `fix fix` goes round here without ever coming to a term.
        if self.heap.is_full() {
            self.collect(&mut function)?;
        }
        self.stack.push(Frame::Apply(self.heap.add(Cell::DelayedFix(function))));
        Ok(State::Force(function))
    }

    fn go_to_right(
        &mut self,
        operator: Operator,
        left: Cell<'t>,
        right: Ref,
    ) -> Result<State<'t>, Abandoned> {
        self.require_operand(left)?;
        self.stack.push(Frame::Right(operator, self.heap.add(left)));
        Ok(State::Force(right))
    }

    fn operate(
        &mut self,
        operator: Operator,
        left: Ref,
        right: Cell<'t>,
    ) -> Result<State<'t>, Abandoned> {
        self.require_operand(right)?;
        let (Cell::Constant(a), Cell::Constant(b)) = (self.heap.get(left), right) else {
            return Ok(State::Return(Cell::Operation(operator, left, self.heap.add(right))));
        };
        self.count_step()?;
        let (a, b) = (self.heap.constant(a), self.heap.constant(b));
        if a.size().saturating_add(b.size()) > self.limits.size {
            return Err(Abandoned::SizeLimit);
        }
        let result = operator.apply(a.kind(), b.kind());
        Ok(self.give(result.ok_or(Abandoned::Stuck(Obstacle::BooleanAsOperand))?))
    }

    fn require_operand(&self, value: Cell<'t>) -> Result<(), Abandoned> {
        let is_function = match value {
            Cell::Constant(number) => self.heap.constant(number).shape().is_function(),
            _ => matches!(value, Cell::Closure(..)),
        };
        if is_function { Err(Abandoned::Stuck(Obstacle::FunctionAsOperand)) } else { Ok(()) }
    }

    fn branch(
        &mut self,
        condition: Cell<'t>,
        then: Ref,
        otherwise: Ref,
    ) -> Result<State<'t>, Abandoned> {
        if !matches!(condition, Cell::Constant(_) | Cell::Closure(..)) {
            return Ok(State::Return(Cell::If(self.heap.add(condition), then, otherwise)));
        }
        self.count_step()?;
        if let Cell::Constant(number) = condition
            && let Kind::Boolean(value) = self.heap.constant(number).kind()
        {
            return Ok(State::Force(if *value { then } else { otherwise }));
        }
        self.stack.extend([Frame::Apply(otherwise), Frame::Apply(then)]);
        Ok(State::Return(condition))
    }

    #[inline(always)]
    fn count_step(&mut self) -> Result<(), Abandoned> {
        self.steps += 1;
        if self.steps > self.limits.steps {
            return Err(Abandoned::StepLimit);
        }
        self.check_size()
    }

    #[inline(always)]
    pub(super) fn check_size(&self) -> Result<(), Abandoned> {
        let size = self.output_size.saturating_add(self.stack.len() as u64);
        if size > self.limits.size { Err(Abandoned::SizeLimit) } else { Ok(()) }
    }

    #[inline(never)]
    fn collect(&mut self, current: &mut Ref) -> Result<(), Abandoned> {
        let alive = self.heap.collect(|collection| {
            let others = self.waiting.iter_mut().chain(self.definitions.values_mut());
            others.chain([current]).for_each(|place| collection.keep(place));
            for frame in &mut self.stack {
                match frame {
                    Frame::Apply(a)
                    | Frame::Remember(a)
                    | Frame::Left(_, a)
                    | Frame::Right(_, a) => {
                        collection.keep(a);
                    }
                    Frame::Branches(a, b) => [a, b].into_iter().for_each(|it| collection.keep(it)),
                }
            }
        });
        // The second bound is what a `Ref` can count to, with room for the heap to treble.
        if alive > self.limits.size.clamp(SMALL_HEAP, u64::from(u32::MAX / 8)) {
            return Err(Abandoned::SizeLimit);
        }
        if (self.watcher)(self.steps) { Ok(()) } else { Err(Abandoned::Interrupted) }
    }
}

/// The Church encodings of the literals that have been applied.
struct Encodings<'t> {
    arena: &'t Arena<Term>,
    made: FxHashMap<Term, &'t Term>,
    /// Each is `f` applied to the one before, so all the numerals cost as much as the largest.
    numeral_bodies: Vec<Term>,
}

impl<'t> Encodings<'t> {
    fn of(&mut self, literal: &Term) -> &'t Node {
        let encoding = self.made.entry(literal.clone()).or_insert_with(|| {
            self.arena.alloc(match literal.kind() {
                Kind::Integer(value) => {
                    let count = usize::try_from(&**value).unwrap_or_default();
                    while self.numeral_bodies.len() <= count {
                        let last = self.numeral_bodies.last().cloned();
                        self.numeral_bodies
                            .push(last.map_or(Term::bound(Index(0)), Term::under_one_more_f));
                    }
                    self.numeral_bodies[count].clone().under_numeral_binders()
                }
                kind => Term::church_boolean(matches!(kind, Kind::Boolean(true))),
            })
        });
        Term::node(encoding)
    }
}
