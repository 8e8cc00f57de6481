//! Moving through the history: by one step, or by playing.

use std::time::Duration;

use crate::reduce::{Arrival, Cause};
use crate::session::as_command;
use crate::term::Term;
use crate::tui::state::ShownStep;
use crate::tui::state::{Activity, App, Mode};

const FASTEST_PACE: Duration = Duration::from_millis(10);
const SLOWEST_PACE: Duration = Duration::from_millis(5120);

impl App {
    pub(super) fn show(&mut self, step: u64) {
        // The old term is dropped first, so that its memory can hold the new one.
        self.shown.term = Term::placeholder();
        self.shown = ShownStep::at(step, &self.history, &self.session, &self.subject);
        self.give_letters();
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
            // The next entry is a row of the outline. A single step replaces it.
            None if self.shown.is_before_outline_row() => self.replan(),
            None => {}
        }
        self.history.extend(step + 1);
        self.show(step + 1);
    }

    /// Whether the strategy on the top line would take this redex here.
    fn is_strategys_own(&self, redex: crate::reduce::Redex) -> bool {
        let entry = &self.shown.entry;
        entry.redex == Some(redex) && entry.method == self.session.plan.method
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
        self.clear_caches();
        (self.proof, self.schedule) = (None, None);
    }

    pub(super) fn next_beta(&mut self) {
        if self.choice.is_some() || self.shown.ending.is_some() {
            return self.forward();
        }
        let step = self.history.next_beta(self.step());
        self.show(step);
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
