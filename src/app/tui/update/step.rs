//! Moving through the history: by one step, or by playing.

use std::time::Duration;

use crate::app::session::as_command;
use crate::app::tui::state::{Activity, App, Mode};
use crate::calculus::reduce::{Arrival, Cause, Ending};
use crate::calculus::term::Term;

const FASTEST_PACE: Duration = Duration::from_millis(10);
const SLOWEST_PACE: Duration = Duration::from_millis(5120);

impl App {
    pub(super) fn show(&mut self, step: u64) {
        self.reduction.go_to(step, &self.session);
        self.reset_view();
    }

    /// Leaves behind what belonged to the term that was on show.
    pub(super) fn reset_view(&mut self) {
        (self.scroll, self.tree_scroll) = (None, 0);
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
        match self.reduction.choice.filter(|choice| Some(*choice) != self.reduction.shown.planned) {
            Some(choice) if self.is_strategys_own(choice) => self.replan(),
            Some(choice) => {
                let arrival = Arrival { cause: Cause::Manual(choice.rule()), at: choice.at };
                return match choice.contract(&self.reduction.shown.term, self.session.plan.limits) {
                    Some(next) => self.branch(&next, arrival),
                    None => {
                        let limit = self.session.plan.limits.on_size().worded(as_command);
                        self.refuse(format!("that step would pass {limit}"))
                    }
                };
            }
            // The history ends where a cycle closes, so it is begun anew for each time round.
            None if matches!(self.reduction.shown.ending, Some(Ending::Cycle { .. })) => {
                self.replan()
            }
            None if self.reduction.shown.ending.is_some() => {
                return self.say(
                    "That was the last step. ← goes back, r starts again, and o opens an example.",
                );
            }
            None => {}
        }
        self.reduction.history.extend(step + 1);
        self.show(step + 1);
    }

    /// Whether the strategy on the top line would take this redex here.
    fn is_strategys_own(&self, redex: crate::calculus::reduce::Redex) -> bool {
        let entry = &self.reduction.shown.entry;
        entry.redex == Some(redex) && entry.method == self.session.plan.method
    }

    pub(super) fn branch(&mut self, next: &Term, arrival: Arrival) {
        self.reduction.branch(next, arrival);
        self.memo.forget_steps();
        self.show(self.step() + 1);
    }

    pub(super) fn replan(&mut self) {
        self.reduction.replan(self.session.plan);
        self.memo.forget_steps();
        self.show(self.step());
    }

    pub(super) fn next_beta(&mut self) {
        if self.reduction.choice.is_some() || self.reduction.shown.ending.is_some() {
            return self.forward();
        }
        let step = self.reduction.history.next_beta(self.step());
        self.show(step);
    }

    pub(super) fn toggle_play(&mut self) {
        let was_playing = matches!(self.activity, Activity::Playing);
        self.stop_fully();
        if !was_playing {
            self.play_step();
        }
    }

    pub(super) fn play_step(&mut self) {
        let before = self.step();
        self.forward();
        if self.step() > before && self.reduction.shown.ending.is_none() {
            self.activity = Activity::Playing;
        }
        self.stop_at_breakpoint();
    }

    pub(super) fn set_pace(&mut self, pace: Duration) {
        self.pace = pace.clamp(FASTEST_PACE, SLOWEST_PACE);
        self.say(format!("Play takes a step every {:.2} s.", self.pace.as_secs_f64()));
    }
}
