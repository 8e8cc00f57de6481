//! The steps taken so far, so that the screen can go back to any of them.
//!
//! To keep a million terms would take too much memory. So the history keeps a *checkpoint* now and
//! then, which is a copy of the engine. With checkpoints at steps 0, 4,000 and 8,000, it finds step
//! 4,500 by replaying 500 steps.
//!
//! A replay cannot know what the user did. So there is also a checkpoint at each manual step and at
//! each change of strategy. That is called a *restart*, and it is never dropped.

mod entry;

use std::cell::Cell;
use std::ops::RangeInclusive;

use super::engine::Engine;
use super::zipper::Bounds;
use super::{Ending, Method, Plan, Redex, Reduction, Rule, SLICE, Zipper};
use crate::calculus::term::{Level, Name, Position, Term, effort};
pub(crate) use entry::{Author, Cause, Entry, Transition};

/// When the checkpoints hold more nodes and frames than this, every other one is dropped.
const MAX_WEIGHT: u64 = 6_000_000;

/// A run of δ steps may never end, so it is passed for only this many steps, or this much effort.
const MAX_PASSED: u64 = 1000;
const MAX_EFFORT_PASSING: u64 = 20 * SLICE;
/// Replaying the last step makes a second copy of the term. That is not done for a larger term.
const MAX_REPLAYED_SIZE: u64 = 2_000_000;

/// The engine at one step. A replay is a copy of a checkpoint that has gone on from there.
#[derive(Clone)]
struct Checkpoint {
    step: u64,
    engine: Engine,
    method: Method,
    transition: Option<Transition>,
    origin: Origin,
    weight: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    /// Replaying the steps before it leads here too.
    Replayable,
    Restart,
    /// A restart whose steps are those that the reduction before it would have taken too.
    Continuation,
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
    partial: Cell<Option<Zipper>>,
}

impl History {
    pub(crate) fn new(term: &Term, plan: Plan) -> History {
        let mut history = History {
            checkpoints: Vec::new(),
            frontier: Reduction::planned(term, plan),
            frontier_start: 0,
            effort_since_checkpoint: 0,
            effort_between_checkpoints: SLICE,
            partial: Cell::new(None),
        };
        history.add_checkpoint(Origin::Restart, None);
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
        let earlier = self.restarts().filter(|restart| restart.step <= step);
        let hidden = earlier.filter_map(|restart| match restart.transition?.cause {
            Cause::SteppedOver(steps) => Some(steps.saturating_sub(1)),
            _ => None,
        });
        hidden.fold(step, u64::saturating_add)
    }

    /// Whether some entry is a row of the outline. Such a row stands for an unknown number of
    /// steps.
    pub(crate) fn has_outline_rows(&self) -> bool {
        self.restarts().filter_map(|it| it.transition).any(|it| it.cause == Cause::Outlined)
    }

    /// What took the step that led to this one, and the step since which it has taken them all in
    /// one unbroken run. Step 0 has no author.
    pub(crate) fn run_up_to(&self, step: u64) -> Option<(Author, u64)> {
        let (mut run, mut method) = (None, None);
        for restart in self.restarts().take_while(|it| it.step <= step) {
            // The steps up to a restart are those of the method before it, unless the last is a move.
            if let Some((before, since)) = method.filter(|(_, since)| *since < restart.step) {
                let author =
                    restart.transition.map_or(Author::Strategy(before), |it| it.cause.author());
                run = Some(match run {
                    _ if author == Author::Strategy(before) => (author, since),
                    Some((last, first)) if last == author && since + 1 == restart.step => {
                        (author, first)
                    }
                    _ => (author, restart.step - 1),
                });
            }
            if restart.origin == Origin::Restart {
                method = Some((restart.method, restart.step));
            }
        }
        match method {
            Some((method, since)) if since < step => Some((Author::Strategy(method), since)),
            _ => run,
        }
    }

