//! Normalisation by evaluation: evaluate to a value, then read the value back as a term.
//!
//! Reading back a function applies it to a fresh variable and evaluates again. Nothing is ever
//! substituted, and an argument is evaluated at most once.

mod heap;
mod machine;

use rustc_hash::FxHashMap;
use typed_arena::Arena;

use super::{Limits, Obstacle, Status};
use crate::syntax::count;
use crate::term::{Kind, Level, Name, Node, Operator, Term};
use heap::{Cell, Ref};
use machine::Machine;

/// Why there is no normal form to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Abandoned {
    Stuck(Obstacle),
    StepLimit,
    SizeLimit,
    Interrupted,
}

impl Abandoned {
    pub(crate) fn status(self) -> Status {
        match self {
            Abandoned::Stuck(_) => Status::Stuck,
            Abandoned::StepLimit | Abandoned::Interrupted => Status::StepLimit,
            Abandoned::SizeLimit => Status::SizeLimit,
        }
    }

    pub(crate) fn sentence(self, limits: Limits) -> String {
        match self {
            Abandoned::Stuck(obstacle) => format!("stuck: {}", obstacle.message()),
            Abandoned::StepLimit => {
                format!(
                    "stopped at the limit of {}, which --max-steps raises",
                    count(limits.steps, "step")
                )
            }
            Abandoned::SizeLimit => format!(
                "the result and the pending work grew past the limit of {}, which --max-size raises",
                count(limits.size, "node")
            ),
            Abandoned::Interrupted => "interrupted".to_owned(),
        }
    }
}

/// Is told the number of steps now and then, and says whether to go on.
type Watcher<'w> = &'w mut dyn FnMut(u64) -> bool;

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
/// [`Status::Stuck`], [`Status::StepLimit`] or [`Status::SizeLimit`]. It does not look for cycles.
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
    Reader { machine, holes: Vec::new(), depth: 0, free: FxHashMap::default() }.read(term)
}

/// A term under construction, waiting for the part that is being read back. The parts after that
/// one are the machine's `waiting` cells.
enum Hole {
    Body(Name),
    Function,
    Argument(Term),
    LeftOperand(Operator),
    RightOperand(Operator, Term),
    Condition,
    Then(Term),
    Else(Box<(Term, Term)>),
}

struct Reader<'t, 'w> {
    machine: Machine<'t, 'w>,
    holes: Vec<Hole>,
    /// How many of the holes are bodies.
    depth: u32,
    /// One leaf for each free variable, however often it occurs.
    free: FxHashMap<Name, Term>,
}

impl<'t> Reader<'t, '_> {
    fn read(mut self, term: &'t Term) -> Result<Term, Abandoned> {
        let mut value = self.machine.evaluate(term.node(), Ref::EMPTY)?;
        loop {
            let leaf = self.read_to_leaf(value)?;
            self.machine.check_size()?;
            if let Some(whole) = self.fill_holes(leaf) {
                return Ok(whole);
            }
            let next = self.machine.waiting.pop().unwrap_or(Ref::EMPTY);
            value = self.machine.force(next)?;
        }
    }

    /// Goes down the left edge of a value, leaving a hole at each node.
    #[inline(always)]
    fn read_to_leaf(&mut self, mut value: Cell<'t>) -> Result<Term, Abandoned> {
        let machine = &mut self.machine;
        loop {
            machine.output_size += 1;
            let (hole, first) = match value {
                Cell::Applied(function, argument) => {
                    machine.waiting.push(argument);
                    (Hole::Function, function)
                }
                Cell::Variable(level) => return Ok(Term::bound(level.index(self.depth))),
                Cell::Operation(operator, left, right) => {
                    machine.waiting.push(right);
                    (Hole::LeftOperand(operator), left)
                }
                Cell::If(condition, then, otherwise) => {
                    machine.waiting.extend([otherwise, then]);
                    (Hole::Condition, condition)
                }
                Cell::Constant(number) => {
                    let constant = machine.heap.constant(number).clone();
                    machine.output_size += constant.size() - 1;
                    return Ok(constant);
                }
                Cell::Free(name) => {
                    return Ok(self.free.entry(name).or_insert_with(|| Term::free(name)).clone());
                }
                Cell::Closure(Node { kind: Kind::Lam(hint, body), .. }, environment) => {
                    let variable = machine.heap.add(Cell::Variable(Level(self.depth)));
                    let environment = machine.heap.add(Cell::Binding(variable, environment));
                    self.holes.push(Hole::Body(*hint));
                    self.depth += 1;
                    machine.check_size()?;
                    value = machine.evaluate(body.node(), environment)?;
                    continue;
                }
                _ => unreachable!("the machine returns only values"),
            };
            self.holes.push(hole);
            value = machine.heap.get(first);
        }
    }

    /// Builds upwards until a node needs another part. Gives the whole term if none does.
    #[inline(always)]
    fn fill_holes(&mut self, mut term: Term) -> Option<Term> {
        let next_hole = loop {
            let Some(hole) = self.holes.pop() else { return Some(term) };
            term = match hole {
                Hole::Function => break Hole::Argument(term),
                Hole::LeftOperand(operator) => break Hole::RightOperand(operator, term),
                Hole::Condition => break Hole::Then(term),
                Hole::Then(condition) => break Hole::Else(Box::new((condition, term))),
                Hole::Argument(function) => Term::app(function, term),
                Hole::RightOperand(operator, left) => Term::operation(operator, left, term),
                Hole::Else(parts) => Term::conditional(parts.0, parts.1, term),
                Hole::Body(hint) => {
                    self.depth -= 1;
                    Term::lam(hint, term)
                }
            };
        };
        self.holes.push(next_hole);
        None
    }
}
