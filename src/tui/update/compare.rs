//! Opening and closing the comparison of strategies.

use crate::reduce::Plan;
use crate::tui::state::{App, Comparison, Mode};

impl App {
    pub(super) fn toggle_comparison(&mut self) {
        if let Mode::Comparing(_) = self.mode {
            self.mode = Mode::Stepping;
            return;
        }
        // At the end, every strategy would have nothing to do.
        let from = if self.reduction.shown.ending.is_some() { 0 } else { self.step() };
        let term = if from == 0 {
            self.reduction.subject.term.clone()
        } else {
            self.reduction.shown.term.clone()
        };
        if term.size() > Comparison::MAX_COMPARED_NODES {
            return self
                .refuse("This term is too large to compare from. Go back to an earlier step.");
        }
        if from != self.step() {
            self.say("This reduction has ended, so the comparison starts from its first term.");
        }
        let plan = Plan { limits: self.compare_limits, ..self.session.plan };
        self.mode = Mode::Comparing(Comparison::new(&term, from, plan));
    }

    /// Goes on by the selected strategy, from the term that was compared.
    pub(super) fn adopt(&mut self, comparison: &Comparison) {
        self.show(comparison.from);
        self.use_strategy(comparison.trials[comparison.selected].method);
    }
}
