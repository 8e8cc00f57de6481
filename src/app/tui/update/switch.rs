//! Switching strategy. The past is kept, and the new one goes on from the term on show.

use crate::app::tui::state::App;
use crate::calculus::reduce::Method;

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

    pub(super) fn cycle_strategy(&mut self, by: isize) {
        let place = (self.session.plan.method.number() as isize + by)
            .rem_euclid(Method::ALL.len() as isize);
        self.use_strategy(Method::ALL[place as usize]);
    }
}
