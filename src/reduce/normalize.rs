//! Normalisation by evaluation: evaluate to a value, then read the value back as a term.
//!
//! Reading back a function applies it to a fresh variable and evaluates again. Nothing is ever
//! substituted, and an argument is evaluated at most once.

mod heap;
mod machine;
mod recent;

use rustc_hash::FxHashMap;
use typed_arena::Arena;

use super::{Limits, Obstacle, Status};
use crate::term::{Index, Kind, Level, Name, Node, Operator, Term};
use crate::wording::Prose;
use heap::{Cell, Ref};
use machine::Machine;
use recent::Recent;

/// Why there is no normal form to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Abandoned {
    Stuck(Obstacle),
    StepLimit,
    SizeLimit,
    /// A recursive value is needed to work out that same value.
    NeedsItself,
    Interrupted,
}

impl Abandoned {
    pub(crate) fn status(self) -> Status {
        match self {
            Abandoned::Stuck(_) => Status::Stuck,
            Abandoned::StepLimit | Abandoned::Interrupted => Status::StepLimit,
            Abandoned::SizeLimit => Status::SizeLimit,
            Abandoned::NeedsItself => Status::Cycle,
        }
    }

    pub(crate) fn sentence(self, limits: Limits) -> Prose {
        match self {
            Abandoned::Stuck(obstacle) => Prose::from("stuck: ") + obstacle.message(),
            Abandoned::StepLimit => Prose::from("stopped at ") + limits.on_steps(),
            Abandoned::SizeLimit => {
                Prose::from("the result and the pending work grew past ") + limits.on_size()
            }
            Abandoned::NeedsItself => {
                "a recursive value needs itself first, so there is no normal form".into()
            }
            Abandoned::Interrupted => "interrupted".into(),
        }
    }
}

/// Is told the number of steps now and then, and says whether to go on.
pub(crate) type Watcher<'w> = &'w mut dyn FnMut(u64) -> bool;

/// The normal form, with definitions expanded, by the fastest route. It is found whenever normal
/// order finds it, and has the same names.
///
/// ```
/// use betastep::{Limits, Status, normalize, parse};
///
/// let six = normalize(&parse("mul 2 3")?, Limits::default());
/// assert_eq!(six, Ok(parse("λf x. f (f (f (f (f (f x)))))")?));
/// let short = Limits::default().with_max_steps(1_000);
/// assert_eq!(normalize(&parse("Ω")?, short), Err(Status::StepLimit));
/// # Ok::<(), betastep::ParseError>(())
/// ```
///
/// # Errors
///
/// Why there is no normal form to give. The only cycles that it notices are those through `fix`.
pub fn normalize(term: &Term, limits: Limits) -> Result<Term, Status> {
    normalize_watched(term, limits, &mut |_| true).map_err(Abandoned::status)
}

pub(crate) fn normalize_watched(
    term: &Term,
    limits: Limits,
    watcher: Watcher<'_>,
) -> Result<Term, Abandoned> {
    if term.is_normal() {
        return Some(term.expanded())
            .filter(|it| it.size() <= limits.size)
            .ok_or(Abandoned::SizeLimit);
    }
    let arena = Arena::new();
    let machine = Machine::new(&arena, limits, watcher);
    Quoter {
        machine,
        holes: Vec::new(),
        built: Vec::new(),
        hints: Vec::new(),
        recent: Recent::default(),
        free: FxHashMap::default(),
    }
    .read(term)
}

/// A node under construction, waiting for the part that is being read back. Its earlier parts are
/// on the reader's `built` stack, and its later ones are the machine's `waiting` cells.
#[derive(Clone, Copy)]
enum Hole {
    Body,
    Function,
    /// Under this many applications of one function, so that a long chain takes one hole.
    Argument(u32),
    LeftOperand(Operator),
    RightOperand(Operator),
    Condition,
    Then,
    Else,
}

/// The first part of a value that is still to be dealt with.
enum PendingPart {
    Leaf(Term),
    Cell(Ref),
}

struct Quoter<'t, 'w> {
    machine: Machine<'t, 'w>,
    holes: Vec<Hole>,
    built: Vec<Term>,
    /// The hints of the binders around the part that is being read back.
    hints: Vec<Name>,
    recent: Recent,
    /// One leaf for each free variable, however often it occurs.
    free: FxHashMap<Name, Term>,
}

