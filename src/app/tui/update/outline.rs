//! Taking one row of the outline as one entry of the history.

use super::inspect::TOO_LARGE;
use crate::app::tui::state::App;
use crate::calculus::analyse::Outline;
use crate::calculus::reduce::{Arrival, Cause, Ending};

impl App {
    pub(super) fn next_outline_row(&mut self) {
        if self.practice.is_some() {
            return self.refuse("In practice, each step is yours.");
        }
        if self.reduction.shown.is_before_outline_row() {
            return self.show(self.step() + 1);
        }
        let mut outline = self.outline();
        let (row, definitions) = (outline.next_row(), outline.definitions().to_vec());
        match row {
            Ok(row) => {
                self.branch(&row.term, Arrival { cause: Cause::Outlined, at: row.at });
                self.reduction.outline_rows.insert(self.step(), row);
                self.reduction.outline_definitions = definitions;
            }
            Err(Ending::Stuck(obstacle)) => self.refuse(format!("Stuck: {}.", obstacle.message())),
            Err(Ending::Done) => self.say("This is a value, so the outline ends here."),
            Err(_) => self.refuse(TOO_LARGE),
        }
    }

    /// The outline that goes on from the term on show.
    fn outline(&self) -> Outline<'_> {
        let (term, named) = (&self.reduction.shown.term, &self.reduction.outline_definitions);
        let (first, plan) = (&self.reduction.subject.term, self.session.plan);
        if self.step() == 0 {
            return Outline::new(first, plan, self.vocabulary());
        }
        Outline::continued(first, term, plan, self.vocabulary(), named)
    }
}
