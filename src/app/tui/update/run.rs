//! Long runs, in slices: to the end, to a step, to a breakpoint, or to a proof that there is no
//! end.

use crate::app::tui::state::{Activity, App, Mode, RunToStep};
use crate::calculus::{Contraction, Proof, ProofSchedule, effort};
use crate::wording::grouped;

/// How many steps are searched for a breakpoint between two looks at the keys.
const STEPS_SEARCHED: u64 = 20_000;

impl App {
    pub(crate) fn run_to(&mut self, until: u64) {
        self.mode = Mode::Stepping;
        // A manual step ahead may lead out of the loop, so the search starts after the last one.
        let from = self.reduction.history.last_restart();
        let seeks = until == u64::MAX && self.session.seeks_proofs && self.breakpoints.is_empty();
        if let Some(proof) = self.reduction.proof.as_ref()
            && seeks
        {
            return self.go_to_proof(proof.step);
        }
        let history = &self.reduction.history;
        let search =
            seeks.then(|| ProofSchedule::new(&history.at(from).0, history.plan().strategy()));
        self.run_slice(RunToStep { until, passed: self.step(), search });
    }

    pub(super) fn run_slice(&mut self, mut run: RunToStep) {
        let (until, mut passed, before) = (run.until, run.passed, effort());
        // Breakpoints do not stop a jump to a step that the user has named.
        if until == u64::MAX && !self.breakpoints.is_empty() {
            self.reduction.history.extend(passed + STEPS_SEARCHED);
            let last = self.reduction.history.last_step().min(passed + STEPS_SEARCHED);
            if let Some(step) =
                self.reduction.history.first_unfolding(passed + 1..=last, &self.breakpoints)
            {
                self.show(step);
                return self.stop_at_breakpoint();
            }
            passed = last;
        } else {
            self.reduction.history.extend(until);
            passed = self.reduction.history.last_step();
        }
        let history = &self.reduction.history;
        let (from, last) = (history.last_restart(), history.last_step());
        if let Some(search) = &mut run.search
            && let Some(mut proof) =
                search.search_if_due(effort() - before, last - from, history.ending())
        {
            proof.step += from;
            return self.stop_at(proof);
        }
        if last >= until || passed == last && self.reduction.history.ending().is_some() {
            if until < last {
                self.show(until)
            } else {
                self.rebuild_slice()
            }
            if last < until && until != u64::MAX {
                self.say(format!("The last step is {}.", grouped(last)));
            }
        } else {
            self.activity = Activity::Running(RunToStep { passed, ..run });
        }
    }

    /// Ends a run or the playing, and keeps the steps so far.
    pub(super) fn stop(&mut self) {
        match std::mem::take(&mut self.activity) {
            Activity::Running(RunToStep { passed, .. }) => {
                if passed < self.reduction.history.last_step() {
                    self.show(passed)
                } else {
                    self.rebuild_slice()
                }
                self.say("Stopped. End runs on from here.");
            }
            Activity::Rebuilding => self.show(self.reduction.history.last_step()),
            Activity::SteppingOver(over) => self.end_stepping_over(&over),
            Activity::Idle | Activity::Playing => {}
        }
    }

    /// Stops the run and rebuilds its last term at once, for a key that needs that term.
    pub(super) fn stop_fully(&mut self) {
        while !self.is_idle() {
            self.stop();
        }
    }

    /// Spends one slice on rebuilding the last term, and shows it if it is whole.
    pub(super) fn rebuild_slice(&mut self) {
        self.activity = Activity::Rebuilding;
        if self.reduction.history.rebuild_last() {
            self.stop();
        }
    }

    fn go_to_proof(&mut self, step: u64) {
        if step < self.step() {
            self.say(format!(
                "There is no end. This is back at step {}, where the proof of that starts.",
                grouped(step)
            ));
        }
        self.show(step);
    }

    /// Goes to the step of the proof. The later steps are dropped, since they only take memory.
    fn stop_at(&mut self, mut proof: Proof) {
        self.reduction.history.extend(proof.step);
        self.go_to_proof(proof.step);
        self.replan();
        proof.step = self.step();
        self.reduction.proof = Some(proof);
    }

    pub(super) fn stop_at_breakpoint(&mut self) {
        let unfolded =
            self.reduction.shown.planned.filter(|redex| redex.contraction == Contraction::Unfold);
        let name = unfolded
            .and_then(|redex| self.reduction.shown.term.subterm_at(redex.at).term.global_name());
        if let Some(name) = name.filter(|name| self.breakpoints.contains(name)) {
            self.activity = Activity::Idle;
            self.say(format!(
                "{name} is about to unfold. End runs on, and :break clears the stop."
            ));
        }
    }
}
