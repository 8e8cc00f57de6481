//! Two strategies' derivations from the first term, and why they part where they do.

use super::StepRow;
use super::commentary::sentence;
use crate::app::tui::state::{App, Comparison, Trial};
use crate::calculus::{Abbreviations, Entry, Method, why_not};

pub(crate) struct Derivations<'a> {
    /// The current strategy, and the selected one.
    pub(crate) trials: [&'a Trial; 2],
    /// The first step from which they go different ways, and each one's reason.
    pub(crate) parting: Option<(usize, [String; 2])>,
}

impl<'a> Derivations<'a> {
    pub(crate) fn of(comparison: &'a Comparison) -> Derivations<'a> {
        let trials @ [left, right] =
            [comparison.current, comparison.selected()].map(|it| &comparison.trials[it]);
        let parting = left.parts_from(right).map(|step| {
            let [a, b] = trials.map(|trial| &trial.path[step]);
            (step, [reason(a, b), reason(b, a)])
        });
        Derivations { trials, parting }
    }

    /// The rows of one step. A derivation that has ended has none.
    pub(crate) fn rows(&self, step: usize, app: &App) -> [Option<StepRow>; 2] {
        let row =
            |entry: &Entry| StepRow::marking(entry.redex, app, &Abbreviations::default(), entry);
        self.trials.map(|trial| trial.path.get(step).map(row))
    }
}

/// Why one strategy does not do what the other does, in the same term.
fn reason(own: &Entry, other: &Entry) -> String {
    let name = own.method.phrase();
    sentence(&match (&own.term, other.redex) {
        _ if own.redex == other.redex && own.method == Method::Need => {
            format!("{name} takes one step for all the copies")
        }
        _ if own.redex == other.redex => format!("{name} reduces each copy on its own"),
        (Some(term), Some(redex)) => {
            why_not(term, own.redex, redex, own.method).replace("another redex comes first: ", "")
        }
        _ => format!("{name} goes on to this redex"),
    })
}