impl<'t> Quoter<'t, '_> {
    #[inline(never)]
    fn read(mut self, term: &'t Term) -> Result<Term, Abandoned> {
        let mut next = self.machine.delay(term, Ref::EMPTY);
        loop {
            let value = self.machine.force(next)?;
            next = match self.take_apart(value) {
                PendingPart::Cell(first) => first,
                PendingPart::Leaf(leaf) => match self.fill_holes(leaf) {
                    Some(whole) => return self.machine.check_limits().map(|()| whole),
                    None => self.machine.waiting.pop().unwrap_or(Ref::EMPTY),
                },
            };
        }
    }

    /// Goes down the left edge of a value for as long as it is evaluated, leaving holes.
    #[inline]
    fn take_apart(&mut self, mut value: Ref) -> PendingPart {
        loop {
            let (machine, depth) = (&mut self.machine, self.hints.len() as u32);
            machine.output_size += 1;
            value = match *machine.heap.get(value) {
                Cell::Applied(function, argument) => {
                    if let Cell::Variable(level) = *machine.heap.get(function) {
                        machine.output_size += 1;
                        self.await_argument_of_variable(level.index(depth));
                        return PendingPart::Cell(argument);
                    }
                    machine.waiting.push(argument);
                    self.holes.push(Hole::Function);
                    function
                }
                Cell::Closure(Node { kind: Kind::Lam(hint, body), .. }, environment) => {
                    let variable = machine.heap.add(Cell::Variable(Level(depth)));
                    let environment = machine.heap.add(Cell::Binding(variable, environment));
                    self.holes.push(Hole::Body);
                    self.hints.push(*hint);
                    return PendingPart::Cell(machine.delay(body, environment));
                }
                Cell::Operation(operator, left, right) => {
                    machine.waiting.push(right);
                    self.holes.push(Hole::LeftOperand(operator));
                    left
                }
                Cell::If(condition, branches) => {
                    let [then, otherwise] = machine.delay_branches(branches);
                    machine.waiting.extend([otherwise, then]);
                    self.holes.push(Hole::Condition);
                    condition
                }
                Cell::Variable(level) => return PendingPart::Leaf(Term::bound(level.index(depth))),
                Cell::Free(name) => {
                    return PendingPart::Leaf(
                        self.free.entry(name).or_insert_with(|| Term::free(name)).clone(),
                    );
                }
                Cell::Constant(number) => {
                    let constant = machine.heap.constant(number).clone();
                    machine.output_size += constant.size() - 1;
                    return PendingPart::Leaf(constant);
                }
                _ => unreachable!("the machine gives only values"),
            };
        }
    }

    #[inline]
    fn await_argument(&mut self, function: Term) {
        if !self.lengthen_chain(|last| last.address() == function.address()) {
            self.await_part(Hole::Argument(1), function);
        }
    }

    #[inline]
    fn await_argument_of_variable(&mut self, index: Index) {
        if !self.lengthen_chain(|last| matches!(last.kind(), Kind::Bound(it) if *it == index)) {
            self.await_part(Hole::Argument(1), Term::bound(index));
        }
    }

    /// Counts one more application, if the innermost hole is the argument of the same function.
    #[inline]
    fn lengthen_chain(&mut self, is_same: impl FnOnce(&Term) -> bool) -> bool {
        let Some(Hole::Argument(times)) = self.holes.last_mut() else { return false };
        let is_chain = *times < u32::MAX && self.built.last().is_some_and(is_same);
        *times += u32::from(is_chain);
        is_chain
    }

    #[inline]
    fn await_part(&mut self, hole: Hole, earlier: Term) {
        self.holes.push(hole);
        self.built.push(earlier);
    }

    /// Builds upwards until a node needs another part. Gives the whole term if none does.
    #[inline]
    fn fill_holes(&mut self, mut term: Term) -> Option<Term> {
        loop {
            let Some(hole) = self.holes.pop() else { return Some(term) };
            term = match hole {
                Hole::Argument(times) => {
                    let function = self.built.pop()?;
                    let inner = if times > 1 { term.under(&function, times - 1) } else { term };
                    self.recent.app(function, inner)
                }
                Hole::Function => break self.await_argument(term),
                Hole::Body => Term::lam(self.hints.pop()?, term),
                Hole::LeftOperand(operator) => {
                    break self.await_part(Hole::RightOperand(operator), term);
                }
                Hole::RightOperand(operator) => Term::operation(operator, self.built.pop()?, term),
                Hole::Condition => break self.await_part(Hole::Then, term),
                Hole::Then => break self.await_part(Hole::Else, term),
                Hole::Else => {
                    let (then, condition) = (self.built.pop()?, self.built.pop()?);
                    Term::conditional(condition, then, term)
                }
            };
        }
        None
    }
}
