//! The steps taken so far. It keeps checkpoints and the user's own moves, and replays the rest.

use std::cell::Cell;
use std::ops::RangeInclusive;

use super::engine::Engine;
use super::stepper::Next;
use super::zipper::{Bounds, Gathering};
use super::{Ending, Method, NeedMachine, Plan, Redex, Reduction, Rule, SLICE, Zipper};
use crate::term::{Name, Position, Term, effort};

/// When the checkpoints may hold more nodes and frames than this, every other one is dropped.
const MAX_WEIGHT: u64 = 6_000_000;

/// The search for the next β step passes at most this many δ steps, in this much effort.
const MAX_PASSED: u64 = 1000;
const MAX_EFFORT_PASSING: u64 = 20 * SLICE;
/// A second copy of a larger term is too much to pay for knowing which step made it.
const MAX_REPLAYED_SIZE: u64 = 2_000_000;

/// No one could follow the cells of a larger term.
const MAX_SHARED_SIZE: u64 = 3000;

/// What led to a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Strategy(Rule),
    Manual(Rule),
    Renaming,
    EtaExpansion,
    /// This many steps inside one subterm.
    SteppedOver(u64),
    /// One row of the outline.
    Outlined,
}

impl Cause {
    /// The arrow that a derivation would have for this step.
    pub(crate) fn arrow(self) -> String {
        match self {
            Cause::Strategy(rule) | Cause::Manual(rule) => format!("→{}", rule.symbol()),
            Cause::Renaming => "→α".to_owned(),
            Cause::EtaExpansion => "←η".to_owned(),
            Cause::SteppedOver(_) => "→*".to_owned(),
            Cause::Outlined => "=".to_owned(),
        }
    }

