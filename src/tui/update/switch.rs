//! Switching strategy. The past is kept, and the new one goes on from the term on show.

use crate::reduce::Strategy;
use crate::tui::state::App;

impl App {
    pub(super) fn use_strategy(&mut self, strategy: Strategy) {
        self.session.plan.strategy = strategy;
        self.replan();
        if self.step() > 0 {
            self.say(format!(
                "Going on by {} from here. r starts again from step 0.",
                strategy.phrase()
            ));
        }
    }

    pub(super) fn cycle_strategy(&mut self, by: isize) {
        let place =
            (self.session.plan.strategy as isize + by).rem_euclid(Strategy::ALL.len() as isize);
        self.use_strategy(Strategy::ALL[place as usize]);
    }
}
