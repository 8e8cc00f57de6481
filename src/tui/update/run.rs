//! Long runs, in slices: to the end, to a step, to a breakpoint, or to a proof that there is no
//! end.

use crate::analyse::{Proof, ProofSchedule};
use crate::reduce::Contraction;
use crate::tui::state::{Activity, App, Mode};
use crate::wording::grouped;

/// How many steps are searched for a breakpoint between two looks at the keys.
const STEPS_SEARCHED: u64 = 20_000;

impl App {
    pub(super) fn run_to(&mut self, until: u64) {
        self.mode = Mode::Stepping;
        // A manual step ahead may lead out of the loop, so the search starts after the last one.
        let from = self.history.last_restart();
        let seeks = until == u64::MAX && self.session.seeks_proofs && self.breakpoints.is_empty();
        if let Some(proof) = self.proof.as_ref().filter(|_| seeks) {
            return self.show(proof.step);
        }
        self.schedule = seeks.then(|| (ProofSchedule::new(), from, self.history.at(from).0));
        self.run_slice(until, self.step());
    }

    pub(super) fn run_slice(&mut self, until: u64, mut passed: u64) {
        // Breakpoints do not stop a jump to a step that the user has named.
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
                self.rebuild_slice()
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
                    self.rebuild_slice()
                }
                self.say("Stopped. End runs on from here.");
            }
            Activity::Rebuilding => self.show(self.history.last_step()),
            Activity::SteppingOver => self.end_stepping_over(),
            Activity::Idle | Activity::Playing => {}
        }
    }

    /// Stops the run and rebuilds its last term at once, for a key that needs that term.
    pub(super) fn stop_fully(&mut self) {
        while self.activity != Activity::Idle {
            self.stop();
        }
    }

    /// Spends one slice on rebuilding the last term, and shows it if it is whole.
    pub(super) fn rebuild_slice(&mut self) {
        self.activity = Activity::Rebuilding;
        if self.history.rebuild_last() {
            self.stop();
        }
    }

    fn look_for_proof(&mut self) -> Option<Proof> {
        let ((schedule, from, start), strategy) =
            (self.schedule.as_mut()?, self.history.plan().strategy());
        let mut proof = schedule.search_if_due(
            start,
            strategy,
            self.history.last_step() - *from,
            self.history.ending(),
        )?;
        proof.step += *from;
        Some(proof)
    }

    /// Goes to the step of the proof. The later steps are dropped, since they only take memory.
    fn stop_at(&mut self, mut proof: Proof) {
        self.history.extend(proof.step);
        self.show(proof.step);
        self.replan();
        proof.step = self.step();
        self.proof = Some(proof);
    }

    pub(super) fn stop_at_breakpoint(&mut self) {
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
}