    /// From this step on, the history has not been begun anew.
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
        self.partial.take();
        self.frontier.advance_to(until.saturating_sub(self.frontier_start), SLICE);
        self.effort_since_checkpoint += spent(self) - before;
        // A checkpoint copies the frames, so it waits until the steps have cost more than that.
        let frames = self.frontier.engine().weight();
        let is_due =
            self.effort_since_checkpoint >= self.effort_between_checkpoints.max(2 * frames);
        if is_due && self.ending().is_none() {
            self.add_checkpoint(Origin::Replayable, None);
        }
    }

    /// Where the δ steps that follow `from` lead. It takes them if need be.
    pub(crate) fn after_delta_steps(&mut self, from: u64) -> u64 {
        let (until, max_effort) = (from + MAX_PASSED, effort() + MAX_EFFORT_PASSING);
        let is_delta = |it: Transition| {
            matches!(it.cause, Cause::Strategy(Rule::Delta, _) | Cause::Manual(Rule::Delta))
        };
        let is_other = |entry: &Entry| !entry.transition.is_some_and(is_delta);
        if let Some(other) = self.entries(from + 1..=until, 0).find(is_other) {
            return other.step - 1;
        }
        while self.frontier.engine().next().is_ok_and(|it| it.rule() == Rule::Delta)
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
        // Call-by-need starts again without its cells, and so takes other steps than it would have.
        let has_cells = from.method == Method::Need
            && from.sharing.as_ref().is_none_or(|machine| !machine.shared(false).cells.is_empty());
        let is_own =
            from.transition.is_some_and(|it| it.cause.author() == Author::Strategy(plan.method));
        let was_broken = self.restart_at(from.step).is_some_and(|it| it.origin == Origin::Restart);
        let carries_on = is_own && !has_cells && !was_broken && plan.eta >= self.plan().eta;
        let origin = if carries_on { Origin::Continuation } else { Origin::Restart };
        self.restart(from.step, term, plan);
        self.add_checkpoint(origin, from.transition);
    }

    /// Forgets what came after `from`, and makes `term` the next step.
    pub(crate) fn branch(&mut self, from: u64, term: &Term, transition: Transition) {
        self.restart(from + 1, term, self.plan());
        self.add_checkpoint(Origin::Restart, Some(transition));
    }

    fn restart(&mut self, step: u64, term: &Term, plan: Plan) {
        self.checkpoints.retain(|checkpoint| checkpoint.step < step);
        self.frontier = Reduction::planned(term, plan);
        self.frontier_start = step;
        self.partial.take();
    }

    fn add_checkpoint(&mut self, origin: Origin, transition: Option<Transition>) {
        let engine = self.frontier.engine().clone();
        // A checkpoint holds no more new nodes than were built since the checkpoint before it.
        let nodes = std::mem::take(&mut self.effort_since_checkpoint).min(self.last_size());
        let weight = engine.weight() + nodes;
        let (step, method) = (self.last_step(), self.plan().method);
        self.checkpoints.push(Checkpoint { step, engine, method, transition, origin, weight });

        let replayable = || self.checkpoints.iter().filter(|it| it.origin == Origin::Replayable);
        if replayable().count() > 2 && replayable().map(|it| it.weight).sum::<u64>() > MAX_WEIGHT {
            let mut is_kept = true;
            self.checkpoints.retain(|checkpoint| {
                is_kept = !is_kept || checkpoint.origin != Origin::Replayable;
                is_kept
            });
            self.effort_between_checkpoints *= 2;
        }
    }

    /// Spends one slice of effort on rebuilding the last term. It returns whether [`History::at`]
    /// can now give that term at once.
    pub(crate) fn rebuild_last(&self) -> bool {
        self.huge_last().is_none_or(|zipper| {
            let mut partial = self.partial.take().unwrap_or_else(|| zipper.clone());
            partial.rebuild_to(partial.frames().len().saturating_sub(SLICE as usize), Level(0));
            let is_whole = partial.frames().is_empty();
            self.partial.set(Some(partial));
            is_whole
        })
    }

    /// The last term, if it is too large to replay the step that made it.
    fn huge_last(&self) -> Option<&Zipper> {
        let Engine::Copying(stepper) = self.frontier.engine() else { return None };
        (self.last_size() > MAX_REPLAYED_SIZE).then_some(&stepper.zipper)
    }

    pub(crate) fn at(&self, step: u64) -> (Term, Entry) {
        let step = step.min(self.last_step());
        if let Some(zipper) = self.huge_last()
            && step == self.last_step()
            && self.restart_at(step).is_none()
        {
            let entry = Entry::new(step, self.frontier.engine(), self.plan().method, None, 0);
            return (self.partial.take().as_ref().unwrap_or(zipper).term(), entry);
        }
        let replay = self.replay_to(step);
        (replay.engine.term(), replay.entry(0))
    }

    /// The term that the strategy would reach from this step, even if the user went another way.
    pub(crate) fn term_after(&self, step: u64) -> Option<Term> {
        let mut engine = self.replay_to(step).engine;
        engine.step()?;
        (engine.size() <= self.plan().limits.size).then(|| engine.term())
    }

    /// The entries of these steps, with their terms if those have at most `max_nodes` nodes.
    pub(crate) fn entries(
        &self,
        steps: RangeInclusive<u64>,
        max_nodes: u64,
    ) -> impl Iterator<Item = Entry> {
        let mut replay: Option<Checkpoint> = None;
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
        let mut engine = self.replay_to(steps.clone().next()?).engine;
        steps.into_iter().find(|step| {
            if let Some(restart) = self.restart_at(*step) {
                engine = restart.engine.clone();
            }
            let is_found = engine.next().is_ok()
                && engine.focus().definition().is_some_and(|it| names.contains(&it.name));
            engine.step();
            is_found
        })
    }

    /// The user's own move that leads to `step`, if one does.
    pub(crate) fn manual_transition(&self, step: u64) -> Option<Transition> {
        self.restart_at(step)?.transition.filter(|it| !matches!(it.cause, Cause::Strategy(..)))
    }

    /// The redex that is contracted after `entry`, whose term is `term`. It is the user's choice if
    /// there was one, and otherwise the strategy's.
    pub(crate) fn redex_after(&self, entry: &Entry, term: &Term) -> Option<Redex> {
        match self.manual_transition(entry.step + 1) {
            Some(Transition { cause: Cause::Manual(_), at }) => Redex::of(term.subterm_at(at)),
            Some(_) => None,
            None if entry.step < self.last_step() || self.ending().is_none() => entry.redex,
            None => None,
        }
    }

    fn restarts(&self) -> impl Iterator<Item = &Checkpoint> {
        self.checkpoints.iter().filter(|checkpoint| checkpoint.origin != Origin::Replayable)
    }

    fn restart_at(&self, step: u64) -> Option<&Checkpoint> {
        let place =
            self.checkpoints.binary_search_by_key(&step, |checkpoint| checkpoint.step).ok()?;
        Some(&self.checkpoints[place]).filter(|checkpoint| checkpoint.origin != Origin::Replayable)
    }

    fn replay_to(&self, step: u64) -> Checkpoint {
        if let Some(restart) = self.restart_at(step) {
            return restart.clone();
        }
        // The last step is taken alone, since its position is wanted.
        let before = self.checkpoints.partition_point(|checkpoint| checkpoint.step < step);
        let mut replay = self.checkpoints[before - 1].clone();
        if replay.step + 1 < step {
            replay.engine.advance(Bounds::of_steps(step - 1 - replay.step));
            replay.step = step - 1;
        }
        self.replay_one(&mut replay);
        replay
    }

    fn replay_one(&self, replay: &mut Checkpoint) {
        if let Some(restart) = self.restart_at(replay.step + 1) {
            *replay = restart.clone();
            return;
        }
        let at = replay.engine.position();
        replay.transition = replay
            .engine
            .step()
            .map(|rule| Transition { cause: Cause::Strategy(rule, replay.method), at });
        replay.step += 1;
    }
}

impl Checkpoint {
    fn entry(&self, max_nodes: u64) -> Entry {
        Entry::new(self.step, &self.engine, self.method, self.transition, max_nodes)
    }
}
