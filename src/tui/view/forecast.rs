//! A look ahead at the steps of a reduction, from which the layout is chosen.

use crate::analyse::Outline;
use crate::reduce::{Ending, History, Limits, NeedMachine, Plan, Redex, Reduction, Shared};
use crate::term::Term;

/// Looking ahead stops at these, so that it never delays opening a huge or endless term.
const MAX_STEPS: u64 = 100;
const MAX_TERM_SIZE: u64 = 400;
const MAX_TOTAL_SIZE: u64 = 5000;

const MAX_OUTLINE_COST: u64 = 1_000_000;

/// Every step of a short reduction.
pub(super) type Forecast = Vec<ForecastStep>;

pub(super) struct ForecastStep {
    pub(super) term: Term,
    pub(super) redex: Option<Redex>,
    pub(super) shared: Option<Shared>,
}

impl ForecastStep {
    pub(super) fn plain(term: Term) -> ForecastStep {
        ForecastStep { term, redex: None, shared: None }
    }
}

/// The steps that the user has taken by hand, and then the strategy's. It is `None` if their end is
/// not in sight.
pub(super) fn of_steps(history: &History, ascii: bool) -> Option<Forecast> {
    let with_cells = |machine: &NeedMachine| machine.shared(ascii);
    let restart = Some(history.last_restart()).filter(|step| *step <= MAX_STEPS)?;
    let past = history.entries(0..=restart, MAX_TERM_SIZE).map(|entry| {
        let term = entry.term.clone()?;
        let redex = history.redex_after(&entry, &term);
        Some(ForecastStep { term, redex, shared: entry.sharing.as_deref().map(with_cells) })
    });
    let mut steps: Forecast = past.collect::<Option<_>>()?;
    let start = steps.pop()?.term;

    let limits = Limits { steps: MAX_STEPS, size: MAX_TERM_SIZE };
    let mut reduction = Reduction::planned(&start, Plan { limits, ..history.plan() });
    let mut total_size = 0;
    while total_size <= MAX_TOTAL_SIZE && !reduction.ending().is_some_and(Ending::is_limit) {
        let (term, shared) = (reduction.term(), reduction.sharing().map(with_cells));
        total_size = total_size.saturating_add(term.size());
        steps.push(ForecastStep { term, redex: reduction.redex(), shared });
        if reduction.ending().is_some() {
            return Some(steps);
        }
        reduction.step();
    }
    None
}

/// The term on show, and as many rows of its outline as are quickly found.
pub(super) fn of_outline(term: &Term, mut outline: Outline<'_>) -> Option<Forecast> {
    let later = std::iter::from_fn(|| {
        (outline.cost() <= MAX_OUTLINE_COST).then(|| outline.next_row().ok())?.map(|row| row.term)
    });
    let rows = std::iter::once(term.clone()).chain(later).take(MAX_STEPS as usize / 2);
    rows.map(|term| (term.size() <= MAX_TERM_SIZE).then(|| ForecastStep::plain(term))).collect()
}