    /// Whether the user picked the place of the change.
    pub(crate) fn is_manual(self) -> bool {
        !matches!(self, Cause::Strategy(_) | Cause::Outlined)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arrival {
    pub(crate) cause: Cause,
    /// The subterm that was changed.
    pub(crate) at: Position,
}

/// One term of the history.
#[derive(Clone)]
pub(crate) struct Entry {
    pub(crate) step: u64,
    pub(crate) arrival: Option<Arrival>,
    /// The strategy by which the history goes on from here.
    pub(crate) method: Method,
    /// The redex that this strategy contracts next.
    pub(crate) redex: Option<Redex>,
    /// How many nodes lie above that redex.
    pub(crate) depth: usize,
    pub(crate) size: u64,
    /// Left out when it is larger than the caller asked for.
    pub(crate) term: Option<Term>,
    /// The cells of call-by-need. They are left out when they are too large to show.
    pub(crate) sharing: Option<Box<NeedMachine>>,
}

struct Checkpoint {
    step: u64,
    engine: Engine,
    method: Method,
    restart: Option<Restart>,
    weight: u64,
}

/// A point where the reduction starts afresh, which replaying the steps before would not lead to.
#[derive(Clone, Copy)]
struct Restart {
    arrival: Option<Arrival>,
}

pub(crate) struct History {
    checkpoints: Vec<Checkpoint>,
    /// The reduction since the last restart, which stands at the last step.
    frontier: Reduction,
    frontier_start: u64,
    effort_since_checkpoint: u64,
    effort_between_checkpoints: u64,
    /// The last term is rebuilt in slices. This is the work so far, which is dropped when a step is
    /// added.
    gathered: Cell<Option<Gathering>>,
}

impl History {
    pub(crate) fn new(term: &Term, plan: Plan) -> History {
        let mut history = History {
            checkpoints: Vec::new(),
            frontier: Reduction::planned(term, plan),
            frontier_start: 0,
            effort_since_checkpoint: 0,
            effort_between_checkpoints: SLICE,
            gathered: Cell::new(None),
        };
        history.add_checkpoint(Some(Restart { arrival: None }));
        history
    }

    pub(crate) fn plan(&self) -> Plan {
        self.frontier.plan()
    }

    pub(crate) fn last_step(&self) -> u64 {
        self.frontier_start + self.frontier.counts().total()
    }

    /// How many steps lead to an entry. An entry that was stepped over counts all the steps in it.
    pub(crate) fn steps_taken(&self, step: u64) -> u64 {
        let restarts = self.checkpoints.iter().filter(|checkpoint| checkpoint.step <= step);
        let hidden = restarts.filter_map(|checkpoint| match checkpoint.restart?.arrival?.cause {
            Cause::SteppedOver(steps) => Some(steps.saturating_sub(1)),
            _ => None,
        });
        hidden.fold(step, u64::saturating_add)
    }

    /// A row of the outline does not know how many steps it stands for.
    pub(crate) fn has_outline_rows(&self) -> bool {
        let mut arrivals = self.checkpoints.iter().filter_map(|it| it.restart?.arrival);
        arrivals.any(|arrival| arrival.cause == Cause::Outlined)
    }

    /// From this step on, every step is the present strategy's.
    pub(crate) fn last_restart(&self) -> u64 {
        self.frontier_start
    }

    pub(crate) fn last_size(&self) -> u64 {
        self.frontier.size()
    }

    /// Why there is no step after the last.
    pub(crate) fn ending(&self) -> Option<Ending> {
        self.frontier.ending()
    }

    /// Where the strategy stands in the last term.
    pub(crate) fn last_position(&self) -> Position {
        self.frontier.position()
    }

    /// Lets the strategy add steps for one slice of effort, but none past step `until`.
    pub(crate) fn extend(&mut self, until: u64) {
        let spent = |history: &History| effort() + history.last_step();
        let before = spent(self);
        self.gathered.take();
        self.frontier.advance_to(until.saturating_sub(self.frontier_start), SLICE);
        self.effort_since_checkpoint += spent(self) - before;
        // Copying the frames must stay cheap beside the steps between two copies.
        let frames = self.frontier.engine().weight();
        let is_due =
            self.effort_since_checkpoint >= self.effort_between_checkpoints.max(2 * frames);
        if is_due && self.ending().is_none() {
            self.add_checkpoint(None);
        }
    }

    /// The first β step after `from`, taking steps if need be. It gives up in a long run of δ steps.
    pub(crate) fn next_beta(&mut self, from: u64) -> u64 {
        let (until, max_effort) = (from + MAX_PASSED, effort() + MAX_EFFORT_PASSING);
        let is_beta = |arrival: Arrival| {
            matches!(arrival.cause, Cause::Strategy(Rule::Beta) | Cause::Manual(Rule::Beta))
        };
        if let Some(known) =
            self.entries(from + 1..=until, 0).find(|entry| entry.arrival.is_some_and(is_beta))
        {
            return known.step;
        }
        let beta = self.frontier.counts().beta;
        while self.frontier.counts().beta == beta
            && self.ending().is_none()
            && self.last_step() < until
            && effort() < max_effort
        {
            self.extend(self.last_step() + 1);
        }
        self.last_step().min(until)
    }

    /// Forgets what came after `from`, whose term is `term`, and goes on under another plan.
    pub(crate) fn replan(&mut self, from: &Entry, term: &Term, plan: Plan) {
        self.restart(from.step, term, from.arrival, plan);
    }

    /// Forgets what came after `from`, and makes `term` the next step.
    pub(crate) fn branch(&mut self, from: u64, term: &Term, arrival: Arrival) {
        self.restart(from + 1, term, Some(arrival), self.plan());
    }

    fn restart(&mut self, step: u64, term: &Term, arrival: Option<Arrival>, plan: Plan) {
        self.checkpoints.retain(|checkpoint| checkpoint.step < step);
        self.frontier = Reduction::planned(term, plan);
        self.frontier_start = step;
        self.gathered.take();
        self.add_checkpoint(Some(Restart { arrival }));
    }

    fn add_checkpoint(&mut self, restart: Option<Restart>) {
        let engine = self.frontier.engine().clone();
        // A checkpoint holds no more new nodes than were built since the checkpoint before it.
        let nodes = std::mem::take(&mut self.effort_since_checkpoint).min(self.last_size());
        let weight = engine.weight() + nodes;
        let (step, method) = (self.last_step(), self.plan().method);
        self.checkpoints.push(Checkpoint { step, engine, method, restart, weight });

        let replayable =
            || self.checkpoints.iter().filter(|checkpoint| checkpoint.restart.is_none());
        if replayable().count() > 2 && replayable().map(|it| it.weight).sum::<u64>() > MAX_WEIGHT {
            let mut is_kept = true;
            self.checkpoints.retain(|checkpoint| {
                is_kept = !is_kept || checkpoint.restart.is_some();
                is_kept
            });
            self.effort_between_checkpoints *= 2;
        }
    }

    /// Works for one slice towards the last term, and says whether [`History::at`] can now give it at once.
    pub(crate) fn gather_last(&self) -> bool {
        self.huge_last().is_none_or(|zipper| {
            let gathered = zipper.gather(self.gathered.take(), SLICE as usize);
            let is_whole = gathered.is_whole();
            self.gathered.set(Some(gathered));
            is_whole
        })
    }

    /// The last term, if it is too large to replay the step that made it.
    fn huge_last(&self) -> Option<&Zipper> {
        let Engine::Copying(stepper) = self.frontier.engine() else { return None };
        (self.last_size() > MAX_REPLAYED_SIZE).then(|| stepper.zipper())
    }

    pub(crate) fn at(&self, step: u64) -> (Term, Entry) {
        let step = step.min(self.last_step());
        if let Some(zipper) = self.huge_last()
            && step == self.last_step()
            && self.restart_at(step).is_none()
        {
            let (method, redex) = (self.plan().method, self.frontier.redex());
            let (size, depth) = (zipper.size(), zipper.frames().len());
            let entry = Entry {
                step,
                arrival: None,
                method,
                redex,
                depth,
                size,
                term: None,
                sharing: None,
            };
            return (zipper.gather(self.gathered.take(), usize::MAX).term, entry);
        }
        let replay = self.replay_to(step);
        (replay.engine.term(), replay.entry(0))
    }

    /// The term that the strategy makes of this step's, whatever the history has there.
    pub(crate) fn term_after(&self, step: u64) -> Option<Term> {
        let mut engine = self.replay_to(step).engine;
        engine.step().map(|_| engine.term()).filter(|_| engine.size() <= self.plan().limits.size)
    }

    /// The entries of these steps, with their terms if those have at most `max_nodes` nodes.
    pub(crate) fn entries(
        &self,
        steps: RangeInclusive<u64>,
        max_nodes: u64,
    ) -> impl Iterator<Item = Entry> {
        let mut replay: Option<Replay> = None;
        (*steps.start()..=self.last_step().min(*steps.end())).map(move |step| {
            if let Some(replay) = &mut replay {
                self.replay_one(replay);
            }
            replay.get_or_insert_with(|| self.replay_to(step)).entry(max_nodes)
        })
    }

    /// The first of these steps at which one of the names is about to unfold.
    pub(crate) fn first_unfolding(
        &self,
        steps: RangeInclusive<u64>,
        names: &[Name],
    ) -> Option<u64> {
        let mut engine = (!steps.is_empty()).then(|| self.replay_to(*steps.start()))?.engine;
        steps.into_iter().find(|step| {
            if let Some(restart) = self.restart_at(*step) {
                engine = restart.engine.clone();
            }
            let next =
                engine.focus().definition().filter(|_| matches!(engine.next(), Next::Redex(_)));
            let is_found = next.is_some_and(|it| names.contains(&it.name));
            engine.step();
            is_found
        })
    }

    /// The user's own move that leads to `step`, if one does.
    pub(crate) fn manual_arrival(&self, step: u64) -> Option<Arrival> {
        self.restart_at(step)?.restart?.arrival.filter(|it| !matches!(it.cause, Cause::Strategy(_)))
    }

    /// The redex of the step that follows `entry`, whose term is `term`: the user's or the strategy's.
    pub(crate) fn redex_after(&self, entry: &Entry, term: &Term) -> Option<Redex> {
        match self.manual_arrival(entry.step + 1) {
            Some(Arrival { cause: Cause::Manual(_), at }) => Redex::of(term.subterm_at(at)),
            Some(_) => None,
            None => {
                entry.redex.filter(|_| entry.step < self.last_step() || self.ending().is_none())
            }
        }
    }

    fn restart_at(&self, step: u64) -> Option<&Checkpoint> {
        let place =
            self.checkpoints.binary_search_by_key(&step, |checkpoint| checkpoint.step).ok()?;
        Some(&self.checkpoints[place]).filter(|checkpoint| checkpoint.restart.is_some())
    }

    fn replay_to(&self, step: u64) -> Replay {
        if let Some(restart) = self.restart_at(step) {
            return Replay::from(restart);
        }
        // The last step is taken apart from the others, to see where it happened.
        let before = self.checkpoints.partition_point(|checkpoint| checkpoint.step < step);
        let mut replay = Replay::from(&self.checkpoints[before - 1]);
        while replay.step + 1 < step {
            let before = replay.engine.counts().total();
            replay.engine.advance(Bounds::of_steps(step - 1 - replay.step));
            replay.step += (replay.engine.counts().total() - before).max(1);
        }
        self.replay_one(&mut replay);
        replay
    }

    fn replay_one(&self, replay: &mut Replay) {
        if let Some(restart) = self.restart_at(replay.step + 1) {
            *replay = Replay::from(restart);
            return;
        }
        let at = replay.engine.position();
        replay.arrival =
            replay.engine.step().map(|rule| Arrival { cause: Cause::Strategy(rule), at });
        replay.step += 1;
    }
}

struct Replay {
    step: u64,
    engine: Engine,
    method: Method,
    arrival: Option<Arrival>,
}

impl Replay {
    fn from(checkpoint: &Checkpoint) -> Replay {
        let Checkpoint { step, method, restart, .. } = *checkpoint;
        let arrival = restart.and_then(|restart| restart.arrival);
        Replay { step, engine: checkpoint.engine.clone(), method, arrival }
    }

    fn entry(&self, max_nodes: u64) -> Entry {
        let Replay { step, method, arrival, .. } = *self;
        let (engine, size) = (&self.engine, self.engine.size());
        let term = (size <= max_nodes).then(|| engine.term()).filter(|it| it.size() <= max_nodes);
        let sharing = engine.sharing().filter(|_| size <= MAX_SHARED_SIZE).cloned().map(Box::new);
        let (redex, depth) = (engine.redex(), engine.depth());
        Entry { step, arrival, method, redex, depth, size, term, sharing }
    }
}
