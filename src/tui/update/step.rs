//! Moving through the history: by one step, by playing, or by a long run.

use std::time::Duration;

use crate::analyse::{Lookout, Proof};
use crate::reduce::{Arrival, Cause, Contraction};
use crate::syntax::grouped;
use crate::term::Term;
use crate::tui::state::Shown;
use crate::tui::state::{Activity, App, Mode, as_command};

/// How many steps are searched for a breakpoint between two looks at the keys.
const STEPS_SEARCHED: u64 = 20_000;
const FASTEST_PACE: Duration = Duration::from_millis(10);
const SLOWEST_PACE: Duration = Duration::from_millis(5120);

impl App {
    pub(super) fn show(&mut self, step: u64) {
        // The old term's memory is wanted for the new one.
        self.shown.term = Term::fix();
        self.shown = Shown::at(step, &self.history, &self.session, &self.subject);
        (self.choice, self.scroll, self.tree_scroll) = (None, None, 0);
        self.mode = Mode::Stepping;
        if let Some(practice) = &mut self.practice {
            practice.hints_on_this = 0;
        }
    }

    pub(super) fn back(&mut self) {
        self.show(self.step().saturating_sub(1));
    }

    pub(super) fn forward(&mut self) {
        let step = self.step();
        match self.choice.filter(|choice| Some(*choice) != self.shown.planned) {
            Some(choice) if self.is_strategys_own(choice) => self.replan(),
            Some(choice) => {
                let arrival = Arrival { cause: Cause::Manual(choice.rule()), at: choice.at };
                return match choice.contract(&self.shown.term, self.session.plan.limits) {
                    Some(next) => self.branch(&next, arrival),
                    None => {
                        let limit = self.session.plan.limits.on_size().worded(as_command);
                        self.refuse(format!("that step would pass {limit}"))
                    }
                };
            }
            None if self.shown.ending.is_some() => {
                return self.say(
                    "That was the last step. ← goes back, r starts again, and o opens an example.",
                );
            }
            None => {}
        }
        self.history.extend(step + 1);
        self.show(step + 1);
    }

    /// Whether the strategy on the top line would take this redex here.
    fn is_strategys_own(&self, redex: crate::reduce::Redex) -> bool {
        let entry = &self.shown.entry;
        entry.redex == Some(redex) && entry.strategy == self.session.plan.strategy
    }

    /// Makes the user's own move the next step, in place of whatever came after this one.
    pub(super) fn branch(&mut self, next: &Term, arrival: Arrival) {
        self.history.branch(self.step(), next, arrival);
        self.forget_later_steps();
        self.show(self.step() + 1);
    }

    /// Goes on from this step under the current plan, in place of whatever came after it.
    pub(super) fn replan(&mut self) {
        self.history.replan(&self.shown.entry, &self.shown.term, self.session.plan);
        self.forget_later_steps();
        self.show(self.step());
    }

    pub(super) fn forget_later_steps(&mut self) {
        self.step_rows.get_mut().clear();
        (self.proof, self.lookout) = (None, None);
    }

    pub(super) fn next_beta(&mut self) {
        if self.choice.is_some() || self.shown.ending.is_some() {
            return self.forward();
        }
        let step = self.history.next_beta(self.step());
        self.show(step);
    }

    pub(super) fn run_to(&mut self, until: u64) {
        self.mode = Mode::Stepping;
        // A manual step ahead may lead out of the loop, so the search starts after the last one.
        let from = self.history.last_restart();
        let seeks = until == u64::MAX && self.session.seeks_proofs && self.breakpoints.is_empty();
        if let Some(proof) = self.proof.as_ref().filter(|_| seeks) {
            return self.show(proof.step);
        }
        self.lookout = seeks.then(|| (Lookout::new(), from, self.history.at(from).0));
        self.run_slice(until, self.step());
    }

