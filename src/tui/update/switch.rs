//! Switching strategy. The past is kept, and the new one goes on from the term on show.

use crate::reduce::Method;
use crate::tui::state::App;

impl App {
    pub(super) fn use_strategy(&mut self, method: Method) {
        self.session.plan.method = method;
        self.replan();
        if self.step() > 0 {
            self.say(format!(
                "Going on by {} from here. r starts again from step 0.",
                method.phrase()
            ));
        }
    }

    pub(super) fn cycle_strategy(&mut self, by: isize) {
        let place = (self.session.plan.method.number() as isize + by)
            .rem_euclid(Method::ALL.len() as isize);
        self.use_strategy(Method::ALL[place as usize]);
    }
}
