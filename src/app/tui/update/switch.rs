//! Switching strategy, and comparing the strategies.

use crate::app::tui::state::{App, Comparison, Mode};
use crate::calculus::{Method, Plan};

impl App {
    pub(super) fn use_strategy(&mut self, method: Method) {
        self.session.plan.method = method;
        let history = &self.reduction.history;
        // Nothing would change, so the steps ahead are kept.
        if self.reduction.shown.entry.method == method && history.plan().method == method {
            return self.show(self.step());
        }
        self.replan();
        if self.step() == 0 {
            return;
        }
        let name = method.phrase();
        if self.reduction.shown.entry.redex.is_some() {
            self.say(format!("Going on by {name} from here. r starts again from step 0."));
        } else {
            self.show(0);
            self.replan();
            self.say(format!("There {name} had no step to take, so it starts again from step 0."));
        }
    }

    pub(crate) fn cycle_strategy(&mut self, by: isize) {
        let place = (self.session.plan.method.number() as isize + by)
            .rem_euclid(Method::all().len() as isize);
        self.use_strategy(Method::all()[place as usize]);
    }

    pub(crate) fn toggle_comparison(&mut self) {
        if let Mode::Comparing(_) = self.mode {
            self.mode = Mode::Stepping;
        } else if self.practice.is_some() {
            self.refuse("In practice, the comparison would give the answers away.");
        } else if self.reduction.subject.term.size() > Comparison::MAX_COMPARED_NODES {
            self.refuse("This term is too large to compare the strategies on.");
        } else {
            self.mode = Mode::Comparing(Comparison::new(Plan {
                limits: self.compare_limits,
                ..self.session.plan
            }));
        }
    }

    /// Starts again from the first term, by the selected strategy.
    pub(super) fn adopt(&mut self, comparison: &Comparison) {
        self.show(0);
        self.use_strategy(comparison.trials[comparison.selected()].method);
    }
}

impl Comparison {
    /// Selects the next group of strategies in the table, or the one before.
    pub(super) fn move_selection(&mut self, by: isize) {
        let groups = self.groups();
        let place = groups.iter().position(|group| group.contains(&self.selected())).unwrap_or(0);
        let group = &groups[place.saturating_add_signed(by).min(groups.len() - 1)];
        (self.chosen, self.top) = (Some(group[0]), None);
    }
}
