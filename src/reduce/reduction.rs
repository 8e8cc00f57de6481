//! A reduction from start to end: the stepper, watched for cycles and held to its limits.

use std::fmt;

use super::cycle::CycleFinder;
use super::rules::Obstacle;
use super::stepper::{Next, Stepper};
use super::zipper::Bounds;
use super::{Counts, Limits, Redex, Rule, Strategy};
use crate::syntax::{count, grouped};
use crate::term::{Form, Term, effort};

/// About a millisecond's effort: how long to run before looking at the clock or the keyboard.
pub(crate) const SLICE: u64 = 100_000;

/// How to reduce.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Plan {
    pub(crate) strategy: Strategy,
    pub(crate) eta: bool,
    pub(crate) limits: Limits,
}

/// Why a reduction ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The strategy has no step left.
    Done,
    /// A term came back, which proves that the strategy never ends.
    Cycle,
    /// An operator met a function, or a negative number was applied.
    Stuck,
    /// The limit on steps was reached.
    StepLimit,
    /// The limit on size was reached.
    SizeLimit,
}

/// The `status` of the JSON output.
impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Status::Done => "done",
            Status::Cycle => "cycle",
            Status::Stuck => "stuck",
            Status::StepLimit => "step-limit",
            Status::SizeLimit => "size-limit",
        })
    }
}

/// A [`Status`] with its details.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Done,
    /// The steps round the cycle, and how many of them are β steps.
    Cycle {
        steps: u64,
        period: u64,
    },
    Stuck(Obstacle),
    StepLimit,
    SizeLimit,
    /// The next step would make a term of this size, which is over the limit.
    NextTooLarge(u64),
}

impl Ending {
    pub(crate) fn status(self) -> Status {
        match self {
            Ending::Done => Status::Done,
            Ending::Cycle { .. } => Status::Cycle,
            Ending::Stuck(_) => Status::Stuck,
            Ending::StepLimit => Status::StepLimit,
            Ending::SizeLimit | Ending::NextTooLarge(_) => Status::SizeLimit,
        }
    }

    pub(crate) fn is_limit(self) -> bool {
        matches!(self.status(), Status::StepLimit | Status::SizeLimit)
    }

    /// In a few words, for the `last` term.
    pub(crate) fn headline(self, last: &Term, strategy: Strategy) -> String {
        match self {
            Ending::Done if last.is_normal() => Form::Normal.phrase(),
            Ending::Done if last.is_in(strategy.goal()) => strategy.goal().phrase(),
            // Only a `fix V` that is an argument is left.
            Ending::Done => "value".to_owned(),
            _ => self.status().to_string().replace('-', " "),
        }
    }

    /// In a sentence, for a reduction from a term of `first_size` that ended at `last_step`.
    pub(crate) fn sentence(
        self,
        plan: Plan,
        first_size: u64,
        last: &Term,
        last_step: u64,
    ) -> String {
        let strategy = plan.strategy.phrase();
        let change = match last.size().cmp(&first_size) {
            std::cmp::Ordering::Greater => format!("grew from {} to", grouped(first_size)),
            std::cmp::Ordering::Less => format!("shrank from {} to", grouped(first_size)),
            std::cmp::Ordering::Equal if last_step == 0 => "has".to_owned(),
            std::cmp::Ordering::Equal => "began and ended with".to_owned(),
        };
        let change = format!("the term {change} {}", count(last.size(), "node"));
        let size_limit = format!("the limit of {}", count(plan.limits.size, "node"));
        match self {
            Ending::Done if last.is_normal() => format!("{strategy} has nothing left to contract"),
            Ending::Done => format!("redexes remain, which {strategy} leaves"),
            Ending::Cycle { steps, .. } => format!(
                "step {} is the term of step {} again, so {strategy} never ends",
                grouped(last_step),
                grouped(last_step - steps)
            ),
            Ending::Stuck(obstacle) => obstacle.message().to_owned(),
            Ending::StepLimit => format!(
                "stopped at the limit of {}, which --max-steps raises; {change}",
                count(plan.limits.steps, "step")
            ),
            Ending::SizeLimit => {
                format!("stopped at {size_limit}, which --max-size raises; {change}")
            }
            Ending::NextTooLarge(size) => {
                let size = if size == u64::MAX {
                    "more nodes than can be built".to_owned()
                } else {
                    count(size, "node")
                };
                format!(
                    "the next step would make {size}, past {size_limit}, which --max-size raises; {change}"
                )
            }
        }
    }
}

/// The reduction of one term, one step at a time.
///
/// ```
/// use betastep::{Limits, Reduction, Rule, Status, Strategy};
///
/// let term = betastep::parse("(λx. λy. x) y")?;
/// let mut reduction = Reduction::new(&term, Strategy::Normal, Limits::default());
/// assert_eq!(reduction.step(), Some(Rule::Beta));
/// assert_eq!(reduction.term().to_string(), "λy'. y");
/// assert_eq!(reduction.status(), Some(Status::Done));
/// # Ok::<(), betastep::ParseError>(())
/// ```
pub struct Reduction {
    stepper: Stepper,
    plan: Plan,
    cycles: CycleFinder,
    largest_size: u64,
    ending: Option<Ending>,
}

impl Reduction {
    /// A reduction by β and δ steps.
    pub fn new(term: &Term, strategy: Strategy, limits: Limits) -> Reduction {
        Reduction::planned(term, Plan { strategy, eta: false, limits })
    }

