//! Opening and closing the comparison of strategies.

use crate::reduce::Plan;
use crate::tui::state::{App, Comparison, Mode};

impl App {
    pub(super) fn toggle_comparison(&mut self) {
        if let Mode::Comparing(_) = self.mode {
            self.mode = Mode::Stepping;
            return;
        }
        if self.shown.term.size() > Comparison::MOST_NODES {
            return self
                .refuse("This term is too large to compare from. Go back to an earlier step.");
        }
        let plan = Plan { limits: self.compare_limits, ..self.session.plan };
        self.mode = Mode::Comparing(Comparison::new(&self.shown.term, plan));
    }
}
