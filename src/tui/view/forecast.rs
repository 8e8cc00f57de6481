//! A look ahead at the steps of a reduction, from which the layout is chosen.

use crate::reduce::{Ending, History, Limits, Plan, Redex, Reduction};
use crate::term::Term;

/// Looking ahead stops at these, so that it never delays opening a huge or endless term.
const MAX_STEPS: u64 = 100;
const MAX_TERM_SIZE: u64 = 400;
const MAX_TOTAL_SIZE: u64 = 5000;

/// Every term of a short reduction, each with its next redex.
pub(super) type Forecast = Vec<(Term, Option<Redex>)>;

/// The steps that the user has taken by hand, and then the strategy's. It is `None` if their end is
/// not in sight.
pub(super) fn forecast(history: &History) -> Option<Forecast> {
    let restart = Some(history.last_restart()).filter(|step| *step <= MAX_STEPS)?;
    let past = history.entries(0..=restart, MAX_TERM_SIZE).map(|entry| {
        let term = entry.term.clone()?;
        let redex = history.redex_after(&entry, &term);
        Some((term, redex))
    });
    let mut steps: Forecast = past.collect::<Option<_>>()?;
    let (start, _) = steps.pop()?;

    let limits = Limits { steps: MAX_STEPS, size: MAX_TERM_SIZE };
    let mut reduction = Reduction::planned(&start, Plan { limits, ..history.plan() });
    let mut total_size = 0;
    while total_size <= MAX_TOTAL_SIZE && !reduction.ending().is_some_and(Ending::is_limit) {
        if reduction.ending().is_some() {
            steps.push((reduction.term(), None));
            return Some(steps);
        }
        total_size += reduction.size();
        steps.push((reduction.term(), reduction.redex()));
        reduction.step();
    }
    None
}