    /// As [`Reduction::new`], but a strategy that goes under λ ends with η steps.
    pub fn with_eta(term: &Term, strategy: Strategy, limits: Limits) -> Reduction {
        Reduction::planned(term, Plan { strategy, eta: true, limits })
    }

    pub(crate) fn planned(term: &Term, plan: Plan) -> Reduction {
        let mut reduction = Reduction {
            stepper: Stepper::new(term.clone(), plan),
            plan,
            cycles: CycleFinder::new(term.clone(), plan),
            largest_size: 0,
            ending: None,
        };
        reduction.take_stock();
        reduction
    }

    /// Takes one step and says of which kind, unless the reduction has ended.
    #[inline]
    pub fn step(&mut self) -> Option<Rule> {
        if self.ending.is_some() {
            return None;
        }
        let rule = self.stepper.step();
        self.take_stock();
        rule
    }

    /// Steps to the end.
    ///
    /// ```
    /// use betastep::{Limits, Reduction, Status, Strategy};
    ///
    /// let term = betastep::parse("K a Ω")?;
    /// let run = |strategy| Reduction::new(&term, strategy, Limits::default()).run();
    /// assert_eq!(run(Strategy::CallByName), Status::Done);
    /// assert_eq!(run(Strategy::CallByValue), Status::Cycle);
    /// # Ok::<(), betastep::ParseError>(())
    /// ```
    pub fn run(&mut self) -> Status {
        loop {
            if let Some(ending) = self.advance(SLICE) {
                return ending.status();
            }
        }
    }

    /// Steps for about this much effort, and gives the ending if there is one by then.
    pub(crate) fn advance(&mut self, budget: u64) -> Option<Ending> {
        self.advance_to(u64::MAX, budget)
    }

    /// As [`Reduction::advance`], but not past step `last`.
    pub(crate) fn advance_to(&mut self, last: u64, budget: u64) -> Option<Ending> {
        // Steps count as well, since one that builds nothing still takes time.
        let until = effort() + self.counts().total() + budget;
        loop {
            let step = self.counts().total();
            if self.ending.is_some() || step >= last || effort() + step >= until {
                return self.ending;
            }
            let (unwatched, watched_size) = self.cycles.may_skip(step);
            let steps = unwatched.min(last.min(self.plan.limits.steps) - step).min(budget);
            let bounds =
                Bounds { steps, effort: until - step, size: self.plan.limits.size, watched_size };
            if steps > 0 {
                self.largest_size = self.largest_size.max(self.stepper.leap(bounds));
            }
            if self.counts().total() == step {
                self.stepper.step();
            }
            self.take_stock();
        }
    }

    #[inline(always)]
    fn take_stock(&mut self) {
        let counts = self.stepper.counts();
        self.largest_size = self.largest_size.max(self.stepper.zipper().size());
        self.ending = match self.stepper.next() {
            Next::Nothing => Some(Ending::Done),
            Next::Stuck(obstacle) => Some(Ending::Stuck(obstacle)),
            Next::TooLarge => Some(Ending::SizeLimit),
            Next::Refused(size) => Some(Ending::NextTooLarge(size)),
            Next::Redex(_) => match self.cycles.visit(&self.stepper) {
                Some(before) => Some(Ending::Cycle {
                    steps: counts.total() - before.total(),
                    period: counts.beta - before.beta,
                }),
                None => (counts.total() >= self.plan.limits.steps).then_some(Ending::StepLimit),
            },
        };
        if self.ending.is_some() {
            self.cycles.forget();
        }
    }

    /// The current term. Names that no step had to look into are still folded.
    pub fn term(&self) -> Term {
        self.stepper.zipper().term()
    }

    /// The steps taken so far.
    #[inline]
    pub fn counts(&self) -> Counts {
        self.stepper.counts()
    }

    /// Why it has ended, or `None` while there is a step to try.
    pub fn status(&self) -> Option<Status> {
        self.ending.map(Ending::status)
    }

    /// The current term with its definitions expanded, which can itself pass the size limit.
    pub(crate) fn into_result(self) -> (Term, Option<Ending>) {
        let Reduction { stepper, ending, plan: Plan { limits, .. }, .. } = self;
        let folded = stepper.zipper().term();
        // Its memory is wanted for the expansion.
        drop(stepper);
        let term = folded.expanded();
        let is_too_large = ending == Some(Ending::Done) && term.size() > limits.size;
        (term, if is_too_large { Some(Ending::SizeLimit) } else { ending })
    }

    pub(crate) fn ending(&self) -> Option<Ending> {
        self.ending
    }

    pub(crate) fn plan(&self) -> Plan {
        self.plan
    }

    /// The redex of the next step.
    pub(crate) fn redex(&self) -> Option<Redex> {
        self.stepper.redex().filter(|_| self.ending.is_none())
    }

    /// Where the strategy stands: on its next redex, or on the subterm that is stuck.
    pub(crate) fn position(&self) -> crate::term::Position {
        self.stepper.zipper().position()
    }

    pub(crate) fn size(&self) -> u64 {
        self.stepper.zipper().size()
    }

    pub(crate) fn largest_size(&self) -> u64 {
        self.largest_size
    }

    pub(super) fn stepper(&self) -> &Stepper {
        &self.stepper
    }
}
