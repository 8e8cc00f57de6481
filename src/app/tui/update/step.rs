//! Moving through the history, and choosing the redex of the next step.

use std::time::Duration;

use crate::app::session::as_command;
use crate::app::tui::keys::Direction;
use crate::app::tui::state::{Activity, App, Mode, ShownStep};
use crate::calculus::{Cause, Ending, Position, Redex, Rule, Term, Transition, redexes};

const FASTEST_PACE: Duration = Duration::from_millis(10);
const SLOWEST_PACE: Duration = Duration::from_millis(5120);

impl App {
    pub(crate) fn show(&mut self, step: u64) {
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

    pub(crate) fn back(&mut self) {
        self.show(self.step().saturating_sub(1));
    }

    pub(crate) fn forward(&mut self) {
        let step = self.step();
        match self.reduction.choice.filter(|choice| Some(*choice) != self.reduction.shown.planned) {
            Some(choice) if self.is_strategys_own(choice) => self.replan(),
            Some(choice) => {
                let transition = Transition { cause: Cause::Manual(choice.rule()), at: choice.at };
                return match choice.contract(&self.reduction.shown.term, self.session.plan.limits) {
                    Some(next) => self.branch(&next, transition),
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
    fn is_strategys_own(&self, redex: crate::calculus::Redex) -> bool {
        let entry = &self.reduction.shown.entry;
        entry.redex == Some(redex) && entry.method == self.session.plan.method
    }

    /// Makes the user's own move the next step, in place of whatever came after this one.
    pub(super) fn branch(&mut self, next: &Term, transition: Transition) {
        self.reduction.history.branch(self.reduction.step(), next, transition);
        self.show_anew(self.step() + 1);
    }

    /// Goes on from this step under the session's plan, in place of whatever came after it.
    pub(super) fn replan(&mut self) {
        let ShownStep { entry, term, .. } = &self.reduction.shown;
        self.reduction.history.replan(entry, term, self.session.plan);
        self.show_anew(self.step());
    }

    /// Shows a step of a history that has changed.
    fn show_anew(&mut self, step: u64) {
        self.reduction.proof = None;
        self.memo.steps.clear();
        self.show(step);
    }

    pub(crate) fn next_beta(&mut self) {
        if self.reduction.choice.is_some() || self.reduction.shown.ending.is_some() {
            return self.forward();
        }
        let step = self.reduction.history.after_delta_steps(self.step());
        self.reduction.history.extend(step + 1);
        self.show(step + 1);
    }

    pub(crate) fn toggle_play(&mut self) {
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

    pub(crate) fn set_pace(&mut self, pace: Duration) {
        self.pace = pace.clamp(FASTEST_PACE, SLOWEST_PACE);
        self.say(format!("Play takes a step every {:.2} s.", self.pace.as_secs_f64()));
    }

    /// Selects the next or the previous redex. The η-redexes come last, and then the first again.
    pub(crate) fn choose_redex(&mut self, direction: Direction) {
        if self.exercise().is_some() && self.selected_redex().is_some() {
            self.reduction.choice = self.selected_redex();
            return;
        }
        let order = |redex: &Redex| (redex.rule() == Rule::Eta, redex.at);
        let current = self.selected_redex();
        let window = ShownStep::around(current.map_or(0, |redex| redex.at));
        let mut near: Vec<Redex> = redexes(&self.reduction.shown.term, window).collect();
        near.sort_by_key(order);
        let place = current.as_ref().map(order);
        let chosen = if direction == Direction::Down {
            near.iter().find(|redex| Some(order(redex)) > place).or(near.first())
        } else {
            near.iter().rfind(|redex| Some(order(redex)) < place).or(near.last())
        };
        match chosen {
            None => self.say("There is no redex to select."),
            Some(only) if Some(*only) == current => self.say("This is the only redex."),
            Some(chosen) => {
                (self.reduction.choice, self.scroll, self.tree_scroll) = (Some(*chosen), None, 0)
            }
        }
    }

    /// Selects the smallest redex around the click. If there is none, or it is selected already,
    /// the click inspects that place.
    pub(super) fn click_term(&mut self, position: Position) {
        if position >= self.reduction.shown.term.size() {
            return;
        }
        let around = self.reduction.shown.term.path_to(position);
        let redex = around.filter_map(Redex::of).last();
        match (&self.mode, redex) {
            (Mode::Stepping, Some(_))
                if self.reduction.choice != redex || self.practice.is_some() =>
            {
                self.reduction.choice = redex
            }
            (Mode::Stepping | Mode::Inspecting(_), _) => self.inspect(position),
            _ => {}
        }
    }
}