    pub(super) fn run_slice(&mut self, until: u64, mut passed: u64) {
        // A jump to a step that the user named is not held up.
        if until == u64::MAX && !self.breakpoints.is_empty() {
            self.history.extend(passed + STEPS_SEARCHED);
            let last = self.history.last_step().min(passed + STEPS_SEARCHED);
            if let Some(step) = self.history.first_unfolding(passed + 1..=last, &self.breakpoints) {
                self.activity = Activity::Idle;
                self.show(step);
                return self.stop_at_breakpoint();
            }
            passed = last;
        } else {
            self.history.extend(until);
            passed = self.history.last_step();
        }
        self.activity = Activity::Running { until, passed };
        if let Some(proof) = self.look_for_proof() {
            self.activity = Activity::Idle;
            return self.stop_at(proof);
        }
        let last = self.history.last_step();
        if last >= until || passed == last && self.history.ending().is_some() {
            self.activity = Activity::Idle;
            if until < last {
                self.show(until)
            } else {
                self.gather_slice()
            }
            if last < until && until != u64::MAX {
                self.say(format!("The last step is {}.", grouped(last)));
            }
        }
    }

    /// Ends a run or the playing, and keeps the steps so far.
    pub(super) fn stop(&mut self) {
        match std::mem::replace(&mut self.activity, Activity::Idle) {
            Activity::Running { passed, .. } => {
                if passed < self.history.last_step() {
                    self.show(passed)
                } else {
                    self.gather_slice()
                }
                self.say("Stopped. End runs on from here.");
            }
            Activity::Gathering => self.show(self.history.last_step()),
            Activity::SteppingOver => self.end_stepping_over(),
            Activity::Idle | Activity::Playing => {}
        }
    }

    /// For a key that needs the term at which the run stopped.
    pub(super) fn stop_fully(&mut self) {
        while self.activity != Activity::Idle {
            self.stop();
        }
    }

    /// Shows the last step, at once if its term is small.
    pub(super) fn gather_slice(&mut self) {
        self.activity = Activity::Gathering;
        if self.history.gather_last() {
            self.stop();
        }
    }

    fn look_for_proof(&mut self) -> Option<Proof> {
        let ((lookout, from, start), strategy) =
            (self.lookout.as_mut()?, self.history.plan().strategy);
        let mut proof = lookout.look(
            start,
            strategy,
            self.history.last_step() - *from,
            self.history.ending(),
        )?;
        proof.step += *from;
        Some(proof)
    }

    /// The steps that were taken during the search are of no interest, and hold memory.
    fn stop_at(&mut self, mut proof: Proof) {
        self.history.extend(proof.step);
        self.show(proof.step);
        self.replan();
        proof.step = self.step();
        self.proof = Some(proof);
    }

    fn stop_at_breakpoint(&mut self) {
        let unfolded = self.shown.planned.filter(|redex| redex.contraction == Contraction::Unfold);
        let name =
            unfolded.and_then(|redex| self.shown.term.subterm_at(redex.at).term.global_name());
        if let Some(name) = name.filter(|name| self.breakpoints.contains(name)) {
            self.activity = Activity::Idle;
            self.say(format!(
                "{name} is about to unfold. End runs on, and :break clears the stop."
            ));
        }
    }

    pub(super) fn toggle_play(&mut self) {
        let was_playing = self.activity == Activity::Playing;
        self.stop_fully();
        if !was_playing {
            self.activity = Activity::Playing;
            self.play_step();
        }
    }

    pub(super) fn play_step(&mut self) {
        let before = self.step();
        self.forward();
        if self.step() == before || self.shown.ending.is_some() {
            self.activity = Activity::Idle;
        }
        self.stop_at_breakpoint();
    }

    pub(super) fn set_pace(&mut self, pace: Duration) {
        self.pace = pace.clamp(FASTEST_PACE, SLOWEST_PACE);
        self.say(format!("Play takes a step every {:.2} s.", self.pace.as_secs_f64()));
    }
}
